//! Builds lines and polygons from the nodes and ways that a file has.

use foldhash::HashMap;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Area, BoundingRect, Contains, Coord, LineString, MultiPolygon, Polygon, Rect};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use vicus_schema::Shape;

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
        let rings = |ways| -> Option<Vec<LineString>> {
            join_rings(ways)?.iter().map(|ring| ring.iter().map(|id| self.get(*id)).collect()).collect()
        };
        let mut polygons: Vec<_> =
            rings(outer)?.into_iter().map(|ring| Polygon::new(ring, Vec::new())).collect();
        polygons.sort_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
        add_holes(&mut polygons, rings(inner)?);
        match polygons.len() {
            0 | 1 => polygons.pop().map(Shape::from),
            _ => Some(MultiPolygon(polygons).into()),
        }
    }
}

/// Gives each hole to the smallest outline round it. The outlines come smallest first.
fn add_holes(outlines: &mut [Polygon], holes: Vec<LineString>) {
    if holes.is_empty() {
        return;
    }
    let corners = |bounds: Rect| AABB::<[f64; 2]>::from_corners(bounds.min().into(), bounds.max().into());
    let bounded = |(at, outline): (usize, &Polygon)| {
        Some(GeomWithData::new(Rectangle::from_aabb(corners(outline.bounding_rect()?)), at))
    };
    let boxes = RTree::bulk_load(outlines.iter().enumerate().filter_map(bounded).collect());
    let index =
        |outline: &Polygon| (outline.unsigned_area(), IntervalTreeMultiPolygon::new(&outline.clone().into()));
    let indexed = Vec::from_iter(outlines.iter().map(index));
    for hole in holes {
        let size = Polygon::new(hole.clone(), Vec::new()).unsigned_area();
        let near = hole
            .bounding_rect()
            .into_iter()
            .flat_map(|it| boxes.locate_in_envelope_intersecting(corners(it)));
        let holds =
            |at: &usize| indexed[*at].0 > size && hole.coords().any(|corner| indexed[*at].1.contains(corner));
        if let Some(at) = near.map(|found| found.data).filter(holds).min() {
            outlines[at].interiors_push(hole);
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
    fn ways_join_in_any_direction_and_touching_rings_stay_apart() {
        let rings = join_rings(&[&[1, 2, 3], &[3, 5, 6], &[3, 6], &[1, 4, 3]]);
        assert_eq!(rings, Some(vec![vec![3, 5, 6, 3], vec![1, 2, 3, 4, 1]]));
        assert_eq!(join_rings(&[&[1, 2, 3], &[3, 4]]), None);
    }
}
