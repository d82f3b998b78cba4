//! One immutable set of records, as the columns, tree and dictionary that its file holds.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use super::bits::WidePrefixes;
use super::dictionary::Dictionary;
use super::entry::{GidSlot, same_gid};
use super::facet::Facet;
use super::postings::Doc;
use super::recent::RecentWalks;
use super::sections::{Section, SegmentFile};
use super::tree::{Bounds, Position, Tree};
use crate::{Error, Result};

/// A larger file is checked in the background and as it is used, so that a server starts at once.
const MOST_BYTES_CHECKED_AT_ONCE: usize = if cfg!(test) { 32 << 10 } else { 32 << 20 };

#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Area {
    pub bounds: Bounds,
    pub doc: Doc,
}

pub(super) struct Segment {
    pub file: Arc<SegmentFile>,
    /// The number of each class's list.
    class_lists: OnceLock<Option<Vec<usize>>>,
    pub wide_prefixes: WidePrefixes,
    pub recent_walks: RecentWalks,
}

impl Segment {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let file = Arc::new(SegmentFile::open(path)?);
        if file.bytes() > MOST_BYTES_CHECKED_AT_ONCE {
            let file = Arc::clone(&file);
            std::thread::spawn(move || file.verify_all());
        } else {
            file.verify_all()?;
        }
        Ok(Self {
            file,
            class_lists: OnceLock::new(),
            wide_prefixes: WidePrefixes::default(),
            recent_walks: RecentWalks::new(),
        })
    }

    pub(super) fn records(&self) -> usize {
        self.file.unverified(Section::Importances).len()
    }

    pub(super) fn positions(&self) -> Result<&[Position]> {
        self.file.column(Section::Positions)
    }

    pub(super) fn tree(&self) -> Result<Tree<'_>> {
        Ok(Tree::new(self.file.column(Section::Tree)?, self.records()))
    }

    pub(super) fn dictionary(&self) -> Result<Dictionary<'_>> {
        let file = &self.file;
        let keys = |section| {
            fst::raw::Fst::new(file.column(section)?).map_err(|cause| Error::damaged(&file.path, cause))
        };
        Ok(Dictionary {
            keys: [keys(Section::EarlyKeys)?, keys(Section::LateKeys)?],
            roles: file.column(Section::ListRoles)?,
            starts: file.column(Section::ListStarts)?,
            postings: file.column(Section::Postings)?,
        })
    }

    /// Each class's source, layer and records.
    pub(super) fn classes<'a>(
        &'a self,
        dictionary: &Dictionary<'a>,
    ) -> Result<impl Iterator<Item = (&'a String, &'a String, &'a [u32])>> {
        let classes = &self.file.footer.classes;
        let key = |(source, layer): &(String, String)| Facet::Class.key(&format!("{source}:{layer}"));
        let find = || classes.iter().map(|class| dictionary.first_list(&key(class))).collect();
        let lists = self.class_lists.get_or_init(find).as_ref();
        let lists = lists.ok_or_else(|| Error::damaged(&self.file.path, "a layer is lost"))?;
        Ok(classes
            .iter()
            .zip(lists)
            .map(|((source, layer), &number)| (source, layer, dictionary.list(number))))
    }

    /// The record with this gid, deleted or not.
    pub(super) fn find(&self, gid: GidSlot) -> Result<Option<Doc>> {
        let table: &[GidSlot] = self.file.column(Section::Gids)?;
        let slot = table.get(table.partition_point(|&slot| slot >> 32 < gid >> 32));
        let slot = slot.filter(|&&slot| same_gid(slot, gid) && (slot as Doc as usize) < self.records());
        Ok(slot.map(|&slot| slot as Doc))
    }
}
