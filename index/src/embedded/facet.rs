//! The values that filters test, as keys in the dictionary that no text can reach.

use vicus_schema::{Placetype, Record};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::filter::short_name;

/// The first release gave a category no key for its short name. There, these are tried before that name.
pub(super) const CATEGORY_HEADS: &str = "amenity shop tourism leisure craft office healthcare historic club railway \
    highway aeroway aerialway public_transport natural man_made landuse place sport building";

#[derive(Clone, Copy)]
pub(super) enum Facet {
    /// `source:layer`.
    Class,
    Category,
    Country,
    ParentId,
}

/// A control byte and a hash, so that a value of any length takes the same room.
pub(super) type FacetKey = [u8; 9];

impl Facet {
    pub(super) fn key(self, value: &str) -> FacetKey {
        let mut key = [1; 9];
        key[1..].copy_from_slice(&xxh3_64_with_seed(value.as_bytes(), self as u64).to_le_bytes());
        key
    }

    /// Every key of the record but its class's.
    pub(super) fn keys_of(record: &Record) -> Vec<FacetKey> {
        let countries = (record.parents.iter())
            .filter(|parent| matches!(parent.placetype, Placetype::Country | Placetype::Dependency))
            .filter_map(|parent| vicus_schema::Country::from_code(&parent.abbr));
        let short =
            record.categories.iter().filter(|category| category.contains(':')).map(|it| short_name(it));
        (record.categories.iter().map(String::as_str).chain(short).map(|name| Self::Category.key(name)))
            .chain(countries.map(|country| Self::Country.key(country.iso3)))
            .chain(record.parents.iter().map(|parent| Self::ParentId.key(&parent.id)))
            .collect()
    }
}
