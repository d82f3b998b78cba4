//! Compares the shapes of two clusterings as the areas that they share and those that are their own.

use std::borrow::Cow;

use geo::orient::{Direction, Orient};
use geo::{Area, BooleanOps, BoundingRect, CoordsIter, MultiPolygon, Rect, unary_union};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject};

use crate::error::{Result, check_limit};

const MAX_PAIRS: u64 = 10_000_000;
/// A shape with more corners is cut down before it meets many others.
const MANY_CORNERS: usize = 256;

/// A shape's box, and its position among the shapes of both sides.
type Bounded = GeomWithData<Rectangle<[f64; 2]>, usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Shared,
    First,
    Second,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub side: Side,
    /// The positions of the shapes that it is part of.
    pub first: Option<usize>,
    pub second: Option<usize>,
    pub shape: MultiPolygon,
}

/// A part for each pair of shapes that overlap, and one for what is left of each shape.
pub fn compare(first: &[MultiPolygon], second: &[MultiPolygon]) -> Result<Vec<Part>> {
    let shapes = Vec::from_iter(first.iter().chain(second));
    let corners = Vec::from_iter(shapes.iter().map(|shape| shape.coords_count()));
    let bounded = |at: usize| {
        let bounds = shapes[at].bounding_rect()?;
        Some(Bounded::new(Rectangle::from_corners(bounds.min().into(), bounds.max().into()), at))
    };
    let seconds = RTree::bulk_load((first.len()..shapes.len()).filter_map(bounded).collect());
    // Of two shapes whose boxes meet, the one with more corners is the host.
    let (mut guests, mut pairs) = (vec![Vec::new(); shapes.len()], 0);
    for a in (0..first.len()).filter_map(bounded) {
        for &b in seconds.locate_in_envelope_intersecting(a.envelope()) {
            let (host, guest) = if corners[a.data] >= corners[b.data] { (a, b) } else { (b, a) };
            guests[host.data].push(guest);
            pairs += 1;
        }
        check_limit(pairs, MAX_PAIRS, "pairs of shapes that may overlap", "compare smaller areas")?;
    }
    let meet = |(host, mut guests): (usize, Vec<Bounded>)| {
        let mut overlaps = Vec::new();
        with_nearby_piece(shapes[host], &mut guests, &mut |guest, piece| {
            let shared = piece.intersection(shapes[guest]);
            if shared.unsigned_area() > 0.0 {
                overlaps.push((host, guest, shared, piece.clone()));
            }
        });
        overlaps
    };
    let overlaps: Vec<_> = guests.into_par_iter().enumerate().flat_map_iter(meet).collect();

    let (mut parts, mut covers) = (Vec::new(), vec![Vec::new(); shapes.len()]);
    for (host, guest, shape, piece) in overlaps {
        covers[host].push(Cow::Borrowed(shapes[guest]));
        covers[guest].push(Cow::Owned(piece));
        let (first, second) = (Some(host.min(guest)), Some(host.max(guest) - first.len()));
        parts.push(Part { side: Side::Shared, first, second, shape });
    }
    parts.sort_by_key(|part| (part.first, part.second));
    parts.par_extend(covers.into_par_iter().enumerate().map(|(at, covers)| {
        // The union counts windings, so all must run the same way.
        let covers = Vec::from_iter(covers.iter().map(|cover| cover.orient(Direction::Default)));
        let shape =
            if covers.is_empty() { shapes[at].clone() } else { shapes[at].difference(&unary_union(&covers)) };
        match at.checked_sub(first.len()) {
            None => Part { side: Side::First, first: Some(at), second: None, shape },
            second => Part { side: Side::Second, first: None, second, shape },
        }
    }));
    parts.retain(|part| !part.shape.0.is_empty());
    Ok(parts)
}

/// Visits each guest with a piece of the host that holds all of the host near it. The guests are halved
/// and the host is cut to each half, so no guest pays for the host's far corners.
fn with_nearby_piece(
    host: &MultiPolygon,
    guests: &mut [Bounded],
    visit: &mut impl FnMut(usize, &MultiPolygon),
) {
    if guests.len() < 2 || host.coords_count() <= MANY_CORNERS {
        return guests.iter().for_each(|guest| visit(guest.data, host));
    }
    let around =
        |guests: &[Bounded]| guests.iter().fold(AABB::new_empty(), |all, it| all.merged(&it.envelope()));
    let size = |bounds: AABB<[f64; 2]>| [0, 1].map(|axis| bounds.upper()[axis] - bounds.lower()[axis]);
    let [width, height] = size(around(guests));
    let along = |guest: &Bounded| guest.envelope().center()[usize::from(height > width)];
    guests.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let (low, high) = guests.split_at_mut(guests.len() / 2);
    for half in [low, high] {
        // With a margin, so that no cut runs along a guest's edge.
        let (bounds, margin) = (around(half), size(around(half)).map(|side| side / 100.0));
        let [min, max] = [(bounds.lower(), -1.0), (bounds.upper(), 1.0)]
            .map(|(at, sign)| (at[0] + sign * margin[0], at[1] + sign * margin[1]));
        with_nearby_piece(&host.intersection(&Rect::new(min, max).to_polygon()), half, visit);
    }
}
