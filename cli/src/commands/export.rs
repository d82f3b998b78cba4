use std::path::PathBuf;

use indicatif::HumanCount;
use vicus_importer::{FileFormat, export_as};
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
    /// [default: by the ending of --output, else csv]
    #[arg(long, value_parser = ["csv", "geojson", "geoparquet", "parquet"])]
    format: Option<String>,
    /// Write the geometries in this reference system
    #[arg(long, value_name = "EPSG:N")]
    crs: Option<String>,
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
  vicus export --layers venue --output venues.geojson
  vicus export --crs EPSG:3067 --output places.parquet";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let ending =
        args.output.as_ref().and_then(|path| Some(path.extension()?.to_string_lossy().to_lowercase()));
    let name = args.format.or(ending).unwrap_or_default();
    anyhow::ensure!(
        !["gz", "bz2", "zst", "zip", "xlsx", "geojsonl", "shp", "gpkg", "fgb", "kml", "gpx"]
            .contains(&name.as_str()),
        "export writes plain CSV or GeoJSON, or GeoParquet, not {name}: end the file's name in .csv, .geojson or .parquet"
    );
    let format = match name {
        _ if name.ends_with("json") => FileFormat::GeoJson,
        _ if name.ends_with("parquet") => FileFormat::GeoParquet,
        _ => FileFormat::Csv,
    };
    let destination = args.output.as_ref().map(|path| context.destination(path, &[])).transpose()?;
    let reader = context.open_index(Purpose::Read)?.reader()?;
    let lower = |names: Vec<String>| names.iter().map(|name| name.trim().to_lowercase()).collect();
    let filter = Filter { sources: lower(args.sources), layers: lower(args.layers), ..Filter::default() };
    check_names(&filter, reader.catalog())?;
    let export =
        |out: &mut dyn std::io::Write| export_as(&*reader, &filter, format, args.crs.as_deref(), out);
    let count = match destination {
        Some(file) => file.write(|out| export(out).map_err(std::io::Error::other))?,
        None => output::print(|out| Ok(export(out)?))?,
    };
    tracing::info!("Exported {} records", HumanCount(count));
    Ok(())
}
