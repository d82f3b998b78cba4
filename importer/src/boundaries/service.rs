//! Asks a Pelias point-in-polygon service for parents.

use std::sync::Mutex;
use std::time::Duration;

use rayon::prelude::*;
use reqwest::blocking::Client;
use serde_json::Value;
use vicus_index::Origin;
use vicus_schema::{Parent, Placetype, Record};

use super::{adopt, can_hold};
use crate::download::{causes, without_secrets};
use crate::{Error, Result};

const REQUESTS_AT_ONCE: usize = 16;
/// After so many failures in a row the service is taken to be down, and the import goes on without it.
const MOST_FAILURES_IN_A_ROW: u64 = 32;

pub(crate) struct Service {
    settings: vicus_config::Service,
    client: Client,
    threads: rayon::ThreadPool,
    failures: Mutex<Failures>,
}

#[derive(Default)]
struct Failures {
    records: u64,
    in_a_row: u64,
    last_cause: String,
}

impl Service {
    pub(crate) fn new(settings: &vicus_config::Service) -> Result<Self> {
        let failed =
            |cause: &dyn std::error::Error| Error::file(without_secrets(&settings.url), causes(cause));
        let timeout = Duration::from_millis(settings.timeout_ms);
        let client = Client::builder().timeout(timeout).build().map_err(|cause| failed(&cause))?;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(REQUESTS_AT_ONCE).build();
        let threads = threads.map_err(|cause| failed(&cause))?;
        Ok(Self { settings: settings.clone(), client, threads, failures: Mutex::default() })
    }

    /// A record whose look-up fails stays as it is.
    pub(crate) fn add_parents(&self, records: &mut [(Record, Origin)]) {
        let failures = || self.failures.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let look_up = |(record, _): &mut (Record, Origin)| {
            let is_down = failures().in_a_row >= MOST_FAILURES_IN_A_ROW;
            let outcome = (!is_down).then(|| self.ask_patiently(record));
            let mut failures = failures();
            match outcome {
                Some(Ok(parents)) => {
                    failures.in_a_row = 0;
                    parents.iter().for_each(|parent| adopt(record, parent));
                }
                failed => {
                    failures.records += 1;
                    failures.in_a_row += 1;
                    if let Some(Err(cause)) = failed {
                        failures.last_cause = causes(&cause.without_url());
                    }
                }
            }
        };
        self.threads.install(|| records.par_iter_mut().for_each(look_up));
    }

    pub(crate) fn warning(&self) -> Option<String> {
        let failures = self.failures.lock().ok().filter(|failures| failures.records > 0)?;
        let (url, Failures { records, last_cause, .. }) = (without_secrets(&self.settings.url), &*failures);
        Some(format!("{url}: {records} records were imported without the service's parents ({last_cause})"))
    }

    fn ask_patiently(&self, record: &Record) -> reqwest::Result<Vec<Parent>> {
        (0..self.settings.retries).fold(self.ask(record), |outcome, _| outcome.or_else(|_| self.ask(record)))
    }

    fn ask(&self, record: &Record) -> reqwest::Result<Vec<Parent>> {
        let wanted: Vec<_> =
            Placetype::ALL.into_iter().filter(|placetype| can_hold(*placetype, record)).collect();
        let layers = wanted.iter().map(|placetype| placetype.name()).collect::<Vec<_>>().join(",");
        let (base, point) = (self.settings.url.trim_end_matches('/'), record.point);
        let request = self.client.get(format!("{base}/{}/{}?layers={layers}", point.lon, point.lat));
        let reply: Value = request.send()?.error_for_status()?.json()?;
        let parent = |placetype: Placetype| {
            let place = reply.get(placetype.name())?.get(0)?;
            let id = place.get("id").map(|id| id.as_str().map_or_else(|| id.to_string(), String::from))?;
            let text = |key| place[key].as_str().unwrap_or_default().to_owned();
            Some(Parent {
                placetype,
                id: id.into(),
                name: text("name").into(),
                abbr: text("abbr").into(),
                source: text("source").into(),
            })
        };
        Ok(wanted.into_iter().filter_map(parent).filter(|parent| !parent.name.is_empty()).collect())
    }
}
