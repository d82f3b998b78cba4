//! How likely a record is to be meant, before any text is compared: its importance plus its
//! closeness to the focus. Back ends use it to choose candidates, and the geocoder to order them.

use vicus_schema::Record;

/// Importance reaches 1 at e to this power, which is a little over the largest country's population.
pub(crate) const LOG_OF_MOST_IMPORTANT: f32 = 21.25;

/// Closeness is the sum of `weight × pivot / (pivot + distance)` over these (pivot in metres, weight)
/// pairs: one tells neighbours apart, and the other towns. Elasticsearch computes the same curve.
pub(crate) const CLOSENESS: [(f32, f32); 2] = [(2_000.0, 0.75), (100_000.0, 0.75)];

/// From 0 to 1, by the logarithm of popularity or population, in 255 steps.
pub(crate) fn importance_step(record: &Record) -> u8 {
    let size = record.popularity.max(record.population) as f32;
    (size.ln_1p() / LOG_OF_MOST_IMPORTANT * 255.0).round() as u8
}

pub(crate) fn importance(step: u8) -> f32 {
    f32::from(step) / 255.0
}

/// From 1.5 at the focus down to 0.
pub fn closeness(metres: f64) -> f32 {
    CLOSENESS.iter().map(|(pivot, weight)| weight * pivot / (pivot + metres as f32)).sum()
}
