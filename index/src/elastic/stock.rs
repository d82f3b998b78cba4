//! Recall from the fields of Pelias's own mapping, which has words where we have keys.

use std::cmp::Reverse;

use elasticsearch::http::Method;
use serde_json::{Value, json};
use vicus_schema::{Placetype, layer};
use vicus_text::is_unspaced;

use super::query::{Text, any_of, weighted};
use super::search::Target;
use crate::{Recall, Result, Roles, Term};

/// A node refuses a query of over 1,024 words and fields, counted in pairs.
const LANGUAGE_BUDGET: usize = 300;
/// How much a name's BM25 score, which favours short names, stands in for a match of the whole name.
const SHORT_NAME_WEIGHT: f32 = 0.05;
const MAX_PREFIX_CHARS: usize = 24;

/// The fields in which some document has a value.
pub(super) struct StockFields {
    /// Such as `default` and `sv`, the commonest first.
    languages: Vec<String>,
    /// Such as `parent.locality` and `parent.region_a`.
    parents: Vec<String>,
}

impl StockFields {
    pub(super) fn discover(target: &Target) -> Result<Self> {
        let request = target.request(Method::Get, "/_field_caps?fields=name.*");
        let mapped = target.client.json(&request).map_err(|fault| target.error(fault))?;
        let names = mapped["fields"].as_object().into_iter().flatten().map(|(field, _)| field.clone());
        let parents =
            Placetype::ALL.map(|level| ["", "_a"].map(|end| format!("parent.{}{end}", level.name())));
        let fields = Vec::from_iter(names.chain(parents.into_iter().flatten()));
        let count =
            |field| json!({"size": 0, "track_total_hits": 100_000, "query": {"exists": {"field": field}}});
        let replies = target.search_all(&Vec::from_iter(fields.iter().map(count)))?;
        let mut used =
            Vec::from_iter(fields.into_iter().zip(replies).filter(|(_, reply)| reply.hits.total.value > 0));
        used.sort_by_key(|(field, reply)| (field != "name.default", Reverse(reply.hits.total.value)));
        let used = || used.iter().map(|(field, _)| field);
        Ok(Self {
            languages: used().filter_map(|field| field.strip_prefix("name.")).map(str::to_owned).collect(),
            parents: used().filter(|field| field.starts_with("parent.")).cloned().collect(),
        })
    }

    pub(super) fn text(&self, recall: &Recall<'_>) -> Text {
        let clauses = || recall.required.iter().chain(recall.preferred.iter().map(|(clause, _)| clause));
        let affordable = LANGUAGE_BUDGET / clauses().map(Vec::len).sum::<usize>().max(1);
        let languages = &self.languages[..self.languages.len().min(affordable.max(1))];
        let clause =
            |terms: &[Term<'_>]| any_of(terms.iter().flat_map(|term| self.term(term, languages)).collect());

        let mut text = Text::default();
        let has_firm_clause = !recall.required.iter().all(|terms| is_fragment(terms));
        for terms in &recall.required {
            match has_firm_clause && is_fragment(terms) {
                true => text.preferred.push(weighted(clause(terms), 1.0)),
                false => text.required.push(clause(terms)),
            }
        }
        text.preferred
            .extend(recall.preferred.iter().map(|(terms, weight)| weighted(clause(terms), *weight)));
        let words =
            Vec::from_iter(recall.required.iter().filter_map(|terms| Some(terms.first()?.text))).join(" ");
        text.preferred
            .push(json!({"match": {"phrase.default": {"query": words, "boost": SHORT_NAME_WEIGHT}}}));
        text
    }

    fn term(&self, term: &Term<'_>, languages: &[String]) -> Vec<Value> {
        let has = |roles| term.roles.overlaps(roles);
        let key = String::from_iter(term.key());
        let is_number = key.bytes().all(|byte| byte.is_ascii_digit());
        let mut queries = Vec::new();
        if has(Roles::NAME | Roles::WHOLE_NAME | Roles::WHOLE_PLACE) {
            let object = if term.prefix || key.starts_with(is_unspaced) { "name" } else { "phrase" };
            let names =
                words(term, languages.iter().map(|language| format!("{object}.{language}")).collect());
            let places = json!({"terms": {"layer": layer::COARSE}});
            queries.push(
                match (has(Roles::NAME | Roles::WHOLE_NAME), has(Roles::NAME | Roles::WHOLE_PLACE)) {
                    (true, true) => names,
                    (true, false) => json!({"bool": {"filter": names, "must_not": places}}),
                    (false, _) => json!({"bool": {"filter": [names, places]}}),
                },
            );
        }
        if has(Roles::NAME) && is_number {
            queries.push(json!({"term": {"address_parts.number": key}}));
        } else if has(Roles::NAME) {
            // Folded text has no character that means something in a pattern.
            queries.push(json!({"regexp": {"category": format!("(.*[:=])?{key}")}}));
        }
        let mut context = Vec::new();
        if has(Roles::CONTEXT | Roles::WHOLE_STREET) {
            context.extend(["address_parts.street", "address_parts.cross_street"].map(str::to_owned));
            if term.prefix {
                queries.push(json!({"match_phrase_prefix": {"address_parts.street": term.text}}));
            }
        }
        if has(Roles::CONTEXT) {
            context.extend(
                self.parents
                    .iter()
                    .map(|field| [field.as_str(), if term.prefix { ".ngram" } else { "" }].concat()),
            );
            queries.push(json!({"term": {"address_parts.unit": key}}));
            let may_start_postcode =
                term.prefix || key.len() >= 3 && key.contains(|c: char| c.is_ascii_digit());
            queries.push(
                json!({if may_start_postcode { "prefix" } else { "term" }: {"address_parts.zip": key}}),
            );
        }
        queries.extend((!context.is_empty()).then(|| words(term, context)));
        queries
    }
}

/// The term as one word of any of the fields, or as its several words in a row.
fn words(term: &Term<'_>, fields: Vec<String>) -> Value {
    let key = String::from_iter(term.key().take(if term.prefix { MAX_PREFIX_CHARS } else { usize::MAX }));
    let mut queries = Vec::from_iter(fields.iter().map(|field| json!({"term": {field: key}})));
    if term.text.contains(' ') && !fields.is_empty() {
        let phrase =
            json!({"query": term.text, "fields": fields, "type": "phrase", "analyzer": "peliasQuery"});
        queries.push(json!({"multi_match": phrase}));
    }
    if term.edits > 0 {
        // Each field costs an automaton, so only those where mistakes are usually made get one.
        let is_main =
            |field: &&String| ["default", "street", "locality"].iter().any(|end| field.ends_with(end));
        let fuzzy = json!({"value": key, "fuzziness": term.edits.min(2), "rewrite": "top_terms_boost_16"});
        queries.extend(fields.iter().filter(is_main).map(|field| json!({"fuzzy": {field: fuzzy}})));
    }
    any_of(queries)
}

/// Whether we may have cut this from a longer word of Pelias's: `a` from `12a`, or `l` from `l'église`.
fn is_fragment(terms: &[Term<'_>]) -> bool {
    terms.first().is_some_and(|term| {
        !term.prefix && term.text.chars().count() <= 2 && !term.text.starts_with(|c: char| c.is_ascii_digit())
    })
}
