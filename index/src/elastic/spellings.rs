//! Turns terms with edits into the words that an index really has.
//!
//! A fuzzy query makes the node build an automaton and walk its dictionary, and one search repeats
//! each word in a dozen clauses. Asking the term suggester once leaves only plain lookups.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Map, Value, json};

use super::search::Target;
use crate::terms::cut;
use crate::{Clause, Recall, Result, Term};

/// The most other spellings of one term, the commonest first among equally near ones.
const MOST_SPELLINGS: usize = 200;
/// A word that this many records have is no slip.
const SURELY_MEANT: u32 = 5_000;
/// The steps of one search ask for the same terms, so those of the searches under way are kept.
const MOST_REMEMBERED: usize = 256;

/// A field to find spellings in, and what comes before each of its words.
pub(super) type Vocabulary = (&'static str, String);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Slip {
    key: String,
    prefix: bool,
    edits: u8,
}

impl Slip {
    fn of(term: &Term<'_>) -> Option<Self> {
        let key = || cut(&String::from_iter(term.key())).to_owned();
        (term.edits > 0).then(|| Self { key: key(), prefix: term.prefix, edits: term.edits.min(2) })
    }
}

#[derive(Default)]
pub(super) struct Spellings(HashMap<Slip, Arc<[String]>>);

impl Spellings {
    /// Those of every term of the recalls, from `remembered` or else in one round trip.
    pub(super) fn find(
        target: &Target,
        recalls: &[Recall<'_>],
        vocabularies: impl Fn(bool) -> Vec<Vocabulary>,
        remembered: &Mutex<Self>,
    ) -> Result<Self> {
        let remembered = || remembered.lock().unwrap_or_else(PoisonError::into_inner);
        let clauses =
            recalls.iter().flat_map(|r| r.required.iter().chain(r.preferred.iter().map(|(c, _)| c)));
        let (mut found, mut unknown) = (Self::default(), Vec::new());
        for slip in clauses.flatten().filter_map(Slip::of) {
            match remembered().0.get(&slip) {
                Some(spellings) => drop(found.0.insert(slip, Arc::clone(spellings))),
                None if unknown.contains(&slip) => {}
                None => unknown.push(slip),
            }
        }
        let searches = Vec::from_iter(unknown.iter().map(|slip| search(slip, &vocabularies(slip.prefix))));
        for (slip, reply) in unknown.into_iter().zip(target.search_all(&searches)?) {
            let mut words = Vec::new();
            for (position, (_, mark)) in vocabularies(slip.prefix).iter().enumerate() {
                let options =
                    reply.suggest[position.to_string()][0]["options"].as_array().into_iter().flatten();
                words.extend(
                    options.filter_map(|it| Some(it["text"].as_str()?.strip_prefix(mark)?.to_owned())),
                );
            }
            found.0.insert(slip, words.into());
        }
        if !searches.is_empty() {
            let mut remembered = remembered();
            if remembered.0.len() >= MOST_REMEMBERED {
                remembered.0.clear();
            }
            remembered.0.extend(found.0.clone());
        }
        Ok(found)
    }

    /// The same recall without edits.
    pub(super) fn apply<'a>(&'a self, recall: &Recall<'a>) -> Recall<'a> {
        let respell = |term: &Term<'a>| {
            let (term, others) = (*term, Slip::of(term).and_then(|slip| self.0.get(&slip)));
            let others = others.into_iter().flat_map(|others| others.iter().map(String::as_str));
            [term.text].into_iter().chain(others).map(move |text| Term { text, edits: 0, ..term })
        };
        let clause = |clause: &Clause<'a>| clause.iter().flat_map(respell).collect();
        Recall {
            required: recall.required.iter().map(clause).collect(),
            preferred: recall.preferred.iter().map(|(terms, weight)| (clause(terms), *weight)).collect(),
            ..*recall
        }
    }
}

fn search(slip: &Slip, vocabularies: &[Vocabulary]) -> Value {
    let suggestion = |(position, (field, mark)): (usize, &Vocabulary)| {
        let term = json!({
            "field": field, "analyzer": "keyword", "suggest_mode": "always", "size": MOST_SPELLINGS,
            "max_edits": slip.edits, "prefix_length": mark.len(), "min_word_length": 2,
            "max_term_freq": SURELY_MEANT,
        });
        (position.to_string(), json!({"text": format!("{mark}{}", slip.key), "term": term}))
    };
    json!({"size": 0, "suggest": Map::from_iter(vocabularies.iter().enumerate().map(suggestion))})
}
