//! Compares the shapes of two clusterings as the areas that they share and those that are their own.

use geo::{Area, BooleanOps, BoundingRect, Intersects, MultiPolygon};
use rayon::prelude::*;

use crate::error::{Result, check_limit};

const MAX_PAIRS: u64 = 1_000_000_000;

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
    check_limit(
        first.len() as u64 * second.len() as u64,
        MAX_PAIRS,
        "pairs of shapes",
        "compare smaller areas",
    )?;
    let boxes: Vec<_> = second.iter().map(BoundingRect::bounding_rect).collect();
    let shared_by = |(at, shape): (usize, &MultiPolygon)| {
        let bounds = shape.bounding_rect();
        let is_near = |&other: &usize| boxes[other].zip(bounds).is_some_and(|(a, b)| a.intersects(&b));
        let shared =
            (0..second.len()).filter(is_near).map(|other| (at, other, shape.intersection(&second[other])));
        shared.filter(|(.., shared)| shared.unsigned_area() > 0.0).collect::<Vec<_>>()
    };
    let overlaps: Vec<_> = first.par_iter().enumerate().flat_map_iter(shared_by).collect();

    let (mut parts, mut first_rests, mut second_rests) = (Vec::new(), first.to_vec(), second.to_vec());
    for (a, b, shape) in overlaps {
        parts.push(Part { side: Side::Shared, first: Some(a), second: Some(b), shape });
        first_rests[a] = first_rests[a].difference(&second[b]);
        second_rests[b] = second_rests[b].difference(&first[a]);
    }
    let own = |side, first, second, shape| Part { side, first, second, shape };
    parts.extend((0..).zip(first_rests).map(|(at, shape)| own(Side::First, Some(at), None, shape)));
    parts.extend((0..).zip(second_rests).map(|(at, shape)| own(Side::Second, None, Some(at), shape)));
    parts.retain(|part| !part.shape.0.is_empty());
    Ok(parts)
}
