//! KML's placemarks, with their extended data. A KMZ file is a zip archive of one.

use quick_xml::escape;

use super::sheet::Sheet;
use super::xml::{self, Element};
use crate::bytes::input::Input;
use crate::error::Result;

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    xml::each(input, sheet, &["Placemark"], |place, line, sheet| {
        let own = ["name", "address", "description"].map(|name| (name, place.text_of(name)));
        let untyped =
            place.all("Data").into_iter().map(|data| (data.attribute("name"), data.text_of("value")));
        let typed =
            place.all("SimpleData").into_iter().map(|data| (data.attribute("name"), data.text.trim()));
        let cells =
            own.into_iter().chain(untyped).chain(typed).map(|(key, text)| (key.to_owned(), text.to_owned()));
        let cells = cells.chain(listed_in(place.text_of("description"))).filter(|(_, text)| !text.is_empty());
        let cells = cells.map(|(key, text)| (key, text, false));
        sheet.put_keyed(line, cells.collect(), Some(wkt_of(place)))
    })
}

/// Many tools write a place's attributes into its description, as the rows of a table or as lines.
fn listed_in(html: &str) -> Vec<(String, String)> {
    const LONGEST_KEY: usize = 40;
    let (mut pairs, mut texts) = (Vec::new(), Vec::<String>::new());
    for (tag, text) in format!("<br>{html}<br>").split('<').filter_map(|piece| piece.split_once('>')) {
        let name = tag.trim_matches('/').split(' ').next().unwrap_or_default();
        if ["tr", "li", "br"].iter().any(|it| it.eq_ignore_ascii_case(name)) {
            let pair = match &texts[..] {
                [key, value] => Some((key.as_str(), value.as_str())),
                [line] => line.trim_start_matches("- ").split_once(": "),
                _ => None,
            };
            pairs.extend(
                pair.filter(|it| it.0.len() <= LONGEST_KEY).map(|(key, value)| (key.into(), value.into())),
            );
            texts.clear();
        }
        let text = text.trim().trim_end_matches(':');
        texts.extend(
            (!text.is_empty()).then(|| escape::unescape(text).map_or_else(|_| text.to_owned(), String::from)),
        );
    }
    pairs
}

/// The numbers stay as written, so that a bad one is named with its row.
fn wkt_of(place: &Element) -> String {
    let polygon = |polygon: &Element| {
        let rings = polygon.all("outerBoundaryIs").into_iter().chain(polygon.all("innerBoundaryIs"));
        format!(
            "({})",
            Vec::from_iter(rings.flat_map(|it| it.all("LinearRing")).map(|ring| positions(ring, true)))
                .join(",")
        )
    };
    let kinds = [
        ("POLYGON", Vec::from_iter(place.all("Polygon").into_iter().map(polygon))),
        ("LINESTRING", place.all("LineString").into_iter().map(|line| positions(line, false)).collect()),
        ("POINT", place.all("Point").into_iter().map(|point| positions(point, false)).collect()),
    ];
    // A point beside a polygon or a line is only where its label goes.
    match kinds.into_iter().find(|(_, parts)| !parts.is_empty()) {
        Some((kind, parts)) if parts.len() > 1 => format!("MULTI{kind}({})", parts.join(",")),
        Some((kind, parts)) => format!("{kind}{}", parts[0]),
        None => String::new(),
    }
}

fn positions(element: &Element, is_ring: bool) -> String {
    let text = element.text_of("coordinates").split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let pair = |tuple: &str| Vec::from_iter(tuple.split(',').take(2)).join(" ");
    let mut pairs = Vec::from_iter(text.split_whitespace().map(pair));
    // Google Earth closes a ring by itself.
    pairs.extend(pairs.first().filter(|&first| is_ring && Some(first) != pairs.last()).cloned());
    format!("({})", pairs.join(","))
}
