use vicus_schema::{Parent, Placetype, Record};

use super::*;
use crate::testing::{Fixture, block, place};

const CENTRE: Point = Point { lat: 0.0, lon: 0.0 };

fn scores(fixture: &Fixture, lat: f64, lon: f64) -> Scores<'_> {
    fixture.places.scores(&*fixture.reader(), Point { lat, lon }, Aggregator::Sum, true).unwrap()
}

fn of<T: Copy>(pairs: &[(&str, T)], group: &str) -> T {
    pairs.iter().find(|(name, _)| *name == group).unwrap().1
}

fn in_city(name: &str, records: Vec<Record>) -> Vec<Record> {
    let [id, abbr, source] = Default::default();
    let city = Parent { placetype: Placetype::Locality, name: name.into(), id, abbr, source };
    records.into_iter().map(|record| Record { parents: vec![city.clone()], ..record }).collect()
}

#[test]
fn attractiveness_falls_in_a_line_and_takes_each_aggregator() {
    let fixture = Fixture::new(vec![
        place("Here", 0.0, 0.0, &["amenity:cafe"]),
        place("There", 0.003, 0.0, &["amenity:food_court"]),
        place("Too far", 0.007, 0.0, &["amenity:cafe"]),
    ]);
    let there = 15.0 * (1.0 - CENTRE.metres_to(Point { lat: 0.003, lon: 0.0 }) / 1000.0);
    for (name, expected) in
        [("sum", 5.0 + there), ("max", there), ("mean", (5.0 + there) / 2.0), ("count", 2.0)]
    {
        let found = fixture.places.scores(&*fixture.reader(), CENTRE, name.parse().unwrap(), false).unwrap();
        assert!((of(&found.attractiveness, "restaurants") - expected).abs() < 1e-9, "{name}");
        assert_eq!(of(&found.attractiveness, "education"), 0.0);
    }
    let names: Vec<_> = scores(&fixture, 0.0, 0.0).explain.unwrap().into_iter().map(|row| row.name).collect();
    assert_eq!(names, ["There", "Here"]);
}

#[test]
fn the_centre_outscores_the_edge_and_a_longer_walk_never_scores_lower() {
    let fixture = Fixture::new(block("restaurant", CENTRE, 15));
    let [centre, edge, outside] =
        [0.0, 0.007, 0.015].map(|lat| of(&scores(&fixture, lat, 0.0).scores, "eating"));
    assert_eq!(centre[2], 99);
    assert!((0..3).all(|radius| centre[radius] > edge[radius]), "{centre:?} {edge:?}");
    assert_eq!(outside, [0, 0, 1]);
    assert!(centre.is_sorted() && edge.is_sorted());
}

#[test]
fn scores_are_at_hand_once_the_city_is_measured() {
    let fixture = Fixture::new(block("cafe", CENTRE, 3));
    let (places, reader) = (&fixture.places, fixture.reader());
    let at_hand = || places.scores_at_hand(&*reader, CENTRE, Aggregator::Max).unwrap();
    assert_eq!(at_hand(), None);
    // This reads the only tile, but is too far from the city to measure it.
    scores(&fixture, 40.0, 0.0);
    assert_eq!(at_hand(), None);
    assert_eq!(places.scores(&*reader, CENTRE, Aggregator::Max, false).ok(), at_hand());
}

#[test]
fn a_point_with_nothing_near_scores_zero() {
    for records in [Vec::new(), block("restaurant", CENTRE, 3)] {
        let fixture = Fixture::new(records);
        let far = scores(&fixture, 90.0, 180.0);
        assert_eq!((far.scores.len(), far.attractiveness.len()), (8, 8));
        assert!(far.scores.iter().all(|(_, row)| *row == [0; 3]));
        assert!(far.attractiveness.iter().all(|(_, value)| *value == 0.0));
        assert_eq!((far.top_venues.len(), far.transport.len()), (0, 0));
    }
}

#[test]
fn a_town_is_ranked_against_itself_and_not_the_city_beside_it() {
    let (city, town) = (block("bar", CENTRE, 15), block("bar", Point { lat: 0.1, lon: 0.0 }, 9));
    let town: Vec<_> = town.into_iter().step_by(2).collect();
    let named = Fixture::new([in_city("City", city.clone()), in_city("Town", town.clone())].concat());
    let found = scores(&named, 0.1, 0.0);
    assert_eq!((found.city.as_deref(), of(&found.scores, "nightlife")[2]), (Some("Town"), 99));
    let unnamed = Fixture::new([city, town].concat());
    assert!(of(&scores(&unnamed, 0.1, 0.0).scores, "nightlife")[2] < 30);
}

#[test]
fn popularity_raises_a_score_and_a_venue() {
    let famous = Record { popularity: 5000, ..place("Famous", 0.1, 0.002, &["museum"]) };
    let others = [("Near", 0.1, 0.0), ("Plain", 0.0, 0.002), ("Other", 0.0, 0.0)];
    let others = others.map(|(name, lat, lon)| place(name, lat, lon, &["museum"]));
    let fixture = Fixture::new([&[famous][..], &others].concat());
    let (with, without) = (scores(&fixture, 0.1, 0.0), scores(&fixture, 0.0, 0.0008));
    assert!(of(&with.scores, "sights")[2] > of(&without.scores, "sights")[2]);
    assert_eq!(with.top_venues.iter().map(|venue| &*venue.name).collect::<Vec<_>>(), ["Famous", "Near"]);
}

#[test]
fn transport_lists_each_stop_once_and_the_nearest_first() {
    let stop = |id: &str, name, lat| Record { id: id.into(), ..place(name, lat, 0.0, &["highway:bus_stop"]) };
    let fixture =
        Fixture::new(vec![stop("a", "Quay", 0.002), stop("b", "Quay", 0.001), stop("c", "Mill", 0.003)]);
    let found = scores(&fixture, 0.0, 0.0).transport;
    assert_eq!(
        found.iter().map(|stop| (&*stop.name, stop.distance)).collect::<Vec<_>>(),
        [("Quay", 111.2), ("Mill", 333.6)]
    );
}

#[test]
fn the_users_own_tables_replace_the_defaults() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let rules =
        file("rules.tsv", "key\tvalues\tgroup\tinfluence\trange\nfleet\tdepot,yard\tlogistics\t7\t100\n");
    let groups = file("groups.csv", "categories,groups\ndepot,work\n");
    let mut fixture = Fixture::new(vec![place("Depot", 0.0, 0.0, &["depot"])]);
    fixture.places = Places::open(Some(&rules), Some(&groups)).unwrap();
    let found = scores(&fixture, 0.0, 0.0);
    assert_eq!((&found.attractiveness[..], of(&found.scores, "work")), (&[("logistics", 7.0)][..], [99; 3]));
    assert_eq!(
        fixture.places.score_columns().len(),
        fixture.places.score_cells(&*fixture.reader(), CENTRE).unwrap().len()
    );

    let error = |rules, groups| Places::open(rules, groups).err().unwrap().to_string();
    let bare = file("bare.csv", "key,values\namenity,cafe\n");
    assert!(error(Some(&bare), None).contains("bare.csv: the rule for amenity=cafe needs a group"));
    let many = file(
        "many.csv",
        &(0..30).fold("categories,groups\n".to_owned(), |text, n| format!("{text}c{n},g{n}\n")),
    );
    assert!(error(None, Some(&many)).contains("many.csv:26: 'g24' is one group too many"));
}
