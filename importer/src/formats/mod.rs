//! One file a format. Each yields records.

mod ban;
pub(crate) mod export;
pub(crate) mod geojson;
mod json_stream;
mod loci;
mod natural_earth;
mod openaddresses;
pub(crate) mod osm;
pub(crate) mod safegraph;
pub(crate) mod table;
pub(crate) mod whosonfirst;

use vicus_schema::Record;

use crate::ReadOptions;
use crate::error::Fault;
use crate::row::{Cells, fill};

/// Whether a header has the column with this [key](crate::field::key).
type HasColumn<'a> = &'a dyn Fn(&str) -> bool;

/// A publisher's set of columns, in a table or as a feature's properties.
pub(crate) struct Dialect {
    pub name: &'static str,
    /// For rows that name none.
    pub source: &'static str,
    /// Whether a header is of this dialect.
    pub recognises: fn(HasColumn<'_>) -> bool,
    /// Headers with their fields, the preferred first. Others keep their everyday meaning.
    pub columns: &'static [(&'static str, &'static str)],
    /// Whatever a mapping of columns cannot say.
    pub complete: fn(Cells<'_>, &mut Record) -> Result<(), Fault>,
    /// Whether its rows add to the records of other files, and so need no position.
    pub is_supplement: bool,
}

const PLAIN: Dialect = Dialect {
    name: "Pelias or everyday columns",
    source: "csv",
    recognises: |_| true,
    columns: &[],
    complete: layer_by_admin_level,
    is_supplement: false,
};

const DIALECTS: [&Dialect; 8] = [
    &export::DIALECT,
    &safegraph::CORE,
    &safegraph::SUPPLEMENT,
    &ban::DIALECT,
    &openaddresses::DIALECT,
    &loci::DIALECT,
    &natural_earth::REGIONS,
    &natural_earth::COUNTRIES,
];

pub(crate) fn dialect_of(keys: &[String]) -> &'static Dialect {
    let has = |wanted: &str| keys.iter().any(|key| key == wanted);
    DIALECTS.into_iter().find(|dialect| (dialect.recognises)(&has)).unwrap_or(&PLAIN)
}

/// Boundaries that were taken from OpenStreetMap keep its `admin_level`.
fn layer_by_admin_level(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    if let Some(placetype) =
        record.shape.as_ref().and_then(|_| osm::placetype_of_level(cells.get("adminlevel")))
    {
        fill(&mut record.layer, placetype.name());
    }
    Ok(())
}

impl Dialect {
    /// Boundaries have a source of their own, or a new edition of the places would remove them.
    pub(crate) fn source_for(&self, options: &ReadOptions) -> &'static str {
        if options.only_boundaries && self.source == PLAIN.source { "boundaries" } else { self.source }
    }

    pub(crate) fn is_export(&self) -> bool {
        self.name == export::DIALECT.name
    }
}
