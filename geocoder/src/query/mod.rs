//! A query as words, and every way in which those words can be read.

mod coordinates;
mod keys;
mod marks;
mod readings;
mod words;

use vicus_index::{Field, Kind};
use vicus_schema::Placetype;
use vicus_text::Lexicon;

pub(crate) use self::coordinates::point_in;
pub(crate) use self::keys::Keys;
pub(crate) use self::readings::{How, Only, Reading, is_place_name, other_endings, singular};
pub(crate) use self::words::{Word, is_street_kind, weight_of};
use crate::Structured;

/// A set of a query's words, by position. Words past the 64th are dropped.
pub(crate) type Words = u64;

pub(crate) fn span(range: std::ops::Range<usize>) -> Words {
    Words::MAX.checked_shr(Words::BITS - range.len() as u32).map_or(0, |bits| bits << range.start)
}

pub(crate) fn positions(mut words: Words) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (words != 0).then(|| words.trailing_zeros() as usize);
        words &= words.wrapping_sub(1);
        position
    })
}

/// From the first word to the last of a set that is not empty.
pub(crate) fn extent(words: Words) -> std::ops::Range<usize> {
    words.trailing_zeros() as usize..(Words::BITS - words.leading_zeros()) as usize
}

/// The part of a structured query that a word came in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Any,
    Venue,
    Address,
    Town,
    Region,
    Postcode,
    Country,
}

impl Slot {
    pub(crate) fn admits(self, kind: Kind, field: Field) -> bool {
        use Placetype::*;
        let placetype = match (field, kind) {
            (Field::Parent(placetype), _) | (Field::Name | Field::Alias, Kind::Place(placetype)) => {
                Some(placetype)
            }
            (Field::Postcode, _) => Some(Postalcode),
            _ => None,
        };
        // Countries differ in what they call a level, so neighbouring levels will do.
        match (self, placetype) {
            (Self::Any, _) => true,
            (Self::Venue, None) => matches!(field, Field::Name | Field::Alias | Field::Category),
            // People put a whole line in `address`.
            (Self::Address, _) => placetype.is_none() || !matches!(field, Field::Name | Field::Alias),
            (Self::Town, Some(level)) => (County..=Neighbourhood).contains(&level),
            (Self::Region, Some(level)) => (Dependency..=County).contains(&level),
            (Self::Postcode, Some(level)) => level == Postalcode,
            (Self::Country, Some(level)) => (Empire..=Macroregion).contains(&level),
            _ => false,
        }
    }
}

pub(crate) struct Query<'a> {
    pub lexicon: &'a Lexicon,
    pub words: Vec<Word>,
    pub readings: Vec<Reading>,
    /// Whether the last word may be unfinished.
    pub is_typing: bool,
    /// Whether words were dropped for being too many.
    pub is_cut: bool,
}

impl<'a> Query<'a> {
    pub(crate) fn of_text(lexicon: &'a Lexicon, text: &str, is_typing: bool) -> Self {
        Self::new(lexicon, &[(text, Slot::Any)], is_typing)
    }

    pub(crate) fn of_parts(lexicon: &'a Lexicon, parts: &Structured) -> Self {
        let parts = [
            (&*parts.venue, Slot::Venue),
            (&parts.address, Slot::Address),
            (&parts.neighbourhood, Slot::Town),
            (&parts.borough, Slot::Town),
            (&parts.postalcode, Slot::Postcode),
            (&parts.locality, Slot::Town),
            (&parts.county, Slot::Region),
            (&parts.region, Slot::Region),
            (&parts.country, Slot::Country),
        ];
        Self::new(lexicon, &parts, false)
    }

    fn new(lexicon: &'a Lexicon, parts: &[(&str, Slot)], is_typing: bool) -> Self {
        let mut words = words::split(lexicon, parts);
        let is_cut = words.len() > Words::BITS as usize;
        words.truncate(Words::BITS as usize);
        marks::mark(lexicon, &mut words, is_typing);
        let mut readings = readings::usual(lexicon, &words, is_typing);
        readings.retain(|reading| reading.how == How::Exact || !is_repetition(&words, reading));
        Self { lexicon, readings, words, is_typing, is_cut }
    }

