//! A record as the Elasticsearch document that Pelias writes and reads.

mod aliases;
mod analysis;
mod mapping;
mod read;
mod write;

pub use analysis::Analysis;
pub use mapping::index_definition;
pub use read::DocumentError;

/// Pelias keeps `shape` out of `_source`, so a shape that must be read back is this addendum, as WKT.
const SHAPE_ADDENDUM: &str = "vicus_shape";

#[cfg(test)]
mod tests;
