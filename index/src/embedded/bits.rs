//! Sets of records as a bit each, for unions of very many lists.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;

use super::postings::{Doc, ranges};
use crate::Roles;

pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub(super) fn of<'a>(lists: impl Iterator<Item = &'a [u32]>, records: usize) -> Self {
        let mut bits = vec![0u64; records.div_ceil(64)];
        for list in lists {
            for (first, last) in ranges(list) {
                let (head, tail) = (u64::MAX << (first % 64), u64::MAX >> (63 - last % 64));
                match bits.get_mut(first as usize / 64..=last as usize / 64) {
                    Some([word]) => *word |= head & tail,
                    Some([start, middle @ .., end]) => {
                        (*start, *end) = (*start | head, *end | tail);
                        middle.fill(u64::MAX);
                    }
                    _ => {}
                }
            }
        }
        Self(bits)
    }

    /// The first record in `target..before`, or else `before`.
    pub(super) fn seek(&self, target: Doc, before: Doc) -> Doc {
        let mut at = target as usize / 64;
        let mut word = self.0.get(at).map_or(0, |word| word & (u64::MAX << (target % 64)));
        while word == 0 {
            at += 1;
            let Some(&next) = self.0.get(at).filter(|_| at * 64 < before as usize) else { return before };
            word = next;
        }
        before.min(at as Doc * 64 + word.trailing_zeros())
    }
}

/// The records under the shortest prefixes, which every typed word passes through and whose tens of
/// thousands of lists take a millisecond to merge. They are kept once merged, within a fixed room.
#[derive(Default)]
pub(super) struct WidePrefixes(Mutex<HashMap<Prefix, Arc<Bits>>>);

type Prefix = (Range<usize>, Roles);

impl WidePrefixes {
    pub(super) fn is_wide(lists: &Range<usize>, records: usize) -> bool {
        lists.len() > if cfg!(test) { 16 } else { 1024 + records / 1024 }
    }

    pub(super) fn get(&self, lists: &Range<usize>, roles: Roles, merge: impl FnOnce() -> Bits) -> Arc<Bits> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (lists.clone(), roles);
        if let Some(bits) = lock().get(&key) {
            return bits.clone();
        }
        let (bits, mut kept) = (Arc::new(merge()), lock());
        // 16 MB, and 64 sets more. The narrowest prefix is the cheapest to merge again.
        let room = 64 + (2 << 20) / (bits.0.len() + 1024);
        kept.insert(key, bits.clone());
        if kept.len() > room
            && let Some(narrowest) = kept.keys().min_by_key(|(lists, _)| lists.len()).cloned()
        {
            kept.remove(&narrowest);
        }
        bits
    }
}
