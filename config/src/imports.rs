//! The `imports` and `services` sections.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::Settings;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Imports {
    pub csv: Csv,
    pub admin_lookup: AdminLookup,
    pub blacklist: Files,
    pub patch: Files,
    pub services: Services,
    pub whosonfirst: WhosOnFirst,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Csv {
    pub datapath: Option<PathBuf>,
    /// Under `datapath`. When empty, every file there.
    pub files: Vec<PathBuf>,
    pub download: Vec<String>,
    #[serde(rename = "deduplicate")]
    _deduplicate: IgnoredAny,
    #[serde(rename = "adminLookup")]
    _admin_lookup: IgnoredAny,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
pub struct AdminLookup {
    pub enabled: bool,
}

impl Default for AdminLookup {
    fn default() -> Self {
        Self { enabled: true }
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Files {
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct WhosOnFirst {
    pub datapath: Option<PathBuf>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Services {
    pub spatial: Option<Service>,
    pub pip: Option<Service>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
pub struct Service {
    pub url: String,
    #[serde(rename = "timeout")]
    pub timeout_ms: u64,
    pub retries: u32,
}

impl Default for Service {
    fn default() -> Self {
        Self { url: String::new(), timeout_ms: 1000, retries: 3 }
    }
}

impl Settings {
    /// The point-in-polygon service that imports ask, in Pelias's order of preference.
    pub fn pip_service(&self) -> Option<&Service> {
        [&self.services.spatial, &self.services.pip, &self.imports.services.pip]
            .into_iter()
            .flatten()
            .find(|service| !service.url.is_empty())
    }
}
