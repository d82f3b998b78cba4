use serde_json::{Map, Value, json};
use wkt::ToWkt;

use super::SHAPE_ADDENDUM;
use super::aliases::{Suffixes, respaced_postcode};
use crate::{Record, layer};

impl Record {
    /// The Pelias document, whose `_id` must be the gid.
    pub fn to_document(&self) -> Map<String, Value> {
        let suffixes = Suffixes::of(self);
        let spellings = |texts: &[String]| suffixes.map_or_else(|| texts.to_vec(), |s| s.with_aliases(texts));
        let languages = self.translations.iter().map(|(language, names)| (language.as_str(), names.clone()));
        let names = texts([("default", spellings(&self.names))].into_iter().chain(languages));

        let address = &self.address;
        let one = |text: &String| Vec::from_iter((!text.is_empty()).then(|| text.clone()));
        let mut postcodes = one(&address.postcode);
        postcodes.extend(respaced_postcode(&address.postcode).filter(|_| self.layer == layer::ADDRESS));
        let address_parts = texts([
            ("street", spellings(&one(&address.street))),
            ("cross_street", spellings(&one(&address.cross_street))),
            ("number", one(&address.number)),
            ("unit", one(&address.unit)),
            ("zip", postcodes),
        ]);

        let long = |number: u64| (number > 0).then(|| Value::from(number.min(i64::MAX as u64)));
        let filled = |object: Map<String, Value>| (!object.is_empty()).then_some(Value::Object(object));
        let fields = [
            ("source", Some(self.source.as_str().into())),
            ("layer", Some(self.layer.as_str().into())),
            ("source_id", Some(self.id.to_lowercase().into())),
            ("name", Some(names.clone().into())),
            ("phrase", Some(names.into())),
            ("address_parts", filled(address_parts)),
            ("center_point", Some(json!({"lon": self.point.lon, "lat": self.point.lat}))),
            ("bounding_box", self.bbox.map(|bbox| json!(bbox).to_string().into())),
            ("parent", filled(self.parent_arrays())),
            ("category", (!self.categories.is_empty()).then(|| self.categories.clone().into())),
            ("popularity", long(self.popularity)),
            ("population", long(self.population)),
            ("addendum", filled(self.addendum())),
        ];
        fields.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
    }

    /// Four arrays a placetype, in step with each other.
    fn parent_arrays(&self) -> Map<String, Value> {
        let mut arrays = Map::with_capacity(self.parents.len() * 4);
        for parent in &self.parents {
            let parts =
                [("", &parent.name), ("_id", &parent.id), ("_a", &parent.abbr), ("_source", &parent.source)];
            for (ending, text) in parts {
                let key = [parent.placetype.name(), ending].concat();
                if let Value::Array(items) = arrays.entry(key).or_insert_with(|| json!([])) {
                    items.push(if text.is_empty() { Value::Null } else { text.as_str().into() });
                }
            }
        }
        arrays
    }

    fn addendum(&self) -> Map<String, Value> {
        let shape = self
            .shape
            .as_ref()
            .map(|shape| (SHAPE_ADDENDUM.to_owned(), json!(shape.wkt_string()).to_string()));
        self.addenda
            .clone()
            .into_iter()
            .chain(shape)
            .map(|(namespace, json)| (namespace, json.into()))
            .collect()
    }
}

/// One text is a string, several are an array, and none is left out.
fn texts<'a>(fields: impl IntoIterator<Item = (&'a str, Vec<String>)>) -> Map<String, Value> {
    let value = |mut texts: Vec<String>| {
        if texts.len() > 1 { Some(texts.into()) } else { texts.pop().map(Value::from) }
    };
    fields.into_iter().filter_map(|(key, texts)| Some((key.to_owned(), value(texts)?))).collect()
}
