use serde::Serialize;
use vicus_schema::{Gid, Record};

#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// The best first.
    pub matches: Vec<Match>,
    /// The query's folded words by what the first match made of them, under the keys of Pelias's
    /// `parsed_text`: `query`, `housenumber`, `street`, `city` and so on.
    pub parsed: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug)]
pub struct Match {
    /// Without its shape. An interpolated address, or a street known only from its addresses, is
    /// made up for the answer and is not in the index.
    pub record: Record,
    /// From 0 to 1. Autocomplete has one too, though Pelias's reply does not show it.
    pub confidence: f64,
    /// Absent from reverse geocoding.
    pub match_type: Option<MatchType>,
    /// The duplicates that this record stands for.
    pub merged: Vec<Gid>,
    /// What each word of the query matched, on request.
    pub words: Vec<WordMatch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchType {
    Exact,
    Interpolated,
    Fallback,
}

impl MatchType {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Interpolated => "interpolated",
            Self::Fallback => "fallback",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct WordMatch {
    pub word: String,
    /// `name`, `street`, `locality` and so on; absent when nothing explains the word.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<&'static str>,
    /// `exact`, `abbreviated`, `prefix`, `one edit`, `unexplained` and so on.
    pub how: &'static str,
}

/// An answer, with how likely each of its matches is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Assessed {
    pub answer: Answer,
    /// One for each match, in their order.
    pub assessments: Vec<Assessment>,
    /// Why the answer may lack a match.
    pub warnings: Vec<String>,
}

/// How likely one match is, and why.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Assessment {
    /// The chance that this is the place meant, from 0 to 1.
    pub probability: f64,
    /// The same for matches that are so near each other that they count as one place, and are no rivals.
    pub place: usize,
    /// The features that decide its order and probability, if [`Options::explain`](crate::Options::explain) is set.
    pub factors: Vec<Factor>,
}

impl Assessment {
    pub(crate) fn new(probability: f32, place: usize) -> Self {
        // Nothing is certain, so rounding stops short of 1.
        let probability = (f64::from(probability) * 1000.0).round().clamp(0.0, 999.0) / 1000.0;
        Self { probability, place, factors: Vec::new() }
    }
}

/// A feature of a match, with its two weights.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Factor {
    pub feature: &'static str,
    pub value: f32,
    /// Times the value, what it adds to the match's log-odds against its rivals.
    pub rank: f32,
    /// The same for the log-odds that the match is right if it has no rival.
    pub trust: f32,
}
