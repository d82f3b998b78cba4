//! Accounts for the words that no phrase of the record explains.

use vicus_index::{Field, Kind};
use vicus_schema::Placetype;
use vicus_text::{Class, Conventions, Role};

use super::{Explanation, Facts, NamedPlace, Piece, Subject, elsewhere, house, is_town};
use crate::evidence::Feature;
use crate::query::{Query, Word, Words, extent, positions, span};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leftover {
    /// A house number that the street lacks.
    pub number: Words,
    /// What is written onto the house's number, and the record lacks.
    pub number_rest: Words,
    /// Fillers, a postal district, and a unit or postcode where the record has none to compare.
    pub harmless: Words,
    /// The name of a place that the record is near, though not in by its parents.
    pub near: Words,
    /// The name of a place that the record is far from, or another postcode or unit than its own.
    pub contradicted: Words,
    pub unexplained: Words,
}

pub(super) fn settle(it: &mut Explanation, query: &Query<'_>, facts: &Facts<'_>, places: &[NamedPlace]) {
    it.leftover.unexplained = query.all() & !it.explained();
    let lacks_unit = it.subject == Subject::Address && facts.has_unit && !it.has(Field::Unit);
    it.evidence.add(Feature::UnitUnasked, lacks_unit);
    if it.leftover.unexplained == 0 {
        return;
    }
    let units = query.select(query.all(), |word| word.is_unit) | bare_unit(it, query);
    let units = take(it, units);
    *(if lacks_unit { &mut it.leftover.contradicted } else { &mut it.leftover.harmless }) |= units;
    it.evidence.add(Feature::OtherUnit, lacks_unit && units != 0);
    match it.subject {
        Subject::Street => {
            it.leftover.number = take(it, house::missing_number(query, it.subject_words, it.explained()));
            it.evidence.add(Feature::NumberMissing, it.leftover.number != 0);
        }
        Subject::Address => {
            it.leftover.number_rest = take(it, house::written_number(query, it.pieces[1].words))
        }
        _ => {}
    }
    it.evidence.add(Feature::Word, query.weight(it.leftover.number | it.leftover.number_rest));
    settle_postcode(it, query, facts);
    let level = take(it, level_word(it, query));
    it.evidence.add(Feature::Word, query.weight(level));
    it.evidence.add(Feature::LevelWord, level != 0);
    elsewhere::settle(it, query, facts, places);
    let harmless = postal_district(it, query) | query.select(query.all(), Word::is_slight);
    it.leftover.harmless |= level | take(it, harmless);
    if it.leftover.unexplained != 0 {
        testify_strays(it, query, places);
    }
}

/// Those of the words that were still unexplained.
pub(super) fn take(it: &mut Explanation, words: Words) -> Words {
    let taken = it.leftover.unexplained & words;
    it.leftover.unexplained &= !taken;
    taken
}

fn settle_postcode(it: &mut Explanation, query: &Query<'_>, facts: &Facts<'_>) {
    // A postcode comes after what it places. Before it, such digits are a house number.
    let is_postcode = it.kind == Kind::Place(Placetype::Postalcode);
    let after = query.all() & !span(0..extent(it.subject_words).start);
    let codes = take(it, query.select(after, |word| word.is_code));
    if codes == 0 {
        return;
    }
    let own = it.pieces.iter().find(|piece| piece.field == Field::Postcode || is_postcode);
    let is_other = match own {
        // A ZIP+4 has more digits than its ZIP.
        Some(piece) => !piece.is_whole && query.beside(piece.words) & codes != 0,
        None => !facts.postcode.is_empty() && !it.is_place(),
    };
    // One street has several postcodes.
    let is_wrong = is_other && it.subject != Subject::Street;
    *(if is_wrong { &mut it.leftover.contradicted } else { &mut it.leftover.harmless }) |= codes;
    it.evidence.add(Feature::OtherPostcode, is_other);
    let fits = |conventions: &Conventions| conventions.is_postcode(&query.text(codes));
    it.evidence.add(
        Feature::ForeignPostcode,
        own.is_none() && fits(Conventions::of("")) && !fits(facts.conventions()),
    );
    if is_other && own.is_none() {
        let (typed, own) = (query.joined(codes), facts.postcode.replace(' ', ""));
        let shared = typed.bytes().zip(own.bytes()).take_while(|(a, b)| a == b).count();
        it.evidence.add(Feature::ClosePostcode, shared as f32 / own.len() as f32);
    }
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
        let is_short = word.letters() <= if word.is_number { 3 } else { 1 };
        is_short && !word.is_code && query.segment(start - 1) & !it.explained() & 1 << at != 0
    };
    let last =
        (start..query.words.len()).take_while(is_free).take(2).filter(|&at| query.words[at].is_number).last();
    last.filter(|_| query.words[start].joint.is_none()).map_or(0, |last| span(start..last + 1))
}

