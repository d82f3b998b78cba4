use std::collections::BTreeMap;

use vicus_index::Filter;
use vicus_schema::Point;

/// What every kind of query takes beside its text or point.
#[derive(Clone, Debug)]
pub struct Options {
    pub filter: Filter,
    /// Results near it come first among equal matches.
    pub focus: Option<Point>,
    /// The most results to return.
    pub size: usize,
    /// Whether to fill [`Match::words`](crate::Match::words).
    pub explain: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { filter: Filter::default(), focus: None, size: 10, explain: false }
    }
}

/// A query whose parts are told apart already. An empty part is absent.
#[derive(Clone, Debug, Default)]
pub struct Structured {
    pub venue: String,
    pub address: String,
    pub neighbourhood: String,
    pub borough: String,
    pub locality: String,
    pub county: String,
    pub region: String,
    pub postalcode: String,
    pub country: String,
}

/// Weights by source and by layer that reorder equally good matches. 1 changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Boosts {
    pub sources: BTreeMap<String, f64>,
    pub layers: BTreeMap<String, f64>,
}

/// What [`Geocoder::assess`](crate::Geocoder::assess) is to find.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Ask<'a> {
    /// A whole text.
    Search(&'a str),
    /// A text whose last word may be unfinished.
    Autocomplete(&'a str),
    /// An address in parts.
    Structured(&'a Structured),
}
