//! A record, prepared for a segment.

use serde::{Deserialize, Serialize};
use vicus_schema::{Point, Record, layer};
use xxhash_rust::xxh3::xxh3_128;

use super::facet::Facet;
use super::tree::{Bounds, Position};
use crate::{Profile, prior};

/// 96 bits of a gid's hash, above 32 bits that say where its record is. Sorted, they make a table.
pub(super) type GidSlot = u128;

pub(super) fn gid_slot(source: &str, layer: &str, id: &str) -> GidSlot {
    xxh3_128([source, layer, id].join(":").as_bytes()) << 32
}

pub(super) fn same_gid(a: GidSlot, b: GidSlot) -> bool {
    a >> 32 == b >> 32
}

#[derive(Serialize, Deserialize)]
pub(super) struct Entry<'a> {
    /// Its low bits count the change's records in the order that they came.
    pub gid: GidSlot,
    pub position: Position,
    pub importance: u8,
    pub source: &'a str,
    pub layer: &'a str,
    /// The box of an area with a shape.
    pub area: Option<Bounds>,
    pub profile: &'a str,
    #[serde(serialize_with = "as_bytes")]
    pub facets: &'a [u8],
    #[serde(serialize_with = "as_bytes")]
    pub record: &'a [u8],
    #[serde(serialize_with = "as_bytes")]
    pub parents: &'a [u8],
    #[serde(serialize_with = "as_bytes")]
    pub shape: &'a [u8],
}

/// Without this, serde writes a slice a byte at a time.
pub(super) fn as_bytes<S: serde::Serializer>(bytes: &&[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

/// An encoded [`Entry`] and its place in the segment.
pub(super) struct Staged {
    pub order: u64,
    pub bytes: Vec<u8>,
}

pub(super) fn stage(mut record: Record, arrival: u32) -> postcard::Result<(GidSlot, Staged)> {
    // The position has a column of its own. Parents and shapes stay apart, so that records decode quickly.
    let position = Position::of(std::mem::take(&mut record.point));
    let shape = record.shape.take().map(|shape| postcard::to_stdvec(&shape)).transpose()?;
    let is_area = shape.is_some() && ![layer::VENUE, layer::ADDRESS, layer::STREET].contains(&&*record.layer);
    let (profile, facets) = (Profile::of(&record), Facet::keys_of(&record));
    let parents = postcard::to_io(&std::mem::take(&mut record.parents), Vec::with_capacity(192))?;
    let bytes = postcard::to_io(&record, Vec::with_capacity(128))?;
    let entry = Entry {
        gid: gid_slot(&record.source, &record.layer, &record.id) | GidSlot::from(arrival),
        position,
        importance: prior::importance_step(&record),
        source: &record.source,
        layer: &record.layer,
        area: record.bbox.filter(|_| is_area).map(Bounds::around),
        profile: &profile.0,
        facets: facets.as_flattened(),
        record: &bytes,
        parents: &parents,
        shape: shape.as_deref().unwrap_or_default(),
    };
    let room =
        96 + entry.profile.len() + entry.facets.len() + bytes.len() + parents.len() + entry.shape.len();
    let bytes = postcard::to_io(&entry, Vec::with_capacity(room))?;
    Ok((entry.gid, Staged { order: position.along_curve(), bytes }))
}

/// Of an entry's record and then its parents.
pub(crate) fn decode_record(bytes: &[u8], point: Point) -> postcard::Result<Record> {
    let (record, parents) = postcard::take_from_bytes(bytes)?;
    Ok(Record { point, parents: postcard::from_bytes(parents)?, ..record })
}
