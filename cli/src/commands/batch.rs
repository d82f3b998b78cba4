use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use vicus_batch::Job;
use vicus_importer::{Destination, Table, TableOptions};

use crate::context::{Context, Purpose};
use crate::{lookup, output};

/// Threads that wait on a search node do not need a core each.
const REMOTE_THREADS: usize = 16;

/// Geocode a whole file: write its rows with the best result of each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A table as `import` reads it, or - for standard input
    file: PathBuf,
    /// The columns to look up, in order [default: those with everyday headers such as address and city]
    #[arg(long, value_name = "A,B")]
    columns: Option<String>,
    /// Look up each row's latitude and longitude
    #[arg(long)]
    reverse: bool,
    /// Add location scores: of each row's point, or of the address that is found
    #[arg(long)]
    scores: bool,
    /// Mark the rows whose probability is under this, and add their runners-up
    #[arg(long, value_name = "P", conflicts_with = "reverse")]
    threshold: Option<f64>,
    /// Write those rows, and those with no result, to this file instead [default threshold: 0.9]
    #[arg(long, value_name = "FILE", conflicts_with = "reverse")]
    doubtful: Option<PathBuf>,
    #[command(flatten)]
    narrowing: lookup::Narrowing,
    /// The file's encoding, such as windows-1250 [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A workbook's sheet
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

const EXAMPLES: &str = "\
Examples:
  vicus batch customers.csv > geocoded.csv
  vicus batch customers.csv --threshold 0.8 --doubtful check.csv > sure.csv
  vicus batch shops.xlsx --columns Osoite,Kunta --country FI > geocoded.csv
  vicus batch points.csv --reverse --layers address > addresses.csv
  vicus batch hotels.csv --scores > scored.csv";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let Args { file, columns, reverse, scores, threshold, doubtful, narrowing, encoding, sheet } = args;
    Destination::check_stdout(std::slice::from_ref(&file))?;
    let apart = doubtful.map(|path| context.destination(&path, std::slice::from_ref(&file))).transpose()?;
    let mut table = Table::open(&file, &TableOptions { encoding, sheet })?.keeping_every_row();
    let index = context.open_index(Purpose::Read)?;
    let threads = if index.is_remote() { REMOTE_THREADS } else { 0 };
    let app = context.app(index)?;
    let params = narrowing.with([
        ("columns", columns),
        ("reverse", Some(reverse.to_string())),
        ("scores", Some(scores.to_string())),
    ]);
    let mut job = Job::new(app.batch_request(params).map_err(anyhow::Error::msg)?, &table)?;
    if let Some(threshold) = threshold.or(apart.as_ref().map(|_| job.threshold())) {
        job = job.with_threshold(threshold)?;
    }
    tracing::info!("Looking up {:?}", job.looked_up());

    let style = ProgressStyle::with_template("{spinner} {human_pos} rows in {elapsed}")?;
    let progress = ProgressBar::no_length().with_style(style);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let on_row = || progress.inc(1);
    let summary = output::print(|out| {
        pool.install(|| match &apart {
            None => Ok(job.write_csv(&mut table, out, on_row)?),
            Some(apart) => Ok(apart.write(|file| {
                job.write_csv_apart(&mut table, out, Some(file), on_row).map_err(std::io::Error::other)
            })?),
        })
    });
    progress.finish_and_clear();
    let summary = summary?;
    for warning in table.notes().iter().chain(&summary.warnings) {
        tracing::warn!("{}: {warning}", file.display());
    }
    match job.doubtful() {
        0 => tracing::info!("{summary}"),
        count => tracing::info!("{summary}; {count} doubtful, with a probability under {}", job.threshold()),
    }
    Ok(())
}
