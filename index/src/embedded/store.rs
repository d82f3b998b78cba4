//! Profiles and records, compressed in small blocks. Neighbours mostly share their parents, so those
//! are stored and decoded once for each run of records.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use vicus_schema::{Parent, Point, Record};
use xxhash_rust::xxh3::xxh3_64;

use super::entry::{Entry, as_bytes};
use super::postings::Doc;
use super::sections::{Section, SegmentFile};
use super::tree::Position;
use crate::candidate::Stored;
use crate::{Candidate, Error, Profile, Result, prior};

pub(super) const BLOCK_RECORDS: usize = 8;

#[derive(Serialize, Deserialize)]
struct Item<'a> {
    #[serde(serialize_with = "as_bytes")]
    profile: &'a [u8],
    #[serde(serialize_with = "as_bytes")]
    record: &'a [u8],
    /// Empty if they are those of the item before.
    #[serde(serialize_with = "as_bytes")]
    parents: &'a [u8],
    /// The shape's length. Shapes follow the compressed items, as they are.
    shape: usize,
}

/// Appends a block: a checksum, the items' lengths packed and unpacked, the items, and the shapes.
pub(super) fn write_block(entries: &[Entry<'_>], out: &mut Vec<u8>) -> postcard::Result<()> {
    let (mut items, mut previous) = (Vec::with_capacity(8 << 10), &[][..]);
    for Entry { profile, record, parents, shape, .. } in entries {
        let parents = if std::mem::replace(&mut previous, parents) == *parents { &[] } else { *parents };
        items = postcard::to_io(
            &Item { profile: profile.as_bytes(), record, parents, shape: shape.len() },
            items,
        )?;
    }
    let packed = lz4_flex::compress(&items);
    let lengths = [packed.len() as u32, items.len() as u32];
    out.extend(checksum(&packed, lengths).to_le_bytes());
    out.extend(bytemuck::bytes_of(&lengths));
    out.extend(packed);
    entries.iter().for_each(|entry| out.extend(entry.shape));
    Ok(())
}

fn checksum(packed: &[u8], lengths: [u32; 2]) -> u32 {
    xxh3_64(packed) as u32 ^ lengths[1]
}

/// Reads a segment's records, keeping the last block unpacked.
pub(super) struct Store<'a> {
    segment: &'a SegmentFile,
    block: Block<'a>,
    /// The last that were decoded, with their bytes.
    parents: (Vec<u8>, Vec<Parent>),
}

#[derive(Default)]
struct Block<'a> {
    number: Option<usize>,
    items: Vec<u8>,
    shapes: &'a [u8],
    /// Records are mostly read in order, so the walk through the items goes on from the last one.
    cursor: Cursor,
}

/// A record's place in its block, where its item and its shape start, and the parents before it.
#[derive(Default)]
struct Cursor {
    slot: usize,
    item: usize,
    shape: usize,
    parents: Range<usize>,
}

impl<'a> Block<'a> {
    fn unpack(&mut self, segment: &'a SegmentFile, number: usize) -> Option<()> {
        let &[start, end] = segment.column::<u64>(Section::BlockStarts).ok()?.get(number..number + 2)? else {
            return None;
        };
        let bytes = segment.unverified(Section::Blocks).get(start as usize..end as usize)?;
        let (header, rest) = bytes.split_first_chunk::<12>()?;
        let [sum, packed_length, length]: [u32; 3] = bytemuck::pod_read_unaligned(header);
        let (packed, shapes) = rest.split_at_checked(packed_length as usize)?;
        (checksum(packed, [packed_length, length]) == sum).then_some(())?;
        self.number = None;
        self.items.resize(length as usize, 0);
        lz4_flex::decompress_into(packed, &mut self.items).ok()?;
        (self.number, self.shapes, self.cursor) = (Some(number), shapes, Cursor::default());
        Some(())
    }

    /// The record's item with its parents filled in, and its shape.
    fn item(&mut self, segment: &'a SegmentFile, doc: Doc) -> Option<(Item<'_>, &'a [u8])> {
        let (number, slot) = (doc as usize / BLOCK_RECORDS, doc as usize % BLOCK_RECORDS);
        if self.number != Some(number) {
            self.unpack(segment, number)?;
        } else if self.cursor.slot > slot {
            self.cursor = Cursor::default();
        }
        let (items, at) = (&self.items, &mut self.cursor);
        loop {
            let (item, rest) = postcard::take_from_bytes::<Item<'_>>(&items[at.item..]).ok()?;
            if let Some(first) = item.parents.first() {
                let start = items.element_offset(first)?;
                at.parents = start..start + item.parents.len();
            }
            (at.slot, at.item, at.shape) = (at.slot + 1, items.len() - rest.len(), at.shape + item.shape);
            if at.slot > slot {
                let shape = self.shapes.get(at.shape - item.shape..at.shape)?;
                return Some((Item { parents: &items[at.parents.clone()], ..item }, shape));
            }
        }
    }
}

impl<'a> Store<'a> {
    pub(super) fn new(segment: &'a SegmentFile) -> Self {
        Self { segment, block: Block::default(), parents: Default::default() }
    }

    pub(super) fn candidate(&mut self, doc: Doc, key: u64) -> Result<Candidate> {
        let segment = self.segment;
        let candidate = self.block.item(segment, doc).and_then(|(item, _)| {
            Some(Candidate {
                key,
                point: point(segment, doc)?,
                importance: prior::importance(*segment.column(Section::Importances).ok()?.get(doc as usize)?),
                profile: Profile(str::from_utf8(item.profile).ok()?.to_owned()),
                stored: Stored::Encoded([item.record, item.parents].concat().into()),
            })
        });
        candidate.ok_or_else(|| unreadable(segment, doc))
    }

    pub(super) fn record(&mut self, doc: Doc, with_shape: bool) -> Result<Record> {
        let segment = self.segment;
        let mut read = || {
            let (item, shape) = self.block.item(segment, doc)?;
            if self.parents.0 != item.parents {
                self.parents = (item.parents.to_vec(), postcard::from_bytes(item.parents).ok()?);
            }
            let mut record: Record = postcard::from_bytes(item.record).ok()?;
            record.point = point(segment, doc)?;
            record.parents.clone_from(&self.parents.1);
            if with_shape && !shape.is_empty() {
                // A block's own checksum leaves out its shapes.
                segment.column::<u8>(Section::Blocks).ok()?;
                record.shape = Some(postcard::from_bytes(shape).ok()?);
            }
            Some(record)
        };
        read().ok_or_else(|| unreadable(segment, doc))
    }
}

fn point(segment: &SegmentFile, doc: Doc) -> Option<Point> {
    Some(segment.column::<Position>(Section::Positions).ok()?.get(doc as usize)?.point())
}

fn unreadable(segment: &SegmentFile, doc: Doc) -> Error {
    Error::damaged(&segment.path, format!("record {doc} cannot be read"))
}
