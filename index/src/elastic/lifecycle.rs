//! Creates, inspects, swaps and removes indexes.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use elasticsearch::http::Method;
use serde_json::{Map, Value, json};

use super::client::Request;
use super::fault::{A_WHILE, Fault};
use super::search::Target;
use super::{hidden, notes};
use crate::{Error, Result};

const REBUILD_INFIX: &str = "-vicus-";
const WORTH_COMPACTING: u64 = 10_000;
/// Keeps a segment under 5 GB, above which a node would never merge it again.
const RECORDS_PER_SEGMENT: u64 = 5_000_000;

/// An index itself, as opposed to an alias.
#[derive(Debug, PartialEq)]
pub(super) struct Concrete {
    pub(super) name: String,
    pub(super) uuid: String,
    /// Whether its mapping has our hidden fields.
    pub(super) is_own: bool,
    aliases: Map<String, Value>,
}

impl Target {
    /// The indexes behind this name. There are none if it is unknown.
    pub(super) fn resolve(&self, patience: Duration) -> Result<Vec<Concrete>> {
        let path = "?filter_path=*.aliases,*.settings.index.uuid,*.mappings._meta";
        let reply = match self.client.json(&self.request(Method::Get, path).patience(patience)) {
            Err(fault) if fault.is_missing_index() => return Ok(Vec::new()),
            reply => reply?,
        };
        let concrete = |(name, index): (&String, &Value)| Concrete {
            name: name.clone(),
            uuid: index["settings"]["index"]["uuid"].as_str().unwrap_or_default().to_owned(),
            is_own: index["mappings"]["_meta"][hidden::OBJECT] == hidden::FORMAT,
            aliases: index["aliases"].as_object().cloned().unwrap_or_default(),
        };
        Ok(reply.as_object().into_iter().flatten().map(concrete).collect())
    }

    /// Returns false if the index was there, as it is when another importer came first.
    pub(super) fn create(&self, definition: &Value) -> Result<bool, Fault> {
        match self.client.json(&self.request(Method::Put, "").json(definition).patience(A_WHILE)) {
            Err(fault) if fault.kind == "resource_already_exists_exception" => Ok(false),
            reply => reply.map(|_| true),
        }
    }

    /// Makes every write visible to searches.
    pub(super) fn refresh(&self, patience: Duration) -> Result<()> {
        let read = |body: &[u8]| match &serde_json::from_slice::<Value>(body)?["_shards"] {
            shards if shards["failed"] == 0 && shards["successful"] != 0 => Ok(()),
            _ => Err(Fault::unanswered("some shards could not be refreshed")),
        };
        let request = self.request(Method::Post, "/_refresh").patience(patience);
        self.client.send(&request, read).map_err(|fault| self.error(fault))
    }

    /// After a change that wrote most of an index, has the node merge it in the background: a search
    /// looks up each of its many terms in every segment.
    pub(super) fn compact_after(&self, written: u64) {
        if written < WORTH_COMPACTING {
            return;
        }
        let count = self.search(json!({"size": 0, "track_total_hits": true}));
        if let Some(total) =
            count.ok().map(|reply| reply.hits.total.value).filter(|&total| written > total / 2)
        {
            let segments = 1 + total / RECORDS_PER_SEGMENT;
            self.client.launch(&format!("{}/_forcemerge?max_num_segments={segments}", self.name));
        }
    }

    /// Removes this index, which must be no alias, and its notes.
    pub(super) fn remove(&self) -> Result<()> {
        for target in [self, &notes::beside(self)] {
            match self.client.json(&target.request(Method::Delete, "").patience(A_WHILE)) {
                Err(fault) if !fault.is_missing_index() => return Err(fault.into()),
                _ => {}
            }
        }
        Ok(())
    }

    /// A name for a new index that is to take this one's place.
    pub(super) fn successor(&self) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        self.named(format!("{}{REBUILD_INFIX}{}", self.name, now.as_micros()))
    }

    fn rebuild_time(&self, name: &str) -> Option<u128> {
        name.strip_prefix(&self.name)?.strip_prefix(REBUILD_INFIX)?.parse().ok()
    }

    /// In one step, makes this name an alias of `successor`. The index that it replaces is removed and
    /// hands on its other aliases, unless someone else put it behind this name: that one is kept.
    pub(super) fn swap_to(&self, successor: &Self, patience: Duration) -> Result<()> {
        let old = self.resolve(patience)?;
        let add = |alias: &str, options: &Value| {
            let mut action = if options.is_object() { options.clone() } else { json!({}) };
            (action["index"], action["alias"]) = (successor.name.as_str().into(), alias.into());
            json!({"add": action})
        };
        let mut actions = vec![add(&self.name, &Value::Null)];
        let is_ours = |index: &&Concrete| index.name == self.name || self.rebuild_time(&index.name).is_some();
        for index in &old {
            if is_ours(&index) {
                let others = index.aliases.iter().filter(|(alias, _)| **alias != self.name);
                actions.extend(others.map(|(alias, options)| add(alias, options)));
                actions.push(json!({"remove_index": {"index": index.name}}));
            } else {
                tracing::info!("The index `{}` is kept, without the alias `{}`", index.name, self.name);
                actions.push(json!({"remove": {"index": index.name, "alias": self.name}}));
            }
        }
        let request = Request::new(Method::Post, "_aliases").json(&json!({"actions": actions}));
        // When only the reply was lost, a second try fails although the first has worked.
        if let Err(fault) = self.client.json(&request.patience(patience))
            && !self.leads_to(successor)?
        {
            return Err(fault.into());
        }
        if let Err(error) = self.remove_leftovers(successor, old.iter().filter(is_ours)) {
            tracing::warn!("The new index is in use, but an old one could not be removed: {error}");
        }
        Ok(())
    }

    pub(super) fn leads_to(&self, other: &Self) -> Result<bool> {
        Ok(self.resolve(A_WHILE)?.iter().any(|index| index.name == other.name))
    }

    /// The notes of the replaced indexes, and earlier rebuilds that were killed.
    fn remove_leftovers<'a>(
        &self,
        successor: &Self,
        replaced: impl Iterator<Item = &'a Concrete>,
    ) -> Result<()> {
        for index in replaced {
            notes::beside(&self.named(&index.name)).remove()?;
        }
        let earlier = ..self.rebuild_time(&successor.name).unwrap_or(0);
        self.rebuilds()?
            .iter()
            .filter(|index| index.aliases.is_empty())
            .filter(|index| self.rebuild_time(&index.name).is_some_and(|time| earlier.contains(&time)))
            .try_for_each(|index| self.named(&index.name).remove())
    }

    pub(super) fn rebuilds(&self) -> Result<Vec<Concrete>> {
        let mut indexes = self.named(format!("{}{REBUILD_INFIX}*", self.name)).resolve(A_WHILE)?;
        indexes.retain(|index| self.rebuild_time(&index.name).is_some());
        Ok(indexes)
    }
}

/// Refuses what a node would take for a pattern, a list or a path.
pub(super) fn check_name(name: &str) -> Result<()> {
    let is_special = |c: char| c.is_whitespace() || c.is_uppercase() || r#"\/*?"<>|,#:%"#.contains(c);
    if name.trim_matches('.').is_empty() || name.starts_with(['_', '-', '+']) || name.contains(is_special) {
        return Err(Error::Refused(format!(
            "indexName '{name}' is no name for an index: use small letters, digits, '-' and '_', a letter first"
        )));
    }
    Ok(())
}
