use serde_json::Value;
use vicus_analysis::geodesy::{Angle, course, distance_m, propagate};
use vicus_schema::Point;

use crate::{expected, items, number};

fn point(pair: &Value) -> Point {
    Point { lon: number(&pair[0]), lat: number(&pair[1]) }
}

fn assert_angle(found: f64, wanted: &Value, tolerance: f64, case: &Value) {
    assert!(found.abs() <= 180.0, "{found} in {case}");
    if let Some(wanted) = wanted.as_f64() {
        assert!(((found - wanted + 180.0).rem_euclid(360.0) - 180.0).abs() < tolerance, "{found} in {case}");
    }
}

#[test]
fn distances_and_courses_match_geog() {
    for case in items(&expected("geodesy.json")["pairs"]) {
        let (from, to) = (point(&case["from"]), point(&case["to"]));
        assert!((distance_m(from, to) - number(&case["distance_m"])).abs() < 1e-5, "{case}");
        assert_angle(course(from, to, Angle::Course), &case["course"], 1e-6, case);
        assert_angle(course(from, to, Angle::Bearing), &case["bearing"], 1e-6, case);
    }
}

#[test]
fn propagation_matches_geog() {
    for case in items(&expected("geodesy.json")["propagate"]) {
        let kind = if case["bearing"] == true { Angle::Bearing } else { Angle::Course };
        let to = propagate(point(&case["from"]), number(&case["angle"]), kind, number(&case["distance_m"]));
        assert_angle(to.lon, &case["lon"], 1e-8, case);
        assert_angle(to.lat, &case["lat"], 1e-8, case);
    }
}

#[test]
fn a_course_and_a_distance_lead_back_to_the_point_even_at_a_pole() {
    let places = [(90.0, 10.0), (-90.0, 0.0), (89.9999, -170.0), (12.0, 180.0), (-33.9, 151.2)];
    let places = places.map(|(lat, lon)| Point { lat, lon });
    for (from, to) in
        places.iter().flat_map(|&from| places.map(|to| (from, to))).filter(|(a, b)| a.lat + b.lat != 0.0)
    {
        let reached = propagate(from, course(from, to, Angle::Course), Angle::Course, distance_m(from, to));
        assert!(distance_m(reached, to) < 0.01, "{from:?} to {to:?} reached {reached:?}");
    }
}
