//! Outlines of sets of points, in degrees. Each is an area, even round a single spot, and is cut
//! in two where it crosses the antimeridian, as GeoJSON asks.

use geo::orient::{Direction, Orient};
use geo::{
    Area, BooleanOps, BoundingRect, ConvexHull, Coord, LineString, MultiPolygon, Polygon, Translate,
    unary_union,
};
use rayon::prelude::*;
use vicus_schema::Point;

use crate::Space;
use crate::error::{Result, check_positive};
use crate::geodesy::{Angle, propagate, wrap};
use crate::graph::Graph;
use crate::tree::Tree;

const DISC_SIDES: u32 = 32;

/// How far a hull that has no area is widened.
const SLIVER_MARGIN_M: f64 = 5.0;

/// In square degrees, about a hundredth of a square metre.
const SLIVER_AREA: f64 = 1e-12;

/// A disc with a larger radius would hold both poles.
const MAX_RADIUS_M: f64 = 5_000_000.0;

/// The convex hull.
pub fn hull(points: &[Point]) -> MultiPolygon {
    let Some(first) = points.first() else { return MultiPolygon::empty() };
    let mut hull = convex(points.iter().copied(), first.lon);
    if hull.unsigned_area() < SLIVER_AREA {
        let corners = hull.exterior().coords().map(|corner| Point { lon: corner.x, lat: corner.y });
        hull = convex(corners.chain([*first]).flat_map(|corner| circle(corner, SLIVER_MARGIN_M)), first.lon);
    }
    cut(hull.into())
}

/// The union of the discs round the points.
pub fn discs(points: &[Point], radius_m: f64) -> Result<MultiPolygon> {
    check_positive("eps", radius_m)?;
    let (spots, tree) = spots(points);
    let disc =
        |site: usize| ring(circle(spots[tree.sites[site].index as usize], radius_m.min(MAX_RADIUS_M))).0;
    Ok(union(0..spots.len(), &disc))
}

/// The union, over the points, of the hull of those within `radius_m`. It follows a set that bends.
pub fn local_hulls(points: &[Point], radius_m: f64) -> Result<MultiPolygon> {
    check_positive("eps", radius_m)?;
    let (spots, tree) = spots(points);
    let graph = Graph::within(&tree, Space::Sphere.reach(radius_m), "use a smaller eps or another shape")?;
    let spot = |site: u32| spots[tree.sites[site as usize].index as usize];
    let local = |site: usize| {
        let centre = spot(site as u32);
        let hull = convex(graph.of(site as u32).iter().map(|&near| spot(near)).chain([centre]), centre.lon);
        if hull.unsigned_area() < SLIVER_AREA { Vec::new() } else { cut(hull.into()).0 }
    };
    let shape = union(0..spots.len(), &local);
    Ok(if shape.0.is_empty() { hull(points) } else { shape })
}

/// The area within a ring of nearby corners, which may cross the antimeridian or go round a pole.
pub(crate) fn ring(corners: impl Iterator<Item = Point>) -> MultiPolygon {
    let mut line: Vec<Coord> = Vec::new();
    for corner in corners {
        line.push(beside(corner, line.last().map_or(corner.lon, |last| last.x)));
    }
    let (Some(&first), Some(last)) = (line.first(), line.last()) else { return MultiPolygon::empty() };
    let end = beside(Point { lon: first.x, lat: first.y }, last.x);
    if (end.x - first.x).abs() > 180.0 {
        let pole = 90_f64.copysign(first.y);
        line.extend([end, Coord { x: end.x, y: pole }, Coord { x: first.x, y: pole }]);
    }
    cut(Polygon::new(LineString(line), Vec::new()).orient(Direction::Default).into())
}

/// The distinct points, and a tree of them.
fn spots(points: &[Point]) -> (Vec<Point>, Tree) {
    let mut spots = points.to_vec();
    spots.sort_unstable_by(|a, b| a.lon.total_cmp(&b.lon).then(a.lat.total_cmp(&b.lat)));
    spots.dedup();
    let tree = Tree::new(&spots, Space::Sphere);
    (spots, tree)
}

/// Joins near pieces first, so that inner edges vanish before they can cross one another.
fn union(sites: std::ops::Range<usize>, pieces: &(impl Fn(usize) -> Vec<Polygon> + Sync)) -> MultiPolygon {
    const AT_ONCE: usize = 8;
    if sites.len() <= AT_ONCE {
        return unary_union(&sites.flat_map(pieces).collect::<Vec<_>>());
    }
    let middle = sites.start.midpoint(sites.end);
    let halves: Vec<_> =
        [sites.start..middle, middle..sites.end].into_par_iter().map(|half| union(half, pieces)).collect();
    halves[0].union(&halves[1])
}

fn circle(centre: Point, radius_m: f64) -> impl Iterator<Item = Point> {
    let angle = |side| 360.0 * f64::from(side) / f64::from(DISC_SIDES);
    (0..DISC_SIDES).map(move |side| propagate(centre, angle(side), Angle::Course, radius_m))
}

fn convex(points: impl Iterator<Item = Point>, lon: f64) -> Polygon {
    points.map(|point| beside(point, lon)).collect::<LineString>().convex_hull()
}

/// The point, with the longitude that is nearest to `lon`, even if that is past 180.
fn beside(point: Point, lon: f64) -> Coord {
    let east = point.lon - lon;
    Coord { x: if east.abs() <= 180.0 { point.lon } else { lon + wrap(east) }, y: point.lat }
}

/// Brings what lies past 180 degrees back into range.
fn cut(shape: MultiPolygon) -> MultiPolygon {
    if shape.bounding_rect().is_none_or(|bounds| bounds.min().x >= -180.0 && bounds.max().x <= 180.0) {
        return shape;
    }
    let world = geo::Rect::new((-180.0, -90.0), (180.0, 90.0)).to_polygon();
    [-360.0, 0.0, 360.0]
        .into_iter()
        .flat_map(|shift| shape.translate(shift, 0.0).intersection(&world))
        .collect()
}
