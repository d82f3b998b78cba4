//! The page's files, from `api/map/page`. They hold no data, so they need no key.

use hyper::Uri;
use hyper::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, REFERRER_POLICY};
use serde_json::json;

use crate::call::Call;
use crate::failure::Failure;
use crate::reply::Reply;
use crate::route::{Access, Content, Route};

pub(crate) const PAGE: Route =
    Route::get("/map", Access::Open, "A map for trying everything", page).returns(Content::text("text/html"));
pub(crate) const FILE: Route =
    Route::get("/map/{file}", Access::Open, "The map's scripts, styles and settings", file)
        .returns(Content::text("*/*"));

macro_rules! embed {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../map/page/", $name)))),*] };
}

const INDEX: &str = "index.html";
const FILES: &[(&str, &str)] = embed![
    "api.js",
    "backdrop.js",
    "base-tiles.js",
    "batch.js",
    "camera.js",
    "card.js",
    "controls.js",
    "dom.js",
    "gestures.js",
    "icon.svg",
    "index.html",
    "key.js",
    "labels.js",
    "layer-kinds.js",
    "layers.js",
    "layout.css",
    "main.js",
    "map.js",
    "mercator.js",
    "panel.css",
    "panel.js",
    "partners.js",
    "results.js",
    "scene.js",
    "scores.js",
    "search.js",
    "snapshot.js",
    "state.js",
    "theme.css",
    "theme.js",
    "tiles.js",
    "welcome.js",
    "widgets.js",
    "words.js",
];

fn page(call: &Call) -> Result<Reply, Failure> {
    let tiles = tile_url(call).and_then(|url| origin(&url)).unwrap_or_default();
    let policy = format!(
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' {tiles}; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    );
    // A tile server learns which site asks, as most require, but not what was searched for.
    Ok(embedded(INDEX)?
        .with_header(CONTENT_SECURITY_POLICY, policy)
        .with_header(REFERRER_POLICY, "strict-origin"))
}

fn file(call: &Call) -> Result<Reply, Failure> {
    match call.tail.as_str() {
        INDEX => page(call),
        "settings.json" => {
            let settings =
                json!({"tiles": tile_url(call), "attribution": call.app.settings.vicus.tiles.attribution});
            Ok(Reply::json(&settings).uncached())
        }
        name => embedded(name),
    }
}

fn embedded(name: &str) -> Result<Reply, Failure> {
    let found = FILES.iter().find(|(known, _)| *known == name);
    let (_, text) = found.ok_or_else(|| Failure::not_found(format!("the map has no file '{name}'")))?;
    let media_type = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    // Revalidated each time, so that an upgrade never mixes old modules with new.
    Ok(Reply::new(media_type, *text).with_header(CACHE_CONTROL, "no-cache"))
}

/// One of a server's `{s}` subdomains is as good as all.
fn tile_url(call: &Call) -> Option<String> {
    call.app.settings.vicus.tiles.url.as_ref().map(|url| url.replace("{s}", "a"))
}

fn origin(url: &str) -> Option<String> {
    let uri: Uri = url.replace(['{', '}'], "").parse().ok()?;
    let port = uri.port().map(|port| format!(":{port}")).unwrap_or_default();
    Some(format!("{}://{}{port}", uri.scheme()?, uri.host()?))
}
