//! `vicus analyze`, stored clusters and the routes.

use serde_json::{Value, json};

use crate::support::{Project, Run};

const AREA: &str =
    "boundary.rect.min_lon=24&boundary.rect.max_lon=26&boundary.rect.min_lat=59&boundary.rect.max_lat=60.015";

/// Three blocks of 16 places, 11 m apart. Only the first has addresses; a street runs by the second.
fn town() -> String {
    let mut csv = "id,layer,name,lat,lon,street,locality,keywords\n".to_owned();
    for (block, keywords) in ["food,cafe", "shop,shoes", "=cmd,<b>"].into_iter().enumerate() {
        for at in 0..16 {
            let (lat, lon) =
                (60.0 + block as f64 / 100.0 + f64::from(at / 4) / 1e4, 25.0 + f64::from(at % 4) / 5e3);
            let street = if block == 0 { "Mill Road" } else { "" };
            csv += &format!("p{block}-{at},venue,Place {at},{lat:.4},{lon:.4},{street},Aby,\"{keywords}\"\n");
        }
    }
    csv + "lone,venue,Lone,60.005,25,,Aby,food\ns,street,Fish Quay,60.0105,25,Fish Quay,Aby,\n"
}

fn project() -> Project {
    let project = Project::new();
    project.write("town.csv", town());
    project
}

fn analyze(project: &Project, line: &str) -> Run {
    project.run(&["analyze"].into_iter().chain(line.split(' ')).collect::<Vec<_>>())
}

