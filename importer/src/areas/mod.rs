//! The polygons that give records their parents.

mod holding;
mod polygons;

pub(crate) use holding::{Holder, adopt, can_hold, placetype_of_area};
pub(crate) use polygons::Areas;
