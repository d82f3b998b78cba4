//! The index keys that a query's words could be found under.

use std::ops::Range;

use vicus_index::{Clause, Roles, Term};

use super::{How, Only, Query, Reading, Words, span};

/// The most readings of one run of words that are looked up.
const MOST_SPELLINGS: usize = 8;
/// The longest run, in words, that is tried as a whole name wherever it starts.
const LONGEST_RUN: usize = 7;

struct Key {
    words: Words,
    /// Where its text is.
    text: Range<usize>,
    is_prefix: bool,
    edits: u8,
    /// Whether it may be a part of a record's phrase, and not only the whole.
    is_part: bool,
}

pub(crate) struct Keys {
    texts: String,
    keys: Vec<Key>,
}

impl Keys {
    pub(crate) fn of(query: &Query<'_>) -> Self {
        let mut keys = Self { texts: String::with_capacity(1024), keys: Vec::with_capacity(96) };
        for reading in &query.readings {
            let text = keys.store(None, &reading.text);
            let (is_prefix, edits) = (reading.is_prefix, reading.edits);
            keys.keys.push(Key { words: span(reading.words.clone()), text, is_prefix, edits, is_part: true });
        }
        for start in 0..query.words.len() {
            keys.add_runs(query, start);
        }
        keys
    }

    fn store(&mut self, before: Option<Range<usize>>, text: &str) -> Range<usize> {
        let start = self.texts.len();
        if let Some(before) = before {
            self.texts.extend_from_within(before);
            // Our keys have no spaces, but an index that Pelias made needs the words apart.
            self.texts.push(' ');
        }
        self.texts.push_str(text);
        start..self.texts.len()
    }

    /// Adds the runs of several words from `start` on, each spelt in its likeliest ways.
    fn add_runs(&mut self, query: &Query<'_>, start: usize) {
        let words = &query.words;
        let opens_segment = start == 0 || words[start - 1].segment != words[start].segment;
        let joinable = |reading: &&Reading| reading.only == Only::Anything;
        let first_run = self.keys.len();
        for end in start + 2..=words.len() {
            // A name may hold a comma, but one that does is rarely written after something else.
            if words[end - 1].segment != words[start].segment && start > 0
                || end - start > LONGEST_RUN && !opens_segment
            {
                break;
            }
            let (run, before) = (span(start..end), self.keys.len());
            let pieces = &words[start..end];
            // Records have keys for two words joined. More may have been one word, if they are short.
            let is_part =
                pieces.iter().filter(|word| word.text.chars().count() > 3).count() <= 1 && pieces.len() <= 4;
            for last in query
                .readings
                .iter()
                .filter(joinable)
                .filter(|it| it.words.end == end && it.words.start > start)
            {
                let head = span(start..last.words.start);
                let singles = (0..query.readings.len()).filter(|&at| joinable(&&query.readings[at]));
                for at in singles.chain(first_run..before) {
                    if self.keys[at].words == head && self.keys.len() - before < MOST_SPELLINGS {
                        let text = self.store(Some(self.keys[at].text.clone()), &last.text);
                        let is_part =
                            (is_part || pieces.len() == 2) && words[end - 1].segment == words[start].segment;
                        self.keys.push(Key {
                            words: run,
                            text,
                            is_prefix: last.is_prefix,
                            edits: 0,
                            is_part,
                        });
                        // A changed word before the last leaves room for the last one's own readings.
                        if last.how == How::Exact && self.keys.len() - before >= MOST_SPELLINGS / 2 {
                            break;
                        }
                    }
                }
            }
        }
    }

    fn term(&self, key: &Key, roles: Roles, edits: u8) -> Term<'_> {
        Term {
            text: &self.texts[key.text.clone()],
            roles,
            prefix: key.is_prefix,
            edits: key.edits.min(edits),
        }
    }

    /// Matches a record with any of these words in such a role.
    pub(crate) fn any_of(&self, words: Words, roles: Roles, edits: u8) -> Clause<'_> {
        let keys = self.keys.iter().filter(|key| key.is_part && key.words & words != 0);
        keys.map(|key| self.term(key, roles, edits)).collect()
    }

    /// Matches a record for which a run of words that passes the test is a whole phrase in such a role.
    pub(crate) fn whole(&self, roles: Roles, edits: u8, test: impl Fn(Words) -> bool) -> Clause<'_> {
        self.keys.iter().filter(|key| test(key.words)).map(|key| self.term(key, roles, edits)).collect()
    }
}
