//! Recalls candidates ever more widely, until one explains the whole query.
//!
//! When to widen depends on what is explained, and never on the weights or on the number of results asked for.

mod kinds;
mod places;
mod rank;
mod recalls;
mod results;

use vicus_index::{Candidate, Field, Filter, Reader, Recall, Result, Roles, Term};

use self::recalls::Recalls;
use crate::explain::{Explainer, Explanation, NamedPlace, Subject};
use crate::query::{Keys, Query, Words, positions};
use crate::{Assessed, Geocoder, Options};

/// This many results are chosen in the same way whatever the size. Further ones follow them.
const FIRST_PAGE: usize = 10;
/// The further ones are chosen as for at least this size.
const ALL_PAGES: usize = 40;
/// A word that so many names have is as common as any.
const COMMON: f32 = 500.0;
/// A part of a name this far from the focus is no reason to stop seeking a misspelt one near it.
const FAR_M: f64 = 20_000.0;

struct Hit {
    candidate: Candidate,
    explanation: Option<Explanation>,
}

pub(crate) struct Search<'a> {
    geocoder: &'a Geocoder,
    reader: &'a dyn Reader,
    options: &'a Options,
    query: Query<'a>,
    /// How many typos a word may hold at this step.
    edits: u8,
    places: Vec<NamedPlace>,
    hits: Vec<Hit>,
    /// Whether the index ran out of its budget for a recall.
    is_cut_off: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn run(
        geocoder: &'a Geocoder,
        reader: &'a dyn Reader,
        query: Query<'a>,
        options: &'a Options,
    ) -> Result<Assessed> {
        let (places, hits) = (Vec::new(), Vec::new());
        let mut search = Self { geocoder, reader, options, query, edits: 0, places, hits, is_cut_off: false };
        if search.query.words.is_empty() {
            return Ok(Assessed::default());
        }
        search.count_words()?;
        let mut keys = Keys::of(&search.query);
        search.widen(&mut keys)?;
        search.seek_house(&keys)?;
        let first_page = search.hits.len();
        if options.size > FIRST_PAGE {
            search.step(&keys, |recalls| recalls.further(options.size.max(ALL_PAGES)))?;
        }
        let of_kind = search.nearest_of_kind()?;
        search.answer(of_kind, first_page)
    }

    fn count_words(&mut self) -> Result<()> {
        let telling =
            Vec::from_iter(positions(self.query.select(self.query.all(), |word| word.is_telling())));
        let term = |&at: &usize| Term::exact(&self.query.words[at].text, Roles::NAME);
        let counts = self.reader.frequencies(&Vec::from_iter(telling.iter().map(term)))?;
        for (at, count) in telling.into_iter().zip(counts) {
            self.query.words[at].rarity = 1.0 - (count as f32).ln_1p() / COMMON.ln_1p();
        }
        Ok(())
    }

    fn widen(&mut self, keys: &mut Keys) -> Result<()> {
        self.step(keys, |recalls| recalls.every_word())?;
        if std::mem::take(&mut self.is_cut_off) {
            // Words that stand side by side have a key of their own, which is far rarer than either.
            let found = self.hits.len();
            self.step(keys, |recalls| recalls.phrases())?;
            self.is_cut_off |= self.hits.len() == found;
        }
        if self.has(|it, _| it.is_flawless()) && self.options.focus.is_none() {
            return Ok(());
        }
        if !self.has(|it, _| it.is_flawless() || self.query.is_typing && it.is_complete(0)) {
            self.step(keys, |recalls| recalls.streets())?;
        }
        // A part of a name may be the whole of a misspelt one, unless something else bears it out.
        let is_borne_out = |it: &Explanation, found: &Candidate| match self.options.focus {
            Some(focus) => focus.metres_to(found.point) < FAR_M,
            None => self.query.is_typing || it.subject == Subject::Address || it.names_its_town(),
        };
        let is_enough = |it: &Explanation| it.subject != Subject::Postcode && it.is_complete(0);
        if self.has(|it, found| is_enough(it) && (it.pieces[0].is_whole || is_borne_out(it, found))) {
            return Ok(());
        }

        let has_news = self.query.read_also(self.query.rare_readings());
        if self.allow_edits(1) || has_news {
            *keys = Keys::of(&self.query);
            self.explain_again();
            self.step(keys, |recalls| recalls.every_word())?;
        }
        // A postcode may have a record of its own, and what looks like a typo in a town's name may be its
        // name in another language.
        let may_miss_a_place = |it: &Explanation| {
            let is_misspelt =
                |piece: &crate::explain::Piece| matches!(piece.field, Field::Parent(_)) && piece.edits() > 0;
            it.subject == Subject::Postcode || it.pieces.iter().any(is_misspelt)
        };
        if self.has(|it, _| {
            it.is_complete(1)
                && (it.pieces[0].missing < 0.2 || it.is_complete(0) || self.query.is_typing)
                && !may_miss_a_place(it)
        }) {
            return Ok(());
        }

        if self.find_places(keys)? {
            *keys = Keys::of(&self.query);
            self.step(keys, |recalls| recalls.every_word())?;
        }
        if self.has(|it, _| it.is_flawless()) {
            return Ok(());
        }
        self.step(keys, |recalls| [recalls.streets(), recalls.some_words(), recalls.houses()].concat())?;
        let has_house = |it: &Explanation| it.subject == Subject::Address && it.pieces[0].is_plain();
        if !self.has(|it, _| it.is_complete(1) || has_house(it)) && self.allow_edits(2) {
            self.explain_again();
            self.step(keys, |recalls| recalls.every_word())?;
        }
        Ok(())
    }

    /// A word that the fullest explanation lacks may have hidden the right house on its street.
    fn seek_house(&mut self, keys: &Keys) -> Result<()> {
        let words = |it: &Explanation| it.explained() | it.leftover.number;
        let has_number = |it: &&Explanation| it.subject == Subject::Address || it.leftover.number != 0;
        let numbered = self.hits.iter().filter_map(|hit| hit.explanation.as_ref()).filter(has_number);
        let fullest = numbered
            .map(words)
            .max_by(|&a, &b| self.query.weight(a).total_cmp(&self.query.weight(b)).then(a.cmp(&b)));
        fullest.map_or(Ok(()), |words: Words| self.step(keys, |recalls| recalls.only(words)))
    }

    fn has(&self, test: impl Fn(&Explanation, &Candidate) -> bool) -> bool {
        self.hits.iter().any(|hit| hit.explanation.as_ref().is_some_and(|it| test(it, &hit.candidate)))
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

    fn recall(&mut self, requests: &[Recall<'_>], filter: &Filter) -> Result<Vec<Candidate>> {
        if requests.is_empty() {
            return Ok(Vec::new());
        }
        let (found, is_cut_off) = self.reader.recall_with_cutoff(requests, filter, self.options.focus)?;
        self.is_cut_off |= is_cut_off;
        Ok(found)
    }

    fn admit(&mut self, mut found: Vec<Candidate>) {
        found.retain(|candidate| self.hits.iter().all(|hit| hit.candidate.key != candidate.key));
        if !found.is_empty() {
            let mut explainer = Explainer::new(&self.query, &self.geocoder.weights, self.edits, &self.places);
            let explain = |candidate| Hit { explanation: explainer.explain(&candidate), candidate };
            self.hits.extend(found.into_iter().map(explain));
        }
    }

    /// Allows so many typos in a word, if the query has a word that is long enough to hold them.
    fn allow_edits(&mut self, edits: u8) -> bool {
        let is_of_use = self.query.readings.iter().any(|reading| reading.edits >= edits);
        if is_of_use {
            self.edits = edits;
        }
        is_of_use
    }

    fn explain_again(&mut self) {
        let mut explainer = Explainer::new(&self.query, &self.geocoder.weights, self.edits, &self.places);
        self.hits.iter_mut().for_each(|hit| hit.explanation = explainer.explain(&hit.candidate));
    }
}
