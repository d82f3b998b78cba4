//! Marks the words that their neighbours show to be postcodes, units, floors or parts of a house number.
//!
//! A mark only changes how much a word weighs. A record that has the word otherwise still explains it.

use std::ops::Range;

use vicus_text::{Class, Lexicon, Role, is_unspaced};

use super::Word;
use super::words::{LETTER, SLIGHT, TELLING};

pub(super) fn mark(lexicon: &Lexicon, words: &mut [Word], is_typing: bool) {
    join_columns(words);
    let (count, numbers) = (words.len(), words.iter().filter(|word| word.is_number).count());
    for segment in words.chunk_by_mut(|a, b| a.segment == b.segment) {
        let mut start = 0;
        while start < segment.len() {
            let end = chunk_end(segment, start);
            mark_code(segment, start..end);
            // The only number after a name is the house's, as in `á Flat 25`.
            if numbers > 1 || start == 0 {
                mark_unit(segment, start..end);
            }
            mark_post_box(lexicon, segment, start);
            start = end;
        }
        mark_numbers(segment);
        weigh_ends(segment, is_typing, segment.len() == count);
    }
    mark_floor_and_door(words);
    words
        .iter_mut()
        .filter(|word| word.is_unit)
        .for_each(|word| (word.weight, word.is_code) = (SLIGHT / 2.0, false));
    if is_typing && let [.., before, last] = words {
        let is_ending =
            before.is_number && last.joint.is_some() && ["s", "n", "r", "t", "e"].contains(&&*last.text);
        // `5t` is on its way to `5th`, which folds to `5`. A lone Korean consonant begins any syllable.
        let is_begun = is_ending || last.text.starts_with(|c| ('\u{1100}'..='\u{11ff}').contains(&c));
        last.weight = if is_begun { SLIGHT / 2.0 } else { last.weight.max(LETTER) };
    }
}

/// Drops the commas that a table's columns leave inside a street, as in `5, B, AVENUE, D ITALIE`.
fn join_columns(words: &mut [Word]) {
    let is_alone = |words: &[Word], at: usize| {
        words.iter().filter(|word| word.segment == words[at].segment).count() == 1
    };
    for at in 0..words.len() {
        let (word, before) = (&words[at], words[..at].last());
        let is_suffix = word.letters() == 1 || word.classes.has(Class::Suffix);
        let is_kind = word.classes.has(Class::Street) && !word.classes.has(Class::Place);
        let is_one_part = |other: &&Word| other.slot == word.slot;
        if word.is_number || !is_suffix && !is_kind || !is_alone(words, at) {
            continue;
        }
        let follows_name = before.is_some_and(|word| {
            !word.is_number && word.weight >= TELLING && !word.classes.has(Class::Suffix)
        });
        let joins_before = if word.text.len() > 1 && is_kind {
            follows_name
        } else {
            before.is_some_and(|word| word.is_number)
                && (!is_kind || words.get(at + 1).is_some_and(Word::is_street_kind))
        };
        let other = if joins_before { before } else { words.get(at + 1).filter(|_| is_kind) };
        if let Some(other) = other.filter(is_one_part).map(|other| (other.segment, other.clause)) {
            (words[at].segment, words[at].clause) = other;
        }
    }
}

fn chunk_end(segment: &[Word], start: usize) -> usize {
    start + 1 + segment[start + 1..].iter().take_while(|word| word.joint.is_some()).count()
}

fn letters(words: &[Word]) -> usize {
    words.iter().map(|word| word.text.len()).sum()
}

/// `10115`, `1900-312`, `EC4A`, and the second half of `EC4A 4AS` or `5411 PA`.
fn mark_code(segment: &mut [Word], chunk: Range<usize>) {
    let words = &segment[chunk.clone()];
    let is_short = words.iter().all(|word| word.is_number || word.text.len() <= 2);
    let has_number = words.iter().any(|word| word.is_number);
    let is_road = words[0].classes.plays(Role::Road) && words.len() == 2 && words[1].text.len() <= 3;
    let before = segment[..chunk.start].last().filter(|word| word.is_code);
    let is_code = is_short && has_number && !is_road && (!words[0].is_number || words[0].text.len() >= 4)
        || before.is_some() && is_short && (2..=3).contains(&letters(words)) && words.len() > 1
        || before.is_some_and(|word| word.text.len() == 4)
            && words[0].text.len() == 2
            && words[0].is_telling()
            && !words[0].is_ending;
    if is_code {
        // A postcode's second half adds little to its first.
        let share = if before.is_some() { 0.25 } else { 1.0 } / words.len() as f32;
        for word in &mut segment[chunk] {
            (word.is_code, word.weight) = (true, share);
        }
    } else if words[0].is_ending {
        // `1200 St Clair` is likelier than the postcode `1200 ST`.
        segment[chunk.start].weight = LETTER;
    }
}

