//! A record as a result of Geog's Places API.

use serde_json::{Map, Value, json};
use vicus_schema::{Placetype, Record};

use crate::kind::Vocabulary;
use crate::tags::{self, Tags};

const CONTACTS: [&str; 8] =
    ["phone", "website", "email", "fax", "mobile", "facebook", "instagram", "twitter"];
const AMENITIES: [&str; 10] = [
    "outdoor_seating",
    "indoor_seating",
    "internet_access",
    "smoking",
    "takeaway",
    "delivery",
    "drive_through",
    "reservation",
    "air_conditioning",
    "toilets",
];

/// `confidence` is the share of these that the place has.
const COMPLETE: [&str; 5] = ["name", "categories", "address", "contact", "hours"];

/// The fields that do not depend on a request. Those without data are left out.
pub(crate) fn of(record: &Record, vocabulary: &Vocabulary) -> Map<String, Value> {
    let mut result = Map::new();
    put(&mut result, None, "id", &record.gid().to_string());
    put(&mut result, None, "name", record.name());
    let categories = vocabulary.kind(&record.categories, &[]).shown;
    if !categories.is_empty() {
        result.insert("categories".into(), categories.into());
    }
    result.insert("location".into(), json!(record.point));
    let parent = |placetype| record.parent(placetype).map(|parent| parent.name.as_str());
    let own_postcode = Some(record.address.postcode.as_str()).filter(|postcode| !postcode.is_empty());
    for (key, value) in [
        ("housenumber", Some(record.address.number.as_str())),
        ("street", Some(record.address.street.as_str())),
        ("unit", Some(record.address.unit.as_str())),
        ("city", parent(Placetype::Locality).or(parent(Placetype::Localadmin))),
        ("state", parent(Placetype::Region)),
        ("postcode", own_postcode.or(parent(Placetype::Postalcode))),
        ("country", record.country().map(|country| country.iso2).or(parent(Placetype::Country))),
    ] {
        put(&mut result, Some("address"), key, value.unwrap_or_default());
    }
    for tag in Tags::of(record).0 {
        match field_of(&tag.key) {
            Some((section, key)) => put(&mut result, section, key, &tag.value),
            None if tag.key == "cuisine" => drop(result.insert(tag.key, tags::list(&tag.value).collect())),
            None if tag.is_published => put(&mut result, Some("meta"), &tag.key, &tag.value),
            None => {}
        }
    }
    let known = COMPLETE.iter().filter(|field| result.contains_key(**field)).count();
    result.insert("confidence".into(), json!(known as f64 / COMPLETE.len() as f64));
    result
}

/// The section and key that a tag goes under.
fn field_of(tag: &str) -> Option<(Option<&str>, &str)> {
    match (tag, tag.split_once(':')) {
        ("operator", _) => Some((None, tag)),
        ("opening_hours" | "hours", _) => Some((None, "hours")),
        ("brand", _) => Some((Some("brand"), "name")),
        ("wheelchair", _) => Some((Some("access"), tag)),
        ("toilets:wheelchair", _) => Some((Some("access"), "wheelchairToilets")),
        (_, Some((section @ ("contact" | "payment" | "diet"), key))) => Some((Some(section), key)),
        (_, Some(("brand", key @ ("wikidata" | "wikipedia")))) => Some((Some("brand"), key)),
        _ if CONTACTS.contains(&tag) => Some((Some("contact"), tag)),
        _ if AMENITIES.contains(&tag) => Some((Some("amenities"), tag)),
        _ => None,
    }
}

fn put(result: &mut Map<String, Value>, section: Option<&str>, key: &str, value: &str) {
    if value.is_empty() {
        return;
    }
    let object = match section {
        Some(name) => result.entry(name).or_insert_with(|| json!({})).as_object_mut(),
        None => Some(result),
    };
    if let Some(object) = object {
        object.entry(key).or_insert_with(|| value.into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{place, vocabulary};

    #[test]
    fn tags_go_to_geogs_fields() {
        let mut record = place("Mill", 1.0, 2.0, &["tourism", "tourism:museum"]);
        record.address.street = "Quay".into();
        let tags = json!({
            "opening_hours": "24/7", "cuisine": "thai; pizza", "contact:phone": "1", "website": "w", "payment:cash": "yes",
            "toilets:wheelchair": "no", "brand": "B", "brand:wikidata": "Q1", "diet:vegan": "only", "smoking": "no", "fee": "yes",
        });
        record.addenda.insert("osm".into(), tags.to_string());
        record.addenda.insert("crm".into(), json!({"email": "e", "account": 7}).to_string());
        let expected = json!({
            "id": "test:venue:Mill", "name": "Mill", "categories": ["museum", "arts_and_entertainment"],
            "location": {"lat": 1.0, "lon": 2.0}, "address": {"street": "Quay"}, "hours": "24/7", "cuisine": ["thai", "pizza"],
            "contact": {"phone": "1", "website": "w", "email": "e"}, "payment": {"cash": "yes"},
            "access": {"wheelchairToilets": "no"}, "brand": {"name": "B", "wikidata": "Q1"}, "diet": {"vegan": "only"},
            "amenities": {"smoking": "no"}, "meta": {"fee": "yes"}, "confidence": 1.0,
        });
        assert_eq!(Value::from(of(&record, &vocabulary())), expected);
    }

    #[test]
    fn safegraph_fields_read_as_tags() {
        let mut record = place("Diner", 1.0, 2.0, &["naics:722511"]);
        let fields = json!({
            "brands": ["Denny's"], "phone_number": "5550100",
            "open_hours": {"Mon": [], "Sat": [["8:00", "13:00"], ["15:00", "22:30"]]},
        });
        record.addenda.insert("safegraph".into(), fields.to_string());
        let result = of(&record, &vocabulary());
        assert_eq!(result["hours"], "Mo off; Sa 08:00-13:00,15:00-22:30");
        assert_eq!(
            (&result["brand"]["name"], &result["contact"]["phone"]),
            (&json!("Denny's"), &json!("5550100"))
        );
        assert_eq!(result["categories"], json!(["naics:722511", "restaurant", "eat_and_drink"]));
    }
}
