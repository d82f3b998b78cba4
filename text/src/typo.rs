//! Slips of the finger: a letter added, dropped, changed, or swapped with its neighbour.

/// How many slips a folded word may hold. A number holds none.
pub fn edits_allowed(word: &str) -> u8 {
    match word.chars().count() {
        _ if word.contains(|c: char| c.is_ascii_digit()) => 0,
        0..=3 => 0,
        4..=7 => 1,
        _ => 2,
    }
}

/// Compares a word with the start of a folded phrase, whose spaces do not count. Gives the bytes of the
/// phrase that the word stands for within so many edits: whole words, unless it may be a `prefix`.
pub fn misspelt_start(word: &str, phrase: &str, edits: u8, prefix: bool) -> Option<usize> {
    rest_after(word, phrase, edits, prefix).map(|rest| phrase.len() - rest.len())
}

fn next_letter(text: &str) -> Option<(char, &str)> {
    let mut letters = text.strip_prefix(' ').unwrap_or(text).chars();
    Some((letters.next().filter(|letter| !letter.is_ascii_digit())?, letters.as_str()))
}

fn rest_after<'a>(mut word: &str, mut phrase: &'a str, edits: u8, prefix: bool) -> Option<&'a str> {
    loop {
        if word.is_empty() && (prefix || phrase.is_empty() || phrase.starts_with(' ')) {
            return Some(phrase);
        }
        let (typed, meant) = (next_letter(word), next_letter(phrase));
        let with_edit = || {
            let go_on = |word, phrase| rest_after(word, phrase, edits.checked_sub(1)?, prefix);
            let both = typed.zip(meant);
            let swapped = || {
                let ((a, word), (b, phrase)) = both?;
                let ((c, word), (d, phrase)) = next_letter(word).zip(next_letter(phrase))?;
                go_on(word, phrase).filter(|_| (a, c) == (d, b))
            };
            (both.and_then(|((_, word), (_, phrase))| go_on(word, phrase)))
                .or_else(|| go_on(typed?.1, phrase))
                .or_else(|| go_on(word, meant?.1))
                .or_else(swapped)
        };
        match typed.zip(meant) {
            // At a space the phrase could also end, with the word's last letters as the slip.
            Some((a, b)) if a.0 == b.0 && edits > 0 && phrase.starts_with(' ') => {
                return rest_after(a.1, b.1, edits, prefix).or_else(with_edit);
            }
            Some((a, b)) if a.0 == b.0 => (word, phrase) = (a.1, b.1),
            _ if edits == 0 => return None,
            _ => return with_edit(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_slip_is_one_edit() {
        for typed in
            ["planetorium", "planetarum", "planettarium", "plantearium", "lanetarium", "planetariums"]
        {
            assert_eq!(misspelt_start(typed, "planetarium sud", 1, false), Some(11), "{typed}");
            assert_eq!(misspelt_start(typed, "planetarium sud", 0, false), None, "{typed}");
        }
        assert_eq!(misspelt_start("plnetorium", "planetarium", 1, false), None);
        assert_eq!(misspelt_start("plnetorium", "planetarium", 2, false), Some(11));
        assert_eq!(misspelt_start("твреская", "тверская", 1, false), Some(16));
    }

    #[test]
    fn a_word_may_span_several_or_begin_one() {
        assert_eq!(misspelt_start("lindenstrase", "linden strasse 7", 1, false), Some(14));
        assert_eq!(misspelt_start("plnetar", "planetarium", 1, false), None);
        assert_eq!(misspelt_start("plnetar", "planetarium", 1, true), Some(8));
    }

    #[test]
    fn numbers_take_no_edits() {
        assert_eq!(["12345", "rue", "main", "planetarium"].map(edits_allowed), [0, 0, 1, 2]);
        assert_eq!(misspelt_start("gates", "gate 5", 1, false), Some(4));
    }
}
