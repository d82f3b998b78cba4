//! Finds where a JSON document keeps its rows.

use std::io::{self, Read};

use super::stream::JsonStream;

const FEATURES: &str = "features";
const DEEPEST: usize = 5;
/// An object with one of these is a place itself, whatever lists it has.
const OF_A_PLACE: [&str; 6] = ["geometry", "coordinates", "lat", "latitude", "housenumbers", "centroid"];

pub(super) struct Survey {
    /// The members that lead from the outermost object to the rows.
    pub path: Vec<String>,
}

/// The greatest list of rows in a value.
#[derive(Default)]
struct Found {
    path: Vec<String>,
    bytes: usize,
    is_place: bool,
}

impl Survey {
    /// A fault in the file is reported when it is read.
    pub(super) fn of(mut json: JsonStream<impl Read>) -> Self {
        let found = (json.peek().ok() == Some(Some(b'{'))).then(|| search(&mut json, 0).ok()).flatten();
        // Objects that follow one another are rows themselves.
        let found = found.filter(|it| it.bytes > 0 && json.peek().is_ok_and(|next| next.is_none()));
        Self { path: found.map_or_else(|| vec![FEATURES.into()], |found| found.path) }
    }
}

fn search(json: &mut JsonStream<impl Read>, depth: usize) -> io::Result<Found> {
    let (open, mut best, mut text) = (json.expect(b"{[")?, Found::default(), Vec::new());
    let (mut is_first, mut places, mut bytes) = (true, 0, 0);
    while json.has_item(std::mem::take(&mut is_first), if open == b'{' { b'}' } else { b']' })? {
        let name = if open == b'{' { Some(json.take_name()?) } else { None };
        let (is_nested, start) = (matches!(json.peek()?, Some(b'{' | b'[')), json.taken);
        match name {
            // A GeoJSON file need not be read twice.
            Some(name) if name == FEATURES && depth == 0 => return Ok(Found::default()),
            Some(name) if is_nested && depth < DEEPEST && !OF_A_PLACE.contains(&&*name.to_lowercase()) => {
                let mut inner = search(json, depth + 1)?;
                places += usize::from(inner.is_place);
                if inner.bytes > best.bytes {
                    inner.path.insert(0, name);
                    best = Found { is_place: best.is_place, ..inner };
                }
            }
            name => {
                text.clear();
                json.take_value(&mut text)?;
                best.is_place |= name.is_some_and(|name| OF_A_PLACE.contains(&&*name.to_lowercase()));
            }
        }
        bytes += if is_nested { json.taken - start } else { 0 };
    }
    Ok(match open {
        b'{' if best.is_place => Found { is_place: true, ..Found::default() },
        // Places may stand in an object, each under its id.
        b'{' if places < 2 => best,
        _ => Found { bytes, ..Found::default() },
    })
}
