//! A country's name in any common language, or its code, yields its ISO codes.

use std::sync::LazyLock;

use foldhash::HashMap;
use vicus_schema::{Country, Parent, Placetype};
use vicus_text::fold;

/// Each folded name, with the country and its everyday English name.
static NAMES: LazyLock<HashMap<String, (Country, &str)>> = LazyLock::new(|| {
    let mut names = HashMap::default();
    for line in include_str!("../data/countries.txt").lines() {
        let mut parts = line.split('|');
        let country = parts.next().and_then(Country::from_code);
        let (Some(country), Some(english)) = (country, parts.clone().next()) else { continue };
        for name in parts.chain([country.name]) {
            names.entry(key(name)).or_insert((country, english));
        }
        // A code wins over a name that happens to spell it.
        names.extend([country.iso2, country.iso3].map(|code| (key(code), (country, english))));
    }
    names
});

fn key(name: &str) -> String {
    let words = fold(name);
    words.strip_prefix("the ").unwrap_or(&words).replace(' ', "")
}

/// The country as a parent of this source. A name stays as written, and a code becomes the English name.
pub(crate) fn as_parent(text: &str, source: &str) -> Option<Parent> {
    let key = key(text);
    let (country, english) = NAMES.get(&key)?;
    Some(Parent {
        placetype: Placetype::Country,
        id: country.iso2.to_lowercase().into(),
        name: if key.len() <= 3 { english } else { text }.into(),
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
