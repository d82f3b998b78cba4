//! Labels of the usual form: the name, then the places that hold it, with commas between.

use smallvec::SmallVec;
use vicus_schema::Placetype::{
    self, Borough, Country, County, Dependency, Localadmin, Locality, Macrocounty, Macroregion,
    Neighbourhood, Region,
};
use vicus_schema::Record;
use vicus_text::fold;

use super::{first, postcode};

const FRENCH_OVERSEAS: [&str; 5] = ["GF", "GP", "MQ", "RE", "YT"];

pub(super) fn join(record: &Record, name: &str, country: &str) -> String {
    let of = |placetypes: &[Placetype]| first(record, placetypes);
    let (local, nation) = (of(&[Locality, Localadmin]), of(&[Dependency, Country]));
    // A country or a state is named by its own parent, which comes later in the label.
    let is_named_later = match record.layer.as_str() {
        "country" => record.parent(Country).is_some(),
        "region" => {
            matches!(country, "USA" | "CAN")
                && matches!(record.source.as_str(), "whosonfirst" | "geonames")
                && record.parent(Region).is_some()
        }
        _ => false,
    };
    let mut parts = SmallVec::<[&str; 8]>::new();
    parts.push(if is_named_later { "" } else { name });
    match country {
        "USA" => {
            parts.extend(american_locals(record));
            parts.extend([region(record), american_nation(record)]);
        }
        "CAN" => parts.extend([of(&[Locality]), region(record), of(&[Country])]),
        "AUS" => parts.extend([local, region(record), nation]),
        "ITA" => parts.extend([local, region(record), of(&[Country])]),
        "GBR" => parts.extend([local, of(&[Macroregion]), nation]),
        "FRA" => {
            let is_overseas = FRENCH_OVERSEAS.contains(&abbreviation(record, Region));
            let local = of(&[Locality, Localadmin, County, Macrocounty]);
            parts.extend([local, if is_overseas { of(&[Region]) } else { nation }]);
        }
        "MCO" | "SGP" => parts.extend([of(&[Neighbourhood]), of(&[Country])]),
        "KOR" => parts.extend([of(&[Locality, Localadmin, Region]), of(&[Country])]),
        "JPN" => {
            let places = [Neighbourhood, Borough, Locality, County, Region].map(|placetype| of(&[placetype]));
            for place in places.into_iter().chain([postcode(record), of(&[Country])]) {
                if place != parts[0]
                    && !parts[1..]
                        .iter()
                        .any(|part| japanese_stem(part).eq_ignore_ascii_case(japanese_stem(place)))
                {
                    parts.push(place);
                }
            }
        }
        _ => parts.extend([local, distinct_region(record, local), nation]),
    }
    parts.retain(|part| !part.is_empty());
    let is_doubled = parts.len() > 1 && parts[0] == parts[1];
    parts[usize::from(is_doubled)..].join(", ")
}

fn abbreviation(record: &Record, placetype: Placetype) -> &str {
    record.parent(placetype).map_or("", |parent| &parent.abbr)
}

fn region(record: &Record) -> &str {
    match record.parent(Region).filter(|_| record.parent(Dependency).is_none()) {
        None => "",
        Some(region) if record.layer == "region" || region.abbr.is_empty() => &region.name,
        Some(region) => &region.abbr,
    }
}

/// Where a country has no style of its own, a region shows only by its abbreviation, and not when
/// it is the city over again.
fn distinct_region<'a>(record: &'a Record, local: &str) -> &'a str {
    let is_shown = record.layer == "region"
        || record
            .parent(Region)
            .is_some_and(|region| !region.abbr.is_empty() && fold(&region.name) != fold(local));
    if is_shown { region(record) } else { "" }
}

fn american_locals(record: &Record) -> [&str; 2] {
    let (borough, city) = (first(record, &[Borough]), first(record, &[Locality, Localadmin, County]));
    if (abbreviation(record, Region), abbreviation(record, Locality)) != ("NY", "NYC") {
        return [borough, city];
    }
    // New York's addresses name the neighbourhood in Queens, the city in Manhattan, else the borough.
    let is_neighbourhood = record.layer == "neighbourhood";
    if borough.starts_with("Manhattan") {
        [if is_neighbourhood { borough } else { "" }, city]
    } else if borough.starts_with("Queens") && !is_neighbourhood {
        ["", first(record, &[Neighbourhood, Borough])]
    } else {
        ["", if borough.is_empty() { city } else { borough }]
    }
}

fn american_nation(record: &Record) -> &str {
    match (record.layer.as_str(), record.parent(Dependency)) {
        ("country", _) => first(record, &[Country]),
        (layer, Some(dependency)) if layer == "dependency" || dependency.abbr.is_empty() => &dependency.name,
        (_, Some(dependency)) => &dependency.abbr,
        (_, None) => "USA",
    }
}

fn japanese_stem(place: &str) -> &str {
    ["-shi", "-Shi", " Prefecture", " prefecture"]
        .iter()
        .find_map(|end| place.strip_suffix(end))
        .unwrap_or(place)
}
