//! OpenAddresses, as CSV or as lines of GeoJSON.

use vicus_schema::{Record, layer};

use super::dialect::{Dialect, FIXED};
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::fill;

pub(super) const DIALECT: Dialect = Dialect {
    name: "OpenAddresses",
    source: "openaddresses",
    recognises: |has| {
        ["number", "street", "unit", "city", "district", "region", "postcode"].into_iter().all(has)
            && !["name", "layer", "source"].into_iter().any(has)
    },
    // `ID` is the authority's, often a parcel's, and so neither always there nor unique.
    columns: &[("hash", "id"), ("id", "addendum_openaddresses_id"), ("district", "county")],
    complete,
    ..FIXED
};

fn complete(_: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    fill(&mut record.layer, layer::ADDRESS);
    if record.address.street.is_empty() {
        return Err(Fault::new("an address needs a street").at("STREET", ""));
    }
    Ok(())
}
