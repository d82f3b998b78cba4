//! Published formats need no flags. The rows are made up, in each publisher's columns.

use serde_json::{Value, json};
use vicus_importer::{Import, Mode};
use vicus_schema::{Point, Record};

use crate::support::*;

const CORE: &str = "safegraph_place_id,location_name,brands,top_category,naics_code,latitude,longitude,street_address,city,region,postal_code,open_hours,iso_country_code\n\
    sg:1,Hut 12,\"Hut,Pie Co\",Restaurants,722513,42.3,-72.7,28 Elm St,Easthampton,MA,1027,\"{\"\"Mon\"\":[]}\",US\n";
const GEOMETRY: &str = "safegraph_place_id,latitude,longitude,polygon_wkt\nsg:1,42.3,-72.7,\"POLYGON((-73 42,-72 42,-72 43,-73 42))\"\n";
const PATTERNS: &str = "safegraph_place_id,location_name,date_range_start,raw_visit_counts\n\
    sg:1,Hut 12,2020-09-14,40\nsg:1,Hut 12,2020-09-07,17\nsg:2,Elsewhere,2020-09-07,5\n";

fn safegraph(record: &Record) -> Value {
    serde_json::from_str(&record.addenda["safegraph"]).unwrap()
}

#[test]
fn openaddresses_as_csv_and_as_lines_of_geojson() {
    let table = read(
        "LON,LAT,NUMBER,STREET,UNIT,CITY,DISTRICT,REGION,POSTCODE,ID,HASH\n144.9,-37.8,10,BAY ST,2,KEW,,VIC,3101,p7,ab12\n",
    );
    let properties = json!({"hash": "ab12", "number": "10", "street": "BAY ST", "unit": "2", "city": "KEW", "district": "", "region": "VIC", "postcode": "3101", "id": "p7"});
    let feature = json!({"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [144.9, -37.8]}});
    assert_eq!(read(feature.to_string()), table);
    assert_eq!((&*table[0].gid().to_string(), table[0].name()), ("openaddresses:address:ab12", "10 BAY ST"));
}

#[test]
fn ban_joins_number_and_suffix_and_knows_the_arrondissements() {
    let records = read(
        "id;numero;rep;nom_voie;code_postal;code_insee;nom_commune;x;y;lon;lat\n\
         a;12;bis;Rue Haute;75001;75101;Paris 1er Arrondissement;650852.9;6862571.2;2.33;48.86\n\
         b;99999;;Le Moulin;01400;01001;Clémenciat;848000;6563000;4.92;46.15\n",
    );
    assert_eq!((records[0].name(), records[0].point.lon), ("12 bis Rue Haute", 2.33));
    assert_eq!(parents(&records[0]), "country:France locality:Paris borough:Paris 1er Arrondissement");
    assert_eq!((&*records[1].gid().to_string(), &*records[1].address.postcode), ("ban:street:b", "01400"));
}

#[test]
fn safegraph_files_join_by_id_in_any_order() {
    let mut scratch = Scratch::new();
    let paths = [("core.csv", CORE), ("patterns.csv", PATTERNS), ("geometry.csv", GEOMETRY)];
    let paths = paths.map(|(name, text)| scratch.write(name, text)).into();
    assert_eq!(scratch.run(&Import { paths, ..Import::default() }).unwrap().outcome.added, 1);
    assert_has(&scratch.warnings, "patterns.csv: 1 rows have no position");
    let place = scratch.get("safegraph:venue:sg:1");
    assert_eq!((place.popularity, &*place.address.postcode, place.shape.is_some()), (40, "01027", true));
    assert_eq!(place.names, ["Hut 12", "Hut", "Pie Co"]);
    assert_eq!(place.categories, ["restaurants", "naics:722513"]);
    assert_eq!(safegraph(&place)["open_hours"], json!({"Mon": []}));
}

#[test]
fn safegraph_patterns_join_places_that_were_imported_before() {
    let mut scratch = Scratch::new();
    assert_has(&scratch.import("patterns.csv", PATTERNS).unwrap_err().to_string(), "with its Core file");
    scratch.import("core.csv", CORE).unwrap();
    assert_eq!(scratch.import("patterns.csv", PATTERNS).unwrap().outcome.replaced, 1);
    let place = scratch.get("safegraph:venue:sg:1");
    assert_eq!((place.popularity, &safegraph(&place)["brands"]), (40, &json!(["Hut", "Pie Co"])));

    let paths = vec![scratch.write("core.csv", CORE.replace("sg:1", "sg:2")), scratch.path("patterns.csv")];
    scratch.run(&Import { paths, mode: Mode::Replace, ..Import::default() }).unwrap();
    assert_eq!(scratch.gids(), ["safegraph:venue:sg:2"]);
}

#[test]
fn geojson_in_each_of_its_forms() {
    let features = [
        json!({"type": "Feature", "id": 7, "geometry": {"type": "Point", "coordinates": [24.9, 60.1, 5]},
               "properties": {"name": "A \"}] B", "category": ["Bar", "pub"], "addendum_x_seats": 4, "city": null}}),
        json!({"properties": {"name": "Path"}, "type": "Feature",
               "geometry": {"coordinates": [[0, 0], [2, 2]], "type": "LineString"}}),
    ];
    let [a, b] = &features;
    let records = read(format!(
        "{:#}",
        json!({"features": features, "type": "FeatureCollection", "bbox": [0, 0, 1, 1]})
    ));
    assert_eq!(
        (&*records[0].id, records[0].name(), &*records[0].addenda["x"]),
        ("7", "A \"}] B", r#"{"seats":4}"#)
    );
    assert_eq!(records[0].categories, ["bar", "pub"]);
    assert_eq!(records[1].point, Point { lat: 1.0, lon: 1.0 });
    for text in [format!("{a}\r\n\r\n{b}"), format!("\x1e{a}\n\x1e{b}\n"), format!("\u{feff}[{a},{b}]")] {
        assert_eq!(read(&text), records, "{text}");
    }
    let unplaced = json!({"type": "Feature", "properties": {"name": "Nowhere"}, "geometry": null});
    assert_has(&warnings(format!("{a}\n{unplaced}\n")), ":2: the row has no position");
}

#[test]
fn geojson_that_declares_a_projection_is_reprojected() {
    let crs = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3067"}});
    let feature = json!({"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [500000, 6651411.19]}});
    let records = read(json!({"type": "FeatureCollection", "crs": crs, "features": [feature]}).to_string());
    assert_eq!(records[0].point, Point { lat: 60.0, lon: 27.0 });
}
