use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Country, Gid, Parent, Placetype, Point, Rect};

/// A record's own geometry, with x the longitude and y the latitude.
pub type Shape = geo_types::Geometry<f64>;

/// One place. An empty string or a zero is an absent value.
///
/// The embedded index stores these fields in this order, so a change here is a new format version.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// In lower case, without colons.
    pub source: String,
    /// In lower case, without colons.
    pub layer: String,
    pub id: String,
    pub point: Point,
    /// The display name, then its aliases.
    pub names: Vec<String>,
    /// Names by two-letter language code, the display name first.
    pub translations: BTreeMap<String, Vec<String>>,
    pub address: Address,
    /// The first of each placetype is shown; all are searched.
    pub parents: Vec<Parent>,
    /// In lower case, without repeats.
    pub categories: Vec<String>,
    pub popularity: u64,
    pub population: u64,
    /// The text of a valid JSON value, by namespace.
    pub addenda: BTreeMap<String, String>,
    /// Present whenever `shape` is.
    pub bbox: Option<Rect>,
    pub shape: Option<Box<Shape>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Address {
    pub number: String,
    pub street: String,
    pub cross_street: String,
    pub unit: String,
    pub postcode: String,
}

impl Record {
    pub fn gid(&self) -> Gid {
        Gid { source: self.source.clone(), layer: self.layer.clone(), id: self.id.clone() }
    }

    /// The display name, or an empty string.
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    /// Every name in every language, the display name first.
    pub fn all_names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().chain(self.translations.values().flatten()).map(String::as_str)
    }

    pub fn parent(&self, placetype: Placetype) -> Option<&Parent> {
        self.parents.iter().find(|parent| parent.placetype == placetype)
    }

    /// The country that the country parent's code names, else the dependency's.
    pub fn country(&self) -> Option<Country> {
        [Placetype::Country, Placetype::Dependency]
            .into_iter()
            .find_map(|placetype| Country::from_code(&self.parent(placetype)?.abbr))
    }
}
