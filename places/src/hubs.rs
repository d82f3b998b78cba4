//! Where an index's addresses and places gather, so that a map of the whole extent can offer to go there.

use std::collections::BTreeMap;

use serde::Serialize;
use vicus_index::{Circle, Filter, Reader, Result};
use vicus_schema::{Placetype, Point, layer};

const SAMPLE: usize = 4000;
const MOST_HUBS: usize = 6;
const CELL_DEGREES: f64 = 0.1;
const HUB_RADIUS_M: f64 = 30_000.0;
/// This share of a hub's points may lie beyond each side of its box.
const STRAYS: f64 = 0.02;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Hub {
    /// The city of a record at its heart, or else that record's name.
    name: String,
    /// West, south, east, north.
    bbox: [f64; 4],
    /// An estimate of its size.
    records: u64,
}

impl Hub {
    /// The largest few, the largest first, judged from a sample of the records that are not administrative.
    pub fn all(reader: &dyn Reader) -> Result<Vec<Self>> {
        let counts = reader.catalog().counts.values().flatten().filter(|(name, _)| !layer::is_coarse(name));
        let total: u64 = counts.clone().map(|(_, count)| count).sum();
        let layers: Vec<_> = counts.map(|(name, _)| name.clone()).collect();
        if layers.is_empty() {
            return Ok(Vec::new());
        }
        let filter = Filter { layers, ..Filter::default() };
        let mut rest = reader.sample(&filter, SAMPLE)?;
        let sampled = rest.len() as u64;
        let mut hubs = Vec::new();
        while let Some(heart) = densest(&rest).filter(|_| hubs.len() < MOST_HUBS) {
            let own: Vec<_> = rest.extract_if(.., |point| point.metres_to(heart) <= HUB_RADIUS_M).collect();
            let record = reader.nearest(Circle { centre: heart, radius_m: HUB_RADIUS_M }, &filter, 1)?.pop();
            let record = record.unwrap_or_default();
            let name = record.parent(Placetype::Locality).map_or(record.name(), |city| &city.name).to_owned();
            let ([west, east], [south, north]) =
                (span(&own, |point| point.lon), span(&own, |point| point.lat));
            hubs.push(Self {
                name,
                bbox: [west, south, east, north],
                records: total * own.len() as u64 / sampled,
            });
        }
        hubs.sort_by_key(|hub| std::cmp::Reverse(hub.records));
        Ok(hubs)
    }
}

/// A point of the cell that holds most.
fn densest(points: &[Point]) -> Option<Point> {
    let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for point in points {
        cells
            .entry([point.lat, point.lon].map(|degrees| (degrees / CELL_DEGREES) as i32))
            .or_default()
            .push(*point);
    }
    cells.into_values().max_by_key(Vec::len).map(|cell| cell[cell.len() / 2])
}

fn span(points: &[Point], coordinate: fn(&Point) -> f64) -> [f64; 2] {
    let mut values: Vec<_> = points.iter().map(coordinate).collect();
    values.sort_by(f64::total_cmp);
    let strays = (values.len() as f64 * STRAYS) as usize;
    [values[strays], values[values.len() - 1 - strays]]
}

#[cfg(test)]
mod tests {
    use vicus_schema::Record;

    use super::*;
    use crate::testing::{Fixture, block, place};

    #[test]
    fn hubs_come_largest_first_and_leave_out_administrative_records() {
        let country = Record { layer: "country".into(), ..place("Far", 50.0, 50.0, &[]) };
        let records =
            [block("cafe", Point { lat: 1.0, lon: 2.0 }, 3), vec![place("Mill", 9.0, 9.0, &[]), country]];
        let hubs = Hub::all(&*Fixture::new(records.concat()).reader()).unwrap();
        assert_eq!((hubs[0].bbox, hubs[0].records), ([1.999, 0.999, 2.001, 1.001], 9));
        assert_eq!(hubs[1..], [Hub { name: "Mill".into(), bbox: [9.0; 4], records: 1 }]);
    }
}
