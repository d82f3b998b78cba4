//! What our own index holds beside each Pelias document, outside `_source`: the record's keys, so that
//! recall means the same as in the embedded index, and the packed record, which a node returns from
//! doc values several times faster than it can unpack `_source`.

use base64::Engine;
use base64::engine::DecodePaddingMode;
use base64::engine::general_purpose::{GeneralPurpose, GeneralPurposeConfig};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vicus_schema::Record;

use crate::terms::{cut, for_each_key};
use crate::{Profile, Roles, Term};

/// Marks the mapping and each document. It changes whenever keys or packed records do; an index
/// with another mark is then used as if Pelias had made it.
pub(super) const FORMAT: &str = "1";

pub(super) const OBJECT: &str = "vicus";
pub(super) const KEYS: &str = "vicus.keys";
pub(super) const RECORD: &str = "vicus.record";
pub(super) const SHAPE: &str = "vicus.shape";

/// Prefixes up to this length are keys of their own, because each starts too many others to list.
const SHORT_PREFIX_CHARS: usize = 3;
/// A node takes a pattern of at most 1,000 characters, and a pattern grows with the square of its text.
const PATTERN_TEXT_CHARS: usize = 24;

/// Some versions pad what they return, and some do not.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

pub(super) fn add_to_mapping(mapping: &mut Value) {
    mapping["_meta"] = json!({OBJECT: FORMAT});
    if let Some(excluded) = mapping["_source"]["excludes"].as_array_mut() {
        excluded.push(OBJECT.into());
    }
    mapping["properties"][OBJECT] = json!({"properties": {
        "keys": {"type": "text", "analyzer": "whitespace", "index_options": "docs", "norms": false},
        "record": {"type": "binary", "doc_values": true},
        "shape": {"type": "binary", "store": true},
    }});
}

/// The fields of a record whose shape has been taken out.
pub(super) fn fields(record: &Record, shape: Option<&vicus_schema::Shape>) -> Value {
    let profile = Profile::of(record);
    let mut keys = vec![FORMAT.to_owned()];
    for_each_key(profile.kind(), profile.phrases(), |key, roles| {
        for tag in tags(roles) {
            keys.push(format!("{tag}{key}"));
            let ends = key.char_indices().take(SHORT_PREFIX_CHARS).map(|(start, c)| start + c.len_utf8());
            keys.extend(ends.map(|end| short_prefix(tag, &key[..end])));
        }
    });
    keys.sort_unstable();
    keys.dedup();
    let mut fields = json!({"keys": keys.join(" "), "record": pack(record)});
    if let Some(shape) = shape {
        fields["shape"] = pack(shape).into();
    }
    fields
}

/// Matches the records that have any of the terms.
pub(super) fn clause(terms: &[Term<'_>]) -> Vec<Value> {
    let (mut keys, mut queries) = (Vec::new(), Vec::new());
    for term in terms {
        let text: String = term.key().collect();
        let text = cut(&text);
        if term.prefix && term.edits > 0 {
            let pattern = format!("[{}]{}.*", String::from_iter(tags(term.roles)), within_one_edit(text));
            queries.push(json!({"regexp": {KEYS: pattern}}));
        }
        for tag in tags(term.roles) {
            let key = format!("{tag}{text}");
            match (term.prefix, term.edits) {
                (false, 0) => keys.push(key),
                (true, 0) if text.chars().count() <= SHORT_PREFIX_CHARS => keys.push(short_prefix(tag, text)),
                (true, 0) => queries.push(json!({"prefix": {KEYS: key}})),
                (true, 1) => {}
                (_, edits) => queries.push(json!({"fuzzy": {KEYS: {
                    "value": key, "fuzziness": edits.min(2), "prefix_length": 1, "rewrite": "top_terms_boost_32",
                }}})),
            }
        }
    }
    queries.extend(keys.into_iter().map(|key| json!({"term": {KEYS: key}})));
    queries
}

/// A key starts with a small letter for its role.
fn tags(roles: Roles) -> impl Iterator<Item = char> {
    (0..8).filter(move |bit| roles.0 >> bit & 1 == 1).map(|bit| char::from(b'a' + bit))
}

fn short_prefix(tag: char, text: &str) -> String {
    format!("{}{text}", tag.to_ascii_uppercase())
}

/// Nodes have no fuzzy prefix query, but they can follow this pattern with `.*`.
fn within_one_edit(text: &str) -> String {
    // Folded text has no character that means something in a pattern; other text must not bring one.
    let text: Vec<char> =
        text.chars().filter(|c| !c.is_ascii_punctuation()).take(PATTERN_TEXT_CHARS).collect();
    (0..text.len().saturating_sub(1)).rev().fold(String::new(), |edited_later, position| {
        let (this, next, rest) =
            (text[position], text[position + 1], String::from_iter(&text[position + 2..]));
        format!("({this}{edited_later}|(.?{next}|.{this}{next}|{next}{this}){rest})")
    })
}

fn pack(value: &impl Serialize) -> String {
    BASE64.encode(postcard::to_stdvec(value).expect("records and shapes have known lengths"))
}

pub(super) fn unpack<T: DeserializeOwned>(text: &str) -> Option<T> {
    postcard::from_bytes(&BASE64.decode(text).ok()?).ok()
}
