//! The places of one edition of an index, read a tile at a time when first asked for.
//!
//! Tiles are the leaves of a quadtree that splits until each holds few places. Memory is bounded:
//! past the budget, the tiles that are used least are dropped.

use std::ops::ControlFlow;
use std::sync::Arc;

use vicus_index::{Catalog, DERIVED_SOURCE, Filter, Reader, Result};
use vicus_schema::{Point, Rect};

use crate::cache::{self, Cache};
use crate::kind::Vocabulary;
use crate::sphere::Boxes;
use crate::tile::{Tile, TileBuilder};
use crate::yardstick::Yardsticks;

/// A cell is then some 40 m wide; a crowd on one spot cannot be split.
const DEEPEST: u8 = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) places_per_tile: u64,
    pub(crate) bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { places_per_tile: 4096, bytes: cache::usual_budget() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Cell {
    depth: u8,
    x: u32,
    y: u32,
}

impl Cell {
    fn rect(self) -> Rect {
        let side = 1.0 / f64::from(1u32 << self.depth);
        let lon = |x: u32| f64::from(x) * side * 360.0 - 180.0;
        let lat = |y: u32| f64::from(y) * side * 180.0 - 90.0;
        Rect {
            min_lon: lon(self.x),
            min_lat: lat(self.y),
            max_lon: lon(self.x + 1),
            max_lat: lat(self.y + 1),
        }
    }

    /// A point on a shared edge belongs to the cell north or east of it.
    fn owns(self, point: Point) -> bool {
        let rect = self.rect();
        rect.contains(point)
            && (point.lon < rect.max_lon || point.lon == 180.0)
            && (point.lat < rect.max_lat || point.lat == 90.0)
    }

    fn quarters(self) -> [Self; 4] {
        [0, 1, 2, 3].map(|n| Self { depth: self.depth + 1, x: self.x * 2 + n % 2, y: self.y * 2 + n / 2 })
    }
}

pub(crate) struct Atlas {
    pub(crate) edition: u64,
    pub(crate) vocabulary: Arc<Vocabulary>,
    pub(crate) yardsticks: Yardsticks,
    /// How many places the index has.
    pub(crate) total: u64,
    layers: Vec<String>,
    limits: Limits,
    /// A cell that is split has no tile.
    nodes: Cache<Cell, Option<Arc<Tile>>>,
}

impl Atlas {
    pub(crate) fn new(catalog: &Catalog, vocabulary: Arc<Vocabulary>, limits: Limits) -> Self {
        let places = catalog.places();
        Self {
            edition: catalog.edition,
            vocabulary,
            yardsticks: Yardsticks::new(limits.bytes / 4),
            total: places.values().sum(),
            layers: places.into_keys().collect(),
            limits,
            nodes: Cache::new(limits.bytes),
        }
    }

    /// The tiles that touch the boxes, one by one, so that a large area need not fit in memory.
    pub(crate) fn tiles(&self, reader: &dyn Reader, boxes: Boxes) -> impl Iterator<Item = Result<Arc<Tile>>> {
        let mut pending = vec![Cell::default()];
        std::iter::from_fn(move || {
            loop {
                let cell = pending.pop()?;
                match self.nodes.get_or_make(&cell, || self.read(reader, cell)).transpose() {
                    Some(tile) => return Some(tile),
                    None => pending.extend(quarters_in(cell, &boxes)),
                }
            }
        })
    }

    /// Whether the tiles that touch the boxes can be had without reading the index.
    pub(crate) fn holds(&self, boxes: &Boxes) -> bool {
        let mut pending = vec![Cell::default()];
        while let Some(cell) = pending.pop() {
            match self.nodes.get(&cell) {
                Some(None) => pending.extend(quarters_in(cell, boxes)),
                Some(Some(_)) => {}
                None => return false,
            }
        }
        true
    }

    /// Call it after anything that makes a tile take more memory.
    pub(crate) fn reweigh(&self, tile: &Arc<Tile>, inside: Point) {
        let mut cell = Some(Cell::default());
        while let Some(split) = cell.filter(|cell| matches!(self.nodes.get(cell), Some(None))) {
            cell = split.quarters().into_iter().find(|quarter| quarter.owns(inside));
        }
        let is_kept =
            |cell: &Cell| self.nodes.get(cell).flatten().is_some_and(|kept| Arc::ptr_eq(&kept, tile));
        if let Some(cell) = cell.filter(is_kept) {
            self.nodes.update(cell, Some(tile.clone()), tile.bytes());
        }
    }

    /// The cell's tile and its bytes, or nothing if it holds too many places and is split.
    fn read(&self, reader: &dyn Reader, cell: Cell) -> Result<(Option<Arc<Tile>>, usize)> {
        let filter =
            Filter { layers: self.layers.clone(), rect: Some(padded(cell.rect())), ..Filter::default() };
        let count = if cell.depth == 0 { self.total } else { reader.count(&filter)? };
        if count > self.limits.places_per_tile && cell.depth < DEEPEST {
            return Ok((None, 0));
        }
        let mut builder = TileBuilder::new(&self.vocabulary);
        if count > 0 {
            reader.scan(&filter, &mut |record| {
                if cell.owns(record.point) && record.source != DERIVED_SOURCE {
                    builder.add(&record);
                }
                ControlFlow::Continue(())
            })?;
        }
        let tile = Arc::new(builder.finish());
        let bytes = tile.bytes();
        Ok((Some(tile), bytes))
    }
}

fn quarters_in(cell: Cell, boxes: &Boxes) -> impl Iterator<Item = Cell> {
    cell.quarters().into_iter().filter(|quarter| boxes.touch(&quarter.rect()))
}

/// A back end may round a box's edges, so ask for a little more and let [`Cell::owns`] decide.
fn padded(rect: Rect) -> Rect {
    const MARGIN: f64 = 2e-6;
    Rect {
        min_lon: (rect.min_lon - MARGIN).max(-180.0),
        min_lat: (rect.min_lat - MARGIN).max(-90.0),
        max_lon: (rect.max_lon + MARGIN).min(180.0),
        max_lat: (rect.max_lat + MARGIN).min(90.0),
    }
}
