//! What a column may mean, and the standard headers that say so outright.

use vicus_schema::Placetype;
use vicus_text::fold_joined;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Id,
    Source,
    Layer,
    Lat,
    Lon,
    /// Both in one cell, the latitude first.
    LatLon,
    LonLat,
    Geometry,
    Bbox,
    /// A name or an alias in this language, or in none.
    Name(Option<String>),
    /// A JSON array of them.
    Names(Option<String>),
    /// Searchable text that is shown only for want of any other name.
    Alias,
    Number,
    /// A house's letter, `bis` or the like.
    NumberSuffix,
    /// A part of the street that comes before its name, such as `North` or `Via`.
    StreetPrefix,
    Street,
    StreetSuffix,
    CrossStreet,
    Unit,
    Postcode,
    /// A whole address on one line.
    Address,
    Popularity,
    Population,
    Category,
    /// A JSON array of categories.
    Categories,
    /// Categories with commas, semicolons or bars between them.
    Keywords,
    Parents,
    Parent(Placetype),
    /// A JSON object for this namespace.
    Addendum(String),
    /// One value in an addendum: its namespace and key.
    AddendumValue(String, String),
}

/// Each field with its headers, the canonical one first. Earlier headers win.
const HEADERS: [(Field, &str); 34] = [
    (Field::Id, "id hash"),
    (Field::Source, "source"),
    (Field::Layer, "layer layer_id placetype"),
    (
        Field::Lat,
        "lat latitude latitud latitudine breitengrad lat_deg latitude_deg decimal_latitude stop_lat geo_lat \
         gps_lat y point_y y_coord y_coordinate northing",
    ),
    (
        Field::Lon,
        "lon longitude lng long longitud longitudine langengrad lon_deg longitude_deg decimal_longitude stop_lon \
         geo_lon gps_lon x point_x x_coord x_coordinate easting",
    ),
    (
        Field::LatLon,
        "lat_lon lat_lng lat_long latitude_longitude coordinates coords geo_point geo_point_2d gps",
    ),
    (Field::LonLat, "lon_lat"),
    (
        Field::Geometry,
        "wkt geometry geom the_geom geometry_wkt wkt_geom wkt_geometry polygon_wkt geo_shape shape",
    ),
    (Field::Bbox, "bbox"),
    (Field::Name(None), "name"),
    (Field::Names(None), "name_json"),
    (Field::Alias, "alias alt_name"),
    (
        Field::Number,
        "housenumber number house_no street_number street_no addr_housenumber hausnummer huisnummer",
    ),
    (Field::NumberSuffix, "number_suffix"),
    (Field::StreetPrefix, "street_prefix"),
    (Field::Street, "street street_name road addr_street strasse straat"),
    (Field::StreetSuffix, "street_suffix"),
    (Field::CrossStreet, "cross_street"),
    (Field::Unit, "unit apartment apt suite addr_unit"),
    (Field::Postcode, "zipcode postcode postalcode zip addr_postcode plz postleitzahl code_postal"),
    (Field::Address, "address street_address full_address address_1 address_line_1 addr addr_full adresse"),
    (Field::Popularity, "popularity"),
    (Field::Population, "population"),
    (Field::Category, "category subcategory"),
    (Field::Categories, "category_json"),
    (Field::Keywords, "categories keywords"),
    (Field::Parents, "parent_json"),
    (Field::Parent(Placetype::Country), "country country_name country_code iso_country_code addr_country"),
    (Field::Parent(Placetype::Region), "region state province state_province state_code addr_state"),
    (Field::Parent(Placetype::County), "county"),
    (Field::Parent(Placetype::Localadmin), "localadmin municipality"),
    (Field::Parent(Placetype::Locality), "locality city town village city_name addr_city ort stadt ville"),
    (Field::Parent(Placetype::Borough), "borough"),
    (Field::Parent(Placetype::Neighbourhood), "neighbourhood neighborhood suburb"),
];

/// These hold the name only in a table that has no `name`.
const STAND_INS_FOR_NAME: &str = "title place_name location_name business_name store_name site_name stop_name \
                                  venue_name facility_name poi_name display_name nom nombre naam";

/// A header without case, accents, spacing, punctuation or a unit in brackets.
pub(crate) fn key(header: &str) -> String {
    let bare = header.split(['(', '（']).next().filter(|bare| !bare.is_empty()).unwrap_or(header);
    fold_joined(bare)
}

fn rank_among(headers: &str, key: &str) -> Option<usize> {
    headers.split(' ').position(|header| is_key_of(key, header))
}

/// A quick [`key`] comparison, for a header in lower case with underscores.
pub(crate) fn is_key_of(key: &str, header: &str) -> bool {
    header.bytes().filter(|&byte| byte != b'_').eq(key.bytes())
}

/// The column with this header, as it is written or else in any case or spacing; or with this number, from 1.
pub(crate) fn position(header: &[String], name: &str) -> Option<usize> {
    let wanted = fold_joined(name);
    let loosely =
        |key: fn(&str) -> String| header.iter().position(|other| !wanted.is_empty() && key(other) == wanted);
    let by_number = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < header.len());
    (header.iter().position(|other| other == name))
        .or_else(|| loosely(fold_joined))
        .or_else(|| loosely(key))
        .or_else(by_number)
}

