//! The map page, and the two routes that only a map needs.

mod data;
mod page;

pub(crate) use data::{BACKDROP, MARKS};
pub(crate) use page::{FILE, PAGE};
