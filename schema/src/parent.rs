use compact_str::CompactString;
use serde::{Deserialize, Serialize};

/// A level of the administrative hierarchy. The order is coarse to fine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Placetype {
    Ocean,
    Marinearea,
    Continent,
    Empire,
    Country,
    Dependency,
    Macroregion,
    Region,
    Macrocounty,
    County,
    Localadmin,
    Locality,
    Borough,
    Neighbourhood,
    Postalcode,
}

impl Placetype {
    pub const ALL: [Self; 15] = [
        Self::Ocean,
        Self::Marinearea,
        Self::Continent,
        Self::Empire,
        Self::Country,
        Self::Dependency,
        Self::Macroregion,
        Self::Region,
        Self::Macrocounty,
        Self::County,
        Self::Localadmin,
        Self::Locality,
        Self::Borough,
        Self::Neighbourhood,
        Self::Postalcode,
    ];

    /// The name in `parent_json`, which is also the layer of such a place's own record.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ocean => "ocean",
            Self::Marinearea => "marinearea",
            Self::Continent => "continent",
            Self::Empire => "empire",
            Self::Country => "country",
            Self::Dependency => "dependency",
            Self::Macroregion => "macroregion",
            Self::Region => "region",
            Self::Macrocounty => "macrocounty",
            Self::County => "county",
            Self::Localadmin => "localadmin",
            Self::Locality => "locality",
            Self::Borough => "borough",
            Self::Neighbourhood => "neighbourhood",
            Self::Postalcode => "postalcode",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|placetype| placetype.name() == name)
    }
}

/// An administrative area that holds a record. An empty string is an absent value.
///
/// Parents hold most of a record's strings, so theirs are of a kind that needs no allocation when short.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Parent {
    pub placetype: Placetype,
    pub id: CompactString,
    pub name: CompactString,
    /// For a country, its ISO 3166-1 three-letter code.
    pub abbr: CompactString,
    pub source: CompactString,
}