pub(crate) fn absent(header: &[String], name: &str) -> String {
    format!("there is no column {name:?}; the columns are {}", listed(header))
}

pub(crate) fn listed<T: AsRef<str>>(headers: &[T]) -> String {
    const SHOWN: usize = 100;
    let shown =
        |header: &T| header.as_ref().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let list = headers.iter().take(SHOWN).map(shown).collect::<Vec<String>>().join(", ");
    if headers.len() > SHOWN { format!("{list} and {} more", headers.len() - SHOWN) } else { list }
}

impl Field {
    /// The header's meaning, and its rank: of two columns with one meaning, the lower rank wins.
    pub(crate) fn of_header(header: &str) -> Option<(Self, usize)> {
        if header.len() > 200 {
            return None;
        }
        if let Some(patterned) = Self::of_pattern(header) {
            return Some((patterned, 0));
        }
        let key = key(header);
        let listed =
            HEADERS.iter().find_map(|(field, headers)| Some((field.clone(), rank_among(headers, &key)?)));
        listed.or_else(|| Some((Self::Name(None), 1 + rank_among(STAND_INS_FOR_NAME, &key)?)))
    }

    fn of_pattern(header: &str) -> Option<Self> {
        if let Some(namespace) = header.strip_prefix("addendum_json_").filter(|rest| !rest.is_empty()) {
            return Some(Self::Addendum(namespace.into()));
        }
        // The case of a namespace is the author's only if nothing has changed that of the prefix.
        let header = if header.starts_with("addendum_") { header.to_owned() } else { header.to_lowercase() };
        let words: Vec<_> = header
            .split(|c| matches!(c, '_' | ' ' | ':') || c == '.' && header.starts_with("name"))
            .collect();
        let is_language = |code: &str| code.len() == 2 && code.bytes().all(|byte| byte.is_ascii_lowercase());
        let rest = |words: &[&str]| Some(words.join("_")).filter(|rest| !rest.is_empty());
        match words[..] {
            ["name", code] if is_language(code) => Some(Self::Name(Some(code.into()))),
            ["name", "json", code] if is_language(code) => Some(Self::Names(Some(code.into()))),
            ["addendum", "json", ref namespace @ ..] => rest(namespace).map(Self::Addendum),
            ["addendum", namespace, ref key @ ..] if !namespace.is_empty() => {
                Some(Self::AddendumValue(namespace.into(), rest(key)?))
            }
            _ => None,
        }
    }

    /// The order in which a row's cells are applied, whatever the order of its columns.
    pub(crate) fn order(&self) -> usize {
        let plain = match self {
            Self::Name(_) => &Self::Name(None),
            Self::Names(_) => &Self::Names(None),
            Self::AddendumValue(..) => return HEADERS.len() + 1,
            other => other,
        };
        HEADERS.iter().position(|(field, _)| field == plain).unwrap_or(HEADERS.len())
    }

    pub(crate) fn is_name(&self) -> bool {
        matches!(self, Self::Name(_) | Self::Names(_))
    }

    pub(crate) fn is_position(&self) -> bool {
        matches!(self, Self::Lat | Self::Lon | Self::LatLon | Self::LonLat | Self::Geometry)
    }

    /// Whether it says where on its street a place is.
    pub(crate) fn is_address(&self) -> bool {
        matches!(self, Self::Number | Self::Street | Self::CrossStreet | Self::Unit | Self::Address)
    }

    /// The canonical header.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Name(Some(language)) => format!("name_{language}"),
            Self::Names(Some(language)) => format!("name_json_{language}"),
            Self::Addendum(namespace) => format!("addendum_json_{namespace}"),
            Self::AddendumValue(namespace, key) => format!("addendum_{namespace}_{key}"),
            Self::Postcode => "postcode".into(),
            plain => HEADERS[plain.order()].1.split(' ').next().unwrap_or_default().into(),
        }
    }

    pub(crate) fn choices() -> String {
        let plain: Vec<_> = HEADERS.iter().map(|(field, _)| field.name()).collect();
        format!("{}, name_XX, addendum_NS_KEY, addendum_json_NS or ignore", plain.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_in_brackets_may_be_left_out_but_not_mistaken() {
        let header = ["Price (EUR)", "Price (USD)"].map(String::from);
        let found = ["price", "price (usd)", "Price (GBP)"].map(|name| position(&header, name));
        assert_eq!(found, [Some(0), Some(1), None]);
    }

    #[test]
    fn headers_match_in_any_case_and_spacing() {
        for (header, meaning) in [
            ("Latitude (WGS84)", "lat"),
            ("LNG", "lon"),
            ("Zip Code", "postcode"),
            ("houseNumber", "housenumber"),
            ("addr:street", "street"),
            ("Straße", "street"),
            ("NAME_JSON_SV", "name_json_sv"),
            ("name:fi", "name_fi"),
            ("ADDENDUM_JSON_X", "addendum_json_x"),
            ("addendum_json_myData_2", "addendum_json_myData_2"),
            ("addendum_crm_account_ref", "addendum_crm_account_ref"),
        ] {
            assert_eq!(Field::of_header(header).map(|(field, _)| field.name()).as_deref(), Some(meaning));
        }
        for unknown in ["", "name_len", "addendum_json_", "addendum_x", "remarks"] {
            assert_eq!(Field::of_header(unknown), None, "{unknown}");
        }
    }
}
