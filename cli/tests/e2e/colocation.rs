//! `vicus colocate`, its addenda and its routes.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Project, words};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../analysis/tests/data");

/// In Aby, three cafés in four have a bookshop 20 m away. In Bo, each bar has a hotel 50 m away.
pub(crate) const TOWNS: &str = "\
id,name,lat,lon,category,locality,addendum_shop_phone
c1,Blue Cup,60.00000,25,cafe,Aby,123
b1,Page One,60.00018,25,books,Aby,
c2,Red Cup,60.01000,25,cafe,Aby,
b2,Page Two,60.01018,25,books,Aby,
c3,Green Cup,60.02000,25,cafe,Aby,
b3,Page Three,60.02018,25,books,Aby,
c4,Lone Cup,60.03000,25,cafe,Aby,
r1,Tap,61.00000,25,bar,Bo,
h1,Rest,61.00045,25,hotel,Bo,
";

fn consequents(reply: &Value) -> Vec<&str> {
    reply["rules"].as_array().unwrap().iter().map(|rule| rule["consequent"].as_str().unwrap()).collect()
}

#[test]
fn json_equals_the_reference_miners() {
    for name in ["100m-k3", "50m-k3", "100m-k4"] {
        let wanted: Value =
            serde_json::from_slice(&fs::read(format!("{DATA}/colocation-{name}.json")).unwrap()).unwrap();
        let [distance, k, theta, alpha] =
            ["distance_m", "k", "theta", "alpha"].map(|key| &wanted["parameters"][key]);
        let flags = format!("colocate --json --distance {distance} --k {k} --theta {theta} --alpha {alpha}");
        let found =
            Project::new().run(&[words(&flags), vec![&format!("{DATA}/helsinki-pois.csv")]].concat()).json();
        for key in ["parameters", "instances", "categories", "neighbour_pairs", "levels", "patterns", "rules"]
        {
            assert!(found[key] == wanted[key], "{key} of {name}");
        }
    }
}

#[test]
fn a_plane_table_with_its_own_columns_gives_rules_instances_and_plots() {
    let project = Project::talkative();
    let rows = "solid_sq,1,1,3\nempty_ci,1,2,1\nempty_ci,2,2,5\nsolid_ci,=1+1,3,3\n<dotted>,1,4,5\n<dotted>,2,600,1\n";
    project.write("toy.csv", format!("Kind,No,East,North\n{rows}"));
    let columns = "--column category=Kind --column id=No --column x=East --column y=North";
    let run = project.run(&words(&format!(
        "colocate toy.csv --plane --distance 2.3 -k 4 {columns} --instances out --plots out"
    )));
    assert!(
        run.stderr.contains("|C3| = 1, |P3| = 1, |R3| = 3, Rows in T3 = 2, Elapsed Time:"),
        "{}",
        run.stderr
    );
    assert!(
        run.stdout.starts_with("9 rules from 4 patterns")
            && run.stdout.contains("{empty_ci, solid_sq} => solid_ci")
    );
    let header = "cat1,id1,cat2,id2,cat3,id3";
    assert_eq!(
        project.read("out/k3.csv"),
        format!("{header}\nempty_ci,1,solid_ci,'=1+1,solid_sq,1\nempty_ci,2,solid_ci,'=1+1,solid_sq,1\n")
    );
    assert_eq!(project.read("out/k4.csv"), format!("{header},cat4,id4\n"));
    assert!(
        project.read("out/k1.svg").contains(">&lt;dotted&gt;</text>")
            && !project.read("out/k2.svg").contains("dotted")
    );
}

#[test]
fn instances_and_gaps_are_written_as_geojson() {
    let project = Project::new();
    project.write("towns.csv", TOWNS);
    let found =
        project.run(&words("colocate towns.csv --gaps --json --instances out --format geojson")).json();
    assert_eq!(
        (&found["gaps"][0]["name"], &found["gaps"][0]["consequent"], &found["gaps"][1]),
        (&json!("Lone Cup"), &json!("books"), &Value::Null)
    );
    let read = |name: &str| {
        serde_json::from_str::<Value>(&project.read(name)).unwrap()["features"][0]["geometry"].clone()
    };
    assert_eq!(
        read("out/k2.geojson"),
        json!({"type": "MultiPoint", "coordinates": [[25.0, 61.0], [25.0, 61.00045]]})
    );
    assert_eq!(read("out/gaps.geojson"), json!({"type": "Point", "coordinates": [25.0, 60.03]}));
}

#[test]
fn a_place_with_two_categories_is_never_its_own_neighbour() {
    let project = Project::new();
    project.write("a.csv", "lat,lon,keywords\n60,25,\"food,cafe\"\n61,25,\"food,bar\"\n");
    let found = |line| project.run(&words(line)).json();
    assert_eq!(found("colocate a.csv --json")["instances"], 2);
    let all = found("colocate a.csv --json --count-under all --theta 0");
    assert_eq!((&all["instances"], &all["patterns"]), (&json!(4), &json!([])));
}

