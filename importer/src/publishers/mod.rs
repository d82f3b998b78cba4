//! The columns of publishers whose files need more than a role for each.

mod ban;
mod dialect;
pub(crate) mod export;
mod foursquare;
mod geocoders;
mod geonames;
mod gtfs;
mod loci;
mod natural_earth;
mod openaddresses;
pub(crate) mod osm_tags;
mod overture;
pub(crate) mod safegraph;
mod tagged;
pub(crate) mod whosonfirst;

pub(crate) use self::dialect::{Dialect, IGNORE, OWN, PLAIN};
use crate::row::Row;

const DIALECTS: [&Dialect; 15] = [
    &export::DIALECT,
    &whosonfirst::DIALECT,
    &safegraph::CORE,
    &safegraph::SUPPLEMENT,
    &ban::DIALECT,
    &openaddresses::DIALECT,
    &loci::DIALECT,
    &natural_earth::REGIONS,
    &natural_earth::COUNTRIES,
    &overture::DIALECT,
    &foursquare::DIALECT,
    &geocoders::ADDOK,
    &geocoders::PHOTON,
    &gtfs::SHAPES,
    &tagged::DIALECT,
];

/// By the [keys](crate::field::key) of a file's headers, or by its first row if it has none.
pub(crate) fn dialect_of(keys: &[String], headless: Option<&Row>) -> &'static Dialect {
    let has = |wanted: &str| keys.iter().any(|key| key == wanted);
    let by_header = || DIALECTS.into_iter().find(|dialect| (dialect.recognises)(&has));
    headless.map_or_else(by_header, geonames::dialect_of).unwrap_or(&PLAIN)
}
