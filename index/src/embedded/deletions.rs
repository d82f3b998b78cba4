//! Which of a segment's records are gone. The file is the bits and then their checksum.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use super::postings::Doc;
use crate::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(super) struct Deletions(Vec<u8>);

impl Deletions {
    pub(super) fn contains(&self, doc: Doc) -> bool {
        self.0.get(doc as usize / 8).is_some_and(|byte| byte >> (doc % 8) & 1 == 1)
    }

    /// Whether the record was still there.
    pub(super) fn insert(&mut self, doc: Doc) -> bool {
        let was_live = !self.contains(doc);
        let at = doc as usize / 8;
        self.0.resize(self.0.len().max(at + 1), 0);
        self.0[at] |= 1 << (doc % 8);
        was_live
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|cause| Error::unreadable(path, cause))?;
        match bytes.split_last_chunk() {
            Some((bits, sum)) if xxh3_64(bits) == u64::from_le_bytes(*sum) => Ok(Self(bits.to_vec())),
            _ => Err(Error::damaged(path, "its checksum is wrong")),
        }
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        let write = || {
            let mut file = File::create(path)?;
            file.write_all(&self.0)?;
            file.write_all(&xxh3_64(&self.0).to_le_bytes())?;
            file.sync_all()
        };
        write().map_err(Error::io(path))
    }
}
