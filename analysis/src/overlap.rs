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
    /// The positions of the shapes compared. One that overlaps nothing stands alone.
    pub first: Option<usize>,
    pub second: Option<usize>,
    pub shape: MultiPolygon,
}

/// Sets each shape of `first` against the shape of `second` that it overlaps most. What is left of
/// a shape after all its matches is its own, so no area is counted twice.
pub fn compare(first: &[MultiPolygon], second: &[MultiPolygon]) -> Result<Vec<Part>> {
    check_limit(
        first.len() as u64 * second.len() as u64,
        MAX_PAIRS,
        "pairs of shapes",
        "compare smaller areas",
    )?;
    let boxes: Vec<_> = second.iter().map(BoundingRect::bounding_rect).collect();
    let best_match = |shape: &MultiPolygon| {
        let bounds = shape.bounding_rect()?;
        (0..second.len())
            .rev()
            .filter(|&other| boxes[other].is_some_and(|other| other.intersects(&bounds)))
            .map(|other| (other, shape.intersection(&second[other])))
            .filter(|(_, shared)| shared.unsigned_area() > 0.0)
            .max_by(|a, b| a.1.unsigned_area().total_cmp(&b.1.unsigned_area()))
    };
    let matches: Vec<_> = first.par_iter().map(best_match).collect();

    let mut parts = Vec::new();
    let mut rests: Vec<Part> = (second.iter().cloned().enumerate())
        .map(|(at, shape)| Part { side: Side::Second, first: None, second: Some(at), shape })
        .collect();
    for (at, (shape, found)) in first.iter().zip(matches).enumerate() {
        let Some((other, shared)) = found else {
            parts.push(Part { side: Side::First, first: Some(at), second: None, shape: shape.clone() });
            continue;
        };
        let part = |side, shape| Part { side, first: Some(at), second: Some(other), shape };
        parts.extend([part(Side::Shared, shared), part(Side::First, shape.difference(&second[other]))]);
        rests[other].shape = rests[other].shape.difference(shape);
        rests[other].first.get_or_insert(at);
    }
    parts.extend(rests);
    parts.retain(|part| !part.shape.0.is_empty());
    Ok(parts)
}
