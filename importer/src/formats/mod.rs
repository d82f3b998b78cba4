//! Each format cuts a file into rows, and knows nothing of the others or of what a column means.

mod flatgeobuf;
mod geopackage;
mod gpx;
mod guard;
mod json;
mod kml;
mod parquet;
mod shapefile;
mod sheet;
pub(crate) mod table;
mod xml;

pub use self::sheet::TableOptions;
pub(crate) use self::sheet::{Heading, Sheet};
use crate::bytes::input::Input;
use crate::bytes::kind::Kind;
use crate::error::Result;

/// A file, or each table of a GeoPackage.
pub(crate) fn parts_of(input: Input, options: &TableOptions) -> Result<Vec<Input>> {
    match input.kind {
        Kind::GeoPackage => geopackage::tables(&input, options.sheet.as_deref()),
        _ => Ok(vec![input]),
    }
}

pub(crate) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    match input.kind {
        Kind::Text | Kind::Xlsx | Kind::Xlsb | Kind::Xls | Kind::Ods => table::read(input, sheet),
        Kind::Json => json::read(input, sheet),
        Kind::Sqlite => json::read_database(input, sheet),
        Kind::Kml => kml::read(input, sheet),
        Kind::Gpx => gpx::read(input, sheet),
        Kind::GeoPackage => geopackage::read(input, sheet),
        Kind::Parquet => parquet::read(input, sheet),
        Kind::Shapefile => shapefile::read(input, sheet),
        Kind::FlatGeobuf => flatgeobuf::read(input, sheet),
        Kind::Unread(problem) => Err(input.error(problem)),
        Kind::OsmPbf | Kind::OsmXml => Err(input.error("OpenStreetMap's objects are not rows")),
    }
}
