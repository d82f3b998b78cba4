//! Remembers a thread's last few walks for typos. The steps of one search ask for the same words again, and
//! each walk visits hundreds of nodes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};

use super::dictionary::{Dictionary, Found};
use crate::Term;

/// About as many as one long query has.
const MOST_KEPT: usize = 32;

/// The segment, the term's text, whether it is a prefix, and its edits.
type Key = (u64, Box<str>, bool, u8);

thread_local! {
    static WALKS: RefCell<VecDeque<(Key, Found)>> = const { RefCell::new(VecDeque::new()) };
}

/// Tells one open segment's walks from any other's.
pub(super) struct RecentWalks(u64);

impl RecentWalks {
    pub(super) fn new() -> Self {
        static OPENED: AtomicU64 = AtomicU64::new(0);
        Self(OPENED.fetch_add(1, Ordering::Relaxed))
    }

    pub(super) fn find(&self, dictionary: &Dictionary<'_>, term: &Term<'_>) -> Found {
        if term.edits == 0 {
            return dictionary.find(term);
        }
        WALKS.with_borrow_mut(|walks| {
            let key = (self.0, term.text.into(), term.prefix, term.edits);
            if let Some((_, found)) = walks.iter().find(|(known, _)| *known == key) {
                return found.clone();
            }
            let found = dictionary.find(term);
            walks.truncate(MOST_KEPT - 1);
            walks.push_front((key, found.clone()));
            found
        })
    }
}
