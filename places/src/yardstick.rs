//! What is a lot in this city: the densities at a sample of its places.

use std::collections::HashMap;
use std::sync::Arc;

use vicus_index::{Reader, Result};
use vicus_schema::Point;

use crate::atlas::Atlas;
use crate::cache::Cache;
use crate::density::{Densities, LONGEST_WALK_M};
use crate::sphere::Disc;
use crate::tile::City;

/// A city's places are sought this far from the nearest node of a lattice, so that every point of the
/// city finds the same ones whichever asks first.
const REGION_M: f64 = 60_000.0;
const LATTICE_DEGREES: f64 = 0.25;
const SAMPLES: usize = 1000;
/// With fewer places a city has no ranking of its own, and its region stands in.
const LEAST_PLACES: usize = 20;

pub(crate) struct Yardstick {
    /// Absent where the region stands in.
    pub(crate) city: Option<String>,
    /// By group and then radius, the sample's densities that are not zero, in rising order.
    densities: Vec<[Vec<f32>; 3]>,
}

impl Yardstick {
    /// For each radius, 0 for nothing, and else from 1 to 99 by the share of the sample that the density
    /// reaches. A longer walk reaches all that a shorter one does, so it never scores lower.
    pub(crate) fn scores(&self, group: usize, densities: [f64; 3]) -> [u8; 3] {
        let mut best = 0;
        [0, 1, 2].map(|radius| {
            let (sample, density) = (&self.densities[group][radius], densities[radius]);
            best = best.max(match sample.partition_point(|other| *other <= density as f32) {
                _ if density <= 0.0 => 0,
                _ if sample.is_empty() => 99,
                reached => 1 + (98.0 * reached as f64 / sample.len() as f64).round() as u8,
            });
            best
        })
    }

    /// The greatest density found, and at least that of one place.
    pub(crate) fn peak(&self, group: usize, radius: usize) -> f64 {
        self.densities[group][radius].last().map_or(1.0, |peak| peak.max(1.0).into())
    }

    fn measure(atlas: &Atlas, reader: &dyn Reader, points: &[Point], city: Option<&City>) -> Result<Self> {
        let mut densities = vec![<[Vec<f32>; 3]>::default(); atlas.vocabulary.groups.names().len()];
        for point in points {
            let walk = Disc::new(*point, LONGEST_WALK_M);
            let mut here = Densities::new();
            for tile in atlas.tiles(reader, walk.boxes) {
                tile?.spots.within(&walk).for_each(|(spot, gap)| here.add(spot, gap));
            }
            for (sample, density) in densities.iter_mut().flatten().zip(here.0.as_flattened()) {
                sample.extend((*density > 0.0).then_some(*density as f32));
            }
        }
        densities.iter_mut().flatten().for_each(|sample| sample.sort_unstable_by(f32::total_cmp));
        Ok(Self { city: city.map(|city| city.name.clone()), densities })
    }

    fn bytes(&self) -> usize {
        self.densities
            .iter()
            .flatten()
            .map(|sample| size_of_val(sample) + size_of::<f32>() * sample.capacity())
            .sum()
    }
}

/// A sample of a region's places, and under its name one of each city that has enough. One walk through
/// the region serves all its cities.
type Samples = HashMap<Option<Arc<City>>, Vec<Point>>;

fn sample(atlas: &Atlas, reader: &dyn Reader, node: [i32; 2]) -> Result<Samples> {
    let [lat, lon] = node.map(|steps| f64::from(steps) * LATTICE_DEGREES);
    let region = Disc::new(Point { lat, lon }, REGION_M);
    let (mut all, mut samples) = (Vec::new(), Samples::new());
    for tile in atlas.tiles(reader, region.boxes) {
        let tile = tile?;
        for place in tile.spots.within(&region).map(|(spot, _)| tile.place(spot)) {
            all.push(place.point);
            if place.city.is_some() {
                samples.entry(place.city.clone()).or_default().push(place.point);
            }
        }
    }
    samples.retain(|_, points| points.len() >= LEAST_PLACES);
    samples.insert(None, all);
    for points in samples.values_mut() {
        // The points come in spatial order, so a stride samples every district.
        *points = points.iter().step_by(points.len().div_ceil(SAMPLES).max(1)).copied().collect();
    }
    Ok(samples)
}

/// Which yardstick applies: the nearest node of the lattice, and the city.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Whereabouts([i32; 2], Option<Arc<City>>);

impl Whereabouts {
    pub(crate) fn new(point: Point, city: Option<Arc<City>>) -> Self {
        Self([point.lat, point.lon].map(|degrees| (degrees / LATTICE_DEGREES).round() as i32), city)
    }
}

pub(crate) struct Yardsticks {
    samples: Cache<[i32; 2], Arc<Samples>>,
    measured: Cache<Whereabouts, Arc<Yardstick>>,
}

impl Yardsticks {
    pub(crate) fn new(bytes: usize) -> Self {
        Self { samples: Cache::new(bytes / 2), measured: Cache::new(bytes / 2) }
    }

    pub(crate) fn known(&self, here: &Whereabouts) -> Option<Arc<Yardstick>> {
        self.measured.get(here)
    }
}

impl Atlas {
    pub(crate) fn yardstick(&self, reader: &dyn Reader, here: &Whereabouts) -> Result<Arc<Yardstick>> {
        let Whereabouts(node, city) = here;
        self.yardsticks.measured.get_or_make(here, || {
            let samples = self.yardsticks.samples.get_or_make(node, || {
                let samples = sample(self, reader, *node)?;
                let bytes = samples.values().map(|points| size_of_val(&points[..])).sum();
                Ok::<_, vicus_index::Error>((Arc::new(samples), bytes))
            })?;
            let Some(points) = samples.get(city) else {
                // All the small towns share their region's.
                return Ok((self.yardstick(reader, &Whereabouts(*node, None))?, 0));
            };
            let yardstick = Yardstick::measure(self, reader, points, city.as_deref())?;
            let bytes = yardstick.bytes();
            Ok((Arc::new(yardstick), bytes))
        })
    }
}
