//! Answers a request for a kind of place with the nearest ones: to the focus, or to a place that it names.

use vicus_index::{Circle, Field, Filter, Kind, Recall, Result};
use vicus_schema::{Point, Record};

use super::places::reach_m;
use super::{FIRST_PAGE, Search};
use crate::evidence::Feature;
use crate::explain::{Explanation, Subject};
use crate::kinds::{Request, Wanted};
use crate::query::{Query, Words};
use crate::{Match, MatchType, Options, WordMatch};

/// Nothing farther than this is near.
const NEAR_M: f64 = 50_000.0;
/// So many places are looked at for one with a given cuisine or the like.
const MOST_SIFTED: usize = 400;
/// A town this important is meant by its name, though that is also a kind of place: some 100,000 people.
const FAMOUS: f32 = 0.54;
/// The nearest is taken to be meant this often, and each next one this share as often again.
const NEAREST: f32 = 0.5;

pub(super) struct OfKind {
    /// With their probabilities.
    pub matches: Vec<(Match, f32)>,
    pub parsed: Vec<(&'static str, String)>,
}

impl Search<'_> {
    pub(super) fn nearest_of_kind(&self) -> Result<Option<OfKind>> {
        let Some(request) = Request::of(&self.query).filter(|request| !self.is_a_name(request)) else {
            return Ok(None);
        };
        let (mut centre, mut sureness) = (self.options.focus, 1.0);
        if request.place != 0 {
            let Some(anchor) = self.anchor(&request)? else { return Ok(None) };
            (centre, sureness) = (Some(anchor.0), anchor.1);
        }
        let mut records = Vec::new();
        for wanted in &request.wanted {
            if records.is_empty() {
                records = self.records(wanted, centre)?;
            }
        }
        let words = |words: Words, field| {
            let word = move |at: usize| WordMatch {
                word: self.query.words[at].text.clone(),
                field,
                how: "a kind of place nearby",
            };
            crate::query::positions(words).filter(|_| self.options.explain).map(word)
        };
        let rest = self.query.all() & !request.kind;
        let words = Vec::from_iter(words(request.kind, Some("category")).chain(words(rest, None)));
        let to_match = |(record, rank): (Record, i32)| {
            let (match_type, confidence) =
                if request.is_plain { (MatchType::Exact, 0.9) } else { (MatchType::Fallback, 0.8) };
            let found = Match {
                record,
                confidence,
                match_type: Some(match_type),
                merged: Vec::new(),
                words: words.clone(),
            };
            (
                found,
                sureness * NEAREST.powi(rank) * if centre.is_some() && request.is_plain { 1.0 } else { 0.5 },
            )
        };
        let parts =
            [("category", request.kind), ("query", request.place)].into_iter().filter(|part| part.1 != 0);
        let parsed = parts.map(|(key, words)| (key, self.query.text(words))).collect();
        Ok((!records.is_empty())
            .then(|| OfKind { matches: records.into_iter().zip(1..).map(to_match).collect(), parsed }))
    }

    /// Whether a record is called so, and is the likelier meaning: `Hotel Adlon`, `Café in the Park`, `Essen`.
    fn is_a_name(&self, request: &Request) -> bool {
        let metres = |point: Point| self.options.focus.map(|focus| focus.metres_to(point));
        self.has(|it: &Explanation, found| {
            let is_near = metres(found.point).is_none_or(|metres| metres <= NEAR_M);
            let is_whole = it.is_flawless() && it.explained() == self.query.all();
            match it.subject {
                Subject::Category | Subject::Postcode => false,
                _ if request.place != 0 && request.is_plain => is_whole && it.pieces[0].is_whole,
                _ if request.place != 0 => {
                    let is_wanted =
                        |name: &str| request.wanted[0].categories.iter().any(|wanted| wanted == name);
                    let is_of_kind = found
                        .profile
                        .phrases()
                        .any(|(field, name)| field == Field::Category && is_wanted(name));
                    (it.is_complete(1) || is_of_kind && request.place & !it.explained() == 0)
                        && (is_near || is_whole)
                }
                _ if self.query.is_typing => is_near && it.is_complete(0),
                _ if matches!(it.kind, Kind::Place(_)) => {
                    is_whole
                        && !it.evidence.has_any(&[Feature::PlaceAlias])
                        && (is_near || found.importance >= FAMOUS)
                }
                _ => is_whole && self.options.focus.is_none(),
            }
        })
    }

    /// Where the named place is, and how likely that is the one meant.
    fn anchor(&self, request: &Request) -> Result<Option<(Point, f32)>> {
        let options = Options { focus: self.options.focus, size: 1, explain: true, ..Options::default() };
        let text = self.query.text(request.place);
        let query = Query::of_text(self.query.lexicon, &text, self.query.is_typing);
        let mut found = Search::run(self.geocoder, self.reader, query, &options)?;
        let Some((place, assessment)) = found.answer.matches.pop().zip(found.assessments.pop()) else {
            return Ok(None);
        };
        // With nothing to say that a place follows, its name must be beyond doubt.
        let is_loose =
            |word: &WordMatch| word.how == "unexplained" || !request.is_plain && word.how.contains("edit");
        let holds = |focus: &Point| match Kind::of_layer(&place.record.layer) {
            Kind::Place(level) if level <= vicus_schema::Placetype::Locality => {
                focus.metres_to(place.record.point) <= reach_m(level, &place.record)
            }
            _ => false,
        };
        let centre = self.options.focus.filter(holds).unwrap_or(place.record.point);
        Ok((!place.words.iter().any(is_loose)).then_some((centre, assessment.probability as f32)))
    }

    /// The nearest first, or with no centre the most important.
    fn records(&self, wanted: &Wanted, centre: Option<Point>) -> Result<Vec<Record>> {
        let (own, size) = (&self.options.filter, self.options.size.max(FIRST_PAGE));
        let filter = Filter { categories: wanted.categories.clone(), ..own.clone() };
        let limit =
            if wanted.quality.is_some() || !own.categories.is_empty() { MOST_SIFTED } else { 2 * size };
        let mut records = match centre {
            Some(centre) => self.reader.nearest(Circle { centre, radius_m: NEAR_M }, &filter, limit)?,
            None => {
                let mut found = self.reader.recall(
                    &[Recall { limit: MOST_SIFTED, ..Recall::default() }],
                    &filter,
                    None,
                )?;
                found.sort_by(|a, b| {
                    b.importance.total_cmp(&a.importance).then(a.point.lat.total_cmp(&b.point.lat))
                });
                found.iter().take(limit).map(|candidate| candidate.record()).collect::<Result<_>>()?
            }
        };
        records.retain(|record| wanted.fits(record) && own.passes(record));
        Ok(records)
    }
}
