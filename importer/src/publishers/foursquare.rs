//! Foursquare's open places.

use vicus_schema::Record;

use super::dialect::{Dialect, FIXED, IGNORE, OWN};
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::list;

pub(super) const DIALECT: Dialect = Dialect {
    name: "Foursquare",
    source: "foursquare",
    recognises: |has| has("fsqplaceid"),
    columns: &[
        ("fsq_place_id", "id"),
        ("fsq_category_labels", OWN),
        ("tel", "addendum_foursquare_tel"),
        ("website", "addendum_foursquare_website"),
        ("date_closed", "addendum_foursquare_date_closed"),
        ("bbox", IGNORE),
    ],
    complete,
    was_plain: true,
    ..FIXED
};

/// A label is a path such as `Retail > Bookstore`, whose last step is the category.
fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    let labels = list(cells.get("fsqcategorylabels"), &[]);
    record.categories.extend(
        labels
            .iter()
            .filter_map(|label| Some(label.rsplit('>').next()?.trim_matches([' ', '\'', '[', ']']).into())),
    );
    Ok(())
}
