//! Profiles and records, compressed in small blocks. Neighbours repeat one another's streets and
//! parents, so a block holds each about once.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use vicus_schema::Record;
use xxhash_rust::xxh3::xxh3_64;

use super::entry::{Entry, as_bytes, decode_record};
use super::postings::Doc;
use super::segment::{Section, Segment};
use crate::candidate::Stored;
use crate::{Candidate, Error, Profile, Result, prior};

pub(super) const BLOCK_RECORDS: usize = 16;

#[derive(Serialize, Deserialize)]
struct Item<'a> {
    #[serde(serialize_with = "as_bytes")]
    profile: &'a [u8],
    #[serde(serialize_with = "as_bytes")]
    record: &'a [u8],
    /// The shape's length. Shapes follow the compressed items, as they are.
    shape: usize,
}

/// Appends a block: a checksum, the items' lengths packed and unpacked, the items, and the shapes.
pub(super) fn write_block(entries: &[Entry<'_>], out: &mut Vec<u8>) -> postcard::Result<()> {
    let items = entries.iter().try_fold(Vec::with_capacity(8 << 10), |items, entry| {
        let item = Item { profile: entry.profile.as_bytes(), record: entry.record, shape: entry.shape.len() };
        postcard::to_io(&item, items)
    })?;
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
    segment: &'a Segment,
    block: Option<usize>,
    items: Vec<u8>,
    shapes: &'a [u8],
}

impl<'a> Store<'a> {
    pub(super) fn new(segment: &'a Segment) -> Self {
        Self { segment, block: None, items: Vec::new(), shapes: &[] }
    }

    fn unpack(&mut self, block: usize) -> Option<()> {
        let &[start, end] = self.segment.column::<u64>(Section::BlockStarts).get(block..block + 2)? else {
            return None;
        };
        let bytes = self.segment.column::<u8>(Section::Blocks).get(start as usize..end as usize)?;
        let (header, rest) = bytes.split_first_chunk::<12>()?;
        let [sum, packed_length, length]: [u32; 3] = bytemuck::pod_read_unaligned(header);
        let (packed, shapes) = rest.split_at_checked(packed_length as usize)?;
        (checksum(packed, [packed_length, length]) == sum).then_some(())?;
        self.block = None;
        self.items.resize(length as usize, 0);
        lz4_flex::decompress_into(packed, &mut self.items).ok()?;
        (self.block, self.shapes) = (Some(block), shapes);
        Some(())
    }

    /// The record's item, and where its shape is.
    fn item(&mut self, doc: Doc) -> Option<(Item<'_>, Range<usize>)> {
        let block = doc as usize / BLOCK_RECORDS;
        if self.block != Some(block) {
            self.unpack(block)?;
        }
        let (mut item, mut rest) = postcard::take_from_bytes::<Item<'_>>(&self.items).ok()?;
        let mut shape_start = 0;
        for _ in 0..doc as usize % BLOCK_RECORDS {
            shape_start += item.shape;
            (item, rest) = postcard::take_from_bytes(rest).ok()?;
        }
        let shape = shape_start..shape_start + item.shape;
        Some((item, shape))
    }

    pub(super) fn candidate(&mut self, doc: Doc, key: u64) -> Result<Candidate> {
        let segment = self.segment;
        let candidate = self.item(doc).and_then(|(item, _)| {
            Some(Candidate {
                key,
                point: segment.positions().get(doc as usize)?.point(),
                importance: prior::importance(*segment.importances().get(doc as usize)?),
                profile: Profile(str::from_utf8(item.profile).ok()?.to_owned()),
                stored: Stored::Encoded(item.record.into()),
            })
        });
        candidate.ok_or_else(|| unreadable(segment, doc))
    }

    pub(super) fn record(&mut self, doc: Doc, with_shape: bool) -> Result<Record> {
        let segment = self.segment;
        let mut read = || {
            let (item, shape) = self.item(doc)?;
            let mut record =
                decode_record(item.record, segment.positions().get(doc as usize)?.point()).ok()?;
            if with_shape && !shape.is_empty() {
                record.shape = Some(postcard::from_bytes(self.shapes.get(shape)?).ok()?);
            }
            Some(record)
        };
        read().ok_or_else(|| unreadable(segment, doc))
    }
}

fn unreadable(segment: &Segment, doc: Doc) -> Error {
    Error::damaged(&segment.path, format!("record {doc} cannot be read"))
}
