//! What a header's words mean, in many languages. `data/headers.txt` lists them.

use std::sync::LazyLock;

use foldhash::HashMap;
use vicus_text::fold_joined;

macro_rules! meanings {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Meaning { $($name),* }

        /// The last is for words that say nothing.
        const NAMES: &[&str] = &[$(stringify!($name),)* "Neutral"];
    };
}

meanings! {
    Name Thing Brand Label Alias Id Code Number House HouseNumber NumberSuffix Street Address Location Full Site Prefix
    Suffix Direction Type Unit Postcode Post Locality Municipality District Neighbourhood County Province Region
    State Country Population Lat Lon Y X Coordinates Person Other
}

/// By folded word, a bit for each of its meanings.
static WORDS: LazyLock<HashMap<String, u64>> = LazyLock::new(|| {
    let mut words = HashMap::default();
    for line in include_str!("../data/headers.txt").lines().filter(|line| !line.starts_with('#')) {
        let Some((meaning, listed)) = line.split_once(' ') else { continue };
        let at =
            NAMES.iter().position(|name| name.eq_ignore_ascii_case(meaning)).expect("a test reads the file");
        listed.split(' ').for_each(|word| *words.entry(fold_joined(word)).or_default() |= 1 << at);
    }
    words
});

/// A word of so many letters is unlikely to be a part of another by chance.
const TELLING: usize = 4;
/// Longer ones are sentences.
const LONGEST_HEADER: usize = 120;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sense {
    meanings: u64,
    /// Those of its last word that is known.
    last: u64,
    /// How many of its words or their parts are not known.
    pub unknown: u8,
    /// Whether it is a second of its kind, as `address2` is.
    pub is_second: bool,
    /// Whether a longitude comes before a latitude.
    pub is_lon_first: bool,
}

impl Sense {
    pub(crate) fn of(header: &str) -> Self {
        let mut sense = Self::default();
        // What Elasticsearch and ArcGIS put before a table's own headers.
        let header = header.trim_start_matches("_source.").trim_start_matches("USER_");
        // `C.P.` is one word.
        let is_dotted = header.contains('.') && header.split('.').all(|part| part.chars().count() <= 1);
        let header = &if is_dotted { header.replace('.', "") } else { header.to_owned() };
        for word in words(if header.len() > LONGEST_HEADER { "" } else { header }) {
            match word {
                _ if word.starts_with(char::is_numeric) => sense.is_second |= matches!(word, "2" | "3" | "4"),
                _ if word.starts_with(is_unspaced) => sense.scan(&fold_joined(word)),
                _ => sense.read(&fold_joined(word)),
            }
        }
        sense
    }

    pub(crate) fn has(self, meanings: &[Meaning]) -> bool {
        meanings.iter().any(|&meaning| self.meanings >> meaning as u64 & 1 == 1)
    }

    pub(crate) fn ends_in(self, meaning: Meaning) -> bool {
        self.last >> meaning as u64 & 1 == 1
    }

    /// Whether it could hardly be a cell under a header.
    pub(crate) fn is_plain_header(self) -> bool {
        use Meaning::*;
        self.unknown == 0 && self.has(&[Name, Address, Postcode, Lat, Lon, Municipality])
    }

    fn add(&mut self, meanings: u64) {
        self.is_lon_first |= meanings >> Meaning::Lat as u64 & 1 == 1 && self.has(&[Meaning::Lon]);
        (self.meanings, self.last) = (self.meanings | meanings, meanings);
    }

    fn read(&mut self, word: &str) {
        if let Some(parts) = parts_of(word, 4) {
            return parts.into_iter().rev().for_each(|meanings| self.add(meanings));
        }
        self.unknown += 1;
        let cuts = || word.char_indices().map(|(at, _)| at);
        // `grade` is no `grad`, but a longer word may have an ending.
        let is_telling =
            |length: usize| length > TELLING || length == TELLING && word.chars().count() > TELLING + 2;
        let telling = |part: &str| WORDS.get(part).filter(|_| is_telling(part.chars().count()));
        let (start, end) =
            (cuts().rev().find_map(|at| telling(&word[..at])), cuts().find_map(|at| telling(&word[at..])));
        // A shapefile cuts its headers short.
        let whole =
            || WORDS.iter().filter(|it| word.len() > TELLING && it.0.starts_with(word)).min().map(|it| it.1);
        start
            .or_else(|| whole().filter(|_| end.is_none()))
            .into_iter()
            .chain(end)
            .for_each(|&it| self.add(it));
    }

