//! Builds lines and polygons from the nodes and ways that a file has.

use foldhash::HashMap;
use geo::{Coord, LineString, MapCoords};
use vicus_schema::Shape;

use crate::geometry::rings;

/// OpenStreetMap's own precision, which fits a coordinate in four bytes.
const STEPS_A_DEGREE: f64 = 1e7;
const ABSENT: [i32; 2] = [i32::MIN; 2];

/// The positions of only those nodes that some record needs, at 16 bytes each.
pub(super) struct Positions {
    ids: Vec<i64>,
    positions: Vec<[i32; 2]>,
    /// Where the last node fell. Files list nodes in order, so the next is usually there too.
    cursor: usize,
}

impl Positions {
    pub(super) fn for_nodes(mut ids: Vec<i64>) -> Self {
        ids.sort_unstable();
        ids.dedup();
        ids.shrink_to_fit();
        Self { positions: vec![ABSENT; ids.len()], ids, cursor: 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub(super) fn offer(&mut self, id: i64, at: Coord) {
        let (before, after) = self.ids.split_at(self.cursor);
        if before.last().is_some_and(|last| *last >= id) || after.first().is_some_and(|next| *next < id) {
            self.cursor = self.ids.partition_point(|other| *other < id);
        }
        if self.ids.get(self.cursor) == Some(&id) {
            self.positions[self.cursor] =
                [at.x, at.y].map(|degrees| (degrees * STEPS_A_DEGREE).round() as i32);
            self.cursor += 1;
        }
    }

    pub(super) fn get(&self, id: i64) -> Option<Coord> {
        let position = Some(self.positions[self.ids.binary_search(&id).ok()?]).filter(|it| *it != ABSENT)?;
        Some(position.map(|steps| f64::from(steps) / STEPS_A_DEGREE).into())
    }

    /// Through those of the nodes that the file has.
    pub(super) fn line(&self, nodes: &[i64]) -> LineString {
        nodes.iter().filter_map(|id| self.get(*id)).collect()
    }

    /// Nothing unless every ring closes and the file has every node.
    pub(super) fn area(&self, outer: &[&[i64]], inner: &[&[i64]]) -> Option<Shape> {
        let lines = |rings: &[Vec<i64>]| -> Option<Vec<LineString>> {
            rings.iter().map(|ring| ring.iter().map(|id| self.get(*id)).collect()).collect()
        };
        let are_apart = |outlines: &[Vec<i64>], holes: &[Vec<i64>]| {
            let mut nodes = Vec::from_iter(outlines.iter().chain(holes).flat_map(|ring| &ring[1..]));
            nodes.sort_unstable();
            nodes.windows(2).all(|pair| pair[0] != pair[1])
        };
        match join_rings(outer).zip(join_rings(inner)) {
            Some((outlines, holes)) if are_apart(&outlines, &holes) => {
                rings::with_holes(lines(&outlines)?, lines(&holes)?)
            }
            // Where rings touch, the ways can be chained into other rings than were meant, whatever their roles.
            _ => {
                let exact = |degrees: f64| (degrees * STEPS_A_DEGREE).round() / STEPS_A_DEGREE;
                let shape = rings::by_parity(lines(&join_rings(&[outer, inner].concat())?)?)?;
                Some(shape.map_coords(|at| Coord { x: exact(at.x), y: exact(at.y) }))
            }
        }
    }
}

/// Chains ways end to end, in any order and direction. Rings that touch stay apart.
fn join_rings(ways: &[&[i64]]) -> Option<Vec<Vec<i64>>> {
    let mut by_end: HashMap<i64, Vec<usize>> = HashMap::default();
    for (at, way) in ways.iter().enumerate() {
        [way.first()?, way.last()?].into_iter().for_each(|end| by_end.entry(*end).or_default().push(at));
    }
    let (mut rings, mut is_used) = (Vec::new(), vec![false; ways.len()]);
    for first in 0..ways.len() {
        // The nodes so far, and where each way that is among them ends.
        let mut path = vec![ways[first][0]];
        let mut joints = HashMap::from_iter([(path[0], 0)]);
        while !is_used[first] || path.len() > 1 {
            let end = path[path.len() - 1];
            let next = *by_end[&end].iter().find(|at| !is_used[**at])?;
            is_used[next] = true;
            match ways[next] {
                [start, rest @ ..] if *start == end => path.extend(rest),
                way => path.extend(way.iter().rev().skip(1)),
            }
            let (last, end) = (path.len() - 1, path[path.len() - 1]);
            match joints.get(&end).copied().filter(|&joint| joint < last && path[joint] == end) {
                Some(joint) => {
                    rings.push(path[joint..].to_vec());
                    path.truncate(joint + 1);
                }
                None => drop(joints.insert(end, last)),
            }
        }
    }
    rings.retain(|ring| ring.len() > 3);
    Some(rings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rings_that_touch_enclose_what_is_within_an_odd_number_of_them() {
        let mut positions = Positions::for_nodes((0..25).collect());
        // Node 7 is at 2, 1.
        (0..25).for_each(|id| positions.offer(id, Coord { x: (id % 5) as f64, y: (id / 5) as f64 }));
        let area = |outer: &[&[i64]], inner: &[&[i64]]| {
            let shape = positions.area(outer, inner).unwrap();
            (geo::Area::unsigned_area(&shape), crate::geometry::polygons(&shape).len())
        };
        // A hole that touches its outline twice, an outline that loops back, and one that goes out along a line.
        assert_eq!(area(&[&[0, 4, 14, 24, 20, 10, 0]], &[&[10, 7, 14], &[14, 17, 10]]), (12.0, 2));
        assert_eq!(area(&[&[0, 2, 6, 8, 2, 4, 24, 20, 0]], &[]), (15.0, 1));
        assert_eq!(area(&[&[0, 1, 6, 12, 13, 18, 17, 12, 6, 5, 0]], &[]), (2.0, 2));
    }

    #[test]
    fn ways_join_in_any_direction_and_touching_rings_stay_apart() {
        let rings = join_rings(&[&[1, 2, 3], &[3, 5, 6], &[3, 6], &[1, 4, 3]]);
        assert_eq!(rings, Some(vec![vec![3, 5, 6, 3], vec![1, 2, 3, 4, 1]]));
        assert_eq!(join_rings(&[&[1, 2, 3], &[3, 4]]), None);
    }
}
