//! Whether an explanation is more than chance, and how complete it is. No weight bears on either.

use vicus_index::{Field, Kind};
use vicus_schema::Placetype;

use super::{Explanation, Subject};
use crate::evidence::Feature;
use crate::query::{Query, Word, extent, span};

impl Explanation {
    /// Whether it accounts for every word, with at most so many typos, and for most of its subject.
    pub(crate) fn is_complete(&self, edits: u8) -> bool {
        use Feature::*;
        let doubts =
            [NumberMisread, NumberApart, OtherTown, TownAfterPlace, OtherRegion, OtherCountry, Unplaced];
        self.leftover.unexplained | self.leftover.near == 0
            && self.pieces.iter().map(|piece| piece.edits()).sum::<u8>() <= edits
            && self.pieces[0].missing <= 0.55
            && self.pieces.iter().all(|piece| !matches!(piece.field, Field::Parent(_)) || piece.missing < 0.3)
            && (self.subject == Subject::Name || !self.evidence.has_any(&[CommaInside]))
            && !self.evidence.has_any(&doubts)
    }

    /// Whether the query says just what the record does.
    pub(crate) fn is_flawless(&self) -> bool {
        let left = self.leftover;
        left.number | left.number_rest | left.contradicted == 0
            && !matches!(self.subject, Subject::Postcode | Subject::Category)
            && self
                .pieces
                .iter()
                .all(|piece| piece.is_plain() && !piece.joins_digits || piece.field == Field::Postcode)
            && self.is_complete(0)
    }
}

pub(super) fn stands(it: &Explanation, query: &Query<'_>) -> bool {
    let (name, left) = (&it.pieces[0], it.leftover);
    // `AD500` is a postcode, and not Andorra.
    if it.is_place()
        && it.kind != Kind::Place(Placetype::Postalcode)
        && query.any(name.words, |word| word.is_code)
    {
        return false;
    }
    if it.explained() == query.all() {
        return !name.is_generic || it.pieces.len() == 1;
    }
    // `PO Box 412` is not on Box Elder Road.
    if name.is_generic || !name.is_whole && !query.any(name.words, |word| !word.is_unit) {
        return false;
    }
    // Nor is it anywhere in particular within its postcode.
    if it.subject == Subject::Postcode && query.words[0].is_unit && it.names_its_town() {
        return false;
    }
    if left.unexplained | left.contradicted == 0 {
        return true;
    }
    match it.subject {
        _ if it.is_place() => stands_as_place(it, query),
        // Other words may name another street than the postcode's.
        Subject::Address if name.field == Field::Postcode => false,
        // A postcode of digits alone covers a town, and a house in it would be a guess.
        Subject::Postcode => {
            let names_more = query.any(left.unexplained, |word| word.is_telling() || word.is_street_kind());
            name.is_whole && (query.any(name.words, |word| !word.is_number) || !names_more)
        }
        _ => stands_among_strays(it, query),
    }
}

fn stands_as_place(it: &Explanation, query: &Query<'_>) -> bool {
    let (name, run) = (&it.pieces[0], extent(it.subject_words));
    let beside = it.leftover.unexplained & query.segment(run.start);
    let clause = beside & query.clause(run.start);
    let (before, after) =
        (clause & span(0..run.start), clause & query.beside(name.words) & !span(0..run.end));
    // In `12 Washington Street` and `12 rue de Lyon`, the name is the street's.
    let has_own_name = query.any(before, |word| word.is_telling() || word.is_ordinal);
    let names_street =
        query.any(after, Word::is_street_kind) || query.any(before, Word::is_street_kind) && !has_own_name;
    let is_short = query.joined(name.words).len() <= 3;
    let is_guess = it.pieces.len() == 1
        && (beside != 0 && (is_short || name.edits() > 0)
            || !name.is_whole && it.kind != Kind::Place(Placetype::Postalcode));
    let is_telling = query.any(name.words, |word| word.is_telling() || word.is_code) || beside == 0;
    is_telling && !names_street && !is_guess
}

/// With words unexplained, the rest must be sound enough to be more than chance.
fn stands_among_strays(it: &Explanation, query: &Query<'_>) -> bool {
    let (name, left) = (&it.pieces[0], it.leftover);
    let strays = query.weight(left.unexplained);
    let edits: u8 = it.pieces.iter().map(|piece| piece.edits().min(1)).sum();
    let sound = query.weight(it.explained() | left.number | left.near) - f32::from(edits);
    let has_house = it.subject == Subject::Address || left.number != 0;
    let is_placed = it.explained() != it.subject_words || left.near != 0;
    let is_sure = name.is_whole && name.edits() == 0;
    let is_set_apart = it.subject == Subject::Street
        && name.edits() == 0
        && query.any(name.words, Word::is_street_kind)
        && !it.evidence.has_any(&[Feature::StrayBeside]);
    let is_named = it.subject != Subject::Name || query.any(it.subject_words, Word::is_telling);
    is_named
        && (has_house && (is_sure || is_placed || it.subject == Subject::Address && name.edits() == 0)
            || is_set_apart
            || is_sure && (is_placed || sound >= strays)
            || sound > strays && 2.0 * query.weight(it.subject_words | left.number) >= strays)
}
