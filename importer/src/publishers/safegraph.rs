//! SafeGraph Places. Core files hold the places; Geometry and Patterns files add to them by id.

use serde_json::{Map, Value};
use vicus_schema::{Record, layer};

use super::dialect::{Dialect, FIXED, HasColumn, OWN};
use crate::cells::Cells;
use crate::error::Fault;
use crate::field;
use crate::parts::{fill, json, list, set_addendum};
use vicus_text::parse_count;

const NAMESPACE: &str = "safegraph";

const COLUMNS: &[(&str, &str)] = &[
    ("safegraph_place_id", "id"),
    ("placekey", "id"),
    ("location_name", "name"),
    ("parent_safegraph_place_id", OWN),
    ("parent_placekey", OWN),
    ("safegraph_brand_ids", OWN),
    ("brands", OWN),
    ("top_category", OWN),
    ("sub_category", OWN),
    ("naics_code", OWN),
    ("category_tags", OWN),
    ("phone_number", OWN),
    ("open_hours", OWN),
    ("opened_on", OWN),
    ("closed_on", OWN),
    ("polygon_class", OWN),
    ("is_synthetic", OWN),
    ("includes_parking_lot", OWN),
    ("date_range_start", OWN),
    ("date_range_end", OWN),
    ("raw_visit_counts", OWN),
    ("raw_visitor_counts", OWN),
    ("visits_by_day", OWN),
    ("distance_from_home", OWN),
    ("median_dwell", OWN),
    ("bucketed_dwell_times", OWN),
    ("related_same_day_brand", OWN),
    ("related_same_week_brand", OWN),
    ("related_same_month_brand", OWN),
    ("popularity_by_hour", OWN),
    ("popularity_by_day", OWN),
];

pub(super) const CORE: Dialect = Dialect {
    name: "SafeGraph Core",
    source: "safegraph",
    recognises: |has| has_id(has) && has("latitude") && (has("naicscode") || has("topcategory")),
    columns: COLUMNS,
    complete,
    ..FIXED
};

pub(super) const SUPPLEMENT: Dialect = Dialect {
    name: "SafeGraph Geometry or Patterns",
    recognises: |has| has_id(has) && (has("polygonwkt") || has("rawvisitcounts")),
    is_supplement: true,
    ..CORE
};

fn has_id(has: HasColumn<'_>) -> bool {
    has("safegraphplaceid") || has("placekey")
}

fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    fill(&mut record.layer, layer::VENUE);
    let mut addendum = Map::new();
    for (column, key) in cells.header.keys.iter().enumerate() {
        let header = COLUMNS.iter().find(|(header, target)| *target == OWN && field::is_key_of(key, header));
        let cell = cells.at(column);
        if let Some((header, _)) = header.filter(|_| !cell.is_empty()) {
            addendum.insert((*header).into(), typed(header, cell).map_err(|fault| fault.at(header, cell))?);
        }
    }
    record.popularity = addendum.get("raw_visit_counts").and_then(Value::as_u64).unwrap_or(record.popularity);
    set_addendum(record, NAMESPACE, addendum);

    if !record.names.is_empty() {
        record.names.extend(list(cells.get("brands"), &[',']));
    }
    // Categories go from broad to narrow.
    let code = Some(cells.get("naicscode")).filter(|code| !code.is_empty());
    record.categories.extend([cells.get("topcategory"), cells.get("subcategory")].map(String::from));
    record.categories.extend(code.map(|code| format!("naics:{}", code.trim_end_matches(".0"))));
    record.categories.extend(list(cells.get("categorytags"), &[',']));

    // Published files have been through spreadsheets, which drop a ZIP code's zeros.
    if record.country().is_none_or(|country| country.iso2 == "US")
        && (3..5).contains(&record.address.postcode.len())
    {
        record.address.postcode = format!("{:0>5}", record.address.postcode);
    }
    Ok(())
}

fn typed(header: &str, cell: &str) -> Result<Value, Fault> {
    Ok(match header {
        "brands" | "safegraph_brand_ids" | "category_tags" => list(cell, &[',']).into(),
        "raw_visit_counts" | "raw_visitor_counts" => parse_count(cell).map_err(Fault::new)?.into(),
        "distance_from_home" | "median_dwell" => json::value(cell)?,
        "is_synthetic" | "includes_parking_lot" => cell.eq_ignore_ascii_case("true").into(),
        _ if cell.starts_with(['{', '[']) => json::value(cell)?,
        _ => cell.into(),
    })
}

/// Adds a supplement to its place. Of two periods' visits, the later ones stay.
pub(crate) fn merge(place: &mut Record, supplement: Record) {
    let entries = |record: &Record| record.addenda.get(NAMESPACE).and_then(|text| json::object(text).ok());
    let (mut kept, added) = (entries(place).unwrap_or_default(), entries(&supplement).unwrap_or_default());
    let start = |entries: &Map<String, Value>| entries.get("date_range_start").map(Value::to_string);
    if start(&added).is_none() || start(&added) >= start(&kept) {
        kept.extend(added);
        place.popularity = kept.get("raw_visit_counts").and_then(Value::as_u64).unwrap_or(place.popularity);
        set_addendum(place, NAMESPACE, kept);
    }
    if supplement.shape.is_some() {
        (place.shape, place.bbox) = (supplement.shape, supplement.bbox);
    }
    if place.point == Default::default() {
        place.point = supplement.point;
    }
}
