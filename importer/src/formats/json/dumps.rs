//! Other geocoders' dumps, in which one object may hold several places.

use serde_json::{Map, Value};

pub(super) type Members = Map<String, Value>;

/// The object itself, unless it is Addok's or Photon's.
pub(super) fn rows(mut object: Members) -> Vec<Members> {
    let kind = object.get("type").and_then(Value::as_str).unwrap_or_default().to_owned();
    let is_addok = object.get("housenumbers").is_some_and(Value::is_object)
        || matches!(&*kind, "street" | "locality" | "municipality") && object.contains_key("citycode");
    match (&*kind, object.get_mut("content")) {
        ("Place", Some(Value::Array(places))) => places.iter().enumerate().map(photon).collect(),
        ("Place", Some(place @ Value::Object(_))) => vec![photon((0, place))],
        ("NominatimDumpFile" | "CountryInfo", Some(_)) => Vec::new(),
        _ if is_addok => addok(object, &kind),
        _ => vec![object],
    }
}

/// A street or a town, and each of its houses.
fn addok(mut place: Members, kind: &str) -> Vec<Members> {
    let houses = place.shift_remove("housenumbers").unwrap_or_default();
    place.retain(|key, _| !matches!(&**key, "type" | "x" | "y"));
    // A field may be a list, whose first item is the one to show.
    for value in
        place.iter_mut().filter(|(key, _)| *key != "name").map(|(_, value)| value).filter(|it| it.is_array())
    {
        *value = value[0].clone();
    }
    let name = place.get("name").map(|name| name.get(0).unwrap_or(name)).cloned().unwrap_or_default();
    let is_town = kind == "municipality";
    place.insert("addok_layer".into(), if is_town { "locality" } else { "street" }.into());
    place.insert(if is_town { "city" } else { "street" }.into(), name);
    let house = |(number, own): (&String, &Value)| {
        let mut house = place.clone();
        let id = place.get("id").and_then(Value::as_str).map(|id| format!("{id}_{number}"));
        house.extend(
            [
                ("name", Value::Null),
                ("id", id.into()),
                ("housenumber", (&**number).into()),
                ("addok_layer", "address".into()),
            ]
            .map(|(key, value)| (key.to_owned(), value)),
        );
        let own = ["id", "lat", "lon", "postcode"]
            .into_iter()
            .filter_map(|key| Some((key.to_owned(), own.get(key)?.clone())));
        house.extend(own);
        house
    };
    let houses = Vec::from_iter(houses.as_object().into_iter().flatten().map(house));
    [place].into_iter().chain(houses).collect()
}

/// One of the entries that an object of OpenStreetMap makes.
fn photon((position, place): (usize, &Value)) -> Members {
    let (names, address) = (&place["name"], &place["address"]);
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let layer = match place["address_type"].as_str().unwrap_or_default() {
        "street" => "street",
        "city" => "locality",
        "district" => "borough",
        "locality" => "neighbourhood",
        "county" => "county",
        "state" => "region",
        "country" => "country",
        _ if names["name"].is_null() && !place["housenumber"].is_null() => "address",
        _ => "venue",
    };
    let id = match (&place["object_type"], position) {
        (Value::Null, _) => Value::Null,
        (kind, 0) => format!("{}{}", text(kind), place["object_id"]).into(),
        (kind, _) => format!("{}{}/{position}", text(kind), place["object_id"]).into(),
    };
    let listed = place["categories"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let tags = listed
        .filter_map(|it| it.strip_prefix("osm.")?.split_once('.'))
        .chain(place["osm_key"].as_str().zip(place["osm_value"].as_str()));
    let categories =
        tags.filter(|_| layer == "venue").flat_map(|(key, value)| [key.to_owned(), format!("{key}:{value}")]);
    let others = names.as_object().into_iter().flatten();
    let aliases = others
        .clone()
        .filter(|(key, _)| key.ends_with("_name") || *key == "brand")
        .map(|(_, name)| name.clone());
    let cells = [
        ("id", id),
        ("photon_layer", layer.into()),
        ("name", names["name"].clone()),
        ("alias", aliases.collect()),
        ("categories", categories.collect()),
        ("housenumber", place["housenumber"].clone()),
        ("street", address["street"].clone()),
        ("postcode", place["postcode"].clone()),
        ("neighbourhood", address["suburb"].clone()),
        ("city", address["city"].clone()),
        ("county", address["county"].clone()),
        ("state", address["state"].clone()),
        ("country", place["country_code"].clone()),
        ("lon", place["centroid"][0].clone()),
        ("lat", place["centroid"][1].clone()),
    ];
    let translations = others.filter(|(key, _)| key.len() == 7 && key.starts_with("name:"));
    let cells = cells.into_iter().map(|(key, value)| (key.to_owned(), value));
    cells.chain(translations.map(|(key, name)| (key.clone(), name.clone()))).collect()
}
