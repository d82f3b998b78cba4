//! A transaction: new records become segments, and those they replace are marked deleted.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use rayon::prelude::*;
use vicus_schema::{Gid, Record};

use super::Embedded;
use super::build::{BATCH_RECORDS, MOST_RECORDS, SegmentBuilder};
use super::deletions::Deletions;
use super::entry::{self, Entry, GidSlot, gid_slot, same_gid};
use super::manifest::{DELETIONS_ENDING, LOCK, Listing, Manifest, SEGMENT_ENDING, segment_name};
use super::postings;
use super::snapshot::{Part, Snapshot};
use super::staging::Staging;
use crate::{Error, Filter, Origin, Outcome, Result, Writer};

pub(super) struct Change<'a> {
    index: &'a Embedded,
    /// False after `clear`, and when there was no index.
    keeps_old: bool,
    old: Option<Arc<Snapshot>>,
    staging: Staging,
    /// Of the staged records, in the order that they came.
    gids: Vec<GidSlot>,
    deleted_gids: Vec<GidSlot>,
    deleted_sources: Vec<String>,
    notes: BTreeMap<String, Option<String>>,
    /// Held until the change is dropped, so that writers take turns.
    _lock: File,
}

impl<'a> Change<'a> {
    pub(super) fn begin(index: &'a Embedded) -> Result<Self> {
        let folder = &index.folder;
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        let path = folder.join(LOCK);
        let lock = File::create(&path).map_err(Error::io(&path))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            tracing::info!("waiting for another change to {} to finish", folder.display());
            lock.lock().map_err(Error::io(&path))?;
        }
        index.mark_stale();
        Manifest::sweep(folder);
        Manifest::prepare(folder)?;
        Ok(Self {
            index,
            keeps_old: true,
            old: None,
            staging: Staging::new(folder.clone()),
            gids: Vec::new(),
            deleted_gids: Vec::new(),
            deleted_sources: Vec::new(),
            notes: BTreeMap::new(),
            _lock: lock,
        })
    }

    /// Ends the change by putting this manifest in place.
    pub(super) fn publish(&self, manifest: Manifest) -> Result<()> {
        manifest.publish(&self.index.folder)?;
        self.index.mark_stale();
        Ok(())
    }

    /// Opens the index as it stood. That waits until it is needed, so that `clear` can replace a damaged one.
    fn open_old(&mut self) -> Result<()> {
        if self.keeps_old && self.old.is_none() {
            match self.index.snapshot() {
                Err(Error::Missing { .. }) => self.keeps_old = false,
                snapshot => self.old = Some(snapshot?),
            }
        }
        Ok(())
    }

    fn stage(&mut self, records: impl IndexedParallelIterator<Item = Record>) -> Result<()> {
        let io = Error::io(&self.index.folder);
        let too_many = |_| io(io::Error::other("one import takes at most 4 billion records"));
        let end = u32::try_from(self.gids.len() + records.len()).map_err(too_many)?;
        let arrivals = self.gids.len() as u32..end;
        let staged: Vec<_> =
            records.zip(arrivals).map(|(record, arrival)| entry::stage(record, arrival)).collect();
        for staged in staged {
            let (gid, entry) = staged.map_err(|cause| io(io::Error::other(cause)))?;
            self.gids.push(gid);
            self.staging.push(entry).map_err(&io)?;
        }
        Ok(())
    }

    /// Marks what the change replaces or deletes. Gives the arrivals that later ones superseded.
    fn mark_deleted(&mut self, parts: &mut [Part], outcome: &mut Outcome) -> Result<Deletions> {
        let mut delete = |gid| -> Result<bool> {
            for part in &mut *parts {
                if part.segment.find(gid)?.is_some_and(|doc| part.delete(doc)) {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        let mut superseded = Deletions::default();
        self.gids.par_sort_unstable();
        for versions in self.gids.chunk_by(|&a, &b| same_gid(a, b)) {
            for &earlier in &versions[..versions.len() - 1] {
                superseded.insert(earlier as u32);
            }
            let is_new = !delete(versions[0])?;
            outcome.added += u64::from(is_new);
            outcome.replaced += versions.len() as u64 - u64::from(is_new);
        }
        for &gid in &self.deleted_gids {
            outcome.deleted += u64::from(delete(gid)?);
        }
        for part in parts.iter_mut().filter(|part| part.changed || !self.deleted_sources.is_empty()) {
            let segment = part.segment.clone();
            let dictionary = segment.dictionary()?;
            for (_, _, list) in
                segment.classes(&dictionary)?.filter(|class| self.deleted_sources.contains(class.0))
            {
                let docs = postings::ranges(list).flat_map(|(first, last)| first..=last);
                outcome.deleted += docs.filter(|&doc| part.delete(doc)).count() as u64;
            }
            if part.changed {
                part.listing.counts = part.count()?;
            }
        }
        Ok(superseded)
    }

    /// Stages anew the records of segments that are mostly deleted, or no larger than about the new one.
    /// Sizes then fall by half from segment to segment, so there are few and a record seldom moves.
    fn absorb(&mut self, parts: &mut Vec<Part>, mut new_records: u64) -> Result<()> {
        parts.retain(|part| part.listing.live() > 0);
        parts.sort_by_key(|part| part.listing.live());
        for part in std::mem::take(parts) {
            let live = part.listing.live();
            let is_small = live < 2 * new_records && live + new_records < MOST_RECORDS as u64 / 8;
            if !is_small && 2 * live >= part.segment.records() as u64 {
                parts.push(part);
                continue;
            }
            part.segment.file.verify_all()?;
            let (mut batch, mut staged) = (Vec::new(), Ok(()));
            let _ = part.scan(&Filter::default(), &mut |record| {
                batch.push(record);
                if batch.len() == BATCH_RECORDS {
                    staged = self.stage(std::mem::take(&mut batch).into_par_iter());
                }
                if staged.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            staged?;
            self.stage(batch.into_par_iter())?;
            new_records += live;
        }
        Ok(())
    }

    fn write_segments(&mut self, superseded: &Deletions, edition: u64) -> io::Result<Vec<Listing>> {
        self.gids = Vec::new();
        // The gid comes first in an entry.
        let is_live = |bytes: &[u8]| {
            !postcard::from_bytes(bytes).is_ok_and(|gid: GidSlot| superseded.contains(gid as u32))
        };
        let staged = self.staging.drain()?;
        let mut staged = staged.filter(|entry| entry.as_ref().map_or(true, |entry| is_live(&entry.bytes)));
        let mut next_batch = || staged.by_ref().take(BATCH_RECORDS).collect::<io::Result<Vec<_>>>();
        let (mut listings, mut batch) = (Vec::new(), next_batch()?);
        while !batch.is_empty() {
            let file = segment_name(edition, listings.len());
            let mut builder = SegmentBuilder::create(&self.index.folder.join(&file))?;
            while !batch.is_empty() && !builder.is_full() {
                let entries = batch.iter().map(|entry| postcard::from_bytes::<Entry<'_>>(&entry.bytes));
                let entries = entries.collect::<Result<Vec<_>, _>>().map_err(io::Error::other)?;
                batch = builder.add(&entries, &mut next_batch)?;
            }
            listings.push(Listing { file, deletions: None, counts: builder.finish()? });
        }
        Ok(listings)
    }
}

/// Editions follow the clock, so that a folder made anew never reuses a name that a server has open.
pub(super) fn next_edition(last: u64) -> u64 {
    let now = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_micros() as u64);
    now.max(last.saturating_add(1))
}

pub(super) fn save_deletions(part: Part, folder: &Path, edition: u64) -> Result<Listing> {
    let mut listing = part.listing;
    if part.changed {
        let name = format!("{}-{edition:x}{DELETIONS_ENDING}", listing.file.trim_end_matches(SEGMENT_ENDING));
        part.deletions.write(&folder.join(&name))?;
        listing.deletions = Some(name);
    }
    Ok(listing)
}

impl Writer for Change<'_> {
    fn add(&mut self, records: Vec<(Record, Origin)>) -> Result<()> {
        self.open_old()?;
        self.stage(records.into_par_iter().map(|(record, _)| record))
    }

    fn delete(&mut self, gids: &[Gid]) -> Result<()> {
        self.deleted_gids.extend(gids.iter().map(|gid| gid_slot(&gid.source, &gid.layer, &gid.id)));
        Ok(())
    }

    fn delete_source(&mut self, source: &str) -> Result<()> {
        self.deleted_sources.push(source.to_owned());
        Ok(())
    }

    fn clear(&mut self) -> Result<()> {
        (self.keeps_old, self.old) = (false, None);
        Ok(())
    }

    fn set_note(&mut self, name: &str, text: Option<String>) -> Result<()> {
        self.notes.insert(name.to_owned(), text);
        Ok(())
    }

    fn commit(mut self: Box<Self>) -> Result<Outcome> {
        self.open_old()?;
        let folder = &self.index.folder;
        let old = self.old.take();
        let (mut parts, mut notes, last_edition) =
            old.map(|old| (old.parts.clone(), old.notes.clone(), old.catalog.edition)).unwrap_or_default();
        let edition = next_edition(last_edition);

        let mut outcome = Outcome::default();
        let superseded = self.mark_deleted(&mut parts, &mut outcome)?;
        self.absorb(&mut parts, outcome.added + outcome.replaced)?;
        let mut segments = self.write_segments(&superseded, edition).map_err(Error::io(folder))?;
        for part in parts {
            segments.push(save_deletions(part, folder, edition)?);
        }
        for (name, text) in std::mem::take(&mut self.notes) {
            match text {
                Some(text) => notes.insert(name, text),
                None => notes.remove(&name),
            };
        }
        self.publish(Manifest::new(edition, segments, notes))?;
        Ok(outcome)
    }
}

impl Drop for Change<'_> {
    fn drop(&mut self) {
        Manifest::sweep(&self.index.folder);
    }
}
