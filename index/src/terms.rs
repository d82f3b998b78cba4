//! The keys under which a record is found. Both back ends index the same ones.

use crate::{Field, Kind, Roles};

/// Longer keys are cut here, in the index and in queries alike.
pub(crate) const MAX_KEY_CHARS: usize = 48;

/// Calls `visit` with each key of the phrases and its roles. A key may come more than once.
///
/// A phrase yields its words, each pair of neighbours joined, and the whole of it joined, so that
/// `McDonalds` finds `McDonald's` and `Lindenstraße` finds `Linden Straße`.
pub(crate) fn for_each_key<'a>(
    kind: Kind,
    phrases: impl Iterator<Item = (Field, &'a str)>,
    mut visit: impl FnMut(&str, Roles),
) {
    let mut visit = |key: &str, roles| visit(cut(key), roles);
    let mut joined = String::new();
    for (field, phrase) in phrases {
        let (part, whole) = roles(kind, field);
        if !phrase.contains(' ') {
            visit(phrase, whole);
            continue;
        }
        let with_pairs = matches!(field, Field::Name | Field::Street | Field::CrossStreet | Field::Postcode);
        joined.clear();
        let mut previous_start = None;
        let mut words = phrase.split(' ').peekable();
        while let Some(word) = words.next() {
            visit(word, part);
            let start = joined.len();
            joined.push_str(word);
            if let Some(from) =
                previous_start.filter(|&from| with_pairs && (from > 0 || words.peek().is_some()))
            {
                visit(&joined[from..], part);
            }
            previous_start = Some(start);
        }
        visit(&joined, whole);
    }
}

pub(crate) fn cut(key: &str) -> &str {
    if key.len() <= MAX_KEY_CHARS {
        return key;
    }
    key.char_indices().nth(MAX_KEY_CHARS).map_or(key, |(end, _)| &key[..end])
}

/// The roles of a part of a phrase, and of the whole of it.
fn roles(kind: Kind, field: Field) -> (Roles, Roles) {
    match (field, kind) {
        (Field::Name | Field::Alias, Kind::Place(_)) => (Roles::NAME, Roles::NAME | Roles::WHOLE_PLACE),
        (Field::Name | Field::Alias | Field::Number, _) => (Roles::NAME, Roles::NAME | Roles::WHOLE_NAME),
        (Field::Category, _) => (Roles::NAME, Roles::NAME),
        (Field::Street | Field::CrossStreet, _) => (Roles::CONTEXT, Roles::CONTEXT | Roles::WHOLE_STREET),
        (Field::Unit | Field::Postcode | Field::Parent(_), _) => (Roles::CONTEXT, Roles::CONTEXT),
    }
}
