//! A map drawn from the records alone: a dot for each, and the names of the foremost.

use serde::Serialize;
use vicus_index::{Filter, Reader, Recall, Result};
use vicus_schema::{Record, layer};

use crate::MapTile;

/// Dots lie on a grid of this many cells a side.
const SIDE: u32 = 1024;
const MOST_DOTS: usize = 40_000;

/// A kind of record that a map draws alike.
struct Class {
    name: &'static str,
    takes: fn(&str) -> bool,
    /// The zoom from which tiles have its names, and how many each may have.
    labels: (u32, usize),
}

const CLASSES: [Class; 4] = [
    Class { name: "area", takes: layer::is_coarse, labels: (0, 24) },
    Class { name: "street", takes: |name| name == layer::STREET, labels: (14, 80) },
    Class { name: "place", takes: layer::is_place, labels: (16, 80) },
    Class {
        name: "address",
        takes: |name| name == layer::ADDRESS || name == layer::INTERSECTION,
        labels: (0, 0),
    },
];

#[derive(Clone, Debug, Serialize)]
pub struct Backdrop {
    side: u32,
    classes: Vec<Drawn>,
}

#[derive(Clone, Debug, Serialize)]
struct Drawn {
    class: &'static str,
    /// The cells that hold a record, numbered by rows from the top left: each as its step from the one before.
    dots: Vec<u32>,
    /// The foremost first.
    labels: Vec<Label>,
}

#[derive(Clone, Debug, Serialize)]
struct Label {
    name: String,
    layer: String,
    lat: f64,
    lon: f64,
}

impl Backdrop {
    /// The work and the size of the result are bounded, however many records the tile holds.
    pub fn of(reader: &dyn Reader, tile: MapTile) -> Result<Self> {
        let mut classes = Vec::new();
        for Class { name: class, takes, labels: (first_zoom, most_labels) } in CLASSES {
            let known = reader.catalog().counts.values().flat_map(|layers| layers.keys());
            let layers = known.filter(|name| takes(name)).cloned().collect();
            let filter = Filter { layers, rect: tile.area().rects().pop(), ..Filter::default() };
            if filter.layers.is_empty() {
                continue;
            }
            let cell = |point| {
                let [column, row] =
                    tile.locate(point).map(|share| ((share * f64::from(SIDE)) as u32).min(SIDE - 1));
                row * SIDE + column
            };
            let mut cells: Vec<_> = reader.sample(&filter, MOST_DOTS)?.into_iter().map(cell).collect();
            cells.sort_unstable();
            cells.dedup();
            let dots =
                cells.iter().zip([0].iter().chain(&cells)).map(|(cell, before)| cell - before).collect();
            let is_named = !cells.is_empty() && most_labels > 0 && tile.zoom >= first_zoom;
            let named = if is_named { foremost(reader, &filter, most_labels)? } else { Vec::new() };
            let labels = named.into_iter().map(|record| Label {
                name: record.name().to_owned(),
                lat: record.point.lat,
                lon: record.point.lon,
                layer: record.layer,
            });
            classes.push(Drawn { class, dots, labels: labels.collect() });
        }
        Ok(Self { side: SIDE, classes })
    }
}

fn foremost(reader: &dyn Reader, filter: &Filter, limit: usize) -> Result<Vec<Record>> {
    let mut candidates = reader.recall(&[Recall { limit, ..Recall::default() }], filter, None)?;
    candidates.sort_by(|a, b| b.importance.total_cmp(&a.importance).then(a.key.cmp(&b.key)));
    candidates.iter().map(|candidate| candidate.record()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Fixture, place};

    #[test]
    fn a_tile_has_its_own_records_as_dots_and_the_largest_town_first() {
        let town = |name, lon, population| Record {
            layer: "locality".into(),
            population,
            ..place(name, -0.01, lon, &[])
        };
        let fixture =
            Fixture::new(vec![town("Small", 45.0, 10), town("Large", 90.0, 9000), town("West", -45.0, 1)]);
        let Backdrop { classes, .. } = Backdrop::of(&*fixture.reader(), "1/1/1".parse().unwrap()).unwrap();
        assert_eq!((classes.len(), &classes[0].dots[..]), (1, &[256, 256][..]));
        assert_eq!(
            classes[0].labels.iter().map(|label| &*label.name).collect::<Vec<_>>(),
            ["Large", "Small"]
        );
    }
}
