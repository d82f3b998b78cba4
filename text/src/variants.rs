//! Other ways in which a folded word is written: variant letters, joined articles and figures.
//!
//! Folding keeps these apart, since they sometimes tell two names apart. A query tries each.

use std::sync::LazyLock;

use foldhash::HashMap;

const HAN_DIGITS: [char; 10] = ['〇', '一', '二', '三', '四', '五', '六', '七', '八', '九'];
const ROMAN_UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];

static HAN: LazyLock<HashMap<char, String>> = LazyLock::new(|| {
    let mut others = HashMap::<char, String>::default();
    let lines = include_str!("../data/han-variants.txt").lines().filter(|line| !line.starts_with('#'));
    for group in lines.flat_map(str::split_whitespace) {
        for character in group.chars() {
            others.entry(character).or_default().push_str(group);
        }
    }
    others
});

/// The other spellings of a folded word in the Han, Arabic or Hebrew script. A word that `is_unfinished`
/// also gives the Korean syllables that it may become.
pub fn variants(word: &str, is_unfinished: bool) -> Vec<String> {
    let mut all = match word.chars().next().unwrap_or_default() {
        first @ '\u{4e00}'..='\u{9fff}' => {
            HAN.get(&first).into_iter().flat_map(|others| others.chars().map(String::from)).collect()
        }
        '\u{5d0}'..='\u{5ea}' => vec![toggled(word, "ה")],
        '\u{620}'..='\u{6d3}' => arabic(word),
        first @ '\u{ac00}'..='\u{d7a3}' if is_unfinished => syllables(first),
        _ => Vec::new(),
    };
    all.sort_unstable();
    all.dedup();
    all.retain(|other| other != word && !other.is_empty());
    all
}

fn toggled(word: &str, article: &str) -> String {
    word.strip_prefix(article).map_or_else(|| [article, word].concat(), str::to_owned)
}

fn arabic(word: &str) -> Vec<String> {
    let mut all = vec![word.replace('ی', "ي").replace('ک', "ك"), word.replace('ي', "ی").replace('ك', "ک")];
    for alike in [&['ة', 'ه'][..], &['ى', 'ي', 'ی']] {
        if let Some(stem) = word.strip_suffix(alike) {
            all.extend(alike.iter().map(|last| format!("{stem}{last}")));
        }
    }
    let others = Vec::from_iter(all.iter().map(|spelling| toggled(spelling, "ال")));
    [all, others].concat()
}

/// A keyboard shows a syllable before its last consonant is typed. It also shows the next syllable's first
/// consonant as this one's last, until a vowel follows.
fn syllables(typed: char) -> Vec<String> {
    const FINALS: u32 = 28;
    let last = (typed as u32 - 0xac00) % FINALS;
    let finals = match last {
        0 => 1..FINALS,
        // ㄱ, ㄴ, ㄹ and ㅂ begin the double consonants, which follow them in the table.
        1..=3 => 1..4,
        4..=6 => 4..7,
        8..=15 => 8..16,
        17..=18 => 17..19,
        _ => 0..0,
    };
    finals
        .chain([0])
        .filter_map(|other| char::from_u32(typed as u32 - last + other))
        .map(String::from)
        .collect()
}

/// A number from 1 to 99 in Han figures, and up to 39 in Roman ones too.
pub fn figures(number: u8) -> (String, Option<String>) {
    let (tens, units) = (usize::from(number / 10 % 10), usize::from(number % 10));
    let han = [
        (tens > 1).then(|| HAN_DIGITS[tens]),
        (tens > 0).then_some('十'),
        (units > 0).then(|| HAN_DIGITS[units]),
    ];
    (han.into_iter().flatten().collect(), (tens < 4).then(|| "x".repeat(tens) + ROMAN_UNITS[units]))
}

/// The number that [`figures`] writes so.
pub fn value_of_figures(text: &str) -> Option<u8> {
    static VALUES: LazyLock<HashMap<String, u8>> = LazyLock::new(|| {
        let both = |number| {
            let (han, roman) = figures(number);
            roman.into_iter().chain([han]).map(move |text| (text, number))
        };
        (1..100).flat_map(both).collect()
    });
    VALUES.get(text).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variants_go_both_ways() {
        for (a, b) in
            [("台", "臺"), ("駅", "驛"), ("جده", "جدة"), ("گرک", "گرك"), ("رياض", "الرياض"), ("גפן", "הגפן")]
        {
            assert!(variants(a, false).contains(&b.into()) && variants(b, false).contains(&a.into()), "{a}");
        }
        assert!(variants("street", true).is_empty() && variants("", true).is_empty());
    }

    #[test]
    fn only_an_unfinished_syllable_goes_on() {
        assert!(variants("우", true).contains(&"울".into()) && variants("칭", true).contains(&"치".into()));
        assert!(variants("우", false).is_empty());
    }

    #[test]
    fn figures_are_read_as_they_are_written() {
        assert_eq!(figures(24), ("二十四".into(), Some("xxiv".into())));
        assert_eq!(
            ["十", "十三", "ix", "iiii", ""].map(value_of_figures),
            [Some(10), Some(13), Some(9), None, None]
        );
    }
}
