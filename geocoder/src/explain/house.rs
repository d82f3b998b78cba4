//! Whether a typed number is the record's house number, by the conventions of the record's country.

use vicus_text::{Conventions, Pair};

use super::Piece;
use crate::evidence::{Evidence, Feature};
use crate::query::{Query, Words, extent, positions, span};

/// The run of words that a number is written in, as `12-14a` is for its `14`.
pub(super) fn written_number(query: &Query<'_>, words: Words) -> Words {
    query.numbers().filter(|run| run & words != 0).fold(words, |all, run| all | run)
}

/// Adds how well the number fits, or says that it cannot be the house's. `own` is the record's number.
pub(super) fn testify(
    query: &Query<'_>,
    conventions: &Conventions,
    (street, number): (&Piece, &Piece),
    own: &str,
    evidence: &mut Evidence,
) -> bool {
    use Feature::*;
    let run = written_number(query, number.words) & !street.words;
    let (extra, first) = (run & !number.words, &query.words[extent(number.words).start]);
    let pairs = typed_pairs(query, conventions, run);
    if number.joins_digits {
        let is_block = match run.count_ones() {
            1 => first.text.len() > 2 && conventions.pairs("99", "-", "27").any(|pair| pair == Pair::Block),
            _ => pairs == [Pair::Block],
        };
        if !is_block {
            return false;
        }
    } else if query.any(extra, |word| word.is_number) {
        add_half(&pairs, extent(run).start == extent(number.words).start, evidence);
    } else if let [low, high] = Vec::from_iter(
        own.split(' ')
            .filter(|_| !number.is_whole)
            .filter(|it| it.starts_with(|c: char| c.is_ascii_digit()))
            .take(2),
    )[..]
        && number.missing > 0.3
    {
        // Folding has dropped the sign between the record's two numbers.
        let pairs =
            Vec::from_iter(["-", "/"].into_iter().flat_map(|sign| conventions.pairs(low, sign, high)));
        add_half(&without_flats_in_a_block(pairs), number.covered & 1 == 1, evidence);
    } else {
        // In `7 B 12`, the letter is a stair's.
        let is_stair = extra != 0
            && query.words.get(extent(run).end).is_some_and(|next| next.is_number && !next.is_code);
        evidence.add(NumberLetter, extra != 0 && !is_stair || number.missing > 0.0);
    }
    evidence.add(NumberMisread, first.is_unit);

    let both = extent(street.words | run);
    let between = span(both.clone()) & !street.words & !run;
    let strangers = query.select(between, |word| word.weight > 0.35);
    let is_parted = query.words[both.start].segment != query.words[both.end - 1].segment;
    evidence.add(NumberApart, strangers.count_ones().min(2) as f32);
    evidence.add(NumberFar, is_parted && strangers != 0);
    evidence.add(NumberOrder, (run > street.words) != conventions.number_follows_street);
    true
}

fn add_half(pairs: &[Pair], is_first: bool, evidence: &mut Evidence) {
    if pairs.contains(&Pair::Range) {
        // A range is placed at its start.
        evidence.add(Feature::NumberInRange, if is_first { 1.0 } else { 1.25 });
    } else if pairs.contains(&if is_first { Pair::HouseFlat } else { Pair::FlatHouse }) {
        evidence.add(Feature::NumberWithFlat, true);
    } else {
        evidence.add(Feature::NumberMisread, true);
    }
}

/// What the first two numbers of a run may be.
fn typed_pairs(query: &Query<'_>, conventions: &Conventions, run: Words) -> Vec<Pair> {
    let mut numbers = positions(run).map(|at| &query.words[at]).filter(|word| word.is_number);
    let Some((first, second)) = numbers.next().zip(numbers.next()) else { return Vec::new() };
    if first.is_hashed {
        return vec![Pair::FlatHouse];
    }
    without_flats_in_a_block(
        conventions.pairs(&first.text, second.joint.unwrap_or("/"), &second.text).collect(),
    )
}

/// Where `99-27` may be one house, it is not flat 99 of house 27.
fn without_flats_in_a_block(mut pairs: Vec<Pair>) -> Vec<Pair> {
    if pairs.contains(&Pair::Block) {
        pairs.retain(|pair| matches!(pair, Pair::Block | Pair::Range));
    }
    pairs
}

/// The part of a typed number that is the house's, for a street that lacks it.
pub(crate) fn house_in(query: &Query<'_>, conventions: &Conventions, run: Words) -> Words {
    let Some(second) = positions(run).filter(|&at| query.words[at].is_number).nth(1) else { return run };
    match typed_pairs(query, conventions, run)[..] {
        [Pair::Block, ..] | [_, Pair::Block] => run,
        [Pair::FlatHouse] => run & !span(0..second),
        _ => run & span(0..second),
    }
}

/// The unexplained number next to the street.
pub(super) fn missing_number(query: &Query<'_>, street: Words, explained: Words) -> Words {
    let start = &query.words[extent(street).start];
    let options = query.numbers().map(|number| number & !explained).filter(|&number| {
        let Some(first) = positions(number).next().map(|at| &query.words[at]) else { return false };
        let between = span(extent(number | street)) & !number & !span(extent(street));
        let is_postcode =
            first.is_code && number > street && (first.segment != start.segment || first.text.len() > 4);
        first.is_number && !first.is_unit && !is_postcode && !query.any(between, |word| word.weight > 0.35)
    });
    options
        .min_by_key(|&number| query.words[extent(number).start].segment.abs_diff(start.segment))
        .unwrap_or(0)
}
