//! Splits an address written on one line, by the words and the shapes of postcodes that queries are read by.

use std::sync::LazyLock;

use vicus_text::{Class, Classes, Conventions, Lexicon, Role, Territory, fold_joined};

use super::text::fill;

/// American states that are written as countries are.
const STATES_LIKE_COUNTRIES: &str =
    "AL AR AZ CA CO DE GA ID IL IN KY LA MA MD ME MN MO MS MT NC NE PA SC SD TN VA Georgia";

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Split {
    pub number: String,
    pub street: String,
    pub unit: String,
    pub postcode: String,
    pub locality: String,
    pub region: String,
    pub country: String,
}

type Words<'a> = Vec<&'a str>;

/// `country` is the two-letter code of where the address is, if that is known.
pub(crate) fn split(line: &str, country: &str) -> Split {
    if let Some(split) = korean(line) {
        return split;
    }
    let (mut split, mut line) = (Split::default(), line.to_owned());
    // A dash parts an address, but not the two ends of a range.
    let range = line
        .find(" - ")
        .filter(|&at| is_number(&line[..at]) && line[at + 3..].split(' ').next().is_some_and(is_number));
    range.into_iter().for_each(|at| line.replace_range(at..at + 3, "-"));
    let pieces = line.split([',', '\n', '\r']).flat_map(|piece| piece.split(" - ")).map(words_of);
    let mut pieces: Vec<Words<'_>> = pieces.filter(|words: &Words<'_>| !words.is_empty()).collect();
    while let Some(at) = pieces.iter().position(|words| is_unit(words)).filter(|_| pieces.len() > 1) {
        split.add_unit(&pieces.remove(at));
    }
    // `s/n` says that the house has no number.
    pieces.retain(
        |words| !matches!(words[..], [only] if only.trim_end_matches('.').eq_ignore_ascii_case("s/n")),
    );
    // A building, or the town in countries that start with it, may come before the street.
    let has_number = |words: &Words<'_>| words.iter().any(|word| is_number(word));
    let has_house =
        |words: &Words<'_>| words.len() > 1 && words.iter().any(|w| is_number(w) && !is_postcode(w));
    let starts_with_house = |words: &Words<'_>| {
        let is_english = words.len() > 2 && is_number(words[0]) && words[2..].iter().any(ends_street);
        is_english || has_house(words) && postcode_in(words).is_none()
    };
    let is_street = |at: usize| {
        let has_own_number = pieces.get(at + 1).is_some_and(|next| is_only_number(next, false));
        starts_with_house(&pieces[at]) || has_own_number && has_street_kind(&pieces[at].join(" "))
    };
    let is_name = |words: &Words<'_>| !has_number(words) || words.len() == 1 && is_postcode(words[0]);
    let names = pieces.iter().take_while(|words| is_name(words)).count();
    let is_plain_street = pieces.get(1).is_some_and(|next| is_only_number(next, false));
    let street_at = (1..pieces.len().min(names + 1)).find(|&at| is_street(at)).filter(|_| !is_plain_street);
    // After a street, a short piece with a number is a district, as in `Praha 1`.
    let follows_street = |&at: &usize| {
        has_street_kind(&pieces[0].join(" "))
            && !has_street_kind(&pieces[at].join(" "))
            && !is_number(pieces[at][0])
    };
    pieces.drain(..street_at.filter(|at| !follows_street(at)).unwrap_or(0));
    // `12, rue de la Paix` and `Via Verdi, 8`.
    let has_postcode = pieces.iter().skip(2).any(|words| postcode_in(words).is_some());
    let is_house = |words: &[&str]| {
        is_only_number(words, has_postcode || !Conventions::of(country).is_postcode(words[0]))
    };
    if let [first, second, ..] = &pieces[..]
        && (is_house(first) || is_house(second) && !has_number(first))
    {
        let second = pieces.remove(1);
        pieces[0].extend(second);
    }
    match &pieces[..] {
        [] => return split,
        [town, land]
            if !has_number(town)
                && land.concat().len() > 2
                && Territory::country(&land.join(" "))
                    .is_some_and(|it| is_plausible(it, &land.join(" "), country)) =>
        {
            return Split { locality: town.join(" "), country: land.join(" "), ..split };
        }
        [town, region]
            if !has_number(town)
                && !has_street_kind(&town.join(" "))
                && region.concat().len() > 3
                && is_a_state(&region.join(" "), country) =>
        {
            return Split { locality: town.join(" "), region: region.join(" "), ..split };
        }
        _ => {}
    }
    let mut street = pieces.remove(0);
    // In `17 W Adams St Chicago, IL 60603`, the town has no comma before it.
    if let [state] = &pieces[..]
        && matches!(state[..], [code, zip] if code.len() == 2 && classes(code).has(Class::Place) && is_postcode(zip))
    {
        street.append(&mut pieces.remove(0));
    }
    let is_number_last = Conventions::of(country).number_follows_street;
    // Where the number comes last, so many digits are the house's unless one comes before them.
    let ends_in_house = is_number_last
        && street.iter().skip(1).position(|word| is_number(word)) == street.len().checked_sub(2);
    if pieces.is_empty() {
        let end = if ends_in_house { street.len() } else { end_of_street(&street, country) };
        pieces.push(street.split_off(end));
    }
    let is_number_first = street.first().is_some_and(|word| is_number(word));
    split.take_street(street, is_number_last);
    // A floor and door, as in `Calle Mayor 12, 3º B, Madrid`.
    if pieces.len() > 1 && pieces[0][0].starts_with(char::is_numeric) && postcode_in(&pieces[0]).is_none() {
        fill(&mut split.unit, &pieces.remove(0).join(" "));
    }
    pieces.retain(|words| postcode_in(words).is_some() || !is_premises(words));
    split.take_places(pieces, is_number_first, country);
    split
}

