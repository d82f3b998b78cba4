//! Columns that are OpenStreetMap's tags, as Overpass, osmium and All the Places write them.

use vicus_schema::Record;

use super::dialect::{Dialect, IGNORE, PLAIN, layer_by_admin_level};
use super::osm_tags::{self, Tags};
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::fill;

pub(super) const DIALECT: Dialect = Dialect {
    name: "OpenStreetMap's tags",
    recognises: |has| {
        let has_tags = ["spider", "osmid", "addrstreet", "addrhousenumber", "openinghours", "wikidata"]
            .into_iter()
            .any(has);
        let has_kind =
            ["shop", "tourism", "leisure", "office", "place", "highway", "railway", "historic", "craft"]
                .into_iter()
                .any(has);
        // A file in Pelias's layout has its own categories.
        (has("amenity") || has_tags && has_kind)
            && !["categoryjson", "parentjson", "category"].into_iter().any(has)
    },
    columns: &[
        ("addr:street_address", "address"),
        ("addr:suburb", "neighbourhood"),
        ("addr:province", "region"),
        ("source", IGNORE),
        ("layer", IGNORE),
        ("type", IGNORE),
    ],
    reads: osm_tags::is_read,
    complete,
    was_plain: true,
    ..PLAIN
};

fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    let all = cells.header.names.iter().enumerate().map(|(column, name)| (name.as_str(), cells.at(column)));
    let all = Vec::from_iter(all.filter(|(_, value)| !value.is_empty() && !crate::row::is_null(value)));
    let tags = Tags(&all);
    layer_by_admin_level(cells, record)?;
    let described = tags.venue(&tags.kinds(None), String::new());
    if let Some(placetype) = tags.placetype().filter(|_| described.categories.is_empty()) {
        fill(&mut record.layer, placetype.name());
    }
    // A `ref` is no name for a place that has none.
    let has_name = !record.names.is_empty() || !tags.get("brand").is_empty();
    record.names.extend(described.names.into_iter().filter(|_| has_name));
    record.categories.extend(described.categories);
    for (namespace, text) in described.addenda {
        record.addenda.entry(namespace).or_insert(text);
    }
    Ok(())
}
