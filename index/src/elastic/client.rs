//! Blocking requests to a cluster, through whichever of its hosts answers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use elasticsearch::http::Method;
use serde_json::Value;
use tokio::runtime::{Builder, Handle, Runtime};
use vicus_config::{Connection, EsClient};

use super::fault::{BRIEFLY, Fault, retry};
use super::host::Host;
use crate::{Error, Result};

pub(super) struct Request {
    pub(super) method: Method,
    pub(super) path: String,
    pub(super) body: Vec<u8>,
    pub(super) content_type: &'static str,
    /// How long to keep trying after a first failure.
    pub(super) patience: Duration,
}

impl Request {
    pub(super) fn new(method: Method, path: impl Into<String>) -> Self {
        Self {
            method,
            path: path.into(),
            body: Vec::new(),
            content_type: "application/json",
            patience: BRIEFLY,
        }
    }

    pub(super) fn json(self, body: &Value) -> Self {
        Self { body: body.to_string().into_bytes(), ..self }
    }

    pub(super) fn lines(self, body: Vec<u8>) -> Self {
        Self { body, content_type: "application/x-ndjson", ..self }
    }

    pub(super) fn patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }
}

pub(super) struct Client {
    hosts: Vec<Arc<Host>>,
    turn: AtomicUsize,
    handle: Handle,
    /// Present until the client is dropped.
    runtime: Option<Runtime>,
}

impl Client {
    pub(super) fn new(settings: &EsClient, connections: &[Connection]) -> Result<Self> {
        if settings.hosts.is_empty() {
            return Err(Error::Refused("esclient.hosts is empty".to_owned()));
        }
        let hosts = settings.hosts.iter().map(|host| {
            let connection = connections.iter().find(|connection| connection.url == host.url);
            Host::new(host, connection.unwrap_or(&Connection::default()), settings).map(Arc::new)
        });
        let hosts = hosts.collect::<Result<_>>()?;
        // This thread only moves bytes. Callers build requests and read replies on their own.
        let runtime =
            Builder::new_multi_thread().worker_threads(1).thread_name("elastic").enable_all().build();
        let runtime =
            runtime.map_err(|error| Error::Unavailable(format!("cannot start a thread: {error}")))?;
        Ok(Self {
            hosts,
            turn: AtomicUsize::new(0),
            handle: runtime.handle().clone(),
            runtime: Some(runtime),
        })
    }

    pub(super) fn urls(&self) -> String {
        self.hosts.iter().map(|host| host.url.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// Takes credentials out of a text that a node wrote.
    pub(super) fn redact(&self, message: String) -> String {
        self.hosts.iter().fold(message, |message, host| host.redact(message))
    }

    pub(super) fn json(&self, request: &Request) -> Result<Value, Fault> {
        self.send(request, |body| Ok(serde_json::from_slice(body)?))
    }

    /// A reply that `read` finds wanting counts as a failure, and is asked for again.
    pub(super) fn send<T>(
        &self,
        request: &Request,
        read: impl Fn(&[u8]) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        retry(request.patience, || self.send_once(request, &read))
    }

    /// Starts work that nothing depends on, and does not wait for it.
    pub(super) fn launch(&self, path: &str) {
        if let Some(host) = self.hosts.iter().find(|host| !host.is_down()) {
            self.handle.block_on(host.launch(path));
        }
    }

    /// Tries each host at most once: in turn, and those that were down last.
    pub(super) fn send_once<T>(
        &self,
        request: &Request,
        read: impl Fn(&[u8]) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut hosts: Vec<_> = self.hosts.iter().collect();
        hosts.rotate_left(self.turn.fetch_add(1, Ordering::Relaxed) % self.hosts.len());
        hosts.sort_by_cached_key(|host| host.is_down());
        let mut causes = Vec::new();
        for host in hosts {
            match self.handle.block_on(host.ask(request, &read)) {
                Err(fault) if fault.is_transient() => causes.push(fault.message),
                outcome => return outcome,
            }
        }
        Err(Fault::unanswered(causes.join("; ")))
    }
}

impl Drop for Client {
    /// A plain drop would panic inside another runtime, which is where a server drops its index.
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}