/// A Korean address goes from the province down to the road and its number. Remarks follow.
fn korean(line: &str) -> Option<Split> {
    if line.is_ascii() {
        return None;
    }
    let words = Vec::from_iter(line.split([' ', ',', '(']).filter(|word| !word.is_empty()));
    let at = words
        .windows(2)
        .position(|it| it[0].ends_with(['로', '길', '동', '리', '가']) && is_number(it[1]))?;
    let area = |endings: &[char]| {
        words[..at].iter().find(|it| it.ends_with(endings)).copied().unwrap_or_default().into()
    };
    Some(Split {
        street: words[at].into(),
        number: words[at + 1].into(),
        region: area(&['도']),
        locality: area(&['시', '군']),
        ..Split::default()
    })
}

/// A Japanese or Chinese address, whose last numbers are the house's.
pub(crate) fn unspaced(line: &str) -> Option<Split> {
    let is_han = |c: char| matches!(c, '\u{3040}'..='\u{9fff}');
    let line = line
        .split_whitespace()
        .next()
        .filter(|first| first.starts_with(is_han) && first.len() * 2 > line.len())?;
    let is_sign = |c: char| matches!(c, '-' | '－' | '−' | 'ー' | '‐' | '之' | '番' | '地' | '号' | '號');
    let house = line[line.trim_end_matches(|c: char| c.is_numeric() || is_sign(c)).len()..]
        .trim_start_matches(is_sign);
    let digits = Vec::from_iter(house.split(is_sign).filter(|it| !it.is_empty()).map(fold_joined));
    Some(Split {
        street: line[..line.len() - house.len()].into(),
        number: digits.join("-"),
        ..Split::default()
    })
}

/// Whether it names an area and then one within it, as a Japanese or Chinese address does.
pub(crate) fn is_east_asian(line: &str) -> bool {
    let is_kind = |c: &char| "都道府県省市区區县縣郡町村镇鎮乡鄉路街".contains(*c);
    line.chars().skip(1).filter(is_kind).count() > 1
}

/// Whether a word of the text is a kind of street, or ends in one.
pub(crate) fn has_street_kind(text: &str) -> bool {
    static ENDINGS: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let groups = Lexicon::shared().groups().filter(|(class, _)| *class == Class::Ending);
        groups.flat_map(|(_, forms)| forms).map(String::as_str).filter(|form| form.len() > 2).collect()
    });
    text.split([' ', ',', '-', '/', '.']).map(fold_joined).filter(|word| word.len() > 1).any(|word| {
        // The lexicon counts these as fillers, because people leave them out.
        matches!(&*word, "ul" | "ulica" | "ulice")
            || Lexicon::shared().look_up(&word).0.has(Class::Street)
            || ENDINGS.iter().any(|it| word.ends_with(it))
    })
}

