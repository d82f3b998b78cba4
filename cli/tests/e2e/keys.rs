use serde_json::{Value, json};

use crate::contract::RECORDS;
use crate::support::{Project, Reply, Server, eventually};

const SEARCH: &str = "/v1/search?text=Lyhty";

fn serve(keys: Value) -> (Project, Server) {
    let project = Project::new();
    project.configure(json!({"vicus": {"keys": keys}}));
    project.import(RECORDS);
    let server = project.serve(&[]);
    (project, server)
}

fn get_with(server: &Server, path: &str, key: &str) -> Reply {
    server.send("GET", path, |request| request.bearer_auth(key))
}

fn trade(server: &Server, key: &str, body: &str) -> Reply {
    server.send("POST", "/v1/auth/token", |request| request.bearer_auth(key).body(body.to_owned()))
}

fn refusal(reply: &Reply) -> String {
    format!("{} {}", reply.status, reply.json()["code"].as_str().unwrap_or_default())
}

#[test]
fn no_route_in_the_openapi_document_gives_data_without_a_key() {
    let (_project, server) = serve(json!(["full-key", {"key": "no-scopes", "scopes": []}]));
    let document = server.json("/openapi.json");
    let (mut open, mut guarded) = (Vec::new(), 0);
    for (path, operations) in document["paths"].as_object().unwrap() {
        for (method, operation) in operations.as_object().unwrap() {
            let (method, target) = (method.to_uppercase(), path.replace(['{', '}'], ""));
            let bare = server.send(&method, &format!("{target}?text=Lyhty"), |request| request);
            let with = |key| server.send(&method, &target, |request| request.bearer_auth(key));
            let Some(scopes) = operation["security"][1]["bearer"].as_array() else {
                assert!(
                    !["Lantern", "guide", "register"].iter().any(|data| bare.text.contains(data)),
                    "{path}"
                );
                open.push(path.as_str());
                continue;
            };
            assert_eq!(refusal(&bare), "401 AUTH_REQUIRED", "{method} {path}");
            assert_eq!(refusal(&with("wrong")), "401 INVALID_TOKEN", "{method} {path}");
            assert_eq!(with("no-scopes").status == 403, !scopes.is_empty(), "{method} {path}");
            assert!(![401, 403, 500].contains(&with("full-key").status), "{method} {path}");
            guarded += 1;
        }
    }
    // A route joins this list only by a deliberate edit.
    open.retain(|path| !["/map", "/map/{file}"].contains(path));
    open.sort_unstable();
    assert_eq!(open, ["/", "/attribution", "/openapi.json", "/ready", "/status", "/v1", "/v1/attribution"]);
    assert!(guarded >= 11, "{guarded}");
}

#[test]
fn a_key_stays_out_of_replies_logs_and_shared_caches() {
    let (_project, server) = serve(json!(["s3cret-key"]));
    let reply = server.get(&format!("{SEARCH}&api_key=s3cret-key"));
    assert_eq!((reply.status, reply.header("cache-control")), (200, "private"));
    assert!(!reply.text.contains("s3cret") && !reply.text.contains("warnings"), "{}", reply.text);
    let log = eventually(|| Some(server.log()).filter(|log| log.contains("api_key=[removed]")));
    assert!(!log.contains("s3cret"), "{log}");
}

#[test]
fn a_key_and_its_tokens_share_a_daily_limit() {
    let (_project, server) = serve(json!([{"key": "small", "dailyLimit": 2}, "large"]));
    let token = trade(&server, "small", "").json()["access_token"].as_str().unwrap().to_owned();
    let replies = ["small", &token, "small"].map(|key| get_with(&server, SEARCH, key));
    let states = replies.each_ref().map(|reply| (reply.status, reply.header("x-ratelimit-places-remaining")));
    assert_eq!(states, [(200, "1"), (200, "0"), (429, "0")]);
    assert_eq!(refusal(&replies[2]), "429 RATE_LIMIT_EXCEEDED");
    assert!(replies[2].header("x-ratelimit-places-reset").ends_with("T00:00:00Z"));
    let unlimited = get_with(&server, SEARCH, "large");
    assert_eq!((unlimited.status, unlimited.header("x-ratelimit-limit")), (200, ""));
}

#[test]
fn a_token_is_narrower_than_its_key_and_expires() {
    let (_project, server) = serve(json!([{"key": "k", "scopes": ["geocode:read", "metrics:read"]}]));
    let issued = trade(&server, "k", r#"{"scope": "geocode:read"}"#).json();
    assert_eq!((&issued["token_type"], &issued["expires_in"]), (&json!("Bearer"), &json!(3600)));
    let token = issued["access_token"].as_str().unwrap();
    assert_eq!(get_with(&server, SEARCH, token).status, 200);
    assert_eq!(refusal(&get_with(&server, "/metrics", token)), "403 INSUFFICIENT_SCOPE");
    assert_eq!(refusal(&get_with(&server, SEARCH, &token.replacen('.', ".e", 1))), "401 INVALID_TOKEN");
    assert_eq!(refusal(&trade(&server, token, "")), "403 INSUFFICIENT_SCOPE");
    for (body, refused) in [
        (r#"{"ttl": 14401}"#, "400 invalid_ttl"),
        (r#"{"ttl": "1"}"#, "400 invalid_ttl"),
        (r#"{"scope": "all"}"#, "400 invalid_request"),
        (r#"{"scope": "places:read"}"#, "403 INSUFFICIENT_SCOPE"),
        ("[]", "400 invalid_request"),
        ("{", "400 INVALID_JSON"),
    ] {
        assert_eq!(refusal(&trade(&server, "k", body)), refused, "{body}");
    }
    let brief = trade(&server, "k", r#"{"ttl": 1}"#).json();
    let ask = || get_with(&server, SEARCH, brief["access_token"].as_str().unwrap());
    assert_eq!(refusal(&eventually(|| Some(ask()).filter(|reply| reply.status != 200))), "401 TOKEN_EXPIRED");
}

#[test]
fn a_token_secret_lets_processes_share_tokens() {
    let (project, _) = serve(json!(["k"]));
    project.configure(json!({"vicus": {"tokenSecret": "s".repeat(32)}}));
    let token = trade(&project.serve(&[]), "k", "").json();
    assert_eq!(get_with(&project.serve(&[]), SEARCH, token["access_token"].as_str().unwrap()).status, 200);
}

#[test]
fn removing_a_key_takes_effect_at_once_and_never_opens_the_server() {
    let (project, server) = serve(json!(["old", "kept"]));
    let token = trade(&server, "old", "").json();
    let refused = |key: &str| get_with(&server, SEARCH, key).status == 401;
    project.configure(json!({"vicus": {"keys": ["kept", "new"]}}));
    eventually(|| refused("old").then_some(()));
    assert_eq!([token["access_token"].as_str().unwrap(), "kept", "new"].map(refused), [true, false, false]);

    project.write("pelias.json", "{ broken");
    eventually(|| server.log().contains("the keys stay as they were").then_some(()));
    assert!(!refused("kept"));
    project.write("pelias.json", "{}");
    eventually(|| refused("kept").then_some(()));
    assert_eq!(server.get(SEARCH).status, 401);
}
