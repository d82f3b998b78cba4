//! The best records of one segment for a recall.
//!
//! Matches are walked in order, from the focus on. Once enough are held, the tree tells which runs of
//! records are too far or too unimportant to displace any, and those are skipped.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use vicus_schema::Point;

use super::dictionary::{Dictionary, Found};
use super::postings::{Doc, Lists, Union};
use super::selection::Selection;
use super::snapshot::Part;
use super::tree::{Bounds, Position, Viewpoint};
use crate::{Clause, Filter, Recall, Result, prior};

/// A recall settles for what it has after this many steps, a few milliseconds' work.
const MOST_STEPS: usize = 100_000;

pub(super) struct Ranker<'a> {
    part: &'a Part,
    dictionary: Dictionary<'a>,
    filter: &'a Filter,
    focus: Option<Point>,
    /// A little before the focus's place among the records.
    start: Doc,
    /// The recalls of one query repeat their terms.
    known: HashMap<(&'a str, bool, u8), Found>,
}

impl<'a> Ranker<'a> {
    pub(super) fn new(part: &'a Part, filter: &'a Filter, focus: Option<Point>) -> Result<Self> {
        let known = HashMap::with_capacity_and_hasher(56, Default::default());
        let start = focus.map(|focus| Position::of(focus).along_curve()).map_or(0, |rank| {
            part.segment
                .positions()
                .partition_point(|position| position.along_curve() < rank)
                .saturating_sub(64)
        });
        Ok(Self { part, dictionary: part.segment.dictionary()?, filter, focus, start: start as Doc, known })
    }

    fn lists(&mut self, clause: &Clause<'a>) -> Lists<'a> {
        let mut lists = Lists::new();
        for term in clause {
            let found = self.known.entry((term.text, term.prefix, term.edits));
            self.dictionary.add_lists(
                found.or_insert_with(|| self.dictionary.find(term)),
                term.roles,
                &mut lists,
            );
        }
        lists
    }

    /// Scores and records, in no order.
    pub(super) fn best(&mut self, recall: &Recall<'a>) -> Vec<(f32, Doc)> {
        let required =
            recall.required.iter().map(|clause| Some(self.lists(clause)).filter(|lists| !lists.is_empty()));
        let Some(mut selection) = (required.collect::<Option<_>>())
            .and_then(|clauses| Selection::new(self.part, &self.dictionary, self.filter, clauses))
        else {
            return Vec::new();
        };
        selection.lists.steps = MOST_STEPS;
        let (records, importances) = (selection.positions.len(), self.part.segment.importances());
        let focus = self.focus.map(Viewpoint::new);
        let prior = |step: u8, bounds: &Bounds| {
            prior::importance(step) + focus.map_or(0.0, |focus| prior::closeness(focus.least_metres(bounds)))
        };

        // Preferred terms are looked up only once there is a match.
        let mut preferred: Option<Vec<(Union<'_>, f32)>> = None;
        // Scores are never negative, so their bits order as they do.
        let mut best = BinaryHeap::<Reverse<(u32, Reverse<Doc>)>>::new();
        for (mut from, end) in [(self.start, Doc::MAX), (0, self.start)] {
            while let Some(doc) = selection.seek(from, end) {
                let preferred = preferred.get_or_insert_with(|| {
                    let clauses =
                        recall.preferred.iter().map(|(clause, weight)| (self.lists(clause), *weight));
                    let clauses = clauses.filter(|(lists, _)| !lists.is_empty());
                    clauses.map(|(lists, weight)| (Union::new(lists, records), weight)).collect()
                });
                let mut weight_before = |end: Doc| {
                    preferred
                        .iter_mut()
                        .map(|(union, weight)| if union.seek(doc) < end { *weight } else { 0.0 })
                        .sum::<f32>()
                };
                let position = Bounds::at(selection.positions[doc as usize]);
                let score = (weight_before(doc + 1) + prior(importances[doc as usize], &position)).abs();
                from = doc + 1;
                match best
                    .peek()
                    .filter(|_| best.len() >= recall.limit)
                    .map(|least| f32::from_bits(least.0.0))
                {
                    Some(least) if score <= least => {
                        from = selection.tree.skip(doc, |node, end| {
                            weight_before(end) + prior(node.importance as u8, &node.bounds) <= least
                        });
                    }
                    displaced => {
                        if displaced.is_some() {
                            best.pop();
                        }
                        best.push(Reverse((score.to_bits(), Reverse(doc))));
                    }
                }
            }
        }
        best.into_iter().map(|Reverse((score, Reverse(doc)))| (f32::from_bits(score), doc)).collect()
    }
}