/// A code is a country's only where the point agrees: `SE` is a state of Brazil too, and `S/N` is no number.
fn is_plausible(named: Territory, text: &str, country: &str) -> bool {
    fold_joined(text).len() > 3 || country.is_empty() || named.country == country
}

/// Most regions are named after a town, but states are not.
fn is_a_state(text: &str, country: &str) -> bool {
    Territory::regions(&fold_joined(text))
        .iter()
        .any(|it| it.country == country && it.division.eq_ignore_ascii_case("state"))
}

/// With no country, a region of any.
pub(crate) fn is_region_of(text: &str, country: &str) -> bool {
    Territory::regions(&fold_joined(text)).iter().any(|it| country.is_empty() || it.country == country)
}

/// Whether a piece after the street is a mall, an estate or another street, and so no town.
fn is_premises(words: &[&str]) -> bool {
    const PREMISES: &str = "mall centre center plaza shopping retail business industrial estate building tower floor campus \
                            edificio comercial commercial galeria esquina esq corner opposite opp near behind frente";
    let is_listed = |word: &&str| PREMISES.split(' ').any(|it| *it == fold_joined(word));
    let is_street =
        |word: &&str| matches!(&*fold_joined(word), "road" | "rd" | "street" | "avenue" | "highway");
    words.len() > 1 && (words.iter().any(is_listed) || words.last().is_some_and(is_street))
}

impl Split {
    fn add_unit(&mut self, words: &[&str]) {
        self.unit = [&*self.unit]
            .into_iter()
            .filter(|it| !it.is_empty())
            .chain(words.iter().copied())
            .collect::<Vec<_>>()
            .join(" ");
    }

    fn take_street(&mut self, mut words: Words<'_>, is_number_last: bool) {
        // `Unit 5 12 High St`, `#140 618 7 St` and `Shop 2/45 Bay St`.
        while let Some(length) =
            [2, 1].into_iter().find(|&length| words.len() > length + 1 && is_unit(&words[..length]))
        {
            let Some((unit, house)) = words[length - 1]
                .split_once(['/', '-'])
                .filter(|it| is_number(it.1) && !is_number(words[length]))
            else {
                if !is_number(words[length]) && !is_unit(&words[length..length + 2]) {
                    break;
                }
                self.add_unit(&Vec::from_iter(words.drain(..length)));
                continue;
            };
            self.add_unit(&[&words[..length - 1], &[unit]].concat());
            words.splice(..length, [house]);
        }
        // The number in `Carrera 7` is the street's.
        let own = if words.first().is_some_and(|word| classes(word).has(Class::Street)) { 2 } else { 0 };
        let follows_house = |at: usize| words[..at].iter().skip(own).any(|word| is_number(word));
        let starts_unit = |&at: &usize| {
            is_unit(&words[at..]) && (follows_house(at) || !words[at].starts_with('#'))
                || follows_house(at) && words.len() > at + 2 && is_unit(&words[at..at + 2])
        };
        if let Some(at) = (2..words.len()).find(starts_unit) {
            self.add_unit(&words.split_off(at));
        }
        // In Latin America, `#` announces the house.
        if words.first() == Some(&"#") {
            words.remove(0);
        }
        let signed = words.iter().rposition(|word| word.starts_with('#')).filter(|&at| at > 0);
        if let Some(at) = signed {
            self.number = words.split_off(at).concat().replace('#', "");
        } else if is_number_last
            && words.len() > 2
            && is_number(words[0])
            && starts_house(&words, words.len() - 1)
        {
            // `9 de Julio 1200`.
            self.number = words.pop().unwrap_or_default().into();
        } else if is_spaced_range(&words) {
            self.number = Vec::from_iter(words.drain(..2)).join("-");
        } else if words.len() > 1 && is_number(words[0]) {
            let length = if words.len() > 2 && ends_number(words[1]) { 2 } else { 1 };
            self.number = words.drain(..length).collect::<Vec<_>>().join(" ");
        } else if let Some(at) = (1..words.len()).find(|&at| starts_house(&words, at)) {
            let mut house = words.split_off(at);
            let has_suffix = house.get(1).is_some_and(|word| !word.starts_with(char::is_numeric));
            let unit = house.split_off(1 + usize::from(has_suffix));
            self.number = house.join(" ");
            fill(&mut self.unit, &unit.join(" "));
        } else if let Some(at) = (1..words.len()).find(|&at| is_number_last && follows_name(&words, at)) {
            // What follows the house is a district or a landmark, as it would be after a comma.
            self.number = words.split_off(at)[0].into();
        }
        self.street = words.join(" ");
    }

