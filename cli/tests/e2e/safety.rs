//! Nothing is lost: outputs, backups, damage and imports that are repeated or refused.

use std::fs;
use std::io::Read;
use std::path::PathBuf;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::colocation::TOWNS;
use crate::support::node::also_on_a_node;
use crate::support::{Project, eventually, words};

also_on_a_node!(
    a_backup_is_restored_under_a_running_server,
    importing_the_same_places_again_keeps_their_rules
);

fn kiosks(count: usize) -> String {
    (0..count)
        .fold("id,name,lat,lon\n".to_owned(), |table, id| table + &format!("{id},Kiosk {id},60.{id:06},25\n"))
}

fn export(project: &Project) -> Vec<String> {
    let mut rows = Vec::from_iter(project.run(&["export"]).stdout.lines().map(String::from));
    rows.sort();
    rows
}

fn segments(project: &Project) -> Vec<PathBuf> {
    let files = fs::read_dir(project.path("vicus-index")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|ending| ending == "vicus-segment")).collect()
}

#[test]
fn no_output_takes_the_place_of_an_input_or_of_the_index() {
    let project = Project::new();
    project.configure(json!({}));
    project.write("data/k1.csv", TOWNS);
    project.run(&["import", "data"]);
    fs::hard_link(project.path("data/k1.csv"), project.path("link.csv")).unwrap();
    let kept = || ["data/k1.csv", "pelias.json", "vicus-index/manifest.json"].map(|name| project.read(name));
    let before = kept();
    let analyses =
        ["keywords", "grid", "clusters", "topics", "regions", "location-sets", "compare other.csv"];
    let lines = analyses.map(|analysis| format!("analyze {analysis} data/k1.csv --svg data/../data/k1.csv"));
    for line in lines.iter().map(String::as_str).chain([
        "analyze keywords data --svg link.csv",
        "analyze keywords --svg vicus-index/manifest.json",
        "analyze keywords --svg pelias.json",
        "colocate data/k1.csv --instances data",
        "import data --rejects link.csv",
        "import data --rejects vicus-index/manifest.json",
        "export -o vicus-index/manifest.json",
        "export -o vicus-index/write.lock",
        "export -o pelias.json",
    ]) {
        assert!(project.fail(&words(line)).stderr.contains("name another file"), "{line}");
    }
    let append = fs::File::options().append(true).open(project.path("link.csv")).unwrap();
    assert!(!project.command(&["batch", "data/k1.csv"]).stdout(append).output().unwrap().status.success());
    assert_eq!(kept(), before);
}

#[test]
#[cfg(unix)]
fn an_output_that_cannot_be_finished_leaves_the_old_file() {
    let project = Project::new();
    project.import(TOWNS);
    project.write("out/map.svg", "old");
    let script = format!(
        "trap '' XFSZ; ulimit -f 1; exec {} analyze grid --svg out/map.svg",
        env!("CARGO_BIN_EXE_vicus")
    );
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", &script])
        .current_dir(project.path(""))
        .env("HOME", project.path(""))
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write out/map.svg"), "{output:?}");
    assert_eq!(
        (&*project.read("out/map.svg"), fs::read_dir(project.path("out")).unwrap().count()),
        ("old", 1)
    );
}

#[test]
fn a_backup_is_restored_under_a_running_server() {
    let project = Project::new();
    project.import(TOWNS);
    project.run(&words("colocate --theta 0.6"));
    let (before, server) = (export(&project), project.serve(&[]));
    assert_eq!(project.run(&["backup", "monday"]).stdout, "Backed up 9 records in monday\n");
    assert!(project.fail(&["backup", "monday"]).stderr.contains("--replace"));
    project.run(&["backup", "monday", "--replace"]);
    project.run(&["check", "--index", "monday"]);

    project.write("other.csv", kiosks(3));
    project.run(&["import", "other.csv", "--rebuild"]);
    let finds = |text: &str| server.json(&format!("/v1/search?text={text}"))["features"].get(0).map(drop);
    eventually(|| finds("kiosk"));
    assert!(project.fail(&["restore", "tuesday"]).stderr.contains("no backup in tuesday"));
    project.run(&["restore", "monday"]);
    eventually(|| finds("blue+cup"));
    assert_eq!(
        (export(&project), &*project.run(&["check"]).stdout),
        (before, "The index is sound: 9 records\n")
    );
    assert_ne!(server.json("/v1/colocation")["total"], 0);
}

