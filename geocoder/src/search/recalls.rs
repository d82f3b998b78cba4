//! What each step of a search asks the index for.

use vicus_index::{Clause, Recall, Roles};
use vicus_schema::layer;

use super::FIRST_PAGE;
use crate::Options;
use crate::query::{Keys, Query, Word, Words, extent, positions, span};

/// At most this many requests each leave out a different part of the query.
const MOST_OMISSIONS: usize = 6;
/// So many words narrow any search enough; the rest are left to the explanation.
const MOST_REQUIRED: usize = 16;

pub(super) struct Recalls<'a, 'k> {
    query: &'a Query<'a>,
    keys: &'k Keys,
    options: &'a Options,
    edits: u8,
    /// The words that a record must have.
    required: Words,
}

impl<'a, 'k> Recalls<'a, 'k> {
    pub(super) fn new(query: &'a Query<'a>, keys: &'k Keys, options: &'a Options, edits: u8) -> Self {
        // Slight words are required only when there are no others.
        let is_optional = |word: &Word| {
            word.is_slight()
                || word.is_ending
                || word.is_shortened && word.letters() == 1 && word.weight < 0.35
        };
        let weighty = Some(query.select(query.all(), |word| !is_optional(word))).filter(|&words| words != 0);
        let weighty = weighty.unwrap_or(query.all());
        // A word may come twice, as a house number and in its street, but more repeats add only work.
        let is_needless = |&at: &usize| {
            let earlier = positions(weighty).take_while(|&before| before < at);
            earlier.filter(|&before| query.words[before].text == query.words[at].text).count() > 1
        };
        let kept = positions(weighty).filter(|at| !is_needless(at)).take(MOST_REQUIRED);
        Self { query, keys, options, edits, required: kept.fold(0, |words, at| words | 1 << at) }
    }

