//! Geog's `POST /v1/places/search`.

use std::time::Instant;

use serde_json::{Value, json};
use vicus_config::Scope;
use vicus_places::{Found, Relevance};

use super::{details, request};
use crate::call::Call;
use crate::failure::Failure;
use crate::json::Json;
use crate::reply::{JSON, Reply};
use crate::route::{Access, Content, Route};

const MOST_BODY_BYTES: usize = 16 << 10;
/// A search within both is quick once its places are in memory.
const LIGHT_RADIUS_M: f64 = 2500.0;
const LIGHT_RESULTS: usize = 100;

pub(crate) const SEARCH: Route = Route::post(
    "/v1/places/search",
    Access::Scope(Scope::Places),
    "Places within a radius, as Geog finds them",
    search,
)
.body(Content::json(request::schema), MOST_BODY_BYTES)
.returns(Content::json(schema));

fn search(call: &Call) -> Result<Reply, Failure> {
    let started = Instant::now();
    let search = request::read(&call.json()?)?;
    let (places, reader) = (&call.app.places, call.reader()?);
    let is_light = search.within.radius_m <= LIGHT_RADIUS_M
        && search.offset.saturating_add(search.limit) <= LIGHT_RESULTS
        && search.near.is_none();
    if !(is_light && places.has_at_hand(&*reader, search.within)) {
        call.heavy()?;
    }
    let found = places.search(&*reader, &search)?;
    Ok(Reply::new(JSON, render(&found, started.elapsed().as_micros() as f64 / 1e3)))
}

fn render(found: &Found, milliseconds: f64) -> Vec<u8> {
    let mut json =
        Json::with_capacity(256 + found.hits.iter().map(|hit| hit.details().len() + 128).sum::<usize>());
    json.raw(r#"{"results":["#);
    for hit in &found.hits {
        let Relevance { score, text, geo, distance_m } = hit.relevance;
        json.raw(hit.details().strip_suffix('}').unwrap_or("{"));
        json.raw(r#""score":"#)
            .number(score)
            .raw(r#""scores":{"text":"#)
            .number(text)
            .raw(r#""geo":"#)
            .number(geo);
        json.close("}").raw(r#""distance":"#).number(distance_m).close("}");
    }
    json.close("]").key("total").value(&found.total).key("executionTime").number(milliseconds);
    json.key("metadata").raw("{").key("shardsSearched").value(&found.tiles_searched);
    json.key("cacheHit").value(&found.from_memory).close("}");
    json.key("queryStats").raw("{").key("pruningEfficiency").number(found.pruned);
    json.key("cellsSearched").value(&found.cells_searched).close("}}");
    json.into_bytes()
}

fn schema() -> Value {
    let (number, integer) = (json!({"type": "number"}), json!({"type": "integer"}));
    let relevance = json!({"properties": {
        "score": number, "scores": {"type": "object", "properties": {"text": number, "geo": number}},
        "distance": {"type": "number", "description": "Metres"},
    }});
    json!({"type": "object", "properties": {
        "results": {"type": "array", "items": {"allOf": [details::schema(), relevance]}},
        "total": integer,
        "executionTime": {"type": "number", "description": "Milliseconds"},
        "metadata": {"type": "object", "properties": {"shardsSearched": integer, "cacheHit": {"type": "boolean"}}},
        "queryStats": {"type": "object", "properties": {"pruningEfficiency": number, "cellsSearched": integer}},
    }})
}
