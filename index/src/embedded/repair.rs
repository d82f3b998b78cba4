//! Checks every byte of an index, and makes a new index of what is left of a damaged one.

use std::fs;
use std::path::Path;

use super::Embedded;
use super::build::BATCH_RECORDS;
use super::change::Change;
use super::deletions::Deletions;
use super::manifest::{self, DELETIONS_ENDING, Manifest, SEGMENT_ENDING};
use super::postings::Doc;
use super::sections::{Section, SegmentFile};
use super::snapshot::Snapshot;
use super::store::Store;
use crate::{Error, Origin, Result, Writer};

/// What [`Embedded::recover`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recovery {
    /// How many records the index now has.
    pub records: u64,
    /// A sentence for each thing that could not be saved.
    pub losses: Vec<String>,
}

impl Embedded {
    /// Reads every file of the index against its checksums, and returns the number of records.
    pub fn check(&self) -> Result<u64> {
        let snapshot = Snapshot::open(&self.folder, None)?;
        for part in &snapshot.parts {
            part.segment.file.verify_all()?;
            // The first release's manifests have no checksum.
            if part.count()? != part.listing.counts {
                return Err(Error::damaged(&self.folder.join(manifest::FILE), "its counts are wrong"));
            }
        }
        Ok(snapshot.catalog.total())
    }

    /// Indexes anew every record that can still be read, with or without a manifest. A file that held
    /// anything unreadable is kept, with `.damaged` after its name.
    pub fn recover(&self) -> Result<Recovery> {
        let folder = &self.folder;
        let (mut recovery, mut unsound) = (Recovery::default(), Vec::new());
        if let Err(error @ (Error::Missing { .. } | Error::NewerFormat { .. })) = Manifest::read(folder) {
            return Err(error);
        }
        let mut change = Box::new(Change::begin(self)?);
        change.clear()?;
        let mut segments = match Manifest::read(folder) {
            Ok(Manifest { segments, notes, .. }) => {
                notes.into_iter().try_for_each(|(name, text)| change.set_note(&name, Some(text)))?;
                segments.into_iter().map(|it| (it.file, it.deletions)).collect()
            }
            Err(Error::Damaged { .. }) => {
                unsound.push(manifest::FILE.to_owned());
                unlisted_segments(folder)
            }
            Err(error) => return Err(error),
        };
        // Names begin with the time, so the latest version of a record is added last, and wins.
        segments.sort();
        for (name, deletions) in segments {
            let deleted = deletions.as_ref().map(|name| Deletions::read(&folder.join(name)));
            let deleted = deleted.transpose().unwrap_or_else(|_| {
                recovery
                    .losses
                    .push(format!("the deletions in {name} are lost, so deleted records are back"));
                unsound.extend(deletions);
                None
            });
            match salvage(&folder.join(&name), &deleted.unwrap_or_default(), &mut *change)? {
                Some(0) => continue,
                Some(lost) => recovery.losses.push(format!("{lost} records of {name} cannot be read")),
                None => recovery.losses.push(format!("nothing of {name} can be read")),
            }
            unsound.push(name);
        }
        for path in unsound.iter().map(|name| folder.join(name)).filter(|path| path.exists()) {
            fs::copy(&path, path.with_added_extension("damaged")).map_err(Error::io(&path))?;
        }
        recovery.records = change.commit()?.added;
        Ok(recovery)
    }
}

/// Every segment in the folder, with the latest file of its deletions.
fn unlisted_segments(folder: &Path) -> Vec<(String, Option<String>)> {
    let names = manifest::data_files(folder);
    let with_deletions = |name: &String| {
        let start = format!("{}-", name.strip_suffix(SEGMENT_ENDING)?);
        let own = names.iter().filter(|other| other.starts_with(&start) && other.ends_with(DELETIONS_ENDING));
        Some((name.clone(), own.max().cloned()))
    };
    names.iter().filter_map(with_deletions).collect()
}

/// Adds the segment's readable records. Returns how many others it has, if its footer can say.
fn salvage(path: &Path, deleted: &Deletions, writer: &mut dyn Writer) -> Result<Option<u64>> {
    let file = match SegmentFile::open(path) {
        Err(Error::Damaged { .. }) => return Ok(None),
        file => file?,
    };
    let (mut store, mut batch, mut lost) = (Store::new(&file), Vec::new(), 0);
    for doc in (0..file.unverified(Section::Importances).len() as Doc).filter(|&doc| !deleted.contains(doc)) {
        match store.record(doc, true) {
            Ok(record) => batch.push((record, Origin::default())),
            Err(_) => lost += 1,
        }
        if batch.len() == BATCH_RECORDS {
            writer.add(std::mem::take(&mut batch))?;
        }
    }
    writer.add(batch).map(|()| Some(lost))
}
