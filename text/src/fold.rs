//! Text becomes words: lower case, without accents or punctuation, with one space between them.
//!
//! Indexes store these words, so a change to what they fold to is a new format version.

use any_ascii::any_ascii_char;
use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The words of a text. Digits and letters part (`12a` is `12 a`), an ordinal loses its ending
/// (`5th` is `5`), and a script without spaces has a word for each character.
pub fn fold(text: &str) -> String {
    let mut words = String::with_capacity(text.len());
    fold_into(text, &mut words);
    words
}

/// [`fold`]'s words with nothing between them, for comparing names however they are spaced.
pub fn fold_joined(text: &str) -> String {
    let mut letters = fold(text);
    letters.retain(|c| c != ' ');
    letters
}

/// Appends [`fold`]'s result.
pub fn fold_into(text: &str, out: &mut String) {
    let mut words = Words::new(out);
    text.chars().for_each(|c| words.push(c));
    words.end_word();
}

/// Appends the text as someone would type it without its letters (`Müller` as `mueller`, and with
/// `scripts`, `Тверская` as `tverskaya`), or nothing if there is no such other spelling.
pub fn respell_into(text: &str, scripts: bool, out: &mut String) {
    if text.is_ascii() {
        return;
    }
    if !is_nfc(text) {
        return respell_into(&text.nfc().collect::<String>(), scripts, out);
    }
    let respelling = |c: char| match c {
        'ä' | 'Ä' => Some("ae"),
        'ö' | 'Ö' | 'ø' | 'Ø' => Some("oe"),
        'ü' | 'Ü' => Some("ue"),
        'å' | 'Å' => Some("aa"),
        'ь' | 'ъ' | 'Ь' | 'Ъ' if scripts => Some(""),
        // Greek, Cyrillic, Armenian and Georgian write their vowels, so a letter-wise spelling reads well.
        '\u{370}'..='\u{58f}' | '\u{10a0}'..='\u{10ff}' if scripts => Some(any_ascii_char(c)),
        _ => None,
    };
    if text.chars().any(|c| respelling(c).is_some()) {
        let mut words = Words::new(out);
        for c in text.chars() {
            match respelling(c) {
                Some(letters) => letters.chars().for_each(|c| words.push(c)),
                None => words.push(c),
            }
        }
        words.end_word();
    }
}

/// Whether the character's script is written without spaces between words.
pub fn is_unspaced(c: char) -> bool {
    matches!(c,
        '\u{e00}'..='\u{eff}' // Thai and Lao
        | '\u{1000}'..='\u{109f}' // Myanmar
        | '\u{1780}'..='\u{17ff}' // Khmer
        | '\u{3005}'..='\u{30ff}' // kana
        | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' // Han
        | '\u{ac00}'..='\u{d7af}' // Hangul, whose spacing varies from writer to writer
    )
}

const ORDINAL_ENDINGS: [&str; 10] = ["st", "nd", "rd", "th", "er", "ere", "eme", "ieme", "ste", "de"];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Letter,
    Digit,
    Alone,
}

struct Words<'a> {
    out: &'a mut String,
    /// Where this text starts in `out`.
    origin: usize,
    word_start: usize,
    open: Option<Class>,
    follows_digits: bool,
}

impl<'a> Words<'a> {
    fn new(out: &'a mut String) -> Self {
        Self { origin: out.len(), word_start: out.len(), out, open: None, follows_digits: false }
    }

    fn push(&mut self, c: char) {
        match c {
            _ if c.is_ascii() => self.push_ascii(c),
            'º' | 'ª' | '™' | '№' => self.end_word(),
            // Soft hyphens, joiners and the Arabic stretch mark are invisible inside a word.
            '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{640}' => {}
            '\u{ac00}'..='\u{d7af}' => self.add(c, Class::Alone),
            _ => decompose_compatible(c, |part| self.push_decomposed(part)),
        }
    }

