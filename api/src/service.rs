//! Routes about the service itself.

use hyper::StatusCode;
use hyper::header::LOCATION;
use serde_json::{Value, json};
use vicus_index::Filter;

use crate::call::Call;
use crate::failure::Failure;
use crate::reply::{Reply, TEXT};
use crate::route::{Access, Content, Handler, Route};
use crate::routes::ROUTES;

pub(crate) const STATUS: Route = open("/status", "text/plain", "Whether the process is alive", |_| {
    Ok(Reply::new(TEXT, "status: ok").uncached())
});
pub(crate) const READY: Route = open("/ready", "text/plain", "Whether the index answers: 200 or 503", ready);
pub(crate) const ROOT: Route = open("/", "text/plain", "Redirects to /v1 with 301", |_| {
    Ok(Reply::new(TEXT, "See /v1").with_status(StatusCode::MOVED_PERMANENTLY).with_header(LOCATION, "/v1"))
});
pub(crate) const ABOUT: Route = open("/v1", "text/html", "A list of the routes", about);
pub(crate) const ATTRIBUTION: Route =
    open("/attribution", "text/html", "Credit for the data", |_| Ok(page("Attribution", CREDITS)));
pub(crate) const CATALOG: Route =
    Route::get("/v1/catalog", Access::AnyKey, "The index's sources, layers, counts and extent", catalog)
        .returns(Content::json(catalog_schema));

const fn open(
    path: &'static str,
    media_type: &'static str,
    summary: &'static str,
    handler: Handler,
) -> Route {
    Route::get(path, Access::Open, summary, handler).returns(Content::text(media_type))
}

fn ready(call: &Call) -> Result<Reply, Failure> {
    match call.reader().and_then(|reader| Ok(reader.count(&Filter::default())?)) {
        Ok(_) => Ok(Reply::new(TEXT, "status: ready").uncached()),
        Err(Failure::Error { code, message, .. }) => {
            // The cause names a folder or a node, which a server with keys does not tell strangers.
            let message =
                if call.app.keys.are_on() { "the index does not answer".to_owned() } else { message };
            Err(Failure::new(StatusCode::SERVICE_UNAVAILABLE, code, message))
        }
        Err(moved) => Err(moved),
    }
}

fn catalog(call: &Call) -> Result<Reply, Failure> {
    let reader = call.reader()?;
    let catalog = reader.catalog();
    Ok(Reply::json(&json!({
        "total": catalog.total(),
        "sources": catalog.counts.keys().collect::<Vec<_>>(),
        "layers": catalog.layers(),
        "groups": call.app.places.groups(),
        "counts": catalog.counts,
        "extent": catalog.extent.map(|rect| [rect.min_lon, rect.min_lat, rect.max_lon, rect.max_lat]),
    })))
}

fn catalog_schema() -> Value {
    let names = json!({"type": "array", "items": {"type": "string"}});
    json!({"type": "object", "properties": {
        "total": {"type": "integer"},
        "sources": names,
        "layers": names,
        "groups": names,
        "counts": {"type": "object", "description": "Records by source and then layer"},
        "extent": {"type": ["array", "null"], "items": {"type": "number"}, "description": "West, south, east, north"},
    }})
}

fn about(_: &Call) -> Result<Reply, Failure> {
    let row = |route: &Route| {
        let method = if route.is_post { "POST" } else { "GET" };
        format!("<tr><td><code>{method} {}</code><td>{}", route.path, route.summary)
    };
    let rows: String = ROUTES.iter().map(row).collect();
    let links =
        r#"<p>Try <a href="/map">the map</a>, or read <a href="/openapi.json">the OpenAPI document</a>."#;
    Ok(page("vicus", &format!("{links}<table>{rows}</table>")))
}

const CREDITS: &str = r#"<p>The data belongs to its publishers, and each result's <code>source</code> names one.
Where these appear:<ul>
<li><code>openstreetmap</code>: © <a href="https://www.openstreetmap.org/copyright">OpenStreetMap contributors</a>, under the ODbL
<li><code>geonames</code>: <a href="https://www.geonames.org/">GeoNames</a>, under CC BY 4.0
<li><code>openaddresses</code>: <a href="https://openaddresses.io/">OpenAddresses</a>, under each source's licence
<li><code>whosonfirst</code>: <a href="https://whosonfirst.org/docs/licenses/">Who's On First</a>, under each source's licence
</ul><p>A country that a file did not name comes from outlines © OpenStreetMap contributors, under the ODbL."#;

fn page(title: &str, content: &str) -> Reply {
    let head = r#"<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<style>:root{color-scheme:light dark}body{font:16px/1.6 system-ui;max-width:52em;margin:2em auto;padding:0 1em}td{padding-right:2em}</style>"#;
    Reply::new("text/html; charset=utf-8", format!("{head}<title>{title}</title><h1>{title}</h1>{content}"))
}
