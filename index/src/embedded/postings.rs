//! Sorted lists of records, and their unions and intersections.
//!
//! Neighbours share a street and a town, so lists hold long runs. An item with its top bit set ends a
//! run that began at the item before it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::bits::Bits;

/// A record's place in its segment.
pub(super) type Doc = u32;

const RUN_END: u32 = 1 << 31;
/// After every record.
pub(super) const END: Doc = RUN_END - 1;

/// A union walks this many lists side by side, and merges the rest beforehand.
const MOST_CURSORS: usize = 8;

pub(super) type ListBuilder = SmallVec<[u32; 4]>;

/// Records come in order, and may repeat.
pub(super) fn append(list: &mut ListBuilder, doc: Doc) {
    match list.last_mut() {
        Some(last) if *last & END == doc => {}
        Some(last) if doc > 0 && *last == (doc - 1) | RUN_END => *last += 1,
        Some(last) if *last + 1 == doc => list.push(doc | RUN_END),
        _ => list.push(doc),
    }
}

/// The list as ranges, both ends included.
pub(super) fn ranges(list: &[u32]) -> impl Iterator<Item = (Doc, Doc)> {
    let mut previous = 0;
    list.iter().map(move |&item| {
        let first = if item & RUN_END == 0 { item } else { previous + 1 };
        previous = item & END;
        (first, previous)
    })
}

/// The index of the first item that reaches the target, sought outwards from `at`.
fn gallop(list: &[u32], mut at: usize, target: Doc) -> usize {
    let mut stride = 1;
    while at > 0 && list[at - 1] & END >= target {
        at = at.saturating_sub(stride);
        stride *= 2;
    }
    while list.get(at + stride - 1).is_some_and(|item| item & END < target) {
        at += stride;
        stride *= 2;
    }
    at + list[at..list.len().min(at + stride - 1)].partition_point(|item| item & END < target)
}

fn seek_in(list: &[u32], at: &mut usize, target: Doc) -> Doc {
    *at = gallop(list, *at, target);
    list.get(*at).map_or(END, |&item| if item & RUN_END == 0 { item } else { target })
}

/// The shorter lists of a wide union, as one.
enum Merged<'a> {
    /// Merging waits until a seek needs it, because most intersections end before one does.
    Pending(SmallVec<[&'a [u32]; 4]>, usize),
    Sorted(Vec<u32>, usize),
    Bits(Bits),
}

impl Merged<'_> {
    fn of(lists: &[&[u32]], records: usize) -> Self {
        // Sorting beats clearing and crossing a bit for each record only while there is little to sort.
        let few = 64 + records / 2048;
        if lists.len() < few {
            let docs = lists.iter().flat_map(|list| ranges(list)).flat_map(|(first, last)| first..=last);
            let mut docs: Vec<Doc> = docs.take(few).collect();
            if docs.len() < few {
                docs.sort_unstable();
                return Self::Sorted(docs, 0);
            }
        }
        Self::Bits(Bits::of(lists.iter().copied(), records))
    }

    fn seek(&mut self, target: Doc) -> Doc {
        match self {
            Self::Pending(lists, records) => {
                *self = Self::of(lists, *records);
                self.seek(target)
            }
            Self::Sorted(docs, at) => seek_in(docs, at, target),
            Self::Bits(bits) => bits.seek(target, END),
        }
    }
}

/// The parts of a union.
#[derive(Default)]
pub(super) struct Lists<'a> {
    pub plain: SmallVec<[&'a [u32]; 4]>,
    pub wide: Vec<Arc<Bits>>,
}

impl Lists<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.plain.is_empty() && self.wide.is_empty()
    }
}

impl<'a> FromIterator<&'a [u32]> for Lists<'a> {
    fn from_iter<I: IntoIterator<Item = &'a [u32]>>(lists: I) -> Self {
        Self { plain: lists.into_iter().collect(), wide: Vec::new() }
    }
}

