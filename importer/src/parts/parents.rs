//! Parents that a table gives by name alone, in columns such as `city` and `country`.

use vicus_schema::{Parent, Placetype, Record};
use vicus_text::fold;

use crate::country;

/// Adds the parent, unless the record has one of that placetype. Add coarser ones first: the id is made of
/// the names down to here, so that the Springfields of two states differ.
pub(crate) fn add_named(record: &mut Record, placetype: Placetype, name: &str) {
    if !name.is_empty() && record.parent(placetype).is_none() {
        record.parents.push(named(record, placetype, name));
    }
}

pub(crate) fn named(record: &Record, placetype: Placetype, name: &str) -> Parent {
    if let Some(country) =
        (placetype == Placetype::Country).then(|| country::as_parent(name, &record.source)).flatten()
    {
        return country;
    }
    let above =
        record.parents.iter().filter(|parent| parent.placetype < placetype).max_by_key(|p| p.placetype);
    let words =
        Some(fold(name).replace(' ', "-")).filter(|words| !words.is_empty()).unwrap_or_else(|| "-".into());
    let id = above.map_or_else(|| words.clone(), |above| format!("{}.{words}", above.id));
    let is_code =
        placetype == Placetype::Region && name.len() <= 3 && name.bytes().all(|b| b.is_ascii_uppercase());
    let abbr = if is_code { name } else { "" };
    Parent {
        placetype,
        id: id.into(),
        name: name.into(),
        abbr: abbr.into(),
        source: record.source.as_str().into(),
    }
}

/// The record as a parent. It may list itself, to give its abbreviation.
pub(crate) fn as_parent(record: &Record, placetype: Placetype) -> Parent {
    let listed = record.parent(placetype).map(|itself| itself.abbr.clone());
    let code = || (placetype == Placetype::Country).then(|| country::as_parent(record.name(), "")).flatten();
    let abbr = listed.or_else(|| code().map(|country| country.abbr)).unwrap_or_default();
    Parent {
        placetype,
        id: record.id.as_str().into(),
        name: record.name().into(),
        abbr,
        source: record.source.as_str().into(),
    }
}
