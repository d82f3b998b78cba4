//! Gives records their parents, from polygons or from a point-in-polygon service.

mod areas;
mod gather;
mod service;

pub(crate) use areas::{Areas, as_parent};
pub(crate) use gather::{Layers, gather};
pub(crate) use service::Service;
use vicus_schema::{Parent, Placetype, Record};

/// The placetype of a record that can be a parent.
pub(crate) fn placetype_of_area(record: &Record) -> Option<Placetype> {
    let shape = record.shape.as_deref().filter(|_| !record.names.is_empty())?;
    Placetype::from_name(&record.layer).filter(|_| !crate::geometry::polygons(shape).is_empty())
}

/// Whether a place of this type can hold the record. A town is not in one of its own districts.
fn can_hold(placetype: Placetype, record: &Record) -> bool {
    match Placetype::from_name(&record.layer) {
        Some(Placetype::Postalcode) => placetype <= Placetype::Locality,
        Some(own) => placetype < own,
        None => true,
    }
}

/// Adds a parent after the record's own. A record stays in the one country that it names.
fn adopt(record: &mut Record, parent: &Parent) {
    let is_known = |own: &Parent| {
        own.placetype == parent.placetype
            && (own.id == parent.id || own.placetype == Placetype::Country && !own.abbr.is_empty())
    };
    if can_hold(parent.placetype, record) && !record.parents.iter().any(is_known) {
        let at =
            record.parents.iter().rposition(|own| own.placetype <= parent.placetype).map_or(0, |at| at + 1);
        record.parents.insert(at, parent.clone());
    }
}
