//! A record's addenda as one set of OpenStreetMap-like tags.

use serde_json::{Map, Value};
use vicus_schema::Record;

const OSM: &str = "osm";
const SAFEGRAPH: &str = "safegraph";

/// SafeGraph's names for tags.
const RENAMED: [(&str, &str); 3] =
    [("phone_number", "phone"), ("brands", "brand"), ("open_hours", "opening_hours")];

const DAYS: [(&str, &str); 7] =
    [("Mon", "Mo"), ("Tue", "Tu"), ("Wed", "We"), ("Thu", "Th"), ("Fri", "Fr"), ("Sat", "Sa"), ("Sun", "Su")];

pub(crate) struct Tag {
    pub(crate) key: String,
    pub(crate) value: String,
    /// Whether it comes from a published format, whose every tag describes the place.
    pub(crate) is_published: bool,
}

/// Each key once. OpenStreetMap's value wins.
pub(crate) struct Tags(pub(crate) Vec<Tag>);

impl Tags {
    pub(crate) fn of(record: &Record) -> Self {
        let mut tags = Self(Vec::new());
        let others = record.addenda.iter().filter(|(namespace, _)| *namespace != OSM);
        for (namespace, json) in record.addenda.get_key_value(OSM).into_iter().chain(others) {
            for (key, value) in serde_json::from_str::<Map<_, _>>(json).unwrap_or_default() {
                let key =
                    RENAMED.iter().find(|(from, _)| *from == key).map_or(key, |(_, to)| (*to).to_owned());
                let value = match value {
                    Value::Object(week) if key == "opening_hours" => opening_hours(&week),
                    Value::Array(items) if key == "brand" || key == "cuisine" => {
                        items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(";")
                    }
                    Value::String(text) => text,
                    Value::Number(_) | Value::Bool(_) => value.to_string(),
                    _ => continue,
                };
                if !value.is_empty() && tags.get(&key).is_none() {
                    tags.0.push(Tag { key, value, is_published: namespace == OSM || namespace == SAFEGRAPH });
                }
            }
        }
        tags
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|tag| tag.key == key).map(|tag| tag.value.as_str())
    }

    /// Further categories, for the table of groups: `diet:vegan` and the like.
    pub(crate) fn diets_and_cuisines(&self) -> Vec<String> {
        let served =
            self.0.iter().filter(|tag| tag.key.starts_with("diet:") && matches!(&*tag.value, "yes" | "only"));
        let cuisines =
            self.get("cuisine").into_iter().flat_map(list).map(|cuisine| format!("cuisine:{cuisine}"));
        served.map(|tag| tag.key.clone()).chain(cuisines).collect()
    }

    /// What a text search finds the place by, beside its names and categories.
    pub(crate) fn keywords(&self) -> impl Iterator<Item = &str> {
        ["brand", "cuisine"].into_iter().filter_map(|key| self.get(key)).flat_map(list)
    }

    pub(crate) fn is_notable(&self) -> bool {
        self.get("wikidata").or(self.get("wikipedia")).is_some()
    }
}

/// The items of a tag's value.
pub(crate) fn list(value: &str) -> impl Iterator<Item = &str> {
    value.split([';', ',']).map(str::trim).filter(|item| !item.is_empty())
}

/// SafeGraph's week, `{"Mon": [["8:00", "13:00"]], …}`, in the syntax of `opening_hours`.
fn opening_hours(week: &Map<String, Value>) -> String {
    let span = |pair: &Value| Some(format!("{:0>5}-{:0>5}", pair.get(0)?.as_str()?, pair.get(1)?.as_str()?));
    let days = DAYS.iter().filter_map(|(long, short)| {
        let spans: Vec<_> = week.get(*long)?.as_array()?.iter().filter_map(span).collect();
        Some(format!("{short} {}", if spans.is_empty() { "off".to_owned() } else { spans.join(",") }))
    });
    days.collect::<Vec<_>>().join("; ")
}
