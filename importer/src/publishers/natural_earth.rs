//! Natural Earth's countries and first-level regions.

use vicus_schema::{Parent, Placetype, Record};

use super::dialect::{Dialect, FIXED, IGNORE, OWN};
use crate::cells::Cells;
use crate::country;
use crate::error::Fault;
use crate::parts::fill;

pub(super) const COUNTRIES: Dialect = Dialect {
    name: "Natural Earth countries",
    source: "naturalearth",
    recognises: |has| ["featurecla", "sovereignt", "adm0a3"].into_iter().all(has),
    columns: &[
        ("adm0_a3", "id"),
        ("name_long", "name"),
        ("name", "alias"),
        ("formal_en", "alias"),
        ("iso_a2", OWN),
        ("pop_est", OWN),
    ],
    complete: complete_country,
    ..FIXED
};

pub(super) const REGIONS: Dialect = Dialect {
    name: "Natural Earth regions",
    recognises: |has| ["featurecla", "adm1code", "adm0a3"].into_iter().all(has),
    columns: &[
        ("adm1_code", "id"),
        ("name_alt", "alias"),
        ("adm0_a3", "country"),
        ("postal", OWN),
        ("region", IGNORE),
    ],
    complete: complete_region,
    ..COUNTRIES
};

fn complete_country(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    // France and Norway have -99 for a code, and some ids are not ISO's.
    let country =
        [cells.get("isoa2"), record.name()].into_iter().find_map(|text| country::as_parent(text, ""));
    // Its id is the one that a `country` column gives, so that regions and countries link up.
    let (id, code) = country
        .map_or_else(|| (record.id.to_lowercase(), String::new()), |it| (it.id.into(), it.abbr.into()));
    record.id = id;
    record.population = cells.get("popest").parse::<f64>().unwrap_or(0.0) as u64;
    list_itself(record, Placetype::Country, code);
    Ok(())
}

fn complete_region(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    list_itself(record, Placetype::Region, cells.get("postal").into());
    Ok(())
}

fn list_itself(record: &mut Record, placetype: Placetype, abbr: String) {
    fill(&mut record.layer, placetype.name());
    if !record.names.is_empty() {
        record
            .parents
            .push(Parent { abbr: abbr.into(), ..crate::parts::parents::as_parent(record, placetype) });
    }
}
