use std::path::PathBuf;

use vicus_insight::{PlaceList, areas};

use super::Output;
use crate::context::Context;

/// Compare two clusterings as shared and own areas
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The output of `clusters --json`, or any file of polygons
    a: PathBuf,
    /// Another
    b: PathBuf,
    #[command(flatten)]
    output: Output,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze clusters --categories shop --json > shops.geojson
  vicus analyze clusters --categories amenity --json > amenities.geojson
  vicus analyze compare shops.geojson amenities.geojson --svg compared.svg";

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer = args.output.open(&[args.a.clone(), args.b.clone()], context)?;
    printer.write(&areas::compare(&args.a, &args.b)?, &PlaceList::default())
}
