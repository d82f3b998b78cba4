//! What every back end does.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use vicus_schema::{Gid, Point, Record};

use crate::{Candidate, Catalog, Circle, Error, Filter, Recall, Result, Term};

/// Counts of records stop here, since a word that so many have is plainly common.
pub(crate) const MOST_COUNTED: usize = 500;

/// A place that keeps records. Every method blocks.
pub trait Index: Send + Sync {
    /// Which back end this is and where, for people. It holds no secret.
    fn describe(&self) -> String;

    /// Whether calls wait on the network, and so must stay off an async runtime's threads.
    fn is_remote(&self) -> bool;

    /// A view of the committed records. It is cheap enough to take for each request, and follows
    /// this process's commits at once and other processes' within moments.
    fn reader(&self) -> Result<Arc<dyn Reader>>;

    /// Starts a change, creating the index if there is none. A reader taken afterwards is current.
    fn writer(&self) -> Result<Box<dyn Writer + '_>>;
}

/// Only `get`, `covering` and `scan` return records with their shapes.
pub trait Reader: Send + Sync {
    fn catalog(&self) -> &Catalog;

    /// The best records of each request, each record once, in no order.
    fn recall(
        &self,
        requests: &[Recall<'_>],
        filter: &Filter,
        focus: Option<Point>,
    ) -> Result<Vec<Candidate>>;

    /// As `recall`, and whether a request ran out of its budget and so may have missed better records.
    fn recall_with_cutoff(
        &self,
        requests: &[Recall<'_>],
        filter: &Filter,
        focus: Option<Point>,
    ) -> Result<(Vec<Candidate>, bool)> {
        Ok((self.recall(requests, filter, focus)?, false))
    }

    /// How many records have each term as it is spelt, up to 500.
    fn frequencies(&self, terms: &[Term<'_>]) -> Result<Vec<usize>> {
        let count = |term: &Term<'_>| {
            let required = vec![vec![Term::exact(term.text, term.roles)]];
            let request = Recall { required, limit: MOST_COUNTED, ..Recall::default() };
            Ok(self.recall(&[request], &Filter::default(), None)?.len())
        };
        terms.iter().map(count).collect()
    }

    /// Up to `limit` records within the circle, nearest to its centre first.
    fn nearest(&self, within: Circle, filter: &Filter, limit: usize) -> Result<Vec<Record>>;

    /// The records that exist, in the order asked.
    fn get(&self, gids: &[Gid]) -> Result<Vec<Record>>;

    /// The areas whose box holds the point: records with a shape, but no venue, address or street.
    fn covering(&self, point: Point, filter: &Filter) -> Result<Vec<Record>>;

    fn count(&self, filter: &Filter) -> Result<u64>;

    /// Streams the records that pass the filter, in no order, until `visit` breaks.
    fn scan(&self, filter: &Filter, visit: &mut dyn FnMut(Record) -> ControlFlow<()>) -> Result<()>;

    /// The points of up to `limit` records, spread over those that pass the filter. The work follows
    /// the limit and not the number of records. A back end may give fewer than it could.
    fn sample(&self, filter: &Filter, limit: usize) -> Result<Vec<Point>>;

    /// A text that [`Writer::set_note`] stored beside the records.
    fn note(&self, name: &str) -> Result<Option<String>>;

    /// Every note, by name.
    fn notes(&self) -> Result<BTreeMap<String, String>> {
        Err(Error::Refused("this back end cannot list its notes".to_owned()))
    }
}

/// One change to an index. In the embedded index nothing shows until `commit`, and dropping the
/// writer undoes it; Elasticsearch promises that only after `clear`.
///
/// Deletions concern the records that stood before this change, whenever they are called: a record
/// added by the same writer stays.
pub trait Writer: Send {
    /// Adds records. Each replaces the one with its gid, and the last one added wins.
    fn add(&mut self, records: Vec<(Record, Origin)>) -> Result<()>;

    fn delete(&mut self, gids: &[Gid]) -> Result<()>;

    fn delete_source(&mut self, source: &str) -> Result<()>;

    /// Starts from an empty index, without notes. Call it before anything else. If any record is then
    /// refused, `commit` fails and the old index stays.
    fn clear(&mut self) -> Result<()>;

    /// Stores a small text, such as an analysis's result, or removes it.
    fn set_note(&mut self, name: &str, text: Option<String>) -> Result<()>;

    fn commit(self: Box<Self>) -> Result<Outcome>;
}

/// Where a record came from, so that a refusal can name it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub file: Arc<str>,
    pub line: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// Records with a new gid.
    pub added: u64,
    /// Records that took the place of another, from before or from this same change.
    pub replaced: u64,
    pub deleted: u64,
    pub refused: Vec<Refusal>,
}

/// A record that the back end would not store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub origin: Origin,
    pub gid: String,
    pub reason: String,
}
