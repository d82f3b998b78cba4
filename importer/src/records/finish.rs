//! Post-processing, which every record of every format goes through. Doing it twice changes nothing.

use std::ops::Deref;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use vicus_schema::{Record, layer};
use xxhash_rust::xxh3::xxh3_64;

use crate::error::Fault;
use crate::limits;

/// Pelias lifts postcodes above venues of the same name.
const LEAST_POSTCODE_POPULARITY: u64 = 9000;

pub(crate) fn finish(record: &mut Record) -> Result<(), Fault> {
    check_sizes(record)?;
    let address = &mut record.address;
    let parts = [&mut address.number, &mut address.street, &mut address.cross_street, &mut address.unit];
    let names = record.names.iter_mut().chain(record.translations.values_mut().flatten());
    for text in parts.into_iter().chain([&mut address.postcode]).chain(names) {
        cut_urls(text);
        tidy(text);
    }
    record.parents.iter_mut().for_each(|parent| tidy(&mut parent.name));
    record.parents.sort_by_key(|parent| parent.placetype);
    for text in record.categories.iter_mut().chain([&mut record.source, &mut record.layer]) {
        tidy(text);
        if text.is_ascii() {
            text.make_ascii_lowercase();
        } else {
            // These are matched exactly, so full-width letters must become plain ones.
            *text = text.nfkc().collect::<String>().to_lowercase();
        }
    }
    if [&record.source, &record.layer].iter().any(|part| part.is_empty() || part.contains(':')) {
        return Err(Fault::new("a source or a layer cannot be blank or hold a colon"));
    }
    for at in (0..record.categories.len()).rev() {
        if record.categories[at].is_empty() || record.categories[..at].contains(&record.categories[at]) {
            record.categories.remove(at);
        }
    }
    record.names.retain(|name| !name.is_empty());
    name_from_address(record);
    if record.names.is_empty() {
        // A name in any language is better than none.
        record.names.extend(record.translations.values().flatten().find(|name| !name.is_empty()).cloned());
    }
    add_corner_names(record);
    drop_leading_zeros(record);
    drop_repeats(&mut record.names);
    record.translations.retain(|_, names| {
        drop_repeats(names);
        names.retain(|name| !record.names.contains(name));
        !names.is_empty()
    });
    if record.layer == layer::POSTALCODE {
        record.popularity = record.popularity.max(LEAST_POSTCODE_POPULARITY);
    }
    Ok(())
}

pub(crate) fn too_long() -> Fault {
    Fault::new(format!("the text is over the limit of {} characters", limits::TEXT_CHARS))
}

fn check_sizes(record: &Record) -> Result<(), Fault> {
    let lists = [
        ("names", record.all_names().count()),
        ("categories", record.categories.len()),
        ("parents", record.parents.len()),
    ];
    if let Some((what, count)) = lists.into_iter().find(|(_, count)| *count > limits::LIST_ITEMS) {
        return Err(Fault::new(format!("{count} {what} are over the limit of {}", limits::LIST_ITEMS)));
    }
    if record.source.len() + record.layer.len() + record.id.len() + 2 > limits::GID_BYTES {
        return Err(Fault::new(format!("the gid is over the limit of {} bytes", limits::GID_BYTES))
            .at("id", &record.id));
    }
    let check = |field: &str, text: &str| {
        let is_long = text.len() > limits::TEXT_CHARS && text.chars().count() > limits::TEXT_CHARS;
        if is_long { Err(too_long().at(field, text)) } else { Ok(()) }
    };
    record.all_names().try_for_each(|name| check("name", name))?;
    record.categories.iter().try_for_each(|category| check("category", category))?;
    for parent in &record.parents {
        [&parent.name, &parent.abbr, &parent.id]
            .iter()
            .try_for_each(|text| check(parent.placetype.name(), text))?;
    }
    let address = &record.address;
    check("housenumber", &address.number)?;
    check("street", &address.street)?;
    check("cross_street", &address.cross_street)?;
    check("unit", &address.unit)?;
    check("postcode", &address.postcode)
}

