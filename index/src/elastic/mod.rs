//! The back end on Elasticsearch or OpenSearch. Its documents are Pelias's, so either half of a
//! Pelias stack can work on the same index.

mod bulk;
mod client;
mod documents;
mod fault;
mod hidden;
mod host;
mod lanes;
mod lifecycle;
mod notes;
mod query;
mod reader;
mod search;
mod spellings;
mod stock;
mod survey;
#[cfg(test)]
pub(crate) mod tests;
mod tls;
mod writer;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::Serialize;
use serde_json::{Map, Value};
use vicus_config::{EsClient, Settings};
use vicus_schema::{Analysis, index_definition};
use vicus_text::{Class, Lexicon};

use self::client::Client;
use self::fault::A_WHILE;
use self::reader::ElasticReader;
use self::search::Target;
use self::writer::ElasticWriter;
use crate::{Index, Reader, Result, Writer};

/// How long a reader is handed out before the index is asked whether it has changed.
const READER_LIFE: Duration = Duration::from_secs(1);

pub struct Elastic {
    target: Target,
    analysis: Analysis,
    index_settings: Map<String, Value>,
    batch_size: usize,
    /// How long a change waits for a cluster that has stopped taking it.
    patience: Duration,
    latest: Mutex<Latest>,
}

#[derive(Default)]
struct Latest {
    reader: Option<(Arc<ElasticReader>, Instant)>,
    /// Counts this process's changes, so that a survey from before one is not kept.
    changes: u64,
}

impl Elastic {
    /// Checks the settings, and asks nothing of the cluster yet.
    pub fn new(client: &EsClient, index_name: &str, settings: &Settings) -> Result<Self> {
        lifecycle::check_name(index_name)?;
        Ok(Self {
            target: Target {
                client: Arc::new(Client::new(client, &settings.later().connections)?),
                name: index_name.to_owned(),
            },
            analysis: Analysis { icu_tokenizer: settings.schema.icu_tokenizer, ..Analysis::default() },
            index_settings: settings.elasticsearch.settings.clone(),
            batch_size: settings.dbclient.batch_size,
            patience: Duration::from_millis(client.retry_timeout_ms),
            latest: Mutex::default(),
        })
    }

    /// An index created from now on teaches these abbreviations to the Pelias API.
    pub fn with_abbreviations(mut self, lexicon: &Lexicon) -> Self {
        let groups = lexicon.groups().filter(|(class, _)| !matches!(class, Class::Place | Class::Filler));
        // A number is no synonym, or `6` would find every `sixth`, and that every house 6.
        let is_word = |form: &&String| form.chars().all(char::is_alphabetic);
        let words = groups.map(|(_, forms)| Vec::from_iter(forms.iter().filter(is_word).cloned()));
        self.analysis.synonyms = words.filter(|words| words.len() > 1).collect();
        self
    }

    /// The settings and mapping of a new index, on a node with or without the ICU plugin.
    pub fn definition(&self, icu: bool) -> Value {
        let mut definition = index_definition(&Analysis { icu, ..self.analysis.clone() });
        hidden::add_to(&mut definition);
        for (key, value) in &self.index_settings {
            // A node takes a setting with or without `index.` before it, but not both ways at once.
            let is_section = matches!(key.split('.').next(), Some("index" | "analysis"));
            let settings = &mut definition["settings"];
            merge(if is_section { settings } else { &mut settings["index"] }, key, value);
        }
        definition
    }

    /// Creates the index, and returns false if it was there already.
    pub fn create(&self) -> Result<bool> {
        Ok(self.target.resolve(A_WHILE)?.is_empty() && self.create_at(&self.target)?)
    }

    /// Removes the index with its notes and any unfinished rebuilds, and returns the names of what went.
    pub fn remove(&self) -> Result<Vec<String>> {
        let indexes = self.target.resolve(A_WHILE)?.into_iter().chain(self.target.rebuilds()?);
        let mut names = Vec::from_iter(indexes.map(|index| index.name));
        names.sort();
        names.dedup();
        names.iter().try_for_each(|name| self.target.named(name).remove())?;
        self.forget_reader();
        Ok(names)
    }

    fn create_at(&self, target: &Target) -> Result<bool> {
        // Asking for the plugin needs no right beyond creating the index, unlike asking about it.
        let created = match target.create(&self.definition(true)) {
            Err(fault) if !fault.is_transient() && fault.message.contains("icu_") => {
                tracing::info!("The node has no ICU plugin, so the Pelias API will fold only Latin letters");
                target.create(&self.definition(false))?
            }
            created => created?,
        };
        if created {
            // Another tool may have dropped an index of this name and left its notes.
            notes::beside(target).remove().ok();
        }
        Ok(created)
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn forget_reader(&self) {
        let mut latest = self.latest();
        *latest = Latest { reader: None, changes: latest.changes + 1 };
    }

    fn renew(&self, known: Option<Arc<ElasticReader>>) -> Result<Arc<ElasticReader>> {
        let edition = survey::edition(&self.target)?;
        if let Some(reader) = known.filter(|reader| reader.catalog.edition == edition) {
            return Ok(reader);
        }
        let (catalog, layout) = survey::survey(&self.target, edition)?;
        Ok(Arc::new(ElasticReader {
            target: self.target.clone(),
            catalog,
            layout,
            spellings: Mutex::default(),
            frequencies: quick_cache::sync::Cache::new(50_000),
        }))
    }
}

impl Index for Elastic {
    fn describe(&self) -> String {
        format!("the Elasticsearch index {}", self.target.location())
    }

    fn is_remote(&self) -> bool {
        true
    }

    fn reader(&self) -> Result<Arc<dyn Reader>> {
        let mut latest = self.latest();
        let changes = latest.changes;
        let known = match &mut latest.reader {
            Some((reader, expiry)) if Instant::now() < *expiry => return Ok(reader.clone()),
            Some((reader, expiry)) => {
                // One caller asks, and the others go on with what is known.
                *expiry = Instant::now() + self.patience.max(READER_LIFE);
                Some(Arc::clone(reader))
            }
            None => None,
        };
        drop(latest);
        let started = Instant::now();
        let renewed = self.renew(known);
        let mut latest = self.latest();
        if latest.changes == changes {
            // Surveys of a huge index that keeps changing take at most a tenth of the time.
            let expiry = Instant::now() + (started.elapsed() * 10).clamp(READER_LIFE, READER_LIFE * 60);
            latest.reader = renewed.as_ref().ok().map(|reader| (Arc::clone(reader), expiry));
        }
        Ok(renewed?)
    }

    fn writer(&self) -> Result<Box<dyn Writer + '_>> {
        let writer = ElasticWriter::start(self, self.target.clone())?;
        self.forget_reader();
        Ok(Box::new(writer))
    }
}

/// Sets the dotted path under `settings`, and merges objects.
fn merge(settings: &mut Value, path: &str, value: &Value) {
    let slot = path.split('.').fold(settings, |parent, key| {
        if !parent.is_object() {
            *parent = Map::new().into();
        }
        &mut parent[key]
    });
    match value.as_object() {
        Some(members) => members.iter().for_each(|(key, value)| merge(slot, key, value)),
        None => *slot = value.clone(),
    }
}

fn push_line(lines: &mut Vec<u8>, value: &impl Serialize) {
    serde_json::to_writer(&mut *lines, value).expect("JSON values always serialise");
    lines.push(b'\n');
}
