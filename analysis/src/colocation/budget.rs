use std::sync::atomic::{AtomicU64, Ordering};

use fixedbitset::FixedBitSet;

use crate::error::{Result, check_limit};

const BASE_STEPS: u64 = 2_000_000_000;
const STEPS_AN_INSTANCE: u64 = 2_000;

/// What a bitset costs beyond its bits. Memory is paid for in steps, so one limit bounds both.
const BITSET_STEPS: u64 = 2_000;

/// The work left to a run. A step is about one test of whether two instances are neighbours.
/// Steps are counted rather than timed, so a run passes or fails alike on every machine.
pub(super) struct Budget {
    pub limit: u64,
    spent: AtomicU64,
}

impl Budget {
    pub(super) fn new(instances: usize) -> Self {
        Self { limit: BASE_STEPS + STEPS_AN_INSTANCE * instances as u64, spent: AtomicU64::new(0) }
    }

    pub(super) fn unlimited() -> Self {
        Self { limit: u64::MAX, spent: AtomicU64::new(0) }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    pub(super) fn spend(&self, steps: u64) -> Result<()> {
        let steps = steps.min(self.limit.saturating_add(1));
        let spent = self.spent.fetch_add(steps, Ordering::Relaxed).saturating_add(steps);
        let remedy = "use a smaller distance or k, a higher theta or fewer categories, and look for many places on one spot";
        check_limit(spent, self.limit, "search steps", remedy)
    }

    pub(super) fn keep(&self, bits: &FixedBitSet) -> Result<()> {
        self.spend(BITSET_STEPS + bits.len() as u64)
    }
}
