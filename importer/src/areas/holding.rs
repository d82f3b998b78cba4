//! Which areas may be a record's parents.

use vicus_schema::{Parent, Placetype, Point, Record, Rect};

use crate::publishers::whosonfirst;

/// An area that holds a point.
#[derive(Clone)]
pub(crate) struct Holder {
    pub parent: Parent,
    pub centre: Option<Point>,
    pub bbox: Option<Rect>,
}

/// The placetype of a record that can be a parent.
pub(crate) fn placetype_of_area(record: &Record) -> Option<Placetype> {
    let shape = record.shape.as_deref().filter(|_| !record.names.is_empty())?;
    Placetype::from_name(&record.layer).filter(|_| !crate::geometry::polygons(shape).is_empty())
}

/// Whether a place of this type can hold the record. A town is not in one of its own districts.
pub(crate) fn can_hold(placetype: Placetype, record: &Record) -> bool {
    match Placetype::from_name(&record.layer) {
        Some(Placetype::Postalcode) => placetype <= Placetype::Locality,
        Some(own) => placetype < own,
        None => true,
    }
}

/// Adds a parent after the record's own. A record stays in the one country that it names, and one of
/// Who's on First in its own hierarchy.
pub(crate) fn adopt(record: &mut Record, parent: &Parent) {
    let has_hierarchy = record.source == whosonfirst::SOURCE && parent.source == whosonfirst::SOURCE;
    let is_known = |own: &Parent| {
        own.placetype == parent.placetype
            && (own.id == parent.id
                || has_hierarchy
                || own.placetype == Placetype::Country && !own.abbr.is_empty())
    };
    if can_hold(parent.placetype, record) && !record.parents.iter().any(is_known) {
        let at =
            record.parents.iter().rposition(|own| own.placetype <= parent.placetype).map_or(0, |at| at + 1);
        record.parents.insert(at, parent.clone());
    }
}
