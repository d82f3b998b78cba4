use std::io::Write;
use std::path::PathBuf;

use vicus_places::{Aggregator, RADII_M, Scores, Venue};

use crate::context::{Context, Purpose};
use crate::output;
use crate::point::PointArgs;

/// Score a point by what lies within a walk of it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    #[command(flatten)]
    at: PointArgs,
    /// How attractiveness adds up: sum, max, mean or count
    #[arg(long, default_value = "sum")]
    aggregator: Aggregator,
    /// List each place that adds to attractiveness
    #[arg(long)]
    explain: bool,
    /// An OSMToolset rule file for attractiveness [default: vicus.scores.rules, or OSMToolset's own]
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// A table of categories and their groups [default: vicus.scores.groups, or the built-in one]
    #[arg(long, value_name = "FILE")]
    groups: Option<PathBuf>,
    /// Print the API's reply
    #[arg(long)]
    json: bool,
}

const EXAMPLES: &str = "\
Examples:
  vicus score 60.1699 24.9384
  vicus score 60.1699 24.9384 --aggregator max --explain --json";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let point = args.at.point()?;
    let places = context.places(args.rules.as_deref(), args.groups.as_deref())?;
    let reader = context.open_index(Purpose::Read)?.reader()?;
    let scores = places.scores(&*reader, point, args.aggregator, args.explain)?;
    output::print(|out| match args.json {
        true => Ok(writeln!(out, "{}", serde_json::to_string(&scores)?)?),
        false => Ok(write_tables(out, &scores)?),
    })
}

fn write_tables(out: &mut dyn Write, all: &Scores) -> std::io::Result<()> {
    writeln!(out, "Location scores, 0 to 99, ranked within {}", all.city.as_deref().unwrap_or("the region"))?;
    writeln!(out, "  {:<18}{}", "", RADII_M.map(|radius| format!("{radius:>6} m")).concat())?;
    for (group, scores) in &all.scores {
        writeln!(out, "  {group:<18}{}", scores.map(|score| format!("{score:>8}")).concat())?;
    }
    writeln!(out, "\nAttractiveness")?;
    for (group, value) in &all.attractiveness {
        writeln!(out, "  {group:<18}{value:>8.2}")?;
        for row in all.explain.iter().flatten().filter(|row| row.group == *group) {
            writeln!(out, "  {:>26.2}  {}, {:.0} m", row.attractiveness, row.name, row.poidistance)?;
        }
    }
    write_venues(out, "Top venues", &all.top_venues)?;
    write_venues(out, "Nearest transport", &all.transport)
}

fn write_venues(out: &mut dyn Write, title: &str, venues: &[Venue]) -> std::io::Result<()> {
    writeln!(out, "\n{title}{}", if venues.is_empty() { "\n  none within a walk" } else { "" })?;
    for Venue { name, categories, distance, .. } in venues {
        writeln!(
            out,
            "  {distance:>5.0} m  {name} ({})",
            categories.first().map_or("place", String::as_str)
        )?;
    }
    Ok(())
}
