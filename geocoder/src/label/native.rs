//! Labels for Japan in Japanese and for Korea in Korean, which run from large to small.

use vicus_schema::Placetype::{Borough, Country, County, Locality, Neighbourhood, Region};
use vicus_schema::{Address, Record, layer};

use super::{first, postcode};

pub(super) fn japanese(record: &Record, name: &str) -> String {
    let Address { number, street, .. } = &record.address;
    let mut place =
        [Region, County, Locality, Borough, Neighbourhood].map(|level| first(record, &[level])).concat();
    if name.contains(street) {
        place += street;
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match number.split_once('-').filter(|&(block, house)| is_digits(block) && is_digits(house)) {
        Some((block, house)) => place.extend([block, "番", house, "号"]),
        None => place += number,
    }
    let postcode =
        if postcode(record).is_empty() { String::new() } else { format!("〒{}", postcode(record)) };
    let is_said = record.layer == layer::ADDRESS || record.layer != layer::VENUE && place.ends_with(name);
    spaced(vec![&postcode, &place, if is_said && !place.is_empty() { "" } else { name }])
}

pub(super) fn korean(record: &Record, name: &str) -> String {
    let mut parts = [Country, Region, County].map(|level| first(record, &[level])).to_vec();
    if record.layer == layer::ADDRESS {
        let Address { number, street, .. } = &record.address;
        parts.extend([if street.is_empty() { first(record, &[Neighbourhood]) } else { street }, number]);
    } else {
        parts.push(name);
    }
    spaced(parts)
}

fn spaced(mut parts: Vec<&str>) -> String {
    parts.retain(|part| !part.is_empty());
    parts.dedup();
    parts.join(" ")
}
