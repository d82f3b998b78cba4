//! Orders the explained candidates, and gives each its probability.

use vicus_index::{Candidate, Circle, Field, Filter, Kind, Result, prior};
use vicus_schema::{Point, layer};

use super::{Hit, Search};
use crate::evidence::{Evidence, Feature};
use crate::explain::{Explanation, Facts, Subject, house_in, is_town};
use crate::interpolate::{Located, is_same_street, locate};

/// Categories that take their names from what they stand beside.
const STOPS: [&str; 9] = [
    "bus stop",
    "tram stop",
    "platform",
    "stop position",
    "subway entrance",
    "bicycle rental",
    "parking",
    "taxi",
    "car sharing",
];
/// Categories that give their names to what stands beside them.
const LANDMARKS: [&str; 18] = [
    "attraction",
    "place of worship",
    "cathedral",
    "museum",
    "castle",
    "park",
    "square",
    "station",
    "aerodrome",
    "university",
    "hospital",
    "theatre",
    "stadium",
    "townhall",
    "mall",
    "department store",
    "zoo",
    "ferry terminal",
];
/// A stop is at most this far from what it is named after.
const NAMED_AFTER_M: f64 = 400.0;
/// Houses this near a town's point are taken to be in it.
const TOWN_CENTRE_M: f64 = 3_000.0;
/// The importance of a town of some 5,000 people.
const SMALL_TOWN: f32 = 0.4;
/// No record is farther than this from the point of its town.
const IN_TOWN_M: f64 = 50_000.0;
const FAR_NEIGHBOUR_M: f64 = 40.0;
/// A missing number is sought on at most this many streets.
const MOST_STREETS: usize = 3;

pub(super) struct Ranked<'a> {
    pub candidate: &'a Candidate,
    pub explanation: &'a Explanation,
    /// The explanation's, and what is known of the record itself.
    pub evidence: Evidence,
    pub score: f32,
    /// Where a number that the street lacks must be.
    pub located: Option<Located>,
    /// The same for candidates that are one place.
    pub place: usize,
    pub probability: f32,
    pub is_on_first_page: bool,
}

impl Ranked<'_> {
    pub(super) fn point(&self) -> Point {
        self.located.as_ref().map_or(self.candidate.point, |located| located.point)
    }

    /// Whether the other would do as well for whoever meant this.
    fn is_same_place(&self, other: &Self) -> bool {
        let is_street = |it: &Self| it.explanation.subject == Subject::Street;
        let reach_m = match self.explanation.kind {
            Kind::Place(level) if is_town(level) => 10_000.0,
            Kind::Place(_) => 2_000.0,
            _ if is_street(other)
                && self.explanation.pieces[0].words == other.explanation.pieces[0].words
                && is_same_street(self.candidate, other.candidate) =>
            {
                return true;
            }
            _ if self.explanation.subject == Subject::Postcode => 5_000.0,
            _ if self.explanation.subject == Subject::Name || is_street(self) => 250.0,
            _ => 100.0,
        };
        let (a, b) = (self.point(), other.point());
        (a.lat - b.lat).abs() * 111_000.0 <= reach_m && a.metres_to(b) <= reach_m
    }
}

