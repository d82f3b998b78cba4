//! Space. Records lie along a Hilbert curve, so a run of them has a small box, and boxes of runs of
//! 16, 256, 4,096… records make a tree that needs no pointers.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use vicus_schema::{EARTH_RADIUS_M, Point, Rect};

use super::postings::Doc;

/// In a millionth of a degree.
const RADIANS: f64 = std::f64::consts::PI / 180e6;
const FAN_OUT_BITS: u32 = 4;
const FAN_OUT: usize = 1 << FAN_OUT_BITS;

/// In millionths of a degree.
#[derive(Clone, Copy, Debug, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(super) struct Position {
    lat: i32,
    lon: i32,
}

impl Position {
    pub(super) fn of(point: Point) -> Self {
        Self { lat: (point.lat * 1e6).round() as i32, lon: (point.lon * 1e6).round() as i32 }
    }

    pub(super) fn point(self) -> Point {
        Point { lat: f64::from(self.lat) / 1e6, lon: f64::from(self.lon) / 1e6 }
    }

    /// The position's rank on the Hilbert curve, to about two metres.
    pub(super) fn along_curve(self) -> u64 {
        let cell = |millionths: i32| millionths.wrapping_add(180_000_000) as u32 >> 4;
        let (mut x, mut y, mut rank) = (cell(self.lon), cell(self.lat), 0);
        for bit in (0..25).rev() {
            let (right, up) = (x >> bit & 1, y >> bit & 1);
            rank = rank << 2 | u64::from((3 * right) ^ up);
            // The lower quadrants are turned, and the right one of them is mirrored too.
            let (turn, mirror) = (up.wrapping_sub(1), right.wrapping_neg());
            let swap = (x ^ y) & turn;
            (x, y) = (x ^ swap ^ (turn & mirror), y ^ swap ^ (turn & mirror));
        }
        rank
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(super) struct Bounds {
    min: Position,
    max: Position,
}

impl Bounds {
    pub(super) fn at(position: Position) -> Self {
        Self { min: position, max: position }
    }

    /// The least bounds that hold the rectangle.
    pub(super) fn around(rect: Rect) -> Self {
        let (down, up) = (|x: f64| (x * 1e6).floor() as i32, |x: f64| (x * 1e6).ceil() as i32);
        Self {
            min: Position { lat: down(rect.min_lat), lon: down(rect.min_lon) },
            max: Position { lat: up(rect.max_lat), lon: up(rect.max_lon) },
        }
    }

    pub(super) fn rect(self) -> Rect {
        Rect::from(self.min.point()).union(self.max.point().into())
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        (self.min.lat <= other.max.lat)
            & (other.min.lat <= self.max.lat)
            & (self.min.lon <= other.max.lon)
            & (other.min.lon <= self.max.lon)
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: Position { lat: self.min.lat.min(other.min.lat), lon: self.min.lon.min(other.min.lon) },
            max: Position { lat: self.max.lat.max(other.max.lat), lon: self.max.lon.max(other.max.lon) },
        }
    }
}

/// A point from which many distances are bounded, without trigonometry.
#[derive(Clone, Copy)]
pub(super) struct Viewpoint {
    lat: f64,
    lon: f64,
    cosine: f64,
}

impl Viewpoint {
    pub(super) fn new(point: Point) -> Self {
        Self { lat: point.lat * 1e6, lon: point.lon * 1e6, cosine: point.lat.to_radians().cos().max(0.0) }
    }

    /// A box that holds every point within the distance, and is far quicker to test.
    pub(super) fn window(&self, metres: f64) -> Bounds {
        let angle = metres / EARTH_RADIUS_M;
        let up = angle / RADIANS + 1.0;
        // No parallel within reach has a smaller cosine than this one's less the angle.
        let across = up / (self.cosine - angle).max(0.0);
        let across = if self.lon.abs() + across < 180e6 { across } else { f64::INFINITY };
        Bounds {
            min: Position { lat: (self.lat - up) as i32, lon: (self.lon - across) as i32 },
            max: Position { lat: (self.lat + up) as i32, lon: (self.lon + across) as i32 },
        }
    }

