//! Joins the ways of one name that meet, or nearly, into one street for each municipality.

use std::collections::BTreeMap;

use foldhash::HashMap;
use geo::{LineString, MultiLineString};
use vicus_schema::{Record, Shape, layer};

use super::object::{OwnedTags, Tags, borrowed};

/// Ways with nodes in the same square of this size belong together, as a dual carriageway's do.
const CELL_DEGREES: f64 = 0.002;

#[derive(Default)]
pub(super) struct Streets(BTreeMap<(String, String), Vec<Piece>>);

struct Piece {
    id: i64,
    line: LineString,
    other_names: OwnedTags,
}

impl Streets {
    pub(super) fn add(&mut self, id: i64, tags: Tags<'_>, line: LineString, municipality: &str) {
        let other_names = tags
            .0
            .iter()
            .filter(|(key, _)| key.starts_with("name:") || *key == "ref" || key.ends_with("_name"));
        let other_names = other_names.map(|&(key, name)| (key.into(), name.into())).collect();
        self.0.entry((tags.get("name").into(), municipality.into())).or_default().push(Piece {
            id,
            line,
            other_names,
        });
    }

    pub(super) fn into_records(self) -> impl Iterator<Item = (Record, Shape)> {
        self.0
            .into_iter()
            .flat_map(|((name, _), pieces)| connected(pieces).map(move |pieces| street(&name, pieces)))
    }
}

/// Groups of pieces, each with its lowest id first.
fn connected(mut pieces: Vec<Piece>) -> impl Iterator<Item = Vec<Piece>> {
    fn root(links: &mut [usize], mut at: usize) -> usize {
        while links[at] != at {
            links[at] = links[links[at]];
            at = links[at];
        }
        at
    }
    pieces.sort_by_key(|piece| piece.id);
    let (mut links, mut first_in_cell) = (Vec::from_iter(0..pieces.len()), HashMap::default());
    for (at, piece) in pieces.iter().enumerate() {
        for node in piece.line.coords() {
            let cell = [node.x, node.y].map(|degrees| (degrees / CELL_DEGREES).floor() as i32);
            let other = root(&mut links, *first_in_cell.entry(cell).or_insert(at));
            let own = root(&mut links, at);
            links[own] = other;
        }
    }
    let mut groups: BTreeMap<usize, Vec<Piece>> = BTreeMap::new();
    for (at, piece) in pieces.into_iter().enumerate() {
        groups.entry(root(&mut links, at)).or_default().push(piece);
    }
    groups.into_values()
}

fn street(name: &str, pieces: Vec<Piece>) -> (Record, Shape) {
    let mut tags: Vec<_> = pieces.iter().flat_map(|piece| borrowed(&piece.other_names)).collect();
    tags.push(("name", name));
    let mut record = Tags(&tags).named(layer::STREET, format!("way/{}", pieces[0].id));
    record.address.street = name.into();
    (record, MultiLineString(pieces.into_iter().map(|piece| piece.line).collect()).into())
}
