//! Who's on First's features.

use serde_json::{Map, Value, json};
use vicus_schema::{Country, Placetype};

const SOURCE: &str = "whosonfirst";

/// The most trusted first.
const POPULATIONS: [&str; 11] = [
    "mz:population",
    "wof:population",
    "wk:population",
    "gn:population",
    "gn:pop",
    "qs:pop",
    "qs:gn_pop",
    "zs:pop10",
    "meso:pop",
    "statoids:population",
    "ne:pop_est",
];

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
    let (id, layer) = (get("wof:id")?, get("wof:placetype")?.as_str()?);
    let country = first_of(&["wof:country", "iso:country"]);
    let official = get("wof:lang_x_official").and_then(Value::as_array).into_iter().flatten();
    let languages = official.filter_map(Value::as_str).chain(["eng"]);
    let long_name = |language| get(&format!("label:{language}_x_preferred_longname"))?.get(0);
    let long_names = get("qs:a2_alt").into_iter().chain(languages.filter_map(long_name));
    // A county of the United States is known by its long name, such as `Kings County`.
    let is_long_named = layer == "county" && first_of(&["iso:country", "wof:country"]) == "US";
    let short_names = [get("wof:label"), get("wof:name")].into_iter().flatten();
    let name = long_names.clone().next().filter(|_| is_long_named).or(short_names.clone().next())?;
    let others =
        short_names.chain(long_names.filter(|_| layer.ends_with("county") || layer.ends_with("region")));
    let aliases = others.filter_map(Value::as_str).filter(|alias| !alias.trim().is_empty());
    let mut plain = Map::new();
    let mut set = |header: &str, value: Value| plain.insert(header.into(), value);
    set("id", id.clone());
    set("source", SOURCE.into());
    set("layer", layer.into());
    set("name", name.clone());
    set("name_json", aliases.collect());
    set("wof:hierarchy", get("wof:hierarchy").map(|all| all[0].clone()).unwrap_or_default());
    set("wof:country", first_of(&["wof:country"]));
    set("lat", first_of(&["lbl:latitude", "geom:latitude"]));
    set("lon", first_of(&["lbl:longitude", "geom:longitude"]));
    set(
        "population",
        POPULATIONS
            .iter()
            .find_map(|key| get(key)?.as_f64().filter(|&it| it > 0.0))
            .map(|it| it as u64)
            .into(),
    );
    if let Some(placetype) = Placetype::from_name(layer) {
        let abbr = match (placetype, get("wof:country_alpha3")) {
            (Placetype::Country | Placetype::Dependency, Some(code)) => code.clone(),
            (Placetype::Country | Placetype::Dependency, None) => {
                // A dependency's `wof:country` may be its ruler's.
                let own = get("wof:shortcode").filter(|_| placetype == Placetype::Dependency);
                let mut codes = own.into_iter().chain([&country]).filter_map(Value::as_str);
                codes.find_map(Country::from_code).map(|country| country.iso3).into()
            }
            _ => first_of(&["wof:shortcode", "wof:abbreviation"]),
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