impl Search<'_> {
    /// The best first. The first so many hits are those of the first page.
    pub(super) fn rank(&self, first_page: usize) -> Result<Vec<Ranked<'_>>> {
        let mut all = Vec::with_capacity(self.hits.len());
        for (at, hit) in self.hits.iter().enumerate() {
            let Hit { candidate, explanation: Some(explanation) } = hit else { continue };
            let evidence = self.evidence(candidate, explanation)?;
            let (located, is_on_first_page) = (None, at < first_page);
            all.push(Ranked {
                candidate,
                explanation,
                evidence,
                score: 0.0,
                located,
                place: 0,
                probability: 0.0,
                is_on_first_page,
            });
        }
        mark_named_after(&mut all);
        share_towns_importance(&mut all);
        self.sort(&mut all);
        self.locate_numbers(&mut all)?;
        if let Some(first) = all.first_mut().filter(|it| it.evidence.has_any(&[Feature::StandIn])) {
            let houses = Filter { layers: vec![layer::ADDRESS.into()], ..Filter::default() };
            let centre = Circle { centre: first.candidate.point, radius_m: TOWN_CENTRE_M };
            first.evidence.add(Feature::TownHasStreets, !self.reader.nearest(centre, &houses, 1)?.is_empty());
        }

        // Each place counts once, by its best record, or duplicates would outvote a rival.
        let mut leaders: Vec<usize> = Vec::new();
        for at in 0..all.len() {
            all[at].place = leaders
                .iter()
                .position(|&leader| all[leader].is_same_place(&all[at]))
                .unwrap_or(leaders.len());
            leaders.extend((all[at].place == leaders.len() && all[at].is_on_first_page).then_some(at));
        }
        let best = all.first().map_or(0.0, |first| first.score);
        let sharpness = self.geocoder.weights.of(Feature::Sharpness).1;
        let odds = |it: &Ranked<'_>| (sharpness * (it.score - best)).min(0.0).exp();
        let total = leaders.iter().map(|&leader| odds(&all[leader])).sum::<f32>().max(1.0);
        all.iter_mut()
            .for_each(|it| it.probability = odds(it) / total * self.geocoder.weights.trust(&it.evidence));
        Ok(all)
    }

    fn sort(&self, all: &mut [Ranked<'_>]) {
        all.iter_mut().for_each(|it| it.score = self.geocoder.weights.rank(&it.evidence));
        // Position settles ties, so that every back end gives one order.
        let position = |it: &Ranked<'_>| (it.candidate.point.lat.to_bits(), it.candidate.point.lon.to_bits());
        all.sort_by(|a, b| {
            let page = b.is_on_first_page.cmp(&a.is_on_first_page);
            page.then(b.score.total_cmp(&a.score)).then_with(|| position(a).cmp(&position(b)))
        });
    }

    fn evidence(&self, candidate: &Candidate, explanation: &Explanation) -> Result<Evidence> {
        use Feature::*;
        let mut evidence = explanation.evidence.clone();
        evidence.add(
            Closeness,
            self.options.focus.map_or(0.0, |focus| prior::closeness(focus.metres_to(candidate.point))),
        );
        // A street or a house is no more important for having a famous venue on it.
        let is_itself = !explanation.evidence.has_any(&[StreetOfHouse, HouseOfVenue, PostcodeOnly]);
        evidence.add(Importance, if is_itself { candidate.importance } else { 0.0 });
        evidence.add(SizeUnknown, matches!(explanation.kind, Kind::Place(_)) && candidate.importance == 0.0);
        let is_alone = explanation.explained() | explanation.leftover.near == explanation.subject_words;
        let is_bare = is_alone && matches!(explanation.kind, Kind::Place(_));
        evidence.add(
            EditAlone,
            is_alone && explanation.subject != Subject::Address && explanation.pieces[0].edits() > 0,
        );
        evidence.add(BareName, is_bare);
        evidence.add(BareSize, if is_bare { candidate.importance } else { 0.0 });
        if explanation.kind == Kind::Venue && explanation.subject == Subject::Name {
            let categories = candidate.profile.phrases().filter(|(field, _)| *field == Field::Category);
            let (is_landmark, is_stop) = categories.fold((false, false), |(landmark, stop), (_, name)| {
                (landmark || LANDMARKS.contains(&name), stop || STOPS.contains(&name))
            });
            evidence.add(Landmark, is_landmark);
            evidence.add(Stop, is_stop && !is_landmark);
        }
        let boosts = &self.geocoder.boosts;
        if !boosts.sources.is_empty() || !boosts.layers.is_empty() {
            let record = candidate.record()?;
            let weights = [boosts.sources.get(&record.source), boosts.layers.get(&record.layer)];
            evidence.add(
                Boost,
                weights.into_iter().flatten().map(|weight| weight.max(1e-3).ln() as f32).sum::<f32>(),
            );
        }
        Ok(evidence)
    }

    /// Places the missing number on the best streets, and drops those streets' other records.
    fn locate_numbers(&self, all: &mut Vec<Ranked<'_>>) -> Result<()> {
        let (filter, weights) = (&self.options.filter, &self.geocoder.weights);
        let least = all.first().map_or(0.0, |best| best.score) - weights.of(Feature::Margin).0 / 2.0;
        let lacks_number = |it: &Ranked<'_>| it.explanation.leftover.number != 0;
        let (mut from, mut has_any) = (0, false);
        for _ in (0..MOST_STREETS).filter(|_| self.allows(layer::ADDRESS) && filter.categories.is_empty()) {
            let is_next = |it: &Ranked<'_>| lacks_number(it) && it.score >= least && it.is_on_first_page;
            let Some(at) = (from..all.len()).find(|&at| {
                is_next(&all[at])
                    && !all[..at]
                        .iter()
                        .any(|it| lacks_number(it) && is_same_street(it.candidate, all[at].candidate))
            }) else {
                break;
            };
            let (street, number) = (all[at].candidate, all[at].explanation.leftover.number);
            let number = self.query.text(house_in(&self.query, Facts::of(street).conventions(), number));
            from = at + 1;
            let Some(located) =
                locate(self.reader, filter, street, &number)?.filter(|it| filter.bounds_hold(it.point))
            else {
                continue;
            };
            // A house in the very postcode is a better clue than a far neighbour.
            if located.error_m > FAR_NEIGHBOUR_M && all[at].evidence.has_any(&[Feature::FinePostcode]) {
                continue;
            }
            all[at].evidence.add(
                if located.is_interpolated { Feature::Interpolated } else { Feature::BesideHouse },
                true,
            );
            all[at].evidence.add(Feature::HouseGap, (located.error_m as f32 / 25.0).ln_1p());
            (all[at].located, has_any) = (Some(located), true);
            all.retain(|it| {
                it.located.is_some() || !lacks_number(it) || !is_same_street(street, it.candidate)
            });
        }
        if has_any {
            self.sort(all);
        }
        Ok(())
    }

    pub(super) fn allows(&self, layer: &str) -> bool {
        let layers = &self.options.filter.layers;
        layers.is_empty() || layers.iter().any(|allowed| allowed == layer)
    }
}

