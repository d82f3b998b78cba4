mod clusters;
mod compare;
mod grid;
mod keywords;
mod location_sets;
mod regions;
mod topics;

use std::path::PathBuf;
use std::time::Instant;

use vicus_importer::Destination;
use vicus_insight::{PlaceList, Report};

use crate::context::Context;
use crate::output;

/// Find where places gather and what each area is about
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    analysis: Analysis,
}

const EXAMPLES: &str = "\
Examples:
  vicus analyze keywords places.csv
  vicus analyze clusters places.csv --eps 50 --min-points 10 --svg clusters.svg
  vicus analyze topics --layers venue --json    Analyse a part of the index";

#[derive(clap::Subcommand)]
enum Analysis {
    Keywords(keywords::Args),
    Grid(grid::Args),
    Clusters(clusters::Args),
    Compare(compare::Args),
    Topics(topics::Args),
    Regions(regions::Args),
    LocationSets(location_sets::Args),
}

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    match args.analysis {
        Analysis::Keywords(args) => keywords::run(&args, context),
        Analysis::Grid(args) => grid::run(&args, context),
        Analysis::Clusters(args) => clusters::run(&args, context),
        Analysis::Compare(args) => compare::run(&args, context),
        Analysis::Topics(args) => topics::run(&args, context),
        Analysis::Regions(args) => regions::run(&args, context),
        Analysis::LocationSets(args) => location_sets::run(&args, context),
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct Output {
    /// Print GeoJSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV, with geometry as WKT
    #[arg(long)]
    csv: bool,
    /// Also draw a picture in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// The most rows in the table. GeoJSON and CSV have them all
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
}

impl Output {
    /// Call it before the work, so that a wrong file is refused at once.
    fn open(&self, inputs: &[PathBuf], context: &Context) -> anyhow::Result<Printer<'_>> {
        Destination::check_stdout(inputs)?;
        let svg = self.svg.as_ref().map(|path| context.destination(path, inputs)).transpose()?;
        Ok(Printer { flags: self, svg })
    }
}

struct Printer<'a> {
    flags: &'a Output,
    svg: Option<Destination>,
}

impl Printer<'_> {
    fn write(self, report: &Report, places: &PlaceList) -> anyhow::Result<()> {
        let Output { json, csv, limit, .. } = *self.flags;
        if let Some(file) = self.svg {
            file.write(|out| report.write_svg(places, out))?;
        }
        if json || csv {
            report.heading().for_each(|line| tracing::info!("{line}"));
        }
        output::print(|out| {
            Ok(match (json, csv) {
                (true, _) => report.write_geojson(out),
                (_, true) => report.write_csv(out),
                _ => report.write_table(limit, out),
            }?)
        })
    }
}

/// Says how long a step took.
fn timed<T>(step: &str, work: impl FnOnce() -> vicus_insight::Result<T>) -> anyhow::Result<T> {
    let began = Instant::now();
    let result = work()?;
    tracing::info!("{step} took {:.4} s", began.elapsed().as_secs_f64());
    Ok(result)
}
