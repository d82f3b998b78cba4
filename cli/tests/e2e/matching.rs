//! Text as people write it, and how likely its answer is. The places and right answers are model-written.

use serde_json::{Value, json};

use crate::support::{Project, Server};

const IN_TURKU: &str = "&focus.point.lat=60.445&focus.point.lon=22.287";

fn project() -> Project {
    let project = Project::new();
    project.import(include_str!("data/matching.csv"));
    project
}

/// The properties of each result. The text may be followed by further parameters.
fn results(server: &Server, route: &str, text: &str) -> Vec<Value> {
    let reply = server.json(&format!("/v1/{route}?text={text}"));
    reply["features"].as_array().unwrap().iter().map(|feature| feature["properties"].clone()).collect()
}

fn first(server: &Server, text: &str) -> Value {
    results(server, "search", text).into_iter().next().unwrap_or_default()
}

#[track_caller]
fn expect(server: &Server, cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|(text, id)| (text, id, first(server, text)["id"].clone()));
    let wrong = Vec::from_iter(wrong.filter(|(_, id, found)| found != **id));
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn what_agrees_survives_any_other_text() {
    expect(
        &project().serve(&[]),
        &[
            ("Back Office, Granary Yard Business Centre, 18 Cooper Street, Leeds", "cooper"),
            ("18 Cooper Street (Little Perth)", "cooper"),
            ("3, rue, Vignes, 21000, Dijon", "vigne-3"),
            ("9 allée du Ch teau, Dijon", "chateau"),
            ("9 allÃ©e du ChÃ¢teau, Dijon", "chateau"),
            ("Lund, M, SE", "lund"),
            ("Okändgatan 4, Lund, Skåne län, 222 22, Sweden", "lund"),
            ("Lund, Schweden", "lund"),
            ("Perth, Scotland", "perth-gb"),
            ("New York State", "york-state"),
            ("New York City", "york-town"),
        ],
    );
}

#[test]
fn each_country_is_read_by_its_own_conventions() {
    let project = project();
    let server = project.serve(&[]);
    expect(
        &server,
        &[
            ("Polna 8/12, Warszawa", "polna-8"),
            ("8/12 Beach Parade, Perth", "beach-12"),
            ("3-5 rue des Vignes", "vigne-3"),
            ("Calle Mayor 41, 3º dcha, Burgos", "mayor-41"),
            ("36 Kiln Road, Leeds", "kiln/interpolated/36"),
            ("LS9 4ND 30-44", "kiln"),
            ("1500 SR 22, Salem", "route"),
            ("1500 Twenty-Second Street, Salem", "22nd"),
            ("PO Box 77, Salem, OR 97301", "salem"),
            ("220 E Maple Ave, Salem", "east-2/interpolated/220"),
            ("Neupölla 17", "village"),
            ("4 bd Henri 4, Dijon", "henri"),
            ("Via G. Verdi 6, Parma", "verdi-g"),
            ("Via C. Verdi 6, Parma", "verdi-c"),
            ("中央区銀座5丁目7-1", "ginza-5"),
            ("中央区銀座7-5-1", "ginza-7"),
            ("台南公园", "tainan"),
            ("مدينه", "medina"),
        ],
    );
    for typed in ["세조", "세종ㄷ", "세종댈"] {
        assert_eq!(results(&server, "autocomplete", typed)[0]["id"], "sejong", "{typed}");
    }
}

