//! Recalls candidates ever more widely, until one explains the query better than the next step could.

mod places;
mod recalls;
mod results;

use vicus_index::{Candidate, Field, Filter, Reader, Recall, Result, prior};

use self::recalls::Recalls;
use crate::explain::{Explainer, Explanation, NamedPlace, Subject, cost};
use crate::query::{Keys, Query};
use crate::{Answer, Boosts, Options};

/// A match that costs no more than this is beaten by no street that the first step missed.
const PLAINLY_RIGHT: f32 = 0.11;

struct Hit {
    candidate: Candidate,
    explanation: Option<Explanation>,
}

pub(crate) struct Search<'a> {
    reader: &'a dyn Reader,
    options: &'a Options,
    query: Query<'a>,
    /// How many typos a word may hold at this step.
    edits: u8,
    places: Vec<NamedPlace>,
    hits: Vec<Hit>,
}

impl<'a> Search<'a> {
    pub(crate) fn run(
        reader: &'a dyn Reader,
        query: Query<'a>,
        options: &'a Options,
        boosts: &Boosts,
    ) -> Result<Answer> {
        let mut search = Self { reader, options, query, edits: 0, places: Vec::new(), hits: Vec::new() };
        if !search.query.words.is_empty() {
            let mut keys = Keys::of(&search.query);
            search.widen(&mut keys)?;
            search.seek_house(&keys)?;
        }
        search.answer(boosts)
    }

    fn widen(&mut self, keys: &mut Keys) -> Result<()> {
        self.step(keys, |recalls| recalls.every_word())?;
        if self.least_cost() > PLAINLY_RIGHT && !self.query.is_typing
            || self.least_cost() > cost::MISSING_NUMBER.total()
        {
            self.step(keys, |recalls| recalls.streets())?;
        }
        if self.least_cost_from_focus() <= cost::ONE_EDIT.total() {
            return Ok(());
        }
        if self.allow_edits(1) {
            self.step(keys, |recalls| recalls.every_word())?;
        }
        if self.least_cost() < cost::UNEXPLAINED && !self.best_may_miss_a_place() {
            return Ok(());
        }
        if self.find_places(keys)? {
            *keys = Keys::of(&self.query);
            self.step(keys, |recalls| recalls.every_word())?;
        }
        self.step(keys, |recalls| [recalls.streets(), recalls.some_words()].concat())?;
        if self.least_cost() > cost::UNEXPLAINED && self.allow_edits(2) {
            self.step(keys, |recalls| recalls.every_word())?;
        }
        Ok(())
    }

    /// A word that the best match lacks may have hidden the right house on its street.
    fn seek_house(&mut self, keys: &Keys) -> Result<()> {
        let has_number = |best: &&Explanation| best.subject == Subject::Address || best.leftover.number != 0;
        let Some(best) = self.best().filter(has_number) else { return Ok(()) };
        let words = best.explained() | best.leftover.number;
        self.step(keys, |recalls| recalls.only(words))
    }

    fn step<'k>(
        &mut self,
        keys: &'k Keys,
        plan: impl FnOnce(&Recalls<'_, 'k>) -> Vec<Recall<'k>>,
    ) -> Result<()> {
        let requests = plan(&Recalls::new(&self.query, keys, self.options, self.edits));
        let found = self.recall(&requests, &self.options.filter)?;
        self.admit(found);
        Ok(())
    }

    fn recall(&self, requests: &[Recall<'_>], filter: &Filter) -> Result<Vec<Candidate>> {
        if requests.is_empty() {
            Ok(Vec::new())
        } else {
            self.reader.recall(requests, filter, self.options.focus)
        }
    }

    fn admit(&mut self, mut found: Vec<Candidate>) {
        found.retain(|candidate| self.hits.iter().all(|hit| hit.candidate.key != candidate.key));
        if !found.is_empty() {
            let mut explainer = Explainer::new(&self.query, self.edits, &self.places);
            let explain = |candidate| Hit { explanation: explainer.explain(&candidate), candidate };
            self.hits.extend(found.into_iter().map(explain));
        }
    }

    /// Whether any word is long enough for so many.
    fn allow_edits(&mut self, edits: u8) -> bool {
        let is_of_use = self.query.readings.iter().any(|reading| reading.edits >= edits);
        if is_of_use {
            self.edits = edits;
            self.explain_again();
        }
        is_of_use
    }

    fn explain_again(&mut self) {
        let mut explainer = Explainer::new(&self.query, self.edits, &self.places);
        self.hits.iter_mut().for_each(|hit| hit.explanation = explainer.explain(&hit.candidate));
    }

    fn best(&self) -> Option<&Explanation> {
        let explanations = self.hits.iter().filter_map(|hit| hit.explanation.as_ref());
        explanations.min_by(|a, b| a.cost.total().total_cmp(&b.cost.total()))
    }

    fn least_cost(&self) -> f32 {
        self.best().map_or(f32::INFINITY, |best| best.cost.total())
    }

    /// With each match's distance priced in: a misspelt name at the focus may beat a part of one far away.
    fn least_cost_from_focus(&self) -> f32 {
        let Some(focus) = self.options.focus else { return self.least_cost() };
        let costs = self.hits.iter().filter_map(|hit| {
            let remoteness = prior::closeness(0.0) - prior::closeness(focus.metres_to(hit.candidate.point));
            Some(hit.explanation.as_ref()?.cost.total() + cost::PRIOR * remoteness)
        });
        costs.fold(f32::INFINITY, f32::min)
    }

    /// A postcode may have a record of its own, and what looks like a typo in a town's name may be its name
    /// in another language.
    fn best_may_miss_a_place(&self) -> bool {
        self.best().is_some_and(|best| {
            best.subject == Subject::Postcode
                || best
                    .pieces
                    .iter()
                    .any(|piece| matches!(piece.field, Field::Parent(_)) && piece.edited() != 0)
        })
    }
}
