//! The `vicus` section. An unknown key here is an error: a misspelt `keys` must not open a server.

use std::path::PathBuf;

use serde::Deserialize;

use crate::forms::TextOr;
use crate::{Reading, Secret};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Vicus {
    /// The embedded index's folder. It selects that index even when `esclient` is present.
    pub index: Option<PathBuf>,
    /// Files of further abbreviations.
    pub abbreviations: Vec<PathBuf>,
    pub import: Reading,
    pub keys: Vec<Key>,
    /// Signs tokens. Without it they last only as long as the process that issued them.
    pub token_secret: Option<Secret>,
    pub cors: Cors,
    pub server: Server,
    pub scores: Scores,
    pub tiles: Tiles,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "TextOr<KeyParts>")]
pub struct Key {
    pub key: Secret,
    pub scopes: Vec<Scope>,
    /// Requests a day, from midnight UTC.
    pub daily_limit: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct KeyParts {
    key: Secret,
    scopes: Option<Vec<Scope>>,
    daily_limit: Option<u64>,
    /// A note for whoever reads the file.
    #[serde(default, rename = "name")]
    _name: String,
}

impl TryFrom<TextOr<KeyParts>> for Key {
    type Error = &'static str;

    fn try_from(written: TextOr<KeyParts>) -> Result<Self, Self::Error> {
        let (key, scopes, daily_limit) = match written {
            TextOr::Text(key) => (key.into(), None, None),
            TextOr::Table(parts) => (parts.key, parts.scopes, parts.daily_limit),
        };
        if key.expose().is_empty() || !key.expose().bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err("a key must be one or more ASCII letters, digits or punctuation marks");
        }
        Ok(Self { key, scopes: scopes.unwrap_or_else(|| Scope::ALL.into()), daily_limit })
    }
}

/// A group of routes that a key may use.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(try_from = "String")]
pub enum Scope {
    Geocode,
    Batch,
    Places,
    Tiles,
    Analysis,
    Metrics,
}

impl Scope {
    pub const ALL: [Self; 6] =
        [Self::Geocode, Self::Batch, Self::Places, Self::Tiles, Self::Analysis, Self::Metrics];

    pub fn name(self) -> &'static str {
        match self {
            Self::Geocode => "geocode:read",
            Self::Batch => "batch:read",
            Self::Places => "places:read",
            Self::Tiles => "tiles:read",
            Self::Analysis => "analysis:read",
            Self::Metrics => "metrics:read",
        }
    }
}

impl TryFrom<String> for Scope {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|scope| scope.name() == name);
        known.ok_or_else(|| format!("`{name}` is not a scope: use {}", Self::ALL.map(Self::name).join(", ")))
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Cors {
    /// The sites whose pages may call the API: `*`, or origins such as `https://example.org`.
    pub origins: Vec<String>,
}

impl Default for Cors {
    fn default() -> Self {
        Self { origins: vec!["*".into()] }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Server {
    /// Whether to gzip replies for clients that ask.
    pub compression: bool,
    /// How long a client may take to send a request, or to take more of a reply.
    #[serde(rename = "clientTimeout")]
    pub client_timeout_ms: u64,
    /// Past this many open connections, a new one gets 503.
    pub max_connections: usize,
    /// Past this many requests waiting or under way, a new one gets 503.
    pub max_requests: usize,
}

impl Default for Server {
    fn default() -> Self {
        Self { compression: true, client_timeout_ms: 30_000, max_connections: 4096, max_requests: 256 }
    }
}

/// The tables behind location scores, heat maps and attractiveness. Each replaces a built-in one.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scores {
    /// An OSMToolset rule file.
    pub rules: Option<PathBuf>,
    /// A table of categories and their groups.
    pub groups: Option<PathBuf>,
}

/// The map page's base tiles.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tiles {
    /// A template with `{z}`, `{x}` and `{y}`.
    pub url: Option<String>,
    pub attribution: String,
}
