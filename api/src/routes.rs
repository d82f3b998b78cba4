//! The route table. Nothing else is served.

use hyper::Method;

use crate::route::Route;
use crate::{analysis, batch, keys, map, metrics, openapi, pelias, places, service};

pub(crate) static ROUTES: &[Route] = &[
    pelias::SEARCH,
    Route { is_post: true, ..pelias::SEARCH },
    pelias::STRUCTURED,
    pelias::AUTOCOMPLETE,
    pelias::REVERSE,
    pelias::NEARBY,
    pelias::PLACE,
    batch::BATCH,
    analysis::RULES,
    analysis::GAPS,
    analysis::KEYWORDS,
    analysis::GRID,
    analysis::CLUSTERS,
    places::SEARCH,
    places::DETAILS,
    places::SCORES,
    places::HEAT_MAP,
    map::BACKDROP,
    map::HUBS,
    map::MARKS,
    map::PAGE,
    map::FILE,
    service::CATALOG,
    keys::TOKEN,
    metrics::METRICS,
    service::STATUS,
    service::READY,
    service::ROOT,
    service::ABOUT,
    service::ATTRIBUTION,
    Route { path: "/v1/attribution", ..service::ATTRIBUTION },
    openapi::DOCUMENT,
];

pub(crate) fn takes_only_post(path: &str) -> bool {
    find(&Method::POST, path).is_some_and(|(_, route, _)| route.body.is_some())
}

/// The first route that matches, its position, and the text that its `{name}` took. Case and a final
/// slash do not count.
pub(crate) fn find<'a>(method: &Method, path: &'a str) -> Option<(usize, &'static Route, &'a str)> {
    let is_post = match *method {
        Method::GET | Method::HEAD => false,
        Method::POST => true,
        _ => return None,
    };
    let path = path.strip_suffix('/').filter(|rest| !rest.is_empty()).unwrap_or(path);
    let tail = |pattern: &str| match pattern.strip_suffix('}').and_then(|open| open.find('{')) {
        None => path.eq_ignore_ascii_case(pattern).then_some(""),
        Some(fixed) => {
            let (start, tail) = path.split_at_checked(fixed)?;
            (start.eq_ignore_ascii_case(&pattern[..fixed]) && !tail.is_empty()).then_some(tail)
        }
    };
    let mut routes = ROUTES.iter().enumerate().filter(|(_, route)| route.is_post == is_post);
    routes.find_map(|(position, route)| Some((position, route, tail(route.path)?)))
}
