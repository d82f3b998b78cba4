use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::ops::ControlFlow;

use serde_json::json;
use vicus_schema::{Gid, Record};
use xxhash_rust::xxh3::xxh3_64;

use super::bulk::{self, Action};
use super::documents::Style;
use super::fault::A_WHILE;
use super::lanes::Lanes;
use super::search::Target;
use super::{Elastic, hidden, notes};
use crate::{Error, Origin, Outcome, Refusal, Result, Writer};

const DELETIONS_PER_REQUEST: usize = 2_000;

pub(super) struct ElasticWriter<'a> {
    index: &'a Elastic,
    /// The index's own name, or after `clear` its successor's.
    target: Target,
    /// Of the indexes behind `target`, to notice one that is dropped meanwhile.
    uuids: Vec<String>,
    lanes: Option<Lanes>,
    added: AddedGids,
    doomed_gids: BTreeSet<String>,
    doomed_sources: BTreeSet<String>,
    notes: BTreeMap<String, Option<String>>,
    style: Style,
}

impl<'a> ElasticWriter<'a> {
    pub(super) fn start(index: &'a Elastic, target: Target) -> Result<Self> {
        let mut behind = target.resolve(A_WHILE)?;
        if behind.is_empty() {
            index.create_at(&target)?;
            behind = target.resolve(A_WHILE)?;
        }
        let foreign = json!({"bool": {"must_not": {"term": {hidden::KEYS: hidden::FORMAT}}}});
        let any_foreign = json!({"size": 0, "track_total_hits": 1, "query": foreign});
        let style = Style {
            is_own: behind.iter().all(|index| index.is_own),
            // An importer may lack the right to search, and then it has no documents to preserve.
            has_foreign: target.search(any_foreign).is_ok_and(|reply| reply.hits.total.value > 0),
        };
        Ok(Self {
            index,
            target,
            uuids: behind.into_iter().map(|index| index.uuid).collect(),
            lanes: None,
            added: AddedGids::default(),
            doomed_gids: BTreeSet::new(),
            doomed_sources: BTreeSet::new(),
            notes: BTreeMap::new(),
            style,
        })
    }

    fn is_rebuild(&self) -> bool {
        self.target.name != self.index.target.name
    }

    /// Deleting last means that a source which is being replaced never has a gap.
    fn apply_deletions(&mut self, outcome: &mut Outcome) -> Result<()> {
        if self.is_rebuild() || self.doomed_gids.is_empty() && self.doomed_sources.is_empty() {
            return Ok(());
        }
        let (target, patience) = (&self.target, self.index.patience);
        let added = self.added.sorted().map_err(Error::io(&std::env::temp_dir()))?;
        let mut delete = |ids: &mut Vec<String>| {
            let old = ids.drain(..).filter(|id| added.binary_search(&xxh3_64(id.as_bytes())).is_err());
            let done = bulk::send(target, old.map(Action::delete).collect(), patience, &false.into())?;
            bulk::add_up(outcome, done);
            Ok(())
        };
        let mut ids = Vec::new();
        let mut status = Ok(());
        let mut doom = |id| {
            ids.push(id);
            if ids.len() == DELETIONS_PER_REQUEST {
                status = delete(&mut ids);
            }
            if status.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let goes_on = self.doomed_gids.iter().cloned().try_for_each(&mut doom).is_continue();
        if goes_on && !self.doomed_sources.is_empty() {
            target.refresh(patience)?;
            let body = json!({"query": {"terms": {"source": self.doomed_sources}}, "_source": false});
            target.scroll(body, |hit| doom(hit.id))?;
        }
        status.and_then(|()| delete(&mut ids))
    }
}

impl Writer for ElasticWriter<'_> {
    fn add(&mut self, records: Vec<(Record, Origin)>) -> Result<()> {
        let Elastic { batch_size, patience, .. } = *self.index;
        let may_delete = !self.is_rebuild();
        let lanes =
            self.lanes.get_or_insert_with(|| Lanes::start(&self.target, self.style, batch_size, patience));
        for (mut record, origin) in records {
            record.point = record.point.rounded();
            let hash = xxh3_64(record.gid().to_string().as_bytes());
            if may_delete {
                self.added.push(hash).map_err(|cause| Error::io(&std::env::temp_dir())(cause))?;
            }
            lanes.push(hash, (record, origin))?;
        }
        Ok(())
    }

