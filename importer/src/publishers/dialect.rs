use vicus_schema::Record;

use super::osm_tags::placetype_of_level;
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::fill;

pub(crate) const IGNORE: &str = "ignore";
/// In a dialect's mapping: a column that its own code reads.
pub(crate) const OWN: &str = "own";

/// Whether a header has the column with this [key](crate::field::key).
pub(super) type HasColumn<'a> = &'a dyn Fn(&str) -> bool;

/// A publisher's set of columns, in any format.
pub(crate) struct Dialect {
    pub name: &'static str,
    /// For rows that name none.
    pub source: &'static str,
    /// Whether a header is of this dialect.
    pub recognises: fn(HasColumn<'_>) -> bool,
    /// Headers with their fields, the preferred first. Standard headers keep their meaning.
    pub columns: &'static [(&'static str, &'static str)],
    /// Whether its own code reads a column that has no role.
    pub reads: fn(&str) -> bool,
    /// Whatever a mapping of columns cannot say.
    pub complete: fn(Cells<'_>, &mut Record) -> Result<(), Fault>,
    /// Whether files differ in their columns, so that the roles of the rest are judged too.
    pub is_open: bool,
    /// Whether the first release read such a table as plain columns, so that its gids must stay those.
    pub was_plain: bool,
    /// Whether its rows add to the records of other files, and so need no position.
    pub is_supplement: bool,
    /// Whether its points are not places.
    pub is_side_table: bool,
}

/// What the others start from.
pub(super) const FIXED: Dialect = Dialect { is_open: false, ..PLAIN };

pub(crate) const PLAIN: Dialect = Dialect {
    name: "Pelias or everyday columns",
    source: "csv",
    recognises: |_| true,
    columns: &[],
    reads: |_| false,
    complete: layer_by_admin_level,
    is_open: true,
    was_plain: false,
    is_supplement: false,
    is_side_table: false,
};

/// Boundaries that were taken from OpenStreetMap keep its `admin_level`.
pub(super) fn layer_by_admin_level(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    if let Some(placetype) = record.shape.as_ref().and_then(|_| placetype_of_level(cells.get("adminlevel"))) {
        fill(&mut record.layer, placetype.name());
    }
    Ok(())
}
