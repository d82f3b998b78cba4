use std::fmt;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context as _, bail, ensure};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use serde_json::Value;
use vicus_geocoder::Labeller;
use vicus_importer::{Event, FileReport, Import, Mode, Summary, as_properties, files_in, files_under};
use vicus_schema::Placetype;

use crate::context::{Context, Purpose};
use crate::output;
use crate::reading::ReadFlags;

/// Add the places in files to the index
///
/// Reads tables however they were saved, JSON, GeoJSON, Parquet, shapefiles, GeoPackage, FlatGeobuf, KML, GPX and
/// OpenStreetMap, plain or compressed, and says what it took each column to be. A record replaces the one with its
/// gid; others stay.
#[derive(clap::Args, Default)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Files or folders, or - for standard input [default: those of imports.csv in the settings]
    paths: Vec<PathBuf>,
    /// Show how the files would be read, with a few records, and leave the index as it is
    #[arg(long)]
    dry_run: bool,
    /// Take the files as a new edition of their sources: remove those sources' other records
    #[arg(long, conflicts_with = "rebuild")]
    replace: bool,
    /// Start from an empty index; readers see the old one until the new one is whole
    #[arg(long)]
    rebuild: bool,
    /// Import these polygons too, and give records their parents from them [repeatable]
    #[arg(long, value_name = "[LAYER=]FILE")]
    boundaries: Vec<String>,
    /// Save rejected rows in this CSV file, to mend and import
    #[arg(long, value_name = "FILE")]
    rejects: Option<PathBuf>,
    /// Fail if any row is rejected, or a source of parents in the settings fails
    #[arg(long)]
    strict: bool,
    /// Share the files among this many importers
    #[arg(long, value_name = "N", requires = "parallel_id")]
    parallel_count: Option<NonZero<usize>>,
    /// Which of those importers this is, from 0
    #[arg(long, value_name = "I", requires = "parallel_count")]
    parallel_id: Option<usize>,
    #[command(flatten)]
    reading: ReadFlags,
}

const EXAMPLES: &str = "\
Examples:
  vicus import places.csv                       Add or update a file's places
  vicus import shops.xlsx --dry-run             See how a file would be read
  vicus import shops.csv --column name=Store --addendum shop
                                                Name one column, and keep the unknown ones
  vicus import survey.csv --crs EPSG:3067       Read projected coordinates
  vicus import shops.csv --boundaries locality=towns.geojson
                                                Give each shop its town
  vicus import shops-2027.csv --replace         Also drop the shops that are gone";

const RECORDS_SHOWN: usize = 3;

/// Pelias's importer exits with 2 for this.
#[derive(Debug)]
pub(crate) struct NoDatapath(PathBuf);

impl fmt::Display for NoDatapath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = if self.0.exists() { "is not a directory" } else { "does not exist" };
        write!(f, "imports.csv.datapath `{}` {problem}", self.0.display())
    }
}

impl std::error::Error for NoDatapath {}

/// Imports with the default flags.
pub(crate) fn import_paths(paths: &[PathBuf], context: &Context) -> anyhow::Result<()> {
    run(Args { paths: paths.into(), ..Args::default() }, context)
}

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let settings = &context.settings;
    let boundaries =
        if args.boundaries.is_empty() { &settings.vicus.import.boundaries } else { &args.boundaries };
    let mut paths = args.paths;
    match &settings.imports.csv.datapath {
        _ if !paths.is_empty() => {}
        Some(folder) if !folder.is_dir() => bail!(NoDatapath(folder.clone())),
        Some(folder) if settings.imports.csv.files.is_empty() => {
            // As in Pelias, a project need not have any file of its own.
            if !files_in(folder)?.is_empty() {
                paths.push(folder.clone());
            } else if boundaries.is_empty() {
                tracing::warn!("{} has no file to import, so the index stays as it is", folder.display());
                return Ok(());
            }
        }
        Some(folder) => {
            let under = |file: &PathBuf| folder.join(file.strip_prefix("/").unwrap_or(file));
            paths.extend(settings.imports.csv.files.iter().map(under));
        }
        None if !boundaries.is_empty() => {}
        None => {
            ensure!(
                context.settings_file.is_some(),
                "name the files to import, as in `vicus import places.csv`"
            );
            tracing::warn!("No datapath configured, nothing to do");
            return Ok(());
        }
    }
    if let Some((count, id)) = args.parallel_count.map(NonZero::get).zip(args.parallel_id) {
        ensure!(id < count, "--parallel-id must be below --parallel-count");
        let is_whole = args.replace || args.rebuild || args.rejects.is_some();
        ensure!(
            count == 1 || !is_whole,
            "--replace, --rebuild and --rejects need one importer to see all the files"
        );
        paths = files_under(&paths)?.into_iter().skip(id).step_by(count).collect();
        if paths.is_empty() && (id > 0 || boundaries.is_empty()) {
            tracing::info!("Importer {id} of {count} has no file to read");
            return Ok(());
        }
    }
    let mode = match (args.replace, args.rebuild) {
        (true, _) => Mode::Replace,
        (_, true) => Mode::Rebuild,
        _ => Mode::Add,
    };
    if let Some(path) = &args.rejects {
        context.destination(path, &Vec::from_iter(paths.iter().chain(&args.reading.file.rules).cloned()))?;
    }
    let (read, boundaries) = (
        args.reading.resolve(settings)?,
        boundaries.iter().map(|it| with_layer(it)).collect::<anyhow::Result<_>>()?,
    );
    let import = Import { paths, read, mode, boundaries, rejects: args.rejects, strict: args.strict };
    if args.dry_run { preview(&import, context) } else { store(&import, context) }
}

