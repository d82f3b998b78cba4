//! The one file that says which others make up the index.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// Rises with any change to the files' layout, to `Record`, or to how text is folded into keys.
const FORMAT: u64 = 1;
const FILE: &str = "manifest.json";
const DRAFT: &str = "manifest.json.new";
pub(super) const SEGMENT_ENDING: &str = ".vicus-segment";
pub(super) const DELETIONS_ENDING: &str = ".vicus-deleted";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Manifest {
    format: u64,
    pub edition: u64,
    pub segments: Vec<Listing>,
    pub notes: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Listing {
    pub file: String,
    pub deletions: Option<String>,
    /// Live records, in the order of the segment's classes.
    pub counts: Vec<u64>,
}

impl Listing {
    pub(super) fn live(&self) -> u64 {
        self.counts.iter().sum()
    }
}

impl Manifest {
    pub(super) fn new(edition: u64, segments: Vec<Listing>, notes: BTreeMap<String, String>) -> Self {
        Self { format: FORMAT, edition, segments, notes }
    }

    pub(super) fn read(folder: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }

        let path = folder.join(FILE);
        let bytes = fs::read(&path).map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => Error::Missing { location: folder.display().to_string() },
            _ => Error::io(&path)(cause),
        })?;
        let damaged = |cause| Error::damaged(&path, cause);
        match serde_json::from_slice::<Version>(&bytes).map_err(damaged)?.format {
            FORMAT => serde_json::from_slice(&bytes).map_err(damaged),
            0 => Err(Error::damaged(&path, "there is no format 0")),
            found => Err(Error::NewerFormat { path, found, supported: FORMAT }),
        }
    }

    /// The step that commits a change. The files named must be on the disk already.
    pub(super) fn publish(&self, folder: &Path) -> Result<()> {
        let (draft, path) = (folder.join(DRAFT), folder.join(FILE));
        let write = || {
            let mut file = File::create(&draft)?;
            file.write_all(&serde_json::to_vec_pretty(self)?)?;
            file.sync_all()?;
            sync_folder(folder);
            fs::rename(&draft, &path)
        };
        write().map_err(Error::io(&path))?;
        sync_folder(folder);
        Ok(())
    }

    /// Removes what older editions and failed changes left. Only a holder of the lock may call it.
    pub(super) fn sweep(folder: &Path) {
        let live = match Self::read(folder) {
            Ok(manifest) => manifest.segments,
            Err(Error::Missing { .. }) => Vec::new(),
            Err(_) => return,
        };
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let Ok(name) = entry.file_name().into_string() else { continue };
            let is_ours = name == DRAFT || name.ends_with(SEGMENT_ENDING) || name.ends_with(DELETIONS_ENDING);
            if is_ours && !live.iter().any(|it| it.file == name || it.deletions.as_ref() == Some(&name)) {
                // Windows keeps a file that a server has mapped; a later sweep takes it.
                fs::remove_file(entry.path()).ok();
            }
        }
    }
}

/// Not every system can sync a folder, and those that cannot order its changes by themselves.
fn sync_folder(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
}

/// Differs once the manifest has been replaced.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stamp(SystemTime, u64);

impl Stamp {
    pub(super) fn of(folder: &Path) -> Option<Self> {
        let metadata = fs::metadata(folder.join(FILE)).ok()?;
        Some(Self(metadata.modified().ok()?, metadata.len()))
    }
}
