//! Bounded views of the index, for drawing.

use serde_json::{Value, json};
use vicus_config::Scope;
use vicus_places::{Backdrop, Hub, Mark};

use crate::call::Call;
use crate::failure::Failure;
use crate::places::{RECT, area};
use crate::reply::Reply;
use crate::route::{Access, Param, Route};

const MOST_MARKS: usize = 4000;

pub(crate) const BACKDROP: Route = Route::get(
    "/v1/map/backdrop",
    Access::Scope(Scope::Tiles),
    "A tile's records as dots, with a few names",
    backdrop,
)
.params(&[&[Param::text("tile", "A Web Mercator tile as zoom/x/y").required()]]);

pub(crate) const MARKS: Route = Route::get(
    "/v1/map/places",
    Access::Scope(Scope::Tiles),
    "An area's places as GeoJSON, thinned to 4,000",
    marks,
)
.params(&[&[Param::text("categories", "Groups or categories, separated by commas")], RECT]);

pub(crate) const HUBS: Route = Route::get(
    "/v1/map/hubs",
    Access::Scope(Scope::Tiles),
    "The few cities that hold most records",
    |call| {
        call.heavy()?;
        Ok(Reply::json(&json!({"hubs": Hub::all(&*call.reader()?)?})))
    },
);

fn backdrop(call: &Call) -> Result<Reply, Failure> {
    let tile = call.params.get("tile").unwrap_or_default().parse().map_err(Failure::invalid)?;
    call.heavy()?;
    Ok(Reply::json(&Backdrop::of(&*call.reader()?, tile)?))
}

fn marks(call: &Call) -> Result<Reply, Failure> {
    let area = area(&call.params)?;
    call.heavy()?;
    let found = call.app.places.marks(&*call.reader()?, area, &call.params.list("categories"), MOST_MARKS)?;
    let feature = |Mark { gid, name, point, groups }| {
        json!({
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [point.lon, point.lat]},
            "properties": {"gid": gid, "name": name, "groups": groups},
        })
    };
    let features: Value = found.marks.into_iter().map(feature).collect();
    Ok(Reply::json(&json!({"type": "FeatureCollection", "total": found.total, "features": features})))
}