#[test]
fn bad_input_is_named() {
    let project = Project::new();
    project.write("towns.csv", TOWNS);
    project.write("bare.csv", "name,lat,lon\nA,60,25\n");
    for (flags, cause) in [
        ("towns.csv --distance -5", "distance must be"),
        ("towns.csv --k 0", "k must be"),
        ("towns.csv --theta 1.1", "theta must be"),
        ("towns.csv --alpha nan", "alpha must be"),
        ("towns.csv --significance --shuffles 0", "shuffles must be"),
        ("towns.csv --categories zoo", "selection is empty"),
        ("towns.csv --column category=Kind", "no column \"Kind\""),
        ("bare.csv", "has a category"),
        ("--k 2", "there is no index"),
    ] {
        let told = project.fail(&words(&format!("colocate {flags}"))).stderr;
        assert!(told.contains(cause), "{flags}: {told}");
    }
}

#[test]
fn addenda_are_stored_replaced_and_cleared() {
    let project = Project::talkative();
    project.import(TOWNS);
    let addendum = |name: &str| {
        project.run(&["search", name, "--json"]).json()["features"][0]["properties"]["addendum"].clone()
    };
    project.run(&words("colocate --dry-run"));
    assert_eq!(addendum("Tap"), Value::Null);

    assert!(project.run(&["colocate"]).stderr.contains("Stored rules on 8 records"));
    let rule = |from: &str, to: &str, probability: f64| json!({"antecedent": [from], "consequent": to, "participation_index": 0.75, "conditional_probability": probability});
    let rules = json!({"distance_m": 100.0, "category": "cafe", "rules": [rule("books", "cafe", 1.0), rule("cafe", "books", 0.75)]});
    assert_eq!(addendum("Blue Cup"), json!({"shop": {"phone": "123"}, "colocation": rules}));
    assert_eq!(addendum("Lone Cup"), Value::Null);

    project.run(&words("colocate --categories bar,hotel --distance 60"));
    assert_eq!(addendum("Blue Cup"), json!({"shop": {"phone": "123"}}));
    assert_eq!(addendum("Tap")["colocation"]["distance_m"], 60.0);

    let heap: String = (0..1200).map(|at| format!("x{at},Stall,62,25,kind{}\n", at % 4)).collect();
    project.import(&format!("id,name,lat,lon,category\n{heap}"));
    assert!(project.fail(&words("colocate --k 4")).stderr.contains("use a smaller distance or k"));
    assert_eq!(addendum("Tap")["colocation"]["distance_m"], 60.0);

    project.write("places.csv", TOWNS);
    project.run(&words("import places.csv --rebuild"));
    assert_eq!(addendum("Tap"), Value::Null);
}

#[test]
fn rules_are_listed_by_category_and_locality() {
    let project = Project::new();
    project.import(TOWNS);
    assert_eq!(
        project.serve(&[]).json("/v1/colocation"),
        json!({"parameters": null, "total": 0, "rules": []})
    );
    for command in ["colocate", "colocate --per-locality"] {
        project.run(&words(command));
        let server = project.serve(&[]);
        assert_eq!(consequents(&server.json("/v1/colocation")), ["bar", "hotel", "cafe", "books"]);
        assert_eq!(consequents(&server.json("/v1/colocation?categories=Books&size=1")), ["cafe"]);
        let local = server.json("/v1/colocation?locality=bo");
        assert_eq!(consequents(&local), ["bar", "hotel"]);
        assert_eq!(local["rules"][0]["locality"].as_str(), command.ends_with("locality").then_some("Bo"));
    }
}

#[test]
fn a_consequent_just_outside_the_area_closes_a_gap() {
    let project = Project::new();
    project.import(TOWNS);
    let server = project.serve(&[]);
    let area = "boundary.rect.min_lon=24&boundary.rect.max_lon=26&boundary.rect.min_lat=59&boundary.rect.max_lat=60.0001";
    let path = format!("/v1/colocation/gaps?antecedent=cafe&consequent=books&{area}");
    assert_eq!(server.json(&format!("{path}&distance=30"))["features"], json!([]));
    assert_eq!(
        server.json(&format!("{path}&distance=10"))["features"][0]["properties"]["gid"],
        "csv:venue:c1"
    );
    assert!(server.get(&path).text.contains("'distance' must be given"));
    let mistyped = format!("{}&distance=30", path.replace("books", "book"));
    assert!(server.get(&mistyped).text.contains("no place has the category 'book'"));

    project.import("id,lat,lon,category,name,city\nt,10,10,tea,Pot,Here\nu,10.0001,10,tea,Urn,There\nb,10.0002,10,buns,Oven,There\n");
    let server = project.serve(&[]);
    let here = server.json("/v1/place?ids=csv:venue:t")["features"][0]["properties"]["locality_gid"].take();
    let gaps = |metres| {
        let area = format!("boundary.gid={}&distance={metres}", here.as_str().unwrap());
        server.json(&format!("/v1/colocation/gaps?antecedent=tea&consequent=buns&{area}"))["features"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!([5, 30].map(gaps), [1, 0]);
}

crate::support::node::also_on_a_node!(
    addenda_are_stored_replaced_and_cleared,
    rules_are_listed_by_category_and_locality,
    a_consequent_just_outside_the_area_closes_a_gap,
);
