//! Who's on First is read as Pelias reads it.

use serde_json::{Value, json};
use vicus_importer::{Gazetteer, Import};
use vicus_schema::{Placetype, Point};

use crate::support::*;

/// A feature whose outline is the box in its properties.
fn feature(properties: &Value) -> String {
    let edges = properties["geom:bbox"].as_str().unwrap().split(',').map(|edge| edge.parse().unwrap());
    let [west, south, east, north]: [f64; 4] = Vec::from_iter(edges).try_into().unwrap();
    let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}).to_string()
}

fn database(areas: &[Value]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let database = rusqlite::Connection::open(file.path()).unwrap();
    database.execute("CREATE TABLE geojson (id INTEGER, body TEXT)", []).unwrap();
    for area in areas {
        database.execute("INSERT INTO geojson VALUES (0, ?)", [feature(area)]).unwrap();
    }
    std::fs::read(file.path()).unwrap()
}

fn with_gazetteer(areas: &[Value]) -> Scratch {
    let mut scratch = Scratch::new();
    scratch.write("wof/sqlite/whosonfirst-data-admin-xx-latest.db", database(areas));
    scratch.settings.imports.whosonfirst.datapath = Some(scratch.path("wof"));
    scratch
}

fn tavel() -> Vec<Value> {
    include_str!("../data/tavel.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn area(id: u32, placetype: &str, name: &str, bbox: &str, more: Value) -> Value {
    let mut area = json!({"wof:id": id, "wof:placetype": placetype, "wof:name": name, "geom:bbox": bbox, "wof:country": "US"});
    area.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    area
}

/// The town lies across the line between two counties, and belongs to the western one.
fn county_line() -> [Value; 5] {
    let hierarchy = json!([{"country_id": 1, "county_id": 2, "locality_id": 4, "region_id": -1}]);
    [
        area(1, "country", "United States", "0,0,9,9", json!({"wof:country_alpha3": "USA"})),
        area(2, "county", "Kings", "0,0,2,9", json!({"qs:a2_alt": "Kings County"})),
        area(3, "county", "Queens", "2,0,9,9", json!({"label:eng_x_preferred_longname": ["Queens County"]})),
        area(
            4,
            "locality",
            "Alden (town)",
            "1,1,4,4",
            json!({"wof:label": "Alden", "wof:hierarchy": hierarchy}),
        ),
        area(5, "neighbourhood", "Docks", "6,6,7,7", json!({"wof:hierarchy": hierarchy})),
    ]
}

#[test]
fn real_records_give_their_hierarchy_and_their_long_names() {
    let mut scratch = with_gazetteer(&tavel());
    scratch.import("shops.csv", "id,name,lat,lon\n1,Cave,44.012,4.7\n").unwrap();
    assert_eq!(
        parents(&scratch.get("csv:venue:1")),
        "country:France macroregion:Occitania region:Gard macrocounty:Nimes county:Roquemaure localadmin:Tavel locality:Tavel"
    );

    // One record alone knows its country, and no name of the areas between.
    let village = read(feature(&tavel().pop().unwrap())).remove(0);
    assert_eq!((&*parents(&village), &*village.parents[0].id), ("country:France locality:Tavel", "85633147"));
    assert!(read(feature(&tavel()[2]))[0].names.contains(&"Gard Department".to_owned()));
}

#[test]
fn a_towns_hierarchy_overrules_the_polygons_but_a_neighbourhoods_does_not() {
    let mut scratch = with_gazetteer(&county_line());
    scratch.import("shops.csv", "id,name,lat,lon\n1,In,3,3\n2,Out,5,5\n3,Quay,6.5,6.5\n").unwrap();
    let [inside, outside, quay] = [1, 2, 3].map(|id| parents(&scratch.get(&format!("csv:venue:{id}"))));
    assert_eq!(inside, "country:United States county:Kings County locality:Alden");
    assert_eq!(outside, "country:United States county:Queens County");
    assert!(quay.contains("county:Queens County") && quay.ends_with("neighbourhood:Docks"), "{quay}");

    scratch.import("all.db", database(&county_line())).unwrap();
    let town = scratch.get("whosonfirst:locality:4");
    assert_eq!((parents(&town), &town.names[..]), (inside, &["Alden", "Alden (town)"].map(String::from)[..]));
}

#[test]
fn a_postal_city_is_shown_and_the_town_still_counts() {
    let mut scratch = with_gazetteer(&county_line());
    scratch.write("postal/USA.tsv", "11111\t8\tLesser\t\tlocality\t1\n11111\t9\tPostville\t\tlocality\t5\n22222\t9\tPostville\t\tlocality\t5\n");
    scratch.write("postal/USA.override.tsv", "# Shared by several towns\n22222\t-\t-\n");
    scratch.settings.later_mut().postal_cities = Some(scratch.path("postal"));
    scratch.import("shops.csv", "id,name,lat,lon,zip\n1,A,3,3,NY 11111-2737\n2,B,3,3,22222\n").unwrap();
    assert!(
        parents(&scratch.get("csv:venue:1")).ends_with("locality:Postville locality:Lesser locality:Alden")
    );
    assert!(parents(&scratch.get("csv:venue:2")).ends_with("County locality:Alden"));
}

#[test]
fn a_missing_folder_and_an_invalid_polygon_are_not_silent() {
    let mut scratch = with_gazetteer(&[area(77, "locality", "Flat", "1,1,1,4", json!({}))]);
    scratch.import("shops.csv", "name,lat,lon\nA,3,3\n").unwrap();
    assert_has(&scratch.warnings, "the area 77 gives no parents: invalid polygon");

    scratch.settings.imports.whosonfirst.datapath = Some(scratch.path("absent"));
    let import = Import { paths: vec![scratch.path("shops.csv")], ..Import::default() };
    scratch.run(&import).unwrap();
    assert_has(&scratch.warnings, "imports.whosonfirst.datapath");
    assert!(scratch.run(&Import { strict: true, ..import }).is_err());
}

#[test]
fn the_gazetteer_gives_the_finest_area_first() {
    let gazetteer = Gazetteer::of(&with_gazetteer(&[]).settings);
    assert!(gazetteer.unwrap().is_some() && Gazetteer::of(&Scratch::new().settings).unwrap().is_none());
    let scratch = with_gazetteer(&county_line());
    let areas =
        Gazetteer::of(&scratch.settings).unwrap().unwrap().areas_at(Point { lat: 3.0, lon: 3.0 }).unwrap();
    assert_eq!(
        Vec::from_iter(areas.iter().map(|area| area.name())),
        ["Alden", "Kings County", "United States"]
    );
    assert_eq!((areas[0].point, areas[1].parent(Placetype::Locality)), (Point { lat: 2.5, lon: 2.5 }, None));
}
