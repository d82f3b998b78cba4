//! LOCI's points of interest, `id;name;lon;lat;kwds`, whose keywords are categories.

use super::{Dialect, PLAIN};

pub(super) const DIALECT: Dialect = Dialect {
    name: "LOCI keywords",
    recognises: |has| has("kwds"),
    columns: &[("kwds", "keywords")],
    ..PLAIN
};
