//! One request, as a handler sees it.

use std::sync::Arc;

use hyper::body::Bytes;
use hyper::header::AsHeaderName;
use hyper::http::request::Parts;
use percent_encoding::percent_decode_str;
use serde::de::DeserializeOwned;
use vicus_index::{Filter, Reader};

use crate::App;
use crate::failure::Failure;
use crate::keys::Grant;
use crate::params::Params;
use crate::pelias::Cleaner;
use crate::route::Route;

/// Where a handler runs. Each starts inline, and is run again from the top on a later lane when it
/// passes on the failure that [`Call::heavy`], [`Call::blocking`] or [`Call::reader`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lane {
    /// On the runtime's own threads.
    Inline,
    /// On a thread that may wait for the network.
    Blocking,
    /// On the small pool for long work.
    Heavy,
}

pub(crate) struct Call {
    pub(crate) app: Arc<App>,
    pub(crate) route: &'static Route,
    pub(crate) params: Params,
    /// What the path's `{name}` took, decoded.
    pub(crate) tail: String,
    pub(crate) body: Bytes,
    /// Absent when keys are off or the route is open.
    pub(crate) grant: Option<Grant>,
    pub(crate) lane: Lane,
    head: Arc<Parts>,
}

impl Call {
    pub(crate) fn new(
        app: Arc<App>,
        head: Arc<Parts>,
        route: &'static Route,
        tail: &str,
        params: Params,
    ) -> Self {
        let tail = percent_decode_str(tail).decode_utf8_lossy().into_owned();
        Self { app, route, params, tail, body: Bytes::new(), grant: None, lane: Lane::Inline, head }
    }

    pub(crate) fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        self.head.headers.get(name)?.to_str().ok()
    }

    /// Call it before work of more than a millisecond or so, and after the cheap checks.
    pub(crate) fn heavy(&self) -> Result<(), Failure> {
        self.need(Lane::Heavy)
    }

    /// Call it before waiting on the network.
    pub(crate) fn blocking(&self) -> Result<(), Failure> {
        self.need(Lane::Blocking)
    }

    pub(crate) fn reader(&self) -> Result<Arc<dyn Reader>, Failure> {
        if self.app.index.is_remote() {
            self.blocking()?;
        }
        Ok(self.app.index.reader()?)
    }

    fn need(&self, lane: Lane) -> Result<(), Failure> {
        if self.lane < lane { Err(Failure::Move(lane)) } else { Ok(()) }
    }

    /// The body as JSON.
    pub(crate) fn json<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        serde_json::from_slice(&self.body).map_err(|error| {
            let code = if error.is_data() { "VALIDATION_ERROR" } else { "INVALID_JSON" };
            Failure::bad(code, format!("the body cannot be read: {error}"))
        })
    }

    /// `sources`, `layers`, `categories` and `boundary.*`, read as the Pelias routes read them.
    pub(crate) fn filter(&self, reader: &dyn Reader) -> Result<Filter, Failure> {
        let mut cleaner = Cleaner::without_defaults(self);
        let filter = Filter { circle: cleaner.circle(), ..cleaner.filter(reader.catalog()) };
        if cleaner.errors.is_empty() { Ok(filter) } else { Err(Failure::invalid(cleaner.errors.join("; "))) }
    }
}
