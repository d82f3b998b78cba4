//! Turns queries into ranked matches, on any back end. It knows nothing of HTTP.

mod answer;
mod dedupe;
mod explain;
mod geocoder;
mod interpolate;
mod label;
mod made_up;
mod query;
mod request;
mod reverse;
mod search;

pub use answer::{Answer, Match, MatchType, WordMatch};
pub use geocoder::Geocoder;
pub use label::Labeller;
pub use request::{Boosts, Options, Structured};
