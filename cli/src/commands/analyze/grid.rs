use vicus_analysis::grid::CellSize;
use vicus_insight::areas::{self, Cells};

use super::Output;
use crate::context::{Context, Purpose};
use crate::selection::Selection;

/// Count places in square or H3 cells, with neighbourhood sums and z-scores
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Args {
    /// The side of a square cell
    #[arg(long, value_name = "METRES", conflicts_with_all = ["cell_width", "cell_height", "cell_size_ratio"])]
    cell_size: Option<f64>,
    /// A cell's width
    #[arg(long, value_name = "DEGREES")]
    cell_width: Option<f64>,
    /// A cell's height
    #[arg(long, value_name = "DEGREES")]
    cell_height: Option<f64>,
    /// A side that is not given is this share of the bounding box's [default: 0.01, or more for under 40,000 places]
    #[arg(long, alias = "ratio", value_name = "X")]
    cell_size_ratio: Option<f64>,
    /// Use H3 cells of this resolution, from 0 to 15. At 9 they are about 350 m across
    #[arg(long, value_name = "RESOLUTION", conflicts_with_all = ["cell_size", "cell_width", "cell_height", "cell_size_ratio"])]
    h3: Option<u8>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    selection: Selection,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze grid places.csv --cell-size 200 --svg grid.svg
  vicus analyze grid --h3 9 --json";

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer = args.output.open(&args.selection.inputs(), context)?;
    let degrees =
        CellSize::Degrees { width: args.cell_width, height: args.cell_height, ratio: args.cell_size_ratio };
    let cells =
        args.h3.map_or(Cells::Rectangles(args.cell_size.map_or(degrees, CellSize::Metres)), Cells::H3);
    let places = args.selection.read(context, Purpose::Read)?.places;
    printer.write(&areas::grid(&places, cells)?, &places)
}
