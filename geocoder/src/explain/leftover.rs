//! Accounts for the words that no phrase of the record explains.

use vicus_index::{Candidate, Field, Kind};
use vicus_schema::{Placetype, Point};
use vicus_text::Class;

use super::cost::{self, doubt, nudge};
use super::{Explanation, Piece, Subject};
use crate::query::{Query, Slot, Word, Words, extent, positions, span};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leftover {
    /// A house number that the street lacks.
    pub number: Words,
    /// Fillers, a postal district, and a unit or postcode where the record has none to compare.
    pub harmless: Words,
    /// The name of a place that the record is near, though not in by its parents.
    pub near: Words,
    /// The name of a place that the record is far from, or another postcode or unit than its own.
    pub contradicted: Words,
    pub unexplained: Words,
}

/// An administrative record that some words of the query name.
#[derive(Clone, Debug)]
pub(crate) struct NamedPlace {
    pub words: Words,
    pub placetype: Placetype,
    pub point: Point,
    /// How far from its point it may stretch.
    pub reach_m: f64,
    /// Whether the words could hardly be anything else. Nearly every word is some village.
    pub is_firm: bool,
}

/// The doubt for each word of a unit that the record does not have.
const UNIT_WORD: f32 = 0.03;

/// Prices what is left, and says whether the explanation can stand.
pub(super) fn settle(
    it: &mut Explanation,
    query: &Query<'_>,
    candidate: &Candidate,
    places: &[NamedPlace],
) -> bool {
    let has = |wanted| candidate.profile.phrases().any(|(field, _)| field == wanted);
    let mut left = query.all() & !it.explained();
    let mut take = |words: Words| {
        let taken = left & words;
        left &= !taken;
        taken
    };
    let lacks_unit = it.subject == Subject::Address && !it.has(Field::Unit) && has(Field::Unit);
    it.cost += nudge(if lacks_unit { 0.01 } else { 0.0 }) + doubt(if query.is_cut { 0.5 } else { 0.0 });
    if it.explained() == query.all() {
        return !it.pieces[0].is_generic || it.pieces.len() == 1;
    }

    // Other words may name another street than the postcode's.
    if it.subject == Subject::Address && it.pieces[0].field == Field::Postcode {
        return false;
    }
    if it.subject == Subject::Street {
        it.leftover.number = take(house_number(it, query));
        it.cost += if it.leftover.number == 0 { cost::FREE } else { cost::MISSING_NUMBER };
    }
    let units = take(query.select(query.all(), |word| word.is_unit) | bare_unit(it, query));
    if lacks_unit {
        it.leftover.contradicted |= units
    } else {
        it.leftover.harmless |= units
    }
    it.cost += nudge(if lacks_unit && units != 0 { 0.05 } else { 0.0 });
    // A postcode comes after what it places. Before it, such digits are a house number.
    let codes = query.select(!span(0..extent(it.subject_words).start + 1) & query.all(), |word| word.is_code);
    if it.subject != Subject::Postcode {
        let codes = take(codes);
        // One street or town has several postcodes, and a ZIP+4 has more digits than its ZIP.
        let is_wrong = matches!(it.subject, Subject::Name | Subject::Address)
            && has(Field::Postcode)
            && !it.has(Field::Postcode);
        if is_wrong {
            it.leftover.contradicted |= codes
        } else {
            it.leftover.harmless |= codes
        }
        let elsewhere = nudge(if has(Field::Postcode) { 0.05 } else { 0.0 });
        it.cost += if codes == 0 { cost::FREE } else { doubt(if is_wrong { 0.3 } else { 0.15 }) + elsewhere };
    }
    let district = take(postal_district(it, query));
    it.leftover.harmless |= district;
    it.cost += if district == 0 { cost::FREE } else { doubt(0.15) };
    let slight = take(query.select(query.all(), |word| word.is_slight()));
    it.leftover.harmless |= slight;
    it.cost += doubt(cost::UNEXPLAINED * query.weight(slight) + UNIT_WORD * units.count_ones() as f32);

    let is_inside = |place: &NamedPlace| {
        // Parents settle which region or country it is in, but a town's name is used well beyond its bounds.
        let is_settled = place.placetype <= Placetype::Region && has(Field::Parent(place.placetype));
        !is_settled && place.point.metres_to(candidate.point) <= place.reach_m
    };
    for place in places {
        if place.words & !left == 0 && is_inside(place) {
            it.leftover.near |= place.words;
            left &= !place.words;
            it.cost += doubt(if has(Field::Parent(place.placetype)) { 0.3 } else { 0.22 });
        }
    }
    let is_place = matches!(it.kind, Kind::Place(_));
    // What comes before a town is finer than it, and so no rival.
    let is_rival = |place: &&NamedPlace| {
        place.is_firm && place.words & !left == 0 && (!is_place || place.words > it.subject_words)
    };
    let rivals = places.iter().filter(is_rival).fold(0, |words, place| words | place.words);
    let wrong_parts =
        query.select(left, |word| matches!(word.slot, Slot::Town | Slot::Region | Slot::Country));
    let has_parents = candidate.profile.phrases().any(|(field, _)| matches!(field, Field::Parent(_)));
    let rivals = rivals | if has_parents && !is_place { wrong_parts } else { 0 };
    it.leftover.contradicted |= rivals;
    it.leftover.unexplained = left & !rivals;
    it.cost += nudge(if rivals == 0 { 0.0 } else { cost::CONTRADICTION });
    if left == 0 {
        return !it.pieces[0].is_generic;
    }

    let weight = query.weight(left);
    if is_place && it.subject == Subject::Name {
        // A town stands in for anything within it, however many words that takes.
        it.cost += nudge((0.35 + cost::UNEXPLAINED * weight).min(1.0 + 0.25 * weight));
        it.cost += nudge(if left >> extent(it.subject_words).start != 0 { 0.3 } else { 0.0 });
        return stands_as_place(it, query, left);
    }
    let leading = query.select(left & span(0..extent(it.subject_words).start), |word| word.is_telling());
    let is_buried = leading != 0 && it.subject != Subject::Address && it.leftover.number == 0;
    it.cost += nudge(cost::UNEXPLAINED * weight + if is_buried { 0.5 } else { 0.0 });
    stands_as_part(it, query)
}

