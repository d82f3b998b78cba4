//! The index in a folder: immutable, memory-mapped segments, and a manifest that names the live ones.
//!
//! A change writes new files and then replaces the manifest, so a reader sees all of it or none.

mod bits;
mod build;
mod change;
mod copy;
mod deletions;
mod dictionary;
mod entry;
mod facet;
mod manifest;
mod postings;
mod rank;
mod recent;
mod repair;
mod sections;
mod segment;
mod selection;
mod snapshot;
mod staging;
mod store;
#[cfg(test)]
mod tests;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use self::change::Change;
pub(crate) use self::entry::decode_record;
use self::manifest::Stamp;
pub use self::repair::Recovery;
use self::snapshot::Snapshot;
use crate::{Index, Reader, Result, Writer};

const _: () = assert!(cfg!(target_endian = "little"), "segments are mapped as little-endian numbers");

/// How long a reader may lag behind another process's commit.
const RECHECK_AFTER: Duration = Duration::from_millis(200);

/// The embedded index.
pub struct Embedded {
    folder: PathBuf,
    latest: Mutex<Option<Latest>>,
}

struct Latest {
    snapshot: Arc<Snapshot>,
    stamp: Option<Stamp>,
    /// Absent when the snapshot is known to be stale.
    checked: Option<Instant>,
}

impl Embedded {
    /// Touches nothing until a reader or a writer is taken.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), latest: Mutex::new(None) }
    }

    /// Whether the path names a file that an index keeps, so that nothing else may be written there.
    pub fn is_index_file(path: &Path) -> bool {
        manifest::is_index_file(path)
    }

    fn stamp(&self) -> Option<Stamp> {
        Stamp::of(self.folder.join(manifest::FILE).metadata())
    }

    fn latest(&self) -> MutexGuard<'_, Option<Latest>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn mark_stale(&self) {
        if let Some(latest) = self.latest().as_mut() {
            latest.checked = None;
        }
    }

    fn snapshot(&self) -> Result<Arc<Snapshot>> {
        let mut guard = self.latest();
        let Some(latest) = guard.as_mut().filter(|latest| latest.checked.is_some()) else {
            let stamp = self.stamp();
            let snapshot = Arc::new(Snapshot::open(&self.folder, guard.as_ref().map(|old| &*old.snapshot))?);
            *guard = Some(Latest { snapshot: snapshot.clone(), stamp, checked: Some(Instant::now()) });
            return Ok(snapshot);
        };
        let known = latest.snapshot.clone();
        if latest.checked.is_some_and(|checked| checked.elapsed() < RECHECK_AFTER) {
            return Ok(known);
        }
        latest.checked = Some(Instant::now());
        let stamp = self.stamp();
        if std::mem::replace(&mut latest.stamp, stamp) == stamp {
            return Ok(known);
        }
        // Other requests go on with the known snapshot meanwhile, and keep it if the new one is unusable.
        drop(guard);
        match Snapshot::open(&self.folder, Some(&known)) {
            Ok(snapshot) => {
                let snapshot = Arc::new(snapshot);
                if let Some(latest) = self.latest().as_mut().filter(|latest| latest.stamp == stamp) {
                    latest.snapshot = snapshot.clone();
                }
                Ok(snapshot)
            }
            Err(error) => {
                tracing::warn!("still answering from the index as it was, because {error}");
                Ok(known)
            }
        }
    }
}

impl Index for Embedded {
    fn describe(&self) -> String {
        format!("the embedded index at {}", self.folder.display())
    }

    fn is_remote(&self) -> bool {
        false
    }

    fn reader(&self) -> Result<Arc<dyn Reader>> {
        let mut snapshot = self.snapshot()?;
        if let Err(error) = snapshot.unchanged() {
            // What was copied over the folder may be a whole index, so open it afresh.
            tracing::warn!("{error}");
            self.mark_stale();
            snapshot = self.snapshot()?;
        }
        snapshot.parts.iter().try_for_each(|part| part.segment.file.known_damage())?;
        Ok(snapshot)
    }

    fn writer(&self) -> Result<Box<dyn Writer + '_>> {
        Ok(Box::new(Change::begin(self)?))
    }
}
