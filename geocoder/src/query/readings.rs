//! What a record might say where the query says something else.

use std::ops::Range;

use vicus_index::{Field, Kind};
use vicus_text::{Class, Form, Lexicon, edits_allowed};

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
    OneEdit,
    TwoEdits,
}

impl How {
    pub(crate) const NAMES: [&str; 8] = [
        "exact",
        "joined or split",
        "respelt",
        "abbreviated",
        "other name",
        "prefix",
        "one edit",
        "two edits",
    ];
}

/// The phrases that a reading may match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Only {
    Anything,
    Places,
    Parents,
    Categories,
}

impl Only {
    pub(crate) fn admits(self, kind: Kind, field: Field) -> bool {
        match self {
            Self::Anything => true,
            Self::Places => {
                matches!((kind, field), (_, Field::Parent(_)) | (Kind::Place(_), Field::Name | Field::Alias))
            }
            Self::Parents => matches!(field, Field::Parent(_)),
            Self::Categories => field == Field::Category,
        }
    }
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

/// In the order of their first words.
pub(super) fn of(lexicon: &Lexicon, words: &[Word], is_typing: bool) -> Vec<Reading> {
    let mut readings = Vec::with_capacity(4 * words.len());
    let mut joined = String::new();
    for (at, word) in words.iter().enumerate() {
        let is_open = is_typing && at + 1 == words.len();
        let spelt = |text: String, how| {
            // Nobody mistypes their way to `street`.
            let edits =
                if word.is_street_kind() { 0 } else { edits_allowed(&word.text).min(edits_allowed(&text)) };
            Reading { is_prefix: is_open, edits, ..Reading::new(at..at + 1, text, how, Only::Anything) }
        };
        readings.push(spelt(word.text.clone(), How::Exact));
        readings.extend(word.respelt.clone().map(|text| spelt(text, How::Respelt)));
        for (text, is_spelt_out) in other_endings(lexicon, &word.text, is_open) {
            let reading = spelt(text, How::Abbreviated);
            readings.push(Reading {
                is_prefix: false,
                edits: if is_spelt_out { reading.edits } else { 0 },
                ..reading
            });
        }

        let segment = words[at..].iter().take_while(|other| other.segment == word.segment);
        joined.clear();
        for (last, end) in segment.clone().take(LONGEST_FORM).zip(at + 1..) {
            joined.push_str(&last.text);
            // A number stands for its name only within a longer one, as in `6 St`.
            let goes_on = segment.clone().nth(1).map_or(is_open && at > 0, |next| !next.is_number);
            if !last.is_number || end == at + 1 && goes_on {
                readings
                    .extend(lexicon.look_up(&joined).1.iter().map(|form| Reading::of_form(at..end, form)));
            }
        }
        if is_open && word.text.chars().count() > 1 && !word.is_number {
            readings.extend(
                lexicon.shortenings(&word.text).take(12).map(|form| Reading::of_form(at..at + 1, form)),
            );
        }
        if words.len() <= 4 {
            let singular = singular(&word.text);
            readings
                .extend(singular.map(|text| Reading::new(at..at + 1, text, How::Respelt, Only::Categories)));
        }
    }
    readings
}

/// `lindenstr` for `lindenstrasse`, and the other way round. Says which spell out an ending of several
/// letters, because only those are likely enough to seek typos in.
fn other_endings<'a>(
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
fn singular(word: &str) -> Option<String> {
    let stem = word.strip_suffix('s').filter(|stem| stem.len() > 2)?;
    let before_es =
        stem.strip_suffix('e').filter(|stem| ["ch", "sh", "ss", "x"].iter().any(|end| stem.ends_with(end)));
    Some(
        stem.strip_suffix("ie")
            .map_or_else(|| before_es.unwrap_or(stem).to_owned(), |stem| format!("{stem}y")),
    )
}
