//! One immutable file of records: its sections, a footer that locates them, and then the footer's
//! length and checksum.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use bytemuck::Pod;
use memmap2::Mmap;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::bits::WidePrefixes;
use super::dictionary::Dictionary;
use super::entry::{GidSlot, same_gid};
use super::facet::Facet;
use super::postings::Doc;
use super::tree::{Bounds, Position, Tree};
use crate::{Error, Result};

/// A larger file is checked in the background, so that a server starts at once whatever the size.
const MOST_BYTES_CHECKED_AT_ONCE: usize = 32 << 20;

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

#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Area {
    pub bounds: Bounds,
    pub doc: Doc,
}

pub(super) struct Segment {
    pub path: PathBuf,
    pub footer: Footer,
    /// The number of each class's list.
    class_lists: Vec<usize>,
    pub wide_prefixes: WidePrefixes,
    map: Mmap,
    damage: Arc<OnceLock<String>>,
}

impl Segment {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path).map_err(|cause| Error::unreadable(path, cause))?;
        #[expect(unsafe_code, reason = "a segment is never written again once a manifest names it")]
        let map = unsafe { Mmap::map(&file) }.map_err(Error::io(path))?;
        let footer =
            read_footer(&map).ok_or_else(|| Error::damaged(path, "it is cut short or overwritten"))?;
        let damage = Arc::new(OnceLock::new());
        let sections = footer.sections;
        let keys = &sections[Section::EarlyKeys as usize..=Section::LateKeys as usize];
        // Only the automata are read without bounds checks, so they alone cannot wait.
        let at_once = if map.len() > MOST_BYTES_CHECKED_AT_ONCE { keys } else { &sections };
        verify(&mut file, at_once).map_err(|cause| Error::damaged(path, cause))?;
        if at_once.len() < sections.len() {
            let damage = damage.clone();
            std::thread::spawn(move || {
                verify(&mut file, &sections).map_err(|cause| damage.set(cause.to_string()))
            });
        }
        let mut segment = Self {
            path: path.to_owned(),
            footer,
            class_lists: Vec::new(),
            wide_prefixes: WidePrefixes::default(),
            map,
            damage,
        };
        let dictionary = segment.dictionary()?;
        let key = |(source, layer): &(String, String)| Facet::Class.key(&format!("{source}:{layer}"));
        let lists = segment.footer.classes.iter().map(|class| dictionary.first_list(&key(class)));
        segment.class_lists =
            lists.collect::<Option<_>>().ok_or_else(|| Error::damaged(path, "a layer is lost"))?;
        Ok(segment)
    }

    /// What the check in the background has found so far.
    pub(super) fn known_damage(&self) -> Result<()> {
        self.damage.get().map_or(Ok(()), |cause| Err(Error::damaged(&self.path, cause)))
    }

    /// Checks the whole file now.
    pub(super) fn verify(&self) -> Result<()> {
        let mut file = File::open(&self.path).map_err(|cause| Error::unreadable(&self.path, cause))?;
        verify(&mut file, &self.footer.sections).map_err(|cause| Error::damaged(&self.path, cause))
    }

    pub(super) fn column<T: Pod>(&self, section: Section) -> &[T] {
        let Extent { start, length, .. } = self.footer.sections[section as usize];
        let bytes = self.map.get(start as usize..(start + length) as usize).unwrap_or_default();
        bytemuck::try_cast_slice(bytes).unwrap_or_default()
    }

    pub(super) fn records(&self) -> usize {
        self.importances().len()
    }

    pub(super) fn positions(&self) -> &[Position] {
        self.column(Section::Positions)
    }

    pub(super) fn importances(&self) -> &[u8] {
        self.column(Section::Importances)
    }

    pub(super) fn tree(&self) -> Tree<'_> {
        Tree::new(self.column(Section::Tree), self.records())
    }

    pub(super) fn dictionary(&self) -> Result<Dictionary<'_>> {
        let keys = |section| {
            fst::raw::Fst::new(self.column(section)).map_err(|cause| Error::damaged(&self.path, cause))
        };
        Ok(Dictionary {
            keys: [keys(Section::EarlyKeys)?, keys(Section::LateKeys)?],
            roles: self.column(Section::ListRoles),
            starts: self.column(Section::ListStarts),
            postings: self.column(Section::Postings),
        })
    }

    /// Each class's source, layer and records.
    pub(super) fn classes<'a>(
        &'a self,
        dictionary: &Dictionary<'a>,
    ) -> impl Iterator<Item = (&'a String, &'a String, &'a [u32])> {
        let classes = self.footer.classes.iter().zip(&self.class_lists);
        classes.map(|((source, layer), &number)| (source, layer, dictionary.list(number)))
    }

    /// The record with this gid, deleted or not.
    pub(super) fn find(&self, gid: GidSlot) -> Option<Doc> {
        let table: &[GidSlot] = self.column(Section::Gids);
        let slot = *table.get(table.partition_point(|&slot| slot >> 32 < gid >> 32))?;
        (same_gid(slot, gid) && (slot as Doc as usize) < self.records()).then_some(slot as Doc)
    }
}

fn read_footer(file: &[u8]) -> Option<Footer> {
    let (rest, trailer) = file.split_last_chunk::<16>()?;
    let [length, checksum]: [u64; 2] = bytemuck::pod_read_unaligned(trailer);
    let footer = &rest[rest.len().checked_sub(length as usize)?..];
    (xxh3_64(footer) == checksum).then(|| postcard::from_bytes(footer).ok())?
}

/// Reads the file rather than the map, so that checking takes none of the process's memory.
fn verify(file: &mut File, sections: &[Extent]) -> io::Result<()> {
    let mut buffer = vec![0; 128 << 10];
    for section in sections {
        file.seek(SeekFrom::Start(section.start))?;
        let (mut hasher, mut left) = (Xxh3::new(), section.length as usize);
        while left > 0 {
            let part = &mut buffer[..left.min(128 << 10)];
            file.read_exact(part)?;
            hasher.update(part);
            left -= part.len();
        }
        if hasher.digest() != section.checksum {
            return Err(io::Error::other("its checksum is wrong"));
        }
    }
    Ok(())
}
