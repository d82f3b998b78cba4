use std::path::PathBuf;

use indicatif::HumanCount;
use vicus_importer::{ExportFormat, export, export_to_file};
use vicus_index::Filter;

use crate::context::{Context, Purpose};
use crate::output;
use crate::selection::check_names;

/// Write the index as a file that imports to the same records
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Write this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// [default: geojson for an --output ending in .geojson or .json, else csv]
    #[arg(long, value_parser = ["csv", "geojson"])]
    format: Option<String>,
    /// Only these sources
    #[arg(long, alias = "source", value_delimiter = ',', value_name = "A,B")]
    sources: Vec<String>,
    /// Only these layers
    #[arg(long, alias = "layer", value_delimiter = ',', value_name = "A,B")]
    layers: Vec<String>,
}

const EXAMPLES: &str = "\
Examples:
  vicus export > backup.csv
  vicus export --layers venue --output venues.geojson";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let ending =
        args.output.as_ref().and_then(|path| Some(path.extension()?.to_string_lossy().to_lowercase()));
    let name = args.format.or(ending).unwrap_or_default();
    anyhow::ensure!(
        !["gz", "bz2", "zip", "xlsx", "geojsonl"].contains(&name.as_str()),
        "export writes plain CSV or GeoJSON, not {name}: end the file's name in .csv or .geojson"
    );
    let is_geojson = name.ends_with("json");
    let format = if is_geojson { ExportFormat::GeoJson } else { ExportFormat::Csv };
    args.output.iter().try_for_each(|path| context.destination(path, &[]).map(drop))?;
    let reader = context.open_index(Purpose::Read)?.reader()?;
    let lower = |names: Vec<String>| names.iter().map(|name| name.trim().to_lowercase()).collect();
    let filter = Filter { sources: lower(args.sources), layers: lower(args.layers), ..Filter::default() };
    check_names(&filter, reader.catalog())?;
    let count = match &args.output {
        Some(path) => export_to_file(&*reader, &filter, format, path)?,
        None => output::print(|out| Ok(export(&*reader, &filter, format, out)?))?,
    };
    tracing::info!("Exported {} records", HumanCount(count));
    Ok(())
}
