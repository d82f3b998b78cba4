//! What a record might say where the query says something else.

use std::ops::Range;

use vicus_index::{Field, Kind};
use vicus_text::{Class, Form, Lexicon, edits_allowed, figures, is_unspaced, value_of_figures, variants};

use super::Word;

/// How a word of the query matched, from the surest to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum How {
    Exact,
    Respaced,
    Respelt,
    Abbreviated,
    OtherName,
    Prefix,
    Shortened,
    OneEdit,
    TwoEdits,
}

impl How {
    pub(crate) const NAMES: [&str; 9] = [
        "exact",
        "joined or split",
        "respelt",
        "abbreviated",
        "other name",
        "prefix",
        "shortened",
        "one edit",
        "two edits",
    ];
}

/// The phrases that a reading may match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Only {
    Anything,
    Names,
    Numbers,
    Places,
    Parents,
    Categories,
}

impl Only {
    pub(crate) fn admits(self, kind: Kind, field: Field) -> bool {
        match self {
            Self::Anything => true,
            Self::Names => matches!(field, Field::Name | Field::Alias | Field::Street | Field::CrossStreet),
            Self::Numbers => matches!(field, Field::Number | Field::Unit),
            Self::Places => is_place_name(kind, field),
            Self::Parents => matches!(field, Field::Parent(_)),
            Self::Categories => field == Field::Category,
        }
    }
}

pub(crate) fn is_place_name(kind: Kind, field: Field) -> bool {
    matches!((kind, field), (_, Field::Parent(_)) | (Kind::Place(_), Field::Name | Field::Alias))
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    pub words: Range<usize>,
    /// Folded, without spaces.
    pub text: String,
    pub how: How,
    pub only: Only,
    /// Whether the record's word may go on.
    pub is_prefix: bool,
    /// The most typos that it may hold.
    pub edits: u8,
}

impl Reading {
    pub(crate) fn new(words: Range<usize>, text: String, how: How, only: Only) -> Self {
        Self { words, text, how, only, is_prefix: false, edits: 0 }
    }

    fn of_form(words: Range<usize>, form: &Form) -> Self {
        let only = if form.class == Class::Place { Only::Places } else { Only::Anything };
        Self::new(words, form.text.clone(), How::Abbreviated, only)
    }
}

/// The most words that a lexicon's form is looked for in.
const LONGEST_FORM: usize = 4;

/// The readings that every search starts with.
pub(super) fn usual(lexicon: &Lexicon, words: &[Word], is_typing: bool) -> Vec<Reading> {
    let mut readings = Vec::with_capacity(4 * words.len());
    let mut joined = String::new();
    let has_han = words.iter().any(|word| word.text.starts_with(is_unspaced));
    for (at, word) in words.iter().enumerate() {
        let is_open = is_typing && at + 1 == words.len();
        let spelt = |text: String, how| {
            // Nobody mistypes their way to `street`.
            let edits =
                if word.is_street_kind() { 0 } else { edits_allowed(&word.text).min(edits_allowed(&text)) };
            Reading { is_prefix: is_open, edits, ..Reading::new(at..at + 1, text, how, Only::Anything) }
        };
        readings.push(spelt(word.text.clone(), How::Exact));
        let respelt = word.respelt.clone().into_iter().chain(variants(&word.text, is_open));
        readings.extend(respelt.map(|text| spelt(text, How::Respelt)));
        for (text, is_spelt_out) in other_endings(lexicon, &word.text, is_open) {
            let reading = spelt(text, How::Abbreviated);
            readings.push(Reading {
                is_prefix: false,
                edits: if is_spelt_out { reading.edits } else { 0 },
                ..reading
            });
        }
        // House numbers are stored without leading zeros, and postcodes with them.
        let unpadded = word.text.trim_start_matches('0');
        if !unpadded.is_empty() && unpadded.len() < word.text.len() && words.len() > 1 {
            let only = if word.is_code { Only::Numbers } else { Only::Anything };
            readings.push(Reading::new(at..at + 1, unpadded.to_owned(), How::Respelt, only));
        }

        let segment = words[at..].iter().take_while(|other| other.segment == word.segment);
        joined.clear();
        for (last, end) in segment.clone().take(LONGEST_FORM).zip(at + 1..) {
            joined.push_str(&last.text);
            // A number is likely to stand for its name only in the middle of a longer one, as in `9 6 St`.
            let goes_on = segment.clone().nth(1).map_or(is_open, |next| !next.is_number);
            if !last.is_number || end == at + 1 && (goes_on && at > 0 || word.is_ordinal) {
                readings
                    .extend(lexicon.look_up(&joined).1.iter().map(|form| Reading::of_form(at..end, form)));
            }
            if has_han && let Some(number) = value_of_figures(&joined) {
                readings.push(Reading::new(at..end, number.to_string(), How::Respelt, Only::Anything));
            }
        }
        if has_han && let Ok(number @ 1..100) = word.text.parse() {
            // In `桜台2-4-12`, the dash stands for the `丁目` of `桜台二丁目`.
            let han = figures(number).0;
            let blocks = [&han, &word.text].map(|number| format!("{number}丁目"));
            let is_block =
                word.joint != Some("-") && words.get(at + 1).is_some_and(|next| next.joint == Some("-"));
            let texts = blocks.into_iter().filter(|_| is_block).chain([han]);
            readings.extend(texts.map(|text| Reading::new(at..at + 1, text, How::Respelt, Only::Names)));
        }
        if is_open && word.letters() > 1 && !word.is_number {
            readings.extend(
                lexicon.shortenings(&word.text).take(12).map(|form| Reading::of_form(at..at + 1, form)),
            );
        }
        if word.is_shortened && !is_open && (word.letters() == 1 || lexicon.look_up(&word.text).1.is_empty())
        {
            let reading = Reading::new(at..at + 1, word.text.clone(), How::Shortened, Only::Names);
            readings.push(Reading { is_prefix: true, ..reading });
        }
        if words.len() <= 4 {
            let singular = singular(&word.text);
            readings
                .extend(singular.map(|text| Reading::new(at..at + 1, text, How::Respelt, Only::Categories)));
        }
    }
    readings
}

