//! Places search: everything within a radius that passes the filters, best first.

use std::cmp::Ordering;
use std::collections::HashMap;

use serde_json::Value;
use vicus_index::{Circle, Reader, Result};
use vicus_schema::Gid;

use crate::atlas::Atlas;
use crate::details;
use crate::grid::Grid;
use crate::kind::Wanted;
use crate::sphere::Disc;
use crate::text::Query;
use crate::tile::{Held, Place, Spot, Tile};

#[derive(Clone, Debug)]
pub struct Search {
    pub within: Circle,
    /// Free text; blank for none.
    pub query: String,
    /// Any one will do; empty for all.
    pub categories: Vec<String>,
    pub near: Option<Near>,
    pub limit: usize,
    pub offset: usize,
    /// From 0 to 1: the text's share of the score. The rest is closeness.
    pub text_share: f64,
}

/// Keeps the places that have another place, of one of these categories, within the distance.
#[derive(Clone, Debug)]
pub struct Near {
    pub categories: Vec<String>,
    pub distance_m: f64,
}

#[derive(Default)]
pub struct Found {
    pub hits: Vec<Hit>,
    /// The matches before paging.
    pub total: usize,
    pub tiles_searched: usize,
    /// The runs of the tiles' grids that were read.
    pub cells_searched: usize,
    /// The share of the index's places that were not looked at.
    pub pruned: f64,
    /// Whether the tiles were all in memory already.
    pub from_memory: bool,
}

pub struct Hit {
    held: Held,
    pub relevance: Relevance,
}

#[derive(Clone, Copy, Debug)]
pub struct Relevance {
    pub score: f64,
    /// Zero without a query.
    pub text: f64,
    pub geo: f64,
    /// To the millimetre, so that places equally far tie.
    pub distance_m: f64,
}

impl Hit {
    /// A JSON object with the fields of [`Places::details`](crate::Places::details).
    pub fn details(&self) -> &str {
        self.held.tile.details(&self.held.spot).unwrap_or("{}")
    }
}

pub(crate) fn run(atlas: &Atlas, reader: &dyn Reader, search: &Search) -> Result<Found> {
    let reach_m = search.within.radius_m + search.near.as_ref().map_or(0.0, |near| near.distance_m);
    let reach = Disc::new(search.within.centre, reach_m);
    let from_memory = atlas.holds(&reach.boxes);
    let partners =
        search.near.as_ref().map(|near| Partners::find(atlas, reader, &reach, near)).transpose()?;
    let query = (!search.query.trim().is_empty()).then(|| Query::new(&search.query));
    let mut found = rank(atlas, reader, search, query.as_ref(), partners.as_ref())?;
    if let Some(forgiving) = query.filter(|_| found.total == 0).and_then(Query::forgiving) {
        found = rank(atlas, reader, search, Some(&forgiving), partners.as_ref())?;
    }
    found.hits.drain(..search.offset.min(found.hits.len()));
    fetch_details(atlas, reader, &mut found.hits)?;
    Ok(Found { from_memory, ..found })
}

/// The best `offset + limit` hits, in order.
fn rank(
    atlas: &Atlas,
    reader: &dyn Reader,
    search: &Search,
    query: Option<&Query>,
    partners: Option<&Partners>,
) -> Result<Found> {
    let disc = Disc::new(search.within.centre, search.within.radius_m);
    let wanted = Wanted::new(&search.categories);
    let keep = search.offset.saturating_add(search.limit);
    let text_share = if query.is_some() { search.text_share } else { 0.0 };
    let mut found = Found::default();
    let mut examined = 0;
    // Once `keep` hits are in hand, a lower score than this cannot make the page.
    let mut bar = f64::NEG_INFINITY;
    for tile in atlas.tiles(reader, disc.boxes) {
        let tile = tile?;
        let kinds = wanted.as_ref().map(|wanted| wanted.among(&tile.kinds));
        let mut best: Vec<(Relevance, &Spot)> = Vec::new();
        found.tiles_searched += 1;
        for run in tile.spots.runs(&disc.boxes) {
            found.cells_searched += 1;
            examined += run.len();
            for (point, spot) in run {
                if kinds.as_ref().is_some_and(|kinds| !kinds[spot.kind as usize])
                    || query.is_some_and(|query| !query.may_match(spot.signature))
                {
                    continue;
                }
                let Some(gap) = disc.gap_to(*point) else { continue };
                let Some(text) = query.map_or(Some(0.0), |query| query.score(&tile.place(spot).text)) else {
                    continue;
                };
                if partners.is_some_and(|partners| !partners.are_near(tile.place(spot))) {
                    continue;
                }
                found.total += 1;
                let distance_m = (gap.metres() * 1e3 + 0.5) as i64 as f64 / 1e3;
                let geo = (1.0 - distance_m / search.within.radius_m).max(0.0);
                let score = text_share * text + (1.0 - text_share) * geo;
                if score >= bar {
                    best.push((Relevance { score, text, geo, distance_m }, spot));
                    if best.len() / 2 > keep.max(16) {
                        bar = bar.max(cut(&mut best, keep, &tile));
                    }
                }
            }
        }
        bar = bar.max(cut(&mut best, keep, &tile));
        found.hits.extend(
            best.iter().map(|(relevance, spot)| Hit { held: Held::new(&tile, spot), relevance: *relevance }),
        );
        if found.hits.len() / 2 > keep {
            sort(&mut found.hits, keep);
        }
    }
    sort(&mut found.hits, keep);
    found.pruned = 1.0 - (examined as f64 / atlas.total.max(1) as f64).min(1.0);

    Ok(found)
}