    /// In a script without spaces, the longest known word at each place.
    fn scan(&mut self, mut text: &str) {
        let mut is_known = true;
        while let Some(first) = text.chars().next() {
            let ends = text.char_indices().map(|(at, c)| at + c.len_utf8()).take(16);
            let found = ends.filter_map(|end| Some((end, *WORDS.get(&text[..end])?))).last();
            found.into_iter().for_each(|(_, meanings)| self.add(meanings));
            self.unknown += u8::from(is_known && found.is_none());
            (is_known, text) = (found.is_some(), &text[found.map_or(first.len_utf8(), |it| it.0)..]);
        }
    }
}

/// The meanings of the known words that make up this one, the last first.
fn parts_of(word: &str, most: usize) -> Option<Vec<u64>> {
    let singular = word.strip_suffix('s').filter(|stem| stem.len() > 2);
    if let Some(&meanings) = WORDS.get(word).or_else(|| WORDS.get(singular?)) {
        return Some(vec![meanings]);
    }
    // Two short words may make any other, as `ad` and `no` would.
    let cuts =
        word.char_indices().rev().map(|(at, _)| at).filter(|&at| most > 1 && at.max(word.len() - at) > 2);
    cuts.filter_map(|at| Some((*WORDS.get(&word[..at])?, at))).find_map(|(first, at)| {
        // A German compound may have an `n` or an `s` at its seam.
        let seamless =
            word[at..].strip_prefix(['n', 's']).filter(|rest| at >= TELLING && rest.len() >= TELLING);
        let mut parts = parts_of(&word[at..], most - 1).or_else(|| parts_of(seamless?, most - 1))?;
        parts.push(first);
        Some(parts)
    })
}

/// Thai, Hangul, kana and Han.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1100}'..='\u{11ff}' | '\u{3040}'..='\u{d7af}')
}

/// Parted by signs, by a change of script, and where a capital or a number starts.
fn words(header: &str) -> Vec<&str> {
    let is_part = |c: char| {
        c.is_alphanumeric()
            || is_unspaced(c) && c != '・'
            || matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{97f}')
    };
    let mut words = Vec::new();
    for run in header.split(|c| !is_part(c)).filter(|run| !run.is_empty()) {
        let (letters, mut start) = (Vec::from_iter(run.char_indices()), 0);
        for (at, pair) in letters.windows(2).enumerate() {
            let [(_, before), (offset, c)] = *pair else { continue };
            let goes_on_small = letters.get(at + 2).is_some_and(|next| next.1.is_lowercase());
            if c.is_uppercase() && (before.is_lowercase() || goes_on_small)
                || c.is_numeric() != before.is_numeric()
                || is_unspaced(c) != is_unspaced(before)
            {
                words.push(&run[std::mem::replace(&mut start, offset)..offset]);
            }
        }
        words.push(&run[start..]);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::Meaning::*;
    use super::*;

    #[test]
    fn words_are_found_in_any_case_compound_and_script() {
        for (header, meanings, unknown) in [
            ("STRCITY", &[Street, Locality][..], 0),
            ("addNumSuff", &[Address, Number, Suffix], 0),
            ("Straßenname", &[Street, Name], 0),
            ("Gewerbebezeichnung", &[Name], 1),
            ("MUNICIPALI", &[Municipality], 1),
            ("Широта_WGS84", &[Lat], 0),
            ("避難施設名称", &[Thing, Name], 1),
            ("소재지도로명주소", &[Address, Street], 0),
        ] {
            let sense = Sense::of(header);
            assert!(
                meanings.iter().all(|&it| sense.has(&[it])) && sense.unknown == unknown,
                "{header}: {sense:?}"
            );
        }
        assert!(!Sense::of("capacity").has(&[Locality]) && !Sense::of("transport").has(&[Locality]));
    }
}
