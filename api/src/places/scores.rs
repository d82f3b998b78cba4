use serde_json::{Value, json};
use vicus_config::Scope;

use crate::call::Call;
use crate::failure::Failure;
use crate::pelias::POINT;
use crate::reply::Reply;
use crate::route::{Access, Content, Param, Route};

pub(crate) const SCORES: Route = Route::get(
    "/v1/scores",
    Access::Scope(Scope::Places),
    "A point's location scores and attractiveness",
    scores,
)
.params(&[
    POINT,
    &[
        Param::text("aggregator", "How attractiveness adds up: sum (the default), max, mean or count"),
        Param::flag("explain", "Lists each place that adds to attractiveness"),
    ],
])
.returns(Content::json(schema));

fn scores(call: &Call) -> Result<Reply, Failure> {
    let (point, explain) = (call.params.point()?, call.params.flag("explain")?);
    let aggregator = call.params.get("aggregator").map(str::parse).transpose().map_err(Failure::invalid)?;
    let (places, reader, aggregator) = (&call.app.places, call.reader()?, aggregator.unwrap_or_default());
    if !explain && let Some(scores) = places.scores_at_hand(&*reader, point, aggregator)? {
        return Ok(Reply::json(&scores));
    }
    call.heavy()?;
    Ok(Reply::json(&places.scores(&*reader, point, aggregator, explain)?))
}

fn schema() -> Value {
    let map_of = |values: Value| json!({"type": "object", "additionalProperties": values});
    let list = |about: &str| json!({"type": "array", "items": {"type": "object"}, "description": about});
    json!({"type": "object", "properties": {
        "point": map_of(json!({"type": "number"})),
        "city": {"type": ["string", "null"]},
        "scores": map_of(map_of(json!({"type": "integer", "minimum": 0, "maximum": 99}))),
        "aggregator": {"type": "string"},
        "attractiveness": map_of(json!({"type": "number"})),
        "top_venues": list("Up to 12 within 1,500 m"),
        "transport": list("Up to 5 stops within 1,500 m, the nearest first"),
        "explain": list("The contributors to attractiveness, on request"),
    }})
}
