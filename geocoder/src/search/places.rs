//! Finds the towns, regions and countries that a query names. They are its fallbacks, they give a
//! parent's other names, and they tell a record that is near them from one that is not.

use vicus_index::{Candidate, Field, Filter, Kind, Result};
use vicus_schema::{Country, Placetype, Point, Record};
use vicus_text::{Territory, fold_joined};

use super::Search;
use super::recalls::Recalls;
use crate::explain::{Explainer, NamedPlace, Piece, is_town};
use crate::query::{How, Keys, Only, Query, Reading, Words, extent, span};

/// A place this important is meant even where no comma sets it apart: some 15,000 people.
const WELL_KNOWN: f32 = 0.45;
/// How far a town may stretch from one of its records, when it has no record of its own.
const COLUMN_REACH_M: f64 = 8_000.0;
/// The most words in a country's or a region's name.
const LONGEST_TERRITORY: usize = 6;

impl Search<'_> {
    /// Whether the query gained readings.
    pub(super) fn find_places(&mut self, keys: &Keys) -> Result<bool> {
        let requests = Recalls::new(&self.query, keys, self.options, self.edits).places();
        let mut found = self.recall(&requests, &Filter::default())?;
        let (territories, mut readings) = territories(&self.query);
        let mut has_news = self.query.read_also(std::mem::take(&mut readings));
        let mut explainer = Explainer::new(&self.query, &self.geocoder.weights, self.edits, &[]);
        for candidate in &found {
            self.places.extend(own_place(&self.query, &mut explainer, candidate, &mut readings)?);
        }
        // A place's very name is no typo for another's.
        let spelt = Vec::from_iter(self.places.iter().filter(|it| !it.is_misspelt).map(|it| it.words));
        self.places.retain(|place| !place.is_misspelt || !spelt.contains(&place.words));
        self.places.extend(territories);

        // A town may be known only from the columns of the records in it.
        // Many a region is named after one, so such a name is sought too.
        let may_be_town = |place: &NamedPlace| {
            place.area.is_none()
                && place.placetype == Placetype::Region
                && self.query.joined(place.words).len() > 3
        };
        let is_new = |words| self.places.iter().all(|place| place.words & words == 0 || may_be_town(place));
        let columns = Recalls::new(&self.query, keys, self.options, 0).columns(is_new);
        let within = if columns.is_empty() {
            Vec::new()
        } else {
            self.reader.recall(&columns, &Filter::default(), None)?
        };
        let towns = Vec::from_iter(within.iter().filter_map(|it| town_of(&self.query, &mut explainer, it)));
        self.places.extend(towns);

        self.places.sort_by(|a, b| {
            b.words.count_ones().cmp(&a.words.count_ones()).then(b.importance.total_cmp(&a.importance))
        });
        has_news |= self.query.read_also(readings);
        self.explain_again();
        if self.options.filter != Filter::default() {
            found = self.recall(&requests, &self.options.filter)?;
        }
        self.admit(found);
        Ok(has_news)
    }
}

/// The place that an administrative record is, with the readings that its other names give.
fn own_place(
    query: &Query<'_>,
    explainer: &mut Explainer<'_>,
    candidate: &Candidate,
    readings: &mut Vec<Reading>,
) -> Result<Option<NamedPlace>> {
    let Kind::Place(placetype) = candidate.profile.kind() else { return Ok(None) };
    let pieces = explainer.pieces(candidate).0;
    let is_name = |piece: &&Piece| matches!(piece.field, Field::Name | Field::Alias) && piece.missing == 0.0;
    // The pieces come with the best first.
    let Some(name) = pieces.iter().find(is_name) else { return Ok(None) };
    let (words, record) = (name.words, candidate.record()?);
    if name.edits() == 0 {
        let reading = |text| Reading::new(extent(words), text, How::OtherName, Only::Parents);
        readings.extend(names_as_parent(candidate, &record).map(reading));
    }
    // A large town has hundreds of other names, which are often another place's own.
    let is_well_known = candidate.importance >= WELL_KNOWN && name.field == Field::Name;
    Ok(Some(NamedPlace {
        words,
        parents: parents(pieces),
        placetype,
        country: record.country().map_or("", |country| country.iso2).to_owned(),
        area: Some((candidate.point, reach_m(placetype, &record))),
        importance: candidate.importance,
        division: "",
        is_misspelt: name.edits() > 0,
        is_firm: name.edits() == 0 && is_firm(query, words, is_well_known),
    }))
}

/// The town that a record is in, if the query names it.
fn town_of(query: &Query<'_>, explainer: &mut Explainer<'_>, candidate: &Candidate) -> Option<NamedPlace> {
    let (pieces, facts) = explainer.pieces(candidate);
    pieces.iter().find_map(|piece| {
        let Field::Parent(placetype) = piece.field else { return None };
        (is_town(placetype) && piece.is_whole && piece.edits() == 0).then(|| NamedPlace {
            words: piece.words,
            parents: parents(pieces),
            placetype,
            country: facts.country().to_owned(),
            area: Some((candidate.point, COLUMN_REACH_M)),
            importance: 0.0,
            division: "",
            is_misspelt: false,
            is_firm: is_firm(query, piece.words, true),
        })
    })
}

