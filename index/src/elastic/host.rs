//! One node: its address, its credentials and whether it answers.

use std::error::Error as _;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use elasticsearch::Elasticsearch;
use elasticsearch::http::headers::{
    ACCEPT_ENCODING, AUTHORIZATION, CONTENT_TYPE, HeaderMap, HeaderName, HeaderValue,
};
use elasticsearch::http::transport::{SingleNodeConnectionPool, TransportBuilder};
use elasticsearch::http::{Method, Url};
use serde_json::Value;
use vicus_config::{Connection, EsClient};

use super::client::Request;
use super::fault::Fault;
use super::tls;
use crate::{Error, Result};

/// A node that has kept a request this long is asked whether it is alive at all.
const SUSPICIOUS_WAIT: Duration = Duration::from_secs(1);
/// A live node answers a ping within this time, however busy it is.
const LONG_PING: Duration = Duration::from_secs(3);
/// A request waits no longer than this for a node that was down.
const SHORT_PING: Duration = Duration::from_millis(300);

pub(super) struct Host {
    pub(super) url: String,
    client: Elasticsearch,
    /// Every form in which a reply could quote the credentials.
    secrets: Vec<String>,
    down: AtomicBool,
}

impl Host {
    pub(super) fn new(
        host: &vicus_config::Host,
        connection: &Connection,
        settings: &EsClient,
    ) -> Result<Self> {
        let bad_setting = |key, why: &str| Error::Refused(format!("esclient.{key} {why}"));
        let url = Url::parse(&host.url).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        // The text stays unsaid: a password that broke the address would be in it.
        let url = url.ok_or_else(|| bad_setting("hosts", "has an item that is no http or https address"))?;
        let mut transport = TransportBuilder::new(SingleNodeConnectionPool::new(url))
            .disable_proxy()
            .enable_meta_header(false)
            // Compressing a reply costs the node more than finding it.
            .header(ACCEPT_ENCODING, HeaderValue::from_static("identity"));
        if settings.request_timeout_ms > 0 {
            transport = transport.timeout(Duration::from_millis(settings.request_timeout_ms));
        }
        transport = tls::configure(transport, connection, settings.ca_file.as_deref())?;
        let mut secrets = Vec::new();
        for (name, value) in &connection.headers {
            let header = HeaderName::try_from(name).ok().zip(HeaderValue::try_from(value.expose()).ok());
            let (name, mut header) = header
                .ok_or_else(|| bad_setting("hosts", &format!("has a header {name:?} that cannot be sent")))?;
            header.set_sensitive(true);
            transport = transport.header(name, header);
            // A short value is no token, and hiding it would garble messages.
            secrets.extend(value.expose().split(' ').filter(|word| word.len() > 7).map(String::from));
        }
        let api_key = settings.api_key.as_ref().map(|key| ("ApiKey", key.expose().trim()));
        let credentials = host.auth.as_ref().map(|auth| ("Basic", auth.expose())).or(api_key);
        if let Some((scheme, secret)) = credentials {
            let password = secret.split_once(':').map(|(_, password)| password);
            let encoded = password.map_or_else(|| secret.to_owned(), |_| BASE64_STANDARD.encode(secret));
            let mut header = HeaderValue::try_from(format!("{scheme} {encoded}"))
                .map_err(|_| bad_setting("apiKey", "or `auth` has characters that no header may hold"))?;
            header.set_sensitive(true);
            transport = transport.header(AUTHORIZATION, header);
            secrets
                .extend([encoded].into_iter().chain(password.map(str::to_owned)).filter(|s| !s.is_empty()));
        }
        let transport = transport
            .build()
            .map_err(|error| bad_setting("ssl", &format!("or caFile cannot be used: {error}")))?;
        Ok(Self { url: host.url.clone(), client: Elasticsearch::new(transport), secrets, down: false.into() })
    }

