//! What a walk from a point finds: densities, the top venues and the nearest transport.

use std::sync::Arc;

use serde::Serialize;
use vicus_index::{Reader, Result};
use vicus_schema::Point;

use crate::atlas::Atlas;
use crate::density::{Densities, LONGEST_WALK_M, RADII_M, kernel};
use crate::sphere::{Disc, Gap};
use crate::tile::{City, Held, Spot, Tile};
use crate::yardstick::Whereabouts;

const TOP_VENUES: usize = 12;
const NEAREST_STOPS: usize = 5;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Venue {
    pub gid: String,
    pub name: String,
    pub categories: Vec<String>,
    pub lat: f64,
    pub lon: f64,
    /// In metres.
    pub distance: f64,
}

pub(crate) struct Surroundings {
    pub(crate) point: Point,
    pub(crate) densities: Densities,
    /// By the nearest place. Absent if there is none.
    pub(crate) whereabouts: Option<Whereabouts>,
    pub(crate) top_venues: Vec<Venue>,
    pub(crate) transport: Vec<Venue>,
}

pub(crate) fn at(atlas: &Atlas, reader: &dyn Reader, point: Point) -> Result<Surroundings> {
    let (scored, transport) = (atlas.vocabulary.groups.scored(), atlas.vocabulary.groups.transport());
    let walk = Disc::new(point, LONGEST_WALK_M);
    let mut densities = Densities::new();
    let mut nearest: Option<(Gap, Option<Arc<City>>)> = None;
    let (mut venues, mut stops) = (Shortlist::new(TOP_VENUES), Shortlist::new(NEAREST_STOPS));
    for tile in atlas.tiles(reader, walk.boxes) {
        let tile = tile?;
        tile.spots.within(&walk).for_each(|(spot, gap)| {
            if nearest.as_ref().is_none_or(|(least, _)| gap < *least) {
                nearest = Some((gap, tile.place(spot).city.clone()));
            }
            if spot.groups.overlaps(scored) {
                densities.add(spot, gap);
                venues.offer(
                    f64::from(spot.weight) * kernel(gap.square_metres(), RADII_M[2]),
                    &tile,
                    spot,
                    gap,
                );
            }
            if spot.groups.overlaps(transport) {
                stops.offer(-gap.square_metres(), &tile, spot, gap);
            }
        });
    }
    Ok(Surroundings {
        point,
        densities,
        whereabouts: nearest.map(|(_, city)| Whereabouts::new(point, city)),
        top_venues: venues.finish(),
        transport: stops.finish(),
    })
}

/// The places of greatest merit, the best first. A name appears once: a stop has two sides, and a chain many branches.
struct Shortlist {
    length: usize,
    entries: Vec<(f64, Held, Gap)>,
    /// The merit to beat.
    bar: f64,
}

impl Shortlist {
    fn new(length: usize) -> Self {
        Self { length, entries: Vec::with_capacity(length + 1), bar: f64::NEG_INFINITY }
    }

    #[inline]
    fn offer(&mut self, merit: f64, tile: &Arc<Tile>, spot: &Spot, gap: Gap) {
        if merit > self.bar {
            self.admit(merit, tile, spot, gap);
        }
    }

    fn admit(&mut self, merit: f64, tile: &Arc<Tile>, spot: &Spot, gap: Gap) {
        let name = &tile.place(spot).name;
        match self.entries.iter().position(|(_, held, _)| held.place().name == *name) {
            Some(twin) if self.entries[twin].0 >= merit => return,
            Some(twin) => drop(self.entries.remove(twin)),
            None => {}
        }
        let at = self.entries.partition_point(|(other, ..)| *other >= merit);
        self.entries.insert(at, (merit, Held::new(tile, spot), gap));
        self.entries.truncate(self.length);
        if let Some((last, ..)) = self.entries.get(self.length - 1) {
            self.bar = *last;
        }
    }

    fn finish(self) -> Vec<Venue> {
        let venue = |(_, held, gap): (f64, Held, Gap)| Venue {
            gid: held.place().gid.to_string(),
            name: held.place().name.to_string(),
            categories: held.tile.kind(&held.spot).shown.clone(),
            lat: held.place().point.lat,
            lon: held.place().point.lon,
            distance: (gap.metres() * 10.0).round() / 10.0,
        };
        self.entries.into_iter().map(venue).collect()
    }
}
