//! The six routes of the Pelias API.

mod clean;
mod envelope;
mod feature;
mod handlers;
mod params;

use serde_json::{Value, json};
use vicus_config::{Api, Scope};
use vicus_geocoder::Labeller;

use self::clean::Names;
pub(crate) use self::clean::{Cleaner, language};
pub(crate) use self::envelope::schema;
use self::params::{AROUND_POINT, COMMON, FIELDS, FOCUS, IDS, SIZE, TEXT};
pub(crate) use self::params::{CIRCLE, FILTER, POINT};
use crate::route::{Access, Content, Handler, Param, Route};

const BY_TEXT: &[&[Param]] = &[TEXT, SIZE, FOCUS, FILTER, CIRCLE, COMMON];
const BY_FIELDS: &[&[Param]] = &[FIELDS, SIZE, FOCUS, FILTER, CIRCLE, COMMON];
const BY_POINT: &[&[Param]] = &[POINT, SIZE, FILTER, AROUND_POINT, COMMON];

pub(crate) const SEARCH: Route =
    route("/v1/search", "Finds an address or a place by text", handlers::search).params(BY_TEXT);
pub(crate) const STRUCTURED: Route =
    route("/v1/search/structured", "Finds an address or a place by its parts", handlers::structured)
        .params(BY_FIELDS);
pub(crate) const AUTOCOMPLETE: Route =
    route("/v1/autocomplete", "Suggests places while someone types", handlers::autocomplete).params(BY_TEXT);
pub(crate) const REVERSE: Route =
    route("/v1/reverse", "Names what is at a point, or else the area that holds it", handlers::reverse)
        .params(BY_POINT);
pub(crate) const NEARBY: Route =
    route("/v1/nearby", "Lists the places nearest to a point", handlers::nearby).params(BY_POINT);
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