#[test]
fn a_search_box_takes_kinds_coordinates_and_postcodes() {
    let project = project();
    let server = project.serve(&[]);
    expect(
        &server,
        &[
            (&format!("grocery store{IN_TURKU}"), "grocer"),
            (&format!("bookstores{IN_TURKU}"), "books"),
            (&format!("nearest chemist{IN_TURKU}"), "near-park"),
            (&format!("apteekki{IN_TURKU}"), "near-park"),
            (&format!("pharmacy near Mikaelinkirkko{IN_TURKU}"), "near-church"),
            ("pharmacies near Kupittaa", "near-park"),
            ("53.79, -1.52", "cooper"),
            ("53°47'24\"N 1°31'12\"W", "cooper"),
            ("20100", "turku/postalcode"),
            ("Mikaelinkirkko", "church"),
            ("Kupittaa park", "kupittaa"),
        ],
    );
    let postcode = first(&server, "20100");
    let again = server.json(&format!("/v1/place?ids={}", postcode["gid"].as_str().unwrap()));
    assert_eq!(again["features"][0]["properties"]["label"], postcode["label"]);
}

#[test]
fn probability_tells_the_sure_from_the_guessed() {
    let project = project();
    let server = project.serve(&[]);
    let probability = |text| first(&server, text)["probability"].as_f64().unwrap_or_default();
    for sure in ["18 Cooper Street, Leeds", "Acme Ltd, 18 Cooper Street, Leeds", "Milton, WV"] {
        assert!(probability(sure) >= 0.9, "{sure}: {}", probability(sure));
    }
    for guess in ["Milton", "18 Cooper Street, York", "Maple Avenue, Salem", "qwzx lund vbnm"] {
        assert!(probability(guess) < 0.7, "{guess}: {}", probability(guess));
    }
    for misread in ["18 Cooper Street, Leeds LS9 9ZZ", "3-5 rue des Vignes"] {
        assert_eq!(first(&server, misread)["match_type"], "fallback", "{misread}");
    }
    let structured = server.json("/v1/search/structured?address=18 Cooper Street&locality=Leeds");
    assert!(structured["features"][0]["properties"]["probability"].as_f64().unwrap() >= 0.9);
}

#[test]
fn a_short_category_filters_and_an_absent_layer_only_warns() {
    let project = project();
    let server = project.serve(&[]);
    assert_eq!(first(&server, "Mikaelinkirkko&categories=bus_stop")["id"], "church-stop");
    let nearby = server.json("/v1/nearby?point.lat=60.45&point.lon=22.27&categories=books");
    assert_eq!(nearby["features"][0]["properties"]["id"], "books");

    let reply = server.json("/v1/autocomplete?text=kupit&layers=venue,intersection");
    assert_eq!(reply["features"][0]["properties"]["id"], "kupittaa");
    assert_eq!(
        reply["geocoding"]["warnings"],
        json!(["the index has no layer 'intersection', so it is ignored"])
    );
    assert_eq!(server.get("/v1/autocomplete?text=kupit&layers=intersection").status, 400);
}

#[test]
fn duplicates_that_differ_by_an_abbreviation_or_a_longer_zip_merge() {
    let found = results(&project().serve(&[]), "search", "64 Pine Street, Salem&layers=address");
    assert_eq!((found.len(), found[0]["addendum"]["dedupe"].is_array()), (1, true), "{found:?}");
}

#[test]
fn the_size_does_not_change_the_order() {
    let project = Project::new();
    let row =
        |n: u32| format!("{n},Mill {},{},{}\n", ["", "House", "Pond Inn"][n as usize % 3], n % 80, n / 80);
    project.import(&format!("id,name,lat,lon\n{}", String::from_iter((0..300).map(row))));
    let server = project.serve(&[]);
    for (route, text) in [("search", "mill"), ("search", "mill huose"), ("autocomplete", "mi")] {
        let ids = |size| {
            let found = results(&server, route, &format!("{text}&size={size}"));
            Vec::from_iter(found.into_iter().map(|it| it["id"].clone()))
        };
        let most = ids(40);
        for size in [1, 10, 20] {
            assert_eq!(ids(size), most[..size], "{text}");
        }
    }
}

