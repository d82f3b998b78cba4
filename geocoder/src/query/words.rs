//! Splits a query into words, and says how much each tells by itself.

use vicus_text::{
    Class, Classes, Conventions, Lexicon, Role, fold_into, fold_joined, is_unspaced, repair_mojibake,
    respell_into,
};

use super::Slot;

/// A word of at most this weight may be absent from a record that is meant all the same.
pub(super) const SLIGHT: f32 = 0.1;
/// The weight of a lone letter.
pub(super) const LETTER: f32 = 0.3;
/// A word of at least this weight can name something by itself.
pub(super) const TELLING: f32 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: String,
    pub respelt: Option<String>,
    pub slot: Slot,
    /// Counts the commas and parts before it.
    pub segment: usize,
    /// Counts those, and the brackets, slashes and dashes that may part two thoughts or stand in one name.
    pub clause: usize,
    /// What ties it to the word before, when no space parts them.
    pub joint: Option<&'static str>,
    pub classes: Classes,
    pub weight: f32,
    /// From 1 for a word of no record's name, down to 0 for a word of hundreds.
    pub rarity: f32,
    pub is_number: bool,
    /// A number with an ending, such as `3rd`, `3.` or `3º`.
    pub is_ordinal: bool,
    /// The `a` of `12a`, or the `14` of `12-14`.
    pub continues_number: bool,
    /// Written after `#`.
    pub is_hashed: bool,
    /// Belongs to a unit, a floor or a post box.
    pub is_unit: bool,
    /// Written as postcodes are.
    pub is_code: bool,
    /// Letters of a postcode that folding takes for an ordinal's ending, as in `N41 2ND`.
    pub is_ending: bool,
    /// An initial, or a word that a full stop cuts short.
    pub is_shortened: bool,
    pub is_bracketed: bool,
}

impl Word {
    pub(crate) fn is_slight(&self) -> bool {
        self.weight <= SLIGHT && !self.is_code
    }

    /// Whether it is a word of a name, as opposed to a number or a kind of street.
    pub(crate) fn is_telling(&self) -> bool {
        self.weight >= TELLING && !self.is_number && !self.is_code
    }

    pub(crate) fn is_street_kind(&self) -> bool {
        is_street_kind(&self.text, self.classes)
    }

    pub(crate) fn letters(&self) -> usize {
        self.text.chars().count()
    }
}

pub(crate) fn is_street_kind(word: &str, classes: Classes) -> bool {
    word.len() > 1 && (classes.has(Class::Street) || classes.has(Class::Ending))
}

/// How much a folded word says about which place is meant, from 0 to 1.
pub(crate) fn weight_of(word: &str, classes: Classes) -> f32 {
    let mut letters = word.chars();
    let (first, is_alone) = (letters.next().unwrap_or_default(), letters.next().is_none());
    match first {
        '0'..='9' => 1.0,
        _ if classes.has(Class::Filler) && !classes.plays(Role::Direction) => SLIGHT,
        _ if [Class::Street, Class::Ending, Class::Common].iter().any(|&class| classes.has(class)) => 0.35,
        _ if is_unspaced(first) => TELLING,
        _ if is_alone => LETTER,
        _ => 1.0,
    }
}

pub(super) fn split(lexicon: &Lexicon, parts: &[(&str, Slot)]) -> Vec<Word> {
    let (mut words, mut segment) = (Vec::with_capacity(12), 0);
    for &(text, slot) in parts {
        let mut splitter =
            Splitter { lexicon, slot, brackets: 0, folded: String::new(), respelt: String::new() };
        for text in repair_mojibake(text).split([',', ';', '，', '、', '،', '\n', '|']) {
            let mut before = "";
            for chunk in text.split_whitespace() {
                splitter.add(chunk, before, segment, &mut words);
                before = chunk;
            }
            segment += 1;
        }
    }
    words
}

struct Splitter<'a> {
    lexicon: &'a Lexicon,
    slot: Slot,
    /// How many are open.
    brackets: usize,
    folded: String,
    respelt: String,
}

