//! A country's name in any common language, its code, or a point in it yields its ISO codes.

use std::sync::LazyLock;

use country_boundaries::{BOUNDARIES_ODBL_180X90, CountryBoundaries, LatLon};
use vicus_schema::{Country, Parent, Placetype, Point};
use vicus_text::{Territory, fold_joined};

/// The two-letter code of the country that holds the point, with its waters. Empty on the high seas.
pub(crate) fn at(point: Point) -> &'static str {
    static OUTLINES: LazyLock<Option<CountryBoundaries>> =
        LazyLock::new(|| CountryBoundaries::from_reader(BOUNDARIES_ODBL_180X90).ok());
    let found =
        OUTLINES.as_ref().zip(LatLon::new(point.lat, point.lon).ok()).map(|(outlines, at)| outlines.ids(at));
    // The smallest comes first, so a dependency comes before its ruler.
    found
        .into_iter()
        .flatten()
        .find(|id| id.len() == 2 && Country::from_code(id).is_some())
        .unwrap_or_default()
}

/// The country as a parent of this source. A name stays as written, and a code becomes the English name.
pub(crate) fn as_parent(text: &str, source: &str) -> Option<Parent> {
    let named = Territory::country(text)?;
    let country = Country::from_code(named.country)?;
    Some(Parent {
        placetype: Placetype::Country,
        id: country.iso2.to_lowercase().into(),
        name: if fold_joined(text).len() <= 3 { named.name } else { text }.into(),
        abbr: country.iso3.into(),
        source: source.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_codes_yield_the_code() {
        for (text, name, code) in [
            ("de", "Germany", "DEU"),
            ("Deutschland", "Deutschland", "DEU"),
            ("U.K.", "United Kingdom", "GBR"),
            ("The Netherlands", "The Netherlands", "NLD"),
            ("United States of America", "United States of America", "USA"),
            ("NA", "Namibia", "NAM"),
            ("日本", "日本", "JPN"),
        ] {
            let parent = as_parent(text, "csv").unwrap();
            assert_eq!((parent.name.as_str(), parent.abbr.as_str()), (name, code));
        }
        assert_eq!(as_parent("Atlantis", "csv"), None);
    }

    #[test]
    fn a_point_gives_its_country() {
        for (lat, lon, code) in [
            (47.141, 9.521, "LI"),
            (48.57, 7.79, "FR"),
            (48.57, 7.82, "DE"),
            (18.4, -66.1, "PR"),
            (30.0, -40.0, ""),
        ] {
            assert_eq!(at(Point { lat, lon }), code);
        }
    }

    #[test]
    fn every_country_is_listed() {
        for country in Country::all() {
            assert_eq!(as_parent(country.iso3, "").map(|parent| parent.abbr).as_deref(), Some(country.iso3));
        }
    }
}
