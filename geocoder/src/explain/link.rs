//! Finds where words of the query and words of one phrase say the same.

use std::ops::Range;

use vicus_index::{Field, Kind};
use vicus_text::misspelt_start;

use crate::query::{How, Only, Query, Reading, is_place_name};

/// One of a record's texts, folded.
#[derive(Clone, Copy)]
pub(super) struct Phrase<'a> {
    pub text: &'a str,
    pub kind: Kind,
    pub field: Field,
}

/// Some words of the query, and the words of a phrase that they stand for.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub typed: Range<usize>,
    pub meant: Range<usize>,
    pub how: How,
    /// Whether one side has two numbers where the other has one.
    pub joins_digits: bool,
    /// Whether its typo is of a kind that is seldom made, or is easily found by chance.
    pub is_risky: bool,
    /// Whether it is of a kind that is often made.
    pub is_easy: bool,
}

impl Link {
    fn new(typed: Range<usize>, meant: Range<usize>, how: How) -> Self {
        Self { typed, meant, how, joins_digits: false, is_risky: false, is_easy: false }
    }
}

pub(super) struct Linker<'a> {
    query: &'a Query<'a>,
    edits: u8,
    /// Which bytes a reading starts with.
    first_bytes: [bool; 256],
}

impl<'a> Linker<'a> {
    pub(super) fn new(query: &'a Query<'a>, edits: u8) -> Self {
        let mut first_bytes = [false; 256];
        for byte in query.readings.iter().filter_map(|reading| reading.text.bytes().next()) {
            first_bytes[usize::from(byte)] = true;
        }
        Self { query, edits, first_bytes }
    }

    pub(super) fn link(&self, phrase: Phrase<'_>, links: &mut Vec<Link>) {
        let Phrase { text, field, .. } = phrase;
        let takes_edits = self.edits > 0 && !matches!(field, Field::Number | Field::Unit | Field::Postcode);
        let starts = text.bytes().enumerate().filter(|&(_, byte)| byte == b' ').map(|(space, _)| space + 1);
        for (word, offset) in std::iter::once(0).chain(starts).take(64).enumerate() {
            let known = links.len();
            let first = text.as_bytes().get(offset).copied();
            if first.is_some_and(|byte| self.first_bytes[usize::from(byte)]) {
                for reading in self.query.readings.iter().filter(|it| it.text.bytes().next() == first) {
                    let at = reading.words.start;
                    self.follow(
                        phrase,
                        offset,
                        reading,
                        Link::new(at..at, word..word + 1, How::Exact),
                        links,
                    );
                }
                // A lone `s` after a word may be what is left of `'s`.
                let is_initial =
                    text.as_bytes().get(offset + 1) == Some(&b' ') && (first != Some(b's') || word == 0);
                if field == Field::Street && is_initial {
                    links.extend(self.names_for_initial(&text[offset..=offset], word));
                }
            }
            for reading in self.query.readings.iter().filter(|reading| takes_edits && reading.edits > 0) {
                if links[known..]
                    .iter()
                    .all(|link| link.typed.start != reading.words.start || link.typed.end < reading.words.end)
                {
                    links.extend(self.misspelt(phrase, offset, word, reading));
                }
            }
        }
    }

    /// The record has `G. Garibaldi`, and the query `Giuseppe Garibaldi`.
    fn names_for_initial(&self, letter: &str, word: usize) -> impl Iterator<Item = Link> {
        let names = self.query.words.windows(2).enumerate().filter(move |(_, pair)| {
            pair[0].text.starts_with(letter)
                && pair[0].clause == pair[1].clause
                && pair.iter().all(|word| word.is_telling())
        });
        names.map(move |(at, _)| Link::new(at..at + 1, word..word + 1, How::Shortened))
    }