fn mark_named_after(all: &mut [Ranked<'_>]) {
    for at in 0..all.len() {
        let stop = &all[at];
        let is_origin = |other: &Ranked<'_>| {
            other.evidence.has_any(&[Feature::Landmark])
                && other.is_on_first_page
                && other.explanation.subject_words == stop.explanation.subject_words
                && other.candidate.point.metres_to(stop.candidate.point) <= NAMED_AFTER_M
        };
        let is_named_after = stop.evidence.has_any(&[Feature::Stop]) && all.iter().any(is_origin);
        all[at].evidence.add(Feature::NamedAfter, is_named_after);
    }
}

/// A city's size makes it likelier than its namesakes, but no likelier than what is in it.
fn share_towns_importance(all: &mut [Ranked<'_>]) {
    let is_stand_in = |it: &&Ranked<'_>| it.is_on_first_page && it.evidence.has_any(&[Feature::StandIn]);
    let towns = all.iter().filter(is_stand_in).map(|it| (it.explanation.subject_words, it.candidate));
    let towns = Vec::from_iter(towns);
    for it in all.iter_mut().filter(|it| !matches!(it.explanation.kind, Kind::Place(_))) {
        let holding = towns.iter().filter(|(words, town)| {
            *words == it.explanation.town_words() && town.point.metres_to(it.candidate.point) <= IN_TOWN_M
        });
        let importance = holding.map(|(_, town)| town.importance - SMALL_TOWN).fold(0.0, f32::max);
        it.evidence.add(Feature::TownImportance, importance);
    }
}