impl Splitter<'_> {
    /// Adds the words of what stands between two spaces.
    fn add(&mut self, chunk: &str, before: &str, segment: usize, words: &mut Vec<Word>) {
        self.brackets += chunk.matches('(').count();
        self.folded.clear();
        self.respelt.clear();
        fold_into(chunk, &mut self.folded);
        respell_into(chunk, true, &mut self.respelt);
        let ending = postcode_ending(before, chunk);
        if let Some(ending) = ending.as_ref().filter(|&ending| !self.folded.ends_with(ending)) {
            self.folded.extend([" ", ending]);
        }
        let (start, count) = (words.len(), self.folded.split(' ').count());
        let is_respelt = self.respelt.split(' ').count() == count;
        let mut spellings = self.respelt.split_terminator(' ').filter(|_| is_respelt);
        for text in self.folded.split_terminator(' ') {
            let is_number = text.starts_with(|c: char| c.is_ascii_digit());
            let classes = self.lexicon.look_up(text).0;
            // In `No:8` and `д.9`, the sign stands for a space.
            let is_parted = |before: &Word| is_number && !before.is_number && chunk.contains(['.', ':']);
            let joint = words[start..].last().filter(|before| !is_parted(before)).map(|before| {
                match before.is_number == is_number {
                    true if is_number && chunk.contains('/') => "/",
                    true if is_number => "-",
                    true if !text.starts_with(is_unspaced) => " ",
                    _ => "",
                }
            });
            let is_new = match words.last() {
                Some(last) if last.segment != segment || last.is_bracketed != (self.brackets > 0) => true,
                // `c/o`, `s/n` and `12/3` are one thought.
                Some(last) if words.len() > start => {
                    last.text.len() > 1
                        && !last.is_number
                        && !is_number
                        && chunk.split('/').skip(1).any(|rest| fold_joined(rest).starts_with(text))
                }
                _ => {
                    matches!(before, "-" | "–" | "/") && !is_number
                        || before.len() > 2 && before.ends_with('/')
                        || chunk.starts_with('/')
                }
            };
            let clause = words.last().map_or(0, |last| last.clause) + usize::from(is_new);
            let is_ending = ending.as_deref() == Some(text);
            words.push(Word {
                text: text.to_owned(),
                respelt: spellings.next().filter(|&other| other != text).map(str::to_owned),
                slot: self.slot,
                segment,
                clause,
                joint,
                classes,
                weight: if is_ending { 1.0 } else { weight_of(text, classes) },
                rarity: 0.0,
                is_number,
                is_ordinal: is_number
                    && count == 1
                    && !chunk.ends_with(|c: char| c.is_ascii_digit() || c == ')'),
                continues_number: false,
                is_hashed: chunk.starts_with('#'),
                is_unit: false,
                is_code: self.slot == Slot::Postcode,
                is_ending,
                is_shortened: !is_number && count == 1 && chunk.ends_with('.'),
                is_bracketed: self.brackets > 0,
            });
        }
        // Unicode's compatibility form of `2º` is `2o`.
        if let [number, sign] = &mut words[start..]
            && number.is_number
            && sign.text == "o"
        {
            number.is_ordinal = true;
            words.pop();
        }
        self.brackets = self.brackets.saturating_sub(chunk.matches(')').count());
    }
}

/// The last two letters of a postcode, if folding would drop them after a digit.
fn postcode_ending(before: &str, chunk: &str) -> Option<String> {
    let ending = chunk.get(chunk.len().checked_sub(2)?..)?;
    let code = || [before, chunk].concat();
    let is_code = |text: &str| Conventions::of("").is_postcode(text);
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let may_be =
        ending.bytes().all(|byte| byte.is_ascii_alphabetic()) && (has_digit(chunk) || has_digit(before));
    // A house number and `5th` make no postcode.
    let is_pair = || {
        (chunk.len() == 2 || before.starts_with(char::is_alphabetic)) && has_digit(before) && is_code(&code())
    };
    (may_be && fold_joined(&["0", ending].concat()) == "0" && (is_code(chunk) || is_pair()))
        .then(|| ending.to_lowercase())
}