fn parents(pieces: &[Piece]) -> Words {
    pieces
        .iter()
        .filter(|piece| !matches!(piece.field, Field::Name | Field::Alias))
        .fold(0, |words, piece| words | piece.words)
}

/// Whether the words stand where only a place would: between commas, after a street, or at the end.
fn is_firm(query: &Query<'_>, words: Words, is_well_known: bool) -> bool {
    let run = extent(words);
    let (Some(before), first) = (query.words[..run.start].last(), &query.words[run.start]) else {
        return false;
    };
    let ends_part = query.part(run.start) & !span(0..run.end) == 0;
    let follows_street = before.is_street_kind() && run.start > 1 || before.is_code;
    let is_long = query.joined(words).len() > 3;
    !query.is_typing
        && !first.is_bracketed
        && (words == query.part(run.start)
            || is_long && (ends_part && is_well_known || follows_street && (ends_part || is_well_known)))
}

/// The countries and regions that the ends of the query's parts name, and how records would call them.
fn territories(query: &Query<'_>) -> (Vec<NamedPlace>, Vec<Reading>) {
    let mut named: Vec<(Words, Territory)> = Vec::new();
    for part in query.parts().into_iter().rev().take(3) {
        let run = extent(part);
        for start in run.start.max(run.end.saturating_sub(LONGEST_TERRITORY)).max(1)..run.end {
            let (words, key) = (span(start..run.end), query.joined(span(start..run.end)));
            // A code needs a part of its own, or the end of the query: `St` is not São Tomé.
            if key.len() > 3
                || words == part
                || run.end == query.words.len() && query.words[start].is_telling()
            {
                let all =
                    Territory::country(&key).into_iter().chain(Territory::regions(&key).iter().copied());
                named.extend(all.map(|territory| (words, territory)));
            }
        }
    }
    // In `AB, SE`, the region is one of Sweden's.
    let last = named
        .first()
        .filter(|(words, it)| it.region.is_empty() && extent(*words).end == query.words.len())
        .copied();
    named.retain(|(words, it)| {
        last.is_none_or(|(end, country)| *words & end != 0 || it.country == country.country)
    });

    // `Sachsen-Anhalt` does not name Anhalt too.
    let longest = named.clone();
    named.retain(|(words, _)| longest.iter().all(|(other, _)| other == words || other & words != *words));

    let (mut places, mut readings) = (Vec::new(), Vec::new());
    for (words, it) in named {
        let (is_country, is_code) = (it.region.is_empty(), query.joined(words).len() <= 3);
        let code = if is_country {
            Country::from_code(it.country).map_or("", |country| country.iso3)
        } else {
            it.region
        };
        // A region's code is the same in many countries, so it is sought only where the country is named.
        let codes =
            Some(code).filter(|code| is_country || last.is_some() && code.starts_with(char::is_alphabetic));
        let reading = |text| Reading::new(extent(words), fold_joined(text), How::OtherName, Only::Parents);
        readings.extend([it.name].into_iter().chain(codes).map(reading));
        places.push(NamedPlace {
            words,
            parents: 0,
            placetype: if is_country { Placetype::Country } else { Placetype::Region },
            country: it.country.to_owned(),
            area: None,
            importance: 0.0,
            division: it.division,
            is_misspelt: false,
            // A region's code speaks only of the records in its own country.
            is_firm: if is_code { !is_country && !query.is_typing } else { is_firm(query, words, true) },
        });
    }
    (places, readings)
}

/// What the records within a place would call it: its name, and its name among its own parents.
fn names_as_parent<'a>(candidate: &'a Candidate, record: &'a Record) -> impl Iterator<Item = String> {
    let names = candidate.profile.phrases().filter(|(field, _)| *field == Field::Name).take(1);
    let own = record.parents.iter().filter(|parent| parent.placetype.name() == record.layer);
    let all = names.map(|(_, name)| name).chain(own.map(|parent| parent.name.as_str()));
    all.map(fold_joined).filter(|name| !name.is_empty())
}

/// How far from its point a place may stretch.
pub(super) fn reach_m(placetype: Placetype, record: &Record) -> f64 {
    if let Some(bbox) = record.bbox {
        let corner = |lat, lon| record.point.metres_to(Point { lat, lon });
        return 2_000.0 + corner(bbox.min_lat, bbox.min_lon).max(corner(bbox.max_lat, bbox.max_lon));
    }
    match placetype {
        Placetype::Neighbourhood | Placetype::Postalcode => 3_000.0,
        // A town's radius grows with the root of its population: 20 km for a million.
        Placetype::Borough | Placetype::Locality | Placetype::Localadmin => {
            5_000.0 + 15.0 * (record.population.max(record.popularity) as f64).sqrt()
        }
        Placetype::County | Placetype::Macrocounty => 50_000.0,
        Placetype::Region | Placetype::Macroregion => 400_000.0,
        _ => 2_000_000.0,
    }
}
