use anyhow::ensure;
use vicus_index::Index;
use vicus_insight::PlaceList;
use vicus_insight::areas::{self, Algorithm, Clusters, Outline};

use super::{Output, timed};
use crate::context::{Context, Purpose};
use crate::selection::{Selected, Selection};

/// Find districts where places gather, by DBSCAN or HDBSCAN
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Args {
    #[command(flatten)]
    clustering: Clustering,
    /// List each place with its cluster, or -1, instead of the clusters
    #[arg(long)]
    points: bool,
    /// Store the clusters in the index as this layer, in place of those stored there before
    #[arg(long, value_name = "LAYER")]
    store: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    selection: Selection,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze clusters places.csv --eps 50 --min-points 10 --json
  vicus analyze clusters --algorithm hdbscan --shape local-hulls --svg clusters.svg
  vicus analyze clusters --store district    Make the index's districts searchable";

#[derive(clap::Args)]
pub(super) struct Clustering {
    /// How to find clusters
    #[arg(long, default_value = "dbscan")]
    algorithm: Kind,
    /// DBSCAN's reach [default: chosen to suit the places]
    #[arg(long, value_name = "METRES")]
    eps: Option<f64>,
    /// The fewest places within eps of a core place, or in an HDBSCAN cluster
    #[arg(long, alias = "min-cluster-size", value_name = "N", default_value_t = Algorithm::USUAL_MIN_POINTS)]
    min_points: usize,
    /// HDBSCAN measures density to this many places, counting the place itself [default: min points]
    #[arg(long, value_name = "N")]
    min_samples: Option<usize>,
    /// A cluster's outline: its convex `hull`, the union of `discs` of eps, or of `local-hulls` within eps
    #[arg(long, default_value = "hull")]
    pub(super) shape: Outline,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// One density for all clusters
    Dbscan,
    /// Each cluster at its own density
    Hdbscan,
}

impl Clustering {
    /// The clusters, named with the index's help if there is one.
    pub(super) fn run<'a>(
        &self,
        places: &'a PlaceList,
        index: Option<&dyn Index>,
    ) -> anyhow::Result<Clusters<'a>> {
        let Self { eps, min_points, min_samples, .. } = *self;
        let algorithm = match self.algorithm {
            Kind::Dbscan => {
                ensure!(min_samples.is_none(), "--min-samples needs --algorithm hdbscan");
                Algorithm::Dbscan { eps_m: eps, min_points }
            }
            Kind::Hdbscan => {
                ensure!(eps.is_none(), "HDBSCAN takes no --eps: it finds one for each cluster");
                Algorithm::Hdbscan { min_points, min_samples: min_samples.unwrap_or(min_points) }
            }
        };
        let mut clusters = timed("Clustering", || Clusters::find(places, algorithm))?;
        let reader = match index.map(Index::reader) {
            Some(Err(vicus_index::Error::Missing { .. })) => None,
            reader => reader.transpose()?,
        };
        clusters.name(reader.as_deref())?;
        Ok(clusters)
    }
}

pub(super) fn run(args: &Args, context: &Context) -> anyhow::Result<()> {
    let printer = args.output.open(&args.selection.inputs(), context)?;
    let layer = args.store.as_deref().map(str::to_lowercase);
    layer.as_deref().map(areas::check_layer).transpose()?;
    let purpose = if layer.is_some() { Purpose::Write } else { Purpose::Read };
    let Selected { places, mut index } = args.selection.read(context, purpose)?;
    // Files take names from an index only when one is asked for.
    if index.is_none() && (layer.is_some() || context.settings.vicus.index.is_some()) {
        index = Some(context.open_index(purpose)?);
    }
    let clusters = args.clustering.run(&places, index.as_deref())?;
    let report =
        if args.points { clusters.points_report() } else { clusters.report(args.clustering.shape)? };
    if let Some((layer, index)) = layer.zip(index) {
        let count = clusters.store(&*index, &layer, args.clustering.shape)?;
        tracing::info!("Stored {count} clusters in the layer {layer}");
    }
    printer.write(&report, &places)
}
