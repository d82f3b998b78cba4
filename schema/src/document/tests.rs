use geo_types::polygon;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::{Address, Parent, Placetype, Point, Record, Rect};

fn parent(placetype: Placetype, id: &str, name: &str, abbr: &str) -> Parent {
    Parent { placetype, id: id.into(), name: name.into(), abbr: abbr.into(), source: Default::default() }
}

fn address(street: &str, postcode: &str, country: &str) -> Record {
    Record {
        source: "register".into(),
        layer: "address".into(),
        id: "A3".into(),
        point: Point { lat: 52.503, lon: 13.395 },
        names: vec![format!("7 {street}")],
        address: Address {
            number: "7".into(),
            street: street.into(),
            postcode: postcode.into(),
            ..Address::default()
        },
        parents: vec![parent(Placetype::Country, "3", "Somewhere", country)],
        ..Record::default()
    }
}

fn round_trip(record: &Record) -> Record {
    let text = Value::Object(record.to_document()).to_string();
    Record::from_document(&record.gid().to_string(), &serde_json::from_str(&text).unwrap()).unwrap()
}

/// The values are those that the Pelias CSV importer wrote for this address.
#[test]
fn a_german_address_is_written_as_pelias_writes_it() {
    let names = json!({"default": ["7 Lindenstraße", "7 Linden Straße", "7 Lindenstr"]});
    let expected = json!({
        "source": "register", "layer": "address", "source_id": "a3", "name": names, "phrase": names,
        "center_point": {"lon": 13.395, "lat": 52.503},
        "address_parts": {"street": ["Lindenstraße", "Linden Straße", "Lindenstr"], "number": "7", "zip": "10969"},
        "parent": {"country": ["Somewhere"], "country_id": ["3"], "country_a": ["DEU"], "country_source": [null]},
    });
    assert_eq!(Value::Object(address("Lindenstraße", "10969", "DEU").to_document()), expected);
}

#[test]
fn streets_gain_the_spellings_of_their_country() {
    for (street, country, spellings) in [
        ("Berliner Platz", "AUT", json!(["Berliner Platz", "Berlinerplatz", "Berlinerpl"])),
        ("Hauptstr.", "CHE", json!(["Hauptstr.", "Haupt Straße", "Hauptstraße"])),
        ("Waldweg", "DEU", json!(["Waldweg", "Wald Weg"])),
        ("Platz der Republik", "DEU", json!("Platz der Republik")),
        ("Kerkstraat", "NLD", json!(["Kerkstraat", "Kerk Straat", "Kerkstr"])),
        ("Lindenstraße", "FRA", json!("Lindenstraße")),
    ] {
        assert_eq!(address(street, "", country).to_document()["address_parts"]["street"], spellings);
    }
}

#[test]
fn a_dutch_postcode_is_written_both_ways() {
    let written = |postcode| address("Dam", postcode, "NLD").to_document()["address_parts"]["zip"].clone();
    assert_eq!(written("1234AB"), json!(["1234AB", "1234 AB"]));
    assert_eq!(written("1234 AB"), json!(["1234 AB", "1234AB"]));
    assert_eq!(written("E8 1DN"), json!("E8 1DN"));
}

#[test]
fn a_nameless_record_keeps_its_name_and_phrase_objects() {
    let document = Record { names: Vec::new(), ..address("Dam", "", "NLD") }.to_document();
    assert_eq!((&document["name"], &document["phrase"]), (&json!({}), &json!({})));
}

#[test]
fn every_part_of_a_record_comes_back() {
    let mut record = address("Kerkstraat", "1234AB", "NLD");
    record.id = "Way/7:b".into();
    record.address.unit = "2B".into();
    record.address.cross_street = "Molenweg".into();
    record.translations.insert("fy".into(), vec!["Tsjerkestrjitte 7".into()]);
    record.parents.splice(..0, ["Goes", "Kloetinge"].map(|name| parent(Placetype::Locality, name, name, "")));
    record.categories = vec!["building:house".into()];
    (record.popularity, record.population) = (5, 9_007_199_254_740_993);
    record.addenda.insert("hours".into(), r#"{"b":1.50,"a":[]}"#.into());
    record.bbox = Some(Rect { min_lon: 0.1, min_lat: 0.2, max_lon: 1.000001, max_lat: 1.5 });
    record.shape = Some(Box::new(polygon![(x: 0.1, y: 0.2), (x: 1.000001, y: 0.2), (x: 0.3, y: 1.5)].into()));
    assert_eq!(round_trip(&record), record);
}

#[test]
fn other_importers_habits_are_read() {
    let source = json!({
        "center_point": {"lat": "1.5", "lon": 2}, "name": {"default": 7, "en": []}, "category": "food",
        "parent": {"locality": ["Wien", "Vienna"], "locality_id": [101], "locality_a": [null]},
        "popularity": 3.0, "addendum": {"note": "not JSON"},
    });
    let record = Record::from_document("osm:venue:node/1", &source).unwrap();
    assert_eq!((record.point, record.name(), record.popularity), (Point { lat: 1.5, lon: 2.0 }, "7", 3));
    assert_eq!(record.parents, ["Wien", "Vienna"].map(|name| parent(Placetype::Locality, "101", name, "")));
    assert_eq!(record.categories, ["food"]);
    assert_eq!(record.addenda["note"], r#""not JSON""#);
    assert!(record.translations.is_empty());
}

#[test]
fn a_document_without_a_position_is_named() {
    let error = Record::from_document("a:b:c", &json!({"center_point": [1, 2]})).unwrap_err();
    assert_eq!(error.to_string(), "the document a:b:c has no center_point with lat and lon");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_street_comes_back_without_its_aliases(
        street in "(\\PC|İ|ẞ| |straße| Straße|str\\.|weg| Platz|l\\.){1,6}",
        postcode in "[0-9é]{3,4} ?[A-Zé]{0,2}",
        country in "DEU|NLD",
    ) {
        let record = address(&street, &postcode, &country);
        prop_assert_eq!(round_trip(&record), record);
    }
}
