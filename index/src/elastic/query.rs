//! Filters, the prior and recall in the query language. Nothing here needs scripts or a plugin.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use vicus_schema::{Country, EARTH_RADIUS_M, Placetype, Point};

use crate::prior::{CLOSENESS, LOG_OF_MOST_IMPORTANT};
use crate::{Circle, Filter, Recall};

/// A node keeps positions to about a centimetre, so boundaries are this much wider there.
const MARGIN_DEGREES: f64 = 2e-7;
const MARGIN_M: f64 = 0.02;
const NODE_EARTH_RADIUS_M: f64 = 6_371_008.771_4;

/// `{kind: {members}}`. Unlike `json!` it moves its members, so nesting copies nothing.
fn compound<const N: usize>(kind: &str, members: [(&str, Value); N]) -> Value {
    Value::from_iter([(kind, Value::from_iter(members))])
}

pub(super) fn any_of(mut queries: Vec<Value>) -> Value {
    match queries.len() {
        0 => json!({"match_none": {}}),
        1 => queries.remove(0),
        _ => compound("bool", [("should", queries.into())]),
    }
}

pub(super) fn all_of(queries: Vec<Value>) -> Value {
    compound("bool", [("filter", queries.into())])
}

pub(super) fn weighted(query: Value, weight: f32) -> Value {
    compound("constant_score", [("filter", query), ("boost", weight.into())])
}

/// Words to look up, with one query for each field.
#[derive(Default)]
pub(super) struct Lookups<'a>(BTreeMap<&'a str, BTreeSet<String>>);

impl<'a> Lookups<'a> {
    pub(super) fn add(&mut self, field: &'a str, word: String) {
        self.0.entry(field).or_default().insert(word);
    }

    pub(super) fn queries(self) -> impl Iterator<Item = Value> {
        self.0.into_iter().map(|(field, words)| compound("terms", [(field, Value::from_iter(words))]))
    }
}

/// The queries that a record must match to pass the filter.
pub(super) fn conditions(filter: &Filter) -> Vec<Value> {
    let terms = |field: &str, values: &[String]| json!({"terms": {field: values}});
    let lists = [("source", &filter.sources), ("layer", &filter.layers)];
    let mut all: Vec<Value> = lists
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(field, list)| terms(field, list))
        .collect();
    if !filter.categories.is_empty() {
        let escaped = |name: &String| name.replace('\\', "\\\\").replace('*', "\\*").replace('?', "\\?");
        let short = filter.categories.iter().filter(|name| !name.contains(':'));
        let endings = short.map(|name| json!({"wildcard": {"category": format!("*:{}", escaped(name))}}));
        all.push(any_of(endings.chain([terms("category", &filter.categories)]).collect()));
    }
    if !filter.countries.is_empty() {
        let short = filter.countries.iter().filter_map(|code| Some(Country::from_code(code)?.iso2));
        let codes =
            Vec::from_iter(filter.countries.iter().map(String::as_str).chain(short).map(str::to_lowercase));
        all.push(any_of(vec![terms("parent.country_a", &codes), terms("parent.dependency_a", &codes)]));
    }
    if !filter.parent_ids.is_empty() {
        let at_level = |level: Placetype| terms(&format!("parent.{}_id", level.name()), &filter.parent_ids);
        all.push(any_of(Placetype::ALL.map(at_level).into()));
    }
    all.extend(filter.rect.map(|rect| {
        let corner =
            |lat: f64, lon: f64| json!({"lat": lat.clamp(-90.0, 90.0), "lon": lon.clamp(-180.0, 180.0)});
        json!({"geo_bounding_box": {"center_point": {
            "top_left": corner(rect.max_lat + MARGIN_DEGREES, rect.min_lon - MARGIN_DEGREES),
            "bottom_right": corner(rect.min_lat - MARGIN_DEGREES, rect.max_lon + MARGIN_DEGREES),
        }}})
    }));
    all.extend(filter.circle.map(within));
    all
}

pub(super) fn within(Circle { centre, radius_m }: Circle) -> Value {
    let radius_m =
        radius_m.clamp(0.0, 4.0 * EARTH_RADIUS_M) * NODE_EARTH_RADIUS_M / EARTH_RADIUS_M + MARGIN_M;
    json!({"geo_distance": {"distance": format!("{radius_m}m"), "center_point": centre}})
}

/// The query of a recall whose clauses have been put in an index's own terms.
pub(super) fn with_prior(text: Text, conditions: &[Value], focus: Option<Point>) -> Value {
    let Text { mut required, mut preferred } = text;
    required.extend_from_slice(conditions);
    preferred.extend(focus.into_iter().flat_map(|focus| {
        CLOSENESS.map(|(pivot_m, weight)| {
            json!({"distance_feature": {
                "field": "center_point", "origin": [focus.lon, focus.lat],
                "pivot": format!("{pivot_m}m"), "boost": weight,
            }})
        })
    }));
    // A node prepares `must` first and `filter` last, and leaves a segment at the first that is empty.
    by_importance(compound("bool", [("must", weighted(all_of(required), 0.0)), ("should", preferred.into())]))
}

/// Adds each record's importance to its score.
fn by_importance(query: Value) -> Value {
    let logarithm = |field| {
        json!({
            "field_value_factor": {"field": field, "modifier": "ln1p", "missing": 0},
            "weight": 1.0 / LOG_OF_MOST_IMPORTANT,
        })
    };
    let functions = Value::from_iter(["popularity", "population"].map(logarithm));
    compound(
        "function_score",
        [
            ("query", query),
            ("functions", functions),
            ("score_mode", "max".into()),
            ("boost_mode", "sum".into()),
        ],
    )
}

/// What a recall asks of a record's text.
#[derive(Default)]
pub(super) struct Text {
    pub(super) required: Vec<Value>,
    pub(super) preferred: Vec<Value>,
}

impl Text {
    pub(super) fn by_keys(recall: &Recall<'_>) -> Self {
        let clause = super::hidden::clause;
        // A node leaves a segment at the first clause that is not in it, and long words are rare.
        let mut required = Vec::from_iter(&recall.required);
        required.sort_by_key(|terms| Reverse(terms.iter().map(|term| term.text.len()).min()));
        Self {
            required: required.into_iter().map(|terms| clause(terms)).collect(),
            preferred: recall
                .preferred
                .iter()
                .map(|(terms, weight)| weighted(clause(terms), *weight))
                .collect(),
        }
    }
}
