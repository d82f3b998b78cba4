//! GPX's waypoints. A file with none gives its routes and tracks, as lines.

use super::sheet::Sheet;
use super::xml::{self, Element};
use crate::bytes::input::Input;
use crate::error::Result;

/// Elements, with the headers that say what they are.
const HEADERS: [(&str, &str); 10] = [
    ("name", "name"),
    ("desc", "description"),
    ("cmt", "comment"),
    ("type", "category"),
    ("sym", "symbol"),
    ("ele", "elevation"),
    ("StreetAddress", "address"),
    ("City", "city"),
    ("State", "state"),
    ("PostalCode", "postcode"),
];

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let (mut has_waypoints, mut skipped) = (false, 0);
    let position = |point: &Element| format!("{} {}", point.attribute("lon"), point.attribute("lat"));
    // Waypoints come first in a file.
    xml::each(input, sheet, &["wpt", "rte", "trk"], |element, line, sheet| {
        let is_waypoint = element.name == "wpt";
        has_waypoints |= is_waypoint;
        let points =
            Vec::from_iter([element.all("rtept"), element.all("trkpt")].concat().into_iter().map(position));
        let geometry = match is_waypoint {
            true => format!("POINT({})", position(element)),
            false if has_waypoints || points.len() < 2 => {
                skipped += 1;
                return Ok(());
            }
            false => format!("LINESTRING({})", points.join(",")),
        };
        // Garmin's address lies among the extensions.
        let address = element.all("Address");
        let cell = |(name, header): (&str, &str)| {
            let text = [element]
                .into_iter()
                .chain(address.first().copied())
                .map(|it| it.text_of(name))
                .find(|it| !it.is_empty())?;
            Some((header.to_owned(), text.to_owned(), false))
        };
        sheet.put_keyed(line, HEADERS.into_iter().filter_map(cell).collect(), Some(geometry))
    })?;
    sheet.notes.extend((skipped > 0).then(|| format!("left out {skipped} routes and tracks")));
    Ok(())
}
