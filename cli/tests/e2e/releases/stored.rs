//! An index that a release stored opens whole.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Release;
use crate::support::Project;
use crate::support::node::also_on_a_node;

also_on_a_node!(
    every_record_is_as_it_was_stored,
    it_answers_with_its_shapes_rules_and_districts,
    it_takes_changes
);

fn by_gid(geojson: &str) -> BTreeMap<String, Value> {
    let features = serde_json::from_str::<Value>(geojson).unwrap()["features"].take();
    let entry = |feature: &Value| (feature["properties"]["gid"].as_str().unwrap().into(), feature.clone());
    features.as_array().unwrap().iter().map(entry).collect()
}

fn records(project: &Project) -> BTreeMap<String, Value> {
    by_gid(&project.run(&["export", "--format", "geojson"]).stdout)
}

#[test]
fn every_record_is_as_it_was_stored() {
    for release in Release::all() {
        let expected = by_gid(&release.read("records.geojson"));
        assert_eq!(expected.len(), 27);
        assert_eq!(records(&release.project()), expected);
    }
}

#[test]
fn it_answers_with_its_shapes_rules_and_districts() {
    for release in Release::all() {
        let project = release.project();
        let server = project.serve(&[]);
        let first = |path: &str| server.json(path)["features"][0].clone();
        for (text, gid) in [
            ("Pärnäläntie 9, Merikylä", "register:address:a9"),
            ("喫茶ほし", "guide:venue:lone"),
            ("tamipuisto", "guide:venue:park"),
            ("Pärnäläntie district", "vicus:district:0"),
        ] {
            assert_eq!(first(&format!("/v1/search?text={text}"))["properties"]["gid"], gid);
        }
        assert_eq!(first("/v1/autocomplete?text=книги+al")["properties"]["locality"], "Merikylä");
        assert_eq!(first("/v1/search?text=Suljettu+Kioski"), Value::Null);
        assert_eq!(first("/v1/place?ids=guide:venue:gone"), Value::Null);
        assert_eq!(first("/v1/place?ids=guide:venue:park&geometries=source")["geometry"]["type"], "Polygon");
        let town = first("/v1/reverse?point.lat=60.12&point.lon=24.92&layers=locality");
        assert_eq!(town["properties"]["name"], "Merikylä");
        let rules =
            first("/v1/place?ids=guide:venue:c0")["properties"]["addendum"]["colocation"]["rules"].take();
        assert_eq!(rules.as_array().map(Vec::len), Some(2));
        assert_eq!(server.json("/v1/colocation")["rules"].as_array().map(Vec::len), Some(2));
    }
}

#[test]
fn it_takes_changes() {
    for release in Release::all() {
        let (project, mut expected) = (release.project(), by_gid(&release.read("records.geojson")));
        project.import("id,name,lat,lon\nnew,Uusi Leipomo,60.15,24.93\n");
        project.run(&["delete", "guide:venue:stop"]);
        let mut found = records(&project);
        let added = found.remove("csv:venue:new").unwrap();
        assert_eq!(added["properties"]["parent_json"]["locality"][0]["name"], json!("Merikylä"));
        expected.remove("guide:venue:stop").unwrap();
        assert_eq!(found, expected);
    }
}
