//! Frequent itemsets by Eclat, after Zaki, "Scalable algorithms for association mining" (2000).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::error::{Result, check_limit, check_positive, check_range};

const MAX_SETS: u64 = 1_000_000;
const MAX_STEPS: u64 = 1_000_000_000;
const REMEDY: &str = "use a higher min support or a lower max length";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Itemset {
    /// In rising order.
    pub items: Vec<u32>,
    /// The transactions that hold them all.
    pub count: usize,
}

/// Every set of `min_length` to `max_length` items that at least a share `min_support` of the
/// transactions hold, the most frequent first. An item repeated in a transaction counts once.
pub fn frequent(
    transactions: &[Vec<u32>],
    min_support: f64,
    min_length: usize,
    max_length: usize,
) -> Result<Vec<Itemset>> {
    check_positive("min support", min_support)?;
    check_range("min support", min_support, 0.0..=1.0)?;
    check_range("min length", min_length, 1..=1000)?;
    check_range("max length", max_length.min(1000), min_length..=1000)?;
    let mut transactions = transactions.to_vec();
    for items in &mut transactions {
        items.sort_unstable();
        items.dedup();
    }
    let total = transactions.len();
    let min_count = (1..=total).find(|&count| count as f64 / total as f64 >= min_support).unwrap_or(1);
    let mut miner = Miner { min_count, min_length, max_length, found: Vec::new(), sets: 0, steps: 0 };
    miner.extend(&mut Vec::new(), &transactions.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
    miner.found.sort_by_key(|set| (Reverse(set.count), Reverse(set.items.len())));
    Ok(miner.found)
}

struct Miner {
    min_count: usize,
    min_length: usize,
    max_length: usize,
    found: Vec<Itemset>,
    sets: u64,
    steps: u64,
}

impl Miner {
    /// `tails` has, for each transaction that holds the prefix, its items after the prefix's last.
    fn extend(&mut self, prefix: &mut Vec<u32>, tails: &[&[u32]]) -> Result<()> {
        self.steps += tails.iter().map(|tail| tail.len() as u64).sum::<u64>();
        check_limit(self.steps, MAX_STEPS, "search steps", REMEDY)?;
        // Every subset of a frequent set is frequent, so a long one is known to pass the limit.
        check_limit(1 << prefix.len(), MAX_SETS, "frequent sets", REMEDY)?;
        let mut holders = HashMap::<u32, Vec<&[u32]>>::default();
        for tail in tails {
            for (at, &item) in tail.iter().enumerate() {
                holders.entry(item).or_default().push(&tail[at + 1..]);
            }
        }
        let frequent: BTreeMap<_, _> =
            holders.into_iter().filter(|(_, tails)| tails.len() >= self.min_count).collect();
        self.sets += frequent.len() as u64;
        check_limit(self.sets, MAX_SETS, "frequent sets", REMEDY)?;
        for (item, tails) in frequent {
            prefix.push(item);
            if prefix.len() >= self.min_length {
                self.found.push(Itemset { items: prefix.clone(), count: tails.len() });
            }
            if prefix.len() < self.max_length {
                self.extend(prefix, &tails)?;
            }
            prefix.pop();
        }
        Ok(())
    }
}
