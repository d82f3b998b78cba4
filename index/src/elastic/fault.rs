//! Why a request failed, and trying again when that may help.

use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::Error;

/// How long to keep trying after a first failure, when someone waits for the answer.
pub(super) const BRIEFLY: Duration = Duration::from_millis(100);
/// The same for a command that has done nothing yet, or that can simply be run again.
pub(super) const A_WHILE: Duration = Duration::from_secs(3);

const FIRST_PAUSE: Duration = Duration::from_millis(10);
const PAUSE_WORTH_A_WARNING: Duration = FIRST_PAUSE.saturating_mul(64);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

#[derive(Clone, Debug)]
pub(super) struct Fault {
    /// The HTTP status, if a node refused. Otherwise no answer came, or none that was whole.
    pub(super) status: Option<u16>,
    /// The node's name for the error, such as `index_not_found_exception`.
    pub(super) kind: String,
    pub(super) message: String,
}

impl Fault {
    pub(super) fn unanswered(message: impl Into<String>) -> Self {
        Self { status: None, kind: String::new(), message: message.into() }
    }

    /// From the `error` of a reply, or of one item in it.
    pub(super) fn refusal(status: u16, error: &Value) -> Self {
        let mut message = format!("status {status}");
        let root = error["root_cause"].get(0).filter(|root| root["reason"] != error["reason"]);
        let causes = std::iter::successors(Some(error), |error| error.get("caused_by"));
        for cause in causes.take(3).chain(root) {
            let reason = cause["reason"].as_str().or(cause["type"].as_str()).or(cause.as_str());
            if let Some(reason) = reason.filter(|reason| !message.contains(reason)) {
                message.push_str(": ");
                message.push_str(reason);
            }
        }
        Self { status: Some(status), kind: error["type"].as_str().unwrap_or_default().to_owned(), message }
    }

    pub(super) fn is_transient(&self) -> bool {
        self.status.is_none_or(|status| matches!(status, 408 | 429 | 500..))
    }

    pub(super) fn is_missing_index(&self) -> bool {
        self.kind == "index_not_found_exception"
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        // The parser's own message may quote the reply, and a proxy's reply may quote the credentials.
        Self::unanswered(format!("a reply that is not Elasticsearch's, from its column {}", error.column()))
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        if fault.is_transient() { Self::Unavailable(fault.message) } else { Self::Refused(fault.message) }
    }
}

/// Repeats `attempt` with doubling pauses while it fails in a way that may pass.
pub(super) fn retry<T>(
    patience: Duration,
    mut attempt: impl FnMut() -> Result<T, Fault>,
) -> Result<T, Fault> {
    let (mut first_failure, mut pause) = (None, FIRST_PAUSE);
    loop {
        match attempt() {
            Err(fault)
                if fault.is_transient()
                    && first_failure.get_or_insert_with(Instant::now).elapsed() + pause <= patience =>
            {
                if patience > A_WHILE && pause == PAUSE_WORTH_A_WARNING {
                    tracing::warn!("{}; trying again for up to {} s", fault.message, patience.as_secs());
                }
                thread::sleep(pause);
                pause = (pause * 2).min(LONGEST_PAUSE);
            }
            outcome => return outcome,
        }
    }
}
