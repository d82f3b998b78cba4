//! Heat maps: a group's density on a raster, cut into five nested levels.

use std::collections::BTreeMap;

use contour::ContourBuilder;
use geo::orient::{Direction, Orient};
use geo::{Area as _, Coord, MapCoords, MultiPolygon, RemoveRepeatedPoints};
use vicus_index::{Reader, Result};
use vicus_schema::{Point, Rect};

use crate::density::{RADII_M, kernel};
use crate::groups::{Group, GroupSet};
use crate::sphere::{Boxes, METRES_PER_DEGREE};
use crate::yardstick::Whereabouts;
use crate::{Area, Places};

/// Each level's name, and where it starts as a share of the city's peak.
const LEVELS: [(char, f64); 5] = [('A', 0.03), ('B', 0.1), ('C', 0.22), ('D', 0.42), ('E', 0.7)];
/// The kernel is the shortest walk that the area's side holds at most this many times.
const MOST_WALKS_ACROSS: f64 = 50.0;
const CELLS_PER_WALK: f64 = 6.0;
const CELLS_ACROSS: std::ops::RangeInclusive<f64> = 64.0..=400.0;

#[derive(Clone, Debug)]
pub struct HeatMap<'a> {
    /// The groups that have a place in the area.
    pub categories: Vec<&'a str>,
    /// The kernel's radius.
    pub radius_m: u32,
    /// From the widest to the hottest; each lies within the one before. Empty if no group was asked for.
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub name: char,
    /// The least density within it.
    pub density: f64,
    pub shape: MultiPolygon,
}

impl Places {
    /// The work grows with the places in the area, so the caller limits its size.
    pub fn heat_map(&self, reader: &dyn Reader, area: Area, group: Option<Group>) -> Result<HeatMap<'_>> {
        let atlas = self.atlas(reader);
        let walk = RADII_M.iter().position(|radius| f64::from(*radius) * MOST_WALKS_ACROSS >= area.side_m());
        let walk = walk.unwrap_or(RADII_M.len() - 1);
        let mut present = GroupSet::default();
        let mut cities = BTreeMap::new();
        let mut rasters = Vec::new();
        for rect in area.rects() {
            let mut raster = Raster::new(rect, RADII_M[walk]);
            let reach = Boxes::around(rect, RADII_M[walk].into());
            for tile in atlas.tiles(reader, reach) {
                let tile = tile?;
                for (_, spot) in tile.spots.runs(&reach).flatten() {
                    let place = tile.place(spot);
                    if rect.contains(place.point) {
                        present = present | spot.groups;
                    }
                    if group.is_some_and(|Group(group)| spot.groups.contains(group)) {
                        raster.add(place.point, spot.weight.into());
                        match cities.get_mut(&place.city) {
                            Some((places, _)) => *places += 1,
                            None => drop(cities.insert(place.city.clone(), (1, place.point))),
                        }
                    }
                }
            }
            rasters.push(raster);
        }
        let mut levels = Vec::new();
        if let Some(Group(group)) = group {
            let peak = match cities.into_iter().max_by_key(|(_, (places, _))| *places) {
                Some((city, (_, point))) => {
                    atlas.yardstick(reader, &Whereabouts::new(point, city))?.peak(group, walk)
                }
                None => 1.0,
            };
            levels.extend(LEVELS.map(|(name, share)| {
                let density = share * peak;
                Level {
                    name,
                    density,
                    shape: rasters.iter().flat_map(|raster| raster.above(density)).collect(),
                }
            }));
        }
        let names = self.vocabulary.groups.names();
        let categories = present.iter().map(|group| names[group].as_str()).collect();
        Ok(HeatMap { categories, radius_m: RADII_M[walk], levels })
    }
}

/// The density at the centre of each cell, row by row from the south-west.
struct Raster {
    rect: Rect,
    radius_m: u32,
    columns: usize,
    rows: usize,
    values: Vec<f64>,
}

impl Raster {
    fn new(rect: Rect, radius_m: u32) -> Self {
        let cells = |degrees: f64| {
            let wanted = degrees * METRES_PER_DEGREE / f64::from(radius_m) * CELLS_PER_WALK;
            wanted.clamp(*CELLS_ACROSS.start(), *CELLS_ACROSS.end()) as usize
        };
        let columns = cells((rect.max_lon - rect.min_lon) * rect.min_lat.to_radians().cos());
        let rows = cells(rect.max_lat - rect.min_lat);
        Self { rect, radius_m, columns, rows, values: vec![0.0; columns * rows] }
    }

    /// A cell's width and height in degrees.
    fn step(&self) -> Coord {
        let rect = self.rect;
        Coord {
            x: (rect.max_lon - rect.min_lon) / self.columns as f64,
            y: (rect.max_lat - rect.min_lat) / self.rows as f64,
        }
    }

    fn add(&mut self, point: Point, weight: f64) {
        let step = self.step();
        let east = (point.lon - self.rect.min_lon + 540.0) % 360.0 - 180.0;
        let cell_m =
            [step.x * point.lat.to_radians().cos(), step.y].map(|degrees| degrees * METRES_PER_DEGREE);
        // The cells along one axis that the kernel reaches, each with the square of its offset in metres.
        let reached = |at: f64, cell_m: f64, count: usize| {
            let reach = f64::from(self.radius_m) / cell_m;
            let cells = (at - reach) as usize..count.min((at + reach + 1.0) as usize);
            cells.map(move |cell| (cell, ((cell as f64 + 0.5 - at) * cell_m).powi(2)))
        };
        let mut columns = reached(east / step.x, cell_m[0], self.columns).peekable();
        let Some(&(first, _)) = columns.peek() else { return };
        let across: Vec<f64> = columns.map(|(_, east)| east).collect();
        for (row, north) in reached((point.lat - self.rect.min_lat) / step.y, cell_m[1], self.rows) {
            for (value, east) in self.values[row * self.columns + first..].iter_mut().zip(&across) {
                *value += weight * kernel(north + east, self.radius_m);
            }
        }
    }

    fn above(&self, density: f64) -> MultiPolygon {
        if self.values.iter().all(|value| *value < density) {
            return MultiPolygon::empty();
        }
        let contours = ContourBuilder::new(self.columns, self.rows, true).contours(&self.values, &[density]);
        let step = self.step();
        let to_degrees = |cell: Coord| {
            let point =
                Point { lat: self.rect.min_lat + cell.y * step.y, lon: self.rect.min_lon + cell.x * step.x };
            Coord { x: point.rounded().lon, y: point.rounded().lat }
        };
        let polygons = contours.into_iter().flatten().flat_map(|contour| contour.into_inner().0);
        let rounded = polygons.map(|polygon| polygon.map_coords(to_degrees).remove_repeated_points());
        // Rounding can flatten a speck.
        let kept = rounded.filter(|polygon| polygon.unsigned_area() > 0.0).map(|mut polygon| {
            let holes = polygon.interiors().iter().filter(|hole| hole.0.len() > 3).cloned().collect();
            polygon = geo::Polygon::new(polygon.into_inner().0, holes);
            polygon.orient(Direction::Default)
        });
        kept.collect()
    }
}

#[cfg(test)]
mod tests;
