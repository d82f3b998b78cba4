use hyper::StatusCode;
use hyper::header::{RETRY_AFTER, WWW_AUTHENTICATE};
use serde_json::json;

use crate::call::Lane;
use crate::reply::Reply;

/// Why a handler gives no reply.
#[derive(Debug)]
pub(crate) enum Failure {
    Error {
        status: StatusCode,
        code: &'static str,
        message: String,
    },
    /// It must run on another lane.
    Move(Lane),
}

impl Failure {
    pub(crate) fn new(status: StatusCode, code: &'static str, message: impl Into<String>) -> Self {
        Self::Error { status, code, message: message.into() }
    }

    pub(crate) fn bad(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, code, message)
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::bad("VALIDATION_ERROR", message)
    }

    pub(crate) fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, "NOT_FOUND", message)
    }

    pub(crate) fn overloaded() -> Self {
        Self::new(
            StatusCode::SERVICE_UNAVAILABLE,
            "SERVICE_UNAVAILABLE",
            "the server is busy: try again shortly",
        )
    }

    pub(crate) fn internal() -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "INTERNAL_ERROR", "the server failed: its log says why")
    }
}

impl From<vicus_index::Error> for Failure {
    fn from(error: vicus_index::Error) -> Self {
        let status = match error {
            vicus_index::Error::Missing { .. } => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::BAD_GATEWAY,
        };
        Self::new(status, "INDEX_NOT_AVAILABLE", error.to_string())
    }
}

/// The error body of Geog's Places API.
impl From<Failure> for Reply {
    fn from(failure: Failure) -> Self {
        let Failure::Error { status, code, message } = failure else {
            return Failure::internal().into();
        };
        // Codes in lower case follow OAuth, whose clients look for them in `error`.
        let kind = if code.starts_with(char::is_lowercase) { Some(code) } else { status.canonical_reason() };
        let body = json!({"success": false, "error": kind, "message": message, "code": code});
        let reply = Self::json(&body).with_status(status);
        match status {
            StatusCode::UNAUTHORIZED => reply.with_header(WWW_AUTHENTICATE, "Bearer"),
            StatusCode::SERVICE_UNAVAILABLE => reply.with_header(RETRY_AFTER, "1"),
            _ => reply,
        }
    }
}