#[test]
fn a_lost_manifest_stops_an_import_until_the_index_is_recovered() {
    let project = Project::new();
    project.write("towns.csv", "name,wkt\nAlden,\"POLYGON((24 59,26 59,26 62,24 62,24 59))\"\n");
    project.write("shops.csv", kiosks(5));
    project.run(&words("import shops.csv --boundaries locality=towns.csv"));
    project.run(&["delete", "csv:venue:2"]);
    let before = export(&project);
    fs::remove_file(project.path("vicus-index/manifest.json")).unwrap();
    for line in ["import shops.csv", "status", "check"] {
        assert!(project.fail(&words(line)).stderr.contains("vicus recover"), "{line}");
    }
    assert_eq!(project.run(&["recover"]).stdout, "Recovered 5 records\n");
    assert_eq!(export(&project), before);
    project.import("name,lat,lon\nMill,60,25\n");
    assert!(project.run(&["search", "mill"]).stdout.starts_with("Mill, Alden"));
}

#[test]
fn damage_fails_a_check_and_a_running_server_says_so() {
    let project = Project::new();
    project.import(&kiosks(500));
    let (server, segment) = (project.serve(&[]), segments(&project).remove(0));
    let whole = fs::read(&segment).unwrap();
    eventually(|| server.log().contains("/map").then_some(()));
    fs::write(&segment, &whole[..100]).unwrap();
    let reply =
        eventually(|| Some(server.get("/v1/search?text=kiosk+7")).filter(|reply| reply.status != 200));
    assert!(reply.text.contains("the index is damaged"), "{}", reply.text);
    assert_eq!(project.fail(&["check"]).code, Some(1));
    fs::write(&segment, whole).unwrap();
    assert_eq!(server.json("/v1/search?text=kiosk+7")["features"][0]["properties"]["name"], "Kiosk 7");
}

#[test]
#[cfg(unix)]
fn a_segment_that_is_cut_short_under_a_reader_ends_it_with_a_reason() {
    let project = Project::new();
    project.import(&kiosks(5000));
    let mut command = project.command(&["export", "--format", "geojson"]);
    let mut export = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The pipe is full long before the end, so the export waits in the middle of the segment.
    export.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
    fs::write(&segments(&project)[0], "").unwrap();
    let output = export.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("vicus restore"));
}

#[test]
fn importing_the_same_places_again_keeps_their_rules() {
    let project = Project::talkative();
    project.import(TOWNS);
    project.run(&words("colocate --theta 0.6"));
    let before = export(&project);
    let server = project.serve(&["places.csv"]);
    assert_eq!(export(&project), before);

    let moved =
        project.import(&TOWNS.replace("Blue Cup,60.00000", "Blue Cup,50").replace("Red Cup", "Pink Cup"));
    assert!(moved.stderr.contains("1 places moved or changed category"), "{}", moved.stderr);
    let place =
        |id: &str| server.json(&format!("/v1/place?ids=csv:venue:{id}"))["features"][0]["properties"].take();
    eventually(|| (place("c2")["name"] == "Pink Cup").then_some(()));
    assert!(place("c2")["addendum"]["colocation"].is_object());
    assert_eq!(place("c1")["addendum"]["colocation"], Value::Null);
}

#[test]
#[ignore = "needs a search node"]
fn a_rebuild_or_a_new_edition_that_the_node_refuses_leaves_the_old_records() {
    let project = Project::on_node();
    let mut definition = project.run(&words("schema print --no-icu")).json();
    definition["mappings"]["properties"]["popularity"] = json!({"type": "byte"});
    project.create_on_node(&definition);
    project.import(&kiosks(3));
    let before = export(&project);
    project.write("new.csv", "id,name,lat,lon,popularity\nx,Famous,2,2,5000\n");
    project.fail(&["import", "new.csv", "--replace"]);
    project.configure(json!({"elasticsearch": {"settings": {"index": {"blocks": {"write": true}}}}}));
    let told = project.fail(&["import", "new.csv", "--rebuild"]).stderr;
    assert!(told.contains("the old index stays") && told.contains("new.csv:2"), "{told}");
    assert_eq!((export(&project), project.ask_node("-vicus-*")), (before, json!({})));
}

#[test]
fn a_quiet_log_changes_nothing_but_the_log() {
    let project = Project::new();
    project.configure(json!({"logger": {"level": "error"}}));
    project.import(TOWNS);
    assert_eq!(project.run(&words("colocate --theta 0.6")).stderr, "");
    assert!(export(&project).concat().contains("consequent"));
    project.write("bad.csv", "name,lat,lon\nA,1,1\nB,north,1\n");
    project.fail(&words("import bad.csv --dry-run --strict"));
}
