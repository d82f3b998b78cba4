//! The records of one segment that pass a filter: in order, or nearest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dictionary::Dictionary;
use super::facet::{CATEGORY_HEADS, Facet};
use super::postings::{Doc, Intersection, Lists};
use super::segment::Segment;
use super::snapshot::Part;
use super::tree::{Bounds, Position, Tree, Viewpoint};
use crate::{Circle, Filter, Result};

/// The parts of a segment that every selection reads, with their checksums verified.
pub(super) struct Columns<'a> {
    pub dictionary: Dictionary<'a>,
    pub positions: &'a [Position],
    tree: Tree<'a>,
    /// The lists of the classes that pass the filter, unless all do.
    classes: Option<Vec<&'a [u32]>>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(segment: &'a Segment, filter: &Filter) -> Result<Self> {
        let (dictionary, mut classes) = (segment.dictionary()?, None);
        let allows = |wanted: &[String], value| wanted.is_empty() || wanted.contains(value);
        if !filter.sources.is_empty() || !filter.layers.is_empty() {
            let passing = (segment.classes(&dictionary)?).filter(|(source, layer, _)| {
                allows(&filter.sources, source) && allows(&filter.layers, layer)
            });
            let lists = Vec::from_iter(passing.map(|(_, _, list)| list));
            classes = (lists.len() < segment.file.footer.classes.len()).then_some(lists);
        }
        Ok(Self { dictionary, positions: segment.positions()?, tree: segment.tree()?, classes })
    }
}

pub(super) struct Selection<'a> {
    pub lists: Intersection<'a>,
    pub tree: Tree<'a>,
    pub positions: &'a [Position],
    part: &'a Part,
    filter: &'a Filter,
    rect: Option<Bounds>,
    circle: Option<(Viewpoint, f64)>,
}

impl<'a> Selection<'a> {
    /// Those that also are in a list of each clause, or `None` when there plainly are none.
    pub(super) fn new(
        part: &'a Part,
        columns: &Columns<'a>,
        filter: &'a Filter,
        mut clauses: Vec<Lists<'a>>,
    ) -> Option<Self> {
        let dictionary = &columns.dictionary;
        clauses.extend(columns.classes.as_ref().map(|lists| lists.iter().copied().collect()));
        if !filter.categories.is_empty() {
            let list = |name: &str| dictionary.facet(&Facet::Category.key(name));
            let mut lists = Lists::default();
            for name in &filter.categories {
                let whole = CATEGORY_HEADS.split(' ').filter_map(|head| list(&[head, ":", name].concat()));
                match list(name) {
                    Some(found) => lists.plain.push(found),
                    None => lists.plain.extend(whole),
                }
            }
            clauses.push(lists);
        }
        for (facet, values) in [(Facet::Country, &filter.countries), (Facet::ParentId, &filter.parent_ids)] {
            if !values.is_empty() {
                clauses.push(values.iter().filter_map(|value| dictionary.facet(&facet.key(value))).collect());
            }
        }
        clauses.iter().all(|lists| !lists.is_empty()).then(|| Self {
            lists: Intersection::new(clauses, part.segment.records()),
            tree: columns.tree.clone(),
            positions: columns.positions,
            part,
            filter,
            rect: filter.rect.map(Bounds::around),
            circle: filter.circle.map(|circle| (Viewpoint::new(circle.centre), circle.radius_m)),
        })
    }

    fn may_hold(&self, bounds: &Bounds) -> bool {
        self.rect.is_none_or(|rect| rect.meets(bounds))
            && self.circle.is_none_or(|(centre, radius_m)| centre.least_metres(bounds) <= radius_m)
    }

    /// The first record in `from..end`.
    pub(super) fn seek(&mut self, mut from: Doc, end: Doc) -> Option<Doc> {
        let is_bounded = self.rect.is_some() || self.circle.is_some();
        loop {
            let doc = self.lists.seek(from, end.min(self.positions.len() as Doc))?;
            let position = self.positions[doc as usize];
            if is_bounded
                && !(self.may_hold(&Bounds::at(position)) && self.filter.bounds_hold(position.point()))
            {
                from = self.tree.skip(doc, |node, _| !self.may_hold(&node.bounds));
            } else if self.part.deletions.contains(doc) {
                from = doc + 1;
            } else {
                return Some(doc);
            }
        }
    }

    pub(super) fn docs(&mut self) -> impl Iterator<Item = Doc> {
        let mut from = 0;
        std::iter::from_fn(move || self.seek(from, Doc::MAX).inspect(|doc| from = doc + 1))
    }

    /// Up to `limit` records and their distances, in no order.
    pub(super) fn nearest(mut self, within: Circle, limit: usize) -> impl Iterator<Item = (f64, Doc)> {
        // Distances are never negative, so their bits order as they do.
        let mut nearest = BinaryHeap::<(u64, Doc)>::with_capacity(limit.min(64) + 1);
        let mut open = BinaryHeap::with_capacity(64);
        open.extend(self.tree.levels.len().checked_sub(1).map(|root| Reverse((0, root, 0))));
        let (centre, mut opened) = (Viewpoint::new(within.centre), 0);
        let (mut reach, mut window) = (within.radius_m, centre.window(within.radius_m));
        while let Some(Reverse((_, level, node))) =
            open.pop().filter(|next| f64::from_bits(next.0.0) <= reach)
        {
            let docs = Tree::docs(level, node);
            // Asking the lists costs more than opening a node, until the filter proves to be narrow.
            opened += 1;
            if opened > 24 && self.lists.seek(docs.start, docs.end).is_none() {
                continue;
            }
            if level > 0 {
                for (child, node) in self.tree.children(level, node) {
                    if window.meets(&node.bounds) && self.may_hold(&node.bounds) {
                        open.push(Reverse((centre.least_metres(&node.bounds).to_bits(), level - 1, child)));
                    }
                }
                continue;
            }
            for (doc, &position) in docs.clone().zip(&self.positions[docs.start as usize..]) {
                if !window.meets(&Bounds::at(position)) || self.seek(doc, doc + 1).is_none() {
                    continue;
                }
                let metres = within.centre.metres_to(position.point());
                if metres <= reach {
                    nearest.push((metres.to_bits(), doc));
                    if nearest.len() > limit {
                        nearest.pop();
                    }
                    if nearest.len() == limit {
                        // Just under the farthest, so that thousands of records on one spot are not all visited.
                        reach = nearest.peek().map_or(-1.0, |farthest| f64::from_bits(farthest.0) - 2e-3);
                        window = centre.window(reach);
                    }
                }
            }
        }
        nearest.into_iter().map(|(metres, doc)| (f64::from_bits(metres), doc))
    }
}
