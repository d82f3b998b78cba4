//! Other spellings of streets and postcodes. The Pelias API finds only those that a document lists.

use crate::{Record, layer};

/// How a language writes the last part of a street's name, joined to the rest or apart.
pub(super) struct Suffixes {
    /// Written both ways.
    joinable: &'static [&'static str],
    /// Only split off, and then written as the second of the pair.
    split_as: &'static [(&'static str, &'static str)],
    /// Also joined in this short form.
    shortened: &'static [(&'static str, &'static str)],
}

const GERMAN: Suffixes = Suffixes {
    joinable: &["straße", "strasse", "platz", "markt", "brücke", "brucke", "bruecke", "stiege"],
    split_as: &[
        ("weg", "weg"),
        ("quelle", "quelle"),
        ("str", "straße"),
        ("str.", "straße"),
        ("pl.", "platz"),
        ("mkt.", "markt"),
        ("br.", "brücke"),
        ("stg.", "stiege"),
        ("w.", "weg"),
        ("q.", "quelle"),
    ],
    shortened: &[("straße", "str"), ("strasse", "str"), ("platz", "pl"), ("markt", "mkt")],
};

const DUTCH: Suffixes = Suffixes {
    joinable: &[
        "straat",
        "gracht",
        "hof",
        "laan",
        "lang",
        "markt",
        "plain",
        "singel",
        "steenweg",
        "verlengde",
        "vliet",
        "weg",
    ],
    split_as: &[
        ("str", "straat"),
        ("str.", "straat"),
        ("gr.", "gracht"),
        ("mkt.", "markt"),
        ("pln.", "plain"),
        ("sngl.", "singel"),
        ("stwg.", "steenweg"),
        ("verl.", "verlengde"),
        ("vlt.", "vliet"),
        ("wg.", "weg"),
        ("h.", "hof"),
        ("l.", "laan"),
    ],
    shortened: &[("straat", "str")],
};

impl Suffixes {
    pub(super) fn of(record: &Record) -> Option<&'static Self> {
        if ![layer::STREET, layer::ADDRESS, layer::INTERSECTION].contains(&record.layer.as_str()) {
            return None;
        }
        match record.country()?.iso3 {
            "DEU" | "AUT" | "CHE" => Some(&GERMAN),
            "NLD" => Some(&DUTCH),
            _ => None,
        }
    }

    /// The texts, then their split, joined and shortened forms.
    pub(super) fn with_aliases(&self, texts: &[String]) -> Vec<String> {
        let mut all = texts.to_vec();
        add_forms(&mut all, |text| split(text, self.joined().chain(self.split_as.iter().copied())));
        add_forms(&mut all, |text| join(text, self.joined()));
        add_forms(&mut all, |text| join(text, self.shortened.iter().copied()));
        all
    }

    /// Undoes [`Self::with_aliases`].
    pub(super) fn remove_aliases(&self, texts: &mut Vec<String>) {
        if let Some(own) = (1..texts.len()).find(|&own| self.with_aliases(&texts[..own]) == *texts) {
            texts.truncate(own);
        }
    }

    fn joined(&self) -> impl Iterator<Item = (&'static str, &'static str)> + Clone {
        self.joinable.iter().map(|&suffix| (suffix, suffix))
    }
}

fn add_forms(texts: &mut Vec<String>, form: impl Fn(&str) -> String) {
    let plain = |text: &str| text.to_lowercase().replace('.', "");
    for position in 0..texts.len() {
        let alias = form(&texts[position]);
        if alias != texts[position] && !texts.iter().any(|known| plain(known) == plain(&alias)) {
            texts.push(alias);
        }
    }
}

fn split(text: &str, suffixes: impl Iterator<Item = (&'static str, &'static str)> + Clone) -> String {
    let split_word = |word: &str| {
        let parted = suffixes.clone().find_map(|(suffix, full)| {
            let (stem, end) = word.split_at_checked(word.len().checked_sub(suffix.len())?)?;
            (!stem.is_empty() && end.to_lowercase() == suffix)
                .then(|| format!("{stem} {}{}", full[..1].to_uppercase(), &full[1..]))
        });
        parted.unwrap_or_else(|| word.to_owned())
    };
    text.split(' ').map(split_word).collect::<Vec<_>>().join(" ")
}

fn join(text: &str, suffixes: impl Iterator<Item = (&'static str, &'static str)> + Clone) -> String {
    let mut words = text.split(' ');
    let mut joined = words.next().unwrap_or_default().to_owned();
    for word in words {
        let lower = word.to_lowercase();
        match suffixes.clone().find(|(suffix, _)| *suffix == lower) {
            Some((_, ending)) => joined.push_str(ending),
            None => joined.extend([" ", word]),
        }
    }
    joined
}

/// `1234 AB` for `1234AB`, and the other way round.
pub(super) fn respaced_postcode(postcode: &str) -> Option<String> {
    let (digits, rest) = postcode.split_at_checked(4)?;
    let letters = rest.trim_start();
    let fits = digits.bytes().all(|byte| byte.is_ascii_digit())
        && letters.len() == 2
        && letters.bytes().all(|byte| byte.is_ascii_alphabetic());
    fits.then(|| [digits, if letters == rest { " " } else { "" }, letters].concat())
}
