//! Concurrent bulk writes. A gid always takes the same lane, so its last record wins; a full lane
//! makes the caller wait.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use vicus_schema::Record;

use super::bulk;
use super::documents::Style;
use super::search::Target;
use crate::{Error, Origin, Outcome, Result};

const LANES: usize = 4;

type Batch = Vec<(Record, Origin)>;

struct Lane {
    filling: Batch,
    queue: SyncSender<Batch>,
    thread: JoinHandle<Result<Outcome>>,
}

pub(super) struct Lanes {
    lanes: Vec<Lane>,
    batch_size: usize,
    cancelled: Arc<AtomicBool>,
}

impl Lanes {
    pub(super) fn start(target: &Target, style: Style, batch_size: usize, patience: Duration) -> Self {
        let cancelled = Arc::new(AtomicBool::new(false));
        let lane = |_| {
            let (queue, batches) = sync_channel(1);
            let (target, cancelled) = (target.clone(), Arc::clone(&cancelled));
            let thread = thread::spawn(move || {
                let mut outcome = Outcome::default();
                for batch in batches.into_iter().take_while(|_| !cancelled.load(Ordering::Relaxed)) {
                    let sent = style
                        .actions(&target, batch, patience)
                        .and_then(|actions| bulk::send(&target, actions, patience, &cancelled));
                    bulk::add_up(
                        &mut outcome,
                        sent.inspect_err(|_| cancelled.store(true, Ordering::Relaxed))?,
                    );
                }
                Ok(outcome)
            });
            Lane { filling: Vec::new(), queue, thread }
        };
        Self { lanes: (0..LANES).map(lane).collect(), batch_size, cancelled }
    }

    pub(super) fn push(&mut self, gid_hash: u64, record: (Record, Origin)) -> Result<()> {
        let lane = self.lanes.get_mut(gid_hash as usize % LANES).ok_or_else(stopped)?;
        lane.filling.push(record);
        if lane.filling.len() >= self.batch_size
            && lane.queue.send(std::mem::take(&mut lane.filling)).is_err()
        {
            return Err(self.finish().err().unwrap_or_else(stopped));
        }
        Ok(())
    }

    /// Sends what is left and waits for every reply.
    pub(super) fn finish(&mut self) -> Result<Outcome> {
        let close = |Lane { filling, queue, thread }| {
            if !filling.is_empty() {
                // A lane that no longer listens has an error to give below.
                queue.send(filling).ok();
            }
            thread
        };
        let threads = Vec::from_iter(self.lanes.drain(..).map(close));
        let parts = Vec::from_iter(
            threads.into_iter().map(|thread| thread.join().unwrap_or_else(|_| Err(stopped()))),
        );
        let mut total = Outcome::default();
        for part in parts {
            bulk::add_up(&mut total, part?);
        }
        if self.cancelled.load(Ordering::Relaxed) { Err(stopped()) } else { Ok(total) }
    }
}

impl Drop for Lanes {
    /// Waits, because a write that arrived after its index was removed would create another.
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
        self.finish().ok();
    }
}

fn stopped() -> Error {
    Error::Unavailable("the writing of records has stopped after an error".to_owned())
}
