//! The PBF encoding. Blocks are unpacked on every core.

use std::io::{BufRead, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};

use geo::Coord;
use osmpbf::{Blob, BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::object::{Kind, Member, Object, Objects, Tags, Visit};
use crate::bytes::input::Input;
use crate::{Error, Result};

const BLOCKS_AT_ONCE: usize = 16;

pub(super) struct Pbf<'a> {
    input: &'a Input,
    /// Whether each block seen has nodes, ways and relations, so that later passes skip it unopened.
    contents: Vec<[bool; 3]>,
}

impl<'a> Pbf<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self { input, contents: Vec::new() }
    }

    fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        self.input.error(format!("the file is truncated or damaged ({cause})"))
    }

    fn unpack(&self, blob: &Blob) -> Result<Option<PrimitiveBlock>> {
        match blob.decode().map_err(|cause| self.damaged(cause))? {
            BlobDecode::OsmData(block) if has_sound_members(&block) => Ok(Some(block)),
            BlobDecode::OsmData(_) => Err(self.damaged("a relation's member is of no known type")),
            BlobDecode::OsmHeader(header)
                if header.required_features().iter().any(|it| it.starts_with("Historical")) =>
            {
                Err(self.input.error("this file holds every version of each object: use an ordinary extract"))
            }
            BlobDecode::OsmHeader(_) => Ok(None),
            BlobDecode::Unknown(_) => Err(self.damaged("a block is of no known type")),
        }
    }
}

impl Objects for Pbf<'_> {
    fn each(&mut self, kind: Kind, visit: Visit<'_>) -> Result<()> {
        let (mut bytes, mut position) = (BufReader::with_capacity(1 << 16, self.input.open()?), 0);
        loop {
            let mut blobs = Vec::new();
            while blobs.len() < BLOCKS_AT_ONCE
                && !bytes.fill_buf().map_err(|cause| self.input.error(cause))?.is_empty()
            {
                let blob =
                    BlobReader::new(&mut bytes).next().ok_or_else(|| self.damaged("a block is cut short"))?;
                let blob = blob.map_err(|cause| self.damaged(cause))?;
                if self.contents.get(position).is_none_or(|has| has[kind as usize]) {
                    blobs.push((position, blob));
                }
                position += 1;
            }
            if blobs.is_empty() {
                return Ok(());
            }
            let blocks = blobs.par_iter().map(|(_, blob)| self.unpack(blob)).collect::<Result<Vec<_>>>()?;
            for ((position, _), block) in blobs.iter().zip(blocks) {
                if *position == self.contents.len() {
                    self.contents.push(block.as_ref().map(contents).unwrap_or_default());
                }
                block.iter().try_for_each(|block| visit_block(block, kind, visit))?;
            }
        }
    }
}

/// The library panics on a member of an unknown type, and has no other way to ask.
fn has_sound_members(block: &PrimitiveBlock) -> bool {
    let relations = || block.groups().flat_map(|group| group.relations());
    catch_unwind(AssertUnwindSafe(|| relations().for_each(|relation| relation.members().for_each(drop))))
        .is_ok()
}

fn contents(block: &PrimitiveBlock) -> [bool; 3] {
    [
        block.groups().any(|group| group.dense_nodes().next().is_some() || group.nodes().next().is_some()),
        block.groups().any(|group| group.ways().next().is_some()),
        block.groups().any(|group| group.relations().next().is_some()),
    ]
}

fn visit_block(block: &PrimitiveBlock, kind: Kind, visit: Visit<'_>) -> Result<()> {
    let (mut tags, mut nodes) = (Vec::new(), Vec::new());
    let at = |lon: i64, lat: i64| Coord { x: lon as f64 / 1e9, y: lat as f64 / 1e9 };
    for group in block.groups() {
        for node in group.dense_nodes().take_while(|_| kind == Kind::Node) {
            let (id, at) = (node.id(), at(node.nano_lon(), node.nano_lat()));
            visit(Object { id, at, tags: Tags(refill(&mut tags, node.tags())), ..Object::default() })?;
        }
        for node in group.nodes().take_while(|_| kind == Kind::Node) {
            let (id, at) = (node.id(), at(node.nano_lon(), node.nano_lat()));
            visit(Object { id, at, tags: Tags(refill(&mut tags, node.tags())), ..Object::default() })?;
        }
        for way in group.ways().take_while(|_| kind == Kind::Way) {
            let (tags, nodes) = (Tags(refill(&mut tags, way.tags())), refill(&mut nodes, way.refs()));
            visit(Object { id: way.id(), tags, nodes, ..Object::default() })?;
        }
        for relation in group.relations().take_while(|_| kind == Kind::Relation) {
            let members: Vec<_> = relation.members().map(member).collect();
            let tags = Tags(refill(&mut tags, relation.tags()));
            visit(Object { id: relation.id(), tags, members: &members, ..Object::default() })?;
        }
    }
    Ok(())
}

fn refill<T>(buffer: &mut Vec<T>, items: impl Iterator<Item = T>) -> &[T] {
    buffer.clear();
    buffer.extend(items);
    buffer
}

fn member(member: osmpbf::RelMember<'_>) -> Member {
    let kind = match member.member_type {
        RelMemberType::Node => Kind::Node,
        RelMemberType::Way => Kind::Way,
        RelMemberType::Relation => Kind::Relation,
    };
    Member { kind, id: member.member_id, role: member.role().unwrap_or_default().into() }
}
