//! Turns queries into ranked matches, on any back end. It knows nothing of HTTP.

mod answer;
mod dedupe;
mod evidence;
mod explain;
mod geocoder;
mod interpolate;
mod kinds;
mod label;
mod made_up;
mod query;
mod request;
mod reverse;
mod search;

pub use answer::{Answer, Assessed, Assessment, Factor, Match, MatchType, WordMatch};
pub use geocoder::Geocoder;
pub use label::Labeller;
pub use request::{Ask, Boosts, Options, Structured};
