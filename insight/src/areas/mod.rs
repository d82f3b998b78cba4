//! LOCI's analyses of where places gather and what each area is about.

mod clusters;
mod compare;
mod grid;
mod keywords;
mod layer;
mod location_sets;
mod names;
mod regions;
mod topics;

pub use clusters::{Algorithm, Clusters, Outline};
pub use compare::compare;
pub use grid::{Cells, grid};
pub use keywords::{keywords, listing};
pub use layer::check_layer;
pub use location_sets::Visits;
pub use regions::regions;
pub use topics::Topics;
