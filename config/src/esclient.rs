//! The `esclient` section, in every form that Pelias's Elasticsearch client takes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde::Deserialize;

use crate::Secret;
use crate::forms::{OneOrMany, TextOr};

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Written")]
pub struct EsClient {
    pub hosts: Vec<Host>,
    pub request_timeout_ms: u64,
    /// How long an import waits for a cluster that has stopped taking records, in milliseconds.
    pub retry_timeout_ms: u64,
    /// An API key in its encoded form, sent to every host.
    pub api_key: Option<Secret>,
    /// A PEM file of authorities to trust.
    pub ca_file: Option<PathBuf>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "TextOr<HostParts>")]
pub struct Host {
    /// With its scheme and any path prefix, and with no credentials or final slash.
    pub url: String,
    /// `user:password`.
    pub auth: Option<Secret>,
}

/// A host's `headers`, and its `ssl` over that of the whole section.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Connection {
    /// That of the [`Host`].
    pub url: String,
    pub headers: BTreeMap<String, Secret>,
    /// Further authorities to trust. Each of these is PEM text, or the name of a file of it.
    pub authorities: Vec<Secret>,
    /// The client's own certificate and key.
    pub identity: Vec<Secret>,
    /// `rejectUnauthorized` is false.
    pub trusts_anyone: bool,
    /// `pfx` or `passphrase` is given.
    pub has_locked_key: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Written {
    host: Option<OneOrMany<TextOr<HostParts>>>,
    hosts: Option<OneOrMany<TextOr<HostParts>>>,
    http_auth: Option<Secret>,
    ssl: Ssl,
    request_timeout: Option<u64>,
    retry_timeout: Option<u64>,
    api_key: Option<Secret>,
    ca_file: Option<PathBuf>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
struct HostParts {
    protocol: Option<String>,
    host: Option<String>,
    hostname: Option<String>,
    port: Option<u16>,
    #[serde(alias = "pathname")]
    path: String,
    auth: Option<Secret>,
    headers: BTreeMap<String, Secret>,
    ssl: Ssl,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Ssl {
    ca: Option<OneOrMany<Secret>>,
    cert: Option<OneOrMany<Secret>>,
    key: Option<OneOrMany<Secret>>,
    reject_unauthorized: Option<bool>,
    pfx: Option<Secret>,
    passphrase: Option<Secret>,
}

impl Written {
    /// `host` wins, because Pelias's defaults always have `hosts`.
    fn hosts(&self) -> Vec<TextOr<HostParts>> {
        let given = self.host.as_ref().or(self.hosts.as_ref());
        given.map_or_else(|| vec![TextOr::Table(HostParts::default())], |hosts| hosts.0.clone())
    }

    pub(crate) fn connections(&self) -> Vec<Connection> {
        let connection = |host: TextOr<HostParts>| {
            let HostParts { headers, ssl: own, .. } = match &host {
                TextOr::Table(parts) => parts.clone(),
                TextOr::Text(_) => HostParts::default(),
            };
            let shared = self.ssl.clone();
            let items = |given: Option<OneOrMany<Secret>>| given.map_or_else(Vec::new, |items| items.0);
            Connection {
                url: Host::from(host).url,
                headers,
                authorities: items(own.ca.or(shared.ca)),
                identity: [own.cert.or(shared.cert), own.key.or(shared.key)].map(items).concat(),
                trusts_anyone: own.reject_unauthorized.or(shared.reject_unauthorized) == Some(false),
                has_locked_key: own.pfx.or(own.passphrase).or(shared.pfx).or(shared.passphrase).is_some(),
            }
        };
        self.hosts().into_iter().map(connection).collect()
    }
}

impl Default for EsClient {
    fn default() -> Self {
        Written::default().into()
    }
}

impl From<Written> for EsClient {
    fn from(written: Written) -> Self {
        let with_auth = |host: Host| Host { auth: host.auth.or(written.http_auth.clone()), url: host.url };
        Self {
            hosts: written.hosts().into_iter().map(Host::from).map(with_auth).collect(),
            request_timeout_ms: written.request_timeout.unwrap_or(120_000),
            retry_timeout_ms: written.retry_timeout.unwrap_or(120_000),
            api_key: written.api_key,
            ca_file: written.ca_file,
        }
    }
}

impl From<TextOr<HostParts>> for Host {
    fn from(written: TextOr<HostParts>) -> Self {
        let (url, auth) = match written {
            TextOr::Table(HostParts { protocol, host, hostname, port, path, auth, .. }) => {
                let (host, port) = (hostname.or(host).unwrap_or("localhost".into()), port.unwrap_or(9200));
                let address = match host.matches(':').count() {
                    // It has its own port.
                    1 => host,
                    2.. if !host.starts_with('[') => format!("[{host}]:{port}"),
                    _ => format!("{host}:{port}"),
                };
                let protocol = protocol.as_deref().unwrap_or("http").trim_end_matches(':');
                (format!("{protocol}://{address}/{}", path.trim_start_matches('/')), auth)
            }
            TextOr::Text(url) => {
                let (scheme, rest) = url.split_once("://").unwrap_or(("http", url.trim_start_matches('/')));
                let (auth, rest) =
                    rest.rsplit_once('@').map_or((None, rest), |(auth, rest)| (Some(auth), rest));
                let auth = auth.map(|auth| percent_decode_str(auth).decode_utf8_lossy().into_owned().into());
                (format!("{scheme}://{rest}"), auth)
            }
        };
        Self { url: url.trim_end_matches('/').to_owned(), auth }
    }
}
