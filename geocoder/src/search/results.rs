//! Makes the answer of the ranked candidates.

use vicus_index::{Kind, Result};
use vicus_schema::{Placetype, layer};

use super::kinds::OfKind;
use super::rank::Ranked;
use super::{FIRST_PAGE, Search};
use crate::dedupe::Distinct;
use crate::evidence::Feature;
use crate::explain::Subject;
use crate::interpolate::Located;
use crate::{Answer, Assessed, Assessment, Factor, Match, MatchType, made_up};

impl Search<'_> {
    pub(super) fn answer(&self, of_kind: Option<OfKind>, first_page: usize) -> Result<Assessed> {
        let ranked = self.rank(first_page)?;
        let best = ranked
            .iter()
            .filter(|it| it.is_on_first_page)
            .map(|it| it.explanation.worth)
            .fold(f32::MIN, f32::max);
        let least = best - self.geocoder.weights.of(Feature::Margin).0;
        let mut distinct = Distinct::new(self.query.lexicon, self.options.size);
        let (mut assessments, mut parsed, mut streets) = (Vec::new(), None, Vec::new());
        // The nearest of a kind come first, and whatever the words name besides is then less likely.
        let mut unclaimed = 1.0;
        if let Some(of_kind) = of_kind {
            parsed = Some(of_kind.parsed);
            for (found, probability) in of_kind.matches {
                unclaimed -= probability;
                if distinct.push(found, true) {
                    assessments.push(Assessment::new(probability, assessments.len()));
                }
            }
        }
        let (places_before, is_by_kind) = (assessments.len(), parsed.is_some());
        for (at, it) in ranked.iter().enumerate() {
            let is_shown = at == 0 && !is_by_kind
                || it.explanation.worth >= least && (!is_by_kind || it.explanation.is_complete(0));
            if !is_shown || !distinct.has_room_for(it.point()) {
                continue;
            }
            let is_derived = it.explanation.subject == Subject::Street && it.explanation.kind != Kind::Street;
            if it.explanation.subject == Subject::Street && self.allows(layer::STREET) {
                let key = it.candidate.profile.street_key(it.candidate.point);
                if is_derived && streets.contains(&key) {
                    continue;
                }
                streets.push(key);
            }
            parsed.get_or_insert_with(|| it.explanation.parsed(&self.query));
            let found = self.to_match(it, is_derived)?;
            let postcode =
                (at == 0 && self.asks_for_postcode(&ranked) && !found.record.address.postcode.is_empty())
                    .then(|| Match { record: made_up::postcode(found.record.clone()), ..found.clone() });
            for (found, is_stored) in postcode.map(|it| (it, false)).into_iter().chain([(found, !is_derived)])
            {
                if distinct.push(found, is_stored) {
                    let assessment = Assessment::new(unclaimed * it.probability, places_before + it.place);
                    assessments.push(Assessment { factors: self.factors(it), ..assessment });
                }
            }
        }
        let answer = Answer { matches: distinct.into_matches(), parsed: parsed.unwrap_or_default() };
        let warnings = [
            (self.query.is_cut, "the text has more than 64 words, and the rest were not read"),
            (
                self.is_cut_off
                    && (answer.matches.len() < FIRST_PAGE.min(self.options.size)
                        || !ranked.iter().any(|it| it.explanation.is_flawless())),
                CUT_OFF,
            ),
        ];
        let warnings = warnings.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect();
        Ok(Assessed { answer, assessments, warnings })
    }

    /// Whether the best match is a postcode that has no record of its own, and that several records share.
    fn asks_for_postcode(&self, ranked: &[Ranked<'_>]) -> bool {
        let is_in_it = |it: &Ranked<'_>| {
            it.explanation.subject == Subject::Postcode && it.explanation.pieces[0].is_whole
        };
        matches!(ranked, [first, second, ..] if is_in_it(first) && is_in_it(second))
            && self.allows(Placetype::Postalcode.name())
    }

    fn to_match(&self, it: &Ranked<'_>, is_derived: bool) -> Result<Match> {
        let (mut match_type, mut most) = (it.explanation.match_type(), 1.0);
        let record = match &it.located {
            // The street's other name has led to the very house.
            Some(Located { neighbour, is_itself: true, .. }) => {
                let is_exact = it.explanation.is_complete(2) && it.explanation.leftover.contradicted == 0;
                match_type = if is_exact { MatchType::Exact } else { MatchType::Fallback };
                neighbour.record()?
            }
            Some(Located { neighbour, is_interpolated: true, number, point, .. }) => {
                match_type = MatchType::Interpolated;
                made_up::address(neighbour.record()?, number.clone(), *point)
            }
            located => {
                let record = located.as_ref().map_or(it.candidate, |located| &located.neighbour).record()?;
                match is_derived || located.is_some() {
                    true if self.allows(layer::STREET) => made_up::street(record),
                    // Only addresses were asked for, so the street's stand in for it.
                    true => {
                        (match_type, most) = (MatchType::Fallback, 0.6);
                        record
                    }
                    false => record,
                }
            }
        };
        Ok(Match {
            record,
            confidence: it.explanation.confidence(&self.query, match_type).min(most),
            match_type: Some(match_type),
            merged: Vec::new(),
            words: if self.options.explain { it.explanation.words(&self.query) } else { Vec::new() },
        })
    }

    fn factors(&self, it: &Ranked<'_>) -> Vec<Factor> {
        let factor = |(feature, value): (Feature, f32)| {
            let (rank, trust) = self.geocoder.weights.of(feature);
            Factor { feature: feature.name(), value, rank, trust }
        };
        if self.options.explain { it.evidence.totals().into_iter().map(factor).collect() } else { Vec::new() }
    }
}

const CUT_OFF: &str = "too many records have these words for all to be compared, so a match may be missing: \
                       add a word, a focus or a filter";