fn with_layer(text: &str) -> anyhow::Result<(Option<Placetype>, PathBuf)> {
    let Some((name, path)) = text.split_once('=').filter(|_| !Path::new(text).exists()) else {
        return Ok((None, text.into()));
    };
    let layers = Placetype::ALL.map(Placetype::name).join(", ");
    let layer =
        Placetype::from_name(name).with_context(|| format!("--boundaries: {name:?} is none of {layers}"))?;
    Ok((Some(layer), path.into()))
}

fn store(import: &Import, context: &Context) -> anyhow::Result<()> {
    let (index, start) = (context.open_index(Purpose::Write)?, Instant::now());
    let style = ProgressStyle::with_template("{spinner} {wide_bar} {percent:>3}% {msg} {elapsed}")?;
    let bar = ProgressBar::no_length().with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
    }
    let mut last_roles = String::new();
    let summary = import.run(&context.settings, &*index, &mut |event| match event {
        Event::Progress { bytes, total_bytes, records } => {
            bar.set_length(total_bytes);
            bar.set_position(bytes);
            bar.set_message(format!("{} records", HumanCount(records)));
        }
        Event::Warning(warning) => bar.suspend(|| tracing::warn!("{warning}")),
        Event::File(file) => bar.suspend(|| {
            tracing::info!(
                "{}: {} read, {} rejected",
                file.name,
                HumanCount(file.records),
                HumanCount(file.rejected)
            );
            let (own, named): (Vec<_>, Vec<_>) =
                file.columns.iter().partition(|(_, field)| field.contains("as the format"));
            let own = Vec::from_iter(own.iter().map(|(header, _)| escaped(header))).join(", ");
            let roles = named.iter().map(|(header, field)| format!("{} -> {field}", escaped(header)));
            let roles = roles.chain((!own.is_empty()).then(|| format!("{own} -> as the format has it")));
            let roles = format!("  {}, as {}: {}", file.format, file.form, Vec::from_iter(roles).join("; "));
            // A folder's files are mostly alike.
            if roles != last_roles {
                tracing::info!("{}", roles.trim_end_matches(": "));
            }
            last_roles = roles;
            first_record(file).into_iter().for_each(|line| tracing::info!("{line}"));
        }),
        Event::Record(_) => {}
    });
    bar.finish_and_clear();
    let Summary { rejected, blacklisted, outcome, .. } = summary?;
    for refusal in &outcome.refused {
        let origin = &refusal.origin;
        tracing::error!(
            "{}:{}: the index refused {}: {}",
            origin.file,
            origin.line,
            refusal.gid,
            refusal.reason
        );
    }
    let refused = outcome.refused.len() as u64;
    let always = [(outcome.added, "added"), (outcome.replaced, "replaced"), (rejected, "rejected")];
    let if_any = [(outcome.deleted, "deleted"), (blacklisted, "blacklisted"), (refused, "refused")];
    let counts = always.into_iter().chain(if_any.into_iter().filter(|(count, _)| *count > 0));
    let counts: Vec<_> = counts.map(|(count, what)| format!("{} {what}", HumanCount(count))).collect();
    let seconds = start.elapsed().as_secs_f64();
    let printed =
        output::print(|out| Ok(writeln!(out, "Imported in {seconds:.1} s: {}", counts.join(", "))?));
    ensure!(refused == 0, "the index refused {refused} records; the others are stored, and none was deleted");
    printed
}

fn preview(import: &Import, context: &Context) -> anyhow::Result<()> {
    let (mut lines, mut examples) = (Vec::new(), Vec::new());
    let summary = import.dry_run(&context.settings, &mut |event| match event {
        Event::Warning(warning) => tracing::warn!("{warning}"),
        Event::Record(record) if examples.len() < RECORDS_SHOWN => {
            examples.push(Value::from(as_properties(record)))
        }
        Event::File(file) => {
            lines.push(format!("{}: {}, as {}", file.name, file.format, file.form));
            let width =
                file.columns.iter().map(|(header, _)| header.chars().count().min(40)).max().unwrap_or(0);
            lines.extend(
                file.columns.iter().map(|(header, field)| format!("  {:width$} -> {field}", escaped(header))),
            );
            lines.extend(first_record(file));
            lines.extend(examples.drain(..).map(|example: Value| format!("  {example}")));
            lines.push(format!(
                "  {} records, {} rejected",
                HumanCount(file.records),
                HumanCount(file.rejected)
            ));
        }
        _ => {}
    });
    let printed = output::print(|out| Ok(lines.iter().try_for_each(|line| writeln!(out, "{line}"))?));
    let records = HumanCount(summary?.records);
    tracing::info!("Dry run: {records} records would be imported");
    printed
}

/// Safe for a terminal. `{:?}` would spell out the vowel signs of Thai and Hindi too.
fn escaped(text: &str) -> String {
    text.escape_debug().to_string().replace("\\'", "'")
}

/// The file's first record, as a search would show it.
fn first_record(file: &FileReport) -> Option<String> {
    let record = file.first.as_deref()?;
    let (address, label) = (&record.address, Labeller::default().label(record, None));
    let category = record.categories.join(", ");
    let parts = [
        ("housenumber", &*address.number),
        ("street", &address.street),
        ("unit", &address.unit),
        ("postcode", &address.postcode),
        ("category", &category),
    ];
    let parts = parts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(field, text)| format!(", {field} \"{}\"", escaped(text)));
    let (gid, point) = (record.gid().to_string(), record.point);
    Some(format!(
        "  first: \"{}\" at {},{}{}, as {}",
        escaped(&label),
        point.lat,
        point.lon,
        String::from_iter(parts),
        escaped(&gid)
    ))
}
