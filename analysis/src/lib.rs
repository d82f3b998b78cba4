//! Pure, deterministic algorithms on points and sets. Nothing here knows of files, indexes or HTTP.
//!
//! Places and categories are numbers: a place is a position in the caller's list of points.

pub mod colocation;
pub mod dbscan;
mod error;
pub mod geodesy;
mod graph;
pub mod grid;
pub mod hdbscan;
pub mod itemsets;
pub mod keywords;
pub mod overlap;
pub mod regions;
pub mod shapes;
mod space;
mod spanning_tree;
pub mod topics;
mod tree;

pub use error::{Error, Result};
pub use space::Space;
