//! Finds where words of the query and words of one phrase say the same.

use std::ops::Range;

use vicus_index::{Field, Kind};
use vicus_text::misspelt_start;

use super::cost::{self, Cost};
use crate::query::{How, Query, Reading};

/// Some words of the query, and the words of a phrase that they stand for.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub typed: Range<usize>,
    pub meant: Range<usize>,
    pub how: How,
    pub cost: Cost,
}

pub(super) struct Linker<'a> {
    query: &'a Query<'a>,
    edits: u8,
    /// Which bytes a reading starts with.
    first_bytes: [bool; 256],
}

/// The phrase under comparison.
struct Phrase<'a> {
    text: &'a str,
    kind: Kind,
    field: Field,
}

impl<'a> Linker<'a> {
    pub(super) fn new(query: &'a Query<'a>, edits: u8) -> Self {
        let mut first_bytes = [false; 256];
        for byte in query.readings.iter().filter_map(|reading| reading.text.bytes().next()) {
            first_bytes[usize::from(byte)] = true;
        }
        Self { query, edits, first_bytes }
    }

    pub(super) fn link(&self, text: &str, kind: Kind, field: Field, links: &mut Vec<Link>) {
        let phrase = Phrase { text, kind, field };
        let takes_edits = self.edits > 0 && !matches!(field, Field::Number | Field::Unit | Field::Postcode);
        let starts = text.bytes().enumerate().filter(|&(_, byte)| byte == b' ').map(|(space, _)| space + 1);
        for (word, offset) in std::iter::once(0).chain(starts).take(64).enumerate() {
            let known = links.len();
            if text.as_bytes().get(offset).is_some_and(|&byte| self.first_bytes[usize::from(byte)]) {
                for reading in &self.query.readings {
                    let at = reading.words.start;
                    let start =
                        Link { typed: at..at, meant: word..word + 1, how: How::Exact, cost: cost::FREE };
                    self.follow(&phrase, offset, reading, start, links);
                }
            }
            for reading in self.query.readings.iter().filter(|reading| takes_edits && reading.edits > 0) {
                if links[known..].iter().all(|link| link.typed.start != reading.words.start) {
                    links.extend(self.misspelt(&phrase, offset, word, reading));
                }
            }
        }
    }

    fn admits(&self, phrase: &Phrase<'_>, reading: &Reading) -> bool {
        reading.only.admits(phrase.kind, phrase.field)
            && self.query.words[reading.words.start].slot.admits(phrase.kind, phrase.field)
    }

    /// Spaces count on neither side, so a link runs on until both are at the end of a word.
    fn follow(
        &self,
        phrase: &Phrase<'_>,
        mut offset: usize,
        reading: &Reading,
        mut link: Link,
        links: &mut Vec<Link>,
    ) {
        let bytes = phrase.text.as_bytes();
        let mut splits_number = false;
        for byte in reading.text.bytes() {
            if bytes.get(offset) == Some(&b' ') {
                splits_number |= byte.is_ascii_digit() && bytes[offset - 1].is_ascii_digit();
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
        let joins_number = !link.typed.is_empty() && word.is_number;
        if (splits_number || joins_number) && phrase.field != Field::Postcode {
            // `1 23` is seldom `123`, though `99-27` is often written `9927`.
            link.cost += cost::doubt(if joins_number && word.joint.is_none() { 0.5 } else { 0.25 });
        }
        let is_respaced = !link.typed.is_empty() || link.meant.len() > 1;
        link.how = link.how.max(reading.how).max(if is_respaced { How::Respaced } else { How::Exact });
        link.typed.end = reading.words.end;
        if bytes.get(offset).is_none_or(|&byte| byte == b' ') {
            links.push(Link { cost: link.cost + cost::of_spelling(link.how), ..link });
        } else if reading.is_prefix {
            let number = cost::nudge(if word.is_number { 0.1 } else { 0.0 });
            let cost = link.cost + cost::of_spelling(link.how) + cost::of_spelling(How::Prefix) + number;
            links.push(Link { how: How::Prefix, cost, ..link });
        } else if self.query.words.get(link.typed.end).is_some_and(|next| next.segment == word.segment) {
            for next in self.query.readings.iter().filter(|next| next.words.start == link.typed.end) {
                self.follow(phrase, offset, next, link.clone(), links);
            }
        }
    }

    fn misspelt(&self, phrase: &Phrase<'_>, offset: usize, word: usize, reading: &Reading) -> Option<Link> {
        let rest = &phrase.text[offset..];
        let within = |edits, prefix| misspelt_start(&reading.text, rest, edits, prefix);
        let most = reading.edits.min(self.edits);
        let loosest = within(most, reading.is_prefix).filter(|_| self.admits(phrase, reading))?;
        let (how, length) = match within(1, false).or_else(|| within(1, reading.is_prefix)) {
            Some(length) => (How::OneEdit, length),
            None => (How::TwoEdits, loosest),
        };
        let meant = word..word + 1 + rest[..length].matches(' ').count();
        // People seldom get the first letter wrong.
        let first_letter =
            cost::nudge(if rest.chars().next() == reading.text.chars().next() { 0.0 } else { 0.04 });
        let spacing = cost::of_spelling(if meant.len() > 1 { How::Respaced } else { reading.how });
        let cost = cost::of_spelling(how) + first_letter + spacing;
        (meant.end <= 64).then(|| Link { typed: reading.words.clone(), meant, how, cost })
    }
}
