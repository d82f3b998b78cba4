//! The body of a Places search. Each fault has Geog's code, so the fields are read one by one.

use std::ops::RangeInclusive;

use serde_json::{Map, Value, json};
use vicus_index::Circle;
use vicus_places::{Near, Search};
use vicus_schema::Point;

use crate::failure::Failure;

const DEFAULT_RADIUS_M: f64 = 5000.0;
const LONGEST_RADIUS_M: f64 = 100_000.0;
const DEFAULT_LIMIT: usize = 20;
const HIGHEST_LIMIT: usize = 1000;
const DEFAULT_NEAR_M: f64 = 100.0;
const LONGEST_NEAR_M: f64 = 5000.0;
const MOST_QUERY_CHARS: usize = 200;
const MOST_CATEGORIES: usize = 100;
const FIELDS: [&str; 8] = ["location", "radius", "query", "categories", "limit", "offset", "weights", "near"];

pub(super) fn read(body: &Value) -> Result<Search, Failure> {
    let body = object(body, "the body", &FIELDS)?;
    let within =
        Circle { centre: location(field(body, "location"))?, radius_m: radius(field(body, "radius"))? };
    let query = match field(body, "query").map(Value::as_str) {
        None => "",
        Some(Some(text)) if text.chars().count() <= MOST_QUERY_CHARS => text,
        Some(_) => {
            return Err(Failure::invalid(format!(
                "'query' must be a string of up to {MOST_QUERY_CHARS} characters"
            )));
        }
    };
    Ok(Search {
        within,
        query: query.to_owned(),
        categories: categories(field(body, "categories"), "categories")?,
        near: field(body, "near").map(near).transpose()?,
        limit: count(body, "limit", 1)?.map_or(DEFAULT_LIMIT, |limit| limit.min(HIGHEST_LIMIT)),
        offset: count(body, "offset", 0)?.unwrap_or(0),
        text_share: text_share(field(body, "weights"))?,
    })
}

/// A null is an absent field.
fn field<'a>(object: &'a Map<String, Value>, name: &str) -> Option<&'a Value> {
    object.get(name).filter(|value| !value.is_null())
}

/// A misspelt field is refused: ignoring it would answer another question.
fn object<'a>(value: &'a Value, name: &str, fields: &[&str]) -> Result<&'a Map<String, Value>, Failure> {
    let fault =
        |problem: String| Failure::invalid(format!("{name} {problem}: its fields are {}", fields.join(", ")));
    let object = value.as_object().ok_or_else(|| fault("must be a JSON object".into()))?;
    match object.keys().find(|key| !fields.contains(&key.as_str())) {
        Some(unknown) => Err(fault(format!("has the unknown field '{unknown}'"))),
        None => Ok(object),
    }
}

fn number(value: &Value, range: RangeInclusive<f64>) -> Option<f64> {
    value.as_f64().filter(|number| range.contains(number))
}

fn location(value: Option<&Value>) -> Result<Point, Failure> {
    let missing = || Failure::bad("GEO_CONSTRAINT_REQUIRED", "'location' is required, with 'lat' and 'lon'");
    let value = value.ok_or_else(missing)?;
    let degrees = |name: &str, most: f64| {
        let message = || format!("'location.{name}' must be a number from -{most} to {most}");
        number(&value[name], -most..=most).ok_or_else(|| Failure::bad("INVALID_LOCATION", message()))
    };
    Ok(Point { lat: degrees("lat", 90.0)?, lon: degrees("lon", 180.0)? })
}

fn radius(value: Option<&Value>) -> Result<f64, Failure> {
    let fault = |code| {
        Failure::bad(code, format!("'radius' must be a number of metres from 1 to {LONGEST_RADIUS_M}"))
    };
    match value.map_or(Some(DEFAULT_RADIUS_M), |value| number(value, 1.0..=f64::MAX)) {
        None => Err(fault("INVALID_RADIUS")),
        Some(metres) if metres > LONGEST_RADIUS_M => Err(fault("RADIUS_EXCEEDED")),
        Some(metres) => Ok(metres),
    }
}

fn count(body: &Map<String, Value>, name: &str, least: u8) -> Result<Option<usize>, Failure> {
    let read = |value| {
        let whole = number(value, least.into()..=f64::MAX).filter(|number| number.fract() == 0.0);
        whole
            .map(|number| number as usize)
            .ok_or_else(|| Failure::invalid(format!("'{name}' must be a whole number, {least} or more")))
    };
    field(body, name).map(read).transpose()
}

fn categories(value: Option<&Value>, name: &str) -> Result<Vec<String>, Failure> {
    let Some(value) = value else { return Ok(Vec::new()) };
    let items = value.as_array().filter(|items| items.len() <= MOST_CATEGORIES);
    let texts = items.and_then(|items| items.iter().map(|item| item.as_str().map(str::to_owned)).collect());
    texts.ok_or_else(|| {
        Failure::invalid(format!("'{name}' must be an array of up to {MOST_CATEGORIES} strings"))
    })
}

fn near(value: &Value) -> Result<Near, Failure> {
    let near = object(value, "'near'", &["categories", "distance"])?;
    let categories = categories(field(near, "categories"), "near.categories")?;
    if categories.is_empty() {
        return Err(Failure::invalid("'near.categories' must name at least one category"));
    }
    let distance_m =
        field(near, "distance").map_or(Some(DEFAULT_NEAR_M), |value| number(value, 1.0..=LONGEST_NEAR_M));
    let fault =
        || Failure::invalid(format!("'near.distance' must be a number of metres from 1 to {LONGEST_NEAR_M}"));
    Ok(Near { categories, distance_m: distance_m.ok_or_else(fault)? })
}

fn text_share(value: Option<&Value>) -> Result<f64, Failure> {
    let Some(value) = value.filter(|value| *value != "balanced") else { return Ok(0.5) };
    let weights = object(value, "'weights'", &["text", "geo"])?;
    match ["text", "geo"].map(|name| field(weights, name).map_or(Some(0.5), |value| number(value, 0.0..=1.0)))
    {
        [Some(text), Some(geo)] if text + geo > 0.0 => Ok(text / (text + geo)),
        _ => Err(Failure::invalid(
            "'weights.text' and 'weights.geo' must be numbers from 0 to 1, and not both 0",
        )),
    }
}

pub(super) fn schema() -> Value {
    let between = |least: f64, most: f64| json!({"type": "number", "minimum": least, "maximum": most});
    let metres = |most: f64, default: f64| json!({"type": "number", "minimum": 1, "maximum": most, "default": default});
    let categories = json!({"type": "array", "items": {"type": "string"}, "maxItems": MOST_CATEGORIES});
    json!({"type": "object", "required": ["location"], "additionalProperties": false, "properties": {
        "location": {"type": "object", "required": ["lat", "lon"], "properties": {"lat": between(-90.0, 90.0), "lon": between(-180.0, 180.0)}},
        "radius": metres(LONGEST_RADIUS_M, DEFAULT_RADIUS_M),
        "query": {"type": "string", "maxLength": MOST_QUERY_CHARS},
        "categories": categories,
        "limit": {"type": "integer", "minimum": 1, "default": DEFAULT_LIMIT},
        "offset": {"type": "integer", "minimum": 0},
        "weights": {"oneOf": [{"const": "balanced"}, {"type": "object", "properties": {"text": between(0.0, 1.0), "geo": between(0.0, 1.0)}}]},
        "near": {"type": "object", "required": ["categories"], "properties": {"categories": categories, "distance": metres(LONGEST_NEAR_M, DEFAULT_NEAR_M)}},
    }})
}
