//! Many importers write Pelias documents, so this takes whatever the mapping does: a value or an array
//! of them, and a number as a text or a text as a number.

use serde_json::Value;
use wkt::TryFromWkt;

use super::SHAPE_ADDENDUM;
use super::aliases::Suffixes;
use crate::{Address, Gid, Parent, Placetype, Point, Record, Rect, Shape};

#[derive(Debug, thiserror::Error)]
#[error("the document {id} has no {lacks}")]
pub struct DocumentError {
    id: String,
    lacks: &'static str,
}

impl Record {
    /// The record of a Pelias document's `_id` and `_source`. Its parents come finest first.
    pub fn from_document(id: &str, source: &Value) -> Result<Self, DocumentError> {
        let lacks = |lacks| DocumentError { id: id.to_owned(), lacks };
        let gid: Gid = id.parse().map_err(|_| lacks("gid as its _id"))?;
        let centre = &source["center_point"];
        let point = number(&centre["lat"]).zip(number(&centre["lon"])).map(|(lat, lon)| Point { lat, lon });
        let part = |name: &str| text_at(&source["address_parts"][name], 0);
        let count = |value: &Value| value.as_u64().or_else(|| Some(number(value)? as u64)).unwrap_or(0);
        let mut record = Self {
            source: gid.source,
            layer: gid.layer,
            id: gid.id,
            point: point.ok_or_else(|| lacks("center_point with lat and lon"))?,
            translations: members(&source["name"])
                .map(|(language, names)| (language.clone(), texts(names)))
                .filter(|(_, names)| !names.is_empty())
                .collect(),
            address: Address {
                number: part("number"),
                street: part("street"),
                cross_street: part("cross_street"),
                unit: part("unit"),
                postcode: part("zip"),
            },
            parents: parents(&source["parent"]),
            categories: texts(&source["category"]),
            popularity: count(&source["popularity"]),
            population: count(&source["population"]),
            addenda: members(&source["addendum"])
                .map(|(name, value)| (name.clone(), json_text(value)))
                .collect(),
            bbox: source["bounding_box"].as_str().and_then(rect),
            ..Self::default()
        };
        record.names = record.translations.remove("default").unwrap_or_default();
        if let Some(suffixes) = Suffixes::of(&record) {
            suffixes.remove_aliases(&mut record.names);
        }
        record.shape = record.addenda.remove(SHAPE_ADDENDUM).and_then(|json| shape(&json)).map(Box::new);
        Ok(record)
    }
}

fn parents(arrays: &Value) -> Vec<Parent> {
    let mut parents = Vec::new();
    for placetype in Placetype::ALL.into_iter().rev() {
        let Some(names) = arrays.get(placetype.name()) else { continue };
        let [ids, abbrs, sources] =
            ["_id", "_a", "_source"].map(|end| &arrays[[placetype.name(), end].concat()]);
        parents.extend((0..items(names).len()).map(|position| {
            // Pelias drops repeats from each array by itself, so a short one's last item stands for the rest.
            let or_last = |array| text_at(array, position.min(items(array).len().saturating_sub(1)));
            Parent {
                placetype,
                id: or_last(ids).into(),
                name: text_at(names, position).into(),
                abbr: text_at(abbrs, position).into(),
                source: or_last(sources).into(),
            }
        }));
    }
    parents.retain(|parent| !parent.name.is_empty());
    parents
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn text_at(value: &Value, position: usize) -> String {
    match items(value).get(position) {
        Some(Value::String(text)) => text.clone(),
        Some(Value::Number(number)) => number.to_string(),
        _ => String::new(),
    }
}

fn texts(value: &Value) -> Vec<String> {
    (0..items(value).len()).map(|position| text_at(value, position)).filter(|text| !text.is_empty()).collect()
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.parse().ok()).filter(|number| number.is_finite())
}

/// An addendum should be JSON inside a string. Anything else becomes that, so that replies stay valid.
fn json_text(value: &Value) -> String {
    match value.as_str() {
        Some(text) if serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok() => text.to_owned(),
        _ => value.to_string(),
    }
}

fn rect(json: &str) -> Option<Rect> {
    let edges: Value = serde_json::from_str(json).ok()?;
    let edge = |name: &str| number(&edges[name]);
    Some(Rect {
        min_lon: edge("min_lon")?,
        min_lat: edge("min_lat")?,
        max_lon: edge("max_lon")?,
        max_lat: edge("max_lat")?,
    })
}

fn shape(json: &str) -> Option<Shape> {
    Shape::try_from_wkt_str(&serde_json::from_str::<String>(json).ok()?).ok()
}
