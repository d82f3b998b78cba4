//! `pelias.json` as typed settings. Every key has a default, so no file is needed.

mod api;
mod elastic;
mod esclient;
mod forms;
mod imports;
mod later;
mod load;
mod own;
mod secret;

use serde::Deserialize;

pub use api::{Api, CustomBoosts, Localization, Targets};
pub use elastic::{DbClient, Elasticsearch, Schema};
pub use esclient::{Connection, EsClient, Host};
pub use imports::{AdminLookup, Csv, Files, Imports, Reading, Service, Services, WhosOnFirst};
pub use later::Later;
pub use load::{Error, Loaded, locate};
pub use own::{Cors, Key, Scope, Scores, Server, Tiles, Vicus};
pub use secret::Secret;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub api: Api,
    pub dbclient: DbClient,
    pub elasticsearch: Elasticsearch,
    /// Its presence selects Elasticsearch.
    pub esclient: Option<EsClient>,
    pub imports: Imports,
    pub logger: Logger,
    pub schema: Schema,
    pub services: Services,
    pub vicus: Vicus,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Logger {
    pub level: LogLevel,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(try_from = "String")]
pub enum LogLevel {
    Error,
    Warn,
    #[default]
    Info,
    Debug,
}

impl TryFrom<String> for LogLevel {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        match name.to_lowercase().as_str() {
            "error" => Ok(Self::Error),
            "warn" | "warning" => Ok(Self::Warn),
            "info" | "http" => Ok(Self::Info),
            "verbose" | "debug" | "silly" => Ok(Self::Debug),
            _ => Err(format!("`{name}` is not one of error, warn, info and debug")),
        }
    }
}