    fn push_ascii(&mut self, c: char) {
        match c {
            'a'..='z' | 'A'..='Z' => self.add(c.to_ascii_lowercase(), Class::Letter),
            '0'..='9' => self.add(c, Class::Digit),
            _ => self.end_word(),
        }
    }

    fn push_decomposed(&mut self, c: char) {
        match c {
            _ if c.is_ascii() => self.push_ascii(c),
            // The vowel signs of Indic scripts are marks, but not accents.
            '\u{900}'..='\u{dff}' if is_combining_mark(c) => self.add(c, Class::Letter),
            _ if is_combining_mark(c) => {}
            _ if !c.is_alphanumeric() => self.end_word(),
            '\u{30a1}'..='\u{30f6}' => self.add(char::from_u32(c as u32 - 0x60).unwrap_or(c), Class::Alone),
            _ if is_unspaced(c) => self.add(c, Class::Alone),
            // Latin letters with no decomposition (ß, ø, ł), apostrophe-like letters and other digits.
            _ if c < '\u{370}' || c == 'ẞ' || c.is_numeric() => {
                any_ascii_char(c).chars().for_each(|c| self.push_ascii(c));
            }
            'ς' => self.add('σ', Class::Letter),
            _ => c.to_lowercase().for_each(|c| self.add(c, Class::Letter)),
        }
    }

    fn add(&mut self, c: char, class: Class) {
        if self.open != Some(class) || class == Class::Alone {
            let follows_digits = self.open == Some(Class::Digit);
            self.end_word();
            if self.out.len() > self.origin {
                self.out.push(' ');
            }
            (self.word_start, self.open, self.follows_digits) = (self.out.len(), Some(class), follows_digits);
        }
        self.out.push(c);
    }

    fn end_word(&mut self) {
        if self.open.take().is_some()
            && self.follows_digits
            && ORDINAL_ENDINGS.contains(&&self.out[self.word_start..])
        {
            self.out.truncate(self.word_start - 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn folds_case_accents_and_punctuation() {
        for (text, words) in [
            ("  Rue de l'Église, 12bis ", "rue de l eglise 12 bis"),
            ("Lindenstraße STRAẞE", "lindenstrasse strasse"),
            ("Tòa nhà Đống Đa", "toa nha dong da"),
            ("İSTİKLAL Işık", "istiklal isik"),
            ("Łódź Ærø", "lodz aero"),
            ("Ｃａｆé ﬁn", "cafe fin"),
            ("W 42nd St, 1er étage, 3º", "w 42 st 1 etage 3"),
            ("Ёлочная ул.", "елочная ул"),
            ("ΟΔΟΣ οδός", "οδοσ οδοσ"),
            ("南京西路6號", "南 京 西 路 6 號"),
            ("ラーメン らーめん", "ら ー め ん ら ー め ん"),
            ("شارع ١٢", "شارع 12"),
            ("☕ !?", ""),
        ] {
            assert_eq!(fold(text), words);
        }
    }

    #[test]
    fn respells_only_what_has_another_spelling() {
        let respell = |text, scripts| {
            let mut out = String::new();
            respell_into(text, scripts, &mut out);
            out
        };
        assert_eq!(respell("Mu\u{308}ller Århus", false), "mueller aarhus");
        assert_eq!(respell("Тверская", true), "tverskaya");
        assert_eq!(respell("Тверская", false), "");
        assert_eq!(respell("Café", true), "");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_gives_single_spaced_words(text in ".{0,40}") {
            let words = fold(&text);
            prop_assert!(words.is_empty() || words.split(' ').all(|word| !word.is_empty()));
            prop_assert!(!words.contains(char::is_control));
        }

        #[test]
        fn composed_and_decomposed_text_fold_alike(text in "[a-zA-Z0-9À-žΑ-ωА-яぁ-ん ,.-]{0,30}") {
            prop_assert_eq!(fold(&text), fold(&text.nfd().collect::<String>()));
        }
    }
}
