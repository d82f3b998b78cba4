//! The FeatureCollection round every reply of a Pelias route.

use hyper::StatusCode;
use hyper::header::HOST;
use serde_json::{Value, json};
use vicus_schema::Rect;
use xxhash_rust::xxh3::xxh3_64;

use super::clean::{Cleaner, View};
use super::feature::{self, Feature};
use crate::calendar;
use crate::json::Json;
use crate::reply::{JSON, Reply};

const BYTES_A_FEATURE: usize = 800;

pub(super) fn render(cleaner: &Cleaner<'_>, status: StatusCode, view: View, features: &[Feature]) -> Reply {
    let (call, api) = (cleaner.call, &cleaner.call.app.settings.api);
    let mut json = Json::with_capacity((features.len() + 1) * BYTES_A_FEATURE);
    json.raw(r#"{"geocoding":{"version":"0.2","attribution":"#);
    match &api.attribution_url {
        Some(url) => json.text(url),
        None => {
            let scheme =
                if call.header("x-forwarded-proto") == Some("https") { "https://" } else { "http://" };
            json.joined(&[scheme, call.header(HOST).unwrap_or("localhost"), "/attribution"])
        }
    };
    json.key("query").raw("{").raw(cleaner.echo.bytes()).close("}");
    for (key, messages) in [("warnings", &cleaner.warnings), ("errors", &cleaner.errors)] {
        if !messages.is_empty() {
            json.key(key).value(messages);
        }
    }
    if view.is_debug && !features.is_empty() {
        let explain = |feature: &Feature| {
            let mut entry = json!({"gid": feature.record.gid().to_string(), "words": feature.words});
            if let Some(assessment) = &feature.assessment {
                // Single precision would print with a tail of noise.
                let round = |number: f32| (f64::from(number) * 1e4).round() / 1e4;
                let factors = assessment.factors.iter().map(|it| {
                    json!({"feature": it.feature, "value": round(it.value), "rank": round(it.rank), "trust": round(it.trust)})
                });
                (entry["place"], entry["features"]) = (assessment.place.into(), factors.collect());
            }
            entry
        };
        json.key("debug").value(&features.iter().map(explain).collect::<Vec<_>>());
    }
    json.raw(r#""engine":{"name":"vicus","author":"vicus","version":"#).text(&api.version).close("}");
    let before_time = json.bytes().len();
    json.key("timestamp").value(&(calendar::now().as_millis() as u64)).close("}");
    let after_time = json.bytes().len();

    json.raw(r#""type":"FeatureCollection","features":["#);
    let mut last_parents = None;
    for feature in features {
        feature.write(&mut json, &call.app.pelias.labeller, view, &mut last_parents);
    }
    json.close("]");
    let boxes = features.iter().map(|Feature { record, .. }| record.bbox.unwrap_or(record.point.into()));
    if let Some(bbox) = boxes.reduce(Rect::union) {
        feature::write_bbox(&mut json, bbox);
    }
    json.close("}");

    let body = json.into_bytes();
    let fingerprint = Some(xxh3_64(&body[..before_time]) ^ xxh3_64(&body[after_time..]));
    Reply { status, fingerprint, ..Reply::new(JSON, body) }
}

pub(crate) fn schema() -> Value {
    let (text, number) = (json!({"type": "string"}), json!({"type": "number"}));
    let (texts, bbox) = (json!({"type": "array", "items": text}), json!({"type": "array", "items": number}));
    let mut properties = json!({
        "confidence": {"type": "number", "minimum": 0, "maximum": 1},
        "probability": {"type": "number", "minimum": 0, "maximum": 1, "description": "That this is the place meant"},
        "match_type": {"enum": ["exact", "interpolated", "fallback"]},
        "distance": {"type": "number", "description": "In km, from the point or the focus"},
        "accuracy": {"enum": ["point", "centroid", "source"]},
        "category": texts,
        "addendum": {"type": "object"},
    });
    let own = "id gid layer source source_id country_code name unit housenumber street postalcode label";
    for key in own.split(' ').chain(feature::PARENTS.map(|(placetype, ..)| placetype.name())) {
        properties[key] = text.clone();
    }
    json!({"type": "object", "required": ["geocoding", "type", "features"], "properties": {
        "geocoding": {"type": "object", "properties": {
            "version": text,
            "attribution": text,
            "query": {"type": "object", "description": "The parameters as they were read"},
            "warnings": texts,
            "errors": texts,
            "timestamp": {"type": "integer"},
        }},
        "type": {"const": "FeatureCollection"},
        "features": {"type": "array", "items": {"type": "object", "properties": {
            "type": {"const": "Feature"},
            "geometry": {"type": "object"},
            "properties": {"type": "object", "required": ["gid", "label"], "properties": properties},
            "bbox": bbox,
        }}},
        "bbox": bbox,
    }})
}
