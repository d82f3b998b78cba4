//! GeoNames' gazetteer and its postcodes, which have no header.

use vicus_schema::{Placetype, Record, layer};

use super::dialect::{Dialect, FIXED, OWN};
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::{fill, list};
use crate::row::Row;

const PLACES: Dialect = Dialect {
    name: "GeoNames",
    source: "geonames",
    columns: &[
        ("1", "id"),
        ("2", "name"),
        ("3", "alias"),
        ("4", OWN),
        ("5", "lat"),
        ("6", "lon"),
        ("8", OWN),
        ("9", "country"),
        ("15", "population"),
    ],
    complete,
    ..FIXED
};

const POSTCODES: Dialect = Dialect {
    name: "GeoNames' postcodes",
    columns: &[
        ("1", "country"),
        ("2", "postcode"),
        ("3", "locality"),
        ("4", "region"),
        ("6", "county"),
        ("10", "lat"),
        ("11", "lon"),
    ],
    complete: |_, record| {
        fill(&mut record.layer, layer::POSTALCODE);
        Ok(())
    },
    ..PLACES
};

pub(super) fn dialect_of(row: &Row) -> Option<&'static Dialect> {
    let is_code = |column, length| {
        row.get(column).len() == length && row.get(column).bytes().all(|it| it.is_ascii_uppercase())
    };
    match row.cells().len() {
        19 if row.get(0).parse::<u32>().is_ok() && is_code(6, 1) => Some(&PLACES),
        12 if is_code(0, 2) && row.get(9).parse::<f64>().is_ok() => Some(&POSTCODES),
        _ => None,
    }
}

fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    let code = cells.get("8");
    let placetype = match code {
        "PPLX" => Some(Placetype::Neighbourhood),
        "ADM1" => Some(Placetype::Region),
        "ADM2" => Some(Placetype::County),
        "ADM3" | "ADM4" => Some(Placetype::Localadmin),
        // These are no more.
        "PPLH" | "PPLQ" | "PPLW" | "PCLH" => None,
        _ if code.starts_with("PPL") => Some(Placetype::Locality),
        _ => code.starts_with("PCL").then_some(Placetype::Country),
    };
    fill(&mut record.layer, placetype.map_or(layer::VENUE, Placetype::name));
    record.categories.extend((placetype.is_none() && !code.is_empty()).then(|| format!("geonames:{code}")));
    record.names.extend(list(cells.get("4"), &[',']));
    Ok(())
}
