//! Writes a segment from entries that come in order.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use foldhash::HashMap;
use vicus_schema::layer;
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::dictionary::DictionaryBuilder;
use super::entry::{Entry, GidSlot};
use super::facet::{Facet, FacetKey};
use super::postings::Doc;
use super::sections::{Extent, Footer, Section};
use super::segment::Area;
use super::store::{self, BLOCK_RECORDS};
use super::tree::{self, Position};
use crate::profile::{self, Profile};
use crate::{Roles, terms};

/// A segment's lists are built in memory, so these limits bound an import's memory.
pub(super) const MOST_RECORDS: usize = if cfg!(test) { 512 } else { 12_000_000 };
const MOST_LISTS: usize = 7_000_000;

/// Every batch but a segment's last has this many entries.
pub(super) const BATCH_RECORDS: usize = if cfg!(test) { 8 } else { 1024 } * BLOCK_RECORDS;

pub(super) struct SegmentBuilder {
    columns: Columns,
    dictionary: DictionaryBuilder,
    /// The key and the number of records of each `source:layer`.
    classes: HashMap<String, (FacetKey, u64)>,
}

struct Columns {
    out: SectionWriter,
    block_starts: Vec<u64>,
    positions: Vec<Position>,
    importances: Vec<u8>,
    streets: Vec<u32>,
    areas: Vec<Area>,
    gids: Vec<GidSlot>,
}

impl SegmentBuilder {
    pub(super) fn create(path: &Path) -> io::Result<Self> {
        let out = SectionWriter {
            file: BufWriter::with_capacity(1 << 20, File::create(path)?),
            footer: Footer::default(),
            open: Extent::default(),
            hasher: Xxh3::new(),
        };
        let columns = Columns {
            out,
            block_starts: vec![0],
            positions: Vec::new(),
            importances: Vec::new(),
            streets: Vec::new(),
            areas: Vec::new(),
            gids: Vec::new(),
        };
        Ok(Self { columns, dictionary: DictionaryBuilder::default(), classes: HashMap::default() })
    }

    pub(super) fn is_full(&self) -> bool {
        self.columns.positions.len() >= MOST_RECORDS || self.dictionary.lists() >= MOST_LISTS
    }

    /// Listing the keys takes longest, so the caller's `meanwhile` runs beside it.
    pub(super) fn add<T: Send>(
        &mut self,
        entries: &[Entry<'_>],
        meanwhile: impl FnOnce() -> io::Result<T> + Send,
    ) -> io::Result<T> {
        let first = self.columns.positions.len() as Doc;
        let invert = || {
            let mut class = String::new();
            for (entry, doc) in entries.iter().zip(first..) {
                class.clear();
                class.extend([entry.source, ":", entry.layer]);
                if !self.classes.contains_key(&class) {
                    self.classes.insert(class.clone(), (Facet::Class.key(&class), 0));
                }
                if let Some((key, count)) = self.classes.get_mut(&class) {
                    *count += 1;
                    self.dictionary.add(key, Roles(0), doc);
                }
                for key in entry.facets.chunks(size_of::<FacetKey>()) {
                    self.dictionary.add(key, Roles(0), doc);
                }
                terms::for_each_key(
                    Profile::kind_of(entry.profile),
                    profile::phrases(entry.profile),
                    |key, roles| {
                        self.dictionary.add(key.as_bytes(), roles, doc);
                    },
                );
            }
        };
        rayon::join(invert, || self.columns.add(entries, first).and_then(|()| meanwhile())).1
    }

    /// Gives the number of records of each class, in the footer's order.
    pub(super) fn finish(self) -> io::Result<Vec<u64>> {
        let (built, out) = rayon::join(|| self.dictionary.finish(), || self.columns.finish());
        let (built, mut out) = (built.map_err(io::Error::other)?, out?);
        out.section(Section::EarlyKeys, &built.keys[0])?;
        out.section(Section::LateKeys, &built.keys[1])?;
        out.section(Section::ListRoles, &built.roles)?;
        out.section(Section::ListStarts, &built.starts)?;
        let mut postings = Vec::new();
        for lists in built.lists.chunks(1024) {
            postings.clear();
            lists.iter().for_each(|(_, list)| postings.extend_from_slice(list));
            out.write(bytemuck::cast_slice(&postings))?;
        }
        out.section::<u32>(Section::Postings, &[])?;

        let mut classes: Vec<_> = self.classes.into_iter().collect();
        classes.sort_unstable();
        let split = |class: &str| class.split_once(':').map(|(source, layer)| (source.into(), layer.into()));
        out.footer.classes = classes.iter().filter_map(|(class, _)| split(class)).collect();
        out.finish()?;
        Ok(classes.into_iter().map(|(_, (_, count))| count).collect())
    }
}

impl Columns {
    fn add(&mut self, entries: &[Entry<'_>], first: Doc) -> io::Result<()> {
        for (entry, doc) in entries.iter().zip(first..) {
            self.positions.push(entry.position);
            self.importances.push(entry.importance);
            let is_address = entry.layer == layer::ADDRESS;
            self.streets.push(if is_address {
                Profile::street_key_of(entry.profile, entry.position.point())
            } else {
                0
            });
            self.areas.extend(entry.area.map(|bounds| Area { bounds, doc }));
            self.gids.push(entry.gid >> 32 << 32 | GidSlot::from(doc));
        }
        let mut block = Vec::new();
        for entries in entries.chunks(BLOCK_RECORDS) {
            block.clear();
            store::write_block(entries, &mut block).map_err(io::Error::other)?;
            self.out.write(&block)?;
            self.block_starts.push(self.out.open.length);
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<SectionWriter> {
        self.gids.sort_unstable();
        let mut out = self.out;
        out.section::<u8>(Section::Blocks, &[])?;
        out.section(Section::BlockStarts, &self.block_starts)?;
        out.section(Section::Positions, &self.positions)?;
        out.section(Section::Importances, &self.importances)?;
        out.section(Section::Streets, &self.streets)?;
        out.section(Section::Tree, &tree::build(&self.positions, &self.importances))?;
        out.section(Section::Areas, &self.areas)?;
        out.section(Section::Gids, &self.gids)?;
        // Syncing the bulk of the file here overlaps it with building the dictionary.
        out.file.get_ref().sync_data()?;
        Ok(out)
    }
}

struct SectionWriter {
    file: BufWriter<File>,
    footer: Footer,
    open: Extent,
    hasher: Xxh3,
}

impl SectionWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.update(bytes);
        self.open.length += bytes.len() as u64;
        self.file.write_all(bytes)
    }

    /// Writes the items and closes the open section.
    fn section<T: bytemuck::Pod>(&mut self, section: Section, items: &[T]) -> io::Result<()> {
        self.write(bytemuck::cast_slice(items))?;
        self.footer.sections[section as usize] = Extent { checksum: self.hasher.digest(), ..self.open };
        self.hasher.reset();
        let end = self.open.start + self.open.length;
        self.open = Extent { start: end.next_multiple_of(16), ..Extent::default() };
        self.file.write_all(&[0; 16][..(self.open.start - end) as usize])
    }

    fn finish(mut self) -> io::Result<()> {
        let footer = postcard::to_stdvec(&self.footer).map_err(io::Error::other)?;
        self.file.write_all(&footer)?;
        self.file.write_all(bytemuck::bytes_of(&[footer.len() as u64, xxh3_64(&footer)]))?;
        self.file.into_inner()?.sync_all()
    }
}
