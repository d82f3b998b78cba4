//! Keeps what has been read or measured, within a budget of bytes.

use std::hash::Hash;

use quick_cache::{OptionsBuilder, Weighter, sync};
use sysinfo::System;

const LEAST_BUDGET: usize = 128 << 20;

/// An eighth of the machine's memory, or of the container's. Only what requests ask for is ever read, and
/// reading a place again costs a few hundred times as much as finding it here.
pub(crate) fn usual_budget() -> usize {
    let mut system = System::new();
    system.refresh_memory();
    // Without /proc the total is 0, and asking for the limits would panic.
    let container = (system.total_memory() > 0).then(|| system.cgroup_limits()).flatten();
    let memory = container.map_or(system.total_memory(), |limits| limits.total_memory);
    usize::try_from(memory / 8).unwrap_or(usize::MAX).max(LEAST_BUDGET)
}

/// A walk through more than fits leaves most of it in place, where dropping the least recent would leave nothing.
pub(crate) struct Cache<K, V>(sync::Cache<K, (V, usize), Bytes, foldhash::fast::RandomState>);

#[derive(Clone)]
struct Bytes;

impl<K, V> Weighter<K, (V, usize)> for Bytes {
    fn weight(&self, _: &K, (_, bytes): &(V, usize)) -> u64 {
        (size_of::<(K, V)>() + bytes) as u64
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Cache<K, V> {
    pub(crate) fn new(bytes: usize) -> Self {
        let mut options = OptionsBuilder::new();
        // One shard, so that a large item has the whole budget to fit in.
        options
            .shards(1)
            .estimated_items_capacity(1024)
            .weight_capacity(bytes.min(isize::MAX as usize) as u64);
        let options = options.build().expect("both capacities are given");
        Self(sync::Cache::with_options(options, Bytes, Default::default(), Default::default()))
    }

    pub(crate) fn get(&self, key: &K) -> Option<V> {
        self.0.get(key).map(|(value, _)| value)
    }

    /// `make` gives a value and its bytes. Callers that come while it runs wait for it.
    pub(crate) fn get_or_make<E>(
        &self,
        key: &K,
        make: impl FnOnce() -> Result<(V, usize), E>,
    ) -> Result<V, E> {
        self.0.get_or_insert_with(key, make).map(|(value, _)| value)
    }

    /// For a value that has grown, if it is still kept.
    pub(crate) fn update(&self, key: K, value: V, bytes: usize) {
        self.0.replace(key, (value, bytes), true).ok();
    }
}
