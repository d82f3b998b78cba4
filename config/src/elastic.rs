//! The sections about Elasticsearch: `esclient`, `elasticsearch`, `schema` and `dbclient`.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde::Deserialize;

use crate::Secret;
use crate::load::TextOr;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct EsClient {
    pub hosts: Vec<Host>,
    #[serde(rename = "requestTimeout")]
    pub request_timeout_ms: u64,
    /// How long an import waits for a cluster that has stopped taking records, in milliseconds.
    #[serde(rename = "retryTimeout")]
    pub retry_timeout_ms: u64,
    /// An API key in its encoded form, sent to every host.
    pub api_key: Option<Secret>,
    /// A PEM file of authorities to trust.
    pub ca_file: Option<PathBuf>,
}

impl Default for EsClient {
    fn default() -> Self {
        let hosts = vec![TextOr::Table(HostParts::default()).into()];
        Self { hosts, request_timeout_ms: 120_000, retry_timeout_ms: 120_000, api_key: None, ca_file: None }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "TextOr<HostParts>")]
pub struct Host {
    /// With its scheme and any path prefix, and with no credentials or final slash.
    pub url: String,
    /// `user:password`.
    pub auth: Option<Secret>,
}

#[derive(Deserialize)]
#[serde(default)]
struct HostParts {
    protocol: String,
    host: String,
    port: u16,
    path: String,
    auth: Option<Secret>,
}

impl Default for HostParts {
    fn default() -> Self {
        Self {
            protocol: "http".into(),
            host: "localhost".into(),
            port: 9200,
            path: String::new(),
            auth: None,
        }
    }
}

impl From<TextOr<HostParts>> for Host {
    fn from(written: TextOr<HostParts>) -> Self {
        let (url, auth) = match written {
            TextOr::Table(HostParts { protocol, host, port, path, auth }) => {
                let host =
                    if host.contains(':') && !host.starts_with('[') { format!("[{host}]") } else { host };
                let (protocol, path) = (protocol.trim_end_matches(':'), path.trim_start_matches('/'));
                (format!("{protocol}://{host}:{port}/{path}"), auth)
            }
            TextOr::Text(url) => {
                let (scheme, rest) = url.split_once("://").unwrap_or(("http", &url));
                let (auth, rest) =
                    rest.rsplit_once('@').map_or((None, rest), |(auth, rest)| (Some(auth), rest));
                let auth = auth.map(|auth| percent_decode_str(auth).decode_utf8_lossy().into_owned().into());
                (format!("{scheme}://{rest}"), auth)
            }
        };
        Self { url: url.trim_end_matches('/').to_owned(), auth }
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Elasticsearch {
    /// Merged over the settings of a new index.
    pub settings: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Schema {
    /// The index that is created and written.
    pub index_name: String,
    pub icu_tokenizer: bool,
}

impl Default for Schema {
    fn default() -> Self {
        Self { index_name: "pelias".into(), icu_tokenizer: false }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct DbClient {
    pub batch_size: usize,
}

impl Default for DbClient {
    fn default() -> Self {
        Self { batch_size: 500 }
    }
}
