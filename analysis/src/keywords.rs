//! How often each keyword occurs.

use std::cmp::Reverse;

use foldhash::HashMap;

/// Each keyword with its count, the most frequent first and then the lowest.
pub fn frequencies(keywords: impl IntoIterator<Item = u32>) -> Vec<(u32, u32)> {
    let mut counts = HashMap::<u32, u32>::default();
    for keyword in keywords {
        *counts.entry(keyword).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(keyword, count)| (Reverse(count), keyword));
    counts
}
