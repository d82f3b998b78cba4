//! LOCI's points of interest, `id;name;lon;lat;kwds`, whose keywords are categories.

use super::dialect::{Dialect, FIXED};

pub(super) const DIALECT: Dialect = Dialect {
    name: "LOCI keywords",
    recognises: |has| has("kwds"),
    columns: &[("kwds", "keywords")],
    ..FIXED
};
