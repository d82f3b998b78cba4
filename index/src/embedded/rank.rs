//! The best records of one segment for a recall.
//!
//! Matches are walked in order, from the focus on. Once enough are held, the tree tells which runs of
//! records are too far or too unimportant to displace any, and those are skipped.

use foldhash::HashMap;
use vicus_schema::Point;

use super::bits::{Bits, WidePrefixes};
use super::dictionary::Found;
use super::postings::{Doc, Lists, Union};
use super::sections::Section;
use super::selection::{Columns, Selection};
use super::snapshot::Part;
use super::tree::{Bounds, Position, Viewpoint};
use crate::{Clause, Filter, Recall, Result, prior};

/// The recalls of one call share this many steps, a few milliseconds' work. Each may take half of
/// what is left, and then settles for what it has.
const MOST_STEPS: usize = 500_000;

pub(super) struct Ranker<'a> {
    part: &'a Part,
    records: usize,
    columns: Columns<'a>,
    importances: &'a [u8],
    streets: &'a [u32],
    filter: &'a Filter,
    focus: Option<Point>,
    /// A little before the focus's place among the records.
    start: Doc,
    steps_left: usize,
    /// Whether a recall has run out of steps.
    pub is_cut_off: bool,
    /// The recalls of one query repeat their terms.
    known: HashMap<(&'a str, bool, u8), Found>,
}

impl<'a> Ranker<'a> {
    pub(super) fn new(part: &'a Part, filter: &'a Filter, focus: Option<Point>) -> Result<Self> {
        let known = HashMap::with_capacity_and_hasher(56, Default::default());
        let (segment, columns) = (&part.segment, Columns::new(&part.segment, filter)?);
        let start = focus.map(|focus| Position::of(focus).along_curve()).map_or(0, |rank| {
            columns.positions.partition_point(|position| position.along_curve() < rank).saturating_sub(64)
        });
        Ok(Self {
            part,
            records: segment.records(),
            columns,
            importances: segment.file.column(Section::Importances)?,
            streets: segment.file.column(Section::Streets)?,
            filter,
            focus,
            start: start as Doc,
            steps_left: MOST_STEPS,
            is_cut_off: false,
            known,
        })
    }

    fn lists(&mut self, clause: &Clause<'a>) -> Lists<'a> {
        let (mut lists, dictionary, segment) =
            (Lists::default(), &self.columns.dictionary, &self.part.segment);
        for term in clause {
            let found = self.known.entry((term.text, term.prefix, term.edits));
            for numbers in found.or_insert_with(|| segment.recent_walks.find(dictionary, term)) {
                let in_role = dictionary.lists(numbers.clone(), term.roles);
                if WidePrefixes::is_wide(numbers, self.records) {
                    lists.wide.push(
                        segment.wide_prefixes.get(numbers, term.roles, || Bits::of(in_role, self.records)),
                    );
                } else {
                    lists.plain.extend(in_role);
                }
            }
        }
        lists
    }

    /// Unless they are to be merged with other segments', matches that all fit are not scored.
    pub(super) fn best(&mut self, recall: &Recall<'a>, is_merged: bool) -> Vec<Leader> {
        let required =
            recall.required.iter().map(|clause| Some(self.lists(clause)).filter(|lists| !lists.is_empty()));
        let Some(mut selection) = (required.collect::<Option<_>>())
            .and_then(|clauses| Selection::new(self.part, &self.columns, self.filter, clauses))
        else {
            return Vec::new();
        };
        self.steps_left /= 2;
        selection.lists.steps = self.steps_left;
        let leaders = self.rank(&mut selection, recall, is_merged);
        self.is_cut_off |= selection.lists.steps == 0;
        self.steps_left += selection.lists.steps;
        leaders
    }

    fn rank(&mut self, selection: &mut Selection<'a>, recall: &Recall<'a>, is_merged: bool) -> Vec<Leader> {
        let room = if is_merged {
            0
        } else if recall.one_per_street {
            recall.limit.min(1)
        } else {
            recall.limit
        };
        let first: Vec<_> = selection.docs().take(room + 1).collect();
        if first.len() <= room {
            return first.into_iter().map(|doc| Leader { score: 0.0, doc, street: 0 }).collect();
        }
        let (records, importances) = (self.records, self.importances);
        let focus = self.focus.map(Viewpoint::new);
        let prior = |step: u8, bounds: &Bounds| {
            prior::importance(step) + focus.map_or(0.0, |focus| prior::closeness(focus.least_metres(bounds)))
        };

        let clauses = recall.preferred.iter().map(|(clause, weight)| (self.lists(clause), *weight));
        let clauses = clauses.filter(|(lists, _)| !lists.is_empty());
        let mut preferred: Vec<_> =
            clauses.map(|(lists, weight)| (Union::new(lists, records), weight)).collect();
        let streets: &[u32] = if recall.one_per_street { self.streets } else { &[] };
        let mut best = Leaders { limit: recall.limit, held: Vec::with_capacity(recall.limit.min(64)) };
        for (mut from, end) in [(self.start.max(first[0]), Doc::MAX), (first[0], self.start)] {
            while let Some(doc) = selection.seek(from, end) {
                selection.lists.steps = selection.lists.steps.saturating_sub(4 + 2 * preferred.len());
                let mut weight_before = |end: Doc| -> f32 {
                    preferred
                        .iter_mut()
                        .map(|(union, weight)| if union.seek(doc) < end { *weight } else { 0.0 })
                        .sum()
                };
                let position = Bounds::at(selection.positions[doc as usize]);
                let score = weight_before(doc + 1) + prior(importances[doc as usize], &position);
                from = match best.threshold() {
                    Some(least) if score <= least => selection.tree.skip(doc, |node, end| {
                        weight_before(end) + prior(node.importance as u8, &node.bounds) <= least
                    }),
                    _ => {
                        best.offer(Leader {
                            score,
                            doc,
                            street: streets.get(doc as usize).copied().unwrap_or(0),
                        });
                        doc + 1
                    }
                };
            }
        }
        best.held
    }
}

pub(super) struct Leader {
    pub score: f32,
    pub doc: Doc,
    /// Unless zero, it is the only leader with this street.
    street: u32,
}

struct Leaders {
    limit: usize,
    /// The best first.
    held: Vec<Leader>,
}

impl Leaders {
    /// The score to beat, once there are enough.
    fn threshold(&self) -> Option<f32> {
        self.held.last().filter(|_| self.held.len() >= self.limit).map(|last| last.score)
    }

    fn offer(&mut self, new: Leader) {
        if new.street != 0
            && let Some(rival) = self.held.iter().position(|held| held.street == new.street)
        {
            if self.held[rival].score >= new.score {
                return;
            }
            self.held.remove(rival);
        }
        self.held.insert(self.held.partition_point(|held| held.score >= new.score), new);
        self.held.truncate(self.limit);
    }
}