fn cut_urls(text: &mut String) {
    if !text.bytes().any(|byte| byte == b'/') {
        return;
    }
    let start_in =
        |text: &str| ["http://", "https://", "ftp://"].iter().filter_map(|scheme| text.find(scheme)).min();
    while let Some(start) = start_in(text) {
        let end = text[start..].find(char::is_whitespace).map_or(text.len(), |length| start + length);
        text.replace_range(start..end, "");
    }
}

/// Single plain spaces, no control characters, and composed accents.
fn tidy(text: &mut (impl Deref<Target = str> + FromIterator<char>)) {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}';
    let (mut previous, mut is_odd) = (b' ', false);
    for byte in text.bytes() {
        is_odd |= (byte < b' ') | (byte == 0x7f) | ((byte == b' ') & (previous == b' '));
        previous = byte;
    }
    // Latin letters come before the first combining mark, and need no table.
    let is_latin = |c: char| c.is_ascii() || ('\u{a1}'..'\u{300}').contains(&c);
    let is_composed =
        || !text.contains(|c| c != ' ' && is_gap(c)) && is_nfc_quick(text.chars()) == IsNormalized::Yes;
    if is_odd || text.ends_with(' ') || !(text.is_ascii() || text.chars().all(is_latin) || is_composed()) {
        let words: Vec<_> = text.split(is_gap).filter(|word| !word.is_empty()).collect();
        *text = words.join(" ").nfc().collect();
    }
}

/// Names a record that has no name after its address.
pub(crate) fn name_from_address(record: &mut Record) {
    let address = &record.address;
    if !record.names.is_empty() {
        return;
    }
    let name = match record.layer.as_str() {
        layer::POSTALCODE => address.postcode.clone(),
        _ if address.street.is_empty() => return,
        layer::INTERSECTION if !address.cross_street.is_empty() => {
            format!("{} & {}", address.street, address.cross_street)
        }
        _ if !record.translations.is_empty() && record.layer == layer::VENUE => return,
        _ if address.number.is_empty() || record.layer == layer::STREET => address.street.clone(),
        _ => format!("{} {}", address.number, address.street),
    };
    record.names.extend(Some(name).filter(|name| !name.is_empty()));
}

fn add_corner_names(record: &mut Record) {
    let (street, cross_street) = (&record.address.street, &record.address.cross_street);
    if record.layer == layer::INTERSECTION && !street.is_empty() && !cross_street.is_empty() {
        for (a, b) in [(street, cross_street), (cross_street, street)] {
            let names = [
                format!("{a} & {b}"),
                format!("{a} @ {b}"),
                format!("{a} at {b}"),
                format!("Corner of {a} & {b}"),
            ];
            record.names.extend(names);
        }
    }
}

fn drop_leading_zeros(record: &mut Record) {
    let written = &record.address.number;
    let zeros =
        written.as_bytes().windows(2).take_while(|pair| pair[0] == b'0' && pair[1].is_ascii_digit()).count();
    if zeros == 0 {
        return;
    }
    let number = written[zeros..].to_owned();
    if record.layer == layer::ADDRESS && !record.address.street.is_empty() {
        for name in record.names.iter_mut().chain(record.translations.values_mut().flatten()) {
            *name = format!(" {name} ")
                .replacen(&format!(" {written} "), &format!(" {number} "), 1)
                .trim()
                .into();
        }
    }
    record.address.number = number;
}

/// Drops blanks, and all but the first of names that are equal but for case and full stops.
fn drop_repeats(names: &mut Vec<String>) {
    if names.len() < 2 {
        return names.retain(|name| !name.is_empty());
    }
    let (mut seen, mut letters) = (Vec::with_capacity(names.len()), String::with_capacity(64));
    names.retain(|name| {
        letters.clear();
        for c in name.chars().filter(|&c| c != '.') {
            if c.is_ascii() { letters.push(c.to_ascii_lowercase()) } else { letters.extend(c.to_lowercase()) }
        }
        let hash = xxh3_64(letters.as_bytes());
        let is_new = !name.is_empty() && !seen.contains(&hash);
        seen.push(hash);
        is_new
    });
}
