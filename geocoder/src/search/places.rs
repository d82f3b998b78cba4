//! Finds the towns, regions and countries that a query names. They are its fallbacks, they give a
//! parent's other names, and they tell a record that is near them from one that is not.

use vicus_index::{Candidate, Field, Filter, Kind, Result};
use vicus_schema::{Placetype, Record};

use super::Search;
use super::recalls::Recalls;
use crate::explain::{Explainer, NamedPlace};
use crate::query::{How, Keys, Only, Reading, extent};

/// A place this important is meant even where no comma sets it apart: some 15,000 people.
const WELL_KNOWN: f32 = 0.45;

impl Search<'_> {
    /// Whether the query gained readings.
    pub(super) fn find_places(&mut self, keys: &Keys) -> Result<bool> {
        let requests = Recalls::new(&self.query, keys, self.options, self.edits).places();
        let mut found = self.recall(&requests, &Filter::default())?;
        found.sort_by(|a, b| b.importance.total_cmp(&a.importance));
        let mut readings = Vec::new();
        let mut explainer = Explainer::new(&self.query, self.edits, &[]);
        for candidate in &found {
            let Kind::Place(placetype) = candidate.profile.kind() else { continue };
            let names = explainer.pieces(candidate).iter().filter(|piece| {
                matches!(piece.field, Field::Name | Field::Alias)
                    && (piece.is_whole || piece.cost.doubt == 0.0)
            });
            let Some(name) = names.max_by(|a, b| {
                a.words
                    .count_ones()
                    .cmp(&b.words.count_ones())
                    .then(b.cost.total().total_cmp(&a.cost.total()))
            }) else {
                continue;
            };
            let (words, run, is_typo) = (name.words, extent(name.words), name.edited() != 0);
            let part =
                self.query.select(self.query.segment(run.start), |word| !word.is_code && !word.is_number);
            let is_last = run.end == self.query.words.len() && candidate.importance >= WELL_KNOWN;
            let is_firm = run.start > 0 && !is_typo && (words == part || is_last) && !self.query.is_typing;
            let record = candidate.record()?;
            let reach_m = reach_m(placetype, &record);
            self.places.push(NamedPlace { words, placetype, point: candidate.point, reach_m, is_firm });
            let typed: String = self.query.words[run.clone()].iter().map(|word| &*word.text).collect();
            for text in names_as_parent(candidate, &record).filter(|_| !is_typo) {
                let reading = Reading::new(run.clone(), text, How::OtherName, Only::Parents);
                if reading.text != typed && !readings.contains(&reading) {
                    readings.push(reading);
                }
            }
        }
        self.places.sort_by_key(|place| std::cmp::Reverse(place.words.count_ones()));
        let has_news = !readings.is_empty();
        self.query.readings.extend(readings);
        self.explain_again();
        if self.options.filter != Filter::default() {
            found = self.recall(&requests, &self.options.filter)?;
        }
        self.admit(found);
        Ok(has_news)
    }
}

/// What the records within a place would call it: its name, and its name among its own parents.
fn names_as_parent<'a>(candidate: &'a Candidate, record: &'a Record) -> impl Iterator<Item = String> {
    let names = candidate.profile.phrases().filter(|(field, _)| *field == Field::Name).take(1);
    let own = record.parents.iter().filter(|parent| parent.placetype.name() == record.layer);
    let all = names.map(|(_, name)| name).chain(own.map(|parent| parent.name.as_str()));
    all.map(vicus_text::fold_joined).filter(|name| !name.is_empty())
}

fn reach_m(placetype: Placetype, record: &Record) -> f64 {
    if let Some(bbox) = record.bbox {
        let corner = |lat, lon| record.point.metres_to(vicus_schema::Point { lat, lon });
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
