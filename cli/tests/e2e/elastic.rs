//! What only a search node shows. Other topics run on one through `also_on_a_node`.

use std::net::TcpListener;

use serde_json::json;

use crate::support::node::OwnNode;
use crate::support::{Project, eventually};

const HEADER: &str = "id,source,layer,name,lat,lon\n";

fn rows(ids: std::ops::Range<u32>) -> String {
    ids.map(|id| format!("{id},guide,venue,Kiosk {id},60.{id:06},25\n")).collect()
}

#[test]
fn the_schema_is_printed_without_a_node() {
    let project = Project::new();
    project.configure(json!({"elasticsearch": {"settings": {"index": {"number_of_shards": "7"}}}}));
    let schema = project.run(&["schema", "print"]);
    assert_eq!(schema.json()["settings"]["index"]["number_of_shards"], "7");
    for analyser in ["peliasQuery", "peliasPhrase", "peliasAdmin", "peliasZip", "peliasHousenumber"] {
        assert!(schema.json()["settings"]["analysis"]["analyzer"][analyser].is_object(), "{analyser}");
    }
    assert!(schema.stdout.contains("icu_folding"));
    assert!(!project.run(&["schema", "print", "--no-icu"]).stdout.contains("icu_"));
    assert!(project.fail(&["schema", "create"]).stderr.contains("esclient"));
}

#[test]
fn without_its_node_the_server_answers_502_and_an_import_fails() {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let project = Project::new();
    project.configure(json!({"esclient": {"hosts": [format!("http://ann:hunter2@{address}")]}}));
    project.write("places.csv", [HEADER, &rows(0..1)].concat());
    let server = project.serve(&[]);
    let reply = server.get("/v1/search?text=kiosk");
    assert_eq!(reply.status, 502);
    for told in [reply.text, project.fail(&["import", "places.csv"]).stderr] {
        assert!(told.contains(&format!("Elasticsearch at http://{address}: Connection refused")), "{told}");
        assert!(!told.contains("hunter2") && !server.log().contains("hunter2"));
    }
}

#[test]
#[ignore = "needs a search node"]
fn the_schema_is_created_once_and_dropped_only_on_purpose() {
    let project = Project::on_node();
    assert!(project.run(&["schema", "create"]).stdout.starts_with("Created"));
    assert!(project.run(&["schema", "create"]).stdout.contains("exists already"));
    project.import(&[HEADER, &rows(0..2)].concat());
    assert!(project.fail(&["schema", "drop"]).stderr.contains("holds 2 records"));
    assert_eq!(project.ask_node("/_count")["count"], 2);
    project.run(&["schema", "drop", "--yes"]);
    assert_eq!(project.ask_node("/_count")["status"], 404);
}

/// The row and its document are from a run of the Pelias CSV importer.
#[test]
#[ignore = "needs a search node"]
fn a_row_becomes_the_document_that_pelias_writes() {
    let project = Project::on_node();
    project.import(
        r#"id,source,layer,name,lat,lon,housenumber,street,postcode,parent_json
a3,register,address,007 Lindenstraße,52.503,13.395,007,Lindenstraße,10969,"{""country"":[{""id"":""3"",""name"":""Germany"",""abbr"":""DEU""}]}""#,
    );
    let expected = json!({
        "source": "register", "layer": "address", "source_id": "a3",
        "name": {"default": ["7 Lindenstraße", "7 Linden Straße", "7 Lindenstr"]},
        "address_parts": {"street": ["Lindenstraße", "Linden Straße", "Lindenstr"], "number": "7", "zip": "10969"},
        "center_point": {"lon": 13.395, "lat": 52.503},
        "parent": {"country": ["Germany"], "country_id": ["3"], "country_a": ["DEU"], "country_source": [null]},
    });
    assert_eq!(project.ask_node("/_doc/register:address:a3")["_source"], expected);
}

#[test]
#[ignore = "needs a search node"]
fn a_refused_document_is_named_by_file_and_line_and_fails_the_import() {
    let project = Project::on_node();
    project.create_on_node(&json!({"mappings": {"properties": {"popularity": {"type": "byte"}}}}));
    project.write("places.csv", "name,lat,lon,popularity\nOne,1,1,1\nFamous,2,2,5000\nTwo,3,3,2\n");
    let told = project.fail(&["import", "places.csv"]).stderr;
    assert!(told.contains("places.csv:3") && told.contains("out of range for a byte"), "{told}");
    assert_eq!(project.ask_node("/_count")["count"], 2);
}

#[test]
#[ignore = "needs a search node"]
fn a_running_server_discovers_the_sources_of_its_own_index_alone() {
    let (project, neighbour) = (Project::on_node(), Project::on_node());
    project.import(&[HEADER, &rows(0..1)].concat());
    let server = project.serve(&[]);
    let depot = [HEADER, "1,fleet,depot,Tram Depot,60,25\n"].concat();
    neighbour.import(&depot);
    assert_eq!(server.get("/v1/search?text=tram&sources=fleet").status, 400);
    project.import(&depot);
    let reply =
        eventually(|| Some(server.get("/v1/search?text=tram&layers=depot")).filter(|r| r.status == 200));
    assert_eq!(reply.json()["features"][0]["properties"]["gid"], "fleet:depot:1");
}

#[test]
#[ignore = "starts a search node"]
fn a_node_killed_during_an_import_loses_no_record_and_the_server_recovers() {
    let (mut node, project) = (OwnNode::start(), Project::new());
    project.configure(json!({
        "esclient": {"hosts": [node.url]},
        "elasticsearch": {"settings": {"index": {"refresh_interval": "1s"}}},
    }));
    project.run(&["schema", "create"]);
    let server = project.serve(&[]);
    project.write("places.csv", [HEADER, &rows(0..30_000)].concat());
    let mut import = project.command(&["import", "places.csv"]).spawn().unwrap();
    let search = || server.get("/v1/search?text=kiosk");
    eventually(|| search().json()["features"].get(0).map(drop));

    node.kill();
    assert_eq!(import.try_wait().unwrap(), None, "the import must still be running");
    assert_eq!(search().status, 502);
    node.restart();
    assert!(import.wait().unwrap().success());
    assert_eq!(project.run(&["export"]).stdout.lines().count(), 1 + 30_000);
    eventually(|| search().json()["features"].get(0).map(drop));
}