/// `apt 5b`, `#12`, `3rd floor` and `floor 3`.
fn mark_unit(segment: &mut [Word], chunk: Range<usize>) {
    let at = chunk.start;
    let (is_unit, is_floor) = (segment[at].classes.has(Class::Unit), segment[at].classes.has(Class::Floor));
    // Before a street, `#12` is the house.
    if segment[at].is_hashed && at > 0 && chunk.len() <= 2 && segment[chunk.end - 1].joint != Some("-") {
        return segment[chunk].iter_mut().for_each(|word| word.is_unit = true);
    }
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
        (Some(number), _) if number.is_ordinal || segment[at].joint.is_some() => at - 1..at + 1,
        (_, Some(value)) => at..value.end,
        // Alone after a street, the number is the house's.
        (Some(_), None) if at + 1 == segment.len() && (at == 1 || segment[at - 2].is_number) => {
            at - 1..at + 1
        }
        _ => return,
    };
    segment[marked].iter_mut().for_each(|word| word.is_unit = true);
}

/// `PO Box 412` and `BP 37`.
fn mark_post_box(lexicon: &Lexicon, segment: &mut [Word], start: usize) {
    let Some(length) = segment[start..].iter().take(4).position(|word| word.is_number) else { return };
    let name = &segment[start..start + length];
    let classes = match name {
        [] => return,
        [word] => word.classes,
        _ => lexicon.look_up(&name.iter().map(|word| &*word.text).collect::<String>()).0,
    };
    // After a name, `Pl. 3` is a square.
    if classes.plays(Role::PostBox) && (start == 0 || !name[0].is_street_kind()) {
        let end = chunk_end(segment, start + length);
        segment[start..end].iter_mut().for_each(|word| word.is_unit = true);
    }
}

/// The `2º izq` and `4º D` that follow a house number in Spain and Portugal.
fn mark_floor_and_door(words: &mut [Word]) {
    for at in 2..words.len() {
        let is_door = |word: &Word| word.classes.plays(Role::Door) || word.letters() == 1;
        let next = words.get(at + 1).filter(|next| next.segment == words[at].segment);
        let is_floor = words[at].is_ordinal
            && words[at].text.len() <= 2
            && next.is_none_or(|it| is_door(it) || it.is_code);
        let is_door = words[at].classes.plays(Role::Door) && !words[at].classes.has(Class::Filler);
        let (house, name) = (&words[at - 1], &words[at - 2]);
        let follows_house = (is_floor && name.weight >= LETTER && !name.is_number || is_door)
            && (house.is_number || house.is_unit)
            && !house.is_code;
        let follows_floor =
            house.is_unit && house.is_ordinal && words[at].letters() == 1 && !words[at].is_number;
        words[at].is_unit |= follows_house || follows_floor;
    }
}

/// The `a` of `12a`, the `bis` of `12 bis` and the `14` of `12-14`.
fn mark_numbers(segment: &mut [Word]) {
    for at in 1..segment.len() {
        let (before, word) = (&segment[at - 1], &segment[at]);
        // `12 S Elm St` and `12 r Haute` go on with the street.
        let begins_street = (word.classes.has(Class::Common)
            || word.classes.has(Class::Street)
                && segment.get(at + 1).is_some_and(|next| !next.is_street_kind() && !next.is_number)
                && at == 1)
            && word.joint.is_none()
            && at + 1 < segment.len();
        let is_letter = word.letters() == 1 && !word.text.starts_with(is_unspaced) && !begins_street;
        let is_suffix = !word.is_number
            && before.is_number
            && (is_letter || word.classes.has(Class::Suffix) && !begins_street);
        let is_tied = word.is_number && word.joint.is_some() && (before.is_number || before.continues_number);
        if (is_suffix && !before.is_ordinal || is_tied) && word.is_unit == before.is_unit {
            segment[at].continues_number = true;
            if !segment[at].is_code {
                segment[at].weight = if is_tied { TELLING } else { LETTER };
                // Two halves say as much as one number.
                segment[at - 1].weight = segment[at - 1].weight.min(if is_tied { TELLING } else { 1.0 });
            }
        } else if word.letters() == 1 && !word.is_number && segment.get(at + 1).is_some_and(Word::is_telling)
        {
            segment[at].is_shortened = !segment[at].text.starts_with(is_unspaced);
        }
    }
}

fn weigh_ends(segment: &mut [Word], is_typing: bool, is_whole_query: bool) {
    // With no more than a postcode after it, `IN` is Indiana, unless it follows a house number.
    if let Some(at) = segment.iter().rposition(|word| !word.is_code)
        && segment[at].classes.has(Class::Place)
        && (segment[at].is_slight() || at == 0)
        && !segment[..at].last().is_some_and(|word| word.is_number)
        && !is_typing
    {
        segment[at].weight = 1.0;
    }
    // Any other filler is out of place at the end, but for the sign that closes a house number. A last
    // word that is being typed may go on.
    let closes_number =
        matches!(segment, [.., number, sign] if number.is_number && sign.classes.plays(Role::Sign));
    if let [.., last] = segment
        && last.is_slight()
        && !closes_number
        && (!is_typing || is_whole_query)
    {
        last.weight = LETTER;
    }
}
