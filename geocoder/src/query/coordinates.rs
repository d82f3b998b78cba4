//! A position pasted as the text of a query.

use vicus_schema::Point;
use vicus_text::parse_coordinate;

/// Longer than any pair of angles.
const MOST_BYTES: usize = 80;

/// Of `60.17, 24.94` or `60°10'12"N 24°56'E`. The latitude is first, unless letters or its size say otherwise.
pub(crate) fn point_in(text: &str) -> Option<Point> {
    let text = text.trim().trim_start_matches("geo:").trim_matches(['(', ')', '[', ']', '@']);
    let is_word = |word: &str| word.chars().nth(1).is_some() && word.is_ascii();
    if text.len() > MOST_BYTES || text.split(|c: char| !c.is_alphabetic()).any(is_word) {
        return None;
    }
    // Unicode's compatibility form of `º` is `o`.
    let text = text.to_uppercase().replace('O', "°");
    // `12, 14` and `5 N` are parts of addresses.
    let angle = |half: &str| {
        let half = half.trim().trim_matches([',', ';', '/']).trim();
        parse_coordinate(half).filter(|_| half.contains(['.', ',', '°']))
    };
    let cuts =
        text.char_indices().filter(|&(_, c)| matches!(c, ' ' | ',' | ';' | '/' | 'N' | 'S' | 'E' | 'W'));
    let cuts = cuts.flat_map(|(at, _)| [at, at + 1]);
    cuts.map(|at| text.split_at(at)).find_map(|(first, second)| {
        let (a, b) = (angle(first)?, angle(second)?);
        let has_letter = |half: &str| half.contains(['N', 'S', 'E', 'W']);
        let is_swapped = first.contains(['E', 'W']) || !has_letter(first) && a.abs() > 90.0;
        let (lat, lon) = if is_swapped { (b, a) } else { (a, b) };
        let other_axis = if is_swapped { ['N', 'S'] } else { ['E', 'W'] };
        let is_pair = if has_letter(first) { second.contains(other_axis) } else { !has_letter(second) };
        (is_pair && lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some(Point { lat, lon })
    })
}

#[test]
fn positions_are_read_and_addresses_are_not() {
    for text in [
        "60.5,-24.25",
        "(60.5 -24.25)",
        "60,5; -24,25",
        "60°30'N 24°15'W",
        "N60°30′ W24°15′",
        "24.25W, 60.5N",
    ] {
        assert_eq!(point_in(text), Some(Point { lat: 60.5, lon: -24.25 }), "{text}");
    }
    assert_eq!(point_in("151.2, -33.8"), Some(Point { lat: -33.8, lon: 151.2 }));
    for text in ["12, 14", "5 N 12 W", "1.5 Mill Road 2.5", "95.5, 200.1", "60.5", "1900-312", "", "東.1 2.2"]
    {
        assert_eq!(point_in(text), None, "{text}");
    }
}
