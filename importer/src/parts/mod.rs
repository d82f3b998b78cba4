//! Reads one value as a part of a record, whatever column it is from.

pub(crate) mod address;
pub(crate) mod json;
pub(crate) mod parents;
pub(crate) mod position;
mod text;

pub(crate) use text::{fill, is_list, list, set_addendum};