    fn take_places(&mut self, mut pieces: Vec<Words<'_>>, is_number_first: bool, in_country: &str) {
        let ends_in_postcode = pieces
            .last()
            .is_some_and(|words| words.len() > 1 && postcode_in(words).is_some_and(|it| it.start > 0));
        if let Some((words, span)) =
            pieces.iter_mut().rev().find_map(|words| postcode_in(words).map(|s| (words, s)))
        {
            self.postcode = words.drain(span).collect::<Vec<_>>().join(" ");
        }
        pieces.retain(|words| !words.is_empty());
        let is_code =
            |word: &str| (2..=3).contains(&word.len()) && word.bytes().all(|b| b.is_ascii_uppercase());
        if let Some(last) = pieces.last().map(|words| words.join(" ")) {
            // `CA` and `Georgia` are states sooner than countries, unless a state comes before them.
            let is_doubtful =
                last.len() == 2 && !matches!(last.as_str(), "US" | "UK" | "GB") || last == "Georgia";
            let is_american = is_number_first && STATES_LIKE_COUNTRIES.split(' ').any(|state| state == last);
            let follows_state = match &pieces[..] {
                [.., _, before, _] => !is_american || before.last().is_some_and(|word| is_code(word)),
                _ => false,
            };
            if pieces.len() > 1
                && (!is_doubtful || follows_state)
                && Territory::country(&last).is_some_and(|it| is_plausible(it, &last, in_country))
            {
                self.country = last;
                pieces.pop();
            }
        }
        let is_only_piece = pieces.len() == 1;
        if let Some(last) = pieces.last_mut() {
            let is_shouted = last.len() > 1 && !last.concat().contains(char::is_lowercase);
            let key = fold_joined(&last.concat());
            // Otherwise the last is the town, after one of its districts.
            let is_region = is_region_of(&key, in_country)
                || classes(&key).has(Class::Place)
                || !self.country.is_empty()
                || ends_in_postcode && in_country != "GB";
            let is_its_code = |word: &&str| {
                is_code(word)
                    && (word.len() == 2
                        || is_region_of(word, in_country)
                        || !is_shouted && in_country.is_empty())
            };
            if last.last().is_some_and(is_its_code) {
                self.region = last.pop().unwrap_or_default().into();
            } else if !is_only_piece && is_region {
                self.region = std::mem::take(last).join(" ");
            }
        }
        self.locality =
            pieces.iter().rfind(|words| !words.is_empty()).map_or_else(String::new, |words| words.join(" "));
    }
}

/// Without the signs that announce a number, as in `No. 12` and `Nr.12`.
fn words_of(piece: &str) -> Words<'_> {
    let words = piece.split_whitespace().map(|word| {
        // `N.` is north.
        let is_sign = |sign: &str| announces_number(sign) && (sign.len() > 1 || word.contains(['º', '°']));
        let bare =
            word.split_once(['.', ':', 'º', '°']).filter(|(sign, _)| is_sign(sign)).map(|(_, rest)| rest);
        bare.or(word.strip_prefix('№')).filter(|rest| !rest.starts_with(char::is_alphabetic)).unwrap_or(word)
    });
    let mut words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    if matches!(words[..], [sign, number] if sign.len() > 1 && announces_number(sign) && is_number(number)) {
        words.remove(0);
    }
    words
}

fn announces_number(word: &str) -> bool {
    classes(word).plays(Role::Sign) || matches!(word.trim_end_matches('.'), "дом" | "д" | "буд")
}

/// `12`, `12b`, `3/40` or `214-10`, but not `5th` or `17.`.
fn is_number(word: &str) -> bool {
    let letters = word.chars().take_while(|c| !matches!(c, '-' | '/')).filter(|c| c.is_alphabetic()).count();
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '/' | '–'));
    word.starts_with(|c: char| c.is_ascii_digit()) && is_plain && (letters <= 1 || word.ends_with("bis"))
}

