//! The Pelias routes, beyond what was recorded from stock Pelias.

use serde_json::{Value, json};

use crate::contract::RECORDS;
use crate::support::{Project, Server, eventually};

fn serve(records: &str, settings: Value) -> (Project, Server) {
    let project = Project::new();
    project.configure(settings);
    project.import(records);
    let server = project.serve(&[]);
    (project, server)
}

fn first(server: &Server, path: &str) -> Value {
    server.json(path)["features"][0]["properties"].clone()
}

fn ids(server: &Server, path: &str) -> Vec<Value> {
    let reply = server.json(path);
    reply["features"].as_array().unwrap().iter().map(|feature| feature["properties"]["id"].clone()).collect()
}

#[test]
fn bad_parameters_are_400_whatever_their_wording() {
    let (_project, server) = serve(RECORDS, json!({}));
    let many = format!("text=a&categories={}", "a,".repeat(501));
    for (query, error) in [
        ("text=a&text=b", "'text' parameter can only have one value"),
        ("text=a&size[x]=1", "'size' parameter must be a scalar"),
        ("text=%F0%9F%8D%95", "invalid param 'text': text length, must be >0"),
        ("text=a&layers=parse", "'parse' is an invalid layers parameter. Valid options: coarse,address,"),
        ("text=a&layers=venue,-venue", "layers contains positive and negative options"),
        ("text=a&boundary.country=", "boundary.country is not a string"),
        ("text=a&boundary.country=,", "boundary.country is empty"),
        ("text=a&boundary.gid=", "boundary.gid is not a string"),
        ("text=a&debug=explain", "Debug level not enabled: explain"),
        ("text=a&focus.point.lat=1&boundary.rect.min_lat=1", "parameters focus.point.lat and"),
        (&many, "'categories' parameter may have at most 500 items"),
    ] {
        let reply = server.get(&format!("/v1/search?{query}"));
        let errors = reply.json()["geocoding"]["errors"].as_array().unwrap().clone();
        assert_eq!((reply.status, errors.len()), (400, 1), "{query}: {errors:?}");
        assert!(errors[0].as_str().unwrap().starts_with(error), "{query}: {errors:?}");
    }
    let both = server.get("/v1/search?layers=lake").json();
    assert_eq!(both["geocoding"]["errors"].as_array().unwrap().len(), 2);
}

#[test]
fn long_text_is_cut_and_points_wrap() {
    let (_project, server) = serve(RECORDS, json!({}));
    let path = format!("/v1/search?text={}&focus.point.lat=100&focus.point.lon=20", "ä".repeat(200));
    let about = &server.json(&path)["geocoding"];
    assert_eq!(about["warnings"], json!(["param 'text' truncated to 140 characters"]));
    assert_eq!(about["query"]["text"], "ä".repeat(140));
    assert_eq!(
        (&about["query"]["focus.point.lat"], &about["query"]["focus.point.lon"]),
        (&json!(80), &json!(-160))
    );
}

#[test]
fn paths_ignore_case_and_a_final_slash_and_search_takes_post() {
    let (_project, server) = serve(RECORDS, json!({}));
    assert_eq!(first(&server, "/V1/Search/?text=Lyhty")["id"], "Ab1");
    assert_eq!(server.post("/v1/search?text=Lyhty", "").json()["features"][0]["properties"]["id"], "Ab1");
    assert_eq!(server.post("/v1/reverse", "").status, 404);
    let head = server.send("HEAD", "/v1/search?text=Lyhty", |request| request);
    assert_eq!(
        (head.status, head.header("content-type"), &*head.text),
        (200, "application/json; charset=utf-8", "")
    );
    assert_eq!(server.get("/").header("location"), "/v1");
}

#[test]
fn the_language_picks_the_name_and_the_label() {
    let (_project, server) = serve(RECORDS, json!({}));
    let label = |query: &str| {
        let path = format!("/v1/place?ids=guide:venue:Ab1{query}");
        let reply = server.send("GET", &path, |request| request.header("accept-language", "de;q=0.5, sv-FI"));
        reply.json()["features"][0]["properties"]["label"].clone()
    };
    assert_eq!(label(""), "Lyktans bageri, Helsinki, Finland");
    assert_eq!(label("&lang=en"), "Lantern Bakery, Helsinki, Finland");
}

#[test]
fn a_parent_is_translated_by_its_own_record() {
    let records = |name: &str| {
        let parents = r#""{""locality"":[{""id"":""1"",""name"":""Turku"",""source"":""csv""}]}""#;
        format!(
            "id,layer,name,name_sv,lat,lon,parent_json\n1,locality,Turku,{name},60,22,{parents}\n2,,Linna,,60,22,{parents}\n"
        )
    };
    let (project, server) = serve(&records("Åbo"), json!({}));
    let label = |query: &str| first(&server, &format!("/v1/place?ids=csv:{query}"))["label"].clone();
    assert_eq!(label("locality:1&lang=sv"), "Åbo");
    assert_eq!(label("venue:2&lang=sv"), "Linna, Åbo");
    assert_eq!(label("venue:2&lang=de"), "Linna, Turku");
    project.import(&records("Aboa"));
    eventually(|| (label("venue:2&lang=sv") == "Linna, Aboa").then_some(()));
}