    pub(super) fn is_down(&self) -> bool {
        self.down.load(Ordering::Relaxed)
    }

    /// Sends the request, and gives up early on a node that has stopped answering anything.
    pub(super) async fn ask<T>(
        self: &Arc<Self>,
        request: &Request,
        read: &impl Fn(&[u8]) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let answer = async {
            if self.is_down() {
                self.ping(SHORT_PING).await?;
            }
            tokio::select! {
                answer = self.exchange(request) => answer,
                silence = self.fall_silent(LONG_PING.max(request.patience / 4)) => Err(silence),
            }
        };
        let outcome = match answer.await {
            Ok((200..300, body)) => read(body.as_ref()),
            Ok((status, body)) => {
                let reply: Value = serde_json::from_slice(body.as_ref()).unwrap_or_default();
                Err(Fault::refusal(status, &reply["error"]))
            }
            Err(error) => {
                self.mark_down();
                Err(Fault::unanswered(deepest_cause(&error)))
            }
        };
        outcome.map_err(|fault| self.explain(fault))
    }

    async fn exchange(
        &self,
        request: &Request,
    ) -> Result<(u16, impl AsRef<[u8]> + use<>), elasticsearch::Error> {
        let headers = HeaderMap::from_iter([(CONTENT_TYPE, HeaderValue::from_static(request.content_type))]);
        let body = (!request.body.is_empty()).then_some(request.body.as_slice());
        let response =
            self.client.send(request.method, &request.path, headers, None::<&()>, body, None).await?;
        Ok((response.status_code().as_u16(), response.bytes().await?))
    }

    /// Sends a request that the node goes on with after we hang up.
    pub(super) async fn launch(&self, path: &str) {
        let (headers, wait) = (HeaderMap::new(), Some(SHORT_PING));
        self.client.send(Method::Post, path, headers, None::<&()>, None::<()>, wait).await.ok();
    }

    /// Any status will do: a node that refuses is there.
    async fn ping(&self, timeout: Duration) -> Result<(), elasticsearch::Error> {
        self.client.send(Method::Head, "/", HeaderMap::new(), None::<&()>, None::<()>, Some(timeout)).await?;
        self.down.store(false, Ordering::Relaxed);
        Ok(())
    }

    async fn fall_silent(&self, timeout: Duration) -> elasticsearch::Error {
        loop {
            tokio::time::sleep(SUSPICIOUS_WAIT).await;
            match self.ping(timeout).await {
                Err(error) if error.is_timeout() => return error,
                // A node that is closing takes no new connection, but still answers what it has.
                _ => {}
            }
        }
    }

    /// Requests go to other hosts first, until this one answers a ping.
    fn mark_down(self: &Arc<Self>) {
        if !self.down.swap(true, Ordering::Relaxed) {
            let host = Arc::clone(self);
            tokio::spawn(async move {
                while host.is_down() {
                    tokio::time::sleep(SUSPICIOUS_WAIT).await;
                    host.ping(LONG_PING).await.ok();
                }
            });
        }
    }

    fn explain(&self, fault: Fault) -> Fault {
        let advice = match fault.status {
            Some(401) => " (check `auth`, `httpAuth` or `apiKey` in esclient)",
            None if fault.message.contains("invalid peer certificate") => tls::UNTRUSTED_ADVICE,
            _ => "",
        };
        let message = format!("Elasticsearch at {}: {}{advice}", self.url, self.redact(fault.message));
        Fault { message, ..fault }
    }

    pub(super) fn redact(&self, message: String) -> String {
        self.secrets.iter().fold(message, |message, secret| message.replace(secret, "<secret>"))
    }
}

fn deepest_cause(error: &elasticsearch::Error) -> String {
    if error.is_timeout() {
        return "timed out".to_owned();
    }
    let causes = std::iter::successors(error.source(), |&cause| cause.source());
    causes.last().map_or_else(|| error.to_string(), ToString::to_string)
}
