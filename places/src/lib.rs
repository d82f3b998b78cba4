//! Places search, location scores and heat maps, on any back end. It knows nothing of HTTP.

mod area;
mod atlas;
mod attractiveness;
mod backdrop;
mod cache;
mod density;
mod details;
mod error;
mod grid;
mod groups;
mod heat;
mod hubs;
mod kind;
mod location;
mod marks;
mod places;
mod scores;
mod search;
mod sphere;
mod tags;
#[cfg(test)]
mod testing;
mod text;
mod tile;
mod yardstick;

pub use area::{Area, MapTile};
pub use attractiveness::{Aggregator, Contribution};
pub use backdrop::Backdrop;
pub use density::RADII_M;
pub use error::Error;
pub use groups::Group;
pub use heat::{HeatMap, Level};
pub use hubs::Hub;
pub use location::Venue;
pub use marks::{Mark, Marks};
pub use places::Places;
pub use scores::Scores;
pub use search::{Found, Hit, Near, Relevance, Search};
