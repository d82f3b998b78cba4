//! Numbers as people and spreadsheets write them.

use unicode_normalization::UnicodeNormalization;

/// Marks that only ever group digits.
const GROUPING: [char; 4] = [' ', '\'', '’', '_'];

/// Full-width digits, odd spaces and typographic minus signs become plain.
fn plain(text: &str) -> String {
    text.replace('º', "°").nfkc().map(|c| if matches!(c, '−' | '–') { '-' } else { c }).collect()
}

/// A finite number with a decimal point or comma. Where both occur, the first groups thousands.
pub fn parse_decimal(text: &str) -> Option<f64> {
    let tolerant = || {
        let text = plain(text);
        let (whole, fraction) = text.rsplit_once(['.', ',']).unwrap_or((&text, ""));
        if whole.contains(text[whole.len()..].chars().next().unwrap_or('.')) {
            return None;
        }
        format!("{}.{fraction}", ungrouped(whole)?).parse().ok()
    };
    text.parse().ok().or_else(tolerant).filter(|number: &f64| number.is_finite())
}

/// The digits of `1 234 567`, provided that each mark is followed by three.
fn ungrouped(text: &str) -> Option<String> {
    let groups = text.split(|c| GROUPING.contains(&c) || c == '.' || c == ',');
    groups.clone().skip(1).all(|group| group.len() == 3).then(|| groups.collect())
}

/// A whole number, 0 or more.
pub fn parse_count(text: &str) -> Result<u64, &'static str> {
    let fits = |count: &u64| i64::try_from(*count).is_ok();
    if let Some(count) = text.parse().ok().filter(fits) {
        return Ok(count);
    }
    let text = plain(text);
    let grouped = ungrouped(&text)
        .filter(|_| !text.starts_with(['0', '.', ',']))
        .and_then(|digits| digits.parse().ok());
    if grouped.is_some() && text.matches('.').count() == 1 {
        return Err("the point could mark thousands or decimals: write only digits");
    }
    let whole =
        || parse_decimal(&text).filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|n| n as u64);
    grouped.or_else(whole).filter(fits).ok_or("give a whole number, 0 or more")
}

/// Degrees or metres: `-60.17`, `60,17`, `60.17° S` or `60°10'12"N`.
pub fn parse_coordinate(text: &str) -> Option<f64> {
    parse_decimal(text).or_else(|| parse_angle(&plain(text).to_uppercase()))
}

fn parse_angle(text: &str) -> Option<f64> {
    const HEMISPHERES: [char; 4] = ['N', 'E', 'S', 'W'];
    let bare =
        text.strip_prefix(HEMISPHERES).or_else(|| text.strip_suffix(HEMISPHERES)).unwrap_or(text).trim();
    let has_hemisphere = bare.len() < text.trim().len();
    let unsigned = bare.strip_prefix('-').filter(|_| !has_hemisphere).unwrap_or(bare);
    if !has_hemisphere && !bare.contains(['°', ':']) {
        return None;
    }
    let parts = unsigned.split(['°', '\'', '′', '’', '"', '”', ':', ' ']).filter(|part| !part.is_empty());
    let parts = parts.map(|part| parse_decimal(part).filter(|n| *n >= 0.0)).collect::<Option<Vec<_>>>()?;
    let (degrees, rest) = parts.split_first()?;
    let whole_before_last = parts.iter().rev().skip(1).all(|part| part.fract() == 0.0);
    if rest.len() > 2 || rest.iter().any(|part| *part >= 60.0) || !whole_before_last {
        return None;
    }
    let size =
        degrees + rest.iter().zip([60.0, 3600.0]).map(|(part, per_degree)| part / per_degree).sum::<f64>();
    Some(if unsigned.len() < bare.len() || text.contains(['S', 'W']) { -size } else { size })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_in_every_spelling() {
        for (text, value) in [
            ("1,5", 1.5),
            ("−60.25", -60.25),
            ("６０.５", 60.5),
            ("6.05E+1", 60.5),
            ("6 672 000,5", 6_672_000.5),
            ("385,000.25", 385_000.25),
            ("60.5° S", -60.5),
            ("W 24.5", -24.5),
            ("60°30'36\"N", 60.51),
            ("-0°30′", -0.5),
        ] {
            assert_eq!(parse_coordinate(text), Some(value), "{text}");
        }
        for text in
            ["", "24.9abc", "NaN", "inf", "60.171.234", "60 10", "-60 S", "60°75'", "N", "..", "60.5°30'"]
        {
            assert_eq!(parse_coordinate(text), None, "{text}");
        }
    }

    #[test]
    fn counts_are_whole_and_unambiguous() {
        for (text, count) in
            [("0", 0), ("1,234", 1234), ("1.234.567", 1_234_567), ("12.0", 12), ("1.2e3", 1200)]
        {
            assert_eq!(parse_count(text), Ok(count), "{text}");
        }
        for text in ["1.5", "1.234", "0,125", "-1", "many", "99999999999999999999"] {
            assert!(parse_count(text).is_err(), "{text}");
        }
    }
}
