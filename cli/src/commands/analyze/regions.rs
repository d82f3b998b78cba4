use std::time::Duration;

use vicus_analysis::regions::{Goal, Method, Parameters};
use vicus_insight::{CountUnder, areas};

use super::Output;
use crate::context::{Context, Purpose};
use crate::selection::Selection;

/// Find the connected regions with the most mixed, or the most uniform, places
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Args {
    /// Look for uniform regions, not mixed ones
    #[arg(long)]
    uniform: bool,
    /// How a region grows
    #[arg(long, default_value = "hybrid")]
    method: Growth,
    /// Places this near are joined [default: chosen to suit the places]
    #[arg(long, value_name = "METRES")]
    eps: Option<f64>,
    /// Build regions from square cells whose side is eps
    #[arg(long)]
    grid: bool,
    /// The most places, or cells, in a region
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_size: usize,
    /// How much size counts in the score
    #[arg(long, value_name = "X", default_value_t = 0.1)]
    size_weight: f64,
    /// How many regions
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
    /// Of two regions that share this much of either, only the better is listed
    #[arg(long, value_name = "X", default_value_t = 0.2)]
    overlap: f64,
    /// Type a place by its most specific keyword, not its first
    #[arg(long)]
    specific: bool,
    /// The share of places to start from; at least 2,000 are used
    #[arg(long, value_name = "X", default_value_t = 0.05)]
    starts: f64,
    /// The seed that chooses them
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after this many steps of growth
    #[arg(long, value_name = "N", default_value_t = 200_000)]
    steps: u64,
    /// Stop after this long
    #[arg(long, value_name = "N", default_value_t = 30)]
    seconds: u32,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Growth {
    /// By its whole border
    All,
    /// By its best border place
    Single,
    /// By `all`, and then by `single` from the best regions' places
    Hybrid,
    /// By the place that is next nearest to its start
    Circles,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze regions places.csv --svg regions.svg
  vicus analyze regions places.csv --uniform --grid --eps 100 --max-size 20";

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer = args.output.open(&args.selection.inputs(), context)?;
    let Args { max_size, size_weight, top, overlap, starts, seed, steps, .. } = *args;
    let method = match args.method {
        Growth::All => Method::All,
        Growth::Single => Method::Single,
        Growth::Hybrid => Method::Hybrid,
        Growth::Circles => Method::Circles,
    };
    let goal = if args.uniform { Goal::Uniform } else { Goal::Mixed };
    let (eps_m, on_grid, time) = (args.eps, args.grid, Duration::from_secs(args.seconds.into()));
    let parameters = Parameters {
        eps_m,
        on_grid,
        method,
        goal,
        max_size,
        size_weight,
        top,
        overlap,
        starts,
        seed,
        steps,
        time,
    };
    let under = if args.specific { CountUnder::Specific } else { CountUnder::First };
    let places = args.selection.read(context, Purpose::Read)?.places;
    printer.write(&areas::regions(&places, under, &parameters)?, &places)
}
