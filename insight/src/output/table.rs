use std::io::{self, Write};

use serde_json::Value;

use super::{Report, plain, printable, shortened};

const WIDEST_CELL: usize = 110;

impl Report {
    /// Writes up to `limit` rows in aligned columns.
    pub fn write_table(&self, limit: usize, out: &mut dyn Write) -> io::Result<()> {
        self.heading().try_for_each(|line| writeln!(out, "{line}"))?;
        let mut rows = self.ranked();
        rows.truncate(limit);
        if !rows.is_empty() {
            let mut lines = vec![String::new(); rows.len() + 1];
            for (at, name) in self.columns.iter().enumerate().take(self.columns.len() - self.details) {
                let values: Vec<&Value> = rows.iter().map(|row| &row.values[at]).collect();
                add_column(name, &values, &mut lines);
            }
            writeln!(out)?;
            lines.iter().try_for_each(|line| writeln!(out, "{}", line.trim_end()))?;
        }
        match self.left_out + self.rows.len() - rows.len() {
            0 => Ok(()),
            rest => writeln!(out, "… and {rest} more"),
        }
    }
}

/// A column with nothing in it is left out.
fn add_column(name: &str, values: &[&Value], lines: &mut [String]) {
    let fractions = || values.iter().filter(|value| value.is_f64()).filter_map(|value| value.as_f64());
    let is_exact = |decimals: &i32| {
        fractions().all(|value| (value * 10_f64.powi(*decimals)).round() / 10_f64.powi(*decimals) == value)
    };
    let decimals = if ["lat", "lon"].contains(&name) {
        6
    } else {
        [0, 2].into_iter().find(is_exact).unwrap_or(4) as usize
    };
    let text = |value: &&Value| match value.as_f64() {
        Some(number) if value.is_f64() => format!("{number:.decimals$}"),
        _ => shortened(&printable(&plain(value, ", ")), WIDEST_CELL),
    };
    let cells: Vec<String> = [name.to_owned()].into_iter().chain(values.iter().map(text)).collect();
    if cells[1..].iter().all(String::is_empty) {
        return;
    }
    let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
    let is_numeric = values.iter().any(|value| value.is_number());
    for (line, cell) in lines.iter_mut().zip(cells) {
        *line += &if is_numeric { format!("{cell:>width$}  ") } else { format!("{cell:<width$}  ") };
    }
}
