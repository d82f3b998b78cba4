//! A record as the cells of an export.

use serde_json::{Map, Value, json};
use vicus_schema::Record;

use crate::publishers::export::HEADER;

/// The record's values under the headers of an export, but for its shape and those that it lacks.
pub fn as_properties(record: &Record) -> Map<String, Value> {
    let Record { address, point, .. } = record;
    let mut parents = Map::new();
    for parent in &record.parents {
        let parts =
            [("id", &parent.id), ("name", &parent.name), ("abbr", &parent.abbr), ("source", &parent.source)];
        let parts =
            parts.into_iter().filter(|(_, text)| !text.is_empty()).map(|(key, text)| (key, text.as_str()));
        if let Value::Array(same_type) = parents.entry(parent.placetype.name()).or_insert_with(|| json!([])) {
            same_type.push(parts.collect());
        }
    }
    let bbox = record.bbox.filter(|_| record.shape.is_none());
    let values: [Value; HEADER.len()] = [
        json!(record.gid().to_string()),
        json!(record.id),
        json!(record.source),
        json!(record.layer),
        json!(record.name()),
        json!(point.lat),
        json!(point.lon),
        json!(address.number),
        json!(address.street),
        json!(address.cross_street),
        json!(address.unit),
        json!(address.postcode),
        json!(record.popularity),
        json!(record.population),
        json!(record.names.get(1..)),
        json!(record.categories),
        Value::Object(parents),
        json!(bbox.map(|bbox| [bbox.min_lon, bbox.min_lat, bbox.max_lon, bbox.max_lat])),
    ];
    let is_absent = |value: &Value| {
        value.is_null()
            || value == ""
            || value.as_u64() == Some(0)
            || value.as_array().is_some_and(Vec::is_empty)
    };
    let present = HEADER.into_iter().map(String::from).zip(values).filter(|(_, value)| !is_absent(value));
    present.chain(further_cells(record)).collect()
}

pub(super) fn further_cells(record: &Record) -> impl Iterator<Item = (String, Value)> {
    let names = record.translations.iter().map(|(language, names)| match &names[..] {
        [name] => (format!("name_{language}"), json!(name)),
        names => (format!("name_json_{language}"), json!(names)),
    });
    let addenda = record.addenda.iter().map(|(namespace, text)| {
        (format!("addendum_json_{namespace}"), serde_json::from_str(text).unwrap_or(Value::Null))
    });
    names.chain(addenda)
}