    /// No point of the box is nearer. For a small box within 1,000 km, that is almost the distance.
    pub(super) fn least_metres(&self, bounds: &Bounds) -> f64 {
        let (south, north) = (f64::from(bounds.min.lat), f64::from(bounds.max.lat));
        let (west, east) = (f64::from(bounds.min.lon), f64::from(bounds.max.lon));
        let up = (south - self.lat).max(self.lat - north).max(0.0);
        let direct = (west - self.lon).max(self.lon - east).max(0.0);
        let across = direct.min(360e6 - (east - west) - direct).max(0.0);
        // The Taylor series, cut where it errs on the low side.
        let sine = |x: f64| x * (1.0 - x * x * (1.0 / 6.0 - x * x * (1.0 / 120.0 - x * x * (1.0 / 5040.0))));
        let cosine = sine((90e6 - south.abs().max(north.abs())) * RADIANS);
        let haversine = sine(up * (RADIANS / 2.0)).powi(2)
            + self.cosine * cosine * sine(across * (RADIANS / 2.0)).powi(2);
        // A millimetre off covers rounding.
        (2.0 * EARTH_RADIUS_M * haversine.sqrt() - 1e-3).max(0.0)
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub bounds: Bounds,
    /// The highest step among its records.
    pub importance: u32,
}

/// The nodes of every level, the lowest first.
pub(super) fn build(positions: &[Position], importances: &[u8]) -> Vec<Node> {
    fn parents(children: impl ExactSizeIterator<Item = Node>) -> Vec<Node> {
        let mut level: Vec<Node> = Vec::with_capacity(children.len().div_ceil(FAN_OUT));
        for (at, child) in children.enumerate() {
            match level.get_mut(at / FAN_OUT) {
                Some(node) => {
                    node.bounds = node.bounds.union(child.bounds);
                    node.importance = node.importance.max(child.importance);
                }
                None => level.push(child),
            }
        }
        level
    }
    let records = positions.iter().zip(importances);
    let mut nodes =
        parents(records.map(|(&at, &step)| Node { bounds: Bounds::at(at), importance: step.into() }));
    let mut level_start = 0;
    while nodes.len() - level_start > 1 {
        let level = parents(nodes[level_start..].iter().copied());
        level_start = nodes.len();
        nodes.extend(level);
    }
    nodes
}

#[derive(Clone)]
pub(super) struct Tree<'a> {
    /// The lowest first; the last is the root alone.
    pub levels: SmallVec<[&'a [Node]; 8]>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(mut nodes: &'a [Node], records: usize) -> Self {
        let (mut levels, mut width) = (SmallVec::new(), records.div_ceil(FAN_OUT).max(1));
        while let Some((level, above)) = nodes.split_at_checked(width) {
            levels.push(level);
            (nodes, width) = (above, width.div_ceil(FAN_OUT));
        }
        Self { levels }
    }

    /// The records under a node. The last node's range may pass the segment's end.
    pub(super) fn docs(level: usize, node: usize) -> std::ops::Range<Doc> {
        let shift = FAN_OUT_BITS * (level as u32 + 1);
        (node << shift) as Doc..((node + 1) << shift) as Doc
    }

    pub(super) fn children(
        &self,
        level: usize,
        node: usize,
    ) -> impl Iterator<Item = (usize, &'a Node)> + use<'a> {
        self.levels[level - 1].iter().enumerate().skip(node * FAN_OUT).take(FAN_OUT)
    }

    /// The record to look at after `doc`: the first past the widest node round it that is `hopeless`.
    /// That test gets a node and the end of its records.
    pub(super) fn skip(&self, doc: Doc, mut hopeless: impl FnMut(&Node, Doc) -> bool) -> Doc {
        let mut next = doc + 1;
        for (level, nodes) in self.levels.iter().enumerate() {
            let node = doc as usize >> (FAN_OUT_BITS * (level as u32 + 1));
            let end = Self::docs(level, node).end;
            if !nodes.get(node).is_some_and(|node| hopeless(node, end)) {
                break;
            }
            next = end;
        }
        next
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn the_curve_steps_from_cell_to_neighbouring_cell() {
        let cell = |x: i32, y: i32| Position { lat: 16 * y - 180_000_000, lon: 16 * x - 180_000_000 };
        let mut cells: Vec<_> = (0..16).flat_map(|x| (0..16).map(move |y| (x, y))).collect();
        cells.sort_by_key(|&(x, y)| cell(x, y).along_curve());
        assert!(cells.windows(2).all(|w| (w[0].0 - w[1].0).abs() + (w[0].1 - w[1].1).abs() == 1));
    }

    fn position() -> impl Strategy<Value = Position> {
        (-90_000_000..=90_000_000, -180_000_000..=180_000_000).prop_map(|(lat, lon)| Position { lat, lon })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn no_point_of_a_box_is_nearer_than_its_bound(from in position(), a in position(), b in position()) {
            let view = Viewpoint::new(from.point());
            for bounds in [Bounds::at(a), Bounds::at(a).union(Bounds::at(b))] {
                prop_assert!(view.least_metres(&bounds) <= from.point().metres_to(a.point()));
            }
        }

        #[test]
        fn a_window_holds_every_point_within_its_distance(from in position(), to in position(), shrink in 0..24) {
            let towards = |from: i32, to: i32| from + ((to - from) >> shrink);
            let near = Position { lat: towards(from.lat, to.lat), lon: towards(from.lon, to.lon) };
            let window = Viewpoint::new(from.point()).window(from.point().metres_to(near.point()));
            prop_assert!(window.meets(&Bounds::at(near)));
        }
    }
}