/// The readings that are worth their cost only when the usual ones find too little.
pub(super) fn rare(lexicon: &Lexicon, words: &[Word]) -> Vec<Reading> {
    let mut readings = Vec::new();
    for (at, word) in words.iter().enumerate().filter(|(_, word)| !word.is_code && !word.is_unit) {
        let name = |text: String| Reading::new(at..at + 1, text, How::Respelt, Only::Names);
        let next = words.get(at + 1).filter(|next| next.segment == word.segment);
        if word.is_number {
            let forms =
                lexicon.look_up(&word.text).1.iter().filter(|_| next.is_some_and(|next| !next.is_number));
            readings.extend(forms.map(|form| Reading::of_form(at..at + 1, form)));
            let number = word.text.parse().ok().filter(|number| at > 0 && (1..40).contains(number));
            readings.extend(number.and_then(|number| figures(number).1).map(name));
            continue;
        }
        readings
            .extend(value_of_figures(&word.text).filter(|_| at > 0).map(|number| name(number.to_string())));
        // An export that loses an accented letter leaves a gap in its word: `Vend me`, `G n ral`.
        let is_letters =
            |next: &&Word| next.segment == word.segment && !next.is_number && next.text.is_ascii();
        let run = words[at..].iter().take(3).take_while(is_letters).count();
        for gaps in 1..run {
            let parts = &words[at..=at + gaps];
            let text: String = parts.iter().map(|part| &*part.text).collect();
            let is_fragment = |part: &Word| {
                part.rarity == 1.0 || part.text.len() <= 2 && !part.is_slight() || part.text.len() == 1
            };
            if text.len() >= 3 + gaps
                && parts.iter().any(is_fragment)
                && (gaps == 1 || parts[1].text.len() <= 2)
            {
                let reading = Reading::new(at..at + gaps + 1, text, How::Respaced, Only::Anything);
                readings.push(Reading { edits: gaps as u8, ..reading });
            }
        }
    }
    readings
}

/// `lindenstr` for `lindenstrasse`, and the other way round. Says which spell out an ending of several
/// letters, because only those are likely enough to seek typos in.
pub(crate) fn other_endings<'a>(
    lexicon: &'a Lexicon,
    word: &'a str,
    is_open: bool,
) -> impl Iterator<Item = (String, bool)> {
    let splits = word.char_indices().skip(2).map(|(at, _)| word.split_at(at));
    splits.filter(|(stem, ending)| ending.len() <= 10 && stem.len() + ending.len() > 3).flat_map(
        move |(stem, ending)| {
            let shortenings =
                (is_open && ending.len() > 2).then(|| lexicon.shortenings(ending)).into_iter().flatten();
            let forms = lexicon.look_up(ending).1.iter().chain(shortenings);
            forms.filter(|form| form.class == Class::Ending).map(move |form| {
                ([stem, &form.text].concat(), ending.len() > 1 && form.text.len() > ending.len())
            })
        },
    )
}

/// Categories are English singulars nearly everywhere.
pub(crate) fn singular(word: &str) -> Option<String> {
    let stem = word.strip_suffix('s').filter(|stem| stem.len() > 2)?;
    let before_es =
        stem.strip_suffix('e').filter(|stem| ["ch", "sh", "ss", "x"].iter().any(|end| stem.ends_with(end)));
    Some(
        stem.strip_suffix("ie")
            .map_or_else(|| before_es.unwrap_or(stem).to_owned(), |stem| format!("{stem}y")),
    )
}
