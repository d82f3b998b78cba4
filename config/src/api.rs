//! The `api` section.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Api {
    /// The Elasticsearch index that is read.
    pub index_name: String,
    pub version: String,
    #[serde(rename = "attributionURL")]
    pub attribution_url: Option<String>,
    /// A format of the morgan logger. Empty or `false` is off.
    pub access_log: String,
    pub min_size: usize,
    pub max_size: usize,
    pub default_size: usize,
    /// Values for parameters that a request leaves out.
    pub default_parameters: BTreeMap<String, serde_json::Value>,
    pub custom_boosts: CustomBoosts,
    /// Whether `debug` may be above 1.
    pub expose_internal_debug_tools: bool,
    pub localization: Localization,
    pub targets: Targets,
}

impl Default for Api {
    fn default() -> Self {
        Self {
            index_name: "pelias".into(),
            version: "1.0".into(),
            attribution_url: None,
            access_log: "common".into(),
            min_size: 1,
            max_size: 40,
            default_size: 10,
            default_parameters: BTreeMap::new(),
            custom_boosts: CustomBoosts::default(),
            expose_internal_debug_tools: false,
            localization: Localization::default(),
            targets: Targets::default(),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct CustomBoosts {
    pub source: BTreeMap<String, f64>,
    pub layer: BTreeMap<String, f64>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Localization {
    /// Three-letter codes, beside the built-in ones.
    pub flip_number_and_street_countries: Vec<String>,
}

/// Names that requests may use, beside Pelias's own and those in the data.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Targets {
    pub layers_by_source: BTreeMap<String, Vec<String>>,
    pub source_aliases: BTreeMap<String, Vec<String>>,
    pub layer_aliases: BTreeMap<String, Vec<String>>,
}
