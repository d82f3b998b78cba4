use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{CACHE_CONTROL, HeaderName, HeaderValue};
use serde::Serialize;

use crate::failure::Failure;

pub(crate) const JSON: &str = "application/json; charset=utf-8";
pub(crate) const TEXT: &str = "text/plain; charset=utf-8";

pub(crate) struct Reply {
    pub(crate) status: StatusCode,
    pub(crate) media_type: &'static str,
    pub(crate) body: Bytes,
    /// Each replaces the usual header of its name.
    pub(crate) headers: Vec<(HeaderName, HeaderValue)>,
    /// The hash behind the `ETag`, for a body that has a part such as a timestamp to leave out.
    pub(crate) fingerprint: Option<u64>,
}

impl Reply {
    pub(crate) fn new(media_type: &'static str, body: impl Into<Bytes>) -> Self {
        Self { status: StatusCode::OK, media_type, body: body.into(), headers: Vec::new(), fingerprint: None }
    }

    pub(crate) fn json(value: &impl Serialize) -> Self {
        match serde_json::to_vec(value) {
            Ok(body) => Self::new(JSON, body),
            Err(error) => {
                tracing::error!("cannot write a reply: {error}");
                Failure::internal().into()
            }
        }
    }

    pub(crate) fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    pub(crate) fn uncached(self) -> Self {
        self.with_header(CACHE_CONTROL, "no-store")
    }

    /// Leaves out a value that no header may hold.
    pub(crate) fn with_header(mut self, name: HeaderName, value: impl TryInto<HeaderValue>) -> Self {
        self.headers.extend(value.try_into().ok().map(|value| (name, value)));
        self
    }
}