/// The `state` of `Washington state`.
fn level_word(it: &Explanation, query: &Query<'_>) -> Words {
    let beside = |piece: &Piece| {
        let level = match (piece.field, it.kind) {
            (Field::Parent(level), _) | (Field::Name | Field::Alias, Kind::Place(level)) => level,
            _ => return 0,
        };
        let role = match level {
            Placetype::Region | Placetype::Macroregion => Role::Region,
            Placetype::County | Placetype::Macrocounty => Role::County,
            _ if is_town(level) => Role::Town,
            _ => return 0,
        };
        let with_fillers = piece.words | query.select(query.beside(piece.words), Word::is_slight);
        query.select(query.beside(with_fillers), |word| word.classes.plays(role))
    };
    let has_any =
        |word: &Word| [Role::Region, Role::County, Role::Town].iter().any(|&role| word.classes.plays(role));
    if query.any(it.leftover.unexplained, has_any) {
        it.pieces.iter().fold(0, |all, piece| all | beside(piece))
    } else {
        0
    }
}

/// What the post adds to a town's name: `København V`, `Praha 1`, `Paris Cedex 04`.
fn postal_district(it: &Explanation, query: &Query<'_>) -> Words {
    let is_town = |piece: &&Piece| {
        matches!(piece.field, Field::Parent(Placetype::Locality | Placetype::Borough))
            && piece.words > it.subject_words
    };
    let Some(start) = it.pieces.iter().find(is_town).map(|town| extent(town.words).start) else { return 0 };
    let rest = query.segment(start) & !span(0..start) & it.leftover.unexplained;
    let is_minor = |word: &Word| {
        let is_short = word.letters() <= if word.is_number { 2 } else { 1 };
        (is_short || word.classes.has(Class::Common)) && !word.is_telling() && !word.classes.has(Class::Place)
    };
    // After a bare street and its town, a number is more likely the house's.
    let is_whole = it.subject != Subject::Street || it.leftover.number != 0;
    if is_whole && rest.count_ones() <= 2 && query.select(rest, is_minor) == rest { rest } else { 0 }
}

/// An unknown word is no evidence against a record, but where it stands may be.
fn testify_strays(it: &mut Explanation, query: &Query<'_>, places: &[NamedPlace]) {
    use Feature::*;
    let (strays, name) = (it.leftover.unexplained, it.pieces[0]);
    let run = extent(name.words);
    let with_fillers =
        span(run.clone()) | query.select(query.beside(name.words), crate::query::Word::is_slight);
    let touching = (query.beside(with_fillers) | span(run.clone())) & strays;
    let telling = query.select(strays, |word| word.is_telling());
    let after = telling & !span(0..run.end);
    let is_alone = it.explained() | it.leftover.near | it.leftover.number == name.words;
    if it.is_place() {
        let names_finer = |place: &NamedPlace| {
            place.words & !strays == 0
                && place.words < name.words
                && place.words == query.segment(extent(place.words).start)
        };
        it.evidence.add(StandIn, true);
        it.evidence.add(CoarseStandIn, !it.evidence.has_any(&[Town]));
        it.evidence.add(BareInPhrase, is_alone && telling & query.segment(run.start) != 0);
        it.evidence.add(PlaceInPhrase, touching & telling != 0 || query.words[run.start].is_bracketed);
        it.evidence.add(PlaceBeforeStray, after != 0);
        it.evidence.add(SkipsPlace, places.iter().any(names_finer));
    } else {
        let is_placed = it.names_its_town() || it.leftover.near != 0 || it.evidence.has_any(&[Postcode]);
        let is_later =
            |at: usize| query.words[at].segment > query.words[extent(it.subject_words).end - 1].segment;
        let has_house = it.has(Field::Number) || it.leftover.number != 0;
        it.evidence.add(StrayWords, query.weight(strays).ln_1p());
        it.evidence.add(StrayBeside, query.any(touching, |word| word.is_telling() || word.is_street_kind()));
        it.evidence.add(StrayNumber, !has_house && query.any(strays, |word| word.is_number));
        it.evidence.add(Unplaced, !is_placed && positions(after).any(is_later));
        it.evidence
            .add(OtherKind, name.lacks.street_kind && query.any(touching, |word| word.is_street_kind()));
    }
    it.evidence
        .add(StrayShare, if is_alone { query.weight(strays) / query.weight(query.all()) } else { 0.0 });
    let line = strays & query.clause(run.start);
    // Streets differ by one word, but a venue's long name is seldom recalled word for word.
    let share = if it.subject == Subject::Name && !it.is_place() {
        query.weight(name.words).max(1.0).recip()
    } else {
        1.0
    };
    it.evidence.add(OtherWord, if name.lacks.name && touching & telling != 0 { share } else { 0.0 });
    it.evidence.add(
        OtherDirection,
        name.lacks.direction && query.any(line, |word| word.classes.plays(Role::Direction)),
    );
}
