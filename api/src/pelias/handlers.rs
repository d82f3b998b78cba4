//! Each route's steps: clean the parameters, ask the geocoder, and pick what is shown.

use hyper::StatusCode;
use vicus_geocoder::{Answer, Ask, Assessed, Match, Options};
use vicus_index::{Catalog, Filter, Reader};
use vicus_schema::{Point, Record, layer};

use super::clean::{Cleaner, View};
use super::envelope;
use super::feature::Feature;
use crate::call::Call;
use crate::failure::Failure;
use crate::params::items;
use crate::reply::Reply;

pub(super) fn search(call: &Call) -> Result<Reply, Failure> {
    respond(call, |cleaner, reader, view| {
        let text = cleaner.search_text();
        let options = text_options(cleaner, reader.catalog(), view)?;
        let found = call.app.geocoder.assess(reader, Ask::Search(&text), &options)?;
        cleaner.echo.field("parser", "vicus");
        Ok(assessed_features(cleaner, found, options.focus))
    })
}

pub(super) fn structured(call: &Call) -> Result<Reply, Failure> {
    respond(call, |cleaner, reader, view| {
        let query = cleaner.structured();
        let options = text_options(cleaner, reader.catalog(), view)?;
        let found = call.app.geocoder.assess(reader, Ask::Structured(&query), &options)?;
        Ok(assessed_features(cleaner, found, options.focus))
    })
}

pub(super) fn autocomplete(call: &Call) -> Result<Reply, Failure> {
    respond(call, |cleaner, reader, view| {
        let text = cleaner.autocomplete_text();
        let options = text_options(cleaner, reader.catalog(), view)?;
        let found = call.app.geocoder.assess(reader, Ask::Autocomplete(&text), &options)?;
        cleaner.echo.field("parser", "vicus");
        let mut features = assessed_features(cleaner, found, options.focus);
        // Pelias shows none of these, so they come only with the rest of the explanation.
        for feature in features.iter_mut().filter(|_| !view.is_debug) {
            (feature.confidence, feature.match_type, feature.assessment) = (None, None, None);
        }
        Ok(features)
    })
}

pub(super) fn reverse(call: &Call) -> Result<Reply, Failure> {
    respond(call, |cleaner, reader, _| {
        let (point, radius_m, options) = point_options(cleaner, reader.catalog(), 2)?;
        let (answer, warning) =
            call.app.geocoder.reverse_with_warning(reader, point, radius_m, &options, || call.blocking())?;
        if let Some(warning) = warning {
            cleaner.warn(warning);
        }
        let is_outside =
            |radius_m| answer.matches.iter().any(|found| point.metres_to(found.record.point) > radius_m);
        if radius_m.is_some_and(is_outside) {
            cleaner.warn("boundary.circle.radius is not applicable for coarse reverse");
        }
        Ok(features(cleaner, answer, Some(point)))
    })
}

pub(super) fn nearby(call: &Call) -> Result<Reply, Failure> {
    respond(call, |cleaner, reader, _| {
        let (point, radius_m, options) = point_options(cleaner, reader.catalog(), 20)?;
        let answer = call.app.geocoder.nearby(reader, point, radius_m, &options)?;
        Ok(features(cleaner, answer, Some(point)))
    })
}

pub(super) fn place(call: &Call) -> Result<Reply, Failure> {
    /// A record is read with its shape, and a country's is large.
    const MOST_AREAS_INLINE: usize = 3;
    respond(call, |cleaner, reader, _| {
        let gids = cleaner.ids(reader.catalog());
        if let Some(categories) = cleaner.get("categories") {
            cleaner.echo.key("categories").raw("[]");
            if items(categories).next().is_some() {
                cleaner.warn("Categories filtering not supported on this endpoint, showing results from all categories.");
            }
        }
        let geometries = cleaner.get("geometries").unwrap_or("point");
        if !matches!(geometries, "point" | "source") {
            cleaner.fail(format!(
                "'{geometries}' is an invalid geometries parameter. Valid options: point,source"
            ));
        }
        stop_on_errors(cleaner)?;
        let has_shapes = geometries == "source";
        if gids.iter().filter(|gid| layer::is_coarse(&gid.layer)).count() > MOST_AREAS_INLINE {
            call.heavy()?;
        }
        let shown =
            |record: Record| Feature::new(Record { shape: record.shape.filter(|_| has_shapes), ..record });
        Ok(call.app.geocoder.place(reader, &gids)?.into_iter().map(shown).collect())
    })
}

