use serde_json::{Value, json};
use vicus_config::Scope;
use vicus_places::Level;

use super::area::{RECT, area};
use crate::call::Call;
use crate::failure::Failure;
use crate::reply::Reply;
use crate::route::{Access, Content, Param, Route};

pub(crate) const HEAT_MAP: Route = Route::get(
    "/v1/heatmap",
    Access::Scope(Scope::Tiles),
    "A category's five nested levels, as GeoJSON",
    heat_map,
)
.params(&[
    &[Param::text("category", "A group such as eating. Without it, only the list of categories comes")],
    RECT,
])
.returns(Content::json(schema));

fn heat_map(call: &Call) -> Result<Reply, Failure> {
    let (places, area) = (&call.app.places, area(&call.params)?);
    let unknown =
        |name| Failure::invalid(format!("'{name}' is not a category: use {}", places.groups().join(", ")));
    let group = call
        .params
        .get("category")
        .map(|name| places.group(name).ok_or_else(|| unknown(name)))
        .transpose()?;
    call.heavy()?;
    let map = places.heat_map(&*call.reader()?, area, group)?;
    Ok(Reply::json(&json!({
        "type": "FeatureCollection",
        "bbox": [area.west, area.south, area.east, area.north],
        "categories": map.categories,
        "radius": map.radius_m,
        "features": map.levels.iter().map(feature).collect::<Value>(),
    })))
}

fn feature(level: &Level) -> Value {
    let polygons = level.shape.iter().map(|polygon| {
        let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
        rings.map(|ring| ring.coords().map(|at| [at.x, at.y]).collect()).collect::<Vec<Value>>()
    });
    json!({
        "type": "Feature",
        "properties": {"level": level.name, "density": level.density},
        "geometry": {"type": "MultiPolygon", "coordinates": polygons.collect::<Value>()},
    })
}

fn schema() -> Value {
    json!({"type": "object", "properties": {
        "type": {"const": "FeatureCollection"},
        "bbox": {"type": "array", "items": {"type": "number"}},
        "categories": {"type": "array", "items": {"type": "string"}, "description": "Those with a place in the area"},
        "radius": {"type": "integer", "description": "How far a place's heat reaches, in metres"},
        "features": {"type": "array", "items": {"type": "object"}, "description": "MultiPolygons for levels A to E"},
    }})
}
