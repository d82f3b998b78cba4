//! Who's on First, as its SQLite download or as its GeoJSON files.

use rusqlite::{Connection, OpenFlags};
use serde_json::{Map, Value, json};
use vicus_schema::{Country, Placetype};

use super::geojson::Features;
use crate::Result;
use crate::input::Input;
use crate::output::Output;

const SOURCE: &str = "whosonfirst";

pub(crate) fn read_database(input: &Input, out: &mut Output<'_>) -> Result<()> {
    let damaged = |cause| input.error(format!("the database is truncated or damaged ({cause})"));
    let file = input.unpacked()?;
    let database =
        Connection::open_with_flags(file.path(), OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(damaged)?;
    let tables = "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name = 'geojson'";
    if database.query_row(tables, [], |row| row.get::<_, i64>(0)).map_err(damaged)? == 0 {
        return Err(input.error("this database is not Who's on First's: export its places as CSV or GeoJSON"));
    }
    let mut query = database.prepare("SELECT body FROM geojson").map_err(damaged)?;
    let (mut rows, mut features) = (query.query([]).map_err(damaged)?, Features::new(out));
    let mut position = 0;
    while let Some(row) = rows.next().map_err(damaged)? {
        position += 1;
        let body = row.get_ref(0).map_err(damaged)?;
        features.add(body.as_bytes().unwrap_or_default(), position, out)?;
    }
    features.finish(out);
    out.report.format = "Who's on First";
    Ok(())
}

/// The properties under Pelias's headers, unless the place is no more or this is only another outline of it.
pub(super) fn plain_properties(properties: &Map<String, Value>) -> Option<Map<String, Value>> {
    let get = |key: &str| properties.get(key).filter(|value| !value.is_null() && *value != "");
    let first_of = |keys: &[&str]| keys.iter().find_map(|key| get(key)).cloned().unwrap_or_default();
    let is_obsolete = get("mz:is_current").is_some_and(|flag| flag == 0)
        || get("edtf:deprecated").is_some_and(|date| date != "uuuu")
        || get("wof:superseded_by").and_then(Value::as_array).is_some_and(|heirs| !heirs.is_empty());
    // Places whose position nobody knows are filed at 0, 0.
    let is_unplaced =
        ["geom:latitude", "geom:longitude"].iter().all(|key| get(key).and_then(Value::as_f64) == Some(0.0));
    if is_obsolete || is_unplaced || get("src:alt_label").is_some() {
        return None;
    }
    let (id, name, layer) = (get("wof:id")?, get("wof:name")?, get("wof:placetype")?.as_str()?);
    let mut plain = Map::new();
    let mut set = |header: &str, value: Value| plain.insert(header.into(), value);
    set("id", id.clone());
    set("source", SOURCE.into());
    set("layer", layer.into());
    set("name", name.clone());
    set("lat", first_of(&["lbl:latitude", "geom:latitude"]));
    set("lon", first_of(&["lbl:longitude", "geom:longitude"]));
    set("population", first_of(&["wof:population", "gn:population"]).as_u64().into());
    if let Some(placetype) = Placetype::from_name(layer) {
        let country =
            Country::from_code(first_of(&["wof:country", "iso:country"]).as_str().unwrap_or_default());
        let abbr = match placetype {
            Placetype::Country | Placetype::Dependency => country.map(|country| country.iso3).into(),
            _ => first_of(&["wof:abbreviation", "wof:shortcode"]),
        };
        set("parent_json", json!({layer: [{"id": id, "name": name, "abbr": abbr, "source": SOURCE}]}));
    }
    for (key, names) in properties {
        let code = key.strip_prefix("name:").and_then(|rest| rest.strip_suffix("_x_preferred"));
        let language = code.and_then(rust_iso639::from_code_2t).map(|language| language.code);
        if let Some((language, name)) = language.zip(names.get(0)) {
            set(&format!("name_{language}"), name.clone());
        }
    }
    Some(plain)
}