#[test]
fn one_word_can_find_an_address_and_debug_explains_it() {
    let (_project, server) = serve(RECORDS, json!({}));
    assert!(ids(&server, "/v1/autocomplete?text=Tanneurs&layers=address").contains(&json!("a4")));
    let reply = server.json("/v1/search?text=Lyhty Helsinki&debug=true");
    assert_eq!(reply["geocoding"]["query"].get("layers"), None);
    assert_eq!(reply["features"][0]["properties"]["popularity"], 50);
    let debug = &reply["geocoding"]["debug"][0];
    assert_eq!(debug["gid"], "guide:venue:Ab1");
    assert_eq!(debug["words"][1], json!({"word": "helsinki", "field": "locality", "how": "exact"}));
}

#[test]
fn settings_give_sizes_defaults_and_aliases() {
    let api = json!({
        "maxSize": 2,
        "attributionURL": "https://example.org/credit",
        "defaultParameters": {"focus.point.lat": 40.7, "focus.point.lon": -73.9},
        "targets": {"source_aliases": {"ours": ["guide", "fleet"]}},
    });
    let (_project, server) = serve(RECORDS, json!({"api": api}));
    let reply = server.json("/v1/search?text=Copper Kettle&sources=ours");
    assert_eq!(reply["features"][0]["properties"]["borough"], "Brooklyn");
    assert_eq!(reply["geocoding"]["attribution"], "https://example.org/credit");
    assert_eq!(reply["geocoding"]["query"]["size"], 2);
    assert_eq!(reply["geocoding"]["query"]["sources"], json!(["fleet", "guide"]));
    assert_eq!(server.get("/v1/search?text=Copper&focus.point.lat=45").status, 400);
}

#[test]
fn boundaries_hold_to_the_metre_and_on_reverse() {
    let (_project, server) = serve("id,name,lat,lon\n1,Kiosk,50.002,8\n2,Kiosk Two,50,8\n", json!({}));
    let circle = "boundary.circle.lat=50.003&boundary.circle.lon=8&boundary.circle.radius=0.2";
    assert_eq!(ids(&server, &format!("/v1/search?text=kiosk&{circle}")), ["1"]);
    let rect = "boundary.rect.min_lat=50.001&boundary.rect.max_lat=51&boundary.rect.min_lon=7&boundary.rect.max_lon=9";
    assert_eq!(ids(&server, &format!("/v1/reverse?point.lat=50&point.lon=8&{rect}")), ["1"]);
}

#[test]
fn a_source_imported_later_works_without_a_restart_even_if_named_like_an_alias() {
    let (project, server) = serve("id,name,lat,lon\n1,Mill,50,8\n", json!({}));
    project.import("id,source,layer,name,lat,lon\n2,osm,yard,Mill Yard,50,8\n");
    eventually(|| (server.json("/v1/catalog")["total"] == 2).then_some(()));
    assert_eq!(server.json("/v1/catalog")["counts"], json!({"csv": {"venue": 1}, "osm": {"yard": 1}}));
    for path in [
        "search?text=mill&sources=osm",
        "reverse?point.lat=50&point.lon=8&layers=yard",
        "place?ids=osm:yard:2",
    ] {
        assert_eq!(ids(&server, &format!("/v1/{path}")), ["2"], "{path}");
    }
}

#[test]
fn duplicates_are_listed_and_an_override_changes_the_record() {
    let records = "id,source,name,lat,lon,addendum_json_override\n\
                   1,a,Old Mill,50,8,\n2,b,Old Mill,50,8,\n\
                   3,a,Forge,51,8,\"{\"\"name\"\":{\"\"default\"\":\"\"The Forge\"\"}}\"\n";
    let (_project, server) = serve(records, json!({}));
    let mill = first(&server, "/v1/search?text=old mill");
    let (source, id) = if mill["id"] == "1" { ("b", "2") } else { ("a", "1") };
    let merged =
        json!([{"gid": format!("{source}:venue:{id}"), "source": source, "layer": "venue", "id": id}]);
    assert_eq!(mill["addendum"]["dedupe"], merged);
    let forge = first(&server, "/v1/place?ids=a:venue:3");
    assert_eq!((&forge["label"], forge.get("addendum")), (&json!("The Forge"), None));
}

#[test]
fn place_gives_a_box_and_on_request_the_geometry() {
    let records = "id,layer,name,wkt\n1,locality,Alden,\"POLYGON((0 0,2 0,2 1,0 1,0 0))\"\n";
    let (_project, server) = serve(records, json!({}));
    let plain = server.json("/v1/place?ids=csv:locality:1");
    assert_eq!(plain["features"][0]["geometry"]["type"], "Point");
    assert_eq!((&plain["features"][0]["bbox"], &plain["bbox"]), (&json!([0, 0, 2, 1]), &json!([0, 0, 2, 1])));
    let own = &server.json("/v1/place?ids=csv:locality:1&geometries=source")["features"][0];
    assert_eq!(
        (&own["geometry"]["type"], &own["properties"]["accuracy"]),
        (&json!("Polygon"), &json!("source"))
    );
    let coarse = server.json("/v1/reverse?point.lat=0.1&point.lon=0.1&boundary.circle.radius=1");
    assert_eq!(coarse["features"][0]["properties"]["name"], "Alden");
    assert_eq!(
        coarse["geocoding"]["warnings"],
        json!(["boundary.circle.radius is not applicable for coarse reverse"])
    );
}

crate::support::node::also_on_a_node!(
    the_language_picks_the_name_and_the_label,
    a_parent_is_translated_by_its_own_record,
    one_word_can_find_an_address_and_debug_explains_it,
    settings_give_sizes_defaults_and_aliases,
    boundaries_hold_to_the_metre_and_on_reverse,
    a_source_imported_later_works_without_a_restart_even_if_named_like_an_alias,
    duplicates_are_listed_and_an_override_changes_the_record,
    place_gives_a_box_and_on_request_the_geometry,
);
