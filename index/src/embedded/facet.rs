//! The values that filters test, as keys in the dictionary that no text can reach.

use vicus_schema::{Placetype, Record};
use xxhash_rust::xxh3::xxh3_64_with_seed;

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
        (record.categories.iter().map(|category| Self::Category.key(category)))
            .chain(countries.map(|country| Self::Country.key(country.iso3)))
            .chain(record.parents.iter().map(|parent| Self::ParentId.key(&parent.id)))
            .collect()
    }
}
