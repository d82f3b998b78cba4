//! The cells that hold JSON.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value};
use vicus_schema::{Parent, Placetype, Rect};

use crate::error::Fault;
use crate::limits;

fn malformed(cause: serde_json::Error) -> Fault {
    Fault::new(if cause.is_data() { cause.to_string() } else { format!("malformed JSON ({cause})") })
}

/// Whether the JSON starts with `bracket`. Pelias skips valid JSON of another type.
pub(crate) fn is_of_type(text: &str, bracket: char) -> Result<bool, Fault> {
    Ok(text.starts_with(bracket)
        || serde_json::from_str::<IgnoredAny>(text).map(|_| false).map_err(malformed)?)
}

pub(crate) fn texts(text: &str) -> Result<Vec<String>, Fault> {
    let items: Vec<String> = serde_json::from_str(text).map_err(malformed)?;
    if items.iter().any(|item| item.trim().is_empty()) {
        return Err(Fault::new("an item is blank"));
    }
    Ok(items)
}

pub(crate) fn value(text: &str) -> Result<Value, Fault> {
    fn depth(value: &Value) -> usize {
        match value {
            Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
            Value::Object(entries) => 1 + entries.values().map(depth).max().unwrap_or(0),
            _ => 0,
        }
    }
    let too_deep = || Fault::new(format!("JSON is nested past the limit of {} levels", limits::JSON_DEPTH));
    match serde_json::from_str(text) {
        Ok(value) if depth(&value) <= limits::JSON_DEPTH => Ok(value),
        Err(cause) if !cause.to_string().starts_with("recursion") => Err(malformed(cause)),
        _ => Err(too_deep()),
    }
}

pub(crate) fn object(text: &str) -> Result<Map<String, Value>, Fault> {
    match value(text)? {
        Value::Object(entries) => Ok(entries),
        _ => Err(Fault::new("an addendum must be a JSON object")),
    }
}

/// An object as `serde_json` writes it. Most cells are that already, and are only checked.
pub(crate) fn compact_object(text: &str) -> Result<String, Fault> {
    let (mut in_string, mut digits, mut brackets) = (false, 0, 0);
    let is_compact = text.bytes().all(|byte| {
        let follows_digit = digits > 0;
        in_string ^= byte == b'"';
        digits = if !in_string && byte.is_ascii_digit() { digits + 1 } else { 0 };
        brackets += usize::from(matches!(byte, b'{' | b'['));
        let is_respelt =
            byte <= b' ' || byte == b'.' || follows_digit && byte.is_ascii_alphabetic() || digits > 18;
        byte != b'\\' && (in_string || !is_respelt)
    });
    if is_compact
        && brackets <= limits::JSON_DEPTH
        && text.starts_with('{')
        && serde_json::from_str::<IgnoredAny>(text).is_ok()
    {
        return Ok(text.into());
    }
    Ok(Value::Object(object(text)?).to_string())
}

/// GeoJSON's `[west, south, east, north]`, with or without the brackets.
pub(crate) fn bbox(text: &str) -> Option<Rect> {
    let numbers = text.trim_matches(['[', ']']).split(',').map(|number| number.trim().parse().ok());
    let [min_lon, min_lat, max_lon, max_lat] = numbers.collect::<Option<Vec<f64>>>()?[..] else {
        return None;
    };
    let is_sound =
        [-180.0, min_lon, max_lon, 180.0].is_sorted() && [-90.0, min_lat, max_lat, 90.0].is_sorted();
    is_sound.then_some(Rect { min_lon, min_lat, max_lon, max_lat })
}

#[derive(Deserialize)]
struct WrittenParent {
    id: Value,
    name: String,
    abbr: Option<String>,
    source: Option<String>,
}

impl WrittenParent {
    fn into_parent(self, placetype: Placetype) -> Result<Parent, Fault> {
        let id = match self.id {
            Value::String(id) => id,
            Value::Number(id) => id.to_string(),
            _ => String::new(),
        };
        if id.trim().is_empty() || self.name.trim().is_empty() {
            return Err(Fault::new(format!("each {} needs an id and a name", placetype.name())));
        }
        let (abbr, source) = (self.abbr.unwrap_or_default(), self.source.unwrap_or_default());
        Ok(Parent {
            placetype,
            id: id.into(),
            name: self.name.into(),
            abbr: abbr.into(),
            source: source.into(),
        })
    }
}

pub(crate) fn parents(text: &str) -> Result<Vec<Parent>, Fault> {
    let written: BTreeMap<String, Vec<WrittenParent>> = serde_json::from_str(text).map_err(malformed)?;
    let mut parents = Vec::with_capacity(written.len());
    for (name, items) in written {
        let placetype = Placetype::from_name(&name).ok_or_else(|| {
            let known = Placetype::ALL.map(Placetype::name).join(", ");
            Fault::new(format!("{name:?} is not a placetype: use {known}"))
        })?;
        for item in items {
            parents.push(item.into_parent(placetype)?);
        }
    }
    parents.sort_by_key(|parent| parent.placetype);
    Ok(parents)
}
