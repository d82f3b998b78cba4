//! The routes of Places search, location scores and heat maps.

mod area;
mod details;
mod heat_map;
mod request;
mod scores;
mod search;

pub(crate) use area::{RECT, area};
pub(crate) use details::DETAILS;
pub(crate) use heat_map::HEAT_MAP;
pub(crate) use scores::SCORES;
pub(crate) use search::SEARCH;
