//! Who's on First, whose places list those that they are in.

use vicus_schema::{Parent, Placetype, Record};

use super::dialect::{Dialect, FIXED, OWN};
use crate::cells::Cells;
use crate::country;
use crate::error::Fault;
use crate::parts::json;

pub(crate) const SOURCE: &str = "whosonfirst";

pub(super) const DIALECT: Dialect = Dialect {
    name: "Who's on First",
    source: SOURCE,
    recognises: |has| has("wofhierarchy"),
    columns: &[("wof:hierarchy", OWN), ("wof:country", OWN)],
    complete,
    ..FIXED
};

/// The parents have ids but no names, except a country, which its code names.
fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    let (ids, own) =
        (json::value(cells.get("wofhierarchy")).unwrap_or_default(), Placetype::from_name(&record.layer));
    let country =
        country::as_parent(cells.get("wofcountry"), SOURCE).filter(|_| ids["dependency_id"].is_null());
    let parent = |placetype: Placetype| {
        let id = ids[format!("{}_id", placetype.name())].as_u64().filter(|&id| id > 0)?.to_string().into();
        let country = country.clone().filter(|_| placetype == Placetype::Country);
        let (name, abbr) = country.map(|country| (country.name, country.abbr)).unwrap_or_default();
        Some(Parent { placetype, id, name, abbr, source: SOURCE.into() })
    };
    record
        .parents
        .extend(Placetype::ALL.into_iter().filter(|&it| own.is_none_or(|own| it < own)).filter_map(parent));
    Ok(())
}
