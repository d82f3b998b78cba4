//! From a point to the records near it, or to the areas that hold it.

use geo::Intersects;
use vicus_index::{Circle, Error, Filter, Kind, Reader, Result};
use vicus_schema::{Placetype, Point, Record, layer};

use crate::dedupe::Distinct;
use crate::{Match, Options};

const DEFAULT_RADIUS_M: f64 = 1_000.0;
/// A town without a polygon is known by one point, which is seldom within a kilometre.
const DEFAULT_TOWN_RADIUS_M: f64 = 25_000.0;

/// The areas that hold a point, the finest first, or why they cannot be told.
pub(crate) type Areas = Result<Vec<Record>, String>;

/// The matches, and a warning if boundaries were needed and none could say. `gazetteer` gives nothing
/// if there is none.
pub(crate) fn reverse<E: From<Error>>(
    reader: &dyn Reader,
    point: Point,
    radius_m: Option<f64>,
    options: &Options,
    gazetteer: impl FnOnce() -> Result<Option<Areas>, E>,
) -> Result<(Vec<Match>, Option<String>), E> {
    let asked = &options.filter.layers;
    let (coarse, fine) = split_layers(reader, &options.filter);
    let of_layers = |layers: &[String]| Filter { layers: layers.to_vec(), ..options.filter.clone() };
    let within = |default| Circle { centre: point, radius_m: radius_m.unwrap_or(default) };

    // An area of a layer that was asked for by name is the best answer for a point inside it.
    let own: Vec<_> = fine
        .iter()
        .filter(|name| !asked.is_empty() && *name != layer::VENUE && Kind::of_layer(name) == Kind::Venue)
        .cloned()
        .collect();
    let mut matches = if own.is_empty() { Vec::new() } else { areas(reader, point, &of_layers(&own))? };
    if !fine.is_empty() {
        let mut near = nearest(reader, within(DEFAULT_RADIUS_M), &of_layers(&fine), options.size)?;
        near.retain(|found| matches.iter().all(|area| area.record.gid() != found.record.gid()));
        matches.extend(near);
    }
    if matches.is_empty() && (asked.is_empty() || asked.iter().any(|name| layer::is_coarse(name))) {
        if !coarse.is_empty() {
            matches = areas(reader, point, &of_layers(&coarse))?;
        }
        // No gazetteer has the boundaries of postcodes.
        let is_postcode = matches!(&asked[..], [only] if only == Placetype::Postalcode.name());
        let elsewhere = if matches.is_empty() && !is_postcode { gazetteer()? } else { None };
        if let Some(Ok(areas)) = elsewhere {
            matches.extend(finest(reader, areas, &options.filter)?);
        } else if matches.is_empty() {
            if !coarse.is_empty() {
                let circle = within(if asked.is_empty() { DEFAULT_RADIUS_M } else { DEFAULT_TOWN_RADIUS_M });
                matches = nearest(reader, circle, &of_layers(&coarse), options.size)?;
            }
            let is_needed = !matches.is_empty() || fine.is_empty() && !coarse.is_empty();
            let warning = unbounded(elsewhere.and_then(Result::err), is_needed);
            matches.truncate(options.size);
            return Ok((matches, warning));
        }
        if asked.is_empty() {
            // As a fallback, the finest area alone says all, and says it of no particular spot.
            matches.truncate(1);
            matches.iter_mut().for_each(|area| area.confidence = confidence(f64::INFINITY));
        }
    }
    matches.truncate(options.size);
    Ok((matches, None))
}

/// The finest of a gazetteer's areas that passes the filter, as Pelias gives it.
fn finest(reader: &dyn Reader, areas: Vec<Record>, filter: &Filter) -> Result<Option<Match>> {
    let filter = Filter { rect: None, circle: None, ..filter.clone() };
    let Some(mut area) = areas.into_iter().find(|area| filter.passes(area)) else { return Ok(None) };
    if let Some(stored) = reader.get(&[area.gid()])?.pop() {
        area.translations = stored.translations;
    }
    Ok(Some(matched(area, 1.0)))
}

fn unbounded(failure: Option<String>, is_needed: bool) -> Option<String> {
    let remedy = "import boundaries, or set api.services.pip or imports.whosonfirst.datapath";
    let cause = failure.or_else(|| is_needed.then(|| remedy.to_owned()))?;
    Some(format!(
        "no boundary is known to hold this point, so any area here is only the one with the nearest centre ({cause})"
    ))
}

pub(crate) fn nearby(
    reader: &dyn Reader,
    point: Point,
    radius_m: Option<f64>,
    options: &Options,
) -> Result<Vec<Match>> {
    let (_, fine) = split_layers(reader, &options.filter);
    let layers = if options.filter.layers.is_empty() { fine } else { options.filter.layers.clone() };
    let within = Circle { centre: point, radius_m: radius_m.unwrap_or(DEFAULT_RADIUS_M) };
    nearest(reader, within, &Filter { layers, ..options.filter.clone() }, options.size)
}

/// The administrative layers and the others, of those that are in the index and pass the filter.
fn split_layers(reader: &dyn Reader, filter: &Filter) -> (Vec<String>, Vec<String>) {
    let mut layers = reader.catalog().layers();
    layers.retain(|layer| filter.layers.is_empty() || filter.layers.contains(layer));
    layers.into_iter().cloned().partition(|layer| layer::is_coarse(layer))
}

fn nearest(reader: &dyn Reader, within: Circle, filter: &Filter, size: usize) -> Result<Vec<Match>> {
    let mut limit = size + size / 16 + 1;
    loop {
        let records = reader.nearest(within, filter, limit)?;
        let is_all = records.len() < limit;
        let mut distinct = Distinct::new(vicus_text::Lexicon::shared(), size);
        for record in records {
            let confidence = confidence(within.centre.metres_to(record.point));
            distinct.push(matched(record, confidence), true);
        }
        // Duplicates may have left the page short.
        if is_all || distinct.is_full() || limit > 8 * size {
            return Ok(distinct.into_matches());
        }
        limit *= 3;
    }
}

/// The areas that hold the point, the finest first.
fn areas(reader: &dyn Reader, point: Point, filter: &Filter) -> Result<Vec<Match>> {
    // A boundary tests a record's centre, which says nothing of where its area lies.
    let filter = Filter { rect: None, circle: None, ..filter.clone() };
    let mut areas = reader.covering(point, &filter)?;
    areas.retain_mut(|area| {
        area.shape.take().is_some_and(|shape| shape.intersects(&geo::Point::new(point.lon, point.lat)))
    });
    let level = |area: &Record| match Kind::of_layer(&area.layer) {
        Kind::Place(placetype) => Some(placetype),
        _ => None,
    };
    let size =
        |area: &Record| area.bbox.map_or(0.0, |it| (it.max_lat - it.min_lat) * (it.max_lon - it.min_lon));
    areas.sort_by(|a, b| level(b).cmp(&level(a)).then(size(a).total_cmp(&size(b))));
    Ok(areas.into_iter().map(|area| matched(area, 1.0)).collect())
}

fn matched(record: Record, confidence: f64) -> Match {
    Match { record, confidence, match_type: None, merged: Vec::new(), words: Vec::new() }
}

/// Pelias's figures.
fn confidence(metres: f64) -> f64 {
    let steps = [(1.0, 1.0), (10.0, 0.9), (100.0, 0.8), (250.0, 0.7), (1_000.0, 0.6)];
    steps.into_iter().find(|(under, _)| metres < *under).map_or(0.5, |(_, confidence)| confidence)
}
