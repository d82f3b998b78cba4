//! GTFS. Its stops have standard headers, and its other tables no places.

use super::dialect::{Dialect, FIXED};

pub(super) const SHAPES: Dialect = Dialect {
    name: "the routes' shapes of GTFS",
    recognises: |has| has("shapeptlat"),
    is_side_table: true,
    ..FIXED
};
