//! What an OpenStreetMap object's tags make it, and what its record keeps of them.

use serde_json::Value;
use vicus_schema::{Address, Parent, Placetype, Record};

use crate::country;
use crate::parts::{parents, set_addendum};
use crate::rules::TagRules;
use vicus_text::parse_count;

const SOURCE: &str = "openstreetmap";

/// The keys that make a named object a point of interest, the most telling first, with their values.
const VENUES: [(&str, &[&str]); 20] = [
    ("amenity", ANY),
    ("shop", ANY),
    ("tourism", ANY),
    ("leisure", ANY),
    ("craft", ANY),
    ("office", ANY),
    ("healthcare", ANY),
    ("historic", ANY),
    ("club", ANY),
    ("railway", &["station", "halt", "tram_stop", "subway_entrance"]),
    ("highway", &["bus_stop", "services", "rest_area"]),
    ("aeroway", &["aerodrome", "terminal", "heliport"]),
    ("aerialway", &["station"]),
    ("public_transport", &["station", "platform"]),
    (
        "natural",
        &["peak", "volcano", "beach", "bay", "water", "spring", "cave_entrance", "wood", "glacier", "cape"],
    ),
    ("man_made", &["tower", "lighthouse", "bridge", "pier", "works", "windmill", "observatory"]),
    ("landuse", &["cemetery", "recreation_ground", "allotments", "winter_sports", "retail"]),
    ("place", &["square", "island", "islet", "farm", "locality"]),
    ("sport", ANY),
    ("building", ANY),
];
const ANY: &[&str] = &[];
/// These describe whatever else a place is, so they are its category only for want of another.
const LAST_RESORTS: [&str; 3] = ["public_transport", "sport", "building"];

const ROADS: &str = "motorway trunk primary secondary tertiary unclassified residential living_street pedestrian \
                     service road track footway path cycleway steps";
const ALIASES: [&str; 9] = [
    "alt_name",
    "official_name",
    "short_name",
    "loc_name",
    "int_name",
    "old_name",
    "brand",
    "addr:housename",
    "ref",
];

/// Kept in `addendum.osm`, each with its subkeys such as `brand:wikidata`.
const USEFUL: &str = "opening_hours operator brand cuisine phone website email fax contact payment diet wheelchair \
                      toilets wikidata wikipedia outdoor_seating internet_access smoking takeaway delivery fee stars \
                      religion denomination iata icao ele";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

/// Whether a venue's record takes anything from the tag.
pub(super) fn is_read(key: &str) -> bool {
    VENUES.iter().any(|it| it.0 == key)
        || ALIASES.contains(&key)
        || is_among(USEFUL, key.split(':').next().unwrap_or(key))
}

