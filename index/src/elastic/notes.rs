//! Notes live in a small index beside the records' own, where no search of Pelias's can meet them.
//! It is named after the index behind any alias, so that a rebuild swaps records and notes at once.

use std::collections::BTreeMap;
use std::time::Duration;

use elasticsearch::http::Method;
use serde_json::{Value, json};

use super::bulk::{self, Action};
use super::search::Target;
use crate::{Error, Result};

/// There is one for each kind of stored result.
const MOST_NOTES: usize = 100;

pub(super) fn beside(index: &Target) -> Target {
    index.named(format!("{}-vicus-notes", index.name))
}

fn locate(target: &Target) -> Result<Target> {
    // Even a miss names the index behind an alias, and it needs no right but to read.
    let request = target.request(Method::Post, "/_mget").json(&json!({"ids": ["-"]}));
    let miss = target.client.json(&request).map_err(|fault| target.error(fault))?;
    Ok(beside(&target.named(miss["docs"][0]["_index"].as_str().unwrap_or(&target.name))))
}

pub(super) fn read(target: &Target, query: Value) -> Result<BTreeMap<String, String>> {
    let hits = match locate(target)?.search(json!({"query": query, "size": MOST_NOTES})) {
        Err(Error::Missing { .. }) => Vec::new(),
        reply => reply?.hits.hits,
    };
    Ok(hits.into_iter().filter_map(|hit| Some((hit.id, hit.source["text"].as_str()?.to_owned()))).collect())
}

pub(super) fn write(
    target: &Target,
    notes: BTreeMap<String, Option<String>>,
    patience: Duration,
) -> Result<()> {
    if notes.is_empty() {
        return Ok(());
    }
    let home = locate(target)?;
    let settings = json!({"number_of_shards": 1, "auto_expand_replicas": "0-1"});
    home.create(&json!({"settings": settings, "mappings": {"dynamic": false}}))?;
    let actions = notes.into_iter().map(|(name, text)| match text {
        Some(text) => Action::index(name, &json!({"text": text}), Default::default()),
        None => Action::delete(name),
    });
    if let Some(refusal) = bulk::send(&home, actions.collect(), patience, &false.into())?.refused.pop() {
        return Err(Error::Refused(format!("the note `{}` was refused: {}", refusal.gid, refusal.reason)));
    }
    home.refresh(patience)
}
