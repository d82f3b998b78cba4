//! The dumps of Addok and Photon, whose rows come with their layers.

use super::dialect::{Dialect, FIXED, IGNORE};

pub(super) const ADDOK: Dialect = Dialect {
    name: "an Addok dump",
    source: "addok",
    recognises: |has| has("addoklayer"),
    columns: &[("addok_layer", "layer"), ("source", IGNORE)],
    ..FIXED
};

pub(super) const PHOTON: Dialect = Dialect {
    name: "a Photon dump",
    source: "photon",
    recognises: |has| has("photonlayer"),
    columns: &[("photon_layer", "layer")],
    ..FIXED
};
