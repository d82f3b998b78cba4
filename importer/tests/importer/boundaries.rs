//! Records gain parents from whatever polygons are at hand.

use serde_json::{Value, json};
use vicus_importer::Import;
use vicus_schema::Placetype;

use crate::support::*;

const SHOPS: &str = "id,name,lat,lon\n1,In,1.5,1.5\n2,Hole,2.5,2.5\n3,Out,-9,-9\n";

fn square(from: f64, to: f64) -> Value {
    json!([[from, from], [to, from], [to, to], [from, to], [from, from]])
}

fn area(properties: Value, rings: &[Value]) -> String {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": rings}}).to_string()
}

fn areas() -> String {
    area(json!({"id": "t", "name": "Alden", "layer": "locality"}), &[square(1.0, 4.0), square(2.0, 3.0)])
        + &area(json!({"id": "c", "name": "Ghana", "admin_level": 2}), &[square(0.0, 5.0)])
}

pub(crate) fn gazetteer() -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let database = rusqlite::Connection::open(file.path()).unwrap();
    database.execute("CREATE TABLE geojson (id INTEGER, body TEXT)", []).unwrap();
    for (properties, size) in [
        (
            json!({"wof:id": 1, "wof:name": "Ghana", "wof:placetype": "country", "wof:country": "GH", "name:swe_x_preferred": ["Guldkusten"]}),
            5.0,
        ),
        (json!({"wof:id": 2, "wof:name": "Alden", "wof:placetype": "locality", "mz:is_current": -1}), 2.0),
        (json!({"wof:id": 3, "wof:name": "Former", "wof:placetype": "county", "mz:is_current": 0}), 3.0),
        (json!({"wof:id": 2, "src:alt_label": "quattroshapes"}), 3.0),
    ] {
        database
            .execute("INSERT INTO geojson VALUES (0, ?)", [area(properties, &[square(0.0, size)])])
            .unwrap();
    }
    std::fs::read(file.path()).unwrap()
}

fn shops_parents(scratch: &Scratch) -> [String; 3] {
    [1, 2, 3].map(|id| parents(&scratch.get(&format!("csv:venue:{id}"))))
}

const EXPECTED: [&str; 3] = ["country:Ghana locality:Alden", "country:Ghana", ""];

#[test]
fn polygons_later_in_the_same_import_give_parents() {
    let mut scratch = Scratch::new();
    let paths = vec![scratch.write("shops.csv", SHOPS), scratch.write("areas.geojson", areas())];
    scratch.run(&Import { paths, ..Import::default() }).unwrap();
    assert_eq!(shops_parents(&scratch), EXPECTED);
    assert_eq!(scratch.get("csv:venue:1").country().map(|country| country.iso2), Some("GH"));
    assert_eq!(parents(&scratch.get("csv:country:c")), "country:Ghana");
}

#[test]
fn polygons_of_an_earlier_import_give_parents_unless_the_lookup_is_off() {
    let mut scratch = Scratch::new();
    scratch.import("areas.geojson", areas()).unwrap();
    scratch.import("shops.csv", SHOPS).unwrap();
    assert_eq!(shops_parents(&scratch), EXPECTED);
    scratch.settings.imports.admin_lookup.enabled = false;
    scratch.import("shops.csv", SHOPS).unwrap();
    assert_eq!(shops_parents(&scratch), ["", "", ""]);
}

#[test]
fn polygons_that_name_no_layer_are_given_one() {
    let mut scratch = Scratch::new();
    let towns = scratch.write("towns.geojson", area(json!({"NAME": "Alden"}), &[square(1.0, 2.0)]));
    let paths = vec![scratch.write("shops.csv", SHOPS)];
    let with = |layer| Import {
        paths: paths.clone(),
        boundaries: vec![(layer, towns.clone())],
        ..Import::default()
    };
    assert_has(&scratch.run(&with(None)).unwrap_err().to_string(), "--boundaries locality=FILE");
    assert_eq!(scratch.run(&with(Some(Placetype::Locality))).unwrap().outcome.added, 4);
    assert_eq!(shops_parents(&scratch), ["locality:Alden", "", ""]);

    // A new edition of the shops leaves the towns.
    let again = Import { paths: paths.clone(), mode: vicus_importer::Mode::Replace, ..Import::default() };
    assert_eq!(scratch.run(&again).unwrap().outcome.deleted, 0);
}

#[test]
fn whos_on_first_serves_from_a_pelias_data_folder_and_imports() {
    let mut scratch = Scratch::new();
    scratch.settings.imports.whosonfirst.datapath = Some(scratch.path("wof"));
    scratch.import("shops.csv", SHOPS).unwrap();
    assert_eq!(shops_parents(&scratch), ["", "", ""]);
    scratch.write("wof/sqlite/whosonfirst-data-admin-gh-latest.db", gazetteer());
    scratch.import("shops.csv", SHOPS).unwrap();
    assert_eq!(shops_parents(&scratch), EXPECTED);

    let records = read(gzip(gazetteer()));
    assert_eq!(
        records.iter().map(|it| it.gid().to_string()).collect::<Vec<_>>(),
        ["whosonfirst:country:1", "whosonfirst:locality:2"]
    );
    assert_eq!((&*records[0].translations["sv"][0], &*records[1].parents[0].abbr), ("Guldkusten", "GHA"));
}

#[test]
fn natural_earth_regions_give_their_code_and_their_country() {
    let mut scratch = Scratch::new();
    let properties = json!({"featurecla": "Admin-1", "adm1_code": "USA-1", "adm0_a3": "USA", "name": "Oregon", "postal": "OR", "region": "West"});
    scratch.import("states.geojson", area(properties, &[square(1.0, 2.0)])).unwrap();
    scratch.import("shops.csv", SHOPS).unwrap();
    let shop = scratch.get("csv:venue:1");
    assert_eq!((&*parents(&shop), &*shop.parents[1].abbr), ("country:United States region:Oregon", "OR"));
}
