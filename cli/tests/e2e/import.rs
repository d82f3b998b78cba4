//! Importing and updating, as typed: flags, settings, messages and exit codes.

use serde_json::json;

use crate::support::Project;

const SHOPS: &str =
    "id,source,name,lat,lon\n1,shops,Deli,60.1,24.9\n2,shops,Mill,north,24.9\n3,depots,Yard,60.2,24.9\n";

fn counts(project: &Project) -> serde_json::Value {
    project.run(&["status", "--json"]).json()["counts"].take()
}

#[test]
fn an_import_sums_up_and_names_its_bad_rows() {
    let project = Project::talkative();
    let run = project.import(SHOPS);
    assert!(run.stdout.contains("2 added, 0 replaced, 1 rejected"), "{}", run.stdout);
    assert!(run.stderr.contains(r#"places.csv:3: column "lat" has "north": not a number"#), "{}", run.stderr);
    assert!(project.import(SHOPS).stdout.contains("0 added, 2 replaced"));
    project.fail(&["import", "places.csv", "--strict"]);
    assert!(project.fail(&["import", "absent.csv"]).stderr.contains("absent.csv"));
}

#[test]
fn records_are_counted_deleted_and_exported() {
    let project = Project::new();
    project.import(SHOPS);
    assert_eq!(counts(&project), json!({"depots": {"venue": 1}, "shops": {"venue": 1}}));
    let export = project.run(&["export", "--format", "geojson", "--sources", "depots"]).json();
    assert_eq!(export["features"][0]["geometry"]["coordinates"], json!([24.9, 60.2]));
    assert!(project.fail(&["delete", "shops:venue:9"]).stderr.contains("has no shops:venue:9"));
    assert_eq!(project.run(&["delete", "--source", "Depots"]).stdout, "1 deleted\n");
    assert_eq!(
        project.run(&["status"]).stdout,
        "source  layer  records\nshops   venue        1\ntotal                1\n"
    );
    project.run(&["delete", "shops:venue:1"]);
    assert_eq!(counts(&project), json!({}));
}

#[test]
fn a_dry_run_shows_the_mapping_of_flags_and_settings_and_makes_no_index() {
    let project = Project::talkative();
    project.write("a.csv", "Store,Code,Staff,Y,X\nDeli,D-7,3,60.1,24.9\n");
    project.configure(json!({"vicus": {"import": {"columns": {"name": "Store", "unit": "Absent"}}}}));
    let run = project.run(&["import", "a.csv", "--dry-run", "--searchable", "code"]);
    for part in ["Store -> name", "Y     -> lat", r#""name":"Deli""#, r#""name_json":["D-7"]"#] {
        assert!(run.stdout.contains(part), "{}", run.stdout);
    }
    assert!(run.stderr.contains("ignored the columns Staff"), "{}", run.stderr);
    assert!(!project.path("vicus-index").exists());
}

#[test]
fn the_settings_name_the_files_with_pelias_exit_codes() {
    let project = Project::talkative();
    project.fail(&["import"]);
    project.configure(json!({}));
    assert!(project.run(&["import"]).stderr.contains("No datapath configured, nothing to do"));
    assert!(project.run(&["download"]).stderr.contains("nothing to download"));
    project.configure(json!({"imports": {"csv": {"datapath": "data", "files": ["b.csv"]}}}));
    assert_eq!(project.fail(&["import"]).code, Some(2));
    project.write("data/a.csv", "source,lat,lon\na,1,2\n");
    assert_eq!(project.fail(&["import"]).code, Some(1));
    project.write("data/b.csv", "source,lat,lon\nb,1,2\n");
    project.run(&["import"]);
    assert_eq!(counts(&project), json!({"b": {"venue": 1}}));
}

#[test]
fn a_project_with_no_file_of_its_own_succeeds_and_keeps_its_index() {
    let project = Project::new();
    project.import(SHOPS);
    project.write("data/.keep", "");
    project.configure(json!({"imports": {"csv": {"datapath": "data", "files": []}}}));
    project.run(&["import", "--rebuild"]);
    assert_eq!(project.run(&["status", "--json"]).json()["total"], 2);
}

#[test]
#[cfg(unix)]
fn bin_parallel_shares_out_the_files_and_fails_if_one_does() {
    let project = Project::new();
    project.configure(json!({"imports": {"csv": {"datapath": "data"}}}));
    for source in ["a", "b", "c"] {
        project.write(&format!("data/{source}.csv"), format!("source,lat,lon\n{source},1,2\n"));
    }
    project.run(&["import", "--parallel-count", "2", "--parallel-id", "1"]);
    assert_eq!(counts(&project), json!({"b": {"venue": 1}}));
    project.fail(&["import", "--parallel-count", "2", "--parallel-id", "1", "--rebuild"]);

    let parallel = || {
        let mut script = std::process::Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../bin/parallel"));
        script.arg("4").current_dir(project.path(""));
        script.env("VICUS", env!("CARGO_BIN_EXE_vicus")).env("PELIAS_CONFIG", "pelias.json").output().unwrap()
    };
    assert_eq!(parallel().status.code(), Some(0));
    assert_eq!(project.run(&["status", "--json"]).json()["total"], 3);
    project.write("data/b.csv", "no,position\n");
    assert_eq!(parallel().status.code(), Some(1));
}

#[test]
fn polygons_answer_coarse_reverse_and_name_the_town_of_a_shop() {
    let project = Project::new();
    project.write("towns.csv", "name,wkt\nAlden,\"POLYGON((24 60,26 60,26 61,24 61,24 60))\"\n");
    project.write("shops.csv", SHOPS);
    project.run(&["import", "shops.csv", "--boundaries", "locality=towns.csv"]);
    let server = project.serve(&[]);
    let first = |path: &str| server.json(path)["features"][0]["properties"].take();
    assert_eq!(first("/v1/place?ids=shops:venue:1")["locality"], "Alden");
    assert_eq!(first("/v1/reverse?point.lat=60.1&point.lon=24.9&layers=coarse")["name"], "Alden");
    assert_eq!(first("/v1/reverse?point.lat=60.9&point.lon=25.9")["name"], "Alden");
}

#[test]
fn the_sample_imports_without_a_warning() {
    let run =
        Project::talkative().run(&["import", concat!(env!("CARGO_MANIFEST_DIR"), "/../sample"), "--strict"]);
    assert!(
        run.stdout.contains(" 0 replaced") && !run.stderr.contains("warning"),
        "{}{}",
        run.stdout,
        run.stderr
    );
}

crate::support::node::also_on_a_node!(
    an_import_sums_up_and_names_its_bad_rows,
    records_are_counted_deleted_and_exported,
    polygons_answer_coarse_reverse_and_name_the_town_of_a_shop,
);
