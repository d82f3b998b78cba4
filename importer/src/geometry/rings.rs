//! Makes polygons of loose rings.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Area, BooleanOps, BoundingRect, Contains, LineString, MultiPolygon, Polygon, Rect, Winding};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use vicus_schema::Shape;

/// A hole that is in no outline is dropped.
pub(crate) fn with_holes(outlines: Vec<LineString>, holes: Vec<LineString>) -> Option<Shape> {
    let mut polygons = smallest_first(outlines);
    add_holes(&mut polygons, holes);
    shape_of(polygons)
}

/// Esri's way, in which an outline runs clockwise. Some writers ignore that, so a hole in nothing is an outline.
pub(crate) fn by_winding(rings: Vec<LineString>) -> Option<Shape> {
    let (holes, outlines) = rings.into_iter().partition(LineString::is_ccw);
    let mut polygons = smallest_first(outlines);
    let outside = add_holes(&mut polygons, holes);
    polygons.extend(smallest_first(outside));
    shape_of(polygons)
}

/// What lies within an odd number of the rings, which may touch and share edges.
pub(crate) fn by_parity(mut rings: Vec<LineString>) -> Option<Shape> {
    let all = Polygon::new(rings.pop()?, rings);
    shape_of(all.union(&MultiPolygon::<f64>(Vec::new())).0)
}

fn smallest_first(outlines: Vec<LineString>) -> Vec<Polygon> {
    let mut polygons = Vec::from_iter(outlines.into_iter().map(|ring| Polygon::new(ring, Vec::new())));
    polygons.sort_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    polygons
}

fn shape_of(mut polygons: Vec<Polygon>) -> Option<Shape> {
    if polygons.len() > 1 { Some(MultiPolygon(polygons).into()) } else { polygons.pop().map(Shape::from) }
}

/// Gives each hole to the smallest outline round it. The outlines come smallest first. Returns the
/// holes that are in none.
fn add_holes(outlines: &mut [Polygon], holes: Vec<LineString>) -> Vec<LineString> {
    let mut outside = Vec::new();
    if holes.is_empty() {
        return outside;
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
        match near.map(|found| found.data).filter(holds).min() {
            Some(at) => outlines[at].interiors_push(hole),
            None => outside.push(hole),
        }
    }
    outside
}
