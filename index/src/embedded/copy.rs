//! Copies one index over another, which is both a backup and a restore.

use std::fs::File;

use super::Embedded;
use super::change::{Change, next_edition, save_deletions};
use super::manifest::{Manifest, segment_name};
use super::sections::SegmentFile;
use super::snapshot::Snapshot;
use crate::{Error, Result};

impl Embedded {
    /// Makes this index a copy of `source`, in one step, and returns its number of records. Either may
    /// be served or imported into meanwhile. If the copy is not sound, this index stays as it was.
    pub fn copy_from(&self, source: &Self) -> Result<u64> {
        let original = Snapshot::open(&source.folder, None)?;
        let change = Change::begin(self)?;
        let edition = next_edition(original.catalog.edition);
        let mut listings = Vec::new();
        for mut part in original.parts {
            part.segment.file.verify_all()?;
            // A new name, because a server may have the old one mapped.
            part.listing.file = segment_name(edition, listings.len());
            part.changed = part.listing.deletions.is_some();
            let path = self.folder.join(&part.listing.file);
            let write = |mut file| part.segment.file.copy_to(&mut file).and_then(|()| file.sync_all());
            File::create_new(&path).and_then(write).map_err(Error::io(&path))?;
            SegmentFile::open(&path)?.verify_all()?;
            listings.push(save_deletions(part, &self.folder, edition)?);
        }
        change.publish(Manifest::new(edition, listings, original.notes))?;
        Ok(original.catalog.total())
    }
}
