//! Places search, scores, heat maps and the map's routes, on the points of interest of central Helsinki.

use serde_json::{Value, json};

use crate::support::{Project, Server};

const POIS: &str = include_str!("../../../analysis/tests/data/helsinki-pois.csv");
const ATTRACTIVENESS: &str = include_str!("../../../places/tests/data/attractiveness.json");

fn helsinki() -> (Project, Server) {
    let project = Project::new();
    project.import(POIS);
    let server = project.serve(&[]);
    (project, server)
}

fn near_station(mut fields: Value) -> String {
    fields["location"] = json!({"lat": 60.1713, "lon": 24.9414});
    fields.to_string()
}

#[test]
fn a_search_has_geogs_reply_and_its_ids_find_the_places() {
    let (_project, server) = helsinki();
    let search = |fields| server.post("/v1/places/search", near_station(fields)).json();
    let all = search(json!({"limit": 5000}));
    assert_eq!((&all["total"], all["results"].as_array().unwrap().len()), (&json!(1178), 1000));
    assert_eq!(
        (&all["metadata"]["cacheHit"], &all["queryStats"]["pruningEfficiency"]),
        (&json!(false), &json!(0))
    );
    assert_eq!(search(json!({"offset": 7, "limit": 1}))["results"][0], all["results"][7]);

    let found = search(
        json!({"query": "holiday inn", "categories": ["hotel"], "radius": 1000, "weights": {"text": 0.6, "geo": 0.4}}),
    );
    let hotel = &found["results"][0];
    assert_eq!((&hotel["name"], &hotel["scores"]["text"]), (&json!("Holiday Inn"), &json!(1)));
    let [distance, score] = ["distance", "score"].map(|field| hotel[field].as_f64().unwrap());
    assert!(
        (distance - 151.3).abs() < 0.1 && (score - (0.6 + 0.4 * (1.0 - distance / 1000.0))).abs() < 1e-9,
        "{hotel}"
    );

    for id in [
        hotel["id"].as_str().unwrap(),
        "openstreetmap%3Avenue%3Anode%2F56431685",
        "851126d3fffffff_n56431685",
    ] {
        let place = server.get(&format!("/v1/places/{id}"));
        assert_eq!(
            (&place.json()["id"], place.header("cache-control")),
            (&hotel["id"], "public, max-age=3600")
        );
    }
    let cafes = |near| search(json!({"categories": ["cafe"], "near": near}))["total"].as_u64().unwrap();
    assert!((1..cafes(Value::Null)).contains(&cafes(json!({"categories": ["books"], "distance": 100}))));
}

#[test]
fn stored_clusters_are_not_places() {
    let project = Project::new();
    project.import(POIS);
    project.run(&["analyze", "clusters", "--store", "district"]);
    let server = project.serve(&[]);
    assert!(server.json("/v1/catalog")["total"].as_u64() > Some(1178));
    assert_eq!(server.post("/v1/places/search", near_station(json!({}))).json()["total"], 1178);
}

