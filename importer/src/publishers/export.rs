//! What `vicus export` writes: Pelias's columns, and those that Pelias lacks.

use super::dialect::{Dialect, FIXED, OWN};

/// The columns of every export. One for each language and each addendum follows.
pub(crate) const HEADER: [&str; 18] = [
    "gid",
    "id",
    "source",
    "layer",
    "name",
    "lat",
    "lon",
    "housenumber",
    "street",
    "cross_street",
    "unit",
    "postcode",
    "popularity",
    "population",
    "name_json",
    "category_json",
    "parent_json",
    "bbox",
];

/// The last column of a CSV export.
pub(crate) const SHAPE_COLUMN: &str = "wkt";

pub(crate) const DIALECT: Dialect = Dialect {
    name: "a vicus export",
    recognises: |has| ["gid", "id", "source", "layer", "parentjson"].into_iter().all(has),
    columns: &[("gid", OWN), ("x", OWN), ("y", OWN)],
    ..FIXED
};
