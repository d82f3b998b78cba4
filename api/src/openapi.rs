//! The OpenAPI document, made from the route table.

use serde_json::{Map, Value, json};

use crate::params::API_KEY;
use crate::pelias;
use crate::reply::Reply;
use crate::route::{Access, Content, Route};
use crate::routes::ROUTES;

pub(crate) const DOCUMENT: Route =
    Route::get("/openapi.json", Access::Open, "This API in OpenAPI 3.1", |_| Ok(Reply::json(&document())));

fn document() -> Value {
    let mut paths = json!({});
    for route in ROUTES {
        let method = if route.is_post { "post" } else { "get" };
        paths[route.path][method] = operation(method, route);
    }
    let text = json!({"type": "string"});
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "vicus",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "A Pelias-compatible geocoder. Keys are needed only if the server has some configured.",
        },
        "paths": paths,
        "components": {
            "securitySchemes": {
                "apiKey": {"type": "apiKey", "in": "query", "name": API_KEY},
                "bearer": {"type": "http", "scheme": "bearer"},
            },
            "schemas": {
                "Geocoding": pelias::schema(),
                "Error": {
                    "type": "object",
                    "required": ["error", "message", "code"],
                    "properties": {"success": {"const": false}, "error": text, "message": text, "code": text},
                },
            },
        },
    })
}

fn operation(method: &str, route: &Route) -> Value {
    let in_path = route.path.split(['{', '}']).nth(1);
    let in_path = in_path
        .map(|name| json!({"name": name, "in": "path", "required": true, "schema": {"type": "string"}}));
    let in_query = route.each_param().map(|param| {
        json!({
            "name": param.name,
            "in": "query",
            "description": param.about,
            "required": param.is_required,
            "schema": {"type": param.kind},
        })
    });
    let secured = |scopes: &[&str]| json!([{"apiKey": scopes}, {"bearer": scopes}]);
    let words = route.path.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let error = Content::json(|| json!({"$ref": "#/components/schemas/Error"}));
    let mut operation = json!({
        "operationId": words.fold(method.to_owned(), |id, word| format!("{id}_{word}")),
        "summary": route.summary,
        "parameters": in_path.into_iter().chain(in_query).collect::<Vec<_>>(),
        "security": match route.access {
            Access::Open => json!([]),
            Access::AnyKey => secured(&[]),
            Access::Scope(scope) => secured(&[scope.name()]),
        },
        "responses": {
            "200": {"description": "The result", "content": content(route.reply)},
            "default": {"description": "A refusal or a failure", "content": content(error)},
        },
    });
    if pelias::answers(route) {
        for (status, cause) in [("400", "Bad parameters"), ("502", "The back end failed")] {
            let description = format!("{cause}: see `geocoding.errors`");
            operation["responses"][status] =
                json!({"description": description, "content": content(route.reply)});
        }
    }
    if let Some((body, limit)) = route.body {
        operation["requestBody"] =
            json!({"description": format!("At most {limit} bytes"), "content": content(body)});
    }
    operation
}

fn content(content: Content) -> Map<String, Value> {
    Map::from_iter([(content.media_type.to_owned(), json!({"schema": (content.schema)()}))])
}
