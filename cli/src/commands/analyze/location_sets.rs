use std::path::PathBuf;

use vicus_insight::PlaceList;
use vicus_insight::areas::Visits;

use super::Output;
use crate::context::Context;

/// Find the sets of places that are often visited together
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Args {
    /// A table with a row for each visit
    visits: PathBuf,
    /// The column that groups visits [default: set_id, trip_id, user_id or the like]
    #[arg(long, value_name = "HEADER")]
    set_column: Option<String>,
    /// The column of what was visited [default: location_id, cluster_id, place_id or the like]
    #[arg(long, value_name = "HEADER")]
    location_column: Option<String>,
    /// A file of places or clusters that gives each location its geometry, by id
    #[arg(long, value_name = "FILE")]
    locations: Option<PathBuf>,
    /// The least share of users or trips that visit the whole set
    #[arg(long, value_name = "X", default_value_t = 0.05)]
    min_support: f64,
    /// The fewest locations in a set
    #[arg(long, value_name = "N", default_value_t = 2)]
    min_length: usize,
    /// The most locations in a set
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_length: usize,
    #[command(flatten)]
    output: Output,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze location-sets visits.csv --min-support 0.1
  vicus analyze location-sets visits.csv --locations places.csv --json";

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer =
        args.output.open(&Vec::from_iter(args.locations.iter().chain([&args.visits]).cloned()), context)?;
    let mut visits = Visits::read(&args.visits, args.set_column.as_deref(), args.location_column.as_deref())?;
    if let Some(path) = &args.locations {
        visits.locate(path)?;
    }
    let report = visits.location_sets(args.min_support, args.min_length, args.max_length)?;
    printer.write(&report, &PlaceList::default())
}
