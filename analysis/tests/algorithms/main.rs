//! Each algorithm against another tool's answers, a slow and obvious version, or a planted answer.

mod clusters;
mod colocation;
mod geodesy;
mod grid;
mod itemsets;
mod regions;
mod shapes;
mod topics;

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use vicus_analysis::geodesy::{Angle, propagate};
use vicus_schema::Point;

const HELSINKI: Point = Point { lat: 60.17, lon: 24.94 };

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

fn expected(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(data(name)).unwrap()).unwrap()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn helsinki() -> Vec<Point> {
    let rows = csv::Reader::from_path(data("helsinki-pois.csv")).unwrap().into_records().map(Result::unwrap);
    rows.map(|row| Point { lat: row[4].parse().unwrap(), lon: row[5].parse().unwrap() }).collect()
}

fn random(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Points spread evenly over a disc.
fn scatter(centre: Point, radius_m: f64, count: usize, seed: u64) -> Vec<Point> {
    let mut random = random(seed);
    let mut point = || {
        propagate(
            centre,
            random.random_range(0.0..360.0),
            Angle::Course,
            radius_m * random.random::<f64>().sqrt(),
        )
    };
    (0..count).map(|_| point()).collect()
}

fn east_of(point: Point, metres: f64) -> Point {
    propagate(point, 0.0, Angle::Course, metres)
}

/// Up to `most` points, some on one spot, in a town, on the antimeridian or round a pole.
fn awkward_points(most: usize) -> impl Strategy<Value = Vec<Point>> {
    let centres = vec![HELSINKI, Point { lat: -16.8, lon: 180.0 }, Point { lat: 90.0, lon: 0.0 }];
    (prop::sample::select(centres), 0..most, any::<u64>()).prop_map(|(centre, count, seed)| {
        let mut points = scatter(centre, 250.0, count, seed);
        points.extend_from_within(..count / 8);
        points
    })
}

fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
