use vicus_insight::areas::Topics;

use super::clusters::Clustering;
use super::{Output, timed};
use crate::context::{Context, Purpose};
use crate::selection::{Selected, Selection};

/// Find what each cluster is about, by latent Dirichlet allocation
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Args {
    /// How many topics
    #[arg(long, value_name = "N", default_value_t = 3)]
    topics: usize,
    /// How many keywords to give for each
    #[arg(long, value_name = "N", default_value_t = 10)]
    keywords_per_topic: usize,
    /// How many passes over the clusters
    #[arg(long, value_name = "N", default_value_t = 10)]
    passes: usize,
    /// The seed of the starting topics
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    clustering: Clustering,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    selection: Selection,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze topics places.csv --topics 4 --svg topics.svg";

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer = args.output.open(&args.selection.inputs(), context)?;
    let Selected { places, index } = args.selection.read(context, Purpose::Read)?;
    let clusters = args.clustering.run(&places, index.as_deref())?;
    let topics = timed("Fitting topics", || Topics::fit(&clusters, args.topics, args.passes, args.seed))?;
    printer.write(&topics.report(args.clustering.shape, args.keywords_per_topic)?, &places)
}
