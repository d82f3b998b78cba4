use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::{Colocation, Context, Found};
use crate::Report;

#[derive(Serialize)]
struct Pattern<'a> {
    categories: Vec<&'a str>,
    participation_index: f64,
    row_instances: u64,
    participants: Vec<usize>,
    totals: Vec<usize>,
    #[serde(flatten)]
    context: Context,
}

impl Colocation<'_> {
    /// Patterns and rules are in order of size, categories and consequent, one on each line.
    pub fn write_json(&self, gaps: Option<&Report>, out: &mut dyn Write) -> io::Result<()> {
        let (instances, categories) = self.totals();
        let pairs: u64 = self.parts.iter().map(|part| part.mined.neighbour_pairs()).sum();
        let parameters = self.parameters();
        write!(
            out,
            r#"{{"parameters":{parameters},"instances":{instances},"categories":{categories},"neighbour_pairs":{pairs}"#
        )?;
        let level = |size: usize| {
            let levels = || self.parts.iter().map(|part| part.mined.levels[size - 1]);
            json!({
                "size": size,
                "patterns": levels().map(|level| level.patterns).sum::<u64>(),
                "row_instances": levels().map(|level| level.rows).sum::<u64>(),
                "rules": levels().map(|level| level.rules).sum::<u64>(),
            })
        };
        write_list("levels", (1..=self.parameters.k).map(level), out)?;
        write_list("patterns", self.patterns().map(|found| self.pattern(found)), out)?;
        write_list("rules", self.rules().map(|(found, rule)| self.describe(found, rule)), out)?;
        if let Some(gaps) = gaps {
            let members = |values: &[serde_json::Value]| {
                gaps.columns.iter().cloned().zip(values.iter().cloned()).collect::<serde_json::Map<_, _>>()
            };
            write_list("gaps", gaps.rows.iter().map(|row| members(&row.values)), out)?;
        }
        writeln!(out, "}}")
    }

    fn pattern(&self, found: Found<'_>) -> Pattern<'_> {
        let categories = found.pattern.categories().iter();
        Pattern {
            categories: categories.clone().map(|&category| self.places.category_name(category)).collect(),
            participation_index: found.pattern.participation_index(),
            row_instances: found.pattern.rows,
            participants: found.pattern.participants().collect(),
            totals: categories.map(|&category| found.part.mined.total(category)).collect(),
            context: found.context(),
        }
    }
}

fn write_list(
    name: &str,
    items: impl Iterator<Item = impl Serialize>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, ",\n\"{name}\":[")?;
    let mut line = Vec::new();
    for (at, item) in items.enumerate() {
        line.clear();
        line.extend_from_slice(if at == 0 { b"\n" } else { b",\n" });
        serde_json::to_writer(&mut line, &item)?;
        out.write_all(&line)?;
    }
    write!(out, "\n]")
}
