//! How each country writes house numbers and postcodes. Queries and the importer read the same table.

use std::sync::LazyLock;

use foldhash::HashMap;

/// What two house numbers joined by a dash or a slash are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pair {
    /// The first and the last house, as in `5-7`.
    Range,
    /// As in the Polish `14/22`.
    HouseFlat,
    /// As in the Australian `3/40`.
    FlatHouse,
    /// One house's number, as `99-27` is in Queens.
    Block,
}

const PAIRS: [(&str, Pair); 4] = [
    ("range", Pair::Range),
    ("house-flat", Pair::HouseFlat),
    ("flat-house", Pair::FlatHouse),
    ("block", Pair::Block),
];

/// One country's habits.
#[derive(Debug)]
#[non_exhaustive]
pub struct Conventions {
    /// Whether the house number is written after the street.
    pub number_follows_street: bool,
    slash: Vec<Pair>,
    dash: Vec<Pair>,
    postcodes: Vec<&'static str>,
}

static BY_COUNTRY: LazyLock<HashMap<String, Conventions>> = LazyLock::new(|| {
    let read = |line: &'static str| {
        let mut cells = line.split_whitespace();
        let (country, order) = (cells.next()?, cells.next()?);
        let pair = |name| PAIRS.iter().find(|pair| pair.0 == name).map(|pair| pair.1);
        let mut pairs = || cells.next()?.split(',').map(pair).collect::<Option<Vec<_>>>();
        let (slash, dash, number_follows_street) = (pairs()?, pairs()?, order == "last");
        let conventions = Conventions { number_follows_street, slash, dash, postcodes: cells.collect() };
        Some((country.to_owned(), conventions))
    };
    let lines = include_str!("../data/conventions.txt").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| read(line).expect("the table of conventions is valid")).collect()
});

static UNION: LazyLock<Conventions> = LazyLock::new(|| {
    let mut postcodes = Vec::from_iter(BY_COUNTRY.values().flat_map(|it| it.postcodes.iter().copied()));
    // Three digits are far more often a house.
    postcodes.retain(|shape| shape.len() > 3);
    postcodes.sort_unstable();
    postcodes.dedup();
    let slash = vec![Pair::Range, Pair::HouseFlat, Pair::FlatHouse];
    let dash = [&slash[..], &[Pair::Block]].concat();
    Conventions { number_follows_street: false, slash, dash, postcodes }
});

impl Conventions {
    /// Those of the country with this two-letter code in capitals. Any other text gets every country's.
    pub fn of(country: &str) -> &'static Self {
        BY_COUNTRY.get(country).unwrap_or(&UNION)
    }

    /// What two numbers may be, with this sign between them. A range rises, and not far.
    pub fn pairs(&self, first: &str, sign: &str, second: &str) -> impl Iterator<Item = Pair> {
        let values = first.parse::<u32>().ok().zip(second.parse::<u32>().ok());
        let is_range = values.is_some_and(|(low, high)| {
            low < high && (high - low == 1 || high - low <= 40.max(low / 10) && (high - low) % 2 == 0)
        });
        let allowed = if sign == "/" { &self.slash } else { &self.dash };
        let is_block = allowed.len() == 1 || second.len() == 2;
        allowed.iter().copied().filter(move |pair| match pair {
            Pair::Range => is_range,
            Pair::Block => is_block,
            _ => true,
        })
    }

    /// Whether the text has the shape of a postcode. Its spaces do not count, and its dash may be left out.
    pub fn is_postcode(&self, text: &str) -> bool {
        let class = |c: char| match c {
            '0'..='9' => '9',
            _ if c.is_ascii_alphabetic() => 'A',
            _ => c,
        };
        let has_dash = text.contains('-');
        let typed = || text.chars().filter(|&c| c != ' ').map(class);
        // Without its dash, `A-9999` would be any code at all.
        let keeps = |shape: &str, c| c != '-' || has_dash || shape.starts_with('A');
        self.postcodes.iter().any(|shape| shape.chars().filter(|&c| keeps(shape, c)).eq(typed()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_numbers_are_read_as_the_country_writes_them() {
        let read = |country, a, sign, b| Vec::from_iter(Conventions::of(country).pairs(a, sign, b));
        assert_eq!(read("PL", "14", "/", "22"), [Pair::HouseFlat]);
        assert_eq!(read("AU", "14", "/", "22"), [Pair::FlatHouse]);
        assert_eq!(read("FR", "5", "/", "7"), [Pair::Range]);
        assert_eq!(read("FR", "7", "-", "5"), []);
        assert_eq!(read("US", "99", "-", "27"), [Pair::Block, Pair::FlatHouse]);
        assert_eq!(read("", "9", "/", "4"), [Pair::HouseFlat, Pair::FlatHouse]);
    }

    #[test]
    fn postcodes_are_known_by_their_shape() {
        for (country, text) in [("GB", "ec4a 4as"), ("NL", "1912ST"), ("PL", "61001"), ("", "94111-1234")] {
            assert!(Conventions::of(country).is_postcode(text), "{text}");
        }
        for (country, text) in [("GB", "12345"), ("FR", "750"), ("", "101"), ("", "5th"), ("", "")] {
            assert!(!Conventions::of(country).is_postcode(text), "{text}");
        }
    }
}
