//! The names of countries and of their ISO 3166-2 regions, which are known without being imported.

use std::sync::LazyLock;

use foldhash::HashMap;
use rust_iso3166::iso3166_2::SUBDIVISION_COUNTRY_MAP;

use crate::{Class, Lexicon, fold, fold_joined};

/// A country, or one of its regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Territory {
    /// The country's two-letter code.
    pub country: &'static str,
    /// A country's everyday English name, or a region's own.
    pub name: &'static str,
    /// A region's code within its country, and empty for a country.
    pub region: &'static str,
    /// What such a region is called, as `Province` or `Land`.
    pub division: &'static str,
}

static COUNTRIES: LazyLock<HashMap<String, Territory>> = LazyLock::new(|| {
    let mut names = HashMap::default();
    for line in include_str!("../data/countries.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut parts = line.split('|');
        let (Some(country), Some(name)) = (parts.next(), parts.clone().next()) else { continue };
        let (territory, standard) =
            (Territory { country, name, region: "", division: "" }, rust_iso3166::from_alpha2(country));
        for name in parts.chain(standard.map(|it| it.name)) {
            names.entry(key(name)).or_insert(territory);
        }
        // A code wins over a name that happens to spell it.
        let codes = [country].into_iter().chain(standard.map(|it| it.alpha3));
        names.extend(codes.map(|code| (key(code), territory)));
    }
    names
});

static REGIONS: LazyLock<HashMap<String, Vec<Territory>>> = LazyLock::new(|| {
    let (mut names, lexicon) = (HashMap::<_, Vec<_>>::default(), Lexicon::shared());
    for it in SUBDIVISION_COUNTRY_MAP.values().copied().flatten() {
        let name = it.name.split(['[', '(', ',']).next().unwrap_or_default().trim();
        let territory = Territory {
            country: it.country_code,
            name,
            region: it.region_code,
            division: it.subdivision_type,
        };
        // `Skåne län` is mostly written `Skåne`.
        let is_proper = |word: &&str| !lexicon.look_up(word).0.has(Class::Common);
        let mut keys = vec![fold_joined(name), fold(name).split(' ').filter(is_proper).collect()];
        keys.dedup();
        keys.extend(it.region_code.starts_with(char::is_alphabetic).then(|| fold_joined(it.region_code)));
        keys.into_iter()
            .filter(|key| key.len() > 1)
            .for_each(|key| names.entry(key).or_default().push(territory));
    }
    names
});

fn key(name: &str) -> String {
    let words = fold(name);
    words.strip_prefix("the ").unwrap_or(&words).replace(' ', "")
}

impl Territory {
    /// The country with this code, or with this name in any common language.
    pub fn country(text: &str) -> Option<Self> {
        COUNTRIES.get(&key(text)).copied()
    }

    /// The regions with this name or code. The text is folded, and without spaces.
    pub fn regions(key: &str) -> &'static [Self] {
        REGIONS.get(key).map_or(&[], |regions| regions)
    }
}

#[test]
fn everyday_names_and_codes_are_known() {
    for (text, code) in [("Burma", "MM"), ("The Netherlands", "NL"), ("england", "GB"), ("XKX", "XK")] {
        assert_eq!(Territory::country(text).map(|it| it.country), Some(code));
    }
    assert_eq!(Territory::country("Atlantis"), None);
    let has = |key, country, region| {
        Territory::regions(key).iter().any(|it| (it.country, it.region) == (country, region))
    };
    assert!(
        has("bayern", "DE", "BY")
            && has("ab", "SE", "AB")
            && has("ab", "CA", "AB")
            && has("skane", "SE", "M")
    );
}
