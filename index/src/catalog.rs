use std::collections::BTreeMap;

use vicus_schema::Rect;

/// What an index holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catalog {
    /// Numbers of records by source and then layer. None is zero.
    pub counts: BTreeMap<String, BTreeMap<String, u64>>,
    /// A box round every record's point, perhaps a loose one after deletions.
    pub extent: Option<Rect>,
    /// Differs whenever the records do, so that derived data can be kept until then.
    pub edition: u64,
}

impl Catalog {
    pub fn total(&self) -> u64 {
        self.counts.values().flat_map(BTreeMap::values).sum()
    }
}
