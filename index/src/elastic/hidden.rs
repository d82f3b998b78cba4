//! What our own index holds beside each Pelias document, outside `_source`: the record's keys, so that
//! recall means the same as in the embedded index, and the packed record, which a node returns from
//! doc values several times faster than it can unpack `_source`.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::DecodePaddingMode;
use base64::engine::general_purpose::{GeneralPurpose, GeneralPurposeConfig};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vicus_schema::{Record, Shape, layer};
use xxhash_rust::xxh3::xxh3_64;

use super::query::{Lookups, any_of};
use super::spellings::Vocabulary;
use crate::terms::{MAX_KEY_CHARS, for_each_key};
use crate::{Profile, Roles, Term};

/// Marks the mapping and each document. It changes whenever keys or packed records do; an index
/// with another mark is then used as if Pelias had made it.
pub(super) const FORMAT: &str = "1";

pub(super) const OBJECT: &str = "vicus";
/// Each key after a letter for its role.
pub(super) const KEYS: &str = "vicus.keys";
/// The same, cut at every length, because one lookup is far cheaper than a prefix query.
const STARTS: &str = "vicus.keys.starts";
/// Each key once, whatever its roles.
const WORDS: &str = "vicus.words";
/// The same for the addresses of one street, and for no other two records.
pub(super) const STREET: &str = "vicus.street";
pub(super) const RECORD: &str = "vicus.record";
pub(super) const SHAPE: &str = "vicus.shape";

const LONGEST_START: usize = 24;

/// Some versions pad what they return, and some do not.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

pub(super) fn add_to(definition: &mut Value) {
    let analysis = &mut definition["settings"]["analysis"];
    analysis["filter"]["key_starts"] =
        json!({"type": "edge_ngram", "min_gram": 2, "max_gram": 1 + LONGEST_START});
    analysis["analyzer"]["key_starts"] = json!({"tokenizer": "whitespace", "filter": ["key_starts"]});

    let mapping = &mut definition["mappings"];
    mapping["_meta"] = json!({OBJECT: FORMAT});
    if let Some(excluded) = mapping["_source"]["excludes"].as_array_mut() {
        excluded.push(OBJECT.into());
    }
    let unscored =
        |analyser| json!({"type": "text", "analyzer": analyser, "index_options": "docs", "norms": false});
    let mut keys = unscored("whitespace");
    keys["fields"] = json!({"starts": unscored("key_starts")});
    mapping["properties"][OBJECT] = json!({"properties": {
        "keys": keys,
        "words": unscored("whitespace"),
        "street": {"type": "long", "index": false},
        "record": {"type": "binary", "doc_values": true},
        "shape": {"type": "binary", "store": true},
    }});
}

/// The fields of a record whose shape has been taken out.
pub(super) fn fields(gid: &str, record: &Record, shape: Option<&Shape>) -> Value {
    let profile = Profile::of(record);
    let mut roles_by_key = BTreeMap::new();
    for_each_key(profile.kind(), profile.phrases(), |key, roles| {
        *roles_by_key.entry(key.to_owned()).or_default() |= roles.0;
    });
    let (mut keys, mut words) = (FORMAT.to_owned(), String::new());
    for (key, roles) in &roles_by_key {
        tags(Roles(*roles)).for_each(|tag| keys.extend([' ', tag].into_iter().chain(key.chars())));
        words.extend([key, " "]);
    }
    let street = match profile.street_key(record.point) {
        key if key != 0 && record.layer == layer::ADDRESS => i64::from(key),
        _ => xxh3_64(gid.as_bytes()).cast_signed(),
    };
    let mut fields = json!({"keys": keys, "words": words, "street": street, "record": pack(record)});
    if let Some(shape) = shape {
        fields["shape"] = pack(shape).into();
    }
    fields
}

/// Matches the records that have any of the terms, which have no edits.
pub(super) fn clause(terms: &[Term<'_>]) -> Value {
    let (mut lookups, mut queries) = (Lookups::default(), Vec::new());
    for term in terms {
        let text = String::from_iter(term.key().take(MAX_KEY_CHARS));
        let keys = tags(term.roles).map(|tag| format!("{tag}{text}"));
        match term.prefix {
            // Every key is a part of a name or of the context.
            false if term.roles == Roles::NAME | Roles::CONTEXT => lookups.add(WORDS, text.clone()),
            false => keys.for_each(|key| lookups.add(KEYS, key)),
            true if text.chars().count() <= LONGEST_START => keys.for_each(|key| lookups.add(STARTS, key)),
            true => queries.extend(keys.map(|key| json!({"prefix": {KEYS: key}}))),
        }
    }
    any_of(lookups.queries().chain(queries).collect())
}

pub(super) fn vocabularies(of_prefixes: bool) -> Vec<Vocabulary> {
    match of_prefixes {
        true => tags(Roles::NAME | Roles::CONTEXT).map(|tag| (STARTS, tag.into())).collect(),
        false => vec![(WORDS, String::new())],
    }
}

fn tags(roles: Roles) -> impl Iterator<Item = char> {
    (0..8).filter(move |bit| roles.0 >> bit & 1 == 1).map(|bit| char::from(b'a' + bit))
}

fn pack(value: &impl Serialize) -> String {
    BASE64.encode(postcard::to_stdvec(value).expect("records and shapes have known lengths"))
}

pub(super) fn unpack<T: DeserializeOwned>(text: &str) -> Option<T> {
    postcard::from_bytes(&BASE64.decode(text).ok()?).ok()
}
