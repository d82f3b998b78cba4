//! Records, their identifiers and the Pelias document. Nothing here does I/O.

mod country;
mod document;
mod geojson;
mod gid;
pub mod layer;
mod parent;
mod record;
mod space;

pub use country::Country;
pub use document::{Analysis, DocumentError, index_definition};
pub use geojson::GeoJson;
pub use gid::{Gid, GidError};
pub use parent::{Parent, Placetype};
pub use record::{Address, Record, Shape};
pub use space::{EARTH_RADIUS_M, Point, Rect};
