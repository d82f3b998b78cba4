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