fn is_only_number(words: &[&str], is_no_postcode: bool) -> bool {
    match words {
        [number] => is_number(number) && (is_no_postcode || !is_postcode(number)),
        [number, ending] => is_number(number) && (ending.len() == 1 || ends_number(ending)),
        [number, unit @ ..] => is_number(number) && is_unit(unit),
        _ => false,
    }
}

/// Whether the words from here on are a house number, perhaps with a letter and a flat's number.
fn starts_house(words: &[&str], at: usize) -> bool {
    let is_small = |word: &&str| is_number(word) || word.chars().count() <= 2 || ends_number(word);
    // These never name a street alone, as `Markt` and `Ring` do.
    let is_bare_kind = at == 1
        && matches!(
            &*fold_joined(words[0]),
            "jalan" | "jln" | "lorong" | "soi" | "calle" | "carrera" | "rua" | "avenida"
        );
    let is_road = is_bare_kind || has_own_number(words[at - 1]);
    is_number(words[at]) && !is_road && words[at + 1..].iter().all(is_small)
}

/// `67 69 rue Monge`, but not `10 12 St NW`, whose second number is the street's.
fn is_spaced_range(words: &[&str]) -> bool {
    let [low, high, kind, _, ..] = words else { return false };
    let is_near = |(low, high): (u32, u32)| (1..=20).contains(&high.saturating_sub(low));
    low.parse().ok().zip(high.parse().ok()).is_some_and(is_near)
        && classes(kind).has(Class::Street)
        && !ends_street(kind)
}

/// Whether this word is a number after a street's whole name. A small one may be a date's.
fn follows_name(words: &[&str], at: usize) -> bool {
    let before = words[at - 1];
    words[at].parse().is_ok_and(|number: u32| number > 31)
        && before.chars().count() > 3
        && !classes(before).has(Class::Street)
        && !has_own_number(before)
}

fn is_unit(words: &[&str]) -> bool {
    let is_label = |word: &str| word.chars().count() == 1 || word.contains(char::is_numeric);
    // `FL` is Florida.
    let is_floor = |word: &str| classes(word).has(Class::Floor) && !classes(word).has(Class::Place);
    let names_unit = |word: &str| word.len() > 1 && (classes(word).has(Class::Unit) || is_floor(word));
    match words {
        [only] => only.len() > 1 && (only.starts_with('#') || only.len() <= 5 && only.ends_with("/F")),
        ["#", label] => is_label(label),
        [label, floor] if is_floor(floor) => is_label(label),
        // Or the block of a house, in Russian.
        [name, label] => {
            (names_unit(name) || matches!(*name, "строение" | "корпус" | "корп." | "стр.")) && is_label(label)
        }
        _ => false,
    }
}

pub(crate) fn classes(word: &str) -> Classes {
    Lexicon::shared().look_up(&fold_joined(word)).0
}

/// `bis` and `½`. A lone letter may as well begin the street.
fn ends_number(word: &str) -> bool {
    matches!(word, "1/2" | "½") || word.len() > 2 && classes(word).has(Class::Suffix)
}

/// Whether a number after this word is a road's, a milestone's or a post box's, and not a house's.
fn has_own_number(word: &str) -> bool {
    word.trim_end_matches('.').eq_ignore_ascii_case("km")
        || word.len() > 2 && (classes(word).plays(Role::Road) || classes(word).plays(Role::PostBox))
}

fn is_postcode(word: &str) -> bool {
    !word.contains(char::is_lowercase) && Conventions::of("").is_postcode(word)
}

