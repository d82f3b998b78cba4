use std::collections::BTreeMap;

use vicus_schema::{Rect, layer};

/// The source of stored clusters. They are districts, not places.
pub const DERIVED_SOURCE: &str = "vicus";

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

    /// In order, each once.
    pub fn layers(&self) -> Vec<&String> {
        let mut layers: Vec<_> = self.counts.values().flat_map(BTreeMap::keys).collect();
        layers.sort_unstable();
        layers.dedup();
        layers
    }

    /// The layers that hold imported places, with how many each holds.
    pub fn places(&self) -> BTreeMap<String, u64> {
        let imported = self.counts.iter().filter(|(source, _)| *source != DERIVED_SOURCE);
        let mut places = BTreeMap::new();
        for (name, count) in imported.flat_map(|(_, layers)| layers).filter(|(name, _)| layer::is_place(name))
        {
            *places.entry(name.clone()).or_default() += count;
        }
        places
    }
}