fn column(collection: &Value, name: &str) -> Value {
    collection["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(|feature| feature["properties"][name].clone())
        .collect()
}

#[test]
fn keywords_are_counted_filtered_and_kept_as_text() {
    let project = project();
    let food = analyze(&project, "keywords town.csv --keyword FOOD --json").json();
    assert_eq!(
        (column(&food, "keyword"), column(&food, "count")),
        (json!(["food", "cafe"]), json!([17, 16]))
    );
    assert_eq!(food["bbox"], json!([25.0, 60.0, 25.0006, 60.005]));
    let near =
        analyze(&project, "keywords town.csv --keyword food --circle 60.005,25,100 --points --json").json();
    assert_eq!(column(&near, "id"), json!(["lone"]));
    assert!(analyze(&project, "keywords town.csv --csv --svg bars.svg").stdout.contains("\n'=cmd,16,"));
    assert!(project.read("bars.svg").contains(">&lt;b&gt;</text>"));
}

#[test]
fn a_grid_counts_every_place_but_the_street() {
    let project = project();
    assert_eq!(
        column(&analyze(&project, "grid town.csv --cell-size 700 --json").json(), "score"),
        json!([17, 16, 16])
    );
    assert_eq!(column(&analyze(&project, "grid town.csv --h3 0 --json").json(), "score"), json!([49]));
    assert_eq!(
        column(&analyze(&project, "grid town.csv --layers street --json").json(), "contents"),
        json!([["s"]])
    );
}

#[test]
fn both_algorithms_find_the_blocks_in_every_shape() {
    let project = project();
    for flags in [
        "--eps 30",
        "--eps 30 --shape discs",
        "--eps 30 --shape local-hulls",
        "--algorithm hdbscan --rect 24,60.008,26,61",
    ] {
        let found = analyze(&project, &format!("clusters town.csv --json {flags}")).json();
        let sizes = if flags.contains("hdbscan") { json!([16, 16]) } else { json!([16, 16, 16]) };
        assert_eq!(
            (column(&found, "size"), &found["features"][0]["geometry"]["type"]),
            (sizes, &json!("Polygon")),
            "{flags}"
        );
    }
    let points = analyze(&project, "clusters town.csv --eps 30 --points --csv").stdout;
    assert!(
        points.contains("\np1-0,Place 0,1,60.01,25.0,POINT(25 60.01)\n")
            && points.contains("\nlone,Lone,-1,"),
        "{points}"
    );
}

#[test]
fn each_block_gets_a_topic_of_its_own() {
    let found = analyze(&project(), "topics town.csv --json").json();
    for (feature, keyword) in found["features"].as_array().unwrap().iter().zip(["cafe", "shoes", "<b>"]) {
        let topic = feature["properties"]["Dominant Topic"].as_u64().unwrap() as usize;
        assert!(feature["properties"][format!("Topic{topic}")].as_f64().unwrap() > 0.9);
        assert!(
            found["topics"][topic]["keywords"].as_array().unwrap()[..2]
                .iter()
                .any(|top| top["keyword"] == keyword)
        );
    }
}

#[test]
fn regions_list_their_types_and_say_why_there_are_none() {
    let project = project();
    let found = analyze(&project, "regions town.csv --eps 600 --top 1 --json").json();
    assert_eq!(column(&found, "types"), json!([{"food": 17, "shop": 16}]));
    assert!(
        analyze(&project, "regions town.csv --eps 600 --max-size 5").stdout.contains("use a smaller eps")
    );
    assert!(analyze(&project, "regions town.csv --categories food").stdout.contains("of one type"));
}

#[test]
fn two_clusterings_are_compared() {
    let project = project();
    project.write(
        "a.geojson",
        analyze(&project, "clusters town.csv --categories food,shop --eps 30 --json").stdout,
    );
    project.write(
        "b.geojson",
        analyze(&project, "clusters town.csv --categories shop --eps 30 --shape discs --json").stdout,
    );
    let found = analyze(&project, "compare a.geojson b.geojson --json").json();
    assert_eq!(
        (column(&found, "part"), column(&found, "a")),
        (json!(["shared", "a", "b"]), json!(["1", "0", null]))
    );
    assert!((found["shared_m2"].as_f64().unwrap() / 33.4_f64.powi(2) - 1.0).abs() < 0.01, "{found}");
}

#[test]
fn location_sets_have_their_support_and_geometry() {
    let project = project();
    project.write(
        "visits.csv",
        "user_id,place_id\nann,lone\nann,p0-0\nann,lone\nbo,p0-0\nbo,lone\ncy,lone\ncy,p1-0\ndi,p1-0\n",
    );
    let found =
        analyze(&project, "location-sets visits.csv --min-support 0.5 --locations town.csv --json").json();
    assert_eq!(
        found["features"][0]["properties"],
        json!({"location_ids": ["lone", "p0-0"], "support": 0.5, "length": 2, "count": 2})
    );
    assert_eq!(
        (&found["features"][0]["geometry"]["geometries"][0]["coordinates"], &found["features"][1]),
        (&json!([25.0, 60.005]), &Value::Null)
    );
}

#[test]
fn bad_input_is_named() {
    let project = project();
    for (line, cause) in [
        ("analyze grid town.csv --categories zoo", "selection is empty"),
        ("analyze grid town.csv --cell-width 1e-15", "cells a side"),
        ("analyze grid town.csv --h3 16", "H3 resolution must be"),
        ("analyze clusters town.csv --eps -1", "eps must be"),
        ("analyze clusters town.csv --store venue", "cannot be stored as the layer 'venue'"),
        ("analyze topics town.csv --topics 4", "fewer clusters with keywords (3) than topics (4)"),
        ("analyze regions town.csv --layers street", "has a category"),
        ("analyze location-sets town.csv", "--set-column"),
        ("analyze compare town.csv town.csv", "town.csv has no polygons"),
    ] {
        let told = project.fail(&line.split(' ').collect::<Vec<_>>()).stderr;
        assert!(told.contains(cause), "{line}: {told}");
    }
}

#[test]
fn stored_clusters_are_found_by_name_and_by_position() {
    let project = Project::new();
    project.import(&town());
    let names = json!(["Mill Road", "Fish Quay", null]);
    assert_eq!(column(&analyze(&project, "clusters --eps 30 --store district --json").json(), "name"), names);
    let found = project.run(&["search", "fish quay district", "--json"]).json();
    assert_eq!(
        (&column(&found, "gid")[0], &column(&found, "locality")[0]),
        (&json!("vicus:district:1"), &json!("Aby"))
    );
    let around = project.run(&["reverse", "60.00015", "25.0003", "--layers", "district", "--json"]).json();
    assert_eq!(column(&around, "name")[0], "Mill Road district");

    analyze(&project, "clusters --eps 30 --categories shop --store district");
    assert_eq!(project.serve(&[]).json("/v1/catalog")["counts"]["vicus"], json!({"district": 1}));
    assert_eq!(analyze(&project, "keywords --json").json()["places"], 49);
}

#[test]
fn the_routes_answer_for_a_bounded_area() {
    let project = Project::new();
    project.import(&town());
    let server = project.serve(&[]);
    let ask = |route: &str, name| column(&server.json(&format!("/v1/analysis/{route}&{AREA}")), name);
    assert_eq!(ask("keywords?size=2", "keyword"), json!(["food", "cafe"]));
    assert_eq!(ask("grid?cell_size=700", "score"), json!([17, 16]));
    assert_eq!(ask("clusters?eps=30&shape=discs", "name"), json!(["Mill Road", "Fish Quay"]));
    for route in ["keywords", "grid", "clusters"] {
        assert_eq!(ask(&format!("{route}?categories=zoo"), "size"), json!([]));
        assert_eq!(server.get(&format!("/v1/analysis/{route}")).status, 400);
    }
    assert!(server.get(&format!("/v1/analysis/clusters?shape=star&{AREA}")).text.contains("shape must be"));
    // Only Pelias's own routes read the number that a text starts with.
    let mistyped = server.get("/v1/analysis/grid?boundary.circle.lat=60,5&boundary.circle.lon=25");
    assert!(mistyped.text.contains("'boundary.circle.lat' is not a number"), "{}", mistyped.text);
}

crate::support::node::also_on_a_node!(
    stored_clusters_are_found_by_name_and_by_position,
    the_routes_answer_for_a_bounded_area,
);
