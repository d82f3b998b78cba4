//! What is a lot in this city: the densities at a sample of its places.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use vicus_index::{Reader, Result};
use vicus_schema::Point;

use crate::atlas::Atlas;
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
/// Each takes up to some 100 kB.
const MOST_KEPT: usize = 256;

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

    fn measure(atlas: &Atlas, reader: &dyn Reader, centre: Point, city: Option<&City>) -> Result<Self> {
        let region = Disc::new(centre, REGION_M);
        let (mut all, mut own) = (Vec::new(), Vec::new());
        for tile in atlas.tiles(reader, region.boxes) {
            let tile = tile?;
            for (spot, _) in tile.spots.within(&region) {
                let place = tile.place(spot);
                all.push(place.point);
                if city.is_some() && place.city.as_deref() == city {
                    own.push(place.point);
                }
            }
        }
        let city = city.filter(|_| own.len() >= LEAST_PLACES).map(|city| city.name.clone());
        let points = if city.is_some() { own } else { all };
        let mut densities = vec![<[Vec<f32>; 3]>::default(); atlas.vocabulary.groups.names().len()];
        // The points come in spatial order, so a stride samples every district.
        for point in points.iter().step_by(points.len().div_ceil(SAMPLES).max(1)) {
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
        Ok(Self { city, densities })
    }
}

/// Which yardstick applies: the nearest node of the lattice, and the city.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Whereabouts([i32; 2], Option<Arc<City>>);

impl Whereabouts {
    pub(crate) fn new(point: Point, city: Option<Arc<City>>) -> Self {
        Self([point.lat, point.lon].map(|degrees| (degrees / LATTICE_DEGREES).round() as i32), city)
    }
}

#[derive(Default)]
pub(crate) struct Yardsticks {
    kept: Mutex<HashMap<Whereabouts, Arc<Yardstick>>>,
    /// Held while one is measured, so that requests that arrive together measure it once.
    measuring: Mutex<()>,
}

impl Yardsticks {
    pub(crate) fn known(&self, here: &Whereabouts) -> Option<Arc<Yardstick>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner).get(here).cloned()
    }
}

impl Atlas {
    pub(crate) fn yardstick(&self, reader: &dyn Reader, here: &Whereabouts) -> Result<Arc<Yardstick>> {
        if let Some(known) = self.yardsticks.known(here) {
            return Ok(known);
        }
        let _alone = self.yardsticks.measuring.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = self.yardsticks.known(here) {
            return Ok(known);
        }
        let [lat, lon] = here.0.map(|steps| f64::from(steps) * LATTICE_DEGREES);
        let yardstick = Arc::new(Yardstick::measure(self, reader, Point { lat, lon }, here.1.as_deref())?);
        let mut kept = self.yardsticks.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(any) = kept.keys().next().filter(|_| kept.len() >= MOST_KEPT).cloned() {
            kept.remove(&any);
        }
        kept.insert(here.clone(), yardstick.clone());
        Ok(yardstick)
    }
}
