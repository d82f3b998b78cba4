//! Orders the explained candidates and makes the answer of them.

use vicus_index::{Candidate, Kind, Result, prior};
use vicus_schema::{Record, layer};

use super::{Hit, Search};
use crate::dedupe::Distinct;
use crate::explain::{Explanation, Subject, cost};
use crate::interpolate::interpolate;
use crate::{Answer, Boosts, Match, MatchType, made_up};

/// A match that costs this much more than the best is not shown.
const MARGIN: f32 = 0.5;
/// The same for a town that stands in for something in it, so that its region does not follow.
const FALLBACK_MARGIN: f32 = 0.12;
/// What multiplying a source's or layer's weight by e is worth.
const BOOST: f32 = 0.05;
/// A number is interpolated on at most this many streets.
const MOST_INTERPOLATIONS: usize = 2;

impl Search<'_> {
    pub(super) fn answer(self, boosts: &Boosts) -> Result<Answer> {
        let least = self.least_cost();
        let mut ranked = Vec::with_capacity(self.hits.len());
        for hit in &self.hits {
            let Hit { candidate, explanation: Some(explanation) } = hit else { continue };
            let is_stand_in =
                matches!(explanation.kind, Kind::Place(_)) && explanation.leftover.unexplained != 0;
            if explanation.cost.total() <= least + if is_stand_in { FALLBACK_MARGIN } else { MARGIN } {
                ranked.push((self.score(candidate, explanation, boosts)?, candidate, explanation));
            }
        }
        // Position settles ties, so that every back end gives one order.
        ranked.sort_by(|a, b| {
            let place =
                |candidate: &Candidate| (candidate.point.lat.to_bits(), candidate.point.lon.to_bits());
            b.0.total_cmp(&a.0).then_with(|| place(a.1).cmp(&place(b.1)))
        });

        let (mut distinct, mut parsed, mut interpolations) = (Distinct::new(self.options.size), None, 0);
        let mut streets = Vec::new();
        for (_, candidate, explanation) in ranked {
            if !distinct.has_room_for(candidate.point) {
                continue;
            }
            let mut found = Match {
                record: candidate.record()?,
                confidence: explanation.confidence(&self.query),
                match_type: Some(explanation.match_type()),
                merged: Vec::new(),
                words: if self.options.explain { explanation.words(&self.query) } else { Vec::new() },
            };
            let is_derived = explanation.subject == Subject::Street && explanation.kind != Kind::Street;
            if explanation.subject == Subject::Street {
                let key = candidate.profile.street_key(candidate.point);
                if is_derived && streets.contains(&key) {
                    continue;
                }
                streets.push(key);
                let may_interpolate =
                    explanation.leftover.number != 0 && explanation.cost.total() <= least + 0.1;
                interpolations += usize::from(may_interpolate);
                if may_interpolate
                    && interpolations <= MOST_INTERPOLATIONS
                    && let Some(address) = self.interpolated(candidate, explanation)?
                {
                    found = Match { record: address, match_type: Some(MatchType::Interpolated), ..found };
                } else if is_derived && self.allows(layer::STREET) {
                    found.record = made_up::street(found.record);
                } else if is_derived {
                    // Only addresses were asked for, so one of the street's stands in for it.
                    (found.match_type, found.confidence) =
                        (Some(MatchType::Fallback), found.confidence.min(0.6));
                }
            }
            parsed.get_or_insert_with(|| explanation.parsed(&self.query));
            distinct.push(found, !is_derived);
        }
        Ok(Answer { matches: distinct.into_matches(), parsed: parsed.unwrap_or_default() })
    }

    fn score(&self, candidate: &Candidate, explanation: &Explanation, boosts: &Boosts) -> Result<f32> {
        let closeness =
            self.options.focus.map_or(0.0, |focus| prior::closeness(focus.metres_to(candidate.point)));
        // A street is no more important for having a famous venue on it.
        let is_itself = explanation.subject != Subject::Street || explanation.kind == Kind::Street;
        let is_lodger = explanation.subject == Subject::Address && explanation.kind != Kind::Address;
        let importance = if is_itself && !is_lodger { candidate.importance } else { 0.0 };
        let mut score = cost::PRIOR * (importance + closeness) - explanation.cost.total();
        if !boosts.sources.is_empty() || !boosts.layers.is_empty() {
            let record = candidate.record()?;
            let weights = [boosts.sources.get(&record.source), boosts.layers.get(&record.layer)];
            score +=
                BOOST * weights.into_iter().flatten().map(|weight| weight.max(1e-3).ln() as f32).sum::<f32>();
        }
        Ok(score)
    }

    fn allows(&self, layer: &str) -> bool {
        let layers = &self.options.filter.layers;
        layers.is_empty() || layers.iter().any(|allowed| allowed == layer)
    }

    fn interpolated(&self, street: &Candidate, explanation: &Explanation) -> Result<Option<Record>> {
        let filter = &self.options.filter;
        if !self.allows(layer::ADDRESS) || !filter.categories.is_empty() {
            return Ok(None);
        }
        let number = self.query.text(explanation.leftover.number);
        let found = interpolate(self.reader, filter, street, &number)?;
        let Some((point, neighbour)) = found.filter(|(point, _)| filter.bounds_hold(*point)) else {
            return Ok(None);
        };
        Ok(Some(made_up::address(neighbour.record()?, number, point)))
    }
}
