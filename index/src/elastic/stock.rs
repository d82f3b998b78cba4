//! Recall from the fields of Pelias's own mapping, which has words where we have keys.

use std::cmp::Reverse;

use elasticsearch::http::Method;
use serde_json::{Value, json};
use vicus_schema::{Placetype, layer};
use vicus_text::is_unspaced;

use super::query::{Lookups, Text, any_of, weighted};
use super::search::Target;
use super::spellings::Vocabulary;
use crate::{Recall, Result, Roles, Term};

/// A node refuses a query of over 1,024 parts, so names in all languages may take this many.
const LANGUAGE_BUDGET: usize = 300;
const MOST_PHRASES: usize = 12;
/// BM25 favours the short names that a query fills, so it stands in for a match of the whole name.
const BM25_WEIGHT: f32 = 0.1;
const LONGEST_NGRAM: usize = 24;
const STREETS: [&str; 2] = ["address_parts.street", "address_parts.cross_street"];

/// The fields in which some document has a value, each as its whole words and as their prefixes.
pub(super) struct StockFields {
    /// The default name and then the commonest languages.
    names: Vec<[String; 2]>,
    parents: Vec<[String; 2]>,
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
        let languages = used().filter_map(|field| field.strip_prefix("name."));
        let parents = used().filter(|field| field.starts_with("parent."));
        Ok(Self {
            names: languages
                .map(|language| [format!("phrase.{language}"), format!("name.{language}")])
                .collect(),
            parents: parents.map(|field| [field.clone(), format!("{field}.ngram")]).collect(),
        })
    }

    /// Each field costs a walk through its dictionary, so only those where most slips are made count.
    pub(super) fn vocabularies(&self, of_prefixes: bool) -> Vec<Vocabulary> {
        let fields: &[_] = match of_prefixes {
            true => &["name.default", "parent.locality.ngram"],
            false => &["phrase.default", STREETS[0], "parent.locality"],
        };
        // A suggester fails on a field that is not mapped.
        fields.iter().filter(|_| !self.names.is_empty()).map(|field| (*field, String::new())).collect()
    }

    /// Of a recall without edits.
    pub(super) fn text(&self, recall: &Recall<'_>) -> Text {
        let affordable = LANGUAGE_BUDGET / (recall.required.len() + recall.preferred.len()).max(1);
        let names = &self.names[..self.names.len().min(affordable)];
        let mut text = Text::default();
        let mut follows_unspaced = false;
        for terms in &recall.required {
            // Pelias has a run of such characters as one word, which only its start can find.
            let is_unspaced = terms.first().is_some_and(|term| term.text.starts_with(is_unspaced));
            match std::mem::replace(&mut follows_unspaced, is_unspaced) && is_unspaced {
                true => text.preferred.push(weighted(self.clause(terms, names), 0.3)),
                false => text.required.push(self.clause(terms, names)),
            }
        }
        for (terms, weight) in &recall.preferred {
            // One word of a name says nothing about the whole of it.
            let telling =
                Vec::from_iter(terms.iter().copied().filter(|term| is_part(term) || term.text.contains(' ')));
            text.preferred
                .extend((!telling.is_empty()).then(|| weighted(self.clause(&telling, names), *weight)));
        }
        let mut words = Vec::from_iter(recall.required.iter().filter_map(|terms| Some(terms.first()?.text)));
        words.sort_unstable();
        words.dedup();
        let fields = ["phrase.default", STREETS[0]];
        text.preferred
            .push(json!({"multi_match": {"query": words.join(" "), "fields": fields, "boost": BM25_WEIGHT}}));
        text
    }

    fn clause(&self, terms: &[Term<'_>], names: &[[String; 2]]) -> Value {
        let (mut lookups, mut queries) = (Lookups::default(), Vec::new());
        let mut categories = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            let has = |roles| term.roles.overlaps(roles);
            let is_open = term.prefix || term.text.starts_with(is_unspaced);
            let word = String::from_iter(term.key().take(if is_open { LONGEST_NGRAM } else { usize::MAX }));
            let mut fields = Vec::new();
            if has(Roles::NAME | Roles::WHOLE_NAME | Roles::WHOLE_PLACE) {
                fields.extend(names.iter().map(|name| name[usize::from(is_open)].as_str()));
            }
            if has(Roles::NAME | Roles::WHOLE_NAME) && word.bytes().all(|byte| byte.is_ascii_digit()) {
                fields.push("address_parts.number");
            } else if has(Roles::NAME) && position < MOST_PHRASES && word.chars().all(char::is_alphabetic) {
                categories.push(word.clone());
            }
            if has(Roles::CONTEXT | Roles::WHOLE_STREET) {
                fields.extend(STREETS);
                if term.prefix && position < MOST_PHRASES && !term.text.contains(' ') {
                    queries.push(json!({"prefix": {STREETS[0]: word}}));
                }
            }
            if has(Roles::CONTEXT) {
                fields.extend(self.parents.iter().map(|parent| parent[usize::from(is_open)].as_str()));
                fields.extend(["address_parts.unit", "address_parts.zip"]);
            }
            fields.into_iter().for_each(|field| lookups.add(field, word.clone()));
        }
        if !categories.is_empty() {
            queries.push(json!({"regexp": {"category": format!("(.*[:=])?({})", categories.join("|"))}}));
        }
        // A part's words are terms by themselves as well.
        let phrases =
            terms.iter().filter(|term| term.text.contains(' ') && (!is_part(term) || terms.len() == 1));
        queries.extend(phrases.take(MOST_PHRASES).map(phrase));

        let found = any_of(lookups.queries().chain(queries).collect());
        let places = json!({"terms": {"layer": layer::COARSE}});
        let only = |roles: Roles| terms.iter().all(|term| term.roles | roles == roles);
        if only(Roles::WHOLE_PLACE) {
            json!({"bool": {"filter": [found, places]}})
        } else if only(Roles::WHOLE_NAME | Roles::WHOLE_STREET) {
            json!({"bool": {"filter": found, "must_not": places}})
        } else {
            found
        }
    }
}

fn is_part(term: &Term<'_>) -> bool {
    term.roles.overlaps(Roles::NAME | Roles::CONTEXT)
}

fn phrase(term: &Term<'_>) -> Value {
    let names = Roles::NAME | Roles::WHOLE_NAME | Roles::WHOLE_PLACE;
    let name = if term.prefix { "name.default" } else { "phrase.default" };
    let street = if term.prefix { "match_phrase_prefix" } else { "match_phrase" };
    let queries = [
        (names, json!({"match_phrase": {name: term.text}})),
        (Roles::CONTEXT | Roles::WHOLE_STREET, json!({street: {STREETS[0]: term.text}})),
    ];
    any_of(
        queries
            .into_iter()
            .filter(|(roles, _)| term.roles.overlaps(*roles))
            .map(|(_, query)| query)
            .collect(),
    )
}
