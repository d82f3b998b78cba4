//! Splits a query into words, and judges how much each says.

use vicus_text::{Class, Classes, Lexicon, fold_into, is_unspaced, respell_into};

use super::Slot;

/// A word of at most this weight may be absent from a record that is meant all the same.
const SLIGHT: f32 = 0.1;
/// A word of at least this weight can name something by itself.
const TELLING: f32 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: String,
    pub respelt: Option<String>,
    pub slot: Slot,
    /// Counts the commas and parts before it.
    pub segment: usize,
    /// What ties it to the word before, when no space parts them.
    pub joint: Option<&'static str>,
    pub classes: Classes,
    pub weight: f32,
    pub is_number: bool,
    /// A number with an ending, such as `3rd` or `3.`.
    is_ordinal: bool,
    /// The `a` of `12a`, or the `14` of `12-14`.
    pub continues_number: bool,
    /// Belongs to a unit or a floor.
    pub is_unit: bool,
    /// Written as postcodes are.
    pub is_code: bool,
}

impl Word {
    pub(crate) fn is_slight(&self) -> bool {
        self.weight <= SLIGHT
    }

    /// Whether it is a word of a name, as opposed to a number or a kind of street.
    pub(crate) fn is_telling(&self) -> bool {
        self.weight >= TELLING && !self.is_number && !self.is_code
    }

    pub(crate) fn is_street_kind(&self) -> bool {
        self.text.len() > 1 && (self.classes.has(Class::Street) || self.classes.has(Class::Ending))
    }
}

/// How much a folded word says about which place is meant, from 0 to 1.
pub(crate) fn weight_of(word: &str, classes: Classes) -> f32 {
    let mut letters = word.chars();
    let (first, is_alone) = (letters.next().unwrap_or_default(), letters.next().is_none());
    match first {
        '0'..='9' => 1.0,
        _ if classes.has(Class::Filler) => SLIGHT,
        _ if [Class::Street, Class::Ending, Class::Common].iter().any(|&class| classes.has(class)) => 0.35,
        _ if is_unspaced(first) => TELLING,
        _ if is_alone => 0.3,
        _ => 1.0,
    }
}

pub(super) fn split(lexicon: &Lexicon, parts: &[(&str, Slot)]) -> Vec<Word> {
    let segments = parts.iter().flat_map(|&(text, slot)| {
        text.split([',', ';', '，', '、', '،', '\n', '|']).map(move |segment| (segment, slot))
    });
    let (mut words, mut folded, mut respelt) = (Vec::<Word>::with_capacity(12), String::new(), String::new());
    for (segment, (text, slot)) in segments.enumerate() {
        for chunk in text.split_whitespace() {
            folded.clear();
            respelt.clear();
            fold_into(chunk, &mut folded);
            respell_into(chunk, true, &mut respelt);
            let count = folded.split(' ').count();
            let mut spellings = respelt.split_terminator(' ').filter(|_| respelt.split(' ').count() == count);
            let start = words.len();
            for text in folded.split_terminator(' ') {
                let is_number = text.starts_with(|c: char| c.is_ascii_digit());
                let classes = lexicon.look_up(text).0;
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
                // House numbers are stored without leading zeros, and postcodes with them.
                let unpadded = Some(text.trim_start_matches('0')).filter(|digits| !digits.is_empty());
                let other = spellings.next().filter(|_| !is_number).or(unpadded);
                words.push(Word {
                    text: text.to_owned(),
                    respelt: other.filter(|&other| other != text).map(str::to_owned),
                    slot,
                    segment,
                    joint,
                    classes,
                    weight: weight_of(text, classes),
                    is_number,
                    is_ordinal: is_number && count == 1 && !chunk.ends_with(|c: char| c.is_ascii_digit()),
                    continues_number: false,
                    is_unit: chunk.starts_with('#') && start > 0 && count <= 2 && !chunk.contains('-'),
                    is_code: slot == Slot::Postcode,
                });
            }
        }
    }
    words
}

