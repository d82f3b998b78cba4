//! Coordinates as people write them.

use vicus_schema::{Point, Record};
use vicus_text::parse_coordinate;

use crate::crs::Crs;
use crate::error::Fault;
use crate::geometry;

pub(crate) const EAST_WEST: [char; 4] = ['E', 'W', 'e', 'w'];
pub(crate) const NORTH_SOUTH: [char; 4] = ['N', 'S', 'n', 's'];

/// A position in degrees, from a latitude and a longitude or from one text that holds both or a geometry.
pub fn parse_point(parts: &[&str]) -> Option<Point> {
    let (x, y) = match *parts {
        [shape] if geometry::is_written_in(shape) => {
            let (shape, crs) = geometry::parse(shape).ok()?;
            return geometry::attach(&shape, &crs.unwrap_or_default(), &mut Record::default()).ok();
        }
        [both] => pair(apart(both).1, false)?,
        [lat, lon] => coordinate(lon, NORTH_SOUTH).ok().zip(coordinate(lat, EAST_WEST).ok())?,
        _ => return None,
    };
    Crs::default().point(x, y).ok()
}

pub(crate) fn coordinate(text: &str, other_axis: [char; 4]) -> Result<f64, Fault> {
    let number = parse_coordinate(text).ok_or_else(|| Fault::new("not a number"))?;
    if text.starts_with(other_axis) || text.ends_with(other_axis) {
        return Err(Fault::new("latitude and longitude may be swapped"));
    }
    Ok(number)
}

/// The text before a pair of numbers in brackets at its end, as Socrata puts an address there, and that pair.
/// A link to a map gives the pair in it.
pub(crate) fn apart(cell: &str) -> (&str, &str) {
    if cell.starts_with("http") {
        let is_pair = |part: &&str| part.matches('.').count() >= 2 && pair(part, false).is_some();
        let parts = cell.split(['=', '@', '&', '/', '?']).map(|part| {
            part.rsplit_once(',').filter(|it| it.1.ends_with(['z', 'm'])).map_or(part, |it| it.0)
        });
        return ("", parts.into_iter().find(is_pair).unwrap_or(cell));
    }
    let start = cell
        .rfind('(')
        .filter(|&at| cell.ends_with(')') && cell[at..].contains(',') && pair(&cell[at..], false).is_some());
    start.map_or(("", cell), |at| (cell[..at].trim_end(), &cell[at..]))
}

/// The `x` and `y` of a text that has both, and perhaps a height. Square brackets are GeoJSON's, and turn the order round.
pub(crate) fn pair(cell: &str, is_lon_first: bool) -> Option<(f64, f64)> {
    let bare = cell
        .trim_matches(['(', ')', '[', ']', ' '])
        .replace('"', if cell.starts_with('[') { "" } else { "\"" });
    [";", ", ", ",", " "].into_iter().find_map(|separator| {
        let (first, second) = bare.split_once(separator)?;
        let second = second
            .split_once(separator)
            .filter(|it| it.0.contains('.') && it.1.trim().parse::<f64>().is_ok())
            .map_or(second, |it| it.0);
        let (lat, lon) =
            if is_lon_first != cell.starts_with('[') { (second, first) } else { (first, second) };
        coordinate(lon.trim(), NORTH_SOUTH).ok().zip(coordinate(lat.trim(), EAST_WEST).ok())
    })
}
