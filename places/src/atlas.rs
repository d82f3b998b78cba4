//! The places of one edition of an index, read a tile at a time when first asked for.
//!
//! Tiles are the leaves of a quadtree that splits until each holds few places. Memory is bounded:
//! past the budget, the tiles unused for longest are dropped.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use vicus_index::{Catalog, DERIVED_SOURCE, Filter, Reader, Result};
use vicus_schema::{Point, Rect};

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
        Self { places_per_tile: 4096, bytes: 128 << 20 }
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

enum Node {
    Split,
    Leaf { tile: Arc<Tile>, last_used: AtomicU64 },
}

pub(crate) struct Atlas {
    pub(crate) edition: u64,
    pub(crate) vocabulary: Arc<Vocabulary>,
    pub(crate) yardsticks: Yardsticks,
    /// How many places the index has.
    pub(crate) total: u64,
    layers: Vec<String>,
    limits: Limits,
    nodes: RwLock<HashMap<Cell, Node, foldhash::fast::RandomState>>,
    /// Held while a tile is read, so that requests that arrive together read it once.
    reading: Mutex<()>,
    /// Counts the tiles read, which is all the time that eviction needs.
    clock: AtomicU64,
}

impl Atlas {
    pub(crate) fn new(catalog: &Catalog, vocabulary: Arc<Vocabulary>, limits: Limits) -> Self {
        let places = catalog.places();
        Self {
            edition: catalog.edition,
            vocabulary,
            yardsticks: Yardsticks::default(),
            total: places.values().sum(),
            layers: places.into_keys().collect(),
            limits,
            nodes: RwLock::default(),
            reading: Mutex::default(),
            clock: AtomicU64::default(),
        }
    }

    /// The tiles that touch the boxes, one by one, so that a large area need not fit in memory.
    pub(crate) fn tiles(&self, reader: &dyn Reader, boxes: Boxes) -> impl Iterator<Item = Result<Arc<Tile>>> {
        let mut pending = vec![Cell::default()];
        std::iter::from_fn(move || {
            loop {
                let cell = pending.pop()?;
                match self.look_up(cell).map_or_else(|| self.read(reader, cell), Ok).transpose() {
                    Some(tile) => return Some(tile),
                    None => pending.extend(quarters_in(cell, &boxes)),
                }
            }
        })
    }

    /// Whether the tiles that touch the boxes can be had without reading the index.
    pub(crate) fn holds(&self, boxes: &Boxes) -> bool {
        let nodes = self.nodes.read().unwrap_or_else(PoisonError::into_inner);
        let mut pending = vec![Cell::default()];
        while let Some(cell) = pending.pop() {
            match nodes.get(&cell) {
                Some(Node::Split) => pending.extend(quarters_in(cell, boxes)),
                Some(Node::Leaf { .. }) => {}
                None => return false,
            }
        }
        true
    }

    /// `Some(None)` for a cell that is known to be split.
    fn look_up(&self, cell: Cell) -> Option<Option<Arc<Tile>>> {
        match self.nodes.read().unwrap_or_else(PoisonError::into_inner).get(&cell)? {
            Node::Split => Some(None),
            Node::Leaf { tile, last_used } => {
                last_used.store(self.clock.load(Relaxed), Relaxed);
                Some(Some(tile.clone()))
            }
        }
    }

    fn read(&self, reader: &dyn Reader, cell: Cell) -> Result<Option<Arc<Tile>>> {
        let _alone = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = self.look_up(cell) {
            return Ok(known);
        }
        let filter =
            Filter { layers: self.layers.clone(), rect: Some(padded(cell.rect())), ..Filter::default() };
        let count = if cell.depth == 0 { self.total } else { reader.count(&filter)? };
        if count > self.limits.places_per_tile && cell.depth < DEEPEST {
            self.nodes.write().unwrap_or_else(PoisonError::into_inner).insert(cell, Node::Split);
            return Ok(None);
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
        let last_used = AtomicU64::new(self.clock.fetch_add(1, Relaxed) + 1);
        let leaf = Node::Leaf { tile: tile.clone(), last_used };
        self.nodes.write().unwrap_or_else(PoisonError::into_inner).insert(cell, leaf);
        self.keep_to_budget();
        Ok(Some(tile))
    }

    /// Call it after anything that makes tiles take more memory.
    pub(crate) fn keep_to_budget(&self) {
        let mut nodes = self.nodes.write().unwrap_or_else(PoisonError::into_inner);
        let mut leaves: Vec<_> = nodes
            .iter()
            .filter_map(|(cell, node)| match node {
                Node::Split => None,
                Node::Leaf { tile, last_used } => Some((last_used.load(Relaxed), tile.bytes(), *cell)),
            })
            .collect();
        let mut bytes: usize = leaves.iter().map(|(_, bytes, _)| bytes).sum();
        if bytes <= self.limits.bytes {
            return;
        }
        leaves.sort_unstable_by_key(|(last_used, ..)| *last_used);
        for (_, freed, cell) in leaves {
            nodes.remove(&cell);
            bytes -= freed;
            if bytes <= self.limits.bytes {
                break;
            }
        }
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