fn postcode_in(words: &[&str]) -> Option<std::ops::Range<usize>> {
    // Digits alone are parted only after the third, and letters alone begin no code: `CA 9411` is two things.
    let is_pair = |pair: &[&str]| {
        let is_digits = pair.iter().all(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        let may_part = if is_digits { (pair[0].len(), pair[1].len()) == (3, 2) } else { pair[1].len() <= 4 };
        may_part && pair[0].contains(char::is_numeric) && is_postcode(&pair.concat())
    };
    let pair = words.windows(2).position(is_pair).map(|at| at..at + 2);
    pair.or_else(|| words.iter().rposition(|word| is_postcode(word)).map(|at| at..at + 1))
}

fn ends_street(word: &&str) -> bool {
    classes(word).plays(Role::StreetEnd)
}

/// On a line without commas, only a postcode shows that a town follows the street.
fn end_of_street(words: &[&str], country: &str) -> usize {
    let is_local = |span: &std::ops::Range<usize>| {
        Conventions::of(country).is_postcode(&words[2..][span.clone()].concat())
    };
    let Some(postcode) = words.get(2..).and_then(postcode_in).filter(is_local).map(|span| span.start + 2)
    else {
        return words.len();
    };
    let before = &words[..postcode];
    if !is_number(words[0]) {
        let house = before.iter().rposition(|word| is_number(word));
        return house
            .map_or(words.len(), |at| if starts_house(before, at.max(1)) { postcode } else { at + 1 });
    }
    if is_unit(&words[postcode - 1..]) || has_own_number(before[postcode - 1]) {
        return words.len();
    }
    let Some(last) = (1..postcode).find(|&at| ends_street(&words[at]) && (at > 1 || words[at].len() > 6))
    else {
        return postcode;
    };
    let end = last
        + 1
        + before[last + 1..]
            .iter()
            .take_while(|word| ends_street(word) && word.len() == 2 && !word.eq_ignore_ascii_case("st"))
            .count();
    match before[end..] {
        [first, ..] if first.starts_with('#') && first.len() > 1 => end + 1,
        [first, second, ..] if is_unit(&[first, second]) => end + 2,
        _ => end,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_of_many_countries_split_into_their_parts() {
        for (line, parts) in [
            ("9 Bay St", "9|Bay St|||||"),
            ("9 Bay St, San Francisco, CA 94111, USA", "9|Bay St||94111|San Francisco|CA|USA"),
            ("9 Bay St San Francisco CA 94111", "9|Bay St||94111|San Francisco|CA|"),
            (
                "1600 Pennsylvania Ave NW Washington DC 20500",
                "1600|Pennsylvania Ave NW||20500|Washington|DC|",
            ),
            ("350 5th Ave Suite 200, New York, NY", "350|5th Ave|Suite 200||New York|NY|"),
            ("350 5th Ave Suite 2000", "350|5th Ave|Suite 2000||||"),
            ("12 Ocean Dr, Miami, FL 33139", "12|Ocean Dr||33139|Miami|FL|"),
            ("1 Peach St\nAtlanta, Georgia", "1|Peach St|||Atlanta|Georgia|"),
            ("5 Elm St, Hyde Park, Chicago, IL 60615", "5|Elm St||60615|Chicago|IL|"),
            ("5 King St, Toronto, ON, CA", "5|King St|||Toronto|ON|CA"),
            ("Ringweg 5, Munich, Bavaria, DE", "5|Ringweg|||Munich|Bavaria|DE"),
            ("City Hall, 1200 Main St, Dallas, TX", "1200|Main St|||Dallas|TX|"),
            ("Marktplatz, 9000 St Gallen", "|Marktplatz||9000|St Gallen||"),
            ("1200 Highway 1604", "1200|Highway 1604|||||"),
            ("Flat 2, 10 High St, London SW1A 2AA, UK", "10|High St|Flat 2|SW1A 2AA|London||UK"),
            ("Mill House, 4 Mill Lane, Ely", "4|Mill Lane|||Ely||"),
            ("3/40 Bay St, Gosford NSW 2250", "3/40|Bay St||2250|Gosford|NSW|"),
            ("Annankatu 7 B 12, 00120 Helsinki, Finland", "7 B|Annankatu|12|00120|Helsinki||Finland"),
            ("Annankatu 7 00120 Helsinki", "7|Annankatu||00120|Helsinki||"),
            ("Straße des 17. Juni 135, 10623 Berlin", "135|Straße des 17. Juni||10623|Berlin||"),
            ("12 bis, rue de la Paix, 75002 Paris", "12 bis|rue de la Paix||75002|Paris||"),
            ("12 rue du 8 Mai 1945, 69100 Villeurbanne", "12|rue du 8 Mai 1945||69100|Villeurbanne||"),
            ("Via Verdi, 8, 38122 Trento", "8|Via Verdi||38122|Trento||"),
            ("Dam 1, 1012 JS Amsterdam", "1|Dam||1012 JS|Amsterdam||"),
            ("Marktplatz, 01067 Dresden", "|Marktplatz||01067|Dresden||"),
            ("Calle Mayor, 12, 3º B, 28013 Madrid, España", "12|Calle Mayor|3º B|28013|Madrid||España"),
            (
                "Av. Paulista, 1578 - Bela Vista, São Paulo - SP, 01310-200",
                "1578|Av. Paulista||01310-200|São Paulo|SP|",
            ),
            ("Keizersgracht 123-II, Amsterdam", "123-II|Keizersgracht|||Amsterdam||"),
            ("Atatürk Cad. No:12, Ankara", "12|Atatürk Cad.|||Ankara||"),
            (
                "Strada Lipscani nr. 5, ap. 12, 030031 București",
                "5|Strada Lipscani|ap. 12|030031|București||",
            ),
            ("Hauptstraße 4, Whg. 3, 1010 Wien", "4|Hauptstraße|Whg. 3|1010|Wien||"),
            ("Helsinki, Finland", "||||Helsinki||Finland"),
            ("5th Avenue", "|5th Avenue|||||"),
            ("G/F 12 Nathan Road", "12|Nathan Road|G/F||||"),
            ("Carretera de Toledo km. 14", "|Carretera de Toledo km. 14|||||"),
            ("16 - 18 Mill Lane", "16-18|Mill Lane|||||"),
            ("17 W ADAMS ST CHICAGO, IL 60603", "17|W ADAMS ST||60603|CHICAGO|IL|"),
            ("67 69 rue Monge", "67-69|rue Monge|||||"),
            ("10 12 St NW", "10|12 St NW|||||"),
            ("Route 66", "|Route 66|||||"),
            (" , ", "||||||"),
            ("#210 455 9 Ave SE", "455|9 Ave SE|#210||||"),
            ("Shop 4, Level 2, Harbour Mall, 16 Bay Rd, Kew", "16|Bay Rd|Shop 4 Level 2||Kew||"),
            ("Suite 3/45 Bay St", "45|Bay St|Suite 3||||"),
            ("Los Robles 120 Local 3 B", "120|Los Robles|Local 3 B||||"),
            ("Carrera 7 # 32-16, Bogotá", "32-16|Carrera 7|||Bogotá||"),
            ("4 Mill Lane, Eastfield, Oak Retail Park", "4|Mill Lane|||Eastfield||"),
            ("4 Mill Lane, Eastfield, Ely", "4|Mill Lane|||Ely||"),
            ("Mill Lane, 2 Oak Rd", "2|Oak Rd|||||"),
            ("Vodičkova ulice, Praha 1", "|Vodičkova ulice|||Praha 1||"),
            ("г. Тверь, ул. Мира, д. 6", "6|ул. Мира|||||"),
            ("Тверь, п.Заречье, ул.Мира, д.6", "6|ул.Мира|||||"),
            ("170100, Тверь, Тверской бульвар, 6 корп. 2", "6|Тверской бульвар|корп. 2||||"),
            ("경기도 안산시 상록구 공원로 44 (사동), 1층", "44|공원로|||안산시|경기도|"),
            ("улица Мира, дом 6, строение 2", "6|улица Мира|строение 2||||"),
            ("中央区銀座5丁目7番1号", "7-1|中央区銀座5丁目|||||"),
        ] {
            let Split { number, street, unit, postcode, locality, region, country } =
                unspaced(line).unwrap_or_else(|| split(line, ""));
            assert_eq!(
                [number, street, unit, postcode, locality, region, country].join("|"),
                parts,
                "{line}"
            );
        }
    }

    #[test]
    fn the_country_tells_a_house_from_a_postcode_or_a_name() {
        for (line, country, parts) in [
            ("Rua das Flores, 1563", "BR", "1563|Rua das Flores|"),
            ("Marktplatz, 9000", "CH", "|Marktplatz|9000"),
            ("Calle Olmos 1187 Barrio Norte", "AR", "1187|Calle Olmos|"),
            ("Avenida General 25 de Mayo", "AR", "|Avenida General 25 de Mayo|"),
            ("9660 SOUTH 1300 EAST", "US", "9660|SOUTH 1300 EAST|"),
            ("Jalan 6C/5, Bangi", "MY", "|Jalan 6C/5|"),
            ("Calle Mayor, s/n.", "ES", "|Calle Mayor|"),
            ("Calle 45 Norte", "AR", "|Calle 45 Norte|"),
        ] {
            let Split { number, street, postcode, .. } = split(line, country);
            assert_eq!([number, street, postcode].join("|"), parts, "{line}");
        }
    }
}
