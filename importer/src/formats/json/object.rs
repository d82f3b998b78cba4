//! Turns one JSON value into rows: a feature's properties and geometry, or any object's members.

use std::collections::BTreeMap;

use geo::{Coord, LineString, MultiLineString, MultiPoint};
use serde_json::value::RawValue;
use serde_json::{Map, Value};
use vicus_schema::Shape;
use wkt::ToWkt;

use super::dumps::{self, Members};
use super::whosonfirst;
use crate::bytes::input::Input;
use crate::error::{Error, Result};
use crate::formats::sheet::Sheet;
use crate::geometry::rings;

pub(super) fn put(input: &Input, text: &[u8], line: u64, sheet: &mut Sheet<'_>) -> Result<()> {
    let read = parts(text).or_else(|cause| parts(&with_nulls_for_nans(text)).map_err(|_| cause));
    let (mut members, geometry) = read.map_err(|cause| {
        let problem = format!("the feature that starts here is malformed JSON ({cause} of the feature)");
        Error::line(&input.name, line, problem)
    })?;
    if sheet.heading.geometry.is_none() && geometry.as_ref().is_some_and(|text| text.starts_with('{')) {
        sheet.heading.form = "GeoJSON".into();
    }
    // Overpass keeps an object's tags apart from its id and position.
    if members.get("tags").is_some_and(Value::is_object)
        && let Some(Value::Object(tags)) = members.shift_remove("tags")
    {
        tags.into_iter().for_each(|(key, value)| _ = members.entry(key).or_insert(value));
    }
    // A list of keys with their values is an object by other means.
    for value in members.values_mut() {
        let entry = |item: &Value| Some((item.get("key")?.as_str()?.to_owned(), item.get("value")?.clone()));
        if let Some(entries) =
            value.as_array().filter(|it| !it.is_empty()).and_then(|items| items.iter().map(entry).collect())
        {
            *value = Value::Object(entries);
        }
    }
    let rows = match members.contains_key("wof:id") {
        true => Vec::from_iter(whosonfirst::plain_properties(&members)),
        false => dumps::rows(members),
    };
    let cell = |(key, value)| match value {
        Value::Null => (key, String::new(), false),
        Value::String(text) => (key, text, false),
        other => (key, other.to_string(), true),
    };
    rows.into_iter()
        .try_for_each(|row| sheet.put_keyed(line, row.into_iter().map(cell).collect(), geometry.clone()))
}

/// The members, and the geometry if the value is a feature.
fn parts(text: &[u8]) -> serde_json::Result<(Members, Option<String>)> {
    if text.starts_with(b"[") {
        let items: Vec<Value> = serde_json::from_slice(text)?;
        return Ok(((1..).map(|number: usize| number.to_string()).zip(items).collect(), None));
    }
    let members: BTreeMap<String, &RawValue> = serde_json::from_slice(text)?;
    let member = |name: &str| members.get(name).map(|raw| raw.get()).filter(|raw| *raw != "null");
    let geometry = member("geometry").unwrap_or_default();
    let is_geojson = |kind: &str| {
        ["Point\"", "String\"", "Polygon\"", "GeometryCollection\""].iter().any(|it| kind.ends_with(it))
    };
    if let (Some(attributes), 1..=2) = (member("attributes"), members.len())
        && (members.len() == 1 || members.contains_key("geometry"))
    {
        let shape = serde_json::from_str(geometry).ok().as_ref().and_then(esri_shape);
        return Ok((
            serde_json::from_str(attributes)?,
            Some(shape.map_or_else(String::new, |it| it.wkt_string())),
        ));
    } else if member("type").is_some_and(is_geojson)
        && member("coordinates").or(member("geometries")).is_some()
    {
        return Ok((Map::new(), Some(String::from_utf8_lossy(text).trim().into())));
    } else if member("type") != Some("\"Feature\"")
        && member("properties").is_none_or(|it| it.starts_with("[") && it != "[]")
    {
        return Ok((serde_json::from_slice(text)?, None));
    }
    // Some writers give no properties as `[]`.
    let mut properties: Members =
        serde_json::from_str(member("properties").filter(|it| *it != "[]").unwrap_or("{}"))?;
    let has_id = properties.iter().any(|(key, value)| key.eq_ignore_ascii_case("id") && !value.is_null());
    if let Some(id) = member("id").filter(|_| !has_id) {
        properties.insert("id".into(), serde_json::from_str(id)?);
    }
    Ok((properties, Some(geometry.into())))
}

fn esri_shape(geometry: &Value) -> Option<Shape> {
    let at = |x: &Value, y: &Value| Some(Coord { x: x.as_f64()?, y: y.as_f64()? });
    let line = |points: &Value| {
        points.as_array()?.iter().map(|it| at(&it[0], &it[1])).collect::<Option<LineString>>()
    };
    let lines = |name: &str| geometry[name].as_array()?.iter().map(line).collect::<Option<Vec<_>>>();
    (at(&geometry["x"], &geometry["y"]).map(|at| geo::Point(at).into()))
        .or_else(|| rings::by_winding(lines("rings")?))
        .or_else(|| Some(MultiLineString(lines("paths")?).into()))
        .or_else(|| Some(MultiPoint(line(&geometry["points"])?.into_points()).into()))
}

/// Python writes `NaN` and `Infinity`, which JSON lacks.
fn with_nulls_for_nans(mut text: &[u8]) -> Vec<u8> {
    let (mut mended, mut in_string) = (Vec::with_capacity(text.len()), false);
    while let Some(&byte) = text.first() {
        let word = [&b"NaN"[..], b"-Infinity", b"Infinity"]
            .into_iter()
            .find(|it| !in_string && text.starts_with(it));
        let length = word.map_or(1 + usize::from(byte == b'\\'), <[u8]>::len).min(text.len());
        mended.extend(if word.is_some() { b"null" } else { &text[..length] });
        in_string ^= byte == b'"';
        text = &text[length..];
    }
    mended
}
