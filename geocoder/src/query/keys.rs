//! The index keys that a query's words could be found under.

use std::ops::Range;

use vicus_index::{Clause, Roles, Term};

use super::{How, Only, Query, Reading, Words, span};

/// The most readings of one run of words that are looked up.
const MOST_SPELLINGS: usize = 8;
/// The longest run, in words, that is tried as a whole name wherever it starts.
const LONGEST_RUN: usize = 7;
/// The same at the start of the query or after a comma.
const LONGEST_NAME: usize = 16;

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
            // Nearly every record has a word that begins with a given letter.
            let is_prefix = is_prefix && (reading.how != How::Shortened || reading.text.chars().count() > 2);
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
        let is_joinable =
            |it: &Reading| matches!(it.only, Only::Anything | Only::Names) && it.how != How::Shortened;
        let joinable = query.readings.iter().enumerate().filter(|(_, reading)| is_joinable(reading));
        // The first keys are the readings', in their order.
        let mut heads: Vec<_> =
            joinable.clone().filter(|(_, first)| first.words.start == start).map(|(at, _)| at).collect();
        for end in start + 2..=words.len().min(start + if opens_segment { LONGEST_NAME } else { LONGEST_RUN })
        {
            let has_comma = words[end - 1].segment != words[start].segment;
            // A name may hold a comma, but one that does is rarely written after something else.
            if has_comma && start > 0 {
                break;
            }
            // Records have keys for two words joined. More may have been one word, if they are short.
            let long_words = words[start..end].iter().filter(|word| word.text.len() > 3).count();
            let is_part = !has_comma && (end - start == 2 || end - start <= 4 && long_words <= 1);
            let before = self.keys.len();
            for (_, last) in
                joinable.clone().filter(|(_, last)| last.words.end == end && last.words.start > start)
            {
                // The last word as typed leaves room for its other readings.
                let room = if last.how == How::Exact { MOST_SPELLINGS / 2 } else { MOST_SPELLINGS };
                for &head in &heads {
                    if self.keys[head].words == span(start..last.words.start)
                        && self.keys.len() - before < room
                    {
                        let text = self.store(Some(self.keys[head].text.clone()), &last.text);
                        self.keys.push(Key {
                            words: span(start..end),
                            text,
                            is_prefix: last.is_prefix,
                            edits: 0,
                            is_part,
                        });
                    }
                }
            }
            heads.extend(before..self.keys.len());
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

    /// Matches a record that has these words side by side.
    pub(crate) fn run(&self, words: Words, roles: Roles) -> Clause<'_> {
        self.keys.iter().filter(|key| key.words == words).map(|key| self.term(key, roles, 0)).collect()
    }

    /// Matches a record for which a run of words that passes the test is a whole phrase in such a role.
    pub(crate) fn whole(&self, roles: Roles, edits: u8, test: impl Fn(Words) -> bool) -> Clause<'_> {
        let term = |key: &Key| {
            // A letter or two after other words is more likely to go on with them than to begin a name.
            let prefix = key.is_prefix && (key.words & 1 == 1 || key.text.len() > 2);
            Term { prefix, ..self.term(key, roles, edits) }
        };
        self.keys.iter().filter(|key| test(key.words)).map(term).collect()
    }
}
