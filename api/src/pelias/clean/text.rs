//! `text` and the fields of a structured search.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;
use vicus_geocoder::Structured;
use vicus_text::repair_mojibake;

use super::Cleaner;
use crate::pelias::params::FIELDS;

const MAX_GRAPHEMES: usize = 140;
const QUOTES: &str = "\"'«»‘’‚‛“”„‟‹›⹂「」『』〝〞〟";

impl Cleaner<'_> {
    pub(in crate::pelias) fn search_text(&mut self) -> String {
        self.text(|c| c.is_whitespace() || QUOTES.contains(c))
    }

    pub(in crate::pelias) fn autocomplete_text(&mut self) -> String {
        let text = self.text(char::is_whitespace);
        if !text.is_empty() && text.chars().all(|c| c.is_whitespace() || ",/\\".contains(c)) {
            self.fail("invalid `text` input: must contain more than just delimiters");
        }
        text
    }

    fn text(&mut self, is_trimmed: fn(char) -> bool) -> String {
        let text = normalise(self.get("text").unwrap_or_default());
        let text = self.cut("text", text.trim_matches(is_trimmed));
        if text.is_empty() {
            self.fail("invalid param 'text': text length, must be >0");
        }
        self.echo.field("text", &text);
        text
    }

    pub(in crate::pelias) fn structured(&mut self) -> Structured {
        let mut has_any = false;
        let mut field = |name| {
            let text = normalise(self.get(name).unwrap_or_default());
            has_any |= !text.trim().is_empty();
            self.cut(name, &text.split_whitespace().collect::<Vec<_>>().join(" "))
        };
        let query = Structured {
            venue: field("venue"),
            address: field("address"),
            neighbourhood: field("neighbourhood"),
            borough: field("borough"),
            locality: field("locality"),
            county: field("county"),
            region: field("region"),
            postalcode: field("postalcode"),
            country: field("country"),
        };
        if !has_any {
            let names: Vec<_> = FIELDS.iter().map(|param| param.name).collect();
            self.fail(format!("at least one of the following fields is required: {}", names.join(", ")));
        }
        query
    }

    fn cut(&mut self, name: &str, text: &str) -> String {
        if text.len() > MAX_GRAPHEMES
            && let Some((end, _)) = text.grapheme_indices(true).nth(MAX_GRAPHEMES)
        {
            self.warn(format!("param '{name}' truncated to {MAX_GRAPHEMES} characters"));
            return text[..end].to_owned();
        }
        text.to_owned()
    }
}

/// NFKC, without control characters, emoji, symbols and stray accents. A line break parts words.
fn normalise(text: &str) -> String {
    // Normalising would take apart the signs that show a wrong encoding.
    let text = repair_mojibake(text);
    let keep = |c: char| match c {
        _ if c.is_whitespace() => Some(' '),
        _ if c.is_control() => None,
        '\u{300}'..='\u{36f}'
        | '\u{1ab0}'..='\u{1aff}'
        | '\u{1dc0}'..='\u{1dff}'
        | '\u{fe00}'..='\u{fe0f}' => None,
        '\u{fe20}'..='\u{fe2f}'
        | '\u{200b}'
        | '\u{200d}'..='\u{200f}'
        | '\u{feff}'
        | '\u{fff9}'..='\u{fffd}' => None,
        // The minus sign, which Japanese addresses use as a hyphen.
        '\u{2212}' => Some('-'),
        '\u{2070}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}' | '\u{e0000}'..='\u{e01ef}' => None,
        _ => Some(c),
    };
    if text.is_ascii() {
        text.chars().filter_map(keep).collect()
    } else {
        text.nfkc().filter_map(keep).collect()
    }
}

#[test]
fn only_what_cannot_be_part_of_a_name_goes() {
    for (text, clean) in [
        ("Cafe\u{301} ☕️🇫🇮", "Café "),
        ("１２ Ｍａｉｎ\tSt\0", "12 Main St"),
        ("दिल्ली กรุงเทพ", "दिल्ली กรุงเทพ"),
        ("A & B #3, 1−2", "A & B #3, 1-2"),
    ] {
        assert_eq!(normalise(text), clean);
    }
}
