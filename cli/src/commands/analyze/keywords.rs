use vicus_insight::areas;

use super::Output;
use crate::context::{Context, Purpose};
use crate::selection::Selection;

/// Count the places with each keyword, and find the box round them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// List the selected places instead
    #[arg(long)]
    points: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    selection: Selection,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze keywords places.csv --svg keywords.svg
  vicus analyze keywords --categories shop    The keywords of the index's shops";

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer = args.output.open(&args.selection.inputs(), context)?;
    let places = args.selection.read(context, Purpose::Read)?.places;
    let report = if args.points { areas::listing(&places) } else { areas::keywords(&places) };
    printer.write(&report, &places)
}
