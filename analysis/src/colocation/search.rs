//! Walks the rows of a pattern that hold one given instance.

use std::ops::ControlFlow;

use super::MAX_K;
use super::budget::Budget;
use super::prevalence::{Link, Prevalent};
use super::scene::{Labelling, Scene};
use crate::error::Result;
use crate::graph::Graph;

/// What finding one category among a site's links costs.
const LOOKUP_STEPS: u64 = 8;

/// The start and end of a list on the stack.
type List = (usize, usize);

/// Each thread works on its own clone.
#[derive(Clone)]
pub(super) struct Search<'a> {
    scene: &'a Scene,
    pub labelling: &'a Labelling,
    links: &'a Graph<Link>,
    pub budget: &'a Budget,
    /// At each depth, for each category still to choose, the sites that neighbour all those chosen.
    stack: Vec<u32>,
    chosen: Vec<u32>,
    unpaid_steps: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        scene: &'a Scene,
        labelling: &'a Labelling,
        links: &'a Graph<Link>,
        budget: &'a Budget,
    ) -> Self {
        Self { scene, labelling, links, budget, stack: Vec::new(), chosen: Vec::new(), unpaid_steps: 0 }
    }

    /// Pays for the walks so far. A walk past the limit is cut short, so its result is good only
    /// once this has succeeded.
    pub(super) fn pay(&mut self) -> Result<()> {
        self.budget.spend(std::mem::take(&mut self.unpaid_steps))
    }

    /// The site's neighbours that are participants at one position of the pattern.
    pub(super) fn partners(
        &self,
        site: u32,
        pattern: &Prevalent,
        position: usize,
    ) -> impl Iterator<Item = u32> {
        let (links, category, bits) =
            (self.links.of(site), pattern.categories[position], &pattern.participants[position]);
        let first = links.partition_point(|link| link.category < category);
        let of_category = links[first..].iter().take_while(move |link| link.category == category);
        of_category.filter(|link| bits.contains(link.rank as usize)).map(|link| link.site)
    }

    /// Chooses the pattern's positions in `order`, from `anchor` on. `visit` gets each choice of all
    /// but the last that can be completed, with the sites that complete it: all, or perhaps only one.
    pub(super) fn rows(
        &mut self,
        pattern: &Prevalent,
        order: &[usize],
        anchor: u32,
        all_ends: bool,
        visit: &mut impl FnMut(&[u32], &[u32]) -> ControlFlow<()>,
    ) {
        let mut stack = std::mem::take(&mut self.stack);
        stack.clear();
        let mut lists = [(0, 0); MAX_K];
        let complete = order[1..].iter().zip(&mut lists).all(|(&position, list)| {
            let start = stack.len();
            stack.extend(self.partners(anchor, pattern, position));
            *list = (start, stack.len());
            stack.len() > start
        });
        self.unpaid_steps += stack.len() as u64 + LOOKUP_STEPS * order.len() as u64;
        self.stack = stack;
        if complete {
            self.chosen.clear();
            self.chosen.push(anchor);
            let _ = self.descend(&lists[..order.len() - 1], all_ends, visit);
        }
    }

    fn descend(
        &mut self,
        lists: &[List],
        all_ends: bool,
        visit: &mut impl FnMut(&[u32], &[u32]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let ((first, end), rest) = (lists[0], &lists[1..]);
        if rest.is_empty() {
            return visit(&self.chosen, &self.stack[first..end]);
        }
        let one_will_do = rest.len() == 1 && !all_ends;
        let floor = self.stack.len();
        let mut narrowed = [(0, 0); MAX_K];
        'choices: for choice in first..end {
            if self.unpaid_steps > self.budget.limit {
                return ControlFlow::Break(());
            }
            let site = self.stack[choice];
            self.stack.truncate(floor);
            for (&(from, to), list) in rest.iter().zip(&mut narrowed) {
                let start = self.stack.len();
                self.narrow(site, (from, to), one_will_do);
                self.unpaid_steps += (to - from) as u64;
                *list = (start, self.stack.len());
                if self.stack.len() == start {
                    continue 'choices;
                }
            }
            self.chosen.push(site);
            self.descend(&narrowed[..rest.len()], all_ends, visit)?;
            self.chosen.pop();
        }
        ControlFlow::Continue(())
    }

    /// Pushes the sites of a list that neighbour `site`.
    fn narrow(&mut self, site: u32, (from, to): List, one_will_do: bool) {
        let is_near = self.scene.neighbours(site);
        if one_will_do {
            let found = self.stack[from..to].iter().copied().find(|&other| is_near(other));
            return self.stack.extend(found);
        }
        let start = self.stack.len();
        self.stack.extend_from_within(from..to);
        let (list, mut kept) = (&mut self.stack[start..], 0);
        // Writing always and counting sometimes avoids a branch that cannot be predicted.
        for at in 0..list.len() {
            let other = list[at];
            list[kept] = other;
            kept += usize::from(is_near(other));
        }
        self.stack.truncate(start + kept);
    }
}
