//! The `imports` and `services` sections.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::{Later, Settings};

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
    /// It lives here because no other released section has a private field, and so room for one more.
    #[serde(skip)]
    pub(crate) later: Later,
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
    /// 0 is the default, as in Pelias.
    #[serde(rename = "timeout")]
    pub timeout_ms: u64,
    pub retries: u32,
}

impl Default for Service {
    fn default() -> Self {
        Self { url: String::new(), timeout_ms: 1000, retries: 3 }
    }
}

/// `vicus.import`: defaults for the flags of the same names. Pelias allows no further key in `imports.csv`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Reading {
    /// Headers by field, such as `{"name": "Store"}`, for whichever files have them.
    pub columns: BTreeMap<String, String>,
    /// Headers of columns whose text also finds a record.
    pub searchable: Vec<String>,
    /// The addendum that keeps the columns with no field.
    pub addendum: Option<String>,
    /// The source of rows that name none.
    pub source: Option<String>,
    /// The layer of rows that name none.
    pub layer: Option<String>,
    /// The coordinates' reference system, such as `EPSG:3067`.
    pub crs: Option<String>,
    /// The files' encoding, such as `windows-1250`.
    pub encoding: Option<String>,
    /// Files of polygons that give parents, each perhaps after `LAYER=`.
    pub boundaries: Vec<String>,
    /// OSMToolset's rule file, to choose OpenStreetMap's points of interest.
    pub rules: Option<PathBuf>,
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