/// The stair and flat of `Annankatu 7 B 12`: short words after the house number, up to another number.
fn bare_unit(it: &Explanation, query: &Query<'_>) -> Words {
    let [street, number, ..] = it.pieces[..] else { return 0 };
    if it.subject != Subject::Address || number.words < street.words {
        return 0;
    }
    let start = extent(number.words).end;
    let is_free = |at: &usize| {
        let word = &query.words[*at];
        let is_short = word.text.chars().count() <= if word.is_number { 3 } else { 1 };
        is_short && !word.is_code && query.segment(start - 1) & !it.explained() & 1 << at != 0
    };
    let last =
        (start..query.words.len()).take_while(is_free).take(2).filter(|&at| query.words[at].is_number).last();
    last.filter(|_| query.words[start].joint.is_none()).map_or(0, |last| span(start..last + 1))
}

/// What the post adds to a town's name: `København V`, `Praha 1`, `Paris Cedex 04`.
fn postal_district(it: &Explanation, query: &Query<'_>) -> Words {
    let is_town = |piece: &&Piece| {
        matches!(piece.field, Field::Parent(Placetype::Locality | Placetype::Borough))
            && piece.words > it.subject_words
    };
    let Some(start) = it.pieces.iter().find(is_town).map(|town| extent(town.words).start) else { return 0 };
    let rest = query.segment(start) & !span(0..start) & !it.explained();
    let is_minor = |word: &Word| {
        let is_short = word.text.chars().count() <= if word.is_number { 2 } else { 1 };
        (is_short || word.classes.has(Class::Common)) && !word.is_telling() && !word.classes.has(Class::Place)
    };
    // After a bare street and its town, a number is more likely the house's.
    let is_whole = it.subject != Subject::Street || it.leftover.number != 0;
    if is_whole && rest.count_ones() <= 2 && query.select(rest, is_minor) == rest { rest } else { 0 }
}

/// The unexplained number next to the street.
fn house_number(it: &Explanation, query: &Query<'_>) -> Words {
    let (street, explained) = (extent(it.subject_words), it.explained());
    let options = query
        .numbers()
        .filter(|number| explained >> extent(*number).start & 1 == 0)
        .map(|number| number & !explained)
        .filter(|&number| {
            let (first, both) = (&query.words[extent(number).start], extent(number | it.subject_words));
            let between = span(both) & !number & !span(street.clone());
            let is_parted = first.segment != query.words[street.start].segment;
            let is_postcode =
                first.is_code && number > it.subject_words && (is_parted || first.text.len() > 4);
            !first.is_unit && !is_postcode && query.select(between, |word| word.weight > 0.35) == 0
        });
    options
        .min_by_key(|&number| {
            query.words[extent(number).start].segment.abs_diff(query.words[street.start].segment)
        })
        .unwrap_or(0)
}

fn stands_as_place(it: &Explanation, query: &Query<'_>, left: Words) -> bool {
    let name = &it.pieces[0];
    let beside = left & query.segment(extent(name.words).start);
    let has = |test: fn(&Word) -> bool| query.select(beside, test) != 0;
    // In `12 Washington Street`, Washington is the street's name.
    let names_street = has(|word| word.is_street_kind()) && !has(|word| word.is_telling());
    let is_short = positions(name.words).map(|at| query.words[at].text.len()).sum::<usize>() <= 3;
    let is_guess =
        it.pieces.len() == 1 && (beside != 0 && (is_short || name.cost.doubt > 0.0) || !name.is_whole);
    let is_telling = query.select(name.words, |word| word.is_telling()) != 0 || beside == 0;
    is_telling && !name.is_generic && !names_street && !is_guess
}

/// With words unexplained, the rest must be sound enough to be more than chance.
fn stands_as_part(it: &Explanation, query: &Query<'_>) -> bool {
    let edited = it.pieces.iter().fold(0, |words, piece| words | piece.edited());
    let strange = query.weight(it.leftover.unexplained);
    let subject = query.weight(it.subject_words | it.leftover.number);
    let sound = query.weight((it.explained() | it.leftover.number | it.leftover.near) & !edited);
    let is_named =
        it.subject != Subject::Name || query.select(it.subject_words, |word| word.is_telling()) != 0;
    let is_sure = it.pieces[0].is_whole && it.pieces[0].edited() == 0;
    !it.pieces[0].is_generic
        && is_named
        && 2.0 * subject >= strange
        && (sound > strange || is_sure && sound == strange)
}
