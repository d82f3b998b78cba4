//! Overture Maps' places.

use vicus_schema::Record;

use super::dialect::{Dialect, FIXED, IGNORE, OWN};
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::json;

pub(super) const DIALECT: Dialect = Dialect {
    name: "Overture",
    source: "overture",
    recognises: |has| {
        has("namesprimary")
            && ["categoriesprimary", "addressesfreeform", "sourcesdataset"].into_iter().any(has)
    },
    columns: &[
        ("names.primary", "name"),
        ("names.common", OWN),
        ("brand.names.primary", "alias"),
        ("categories.primary", "category"),
        ("basic_category", "category"),
        ("taxonomy.primary", "category"),
        ("categories.alternate", "categories"),
        ("addresses.freeform", "address"),
        ("addresses.postcode", "postcode"),
        ("addresses.locality", "locality"),
        ("addresses.region", "region"),
        ("addresses.country", "country"),
        ("confidence", "addendum_overture_confidence"),
        ("operating_status", "addendum_overture_status"),
        ("websites", "addendum_overture_websites"),
        ("phones", "addendum_overture_phones"),
        ("categories", IGNORE),
        ("bbox", IGNORE),
    ],
    complete,
    ..FIXED
};

fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    for (language, name) in json::object(cells.get("namescommon")).unwrap_or_default() {
        if let Some(name) = name.as_str().filter(|_| language.len() == 2) {
            record.translations.entry(language).or_default().push(name.into());
        }
    }
    Ok(())
}
