//! How well a query's words match a place, from 0 to 1.

use vicus_text::{edits_allowed, fold, fold_into, misspelt_start, respell_into};

const NAME: char = 'N';
const KEYWORD: char = 'K';

const WHOLE: f64 = 1.0;
const START: f64 = 0.8;
const INSIDE: f64 = 0.6;
const MISSPELT: f64 = 0.5;
/// A category, brand or cuisine counts this much of a name.
const KEYWORD_WEIGHT: f64 = 0.75;
/// The part of the score that depends on how much of the name the query covers.
const COVERAGE_WEIGHT: f64 = 0.2;
/// Shorter words are part of too many others.
const LEAST_INSIDE_CHARS: usize = 5;

/// A line for each spelling of each name and keyword: a letter for which it is, then its folded words.
pub(crate) fn of_place<'a>(
    names: impl Iterator<Item = &'a str>,
    keywords: impl Iterator<Item = &'a str>,
) -> String {
    let mut text = String::new();
    let mut line = String::new();
    for (role, phrase) in names.map(|name| (NAME, name)).chain(keywords.map(|word| (KEYWORD, word))) {
        for respelt in [false, true] {
            line.clear();
            line.push(role);
            if respelt {
                respell_into(phrase, true, &mut line)
            } else {
                fold_into(phrase, &mut line)
            }
            if line.len() > 1 && !text.lines().any(|known| known[1..] == line[1..]) {
                text.extend([&line, "\n"]);
            }
        }
    }
    text
}

/// A bit for each pair of neighbouring characters, spaces aside. A text that holds a word has all its bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Signature(u128);

impl Signature {
    pub(crate) fn of(text: &str) -> Self {
        let letters = || text.chars().filter(|letter| *letter != ' ').map(u32::from);
        let bit = |(a, b): (u32, u32)| 1 << ((a << 11 ^ b).wrapping_mul(0x9E37_79B1) >> 25);
        Self(letters().zip(letters().skip(1)).map(bit).fold(0, |all, bit: u128| all | bit))
    }
}

pub(crate) struct Query {
    words: Vec<String>,
    /// The words as one, so that `McDonald's` finds `McDonalds`.
    joined: String,
    signature: Signature,
    /// How many slips the words may hold in all.
    slips: u32,
}

impl Query {
    pub(crate) fn new(text: &str) -> Self {
        let words: Vec<_> = fold(text).split_whitespace().map(str::to_owned).collect();
        let signature = Signature(words.iter().fold(0, |all, word| all | Signature::of(word).0));
        Self { joined: words.concat(), words, signature, slips: 0 }
    }

    /// The query with the geocoder's allowance of slips, if its words are long enough for any.
    pub(crate) fn forgiving(self) -> Option<Self> {
        let slips = self
            .words
            .iter()
            .map(|word| u32::from(edits_allowed(word)))
            .sum::<u32>()
            .max(edits_allowed(&self.joined).into());
        (slips > 0).then_some(Self { slips, ..self })
    }

    /// False only if [`Self::score`] would find no match.
    pub(crate) fn may_match(&self, place: Signature) -> bool {
        let missing = self.signature.0 & !place.0;
        // A slip spoils three pairs at most.
        missing == 0 || (self.slips > 0 && missing.count_ones() <= 3 * self.slips)
    }

    /// Nothing unless every word matches.
    pub(crate) fn score(&self, text: &str) -> Option<f64> {
        let apart = self.words.iter().map(|word| self.word_score(word, text)).sum::<Option<f64>>();
        let apart = apart.filter(|_| !self.words.is_empty()).map(|sum| sum / self.words.len() as f64);
        let joined = (self.words.len() > 1).then(|| self.word_score(&self.joined, text)).flatten();
        [apart, joined].into_iter().flatten().reduce(f64::max)
    }

