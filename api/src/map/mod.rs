//! The map page, and the routes that only a map needs.

mod data;
mod page;

pub(crate) use data::{BACKDROP, HUBS, MARKS};
pub(crate) use page::{FILE, PAGE};
