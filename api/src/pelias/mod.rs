//! The six routes of the Pelias API.

mod clean;
mod envelope;
mod feature;
mod handlers;
mod params;

use serde_json::{Value, json};
use vicus_config::{Api, Scope};
use vicus_geocoder::Labeller;

pub(crate) use self::clean::Cleaner;
use self::clean::Names;
pub(crate) use self::envelope::schema;
use self::params::{AROUND_POINT, COMMON, FIELDS, FOCUS, IDS, SIZE, TEXT};
pub(crate) use self::params::{CIRCLE, FILTER, POINT};
use crate::route::{Access, Content, Handler, Param, Route};

pub(crate) const PLACE: Route =
    route("/v1/place", "Looks up records by gid", handlers::place).params(&[IDS, COMMON]);

const fn route(path: &'static str, summary: &'static str, handler: Handler) -> Route {
    let reply = Content::json(|| json!({"$ref": "#/components/schemas/Geocoding"}));
    Route { is_lenient: true, reply, ..Route::get(path, Access::Scope(Scope::Geocode), summary, handler) }
}

/// Whether the route reports errors in Pelias's envelope.
pub(crate) fn answers(route: &Route) -> bool {
    route.is_lenient && route.access == Access::Scope(Scope::Geocode)
}

/// What these routes work out from the settings once.
pub(crate) struct Pelias {
    names: Names,
    defaults: Vec<(String, String)>,
    pub(crate) labeller: Labeller,
}

impl Pelias {
    pub(crate) fn new(api: &Api) -> Self {
        Self {
            names: Names::new(&api.targets),
            defaults: api
                .default_parameters
                .iter()
                .map(|(name, value)| (name.clone(), as_param(value)))
                .collect(),
            labeller: Labeller::new(&api.localization.flip_number_and_street_countries),
        }
    }
}

fn as_param(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(as_param).collect::<Vec<_>>().join(","),
        value => value.to_string(),
    }
}
