use proptest::prelude::*;
use vicus_schema::{Point, Record};

use super::*;
use crate::testing::{Fixture, block, place, seeded};

const CATEGORIES: [&str; 3] = ["cafe", "books", "hotel"];
const ORIGIN: Point = Point { lat: 0.0, lon: 0.0 };

fn around(centre: Point, radius_m: f64) -> Search {
    let within = Circle { centre, radius_m };
    Search {
        within,
        query: String::new(),
        categories: Vec::new(),
        near: None,
        limit: 20,
        offset: 0,
        text_share: 0.5,
    }
}

fn ids(fixture: &Fixture, search: &Search) -> (usize, Vec<String>) {
    let found = fixture.places.search(&*fixture.reader(), search).unwrap();
    let id =
        |hit: &Hit| serde_json::from_str::<Value>(hit.details()).unwrap()["id"].as_str().unwrap().to_owned();
    (found.total, found.hits.iter().map(|hit| id(hit).replace("test:venue:", "")).collect())
}

/// Looks at every record, and every pair.
fn exhaustive(records: &[Record], search: &Search) -> (usize, Vec<String>) {
    let is_any =
        |record: &Record, wanted: &[String]| wanted.is_empty() || wanted.contains(&record.categories[0]);
    let mut hits = Vec::new();
    for record in records {
        let metres = search.within.centre.metres_to(record.point);
        let has_partner = |near: &Near| {
            let is_close = |other: &Record| record.point.metres_to(other.point) <= near.distance_m;
            records
                .iter()
                .any(|other| other.id != record.id && is_any(other, &near.categories) && is_close(other))
        };
        if metres > search.within.radius_m
            || !is_any(record, &search.categories)
            || !search.near.iter().all(has_partner)
        {
            continue;
        }
        let metres = (metres * 1e3).round() / 1e3;
        let geo = 1.0 - metres / search.within.radius_m;
        let text = crate::text::of_place(record.all_names(), record.categories.iter().map(String::as_str));
        let score = match Query::new(&search.query).score(&text) {
            _ if search.query.is_empty() => geo,
            Some(text) => search.text_share * text + (1.0 - search.text_share) * geo,
            None => continue,
        };
        hits.push((-score, metres, record.id.clone()));
    }
    hits.sort_by(|a, b| a.partial_cmp(b).unwrap());
    (hits.len(), hits.into_iter().skip(search.offset).take(search.limit).map(|(.., id)| id).collect())
}

fn categories() -> impl Strategy<Value = Vec<String>> {
    proptest::sample::subsequence(CATEGORIES.map(str::to_owned).to_vec(), 0..3)
}

prop_compose! {
    fn searches()(
        radius_m in 50.0..9000.0, query in "(|||red|red inn|bo)", categories in categories(),
        near in proptest::option::of((categories(), 20.0..900.0)),
        limit in 1..40usize, offset in prop_oneof![Just(0), 0..60usize], text_share in 0.0..1.0,
    ) -> Search {
        let near = near.map(|(categories, distance_m)| Near { categories, distance_m });
        Search { query, categories, near, limit, offset, text_share, ..around(ORIGIN, radius_m) }
    }
}

proptest! {
    #![proptest_config(seeded(16))]
    #[test]
    fn totals_and_order_equal_an_exhaustive_search(
        (lat, lon, spread) in prop_oneof![Just((0.0, 0.0, 1.0)), Just((-16.8, 180.0, 1.0)), Just((65.0, -179.99, 2.0)), Just((89.97, 0.0, 6000.0))],
        // On a lattice, so that places tie and lie on the edges of tiles.
        spots in proptest::collection::vec((-25..25, -25..25, 0..3usize, "(Red|Red Inn|Redwood|Inn|Boat)"), 0..250),
        searches in proptest::collection::vec((searches(), -25..25, -25..25), 12),
        bytes in prop_oneof![Just(usize::MAX), Just(20_000)],
    ) {
        let at = |north: i32, east: i32| Point {
            lat: lat + f64::from(north) / 1e3,
            lon: (lon + f64::from(east) / 1e3 * spread + 540.0f64) % 360.0 - 180.0,
        };
        let records: Vec<_> = spots.into_iter().enumerate().map(|(id, (north, east, category, name))| {
            let point = at(north, east);
            Record { id: id.to_string(), ..place(&name, point.lat, point.lon, &[CATEGORIES[category]]) }
        }).collect();
        let mut fixture = Fixture::new(records.clone());
        fixture.places.limits.bytes = bytes;
        for (mut search, north, east) in searches {
            search.within.centre = at(north, east);
            prop_assert_eq!(ids(&fixture, &search), exhaustive(&records, &search), "{:?}", search);
        }
    }
}

#[test]
fn addresses_and_areas_are_not_places_but_any_other_layer_is() {
    let of_layer = |layer: &str| Record { layer: layer.into(), ..place(layer, 0.0, 0.0, &[]) };
    let fixture = Fixture::new(["address", "street", "locality", "depot"].map(of_layer).into());
    assert_eq!(ids(&fixture, &around(ORIGIN, 10.0)).1, ["test:depot:depot"]);
}

#[test]
fn a_slip_is_forgiven_only_when_nothing_matches() {
    let fixture = Fixture::new(vec![place("Marlin", 0.0, 0.0, &[]), place("Martin", 0.0, 0.0, &[])]);
    let find = |query: &str| ids(&fixture, &Search { query: query.into(), ..around(ORIGIN, 10.0) }).1;
    assert_eq!(find("martin"), ["Martin"]);
    assert_eq!(find("marvin"), ["Marlin", "Martin"]);
}

#[test]
fn a_change_to_the_index_shows_at_once() {
    let fixture = Fixture::new(vec![place("Old", 0.0, 0.001, &[])]);
    assert_eq!(ids(&fixture, &around(ORIGIN, 500.0)).1, ["Old"]);
    fixture.add(vec![place("New", 0.0, 0.0, &[])]);
    assert_eq!(ids(&fixture, &around(ORIGIN, 500.0)).1, ["New", "Old"]);
}

#[test]
fn tiles_are_kept_only_within_the_budget() {
    for (bytes, kept) in [(usize::MAX, true), (10_000, false)] {
        let mut fixture = Fixture::new(block("cafe", ORIGIN, 20));
        fixture.places.limits.bytes = bytes;
        let near = Some(Near { categories: vec!["cafe".into()], distance_m: 200.0 });
        let request = Search { near, ..around(ORIGIN, 5000.0) };
        let search = || fixture.places.search(&*fixture.reader(), &request).unwrap();
        assert!(!search().from_memory);
        assert_eq!((search().total, search().from_memory), (400, kept));
    }
}

#[test]
fn a_family_holds_plain_words_and_tags_alike() {
    let records = [("Word", "cafe"), ("Tag", "amenity:cafe"), ("Inn", "hotel")];
    let fixture = Fixture::new(records.map(|(name, category)| place(name, 0.0, 0.0, &[category])).into());
    let search = Search { categories: vec!["eat_and_drink".into()], ..around(ORIGIN, 10.0) };
    assert_eq!(ids(&fixture, &search).1, ["Tag", "Word"]);
}