/// The records in any of some lists.
pub(super) struct Union<'a> {
    cursors: SmallVec<[(&'a [u32], usize); 4]>,
    wide: Vec<Arc<Bits>>,
    merged: Option<Merged<'a>>,
    /// The last target, and its answer.
    last: Option<(Doc, Doc)>,
}

impl<'a> Union<'a> {
    pub(super) fn new(Lists { plain: mut lists, wide }: Lists<'a>, records: usize) -> Self {
        let mut merged = None;
        if lists.len() > MOST_CURSORS {
            let kept = MOST_CURSORS / 2;
            lists.select_nth_unstable_by_key(kept, |list| std::cmp::Reverse(list.len()));
            let longest = (0..kept).rev().map(|at| lists.swap_remove(at)).collect();
            merged = Some(Merged::Pending(std::mem::replace(&mut lists, longest), records));
        }
        Self { cursors: lists.into_iter().map(|list| (list, 0)).collect(), wide, merged, last: None }
    }

    /// The first record from `target` on, or [`END`]. A target near the last is the cheapest.
    pub(super) fn seek(&mut self, target: Doc) -> Doc {
        if let Some((_, found)) = self.last.filter(|&(asked, found)| (asked..=found).contains(&target)) {
            return found;
        }
        let mut found = END;
        for (list, at) in &mut self.cursors {
            found = found.min(seek_in(list, at, target));
            if found == target {
                break;
            }
        }
        found = self.wide.iter().fold(found, |found, bits| bits.seek(target, found));
        if let Some(merged) = self.merged.as_mut().filter(|_| found > target) {
            found = found.min(merged.seek(target));
        }
        self.last = Some((target, found));
        found
    }
}

/// The records in all of some unions; with none, every record.
pub(super) struct Intersection<'a> {
    unions: Vec<Union<'a>>,
    /// Seeks in lists left before it reports the end.
    pub steps: usize,
}

impl<'a> Intersection<'a> {
    pub(super) fn new(mut clauses: Vec<Lists<'a>>, records: usize) -> Self {
        clauses.sort_by_cached_key(|lists| {
            (lists.wide.len(), lists.plain.iter().map(|list| list.len()).sum::<usize>())
        });
        Self {
            unions: clauses.into_iter().map(|lists| Union::new(lists, records)).collect(),
            steps: usize::MAX,
        }
    }

    /// The first record in `target..end`.
    pub(super) fn seek(&mut self, mut target: Doc, end: Doc) -> Option<Doc> {
        'leap: while target < end {
            self.steps = self.steps.checked_sub(1)?;
            for (rank, union) in self.unions.iter_mut().enumerate() {
                self.steps = self.steps.saturating_sub(union.cursors.len());
                let found = union.seek(target);
                if std::mem::replace(&mut target, found) != found && (rank > 0 || found >= end) {
                    continue 'leap;
                }
            }
            return Some(target);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn seeks_in_any_order_agree_with_plain_sets(
            clauses in vec(vec(prop_oneof![btree_set(0..200u32, 0..4), btree_set(50..140u32, 0..80)], 1..14), 1..4),
            targets in vec(0..210u32, 30),
        ) {
            let encode = |set: &std::collections::BTreeSet<u32>| {
                let mut list = ListBuilder::new();
                set.iter().flat_map(|&doc| [doc, doc]).for_each(|doc| append(&mut list, doc));
                list
            };
            let encoded: Vec<Vec<_>> = clauses.iter().map(|sets| sets.iter().map(encode).collect()).collect();
            let lists = encoded.iter().map(|lists| lists.iter().map(|list| &list[..]).collect()).collect();
            let mut intersection = Intersection::new(lists, 200);
            for target in targets {
                let in_all = |doc: &u32| clauses.iter().all(|sets| sets.iter().any(|set| set.contains(doc)));
                prop_assert_eq!(intersection.seek(target, 190), (target..190).find(in_all));
            }
        }
    }
}
