//! The analysers that the Pelias API names in its queries.

use serde_json::{Value, json};

use crate::Country;

/// How an index turns text into the words that the Pelias API looks up.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// Fold every script with the `analysis-icu` plugin, and not only Latin letters.
    pub icu: bool,
    /// Find the words of scripts without spaces, with the same plugin.
    pub icu_tokenizer: bool,
    /// Groups of single words that mean the same, in lower case and without accents.
    pub synonyms: Vec<Vec<String>>,
}

impl Analysis {
    pub(super) fn to_settings(&self) -> Value {
        let (char_filter, folding): (&[&str], &[&str]) = match self.icu {
            true => (&["nfkc", "punctuation"], &["lowercase", "icu_folding"]),
            false => (&["punctuation"], &["cjk_width", "decimal_digit", "lowercase", "asciifolding"]),
        };
        let tokenizer = if self.icu_tokenizer { "icu_tokenizer" } else { "words" };
        let words = |filters: &[&str]| json!({"tokenizer": tokenizer, "char_filter": char_filter, "filter": ([folding, filters].concat())});
        let code = json!({"tokenizer": "keyword", "char_filter": ["alphanumeric"], "filter": ["lowercase"]});
        let groups = self.synonyms.iter().map(|group| group.join(",")).chain(["&,and,und,et".to_owned()]);
        let countries = Country::all().map(|country| format!("{},{}", country.iso2, country.iso3));
        let replace =
            |pattern, with| json!({"type": "pattern_replace", "pattern": pattern, "replacement": with});

        let mut settings = json!({
            "char_filter": {
                "punctuation": replace(r"[\p{P}`=|<>^$~+\u0300-\u036f&&[^,/\\&-]]", ""),
                "alphanumeric": replace("[^a-zA-Z0-9]", ""),
            },
            "tokenizer": {
                "words": {"type": "char_group", "tokenize_on_chars": ["whitespace", ",", "/", r"\\", "-"]},
                "digits": {"type": "simple_pattern", "pattern": "[0-9]+"},
            },
            "filter": {
                "ordinals": replace("^([0-9]+)(?:st|nd|rd|th)$", "$1"),
                "prefixes": {"type": "edge_ngram", "min_gram": 1, "max_gram": 24},
                "abbreviations": {"type": "synonym", "lenient": true, "synonyms": Vec::from_iter(groups)},
                "country_codes": {"type": "synonym", "synonyms": Vec::from_iter(countries)},
            },
            "analyzer": {
                "peliasQuery": words(&["ordinals"]),
                "peliasPhrase": words(&["ordinals", "abbreviations"]),
                "peliasStreet": words(&["ordinals", "abbreviations"]),
                "peliasIndexOneEdgeGram": words(&["ordinals", "abbreviations", "prefixes", "remove_duplicates"]),
                "peliasAdmin": words(&["ordinals"]),
                "peliasIndexAdminOneEdgeGram": words(&["prefixes"]),
                "peliasIndexCountryAbbreviation": words(&["country_codes"]),
                "peliasIndexCountryAbbreviationOneEdgeGram": words(&["country_codes", "prefixes", "remove_duplicates"]),
                "peliasZip": code,
                "peliasUnit": code,
                "peliasHousenumber": {"tokenizer": "digits"},
            },
        });
        if self.icu {
            settings["char_filter"]["nfkc"] =
                json!({"type": "icu_normalizer", "name": "nfkc", "mode": "compose"});
        }
        settings
    }
}
