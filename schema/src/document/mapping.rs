use serde_json::{Map, Value, json};

use super::Analysis;
use crate::Placetype;

/// The settings and mapping of an index that Pelias's importers can write and its API can read.
pub fn index_definition(analysis: &Analysis) -> Value {
    let template = |path, analyser| json!({"path_match": path, "mapping": text(analyser, "peliasQuery")});
    json!({
        "settings": {
            "index": {"number_of_shards": 1, "number_of_replicas": 0, "refresh_interval": "1m"},
            "analysis": analysis.to_settings(),
        },
        "mappings": {
            "dynamic": "strict",
            "date_detection": false,
            "_source": {"excludes": ["phrase", "shape"]},
            "dynamic_templates": [
                {"name": template("name.*", "peliasIndexOneEdgeGram")},
                {"phrase": template("phrase.*", "peliasPhrase")},
            ],
            "properties": {
                "source": {"type": "keyword"},
                "layer": {"type": "keyword"},
                "source_id": identifier(),
                "name": {"type": "object", "dynamic": true},
                "phrase": {"type": "object", "dynamic": true},
                "address_parts": {"properties": {
                    "name": text("keyword", "keyword"),
                    "unit": text("peliasUnit", "peliasUnit"),
                    "number": text("peliasHousenumber", "peliasHousenumber"),
                    "street": text("peliasStreet", "peliasQuery"),
                    "cross_street": text("peliasStreet", "peliasQuery"),
                    "zip": text("peliasZip", "peliasZip"),
                }},
                "parent": {"properties": parent_fields()},
                "center_point": {"type": "geo_point"},
                "shape": {"type": "geo_shape"},
                "bounding_box": unsearched(),
                "category": identifier(),
                "popularity": {"type": "long", "null_value": 0},
                "population": {"type": "long", "null_value": 0},
                // Never parsed, so that neither a long addendum nor many namespaces can fail a document.
                "addendum": {"type": "object", "enabled": false},
            },
        },
    })
}

fn parent_fields() -> Map<String, Value> {
    let with_prefixes = |whole, prefixes, search| {
        let mut field = text(whole, search);
        field["fields"] = json!({"ngram": text(prefixes, search)});
        field
    };
    let mut fields = Map::new();
    for placetype in Placetype::ALL {
        let name = match placetype {
            Placetype::Postalcode => with_prefixes("peliasZip", "peliasIndexAdminOneEdgeGram", "peliasZip"),
            _ => with_prefixes("peliasPhrase", "peliasIndexAdminOneEdgeGram", "peliasAdmin"),
        };
        let abbreviation = match placetype {
            Placetype::Country => with_prefixes(
                "peliasIndexCountryAbbreviation",
                "peliasIndexCountryAbbreviationOneEdgeGram",
                "peliasQuery",
            ),
            // Synonyms would make a code mean a word, such as CT a court.
            _ => with_prefixes("peliasQuery", "peliasIndexAdminOneEdgeGram", "peliasQuery"),
        };
        let parts = [("", name), ("_a", abbreviation), ("_id", identifier()), ("_source", unsearched())];
        fields.extend(parts.map(|(ending, field)| ([placetype.name(), ending].concat(), field)));
    }
    fields
}

fn text(analyser: &str, search_analyser: &str) -> Value {
    json!({"type": "text", "analyzer": analyser, "search_analyzer": search_analyser})
}

fn identifier() -> Value {
    json!({"type": "keyword", "doc_values": false})
}

fn unsearched() -> Value {
    json!({"type": "keyword", "index": false, "doc_values": false})
}