/// The placetype of an `admin_level`, as most countries use the levels.
pub(crate) fn placetype_of_level(level: &str) -> Option<Placetype> {
    Some(match level.parse().ok()? {
        2 => Placetype::Country,
        3 => Placetype::Macroregion,
        4 => Placetype::Region,
        5 => Placetype::Macrocounty,
        6 => Placetype::County,
        7 => Placetype::Localadmin,
        8 => Placetype::Locality,
        9 => Placetype::Borough,
        10..=12 => Placetype::Neighbourhood,
        _ => return None,
    })
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    /// The value, or an empty string.
    pub(crate) fn get(self, key: &str) -> &'a str {
        self.0.iter().find(|(other, _)| *other == key).map_or("", |(_, value)| value)
    }

    pub(crate) fn first_of(self, keys: &[&str]) -> &'a str {
        keys.iter().map(|key| self.get(key)).find(|value| !value.is_empty()).unwrap_or_default()
    }

    /// The type of the named place or boundary that this is.
    pub(crate) fn placetype(self) -> Option<Placetype> {
        let settled = match self.first_of(&["place", "de:place"]) {
            "city" | "town" | "village" | "hamlet" => Some(Placetype::Locality),
            "suburb" | "quarter" | "neighbourhood" => Some(Placetype::Neighbourhood),
            "borough" => Some(Placetype::Borough),
            "municipality" => Some(Placetype::Localadmin),
            "county" => Some(Placetype::County),
            "state" | "province" => Some(Placetype::Region),
            "country" => Some(Placetype::Country),
            _ => None,
        };
        match (self.get("boundary"), placetype_of_level(self.get("admin_level"))) {
            ("postal_code", _) => (!self.get("postal_code").is_empty()).then_some(Placetype::Postalcode),
            _ if self.get("name").is_empty() => None,
            // A city that is its own county or state is a city to whoever writes an address.
            ("administrative", Some(level))
                if level > Placetype::Country && settled == Some(Placetype::Locality) =>
            {
                Some(level.max(Placetype::Locality))
            }
            ("administrative", level) => level,
            _ => settled,
        }
    }

    pub(crate) fn is_street(self) -> bool {
        let highway = self.get("highway");
        !highway.is_empty() && is_among(ROADS, highway) && !self.get("name").is_empty()
    }

    pub(crate) fn has_number(self) -> bool {
        !self.get("addr:housenumber").is_empty()
    }

    /// The tags that make this a point of interest, the primary one first. Rules choose nameless ones too.
    pub(crate) fn venue_tags(self, rules: Option<&TagRules>) -> Vec<(&'a str, &'a str)> {
        if rules.is_none() && self.first_of(&["name", "brand", "addr:housename"]).is_empty() {
            return Vec::new();
        }
        self.kinds(rules)
    }

    /// The same, whether or not it has a name.
    pub(crate) fn kinds(self, rules: Option<&TagRules>) -> Vec<(&'a str, &'a str)> {
        let is_usual = |key: &str, value: &str| {
            VENUES.iter().any(|(it, values)| *it == key && (values.is_empty() || values.contains(&value)))
        };
        let is_chosen = |&(key, value): &(&str, &str)| match rules {
            Some(rules) => rules.find(key, value).is_some(),
            None => value != "no" && is_usual(key, value),
        };
        let mut chosen: Vec<_> = self.0.iter().copied().filter(|tag| is_chosen(tag)).collect();
        chosen.sort_by_key(|(key, _)| {
            VENUES.iter().position(|(other, _)| other == key).unwrap_or(VENUES.len())
        });
        let primary = chosen.first().copied();
        chosen.retain(|tag| rules.is_some() || Some(*tag) == primary || !LAST_RESORTS.contains(&tag.0));
        chosen
    }

    /// A record with the names, and nothing else yet.
    pub(crate) fn named(self, layer: &str, id: String) -> Record {
        let mut record = Record { source: SOURCE.into(), layer: layer.into(), id, ..Record::default() };
        // A short `ref` is a platform's or a door's, and would pass for a house number.
        let is_name = |key: &str, value: &str| {
            key != "ref" || value.len() > usize::from(!value.starts_with(char::is_alphabetic)) + 1
        };
        let values = |key: &'static str| self.get(key).split(';').filter(move |value| is_name(key, value));
        let aliases = ALIASES.into_iter().flat_map(values);
        let names = [self.first_of(&["name", "brand", "addr:housename"])]
            .into_iter()
            .chain(aliases)
            .chain([self.get("iata")]);
        record.names.extend(names.filter(|name| !name.is_empty()).map(String::from));
        for (key, name) in self.0 {
            let is_language =
                |code: &&str| code.len() == 2 && code.bytes().all(|byte| byte.is_ascii_lowercase());
            if let Some(language) = key.strip_prefix("name:").filter(is_language) {
                record.translations.insert(language.into(), vec![(*name).into()]);
            }
        }
        record
    }

    pub(crate) fn place(self, placetype: Placetype, id: String) -> Record {
        let mut record = self.named(placetype.name(), id);
        record.population = parse_count(self.get("population")).unwrap_or(0);
        let code = self.first_of(&["ISO3166-2", "ISO3166-1", "ISO3166-1:alpha2"]);
        let (country_code, region_code) = code.split_once('-').unwrap_or((code, ""));
        let country = country::as_parent(country_code, SOURCE);
        let abbr = match placetype {
            Placetype::Postalcode => {
                record.names = vec![self.get("postal_code").into()];
                ""
            }
            Placetype::Country => country.as_ref().map_or("", |country| &country.abbr),
            Placetype::Region if region_code.bytes().all(|byte| byte.is_ascii_alphabetic()) => region_code,
            _ => "",
        };
        let itself = parents::as_parent(&record, placetype);
        record.parents.push(if abbr.is_empty() { itself } else { Parent { abbr: abbr.into(), ..itself } });
        self.keep_useful(&mut record);
        record
    }

    pub(crate) fn venue(self, chosen: &[(&str, &str)], id: String) -> Record {
        let mut record = self.named(vicus_schema::layer::VENUE, id);
        for (key, values) in chosen {
            record.categories.push((*key).into());
            let values = values.split(';').map(str::trim).filter(|value| *value != "yes");
            record.categories.extend(values.map(|value| format!("{key}:{value}")));
        }
        self.keep_useful(&mut record);
        record
    }

    /// One for each of its house numbers. `listed_street` is that of a relation that lists the house.
    pub(crate) fn addresses(self, listed_street: &'a str) -> impl Iterator<Item = Address> {
        let street = Some(self.first_of(&["addr:street", "addr:place"])).filter(|it| !it.is_empty());
        self.get("addr:housenumber").split(';').map(move |number| Address {
            number: number.trim().into(),
            street: street.unwrap_or(listed_street).into(),
            unit: self.get("addr:unit").into(),
            postcode: self.get("addr:postcode").into(),
            ..Address::default()
        })
    }

    fn keep_useful(self, record: &mut Record) {
        let useful = self.0.iter().filter(|(key, _)| is_among(USEFUL, key.split(':').next().unwrap_or(key)));
        let mut useful: Vec<_> =
            useful.map(|(key, value)| ((*key).to_owned(), Value::from(*value))).collect();
        useful.sort_by(|a, b| a.0.cmp(&b.0));
        set_addendum(record, "osm", useful.into_iter().collect());
    }
}
