//! Post-processing, which every record of every format goes through. Doing it twice changes nothing.

use foldhash::{HashMap, HashSet};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use vicus_schema::{Point, Record, layer};
use xxhash_rust::xxh3::Xxh3;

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
        if text.bytes().any(|byte| byte.is_ascii_uppercase() || !byte.is_ascii()) {
            *text = text.to_lowercase();
        }
    }
    if [&record.source, &record.layer].iter().any(|part| part.is_empty() || part.contains(':')) {
        return Err(Fault::new("a source or a layer cannot be blank or hold a colon"));
    }
    keep_first(&mut record.categories, |a, b| a == b);
    record.names.retain(|name| !name.is_empty());
    name_from_address(record);
    if record.names.is_empty() {
        // A name in any language is better than none.
        record.names.extend(record.translations.values().flatten().find(|name| !name.is_empty()).cloned());
    }
    add_corner_names(record);
    drop_leading_zeros(record);
    keep_first(&mut record.names, are_alike);
    record.translations.retain(|_, names| {
        keep_first(names, are_alike);
        names.retain(|name| !record.names.contains(name));
        !names.is_empty()
    });
    if record.layer == "postalcode" {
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
    let address = &record.address;
    let parts = [
        ("housenumber", &address.number),
        ("street", &address.street),
        ("cross_street", &address.cross_street),
    ];
    let parts = parts.into_iter().chain([("unit", &address.unit), ("postcode", &address.postcode)]);
    let categories = record.categories.iter().map(|category| ("category", category));
    let parents = record
        .parents
        .iter()
        .flat_map(|it| [&it.name, &it.abbr, &it.id].map(|text| (it.placetype.name(), text)));
    let texts = parts.chain(categories).chain(parents).map(|(field, text)| (field, text.as_str()));
    let is_long = |text: &str| text.len() > limits::TEXT_CHARS && text.chars().count() > limits::TEXT_CHARS;
    let long = record.all_names().map(|name| ("name", name)).chain(texts).find(|(_, text)| is_long(text));
    long.map_or(Ok(()), |(field, text)| Err(too_long().at(field, text)))
}

fn cut_urls(text: &mut String) {
    if !text.contains('/') {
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
fn tidy(text: &mut String) {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}';
    let bytes = text.as_bytes();
    let has_odd_spacing =
        text.starts_with(' ') || text.ends_with(' ') || bytes.windows(2).any(|pair| pair == b"  ");
    let is_plain = bytes.iter().all(|byte| (b' '..=b'~').contains(byte))
        || !text.contains(|c| c != ' ' && is_gap(c)) && is_nfc_quick(text.chars()) == IsNormalized::Yes;
    if has_odd_spacing || !is_plain {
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
        "postalcode" => address.postcode.clone(),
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

/// Equal but for case and full stops.
fn are_alike(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        let letters = |byte: u8| (byte != b'.').then(|| byte.to_ascii_lowercase());
        return a.bytes().filter_map(letters).eq(b.bytes().filter_map(letters));
    }
    let differs_at_once =
        |(x, y): (char, char)| x != y && x != '.' && y != '.' && x.to_lowercase().ne(y.to_lowercase());
    let letters = |c: char| (c != '.').then(|| c.to_lowercase()).into_iter().flatten();
    !a.chars().zip(b.chars()).next().is_some_and(differs_at_once)
        && a.chars().flat_map(letters).eq(b.chars().flat_map(letters))
}

/// Drops blanks and repeats.
fn keep_first(items: &mut Vec<String>, are_same: fn(&str, &str) -> bool) {
    let mut kept = 0;
    for at in 0..items.len() {
        if !items[at].is_empty() && !items[..kept].iter().any(|earlier| are_same(earlier, &items[at])) {
            items.swap(kept, at);
            kept += 1;
        }
    }
    items.truncate(kept);
}

/// Ids for one file's records that have none. They come from what a record is and where, so they survive
/// sorting, renaming and re-saving the file, and no other file's places get them.
#[derive(Default)]
pub(crate) struct DefaultIds {
    seen: HashSet<u64>,
    repeats: HashMap<u64, u64>,
}

impl DefaultIds {
    pub(crate) fn next(&mut self, record: &Record) -> String {
        let (address, Point { lat, lon }) = (&record.address, record.point.rounded());
        let mut hasher = Xxh3::new();
        hasher.update([lat.to_le_bytes(), lon.to_le_bytes()].as_flattened());
        let parts = [record.name(), &address.number, &address.street, &address.cross_street, &address.unit];
        for text in parts.into_iter().chain(record.categories.first().map(String::as_str)) {
            hasher.update(text.as_bytes());
            hasher.update(b"\n");
        }
        let hash = hasher.digest();
        if self.seen.insert(hash) {
            return format!("{hash:016x}");
        }
        let count = self.repeats.entry(hash).or_insert(1);
        *count += 1;
        format!("{hash:016x}-{count}")
    }
}