/// Adjusts each word's weight by its neighbours.
pub(super) fn weigh(words: &mut [Word], is_typing: bool) {
    let count = words.len();
    for segment in words.chunk_by_mut(|a, b| a.segment == b.segment) {
        let mut start = 0;
        while start < segment.len() {
            let end = chunk_end(segment, start);
            mark_code(segment, start..end);
            mark_unit(segment, start..end);
            start = end;
        }
        for at in 1..segment.len() {
            let (before, word) = (&segment[at - 1], &segment[at]);
            let is_direction =
                word.classes.has(Class::Common) && word.joint.is_none() && at + 1 < segment.len();
            let is_letter =
                word.text.chars().count() == 1 && !word.text.starts_with(is_unspaced) && !is_direction;
            let is_suffix =
                !word.is_number && before.is_number && (is_letter || word.classes.has(Class::Suffix));
            let is_tied =
                word.is_number && word.joint.is_some() && (before.is_number || before.continues_number);
            if (is_suffix && !before.is_ordinal || is_tied) && word.is_unit == before.is_unit {
                segment[at].continues_number = true;
                segment[at].weight = if is_tied { TELLING } else { 0.3 };
                // Either half may be the house's number: `12-14` is a range, and `204-3547` a unit and a house.
                segment[at - 1].weight = segment[at - 1].weight.min(if is_tied { TELLING } else { 1.0 });
            }
        }
        // With no more than a postcode after it, `IN` is Indiana, unless it follows a house number.
        if let Some(at) = segment.iter().rposition(|word| !word.is_code)
            && segment[at].is_slight()
            && segment[at].classes.has(Class::Place)
            && !segment[..at].last().is_some_and(|word| word.is_number)
            && !is_typing
        {
            segment[at].weight = 1.0;
        }
        // Any other filler is out of place at the end, and a last word that is being typed may go on.
        let is_whole_query = segment.len() == count;
        if let [.., last] = segment
            && last.is_slight()
            && (!is_typing || is_whole_query)
        {
            last.weight = 0.3;
        }
    }
    words.iter_mut().filter(|word| word.is_unit).for_each(|word| word.weight = SLIGHT / 2.0);
    if is_typing && let [.., before, last] = words {
        let is_ending =
            before.is_number && last.joint.is_some() && ["s", "n", "r", "t", "e"].contains(&&*last.text);
        // `5t` is on its way to `5th`, which folds to `5`.
        last.weight = if is_ending { SLIGHT / 2.0 } else { last.weight.max(0.3) };
    }
}

fn chunk_end(segment: &[Word], start: usize) -> usize {
    start + 1 + segment[start + 1..].iter().take_while(|word| word.joint.is_some()).count()
}

fn letters(words: &[Word]) -> usize {
    words.iter().map(|word| word.text.len()).sum()
}

/// `10115`, `1900-312`, `EC4A`, and the second half of `EC4A 4AS` or `5411 PA`.
fn mark_code(segment: &mut [Word], chunk: std::ops::Range<usize>) {
    let words = &segment[chunk.clone()];
    let is_short = words.iter().all(|word| word.is_number || word.text.len() <= 2);
    let has_number = words.iter().any(|word| word.is_number);
    let follows_code = chunk.start > 0 && segment[chunk.start - 1].is_code;
    let is_code = is_short && has_number && (!words[0].is_number || words[0].text.len() >= 4)
        || follows_code && is_short && (2..=3).contains(&letters(words)) && words.len() > 1
        || follows_code
            && segment[chunk.start - 1].text.len() == 4
            && words[0].text.len() == 2
            && words[0].weight > TELLING;
    if is_code {
        let share = 1.0 / words.len() as f32;
        for word in &mut segment[chunk] {
            (word.is_code, word.weight) = (true, word.weight.min(share));
        }
    }
}

/// `apt 5b`, `3rd floor` and `floor 3`.
fn mark_unit(segment: &mut [Word], chunk: std::ops::Range<usize>) {
    let at = chunk.start;
    let (is_unit, is_floor) = (segment[at].classes.has(Class::Unit), segment[at].classes.has(Class::Floor));
    // The Polish `m` marks a flat after a house number, but elsewhere it is `Avenue M`.
    let is_letter = segment[at].text.len() == 1 && !segment[..at].last().is_some_and(|word| word.is_number);
    if !is_unit && !is_floor || is_letter {
        return;
    }
    let after = (at + 1 < segment.len()).then(|| at + 1..chunk_end(segment, at + 1)).filter(|value| {
        let value = &segment[value.clone()];
        letters(value) <= if is_floor { 2 } else { 4 }
            && value.iter().all(|word| word.is_number || word.text.len() == 1)
    });
    let before = segment[..at].last().filter(|word| is_floor && word.is_number && word.text.len() <= 2);
    let marked = match (before, after) {
        (Some(number), _) if number.is_ordinal => at - 1..at + 1,
        (_, Some(value)) => at..value.end,
        // Alone after a street, the number is the house's.
        (Some(_), None) if at + 1 == segment.len() && (at == 1 || segment[at - 2].is_number) => {
            at - 1..at + 1
        }
        _ => return,
    };
    segment[marked].iter_mut().for_each(|word| word.is_unit = true);
}