#[test]
fn each_fault_has_its_status_and_code() {
    let (_project, server) = helsinki();
    for (body, code) in [
        ("{".to_owned(), "INVALID_JSON"),
        (String::new(), "INVALID_JSON"),
        ("[]".to_owned(), "VALIDATION_ERROR"),
        ("{}".to_owned(), "GEO_CONSTRAINT_REQUIRED"),
        (r#"{"location": {"lat": 91, "lon": 0}}"#.to_owned(), "INVALID_LOCATION"),
        (r#"{"location": "Helsinki"}"#.to_owned(), "INVALID_LOCATION"),
        (near_station(json!({"radius": 0})), "INVALID_RADIUS"),
        (near_station(json!({"radius": "far"})), "INVALID_RADIUS"),
        (near_station(json!({"radius": 100_001})), "RADIUS_EXCEEDED"),
        (near_station(json!({"limit": 0})), "VALIDATION_ERROR"),
        (near_station(json!({"offset": 1.5})), "VALIDATION_ERROR"),
        (near_station(json!({"categories": "cafe"})), "VALIDATION_ERROR"),
        (near_station(json!({"category": ["cafe"]})), "VALIDATION_ERROR"),
        (near_station(json!({"query": "x".repeat(201)})), "VALIDATION_ERROR"),
        (near_station(json!({"weights": {"text": 0, "geo": 0}})), "VALIDATION_ERROR"),
        (near_station(json!({"near": {"categories": []}})), "VALIDATION_ERROR"),
    ] {
        let reply = server.post("/v1/places/search", body.clone());
        assert_eq!((reply.status, &reply.json()["code"]), (400, &json!(code)), "{body}");
    }
    assert_eq!(
        server.post("/v1/places/search", near_station(json!({"query": " ".repeat(20_000)}))).status,
        413
    );
    for (path, status, code) in [
        ("/v1/places/nonsense", 400, "INVALID_ID"),
        ("/v1/places/a:b:c", 404, "NOT_FOUND"),
        ("/v1/scores?point.lat=91&point.lon=0", 400, "VALIDATION_ERROR"),
        ("/v1/scores?point.lat=0&point.lon=0&aggregator=median", 400, "VALIDATION_ERROR"),
        ("/v1/heatmap?category=eating", 400, "GEO_CONSTRAINT_REQUIRED"),
        ("/v1/heatmap?category=golf&tile10=582_296", 400, "VALIDATION_ERROR"),
        ("/v1/heatmap?tile10=582_9999", 400, "VALIDATION_ERROR"),
        ("/v1/heatmap?tile=3/4/2", 400, "AREA_EXCEEDED"),
        ("/v1/map/backdrop?tile=1/2/0", 400, "VALIDATION_ERROR"),
        ("/map/nothing.js", 404, "NOT_FOUND"),
    ] {
        let reply = server.get(path);
        assert_eq!((reply.status, &reply.json()["code"]), (status, &json!(code)), "{path}");
    }
}

#[test]
fn attractiveness_from_an_index_is_that_of_the_reference() {
    let (_project, server) = helsinki();
    let expected: Value = serde_json::from_str(ATTRACTIVENESS).unwrap();
    let gap = |a: &Value, b: &Value| (a.as_f64().unwrap() - b.as_f64().unwrap()).abs();
    for point in expected["points"].as_array().unwrap() {
        let path = format!("/v1/scores?point.lat={}&point.lon={}", point["lat"], point["lon"]);
        for aggregator in ["sum", "max", "count"] {
            let found = server.json(&format!("{path}&aggregator={aggregator}"));
            for (group, value) in point[aggregator].as_object().unwrap() {
                // The file has seven decimals and an index keeps six, which moves a place by up to 7 cm.
                let tolerance = if aggregator == "count" { 0.0 } else { 0.01 };
                assert!(
                    gap(&found["attractiveness"][group], value) <= tolerance,
                    "{path} {aggregator} {group}: {found}"
                );
            }
        }
    }
}

#[test]
fn the_centre_outscores_the_edge_in_the_api_and_on_the_command_line() {
    let (project, server) = helsinki();
    let centre = server.json("/v1/scores?point.lat=60.1695&point.lon=24.9415");
    let edge = server.json("/v1/scores?point.lat=60.178&point.lon=24.936");
    for group in ["eating", "shopping"] {
        for radius in ["200", "500", "1500"] {
            assert!(
                centre["scores"][group][radius].as_u64() > edge["scores"][group][radius].as_u64(),
                "{group} {radius}"
            );
        }
    }
    assert_eq!(project.run(&["score", "60.1695", "24.9415", "--json"]).json(), centre);
    assert!(project.run(&["score", "-33.9", "-70.6"]).stdout.contains("none within a walk"));
    assert!(project.fail(&["score", "91", "0"]).stderr.contains("latitude"));

    project.write("rules.csv", "key,values,group,influence,range\ntourism,hotel,beds,1,50\n");
    let own = project.run(&["score", "60.172333", "24.939622", "--rules", "rules.csv", "--json"]).json();
    assert_eq!(own["attractiveness"], json!({"beds": 1.0}));
}

#[test]
fn a_heat_map_has_five_levels_for_a_tile_and_lists_its_categories() {
    let (_project, server) = helsinki();
    let map = server.json("/v1/heatmap?category=vrestaurant&tile10=582_296");
    let features = map["features"].as_array().unwrap();
    assert!(
        features
            .iter()
            .map(|level| &level["properties"]["level"])
            .eq(["A", "B", "C", "D", "E"].map(Value::from).iter())
    );
    assert!(features.iter().all(|level| level["geometry"]["coordinates"][0][0][3].is_array()));
    assert_eq!(server.json("/v1/heatmap?tile=10/582/296")["categories"], map["categories"]);
    assert!(map["categories"].as_array().unwrap().contains(&json!("shopping")));
    assert_eq!(server.json("/v1/heatmap?tile10=0_0")["categories"], json!([]));
}

#[test]
fn every_file_of_the_page_is_embedded_and_only_the_tile_server_is_let_in() {
    let project = Project::new();
    project.configure(json!({"vicus": {"tiles": {"url": "https://{s}.tiles.example/{z}/{x}/{y}.png"}}}));
    project.import("name,lat,lon\nMill,1,2\n");
    let server = project.serve(&[]);
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../api/map/page")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        assert_eq!(server.get(&format!("/map/{name}")).status, 200, "list {name} in api/src/map/page.rs");
    }
    let page = server.get("/map?text=mill");
    let policy = page.header("content-security-policy");
    assert!(
        policy.starts_with("default-src 'none'")
            && policy.contains("img-src 'self' https://a.tiles.example;"),
        "{policy}"
    );
}

crate::support::node::also_on_a_node!(
    a_search_has_geogs_reply_and_its_ids_find_the_places,
    attractiveness_from_an_index_is_that_of_the_reference,
    the_centre_outscores_the_edge_in_the_api_and_on_the_command_line,
    a_heat_map_has_five_levels_for_a_tile_and_lists_its_categories,
);
