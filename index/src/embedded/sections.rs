//! A segment's file: its sections, a footer that locates them, and then the footer's length and checksum.
//!
//! A section is checked against its checksum before its first use, so a large file opens at once and
//! still never answers from damaged bytes.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use bytemuck::Pod;
use memmap2::Mmap;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::manifest::Stamp;
use crate::{Error, Result};

const CHUNK_BYTES: u64 = 128 << 10;

/// In the order of the file. Each starts at a multiple of 16.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Blocks,
    BlockStarts,
    Positions,
    Importances,
    /// Each address's street key, and zero for other records.
    Streets,
    Tree,
    Areas,
    Gids,
    EarlyKeys,
    LateKeys,
    ListRoles,
    ListStarts,
    Postings,
}

const SECTIONS: usize = Section::Postings as usize + 1;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Extent {
    pub start: u64,
    pub length: u64,
    pub checksum: u64,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Footer {
    pub sections: [Extent; SECTIONS],
    /// Each source and layer that the segment has.
    pub classes: Vec<(String, String)>,
}

pub(super) struct SegmentFile {
    pub path: PathBuf,
    pub footer: Footer,
    map: Mmap,
    file: File,
    /// Held between a seek and its read.
    cursor: Mutex<()>,
    as_opened: Option<Stamp>,
    verdicts: [OnceLock<Result<(), String>>; SECTIONS],
}

impl SegmentFile {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|cause| Error::unreadable(path, cause))?;
        let as_opened = Stamp::of(file.metadata());
        #[expect(unsafe_code, reason = "a segment is never written again once a manifest names it")]
        let map = unsafe { Mmap::map(&file) }.map_err(Error::io(path))?;
        let footer =
            read_footer(&map).ok_or_else(|| Error::damaged(path, "it is cut short or overwritten"))?;
        let (cursor, verdicts) = Default::default();
        Ok(Self { path: path.to_owned(), footer, map, file, cursor, as_opened, verdicts })
    }

    pub(super) fn bytes(&self) -> usize {
        self.map.len()
    }

    pub(super) fn column<T: Pod>(&self, section: Section) -> Result<&[T]> {
        self.verify(section as usize)?;
        Ok(bytemuck::try_cast_slice(self.unverified(section)).unwrap_or_default())
    }

    /// For bytes that carry a checksum of their own.
    pub(super) fn unverified(&self, section: Section) -> &[u8] {
        let Extent { start, length, .. } = self.footer.sections[section as usize];
        self.map.get(start as usize..start.saturating_add(length) as usize).unwrap_or_default()
    }

    /// Checks what has not been checked yet. The large section of blocks comes last, as queries need it least.
    pub(super) fn verify_all(&self) -> Result<()> {
        (0..SECTIONS).rev().try_for_each(|section| self.verify(section))
    }

    /// What the checks have found so far.
    pub(super) fn known_damage(&self) -> Result<()> {
        let failed = self.verdicts.iter().find_map(|verdict| verdict.get()?.as_ref().err());
        failed.map_or(Ok(()), |cause| Err(Error::damaged(&self.path, cause)))
    }

    /// Whether some other program has written to the file, so that earlier checks no longer count.
    pub(super) fn is_overwritten(&self) -> bool {
        Stamp::of(self.file.metadata()) != self.as_opened
    }

    /// Reads the file that was opened, even if a change has since removed its name.
    pub(super) fn copy_to(&self, out: &mut File) -> io::Result<()> {
        self.read(0, self.map.len() as u64, |bytes| out.write_all(bytes))
    }

    fn verify(&self, section: usize) -> Result<()> {
        let verdict = self.verdicts[section].get_or_init(|| {
            let (Extent { start, length, checksum }, mut hasher) =
                (self.footer.sections[section], Xxh3::new());
            let (end, mut is_padded) = (start.saturating_add(length), true);
            let read = self.read(start, end, |bytes| {
                hasher.update(bytes);
                Ok(())
            });
            read.and_then(|()| {
                self.read(end, end.next_multiple_of(16), |padding| {
                    is_padded = padding.iter().all(|&byte| byte == 0);
                    Ok(())
                })
            })
            .map_err(|cause| cause.to_string())?;
            let wrong = || format!("bytes {start} to {end} fail their checksum");
            (hasher.digest() == checksum && is_padded).then_some(()).ok_or_else(wrong)
        });
        verdict.as_ref().copied().map_err(|cause| Error::damaged(&self.path, cause))
    }

    /// Reads the file rather than the map, so that it takes none of the process's memory.
    fn read(&self, start: u64, end: u64, mut take: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let mut buffer = vec![0; (end - start).min(CHUNK_BYTES) as usize];
        for at in (start..end).step_by(CHUNK_BYTES as usize) {
            let chunk = &mut buffer[..(end - at).min(CHUNK_BYTES) as usize];
            let cursor = self.cursor.lock().unwrap_or_else(PoisonError::into_inner);
            (&self.file).seek(SeekFrom::Start(at))?;
            (&self.file).read_exact(chunk)?;
            drop(cursor);
            take(chunk)?;
        }
        Ok(())
    }
}

fn read_footer(file: &[u8]) -> Option<Footer> {
    let (rest, trailer) = file.split_last_chunk::<16>()?;
    let [length, checksum]: [u64; 2] = bytemuck::pod_read_unaligned(trailer);
    let footer = &rest[rest.len().checked_sub(length as usize)?..];
    (xxh3_64(footer) == checksum).then(|| postcard::from_bytes(footer).ok())?
}
