//! How a record is shown: its name, and its one-line label in its country's style.

mod native;
mod parts;
#[cfg(test)]
mod tests;
mod translate;

use std::borrow::Cow;

use vicus_index::{Reader, Result};
use vicus_schema::{Country, Placetype, Record};
use vicus_text::Conventions;

/// Names and labels records as Pelias does.
#[derive(Debug, Default)]
pub struct Labeller {
    more_street_first: Vec<String>,
    parent_names: translate::ParentNames,
}

impl Labeller {
    /// Takes the three-letter codes of further countries that write the number after the street.
    pub fn new(more_street_first: &[String]) -> Self {
        Self {
            more_street_first: more_street_first.iter().map(|code| code.to_uppercase()).collect(),
            ..Self::default()
        }
    }

    /// Renames the record's parents that have a record of their own with a name in the language.
    pub fn translate_parents(
        &self,
        reader: &dyn Reader,
        record: &mut Record,
        language: Option<&str>,
    ) -> Result<()> {
        language.map_or(Ok(()), |language| self.parent_names.translate(reader, record, language))
    }

    /// The name in the language (two letters), if the record has one, else its display name.
    pub fn name<'a>(&self, record: &'a Record, language: Option<&str>) -> Cow<'a, str> {
        let translated = language.and_then(|language| record.translations.get(language)?.first());
        let name = translated.map_or(record.name(), String::as_str);
        let (number, street, country) =
            (&record.address.number, &record.address.street, country_code(record));
        let is_number_first = !number.is_empty()
            && name.strip_prefix(number).and_then(|rest| rest.strip_prefix(' ')) == Some(street);
        if is_number_first
            && (writes_street_first(country) || self.more_street_first.iter().any(|c| c == country))
        {
            Cow::Owned([street, " ", number].concat())
        } else {
            Cow::Borrowed(name)
        }
    }

    pub fn label(&self, record: &Record, language: Option<&str>) -> String {
        let name = self.name(record, language);
        match (country_code(record), language) {
            ("JPN", Some("ja")) => native::japanese(record, &name),
            ("KOR", Some("ko")) => native::korean(record, &name),
            (country, _) => parts::join(record, &name, country),
        }
    }
}

fn writes_street_first(country: &str) -> bool {
    Country::from_code(country).is_some_and(|country| Conventions::of(country.iso2).number_follows_street)
}

fn country_code(record: &Record) -> &str {
    record.parent(Placetype::Country).map_or("", |country| &country.abbr)
}

/// The name of the first of these parents that the record has, or an empty string.
fn first<'a>(record: &'a Record, placetypes: &[Placetype]) -> &'a str {
    placetypes.iter().find_map(|&placetype| record.parent(placetype)).map_or("", |parent| &parent.name)
}

/// The address's postcode, else that of the parent.
fn postcode(record: &Record) -> &str {
    match record.address.postcode.as_str() {
        "" => first(record, &[Placetype::Postalcode]),
        own => own,
    }
}
