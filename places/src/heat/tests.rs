use geo::{BooleanOps, Contains, Validation};

use super::*;
use crate::testing::{Fixture, block};

fn heat<'a>(fixture: &'a Fixture, area: Area, category: &str) -> HeatMap<'a> {
    fixture.places.heat_map(&*fixture.reader(), area, fixture.places.group(category)).unwrap()
}

fn holds(level: &Level, lat: f64, lon: f64) -> bool {
    level.shape.contains(&geo::Point::new(lon, lat))
}

#[test]
fn five_valid_levels_nest_round_a_ring_of_places_with_an_island() {
    let centre = Point { lat: 0.0, lon: 0.0 };
    let mut records = block("bar", centre, 25);
    records.retain(|record| !(250.0..900.0).contains(&centre.metres_to(record.point)));
    let fixture = Fixture::new(records);
    // The area cuts through the ring in the east.
    let map = heat(&fixture, Area { west: -0.02, south: -0.02, east: 0.011, north: 0.02 }, "vnightlife");
    assert_eq!(map.levels.iter().map(|level| level.name).collect::<String>(), "ABCDE");
    for level in &map.levels {
        assert!(level.shape.is_valid(), "{}", level.name);
        assert!(
            holds(level, 0.0, 0.0) && holds(level, 0.01, 0.0) && !holds(level, 0.005, 0.0),
            "{}",
            level.name
        );
    }
    for pair in map.levels.windows(2) {
        assert!(pair[1].shape.unsigned_area() < pair[0].shape.unsigned_area());
        assert!(pair[1].shape.difference(&pair[0].shape).unsigned_area() < 1e-10);
    }
}

#[test]
fn an_area_may_cross_the_antimeridian() {
    let fixture = Fixture::new(block("cafe", Point { lat: -16.8, lon: 180.0 }, 5));
    let map = heat(&fixture, Area { west: 179.99, south: -16.81, east: -179.99, north: -16.79 }, "eating");
    assert!(holds(&map.levels[4], -16.8, 179.9995) && holds(&map.levels[4], -16.8, -179.9995));
}

#[test]
fn only_categories_with_a_place_inside_are_listed() {
    let [here, there] = [0.0, 0.011].map(|lat| Point { lat, lon: 0.0 });
    let fixture = Fixture::new([block("cafe", here, 1), block("museum", there, 1)].concat());
    let map = heat(&fixture, Area { west: -0.01, south: -0.01, east: 0.01, north: 0.01 }, "shopping");
    assert_eq!(map.categories, ["eating"]);
    assert_eq!(map.levels.iter().map(|level| level.shape.0.len()).collect::<Vec<_>>(), [0; 5]);
}

#[test]
fn levels_are_the_same_for_a_city_in_the_corner_of_a_wide_area() {
    let fixture = Fixture::new(block("cafe", Point { lat: 0.0, lon: 0.0 }, 9));
    let hottest = |from: f64| {
        let area = Area { west: from, south: from, east: from + 1.5, north: from + 1.5 };
        heat(&fixture, area, "eating").levels[4].density
    };
    assert_eq!(hottest(-0.05), hottest(-0.75));
}
