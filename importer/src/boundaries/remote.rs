//! Gives an import's records their parents from a service, and waits out the service's outages.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use reqwest::StatusCode;
use vicus_index::Origin;
use vicus_schema::{Placetype, Point, Record};

use super::service::{Failure, Service};
use crate::areas::{Holder, adopt, can_hold};
use crate::{Error, Result};

const REQUESTS_AT_ONCE: usize = 16;
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);
/// An outage is waited out this long for each of the settings' `retries`.
const PATIENCE_A_RETRY: Duration = Duration::from_secs(10);

pub(crate) struct RemoteAreas {
    service: Service,
    threads: rayon::ThreadPool,
    health: Mutex<Health>,
}

#[derive(Default)]
struct Health {
    /// Asking about it again tells an outage from a point that the service cannot answer.
    answered: Option<Point>,
    down_since: Option<Instant>,
    /// Once patience has run out: when the service may next be asked, if it was slow to fail.
    next_try: Option<Instant>,
    missed: u64,
    last_cause: String,
}

impl RemoteAreas {
    pub(crate) fn new(settings: &vicus_config::Service) -> Result<Self> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(REQUESTS_AT_ONCE).build();
        let threads = threads.map_err(|cause| Error::Stopped(cause.to_string()))?;
        Ok(Self { service: Service::new(settings)?, threads, health: Mutex::default() })
    }

    /// A record that gets no answer stays as it is, and is counted.
    pub(crate) fn add_parents(&self, records: &mut [(Record, Origin)]) {
        let look_up = |(record, _): &mut (Record, Origin)| match self.ask_patiently(record) {
            Some(holders) => holders.iter().for_each(|holder| adopt(record, &holder.parent)),
            None => self.health().missed += 1,
        };
        self.threads.install(|| records.par_iter_mut().for_each(look_up));
    }

    /// What to say of the records that got no answer, if there are any.
    pub(crate) fn shortfall(&self) -> Option<String> {
        let (name, Health { missed, last_cause, .. }) = (self.service.name(), &*self.health());
        (*missed > 0).then(|| {
            format!("{name}: {missed} records are left without the service's parents ({last_cause})")
        })
    }

    fn health(&self) -> MutexGuard<'_, Health> {
        self.health.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ask_patiently(&self, record: &Record) -> Option<Vec<Holder>> {
        let wanted =
            Vec::from_iter(Placetype::ALL.into_iter().filter(|placetype| can_hold(*placetype, record)));
        let (retries, mut own_failures, mut pause) = (self.service.retries, 0, FIRST_PAUSE);
        while self.health().next_try.is_none_or(|time| Instant::now() >= time) {
            let began = Instant::now();
            let status = match self.ask(record.point, &wanted) {
                Ok(holders) => return Some(holders),
                Err(status) => status,
            };
            let is_busy =
                matches!(status, Some(StatusCode::SERVICE_UNAVAILABLE | StatusCode::TOO_MANY_REQUESTS));
            if status.is_some_and(|status| status.is_client_error()) && !is_busy {
                break;
            }
            let answered = self.health().answered;
            if answered.is_some_and(|point| self.ask(point, &wanted).is_ok()) {
                // A busy service is not the record's fault, so it gets more tries.
                own_failures += if is_busy { 1 } else { 4 };
                if own_failures / 4 > retries {
                    break;
                }
                pause = FIRST_PAUSE;
            } else if !self.is_worth_waiting(began.elapsed()) {
                break;
            }
            thread::sleep(pause);
            pause = (pause * 2).min(LONGEST_PAUSE);
        }
        None
    }

    fn ask(&self, point: Point, wanted: &[Placetype]) -> Result<Vec<Holder>, Option<StatusCode>> {
        let (outcome, mut health) = (self.service.ask(point, wanted), self.health());
        if outcome.is_ok() {
            (health.answered, health.down_since, health.next_try) = (Some(point), None, None);
        }
        outcome.map_err(|Failure { status, cause }| {
            health.last_cause = cause;
            status
        })
    }

    /// Notes that the service is down, after a failure that took so long.
    fn is_worth_waiting(&self, took: Duration) -> bool {
        let (patience, mut health) = (PATIENCE_A_RETRY * self.service.retries, self.health());
        if health.down_since.is_none() && !patience.is_zero() {
            let (name, cause, seconds) = (self.service.name(), &health.last_cause, patience.as_secs());
            tracing::warn!("{name}: {cause}; trying again for up to {seconds} s");
        }
        let is_worth_it = health.down_since.get_or_insert_with(Instant::now).elapsed() < patience;
        if !is_worth_it && took > FIRST_PAUSE {
            // Waiting for a timeout on each record would stall the import for days.
            health.next_try = Some(Instant::now() + took);
        }
        is_worth_it
    }
}
