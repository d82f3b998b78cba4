//! Abbreviations, and the words that say little about which place is meant.
//!
//! Only queries consult it, so a change here needs no new import.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::fold;

const BUILTIN: [&str; 26] = [
    include_str!("../lexicon/en.txt"),
    include_str!("../lexicon/de.txt"),
    include_str!("../lexicon/fr.txt"),
    include_str!("../lexicon/es.txt"),
    include_str!("../lexicon/it.txt"),
    include_str!("../lexicon/pt.txt"),
    include_str!("../lexicon/nl.txt"),
    include_str!("../lexicon/sv.txt"),
    include_str!("../lexicon/da.txt"),
    include_str!("../lexicon/no.txt"),
    include_str!("../lexicon/fi.txt"),
    include_str!("../lexicon/is.txt"),
    include_str!("../lexicon/pl.txt"),
    include_str!("../lexicon/cs.txt"),
    include_str!("../lexicon/tr.txt"),
    include_str!("../lexicon/ru.txt"),
    include_str!("../lexicon/uk.txt"),
    include_str!("../lexicon/ro.txt"),
    include_str!("../lexicon/hu.txt"),
    include_str!("../lexicon/el.txt"),
    include_str!("../lexicon/bg.txt"),
    include_str!("../lexicon/hr.txt"),
    include_str!("../lexicon/lt.txt"),
    include_str!("../lexicon/id.txt"),
    include_str!("../lexicon/ar.txt"),
    include_str!("../lexicon/zh.txt"),
];

/// A section of a lexicon file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Words with nothing special about them but their other forms.
    Word,
    /// Kinds of street.
    Street,
    /// Kinds of street that may also end a compound, as in `Lindenstraße`.
    Ending,
    /// Directions and kinds of place, which people often leave out.
    Common,
    /// Articles and prepositions.
    Filler,
    /// Words that come before a unit's number.
    Unit,
    /// Words that come before or after a floor's number.
    Floor,
    /// Words that follow a house number.
    Suffix,
    /// Names of administrative areas.
    Place,
}

/// What a word does in an address or a request, beyond its [`Class`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A point of the compass.
    Direction,
    /// Says that a name is a town's, as `city` does.
    Town,
    /// The same for a county.
    County,
    /// The same for a state or a province.
    Region,
    /// Ends a street's name, in a language that writes the kind of street last.
    StreetEnd,
    /// Comes before a road's own number.
    Road,
    /// Announces or closes a house number, as `no.` and `号` do.
    Sign,
    /// Tells one door on a floor from another.
    Door,
    /// Comes before a post box's number.
    PostBox,
    /// Stands between a kind of place and where it is sought.
    Near,
    /// Adds nothing to a kind of place, as `nearest` does.
    Wish,
    /// May follow a kind of place, as `shop` follows `shoe`.
    Premises,
    /// A number in words.
    Number,
}

const SECTIONS: [(&str, Class, Option<Role>); 22] = [
    ("words", Class::Word, None),
    ("streets", Class::Street, None),
    ("endings", Class::Ending, None),
    ("common", Class::Common, None),
    ("fillers", Class::Filler, None),
    ("units", Class::Unit, None),
    ("floors", Class::Floor, None),
    ("suffixes", Class::Suffix, None),
    ("places", Class::Place, None),
    ("directions", Class::Common, Some(Role::Direction)),
    ("towns", Class::Common, Some(Role::Town)),
    ("counties", Class::Common, Some(Role::County)),
    ("regions", Class::Common, Some(Role::Region)),
    ("street ends", Class::Word, Some(Role::StreetEnd)),
    ("numbered roads", Class::Word, Some(Role::Road)),
    ("signs", Class::Filler, Some(Role::Sign)),
    ("doors", Class::Word, Some(Role::Door)),
    ("post boxes", Class::Word, Some(Role::PostBox)),
    ("near", Class::Word, Some(Role::Near)),
    ("wishes", Class::Word, Some(Role::Wish)),
    ("premises", Class::Word, Some(Role::Premises)),
    ("numbers", Class::Word, Some(Role::Number)),
];

