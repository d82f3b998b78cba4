//! What an explanation tells the user: match type, confidence and the role of each word.

use vicus_index::{Field, Kind};
use vicus_schema::Placetype;

use super::{Explanation, Piece, Subject};
use crate::evidence::Feature;
use crate::query::{Query, Words};
use crate::{MatchType, WordMatch};

/// What is left of the confidence after each typo, after a name given in part (and less by the share that
/// is left out), after a place that is only near, after words that are passed over, and after a contradiction.
const TYPO: f32 = 0.8;
const PART: f32 = 0.95;
const NEAR: f32 = 0.85;
const PASSED_OVER: f32 = 0.97;
const CONTRADICTED: f32 = 0.5;

impl Explanation {
    pub(crate) fn match_type(&self) -> MatchType {
        use Feature::*;
        let left = self.leftover;
        let is_other_number =
            self.evidence.has_any(&[NumberLetter, NumberInRange, NumberJoined, NumberMisread, NumberFar])
                || self.subject == Subject::Address && self.pieces[1].missing > 0.0 && !self.has(Field::Unit);
        let is_left = left.number | left.number_rest | left.contradicted | left.unexplained != 0;
        if is_left || is_other_number || self.subject == Subject::Postcode {
            MatchType::Fallback
        } else {
            MatchType::Exact
        }
    }

    /// Starts from Pelias's figure for the match type and layer, and falls with every doubt.
    pub(crate) fn confidence(&self, query: &Query<'_>, match_type: MatchType) -> f64 {
        use Placetype::*;
        let start = match (match_type, self.kind) {
            (MatchType::Exact, _) => 1.0,
            (_, Kind::Place(Neighbourhood | Borough | Locality | Localadmin)) => 0.6,
            (_, Kind::Place(County | Macrocounty)) => 0.4,
            (_, Kind::Place(Region)) => 0.3,
            (_, Kind::Place(level)) if level != Postalcode => 0.1,
            _ => 0.8,
        };
        let of_piece = |piece: &Piece| {
            let is_part = piece.missing > 0.0 && !matches!(piece.field, Field::Number | Field::Unit);
            let share = if piece.field == Field::Postcode { 0.0 } else { piece.missing };
            TYPO.powi(piece.edits().into()) * if is_part { PART * (1.0 - 0.3 * share) } else { 1.0 }
        };
        let left = self.leftover;
        let is_loose = self.evidence.has_any(&[
            Feature::Reordered,
            Feature::Shortened,
            Feature::Category,
            Feature::HouseByArea,
        ]);
        let doubts = [
            (left.near != 0, NEAR),
            (match_type == MatchType::Exact && (left.harmless != 0 || is_loose), PASSED_OVER),
            (query.any(left.contradicted, |word| word.is_telling()) || query.is_cut, CONTRADICTED),
        ];
        let doubts = doubts.into_iter().filter(|doubt| doubt.0).map(|doubt| doubt.1);
        let confidence: f32 = self.pieces.iter().map(of_piece).chain(doubts).product();
        (f64::from(start * confidence) * 1000.0).round() / 1000.0
    }

    /// The name of the field, and its key in Pelias's `parsed_text`.
    fn names(&self, field: Field) -> (&'static str, &'static str) {
        use Placetype::*;
        match (field, self.kind) {
            (Field::Name | Field::Alias, Kind::Street) | (Field::Street, _) => ("street", "street"),
            (Field::Name | Field::Alias, Kind::Place(level)) | (Field::Parent(level), _) => (
                level.name(),
                match level {
                    Locality | Localadmin => "city",
                    County | Macrocounty => "county",
                    Region | Macroregion => "state",
                    Country | Dependency | Empire => "country",
                    other => other.name(),
                },
            ),
            (Field::Name | Field::Alias, _) => ("name", "query"),
            (Field::Number, _) => ("housenumber", "housenumber"),
            (Field::CrossStreet, _) => ("cross_street", "cross_street"),
            (Field::Unit, _) => ("unit", "unit"),
            (Field::Postcode, _) => ("postalcode", "postalcode"),
            (Field::Category, _) => ("category", "category"),
        }
    }

    pub(crate) fn parsed(&self, query: &Query<'_>) -> Vec<(&'static str, String)> {
        let left = self.leftover;
        let unmatched = left.harmless | left.contradicted;
        let guessed = [
            ("housenumber", left.number),
            ("unit", query.select(unmatched, |word| word.is_unit)),
            ("postalcode", query.select(unmatched, |word| word.is_code && !word.is_unit)),
            ("city", left.near),
        ];
        let mut parts: Vec<(&str, Words)> = Vec::with_capacity(8);
        for (key, words) in
            self.pieces.iter().map(|piece| (self.names(piece.field).1, piece.words)).chain(guessed)
        {
            if words != 0 && parts.iter().all(|(known, _)| *known != key) {
                parts.push((key, words));
            }
        }
        parts.sort_unstable_by_key(|(_, words)| words.trailing_zeros());
        parts.into_iter().map(|(key, words)| (key, query.text(words))).collect()
    }

    pub(crate) fn words(&self, query: &Query<'_>) -> Vec<WordMatch> {
        let left = self.leftover;
        let others = [
            (left.number | left.number_rest, "number not found"),
            (left.harmless, "ignored"),
            (left.near, "a place nearby"),
            (left.contradicted, "contradicted"),
        ];
        let describe = |(at, word): (usize, &crate::query::Word)| {
            let piece = self.pieces.iter().find(|piece| piece.words >> at & 1 == 1);
            let other =
                others.iter().find(|(words, _)| words >> at & 1 == 1).map_or("unexplained", |other| other.1);
            let field = piece.map(|piece| self.names(piece.field).0);
            WordMatch { word: word.text.clone(), field, how: piece.map_or(other, |piece| piece.how(at)) }
        };
        query.words.iter().enumerate().map(describe).collect()
    }
}