    fn word_score(&self, word: &str, text: &str) -> Option<f64> {
        let line_score = |line: &str| {
            let phrase = &line[1..];
            let misspelt = || (self.slips > 0 && is_misspelt_in(word, phrase)).then_some(MISSPELT);
            let quality = find(word, phrase).or_else(misspelt)?;
            if line.starts_with(KEYWORD) {
                return Some(quality * KEYWORD_WEIGHT);
            }
            let letters = phrase.bytes().filter(|byte| *byte != b' ').count();
            let coverage = (self.joined.len() as f64 / letters as f64).min(1.0);
            Some(quality * (1.0 - COVERAGE_WEIGHT * (1.0 - coverage)))
        };
        text.split_terminator('\n').filter_map(line_score).reduce(f64::max)
    }
}

fn may_be_inside(word: &str) -> bool {
    word.chars().count() >= LEAST_INSIDE_CHARS && !word.starts_with(|c: char| c.is_ascii_digit())
}

/// The best way in which the phrase holds the word. From the start of a word, spaces do not count.
fn find(word: &str, phrase: &str) -> Option<f64> {
    let (wanted, bytes) = (word.as_bytes(), phrase.as_bytes());
    let starts = (0..bytes.len()).filter(|&at| bytes[at] == wanted[0]);
    let qualities = starts.filter_map(|start| {
        if start > 0 && bytes[start - 1] != b' ' {
            return (bytes[start..].starts_with(wanted) && may_be_inside(word)).then_some(INSIDE);
        }
        let mut rest = bytes[start..].iter();
        let found = wanted.iter().all(|byte| rest.find(|other| **other != b' ') == Some(byte));
        found.then(|| if rest.next().is_none_or(|next| *next == b' ') { WHOLE } else { START })
    });
    qualities.reduce(f64::max)
}

/// The first letter must be right, which few slips spoil and which spares most of the comparing.
fn is_misspelt_in(word: &str, phrase: &str) -> bool {
    let bytes = phrase.as_bytes();
    let mut starts =
        (0..bytes.len()).filter(|&at| bytes[at] == word.as_bytes()[0] && (at == 0 || bytes[at - 1] == b' '));
    starts.any(|start| misspelt_start(word, &phrase[start..], edits_allowed(word), false).is_some())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn score(query: &Query, name: &str) -> Option<f64> {
        query.score(&of_place([name].into_iter(), ["fast_food"].into_iter()))
    }

    #[test]
    fn closer_matches_score_higher() {
        let query = Query::new("Apotheke");
        let names = ["APOTHEKE", "Neue Apotheke", "Apothekerin", "Stadtapotheke"];
        let scores = names.map(|name| score(&query, name).unwrap());
        assert_eq!(scores[0], 1.0);
        assert!(scores.is_sorted_by(|a, b| a > b), "{scores:?}");
    }

    #[test]
    fn spelling_and_spacing_do_not_matter() {
        for (query, name) in [
            ("mcdonalds", "McDonald's"),
            ("McDonald's", "McDonalds"),
            ("mueller", "Müller"),
            ("らーめん", "ラーメン"),
        ] {
            assert_eq!(score(&Query::new(query), name), Some(1.0), "{query}");
        }
    }

    #[test]
    fn every_word_must_match_a_name_or_keyword() {
        assert!(score(&Query::new("harbour food"), "Harbour Grill").is_some());
        for query in ["harbour hotel", "ill", "!?"] {
            assert_eq!(score(&Query::new(query), "Harbour Grill"), None, "{query}");
        }
    }

    #[test]
    fn only_a_forgiving_query_takes_a_slip() {
        for slip in ["harbor", "habrour", "harbuur", "harboour"] {
            assert_eq!(score(&Query::new(slip), "Harbour"), None);
            assert!(score(&Query::new(slip).forgiving().unwrap(), "Harbour").is_some(), "{slip}");
        }
        assert_eq!(score(&Query::new("hurbuur").forgiving().unwrap(), "Harbour"), None);
    }

    proptest! {
        #![proptest_config(seeded(2000))]
        #[test]
        fn the_signature_never_hides_a_match(query in "[abж ]{1,7}", name in "[abж' ]{0,10}") {
            let text = of_place([&*name].into_iter(), [].into_iter());
            for query in [Some(Query::new(&query)), Query::new(&query).forgiving()].into_iter().flatten() {
                prop_assert!(query.score(&text).is_none() || query.may_match(Signature::of(&text)));
            }
        }
    }
}
