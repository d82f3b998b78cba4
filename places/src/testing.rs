//! Records and indexes for tests.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;
use vicus_index::{Embedded, Index, Origin, Reader};
use vicus_schema::{Point, Record};

use crate::Places;
use crate::kind::Vocabulary;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn vocabulary() -> Arc<Vocabulary> {
    Places::open(None, None).unwrap().vocabulary
}

/// A venue whose id is its name.
pub(crate) fn place(name: &str, lat: f64, lon: f64, categories: &[&str]) -> Record {
    Record {
        source: "test".into(),
        layer: "venue".into(),
        id: name.into(),
        names: vec![name.into()],
        point: Point { lat, lon }.rounded(),
        categories: categories.iter().map(|category| (*category).to_owned()).collect(),
        ..Record::default()
    }
}

/// A square of places, `side` by `side`, each a thousandth of a degree from the next.
pub(crate) fn block(category: &str, centre: Point, side: i32) -> Vec<Record> {
    let at = |origin: f64, step: i32| origin + f64::from(step - side / 2) / 1000.0;
    let wrapped = |lon: f64| (lon + 540.0) % 360.0 - 180.0;
    let points = (0..side * side).map(|n| (at(centre.lat, n / side), wrapped(at(centre.lon, n % side))));
    points.map(|(lat, lon)| place(&format!("{category} {lat:.4} {lon:.4}"), lat, lon, &[category])).collect()
}

pub(crate) struct Fixture {
    pub(crate) places: Places,
    index: Embedded,
    _folder: TempDir,
}

impl Fixture {
    /// Its tiles are tiny, so that a few records cross many of their edges.
    pub(crate) fn new(records: Vec<Record>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut places = Places::open(None, None).unwrap();
        places.limits.places_per_tile = 24;
        let fixture = Self { places, index: Embedded::new(folder.path().join("index")), _folder: folder };
        fixture.add(records);
        fixture
    }

    pub(crate) fn add(&self, records: Vec<Record>) {
        let mut writer = self.index.writer().unwrap();
        writer.add(records.into_iter().map(|record| (record, Origin::default())).collect()).unwrap();
        writer.commit().unwrap();
    }

    pub(crate) fn reader(&self) -> Arc<dyn Reader> {
        self.index.reader().unwrap()
    }
}