    /// Adds the readings that it lacks, and says whether there were any.
    pub(crate) fn read_also(&mut self, readings: Vec<Reading>) -> bool {
        let known = self.readings.len();
        for new in readings {
            let is_same = |old: &Reading| {
                (&old.words, &old.text) == (&new.words, &new.text)
                    && (old.only == new.only || old.how == How::Exact)
            };
            if !self.readings.iter().any(is_same) {
                self.readings.push(new);
            }
        }
        self.readings.len() > known
    }

    pub(crate) fn rare_readings(&self) -> Vec<Reading> {
        let mut readings = readings::rare(self.lexicon, &self.words);
        readings.retain(|reading| !is_repetition(&self.words, reading));
        readings
    }

    pub(crate) fn all(&self) -> Words {
        span(0..self.words.len())
    }

    pub(crate) fn select(&self, among: Words, test: impl Fn(&Word) -> bool) -> Words {
        positions(among).filter(|&at| test(&self.words[at])).fold(0, |set, at| set | 1 << at)
    }

    pub(crate) fn weight(&self, words: Words) -> f32 {
        positions(words).map(|at| self.words[at].weight).sum()
    }

    /// The words between the commas round this one.
    pub(crate) fn segment(&self, at: usize) -> Words {
        self.select(self.all(), |word| word.segment == self.words[at].segment)
    }

    pub(crate) fn any(&self, among: Words, test: impl Fn(&Word) -> bool) -> bool {
        positions(among).any(|at| test(&self.words[at]))
    }

    /// The same, but a bracket, a slash or a dash parts them too.
    pub(crate) fn clause(&self, at: usize) -> Words {
        self.select(self.all(), |word| word.clause == self.words[at].clause)
    }

    /// The segment without its numbers and postcodes, which leaves what may be a place's name.
    pub(crate) fn part(&self, at: usize) -> Words {
        self.select(self.segment(at), |word| !word.is_code && !word.is_number && !word.is_unit)
    }

    /// Every such part that is not empty, in order.
    pub(crate) fn parts(&self) -> Vec<Words> {
        let mut parts =
            Vec::from_iter(positions(self.all()).map(|at| self.part(at)).filter(|&part| part != 0));
        parts.dedup();
        parts
    }

    /// The word before these and the word after, within their clauses.
    pub(crate) fn beside(&self, words: Words) -> Words {
        let run = extent(words);
        (1 << run.start >> 1) & self.clause(run.start) | (1 << (run.end - 1) << 1) & self.clause(run.end - 1)
    }

    /// The words with nothing between them.
    pub(crate) fn joined(&self, words: Words) -> String {
        positions(words).map(|at| &*self.words[at].text).collect()
    }

    /// The runs of words that could each be a house number: digits, and what is written onto them.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = Words> {
        let starts = self.select(self.all(), |word| word.is_number && !word.continues_number);
        positions(starts).map(|start| {
            let more = self.words[start + 1..].iter().take_while(|word| word.continues_number).count();
            span(start..start + 1 + more)
        })
    }

    /// The words, with a space where the query had a gap.
    pub(crate) fn text(&self, words: Words) -> String {
        let mut text = String::new();
        for word in positions(words).map(|at| &self.words[at]) {
            match word.joint {
                _ if text.is_empty() => {}
                Some(joint) => text.push_str(joint),
                None => text.push(' '),
            }
            text.push_str(&word.text);
        }
        text
    }
}

/// No address has a word more than thrice, so other readings of further repeats add only work.
fn is_repetition(words: &[Word], reading: &Reading) -> bool {
    let (before, word) = (&words[..reading.words.start], &words[reading.words.start]);
    before.iter().filter(|earlier| earlier.text == word.text).nth(2).is_some()
}