#[test]
fn a_file_of_weights_changes_the_order_and_debug_shows_them() {
    let project = project();
    project.write("weights.txt", "named_after 20 0\n");
    project.configure(json!({"vicus": {"weights": "weights.txt"}}));
    let reply = project.run(&["search", "Mikaelinkirkko", "--debug", "--json"]).json();
    assert_eq!(reply["features"][0]["properties"]["id"], "church-stop");
    let features = reply["geocoding"]["debug"][0]["features"].as_array().unwrap();
    assert!(features.contains(&json!({"feature": "named_after", "value": 1.0, "rank": 20.0, "trust": 0.0})));
    assert!(project.run(&["search", "Mikaelinkirkko", "--debug"]).stdout.contains("named_after"));

    project.write("weights.txt", "\nnamed_before 1 1\n");
    let told = project.fail(&["search", "Lund"]).stderr;
    assert!(
        told.contains("weights.txt") && told.contains("line 2: 'named_before' is not a feature"),
        "{told}"
    );
}

#[test]
fn a_batch_sets_doubtful_rows_apart_with_their_runners_up() {
    let project = Project::talkative();
    project.import(include_str!("data/matching.csv"));
    let table = "text\n\"18 Cooper Street, Leeds\"\nMilton\nZqxvw\n";
    project.write("in.csv", table);
    let run = project.run(&["batch", "in.csv", "--threshold", "0.8", "--doubtful", "check.csv"]);
    let check = project.read("check.csv");
    let (sure, check) = (Vec::from_iter(run.stdout.lines()), Vec::from_iter(check.lines()));
    assert_eq!((sure.len(), check.len(), sure[0]), (2, 3, check[0]));
    assert!(sure[1].contains("csv:address:cooper") && check[2].starts_with("Zqxvw,,"));
    assert!(
        check[1].contains(":milton-1,") && check[1].contains(",true,csv:locality:milton-2,"),
        "{check:?}"
    );
    assert!(run.stderr.contains("1 doubtful, with a probability under 0.8"), "{}", run.stderr);

    let server = project.serve(&[]);
    let reply = server.post("/v1/batch?threshold=0.8", table);
    assert_eq!(Vec::from_iter(reply.text.lines()), [sure[0], sure[1], check[1], check[2]]);
    assert_eq!(reply.header("x-batch-doubtful"), "1");
    assert_eq!(server.post("/v1/batch?threshold=80", table).status, 400);
    assert!(project.fail(&["batch", "in.csv", "--doubtful", "in.csv"]).stderr.contains("in.csv"));
}

#[test]
fn openstreetmaps_other_names_are_searchable() {
    let project = Project::new();
    let node = |id: u8, tags: &[(&str, &str)]| {
        let tags = String::from_iter(tags.iter().map(|(k, v)| format!(r#"<tag k="{k}" v="{v}"/>"#)));
        format!(r#"<node id="{id}" lat="50" lon="{id}">{tags}</node>"#)
    };
    let nodes = [
        node(1, &[("shop", "convenience"), ("name", "Ecke"), ("brand", "Frischo"), ("old_name", "Krämer")]),
        node(2, &[("highway", "bus_stop"), ("name", "Markt"), ("ref", "H4711")]),
        node(3, &[("building", "house"), ("addr:housename", "Villa Sonneck")]),
    ];
    project.write("in.osm", format!(r#"<?xml version="1.0"?><osm version="0.6">{}</osm>"#, nodes.concat()));
    project.run(&["import", "in.osm"]);
    let cases =
        [("Frischo", "node/1"), ("Krämer", "node/1"), ("H4711", "node/2"), ("Villa Sonneck", "node/3")];
    expect(&project.serve(&[]), &cases);
}

crate::support::node::also_on_a_node!(
    what_agrees_survives_any_other_text,
    each_country_is_read_by_its_own_conventions,
    a_search_box_takes_kinds_coordinates_and_postcodes,
    probability_tells_the_sure_from_the_guessed,
    a_short_category_filters_and_an_absent_layer_only_warns,
    the_size_does_not_change_the_order,
);
