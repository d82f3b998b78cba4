//! Analyses of records, for the command line and the API alike: selecting places, running an
//! algorithm of `vicus-analysis`, storing what it found, and writing it out.

pub mod areas;
pub mod colocation;
mod error;
mod output;
mod places;
mod select;

pub use error::{Error, Result};
pub use output::Report;
pub use places::{CountUnder, PlaceList};