    /// The records that have every word, and some of them in their name or number.
    pub(super) fn every_word(&self) -> Vec<Recall<'k>> {
        self.every_word_for(FIRST_PAGE)
    }

    /// More of what the first steps find, for the results after the first page.
    pub(super) fn further(&self, size: usize) -> Vec<Recall<'k>> {
        let mut requests = self.every_word_for(size);
        requests.extend(self.streets().into_iter().map(|request| Recall { limit: size, ..request }));
        requests
    }

    fn every_word_for(&self, size: usize) -> Vec<Recall<'k>> {
        let all = self.query.all();
        let named =
            self.with_words(all, Some(self.keys.any_of(all, Roles::NAME, self.edits)), size + size / 2 + 2);
        let is_plain = self.query.numbers().next().is_none();
        let mut requests = Vec::with_capacity(2);
        if self.query.is_typing && self.query.select(all, |word| !word.is_number) != 0 {
            let street = self.keys.whole(Roles::WHOLE_STREET, self.edits, |words| words & 1 == 1);
            let layers = &self.options.filter.layers;
            let one_per_street = layers.is_empty() || layers.iter().any(|name| name == layer::STREET);
            requests.push(Recall { one_per_street, ..self.with_words(all, Some(street), size) });
        } else if is_plain && self.options.focus.is_some() && self.query.words.len() <= 3 {
            // A category near the focus must not be crowded out by namesakes far away.
            requests.push(Recall { required: named.required.clone(), limit: size, ..Recall::default() });
        }
        requests.push(named);
        requests
    }

    /// The records that have every word, and two of them side by side.
    pub(super) fn phrases(&self) -> Vec<Recall<'k>> {
        let pairs = positions(self.required & self.required >> 1).take(3).map(|at| span(at..at + 2));
        let request = |pair: Words| {
            let others = self.with_words(self.query.all(), None, FIRST_PAGE + 7);
            let words = positions(self.required & !pair).map(|at| self.word(at, 0));
            Recall {
                required: words.chain([self.keys.run(pair, Roles::NAME | Roles::CONTEXT)]).collect(),
                ..others
            }
        };
        pairs.map(request).collect()
    }

    /// The streets that have every word but a house number, by their own records or by their addresses,
    /// and the addresses that lack only the postcode.
    pub(super) fn streets(&self) -> Vec<Recall<'k>> {
        let all = self.query.all();
        let numbers = self.query.numbers().filter(|&number| self.required(number) != 0).take(3);
        let street = |number: Words| {
            let street = Recall { one_per_street: true, ..self.with_words(all & !number, None, FIRST_PAGE) };
            // Either part of `3-5` or `8/12` may be the house.
            let parts = (number.count_ones() > 1)
                .then(|| self.keys.whole(Roles::WHOLE_NAME, 0, |run| run & !number == 0));
            let houses = parts.map(|parts| self.with_words(all & !number, Some(parts), 6));
            [street].into_iter().chain(houses)
        };
        let leaves_enough = |&number: &Words| number == 0 || self.query.weight(all & !number) >= 0.5;
        let mut requests: Vec<_> = numbers.chain([0]).filter(leaves_enough).flat_map(street).collect();
        // Before any name, such digits are a house number.
        let first_name = self.query.select(all, |word| word.is_telling()).trailing_zeros();
        let codes =
            self.query.select(all.unbounded_shr(first_name).unbounded_shl(first_name), |word| word.is_code);
        if codes != 0 && self.query.select(all & !codes, |word| word.is_number) != 0 {
            requests.push(self.with_words(all & !codes, None, 4));
        }
        if self.query.select(all, |word| word.is_code) == all {
            let required = vec![self.keys.run(all, Roles::CONTEXT | Roles::WHOLE_PLACE)];
            requests.push(Recall { required, limit: FIRST_PAGE, ..Recall::default() });
        }
        requests
    }

    /// The records that have these words, unless that is to ask for every word again.
    pub(super) fn only(&self, words: Words) -> Vec<Recall<'k>> {
        (self.required(words) != self.required).then(|| self.with_words(words, None, 4)).into_iter().collect()
    }

    /// The records that have all but a word or so, and those whose whole name or street is in the query.
    pub(super) fn some_words(&self) -> Vec<Recall<'k>> {
        let all = self.query.all();
        let required: Vec<_> = positions(self.required(all)).collect();
        if required.len() < 2 {
            return Vec::new();
        }
        let omissions = required.chunks(required.len().div_ceil(MOST_OMISSIONS));
        let kept = omissions.map(|omitted| omitted.iter().fold(all, |words, at| words & !(1 << at)));
        let mut requests: Vec<_> = kept
            .filter(|&words| self.query.select(words, |word| word.is_telling() || word.is_number) != 0)
            .map(|words| self.with_words(words, Some(self.keys.any_of(words, Roles::NAME, self.edits)), 6))
            .collect();
        // A street may be given in part, with any amount of other text set apart from it.
        let mut clauses = Vec::from_iter(positions(all).map(|at| self.query.clause(at)));
        clauses.dedup();
        let is_street = |&words: &Words| {
            words != all
                && self.query.any(words, Word::is_street_kind)
                && self.query.any(words, Word::is_telling)
        };
        let street = |words| Recall {
            one_per_street: true,
            ..self.with_words(
                self.query.select(words, |word| !word.is_number && !word.continues_number),
                None,
                4,
            )
        };
        requests.extend(clauses.into_iter().filter(is_street).take(2).map(street));
        let is_name = |words: Words| {
            self.query.select(words, |word| word.is_telling()) != 0
                || self.query.select(words, |word| word.is_street_kind()) != 0
                    && self.query.weight(words) > 0.5
        };
        let whole = self.keys.whole(Roles::WHOLE_NAME | Roles::WHOLE_STREET, self.edits, is_name);
        if !whole.is_empty() {
            let mut preferred = self.each_word(self.edits);
            preferred.push((self.keys.whole(Roles::WHOLE_NAME, 0, |_| true), 0.5));
            requests.push(Recall { required: vec![whole], preferred, limit: 20, one_per_street: true });
        }
        requests
    }

    /// The houses that have a number of the query and a word near it, however many other words there are.
    pub(super) fn houses(&self) -> Vec<Recall<'k>> {
        let query = self.query;
        let names = query.select(query.all(), |word| !word.is_unit && (word.is_telling() || word.is_ordinal));
        let request = |number: Words| {
            let (before, after) =
                (names & span(0..extent(number).start), names & !span(0..extent(number).end));
            let near =
                positions(after).take(2).chain(positions(before).last()).fold(0, |set, at| set | 1 << at);
            let digits = query.select(number, |word| word.is_number);
            let required = vec![
                self.keys.any_of(digits, Roles::NAME, 0),
                self.keys.any_of(near, Roles::CONTEXT, self.edits),
            ];
            let mut preferred = self.each_word(self.edits);
            preferred.push((self.keys.whole(Roles::WHOLE_STREET, self.edits, |run| run & near != 0), 2.0));
            preferred.push((self.keys.run(number, Roles::WHOLE_NAME), 0.5));
            (near != 0).then_some(Recall { required, preferred, limit: 8, one_per_street: false })
        };
        let may_be_house = |&number: &Words| {
            let first = &query.words[extent(number).start];
            !first.is_unit && !first.is_ordinal && (!first.is_code || number < names & names.wrapping_neg())
        };
        let has_context = query.words.len() > 2;
        let codes = query.select(query.all(), |word| word.is_code);
        let is_fine_code = query.any(codes, |word| !word.is_number) && codes.count_ones() > 1;
        let in_postcode = is_fine_code.then(|| Recall {
            required: vec![self.keys.run(codes, Roles::CONTEXT)],
            preferred: self.each_word(0),
            limit: 4,
            one_per_street: false,
        });
        query
            .numbers()
            .filter(may_be_house)
            .filter(|_| has_context)
            .take(3)
            .filter_map(request)
            .chain(in_postcode)
            .collect()
    }

    /// Some records that have a last part of the query in their address, which shows whether it is a town.
    pub(super) fn columns(&self, is_new: impl Fn(Words) -> bool) -> Vec<Recall<'k>> {
        let parts = self.query.parts();
        let last_word = parts
            .last()
            .map(|&part| 1 << (extent(part).end - 1))
            .filter(|_| parts.len() == 1 && self.query.words.len() > 2);
        let later = parts.iter().skip(1).rev().take(3).copied().chain(last_word);
        let request = |words| Recall {
            required: vec![self.keys.run(words, Roles::CONTEXT)],
            limit: 4,
            one_per_street: true,
            ..Recall::default()
        };
        later.filter(|&words| is_new(words) && self.query.any(words, Word::is_telling)).map(request).collect()
    }

    /// The administrative records that some words name, with those that other words place first.
    pub(super) fn places(&self) -> Vec<Recall<'k>> {
        let query = self.query;
        let is_name = |words: Words| {
            let segment = query.segment(extent(words).start);
            words & !segment == 0
                && (words == query.part(extent(words).start)
                    || query.any(words, |word| word.is_telling() || word.is_code))
        };
        let request = |edits, test: &dyn Fn(Words) -> bool, limit| Recall {
            required: vec![self.keys.whole(Roles::WHOLE_PLACE, edits, |words| is_name(words) && test(words))],
            preferred: self.each_word(0),
            limit,
            one_per_street: false,
        };
        // One request for each of the last parts, or a country's many towns would leave no room for it.
        let mut parts = query.parts();
        let codes = query.select(query.all(), |word| word.is_code);
        parts.extend((codes != 0).then_some(codes));
        let each_part =
            parts.iter().rev().take(5).map(|&part| request(self.edits, &|words| words == part, 4));
        each_part
            .chain([request(0, &|words| words & codes == 0, 10)])
            .filter(|request| !request.required[0].is_empty())
            .collect()
    }

    fn each_word(&self, edits: u8) -> Vec<(Clause<'k>, f32)> {
        let words = positions(self.required);
        words.map(|at| (self.word(at, edits), 2.0 * self.query.words[at].weight)).collect()
    }

    fn word(&self, at: usize, edits: u8) -> Clause<'k> {
        self.keys.any_of(1 << at, Roles::NAME | Roles::CONTEXT, edits)
    }

    fn required(&self, words: Words) -> Words {
        words & self.required
    }

    /// The records with these words, and first those for which they make whole phrases.
    fn with_words(&self, words: Words, anchor: Option<Clause<'k>>, limit: usize) -> Recall<'k> {
        let required = self.required(words);
        let whole = |roles, test: &dyn Fn(Words) -> bool| {
            self.keys.whole(roles, self.edits, |run| run & !words == 0 && test(run))
        };
        let names = Roles::WHOLE_NAME | Roles::WHOLE_PLACE;
        let opens = |run: Words| run & 1 == 1 && self.query.segment(extent(run).end - 1) & !run == 0;
        let mut preferred = vec![
            (whole(names, &opens), if self.query.is_typing { 0.4 } else { 1.0 }),
            (
                whole(names, &|run| !self.query.is_typing || !opens(run)),
                if self.query.is_typing { 0.3 } else { 0.8 },
            ),
            (whole(Roles::WHOLE_STREET, &|_| true), if self.query.is_typing { 0.3 } else { 1.0 }),
        ];
        if self.query.is_typing {
            // A name that is typed to its end comes before those that it only begins.
            let finished =
                whole(names, &opens).into_iter().map(|term| vicus_index::Term { prefix: false, ..term });
            preferred.push((finished.collect(), 0.2));
        }
        let slight = positions(self.query.select(words & !required, |word| word.is_slight())).take(6);
        preferred.extend(slight.map(|at| (self.word(at, 0), 0.3)));
        preferred.retain(|(clause, _)| !clause.is_empty());
        let required = positions(required).map(|at| self.word(at, self.edits)).chain(anchor).collect();
        Recall { required, preferred, limit, one_per_street: false }
    }
}
