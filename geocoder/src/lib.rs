//! Turns queries into ranked matches, on any back end. It knows nothing of HTTP.

mod answer;
mod label;
mod request;

pub use answer::{Answer, Match, MatchType, WordMatch};
pub use label::Labeller;
pub use request::{Boosts, Options, Structured};
