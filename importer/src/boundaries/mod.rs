//! Finds the sources of parents: polygons in files and in the index, or a point-in-polygon service.

mod gather;
mod gazetteer;
mod postal_cities;
mod remote;
mod service;

pub use gather::find_boundaries;
pub(crate) use gather::{Layers, gather, missing_folders};
pub use gazetteer::Gazetteer;
pub(crate) use postal_cities::PostalCities;
pub(crate) use remote::RemoteAreas;