/// Puts the features that `find` gives, or its failure, in the envelope.
fn respond(
    call: &Call,
    find: impl FnOnce(&mut Cleaner<'_>, &dyn Reader, View) -> Result<Vec<Feature>, Failure>,
) -> Result<Reply, Failure> {
    let mut cleaner = Cleaner::new(call);
    let view = cleaner.view();
    let found = call.reader().and_then(|reader| {
        let mut features = find(&mut cleaner, &*reader, view)?;
        for Feature { record, .. } in &mut features {
            call.app.pelias.labeller.translate_parents(&*reader, record, view.language)?;
        }
        Ok(features)
    });
    match found {
        Ok(features) => Ok(envelope::render(&cleaner, StatusCode::OK, view, &features)),
        Err(Failure::Error { status, message, .. }) => {
            cleaner.errors.extend(Some(message).filter(|_| status != StatusCode::BAD_REQUEST));
            Ok(envelope::render(&cleaner, status, view, &[]))
        }
        Err(moved) => Err(moved),
    }
}

fn stop_on_errors(cleaner: &Cleaner<'_>) -> Result<(), Failure> {
    cleaner.errors.first().map_or(Ok(()), |error| Err(Failure::invalid(error)))
}

fn text_options(cleaner: &mut Cleaner<'_>, catalog: &Catalog, view: View) -> Result<Options, Failure> {
    let (size, focus, filter) = (cleaner.size(20), cleaner.focus(), cleaner.filter(catalog));
    let filter = Filter { circle: cleaner.circle(), ..filter };
    stop_on_errors(cleaner)?;
    Ok(Options { filter, focus, size, explain: view.is_debug })
}

fn point_options(
    cleaner: &mut Cleaner<'_>,
    catalog: &Catalog,
    least_fetched: usize,
) -> Result<(Point, Option<f64>, Options), Failure> {
    let (size, around, filter) =
        (cleaner.size(least_fetched), cleaner.around_point(), cleaner.filter(catalog));
    // Pelias always refuses this. Here it works whenever the index has that source.
    let is_coarse = !filter.layers.is_empty() && filter.layers.iter().all(|name| layer::is_coarse(name));
    if is_coarse
        && filter.sources.iter().any(|source| source == "geonames")
        && !catalog.counts.contains_key("geonames")
    {
        let message = "coarse /reverse does not support geonames. \
                       See https://github.com/pelias/pelias/issues/675 for more info";
        if filter.sources.len() == 1 { cleaner.fail(message) } else { cleaner.warn(message) }
    }
    stop_on_errors(cleaner)?;
    let (point, radius_m) = around.ok_or_else(Failure::internal)?;
    Ok((point, radius_m, Options { filter, size, ..Options::default() }))
}

fn assessed_features(cleaner: &mut Cleaner<'_>, found: Assessed, origin: Option<Point>) -> Vec<Feature> {
    found.warnings.into_iter().for_each(|warning| cleaner.warn(warning));
    let mut features = features(cleaner, found.answer, origin);
    for (feature, assessment) in features.iter_mut().zip(found.assessments) {
        feature.assessment = Some(assessment);
    }
    features
}

fn features(cleaner: &mut Cleaner<'_>, answer: Answer, origin: Option<Point>) -> Vec<Feature> {
    if !answer.parsed.is_empty() {
        cleaner.echo.key("parsed_text").raw("{");
        for (key, words) in &answer.parsed {
            cleaner.echo.field(key, words);
        }
        cleaner.echo.close("}");
    }
    let feature = |Match { record, confidence, match_type, merged, words }| Feature {
        confidence: Some(confidence),
        match_type,
        origin,
        merged,
        words,
        ..Feature::new(record)
    };
    answer.matches.into_iter().map(feature).collect()
}
