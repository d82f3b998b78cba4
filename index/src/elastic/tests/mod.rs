//! What only this back end does: on a real node, and against mock nodes that misbehave.

mod faults;
mod mock;
mod node;

use std::ops::Deref;

use elasticsearch::http::Method;
use serde_json::{Value, json};
use vicus_config::{EsClient, Settings};
use vicus_schema::{Analysis, index_definition};

use super::Elastic;
use super::client::Request;

fn open(client: Value, name: &str) -> Elastic {
    Elastic::new(&serde_json::from_value::<EsClient>(client).unwrap(), name, &Settings::default()).unwrap()
}

/// An index name of its own on the node that `VICUS_TEST_NODE` names. It is dropped afterwards.
pub(crate) struct NodeIndex(Elastic);

impl NodeIndex {
    pub(crate) fn new() -> Self {
        Self::named(&format!("test-{:x}", rand::random::<u64>()))
    }

    fn named(name: &str) -> Self {
        let url = std::env::var("VICUS_TEST_NODE").expect("run this through tools/search-node/with");
        Self(open(json!({"hosts": [url]}), name))
    }

    /// Created with Pelias's fields alone, in several shards.
    pub(crate) fn stock() -> Self {
        let (index, mut definition) = (Self::new(), index_definition(&Analysis::default()));
        definition["settings"]["index"]["number_of_shards"] = 2.into();
        index.target.create(&definition).unwrap();
        index
    }

    /// Asks the node directly, with `{}` in the path for the index's name.
    fn ask(&self, method: Method, path: &str, body: Value) -> Value {
        let request = Request::new(method, path.replace("{}", &self.target.name));
        self.target.client.json(&if body.is_null() { request } else { request.json(&body) }).unwrap()
    }
}

impl Deref for NodeIndex {
    type Target = Elastic;

    fn deref(&self) -> &Elastic {
        &self.0
    }
}

impl Drop for NodeIndex {
    fn drop(&mut self) {
        self.remove().ok();
    }
}

#[test]
fn settings_are_merged_over_ours_however_they_are_written() {
    let mut settings = Settings::default();
    let written = json!({"number_of_shards": 3, "index.refresh_interval": "5s", "index": {"codec": "best_compression"}});
    settings.elasticsearch.settings = serde_json::from_value(written).unwrap();
    let definition = Elastic::new(&EsClient::default(), "places", &settings).unwrap().definition(true);
    let expected = json!({"number_of_shards": 3, "number_of_replicas": 0, "refresh_interval": "5s", "codec": "best_compression"});
    assert_eq!(definition["settings"]["index"], expected);
}

#[test]
fn a_name_that_could_mean_other_indexes_is_refused() {
    for name in ["", "_all", "*", "a,b", "a/b", "..", "Places", "a b", "a%2Cb"] {
        let error = Elastic::new(&EsClient::default(), name, &Settings::default()).err().unwrap();
        assert!(error.to_string().starts_with(&format!("indexName '{name}'")), "{error}");
    }
}
