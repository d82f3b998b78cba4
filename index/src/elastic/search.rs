//! Searches and scrolls, whose replies are taken only when they are whole.

use std::ops::ControlFlow;
use std::sync::Arc;

use elasticsearch::http::Method;
use serde::Deserialize;
use serde_json::{Value, json};

use super::client::{Client, Request};
use super::fault::{A_WHILE, Fault};
use crate::{Error, Result};

/// The most hits that a node gives for one search, unless it is set up otherwise.
pub(super) const MAX_HITS: usize = 10_000;
const SCROLL_PAGE: usize = 2_000;
const SCROLL_LIFE: &str = "5m";

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Reply {
    pub(super) hits: Hits,
    pub(super) aggregations: Value,
    pub(super) suggest: Value,
    timed_out: bool,
    #[serde(rename = "_shards")]
    shards: Option<Shards>,
    #[serde(rename = "_scroll_id")]
    scroll_id: String,
    error: Value,
    status: Option<u16>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Hits {
    pub(super) total: Total,
    pub(super) hits: Vec<Hit>,
}

#[derive(Default, Deserialize)]
pub(super) struct Total {
    pub(super) value: u64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Hit {
    #[serde(rename = "_id")]
    pub(super) id: String,
    #[serde(rename = "_source")]
    pub(super) source: Value,
    pub(super) fields: Fields,
}

/// Those of the [hidden](super::hidden) fields that are read back.
#[derive(Default, Deserialize)]
pub(super) struct Fields {
    #[serde(rename = "vicus.record")]
    pub(super) record: Option<[String; 1]>,
    #[serde(rename = "vicus.shape")]
    pub(super) shape: Option<[String; 1]>,
}

#[derive(Deserialize)]
struct Shards {
    total: u32,
    successful: u32,
    #[serde(default)]
    failed: u32,
    #[serde(default)]
    failures: Value,
}

impl Reply {
    fn whole(self) -> Result<Self, Fault> {
        let partial = |why: String| Err(Fault::unanswered(why));
        match &self.shards {
            _ if !self.error.is_null() => Err(Fault::refusal(self.status.unwrap_or(500), &self.error)),
            _ if self.timed_out => partial("the search timed out, so its results are not whole".to_owned()),
            None => partial("a reply that is not a search's".to_owned()),
            // A shard that is on no node counts as neither successful nor failed.
            Some(Shards { total, successful, failed, failures }) if *failed > 0 || successful < total => {
                let reason = failures[0]["reason"]["reason"].as_str().unwrap_or("they are unavailable");
                partial(format!(
                    "{} of {total} shards failed: {reason}",
                    (*failed).max(total.saturating_sub(*successful))
                ))
            }
            Some(_) => Ok(self),
        }
    }
}

/// An index or an alias, and the way to it.
#[derive(Clone)]
pub(super) struct Target {
    pub(super) client: Arc<Client>,
    pub(super) name: String,
}

impl Target {
    pub(super) fn named(&self, name: impl Into<String>) -> Self {
        Self { client: Arc::clone(&self.client), name: name.into() }
    }

    /// A request for a path under the index's own.
    pub(super) fn request(&self, method: Method, rest: &str) -> Request {
        Request::new(method, [&self.name, rest].concat())
    }

    pub(super) fn location(&self) -> String {
        format!("`{}` on {}", self.name, self.client.urls())
    }

    pub(super) fn error(&self, fault: Fault) -> Error {
        if fault.is_missing_index() { Error::Missing { location: self.location() } } else { fault.into() }
    }

    pub(super) fn search(&self, body: Value) -> Result<Reply> {
        Ok(self.search_all(&[body])?.pop().unwrap_or_default())
    }

    /// One reply a search, in one round trip.
    pub(super) fn search_all(&self, bodies: &[Value]) -> Result<Vec<Reply>> {
        #[derive(Deserialize)]
        struct Replies {
            responses: Vec<Reply>,
        }
        if bodies.is_empty() {
            return Ok(Vec::new());
        }
        let mut lines = Vec::with_capacity(2048);
        for body in bodies {
            lines.extend_from_slice(b"{\"request_cache\":false}\n");
            super::push_line(&mut lines, body);
        }
        let read = |body: &[u8]| {
            let Replies { responses } = serde_json::from_slice(body)?;
            if responses.len() != bodies.len() {
                return Err(Fault::unanswered("a reply that lacks some of its searches"));
            }
            responses.into_iter().map(Reply::whole).collect()
        };
        let request = self.request(Method::Post, "/_msearch").lines(lines);
        let replies = self.client.send(&request, read).or_else(|fault| match fault.status {
            // A rebuild removes the old index under the searches that have just resolved its alias.
            Some(404) => self.client.send(&request, read),
            _ => Err(fault),
        });
        replies.map_err(|fault| self.error(fault))
    }

    /// Streams every hit of one snapshot, until `visit` breaks.
    pub(super) fn scroll(
        &self,
        mut body: Value,
        mut visit: impl FnMut(Hit) -> ControlFlow<()>,
    ) -> Result<()> {
        (body["size"], body["sort"], body["track_total_hits"]) =
            (SCROLL_PAGE.into(), json!(["_doc"]), true.into());
        let page = |request: Request| {
            let read = |body: &[u8]| serde_json::from_slice::<Reply>(body)?.whole();
            self.client.send(&request.patience(A_WHILE), read).map_err(|fault| self.error(fault))
        };
        let mut reply =
            page(self.request(Method::Post, &format!("/_search?scroll={SCROLL_LIFE}")).json(&body))?;
        let mut unseen = reply.hits.total.value;
        let outcome = loop {
            let hits = std::mem::take(&mut reply.hits.hits);
            // A page whose reply was lost is not sent again, so only the count shows that it is missing.
            if hits.is_empty() && unseen > 0 {
                break Err(Error::Unavailable(format!(
                    "{unseen} records of {} were lost on the way",
                    self.location()
                )));
            }
            unseen = unseen.saturating_sub(hits.len() as u64);
            if hits.into_iter().try_for_each(&mut visit).is_break() || unseen == 0 {
                break Ok(());
            }
            let next = json!({"scroll": SCROLL_LIFE, "scroll_id": reply.scroll_id});
            match page(Request::new(Method::Post, "_search/scroll").json(&next)) {
                Ok(next) => reply = next,
                Err(error) => break Err(error),
            }
        };
        // A scroll that cannot be closed ends by itself.
        let close =
            Request::new(Method::Delete, "_search/scroll").json(&json!({"scroll_id": [reply.scroll_id]}));
        self.client.json(&close).ok();
        outcome
    }
}
