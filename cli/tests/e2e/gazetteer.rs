//! Coarse reverse geocoding on an index that has its areas' centres but not their shapes, as Pelias's has.

use std::net::TcpListener;

use serde_json::{Value, json};

use crate::support::node::also_on_a_node;
use crate::support::{Project, mock, words};

also_on_a_node!(
    the_service_says_which_town_holds_a_point,
    without_boundaries_the_nearest_centre_comes_with_a_warning
);

const CENTRES: &str = "id,source,layer,name,name_de,lat,lon\n\
                       1,whosonfirst,locality,Near,,49.60,6.10\n2,whosonfirst,locality,Wide,Weit,49.70,6.20\n";
const REVERSE: &str = "/v1/reverse?point.lat=49.61&point.lon=6.11";

fn project(service: Option<String>) -> Project {
    let project = Project::new();
    project.import(CENTRES);
    project.configure(
        json!({"api": {"services": {"pip": {"url": service.unwrap_or_default(), "timeout": 60000}}}}),
    );
    project
}

#[test]
fn the_service_says_which_town_holds_a_point() {
    let project = project(Some(mock::serve(None, |request| {
        let town = json!({"id": 2, "name": "Wide", "centroid": {"lat": 49.7, "lon": 6.2}, "bounding_box": "6.1,49.6,6.3,49.8"});
        let areas = json!({"locality": [town], "country": [{"id": 9, "name": "Luxembourg", "abbr": "LUX"}]});
        if request.starts_with("GET /6.11/49.61?") { areas } else { json!({}) }
    })));
    let server = project.serve(&[]);
    let gids = |path: &str| {
        let reply = server.json(path);
        assert_eq!(reply["geocoding"]["warnings"], Value::Null);
        Value::from_iter(
            reply["features"].as_array().unwrap().iter().map(|it| it["properties"]["gid"].clone()),
        )
    };
    for (more, expected) in [
        ("", json!(["whosonfirst:locality:2"])),
        ("&layers=coarse", json!(["whosonfirst:locality:2"])),
        ("&layers=country", json!(["whosonfirst:country:9"])),
        ("&layers=locality&boundary.country=BE", json!([])),
        ("9&layers=locality", json!([])),
    ] {
        assert_eq!(gids(&format!("{REVERSE}{more}")), expected, "{more}");
    }
    let town = server.json(&format!("{REVERSE}&layers=locality&lang=de"))["features"][0].take();
    assert_eq!(
        (&town["properties"]["label"], &town["bbox"]),
        (&json!("Weit, Luxembourg"), &json!([6.1, 49.6, 6.3, 49.8]))
    );
    project.write("points.csv", "lat,lon\n49.61,6.11\n");
    assert!(
        project
            .run(&words("batch points.csv --reverse --layers locality"))
            .stdout
            .contains("Wide, Luxembourg")
    );
}

#[test]
fn without_boundaries_the_nearest_centre_comes_with_a_warning() {
    let gone = format!("http://{}", TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap());
    for (service, cause) in [(None, "api.services.pip"), (Some(gone.clone()), gone.as_str())] {
        let project = project(service);
        let reply = project.serve(&[]).json(&format!("{REVERSE}&layers=locality"));
        assert_eq!(reply["features"][0]["properties"]["name"], "Near");
        let warning = reply["geocoding"]["warnings"][0].as_str().unwrap();
        assert!(warning.contains("nearest centre") && warning.contains(cause), "{warning}");
    }
}