    fn admits(&self, phrase: Phrase<'_>, reading: &Reading) -> bool {
        // `park` is `pk` in a street's name, but it is not Pakistan.
        let is_code = phrase.text.len() <= 3 && is_place_name(phrase.kind, phrase.field);
        reading.only.admits(phrase.kind, phrase.field)
            && self.query.words[reading.words.start].slot.admits(phrase.kind, phrase.field)
            && !(is_code && reading.how == How::Abbreviated && reading.only == Only::Anything)
    }

    /// Spaces count on neither side, so a link runs on until both are at the end of a word.
    fn follow(
        &self,
        phrase: Phrase<'_>,
        mut offset: usize,
        reading: &Reading,
        mut link: Link,
        links: &mut Vec<Link>,
    ) {
        let bytes = phrase.text.as_bytes();
        for byte in reading.text.bytes() {
            if bytes.get(offset) == Some(&b' ') {
                link.joins_digits |= byte.is_ascii_digit() && bytes[offset - 1].is_ascii_digit();
                (offset, link.meant.end) = (offset + 1, link.meant.end + 1);
            }
            if bytes.get(offset) != Some(&byte) {
                return;
            }
            offset += 1;
        }
        if link.meant.end > 64 || !self.admits(phrase, reading) {
            return;
        }
        let word = &self.query.words[reading.words.start];
        link.joins_digits |= !link.typed.is_empty() && word.is_number;
        let is_respaced = !link.typed.is_empty() || link.meant.len() > 1;
        if link.joins_digits
            && !matches!(phrase.field, Field::Number | Field::Postcode)
            && word.joint.is_none()
            && !link.typed.is_empty()
            || is_respaced && reading.how == How::Shortened
        {
            return;
        }
        link.how = link.how.max(reading.how).max(if is_respaced { How::Respaced } else { How::Exact });
        link.typed.end = reading.words.end;
        if bytes.get(offset).is_none_or(|&byte| byte == b' ') {
            links.extend((reading.how != How::Shortened).then_some(link));
        } else if reading.is_prefix {
            links.push(Link { how: link.how.max(How::Prefix), ..link });
        } else if self.query.words.get(link.typed.end).is_some_and(|next| next.segment == word.segment) {
            for next in self.query.readings.iter().filter(|next| next.words.start == link.typed.end) {
                self.follow(phrase, offset, next, link.clone(), links);
            }
        }
    }

    fn misspelt(&self, phrase: Phrase<'_>, offset: usize, word: usize, reading: &Reading) -> Option<Link> {
        let rest = &phrase.text[offset..];
        let within = |edits, prefix| misspelt_start(&reading.text, rest, edits, prefix);
        let most = reading.edits.min(self.edits);
        let loosest = within(most, reading.is_prefix).filter(|_| self.admits(phrase, reading))?;
        let (how, length) = match within(1, false).or_else(|| within(1, reading.is_prefix)) {
            Some(length) => (How::OneEdit, length),
            None => (How::TwoEdits, loosest),
        };
        let meant = word..word + 1 + rest[..length].matches(' ').count();
        let typed = &self.query.words[reading.words.start];
        // A place's code is one slip from too many words.
        if phrase.text.len() <= 3 && is_place_name(phrase.kind, phrase.field) {
            return None;
        }
        let undoubled = |text: &str| {
            let mut letters = Vec::from_iter(text.chars());
            letters.dedup();
            letters
        };
        let is_easy = reading.words.len() > 1 || undoubled(&reading.text) == undoubled(&rest[..length]);
        let is_risky = match reading.words.len() {
            1 => {
                rest.chars().next() != reading.text.chars().next()
                    || typed.letters() <= 5
                    || typed.rarity < 1.0
            }
            // Each gap in the word stands for one lost letter.
            parts if length == reading.text.len() + parts - 1 && meant.len() == 1 => false,
            _ => return None,
        };
        (meant.end <= 64).then(|| Link { is_risky, is_easy, ..Link::new(reading.words.clone(), meant, how) })
    }
}
