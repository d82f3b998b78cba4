//! A country's name in any common language, or its code, yields its ISO codes.

use vicus_schema::{Country, Parent, Placetype};
use vicus_text::{Territory, fold_joined};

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
    fn every_country_is_listed() {
        for country in Country::all() {
            assert_eq!(as_parent(country.iso3, "").map(|parent| parent.abbr).as_deref(), Some(country.iso3));
        }
    }
}
