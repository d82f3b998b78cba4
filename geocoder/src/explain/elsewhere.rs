//! What the other places that a query names say of a record: it is near them, or it is somewhere else.

use vicus_index::Field;
use vicus_schema::{Placetype, Point};

use vicus_text::Territory;

use super::leftover::take;
use super::{Explanation, Facts, is_town};
use crate::evidence::Feature;
use crate::query::{Query, Slot, Words, extent, span};

/// The post may give a house the name of a town this far away.
const POSTAL_TOWN_M: f64 = 60_000.0;

/// A town, region or country that some words of the query name.
#[derive(Clone, Debug)]
pub(crate) struct NamedPlace {
    pub words: Words,
    /// The words that its own parents explain.
    pub parents: Words,
    pub placetype: Placetype,
    /// Its two-letter code, or nothing.
    pub country: String,
    /// Its point, and how far from there it may stretch. A place that is not in the index has neither.
    pub area: Option<(Point, f64)>,
    pub importance: f32,
    /// What ISO 3166-2 calls such a region, if that is where it is known from.
    pub division: &'static str,
    /// Whether the words could hardly be anything else. Nearly every word is some village.
    pub is_firm: bool,
    pub is_misspelt: bool,
}

impl NamedPlace {
    /// In multiples of its reach.
    fn distance(&self, facts: &Facts<'_>) -> f64 {
        self.area.map_or(f64::INFINITY, |(point, reach_m)| point.metres_to(facts.point) / reach_m)
    }

    fn holds(&self, facts: &Facts<'_>, has_its_postcode: bool) -> bool {
        match self.area {
            None => false,
            // Parents settle which region or country it is in, but a town's name is used well beyond its bounds.
            Some(_) if self.placetype <= Placetype::Region && facts.has_parent(self.placetype) => false,
            Some((point, reach_m)) => {
                point.metres_to(facts.point)
                    <= if has_its_postcode { reach_m.max(POSTAL_TOWN_M) } else { reach_m }
            }
        }
    }
}

/// The places are in order of their length and then their importance.
pub(super) fn settle(it: &mut Explanation, query: &Query<'_>, facts: &Facts<'_>, places: &[NamedPlace]) {
    use Feature::*;
    let has_its_postcode = it.evidence.has_any(&[Postcode]);
    // Beside the record's own town and postcode, another region is more likely a slip.
    let other_region = if has_its_postcode && it.names_its_town() { 0.25 } else { 1.0 };
    // What comes before a town is finer than it, and so neither holds it nor contradicts it.
    let is_open = |it: &Explanation, place: &NamedPlace| {
        place.words & !it.leftover.unexplained == 0 && (!it.is_place() || place.words > it.subject_words)
    };
    for place in places {
        if is_open(it, place) && place.holds(facts, has_its_postcode) {
            it.evidence.add(Word, query.weight(place.words));
            it.evidence.add(NearPlace, true);
            it.leftover.near |= take(it, place.words);
        }
    }
    // Gazetteers differ on a country's regions, so a region without a record may say only which country it is.
    for place in places.iter().filter(|place| place.area.is_none() && place.country == facts.country()) {
        let has_record = |other: &NamedPlace| {
            other.area.is_some()
                && (other.words, &other.country) == (place.words, &place.country)
                && !is_town(other.placetype)
        };
        let is_placed = it.is_place() || it.names_its_town() || it.leftover.near != 0 || has_its_postcode;
        // York is a region too, but where no other town is named it is the town.
        let is_a_town =
            |other: &NamedPlace| other.words == place.words && other.is_firm && is_town(other.placetype);
        if !is_open(it, place)
            || facts.has_parent(Placetype::Region) && places.iter().any(has_record)
            || !is_placed && places.iter().any(is_a_town)
        {
            continue;
        }
        it.evidence.add(Unplaced, !is_placed);
        let own = Territory::regions(&facts.region.replace(' ', ""));
        let is_other = place.is_firm
            && own.iter().any(|own| own.country == facts.country() && own.division == place.division);
        it.evidence.add(OtherRegion, if is_other { other_region } else { 0.0 });
        it.evidence.add(RegionOfCountry, !is_other);
        let words = take(it, place.words);
        *(if is_other { &mut it.leftover.contradicted } else { &mut it.leftover.harmless }) |= words;
    }
    let towns = it.town_words()
        | it.leftover.near
            & places.iter().filter(|it| is_town(it.placetype)).fold(0, |all, it| all | it.words);
    let context = it
        .pieces
        .iter()
        .skip(1)
        .filter(|piece| matches!(piece.field, Field::Parent(_)))
        .fold(it.leftover.near, |words, piece| words | piece.words);
    for place in places.iter().filter(|place| place.is_firm) {
        // `Hollis, NY` is not the Hollis in Oklahoma.
        let is_belied = context & !place.parents > place.words;
        let is_country = place.placetype <= Placetype::Dependency;
        if !is_open(it, place)
            || is_belied
            || place.area.is_none() && (!is_country || facts.country().is_empty())
        {
            continue;
        }
        if is_country {
            it.evidence.add(OtherCountry, true);
        } else if !is_town(place.placetype) {
            it.evidence.add(OtherRegion, other_region);
        } else if has_its_postcode || towns & span(0..extent(place.words).start) != 0 {
            // What follows the record's own town is a district or a county that the data lacks.
            continue;
        } else if it.is_place() {
            it.evidence.add(TownAfterPlace, true);
        } else {
            let namesakes =
                places.iter().filter(|other| other.words == place.words && is_town(other.placetype));
            let distance = namesakes.map(|other| other.distance(facts)).fold(f64::INFINITY, f64::min);
            let degree = (distance.log2() as f32 / 2.0).clamp(0.1, 1.0);
            it.evidence.add(OtherTown, degree);
            it.evidence.add(OtherTownWords, degree * query.weight(it.subject_words | it.leftover.number));
            it.evidence.add(OtherTownSize, degree * place.importance);
        }
        it.leftover.contradicted |= take(it, place.words);
    }
    // A structured query says that these words are a place, whether or not it is known.
    let parts = query.select(it.leftover.unexplained, |word| {
        matches!(word.slot, Slot::Town | Slot::Region | Slot::Country)
    });
    if facts.levels != 0 && !it.is_place() && parts != 0 {
        it.evidence.add(Unplaced, !has_its_postcode && towns == 0);
        it.leftover.contradicted |= take(it, parts);
    }
}