/// The classes that a word is in, and its roles.
#[derive(Clone, Copy, Debug, Default)]
pub struct Classes(u16, u16);

impl Classes {
    pub fn has(self, class: Class) -> bool {
        self.0 >> class as u16 & 1 == 1
    }

    pub fn plays(self, role: Role) -> bool {
        self.1 >> role as u16 & 1 == 1
    }
}

/// Another way to write a word: folded, and without spaces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub text: String,
    pub class: Class,
}

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct LexiconError {
    line: usize,
    cause: String,
}

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// By folded text without spaces.
    entries: HashMap<String, (Classes, Vec<Form>)>,
    groups: Vec<(Class, Vec<String>)>,
    /// The keys of `entries` that have other forms, in order.
    sorted: Vec<String>,
}

impl Lexicon {
    pub fn builtin() -> Self {
        let mut lexicon = Self::default();
        lexicon.add(&BUILTIN.join("\n")).expect("the built-in lexicons are valid");
        lexicon
    }

    /// The built-in lexicon, made once.
    pub fn shared() -> &'static Self {
        static SHARED: LazyLock<Lexicon> = LazyLock::new(Lexicon::builtin);
        &SHARED
    }

    /// Adds a file's lines: a `[section]`, a `#` comment, or the forms of one word with commas between.
    pub fn add(&mut self, file: &str) -> Result<(), LexiconError> {
        let (mut class, mut role) = (Class::Word, None);
        // The words for 1 to 9 in the current section, each with its digit.
        let mut units: Vec<(String, String)> = Vec::new();
        let file = file.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        for (text, line) in file.split(['\n', '\r']).zip(1..) {
            let text = text.split('#').next().unwrap_or_default().trim();
            if let Some(name) = text.strip_prefix('[') {
                let name = name.trim_end_matches(']').trim();
                let section = SECTIONS.iter().find(|(known, ..)| name.eq_ignore_ascii_case(known));
                let known = || SECTIONS.map(|(name, ..)| name).join(", ");
                let unknown = || LexiconError { line, cause: format!("[{name}] is not one of {}", known()) };
                (_, class, role) = *section.ok_or_else(unknown)?;
                units.clear();
            } else if !text.is_empty() {
                let forms: Vec<_> =
                    text.split([',', ';', '=', '\t']).map(fold).filter(|form| !form.is_empty()).collect();
                if forms.len() < 2 && role.is_none() && matches!(class, Class::Word | Class::Place) {
                    let cause =
                        format!("'{text}' needs a word and its other forms, with commas between them");
                    return Err(LexiconError { line, cause });
                }
                if role == Some(Role::Number) {
                    self.add_compounds(&forms, &mut units);
                }
                self.add_group(class, role, forms);
            }
        }
        self.sorted = self
            .entries
            .iter()
            .filter(|(_, entry)| !entry.1.is_empty())
            .map(|(key, _)| key.clone())
            .collect();
        self.sorted.sort_unstable();
        Ok(())
    }

    /// `forty, fortieth, 40` after `two, second, 2` also makes `forty two` and `forty second`.
    fn add_compounds(&mut self, forms: &[String], units: &mut Vec<(String, String)>) {
        match forms {
            [words @ .., digit] if digit.len() == 1 => {
                units.extend(words.iter().map(|word| (word.clone(), digit.clone())));
            }
            [tens, .., digits] if matches!(digits.as_bytes(), [b'2'..=b'9', b'0']) => {
                for (unit, digit) in units.iter() {
                    let forms = vec![format!("{tens} {unit}"), format!("{}{digit}", &digits[..1])];
                    self.add_group(Class::Word, Some(Role::Number), forms);
                }
            }
            _ => {}
        }
    }

    fn add_group(&mut self, class: Class, role: Option<Role>, forms: Vec<String>) {
        let keys: Vec<_> = forms.iter().map(|form| form.replace(' ', "")).collect();
        for key in &keys {
            let (classes, others) = self.entries.entry(key.clone()).or_default();
            classes.0 |= 1 << class as u16;
            classes.1 |= role.map_or(0, |role| 1 << role as u16);
            // `two` and `second` are each `2`, but they are different names.
            let is_digits = |form: &str| form.starts_with(|c: char| c.is_ascii_digit());
            let is_form = |other: &str| role != Some(Role::Number) || is_digits(key) != is_digits(other);
            for other in keys.iter().filter(|&other| other != key && is_form(other)) {
                let form = Form { text: other.clone(), class };
                if !others.contains(&form) {
                    others.push(form);
                }
            }
        }
        if role.is_none() || forms.len() > 1 {
            self.groups.push((class, forms));
        }
    }

    /// A folded word's classes and other forms. The words of a phrase come without spaces.
    pub fn look_up(&self, key: &str) -> (Classes, &[Form]) {
        self.entries.get(key).map_or((Classes::default(), &[]), |(classes, forms)| (*classes, forms))
    }

    /// The shorter forms of the words that begin so, for a word that is still being typed.
    pub fn shortenings<'a>(&'a self, start: &'a str) -> impl Iterator<Item = &'a Form> {
        let from = self.sorted.partition_point(|key| key.as_str() <= start);
        (self.sorted[from..].iter().take_while(move |key| key.starts_with(start)))
            .flat_map(|key| self.look_up(key).1.iter().filter(|form| form.text.len() < key.len()))
            .filter(move |form| !form.text.starts_with(start))
    }

    /// Each word's forms, folded, the long one first.
    pub fn groups(&self) -> impl Iterator<Item = (Class, &[String])> {
        self.groups.iter().map(|(class, forms)| (*class, &forms[..]))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn forms(lexicon: &Lexicon, key: &str) -> Vec<String> {
        lexicon.look_up(key).1.iter().map(|form| form.text.clone()).collect()
    }

    #[test]
    fn abbreviations_go_both_ways() {
        let lexicon = Lexicon::builtin();
        for (a, b) in [
            ("street", "st"),
            ("saint", "st"),
            ("проспект", "прт"),
            ("newyork", "ny"),
            ("sixth", "6"),
            ("fortysecond", "42"),
        ] {
            assert!(forms(&lexicon, a).contains(&b.into()) && forms(&lexicon, b).contains(&a.into()), "{a}");
        }
        assert!(!forms(&lexicon, "street").contains(&"saint".into()));
        assert!(lexicon.shortenings("boule").any(|form| form.text == "blvd"));
    }

    #[test]
    fn a_users_file_is_read_however_it_was_saved() {
        let mut lexicon = Lexicon::default();
        lexicon.add("\u{feff}# Estonian\r\n[Streets]\r\nTänav; tn.\r\n").unwrap();
        assert_eq!(forms(&lexicon, "tn"), ["tanav"]);
        assert!(lexicon.look_up("tanav").0.has(Class::Street));
    }

    #[test]
    fn a_mistake_is_named_by_its_line() {
        let error = |file| Lexicon::default().add(file).unwrap_err().to_string();
        assert!(error("a, b\n[roads]").starts_with("line 2: [roads] is not one of words, streets"));
        assert!(error("\n\nstreet st").starts_with("line 3: 'street st' needs"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_file_gives_forms_that_lead_back(file in "([a-cä ,;#\\[\\]\n]|\\[units\\]){0,40}") {
            let mut lexicon = Lexicon::default();
            lexicon.add(&file).ok();
            for (key, (_, others)) in &lexicon.entries {
                prop_assert!(others.iter().all(|other| forms(&lexicon, &other.text).contains(key)));
            }
        }
    }
}