    fn delete(&mut self, gids: &[Gid]) -> Result<()> {
        self.doomed_gids.extend(gids.iter().map(Gid::to_string));
        Ok(())
    }

    fn delete_source(&mut self, source: &str) -> Result<()> {
        self.doomed_sources.insert(source.to_owned());
        Ok(())
    }

    fn clear(&mut self) -> Result<()> {
        *self = Self::start(self.index, self.index.target.successor())?;
        Ok(())
    }

    fn set_note(&mut self, name: &str, text: Option<String>) -> Result<()> {
        self.notes.insert(name.to_owned(), text);
        Ok(())
    }

    fn commit(mut self: Box<Self>) -> Result<Outcome> {
        let patience = self.index.patience;
        let mut outcome = self.lanes.as_mut().map(Lanes::finish).transpose()?.unwrap_or_default();
        // A node makes a new index for a write to one that has gone, and so would hide the loss.
        if !self.target.resolve(patience)?.iter().map(|index| &index.uuid).eq(&self.uuids) {
            let location = self.target.location();
            return Err(Error::Refused(format!(
                "the index {location} was dropped or replaced during this change"
            )));
        }
        outcome.refused.sort_by(|a, b| (&a.origin.file, a.origin.line).cmp(&(&b.origin.file, b.origin.line)));
        // What the new records were to replace stays, unless they are all there.
        if outcome.refused.is_empty() {
            self.apply_deletions(&mut outcome)?;
        } else if self.is_rebuild() {
            return Err(unfinished_rebuild(&outcome.refused));
        }
        self.target.refresh(patience)?;
        notes::write(&self.target, std::mem::take(&mut self.notes), patience)?;
        if self.is_rebuild() {
            self.index.target.swap_to(&self.target, patience)?;
            self.target = self.index.target.clone();
        }
        self.index.forget_reader();
        self.target.compact_after(outcome.added + outcome.replaced);
        Ok(outcome)
    }
}

fn unfinished_rebuild(refused: &[Refusal]) -> Error {
    const MOST_NAMED: usize = 20;
    let mut message = format!(
        "the node refused {} records, so the rebuild is called off and the old index stays",
        refused.len()
    );
    for Refusal { origin, gid, reason } in refused.iter().take(MOST_NAMED) {
        let place =
            if origin.file.is_empty() { String::new() } else { format!("{}:{}: ", origin.file, origin.line) };
        message += &format!("\n  {place}{gid}: {reason}");
    }
    Error::Refused(message)
}

impl Drop for ElasticWriter<'_> {
    /// Takes back an unfinished rebuild. If that fails, the next one that finishes removes it.
    fn drop(&mut self) {
        self.lanes = None;
        if self.is_rebuild() && self.index.target.leads_to(&self.target).is_ok_and(|in_use| !in_use) {
            self.target.remove().ok();
        }
    }
}

/// The hashes of the gids that a change has added, which its deletions must spare. Most changes delete
/// nothing, so all but the latest wait on disk.
#[derive(Default)]
struct AddedGids {
    latest: Vec<u64>,
    earlier: Option<File>,
}

impl AddedGids {
    const IN_MEMORY: usize = 1 << 20;

    fn push(&mut self, hash: u64) -> io::Result<()> {
        self.latest.push(hash);
        if self.latest.len() == Self::IN_MEMORY {
            let file = self.earlier.take().map_or_else(tempfile::tempfile, Ok)?;
            self.earlier.insert(file).write_all(bytemuck::cast_slice(&self.latest))?;
            self.latest.clear();
        }
        Ok(())
    }

    fn sorted(&mut self) -> io::Result<Vec<u64>> {
        let mut all = std::mem::take(&mut self.latest);
        if let Some(file) = &mut self.earlier {
            let (start, count) = (all.len(), file.stream_position()? as usize / size_of::<u64>());
            all.resize(start + count, 0);
            file.rewind()?;
            file.read_exact(bytemuck::cast_slice_mut(&mut all[start..]))?;
        }
        all.sort_unstable();
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gids_come_back_from_disk() {
        let count = 2 * AddedGids::IN_MEMORY as u64 + 5;
        let mut added = AddedGids::default();
        (0..count).for_each(|hash| added.push(hash).unwrap());
        assert!(added.sorted().unwrap().into_iter().eq(0..count));
    }
}
