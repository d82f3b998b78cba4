//! `vicus search`, `vicus reverse`, and what `vicus serve` prints.

use crate::contract::RECORDS;
use crate::support::{Project, eventually};

#[test]
fn search_and_reverse_answer_as_the_api_does() {
    let project = Project::talkative();
    project.import(RECORDS);
    let run = project.run(&["search", "Annankatu", "12", "--size", "1"]);
    let start = "Annankatu 12, Helsinki, Finland\n    60.1672,24.939  exact  confidence 1  probability 0.9";
    assert!(
        run.stdout.starts_with(start) && run.stdout.ends_with("  register:address:a1\n"),
        "{}",
        run.stdout
    );
    assert!(run.stderr.contains("Using the "), "{}", run.stderr);

    let printed = project.run(&["reverse", "-42.887", "147.3272", "--json"]).json();
    assert_eq!(
        project.run(&["reverse", "-42.887,147.3272", "--json"]).json()["features"],
        printed["features"]
    );
    let served = project.serve(&[]).json("/v1/reverse?point.lat=-42.887&point.lon=147.3272");
    assert_eq!(printed["features"][0]["properties"]["name"], "Wombat Lookout");
    assert_eq!(printed["features"], served["features"]);
}

#[test]
fn failures_name_their_cause() {
    let project = Project::new();
    assert!(project.fail(&["search", "x"]).stderr.contains("run `vicus import` first"));
    project.import(RECORDS);
    assert!(
        project.fail(&["search", "x", "--layers", "lake"]).stderr.contains("'lake' is an invalid layers")
    );
    assert!(project.fail(&["reverse", "147", "-42"]).stderr.contains("not a latitude and then a longitude"));
    for (command, cause) in [
        ("search x --focus 124.9,60.1", "not a latitude and then a longitude"),
        ("reverse 60,24 --radius 50000", "--radius must be"),
        ("export --output all.csv.gz", "plain CSV or GeoJSON"),
        ("analyze keywords --layers venue,adress", "\"adress\""),
        ("analyze keywords --crs EPSG:3067", "need a file"),
        ("import --boundaries town=towns.geojson", "\"town\" is none of"),
        ("analyze clusters --store locality", "cannot be stored"),
    ] {
        let told = project.fail(&command.split(' ').collect::<Vec<_>>()).stderr;
        assert!(told.contains(cause), "{command}: {told}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::new();
    project.import(RECORDS);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = project.command(&["search", "Helsinki"]).stdout(writer).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn serve_imports_and_prints_a_url_that_finds_an_address() {
    let project = Project::new();
    project.write("places.csv", RECORDS);
    let server = project.serve(&["places.csv"]);
    let log = eventually(|| Some(server.log()).filter(|log| log.contains("/map\n")));
    let url = log.split_whitespace().find(|word| word.contains("/v1/search")).unwrap();
    let found = &server.json(url.strip_prefix(&server.url).unwrap())["features"][0]["properties"];
    assert_eq!((&found["layer"], &found["confidence"]), (&"address".into(), &1.into()));

    let port = server.url.rsplit(':').next().unwrap();
    assert!(project.fail(&["serve", "--port", port]).stderr.contains(&format!("port {port}")));
}

crate::support::node::also_on_a_node!(
    search_and_reverse_answer_as_the_api_does,
    serve_imports_and_prints_a_url_that_finds_an_address,
);
