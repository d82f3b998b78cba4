//! Geog's `GET /v1/places/{id}`.

use hyper::header::CACHE_CONTROL;
use serde_json::{Value, json};
use vicus_config::Scope;
use vicus_schema::{Gid, layer};

use crate::call::Call;
use crate::failure::Failure;
use crate::reply::Reply;
use crate::route::{Access, Content, Route};

pub(crate) const DETAILS: Route = Route::get(
    "/v1/places/{id}",
    Access::Scope(Scope::Places),
    "One place by its gid, as Geog shows it",
    details,
)
.returns(Content::json(schema));

fn details(call: &Call) -> Result<Reply, Failure> {
    let id = &call.tail;
    let gid = of_geog_id(id)
        .map_or_else(|| id.parse(), Ok)
        .map_err(|error| Failure::bad("INVALID_ID", format!("{error}")))?;
    let place = call.app.places.details(&*call.reader()?, gid)?;
    let place = place.ok_or_else(|| Failure::not_found(format!("no place has the id '{id}'")))?;
    Ok(Reply::json(&place).with_header(CACHE_CONTROL, "public, max-age=3600"))
}

/// Geog's own ids are an H3 cell and an OpenStreetMap object, as in `8527526bfffffff_w157035918`.
fn of_geog_id(id: &str) -> Option<Gid> {
    let (cell, object) = id.split_once('_')?;
    let kind = ["node", "way", "relation"].into_iter().find(|kind| object.starts_with(&kind[..1]))?;
    let number: u64 = object[1..].parse().ok()?;
    let gid =
        Gid { source: "openstreetmap".into(), layer: layer::VENUE.into(), id: format!("{kind}/{number}") };
    (cell.len() == 15 && cell.bytes().all(|digit| digit.is_ascii_hexdigit())).then_some(gid)
}

pub(super) fn schema() -> Value {
    let (text, number) = (json!({"type": "string"}), json!({"type": "number"}));
    let (texts, tags) =
        (json!({"type": "array", "items": text}), json!({"type": "object", "additionalProperties": text}));
    json!({"type": "object", "required": ["id", "location", "confidence"], "properties": {
        "id": text, "name": text, "operator": text, "hours": text, "categories": texts, "cuisine": texts,
        "location": {"type": "object", "properties": {"lat": number, "lon": number}},
        "address": tags, "contact": tags, "payment": tags, "access": tags, "brand": tags, "diet": tags,
        "amenities": tags, "meta": tags, "confidence": number,
    }})
}