fn order(a: &Relevance, b: &Relevance) -> Ordering {
    b.score.total_cmp(&a.score).then(a.distance_m.total_cmp(&b.distance_m))
}

/// Keeps the best of one tile's hits, and returns a score that all of them reach, if any were dropped.
fn cut(hits: &mut Vec<(Relevance, &Spot)>, keep: usize, tile: &Tile) -> f64 {
    if hits.len() <= keep {
        return f64::NEG_INFINITY;
    }
    let gid = |spot| &tile.place(spot).gid;
    let (_, first_dropped, _) =
        hits.select_nth_unstable_by(keep, |a, b| order(&a.0, &b.0).then_with(|| gid(a.1).cmp(gid(b.1))));
    let bar = first_dropped.0.score;
    hits.truncate(keep);
    bar
}

fn sort(hits: &mut Vec<Hit>, keep: usize) {
    hits.sort_unstable_by(|a, b| {
        order(&a.relevance, &b.relevance).then_with(|| a.held.place().gid.cmp(&b.held.place().gid))
    });
    hits.truncate(keep);
}

/// Reads the records of the hits that no request has shown yet. A hit whose record has just gone is dropped.
fn fetch_details(atlas: &Atlas, reader: &dyn Reader, hits: &mut Vec<Hit>) -> Result<()> {
    let lacks_details = |hit: &Hit| hit.held.tile.details(&hit.held.spot).is_none();
    let missing: HashMap<Gid, &Held> = (hits.iter().filter(|hit| lacks_details(hit)))
        .filter_map(|hit| Some((hit.held.place().gid.parse().ok()?, &hit.held)))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    for record in reader.get(&missing.keys().cloned().collect::<Vec<_>>())? {
        if let Some(held) = missing.get(&record.gid()) {
            held.tile
                .keep_details(&held.spot, Value::from(details::of(&record, &atlas.vocabulary)).to_string());
            atlas.reweigh(&held.tile, held.place().point);
        }
    }
    hits.retain(|hit| !lacks_details(hit));
    Ok(())
}

/// The gids of the places that a [`Near`] filter looks for.
struct Partners {
    grid: Grid<Box<str>>,
    distance_m: f64,
}

impl Partners {
    fn find(atlas: &Atlas, reader: &dyn Reader, disc: &Disc, near: &Near) -> Result<Self> {
        let wanted = Wanted::new(&near.categories);
        let mut partners = Vec::new();
        for tile in atlas.tiles(reader, disc.boxes) {
            let tile = tile?;
            let kinds = wanted.as_ref().map(|wanted| wanted.among(&tile.kinds));
            for (spot, _) in tile.spots.within(disc) {
                if kinds.as_ref().is_none_or(|kinds| kinds[spot.kind as usize]) {
                    let place = tile.place(spot);
                    partners.push((place.point, place.gid.clone()));
                }
            }
        }
        Ok(Self { grid: Grid::new(near.distance_m, partners), distance_m: near.distance_m })
    }

    fn are_near(&self, place: &Place) -> bool {
        self.grid.within(&Disc::new(place.point, self.distance_m)).any(|(gid, _)| *gid != place.gid)
    }
}

#[cfg(test)]
mod tests;
