use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Context as _;
use vicus_analysis::Space;
use vicus_analysis::colocation::{Level, Parameters};
use vicus_importer::Destination;
use vicus_insight::colocation::{Colocation, Settings};
use vicus_insight::{PlaceList, Report};

use crate::context::{Context, Purpose};
use crate::output;
use crate::selection::{Selected, Selection, Under};

/// Find which kinds of place stand together
///
/// On files it prints the rules. On the index it also stores them, so that replies carry each
/// place's rules as `addendum.colocation`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Neighbours are closer than this
    #[arg(long, value_name = "METRES", default_value_t = 100.0)]
    distance: f64,
    /// The most categories in a pattern
    #[arg(long, short, value_name = "N", default_value_t = 3)]
    k: usize,
    /// The least participation index of a pattern, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = 0.6)]
    theta: f64,
    /// The least conditional probability of a rule, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = 0.5)]
    alpha: f64,
    /// Measure in the units of a table's x and y columns, not in metres
    #[arg(long, requires = "paths", conflicts_with_all = ["crs", "circle"])]
    plane: bool,
    /// Which of a place's categories it counts under
    #[arg(long, value_name = "WHICH", default_value = "specific")]
    count_under: Under,
    /// Leave out categories with fewer places
    #[arg(long, value_name = "N", default_value_t = 1)]
    min_places: usize,
    /// Mine each locality apart
    #[arg(long)]
    per_locality: bool,
    /// Test each pattern against shuffled categories
    #[arg(long)]
    significance: bool,
    /// How many shuffles
    #[arg(long, value_name = "N", default_value_t = 999, requires = "significance")]
    shuffles: u32,
    /// The seed of the shuffles
    #[arg(long, value_name = "N", default_value_t = 0, requires = "significance")]
    seed: u64,
    /// List the places where a rule's antecedent stands and its consequent is missing
    #[arg(long)]
    gaps: bool,
    /// Store nothing in the index
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    selection: Selection,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct Output {
    /// Print every pattern and rule as JSON
    #[arg(long)]
    json: bool,
    /// The most rows in the table
    #[arg(long, value_name = "N", default_value_t = 40)]
    limit: usize,
    /// Write each size's instances, and any gaps, to this folder: k1.csv, k2.csv and so on
    #[arg(long, value_name = "DIR")]
    instances: Option<PathBuf>,
    /// The format of those files
    #[arg(long, default_value = "csv", requires = "instances")]
    format: Format,
    /// Draw each size's instances, and any gaps, in this folder: k1.svg, k2.svg and so on
    #[arg(long, alias = "svg", value_name = "DIR")]
    plots: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Csv,
    Geojson,
}

const EXAMPLES: &str = "\
Examples:
  vicus colocate places.csv --distance 50 --k 3 --theta 0.4
  vicus colocate --min-places 10 --significance    Mine the index and store its rules
  vicus colocate places.csv --gaps --instances out --plots out
  vicus colocate cells.csv --plane --distance 2.3 --column category=Kind";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let Args { distance, k, theta, alpha, min_places, per_locality, .. } = args;
    let space = if args.plane { Space::Plane } else { Space::Sphere };
    let parameters = Parameters { space, distance, k, theta, alpha };
    parameters.check()?;
    let inputs = args.selection.inputs();
    Destination::check_stdout(&inputs)?;
    let files = args.output.files(k, args.gaps, |path| context.destination(&path, &inputs))?;
    let Selected { places, index } = if args.plane {
        args.selection.read_plane(context)?
    } else {
        args.selection.read(context, Purpose::Write)?
    };

    let began = Instant::now();
    let progress = |locality: Option<&str>, &Level { size, candidates, patterns, rules, rows }: &Level| {
        let locality = locality.map(|name| format!("{}: ", name.escape_debug())).unwrap_or_default();
        let counts = format!(
            "|C{size}| = {candidates}, |P{size}| = {patterns}, |R{size}| = {rules}, Rows in T{size} = {rows}"
        );
        tracing::info!("{locality}{counts}, Elapsed Time: {:.3} s", began.elapsed().as_secs_f64());
    };
    let settings = Settings { parameters, count_under: args.count_under.into(), min_places, per_locality };
    let mut found = Colocation::mine(&places, settings, progress)?;
    if args.significance {
        tracing::info!("Mining {} shuffles of the categories", args.shuffles);
        found.test(args.shuffles, args.seed)?;
    }
    let gaps = args.gaps.then(|| found.gaps()).transpose()?;

    args.output.save(&files, &found, gaps.as_ref(), &places)?;
    if let Some(index) = index.filter(|_| !args.dry_run) {
        let count = found.store(&*index)?;
        tracing::info!("Stored rules on {count} records");
    }
    args.output.print(&found, gaps.as_ref())
}

/// A file to write: its ending, and the size of its instances, or none for the gaps.
struct File(Destination, &'static str, Option<usize>);

impl Output {
    fn files(
        &self,
        k: usize,
        has_gaps: bool,
        destination: impl Fn(PathBuf) -> anyhow::Result<Destination>,
    ) -> anyhow::Result<Vec<File>> {
        let ending = if matches!(self.format, Format::Csv) { "csv" } else { "geojson" };
        let mut files = Vec::new();
        for (folder, ending) in [(&self.instances, ending), (&self.plots, "svg")] {
            let Some(folder) = folder else { continue };
            for size in (1..=k).map(Some).chain(has_gaps.then_some(None)) {
                let name = size.map_or(format!("gaps.{ending}"), |size| format!("k{size}.{ending}"));
                files.push(File(destination(folder.join(name))?, ending, size));
            }
        }
        Ok(files)
    }

    fn save(
        &self,
        files: &[File],
        found: &Colocation<'_>,
        gaps: Option<&Report>,
        places: &PlaceList,
    ) -> anyhow::Result<()> {
        if self.instances.is_some() {
            found.check_rows()?;
        }
        for folder in [&self.instances, &self.plots].into_iter().flatten() {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        }
        for File(destination, ending, size) in files {
            destination.write(|out| match (*ending, *size, gaps) {
                ("csv", Some(size), _) => found.write_instances_csv(size, out),
                ("svg", Some(size), _) => found.write_plot(size, out),
                (_, Some(size), _) => found.write_instances_geojson(size, out),
                ("csv", None, Some(gaps)) => gaps.write_csv(out),
                ("svg", None, Some(gaps)) => gaps.write_svg(places, out),
                (_, None, gaps) => gaps.map_or(Ok(()), |gaps| gaps.write_geojson(out)),
            })?;
        }
        Ok(())
    }

    fn print(&self, found: &Colocation<'_>, gaps: Option<&Report>) -> anyhow::Result<()> {
        output::print(|out| {
            if self.json {
                return Ok(found.write_json(gaps, out)?);
            }
            found.report(self.limit).write_table(self.limit, out)?;
            if let Some(gaps) = gaps {
                writeln!(out)?;
                gaps.write_table(self.limit, out)?;
            }
            Ok(())
        })
    }
}
