//! Each route's steps: clean the parameters, ask the geocoder, and pick what is shown.

use hyper::StatusCode;
use vicus_geocoder::{Answer, Match, Options};
use vicus_index::{Catalog, Filter, Reader};
use vicus_schema::{Point, Record, layer};

use super::clean::{Cleaner, View};
use super::envelope;
use super::feature::Feature;
use crate::call::Call;
use crate::failure::Failure;
use crate::params::items;
use crate::reply::Reply;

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
        Ok(reader.get(&gids)?.into_iter().map(shown).collect())
    })
}

/// Puts the features that `find` gives, or its failure, in the envelope.
fn respond(
    call: &Call,
    find: impl FnOnce(&mut Cleaner<'_>, &dyn Reader, View) -> Result<Vec<Feature>, Failure>,
) -> Result<Reply, Failure> {
    let mut cleaner = Cleaner::new(call);
    let view = cleaner.view();
    match call.reader().and_then(|reader| find(&mut cleaner, &*reader, view)) {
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
