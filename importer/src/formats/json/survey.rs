//! Finds where a JSON document keeps its rows.

use std::io::{self, Read};

use super::stream::JsonStream;

const FEATURES: &str = "features";
const DEEPEST: usize = 10;
/// An object with one of these is a place itself, whatever lists it has.
const OF_A_PLACE: [&str; 7] = ["geometry", "coordinates", "lat", "latitude", "housenumbers", "centroid", "y"];

pub(super) struct Survey {
    /// The steps from the outermost value to the rows: a member's name, or none for each item of an array.
    pub path: Vec<Option<String>>,
}

/// The greatest list of rows in a value.
#[derive(Default)]
struct Found {
    path: Vec<Option<String>>,
    bytes: usize,
    /// Whether that list is of several places.
    has_places: bool,
    /// Whether the value has a position itself, or in an object within it.
    is_placed: bool,
}

impl Survey {
    /// A fault in the file is reported when it is read.
    pub(super) fn of(mut json: JsonStream<impl Read>) -> Self {
        // Values that follow one another are rows themselves.
        let found = search(&mut json, 0)
            .ok()
            .filter(|it| it.bytes > 0 && json.peek().is_ok_and(|next| next.is_none()));
        Self { path: found.map_or_else(|| vec![Some(FEATURES.into())], |found| found.path) }
    }
}

fn search(json: &mut JsonStream<impl Read>, depth: usize) -> io::Result<Found> {
    if json.expect(b"{[")? == b'{' { search_object(json, depth) } else { search_array(json, depth) }
}

fn is_nested(json: &mut JsonStream<impl Read>, depth: usize) -> io::Result<bool> {
    Ok(depth < DEEPEST && matches!(json.peek()?, Some(b'{' | b'[')))
}

fn search_object(json: &mut JsonStream<impl Read>, depth: usize) -> io::Result<Found> {
    let (mut best, mut is_place, mut places, mut is_first) = (Found::default(), false, 0, true);
    let start = json.taken;
    while json.has_item(std::mem::take(&mut is_first), b'}')? {
        let name = json.take_name()?;
        let is_position = OF_A_PLACE.contains(&&*name.to_lowercase());
        if name == FEATURES && depth == 0 {
            // A GeoJSON file need not be read twice.
            return Ok(Found::default());
        } else if is_position || !is_nested(json, depth)? {
            is_place |= is_position;
            json.take_value(&mut Vec::new())?;
            continue;
        }
        let mut inner = search(json, depth + 1)?;
        places += usize::from(inner.is_placed);
        if (inner.has_places, inner.bytes) > (best.has_places, best.bytes) {
            inner.path.insert(0, Some(name));
            best = inner;
        }
    }
    Ok(match places {
        _ if is_place => Found { is_placed: true, ..Found::default() },
        // Places may stand in an object, each under its id.
        2.. if !best.has_places => Found { bytes: json.taken - start, has_places: true, ..Found::default() },
        _ => Found { is_placed: places > 0, ..best },
    })
}

/// Its items are the rows, unless the first is no place but has a list of them.
fn search_array(json: &mut JsonStream<impl Read>, depth: usize) -> io::Result<Found> {
    let (start, mut first, mut items, mut text) = (json.taken, None::<Found>, 0, Vec::new());
    while json.has_item(items == 0, b']')? {
        items += 1;
        if items == 1 && is_nested(json, depth)? {
            first = Some(search(json, depth + 1)?);
        } else if depth == 0 && first.as_ref().is_none_or(|it| it.is_placed || !it.has_places) {
            return Ok(Found::default());
        } else {
            text.clear();
            json.take_value(&mut text)?;
        }
    }
    let bytes = json.taken - start;
    Ok(match first {
        None => Found::default(),
        Some(Found { path, has_places: true, is_placed: false, .. }) => Found {
            path: [None].into_iter().chain(path).collect(),
            bytes,
            has_places: true,
            is_placed: false,
        },
        Some(first) => Found { bytes, has_places: first.is_placed && items > 2, ..Found::default() },
    })
}
