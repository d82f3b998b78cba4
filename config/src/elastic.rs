//! The sections about the index on a node: `elasticsearch`, `schema` and `dbclient`.

use serde::Deserialize;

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
