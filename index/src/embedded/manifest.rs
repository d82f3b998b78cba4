//! The one file that says which others make up the index.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::{Error, Result};

/// Rises with any change to the files' layout, to `Record`, or to how text is folded into keys.
const FORMAT: u64 = 1;
pub(super) const FILE: &str = "manifest.json";
pub(super) const LOCK: &str = "write.lock";
const DRAFT: &str = "manifest.json.new";
/// The draft of a folder's first manifest is made before any segment. So the segments of a first import
/// that was killed can be told from those whose manifest was lost.
const FIRST_DRAFT: &str = "manifest.json.first";
pub(super) const SEGMENT_ENDING: &str = ".vicus-segment";
pub(super) const DELETIONS_ENDING: &str = ".vicus-deleted";

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    format: u64,
    pub edition: u64,
    pub segments: Vec<Listing>,
    pub notes: BTreeMap<String, String>,
    /// Of all the above. The first release wrote none, and ignores it.
    checksum: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
        let mut manifest = Self { format: FORMAT, edition, segments, notes, checksum: None };
        manifest.checksum = Some(manifest.sum());
        manifest
    }

    fn sum(&self) -> String {
        let content = serde_json::to_vec(&(self.format, self.edition, &self.segments, &self.notes));
        format!("{:016x}", xxh3_64(&content.unwrap_or_default()))
    }

    pub(super) fn read(folder: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }

        let path = folder.join(FILE);
        let bytes = match fs::read(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                if data_files(folder).is_empty() || folder.join(FIRST_DRAFT).exists() {
                    return Err(Error::Missing { location: folder.display().to_string() });
                }
                // A first import may have ended just now.
                fs::read(&path)
            }
            read => read,
        };
        let bytes = bytes.map_err(|cause| Error::unreadable(&path, cause))?;
        let damaged = |cause| Error::damaged(&path, cause);
        let manifest: Self = match serde_json::from_slice::<Version>(&bytes).map_err(damaged)?.format {
            FORMAT => serde_json::from_slice(&bytes).map_err(damaged)?,
            0 => return Err(Error::damaged(&path, "there is no format 0")),
            found => return Err(Error::NewerFormat { path, found, supported: FORMAT }),
        };
        if manifest.checksum.as_ref().is_some_and(|checksum| *checksum != manifest.sum()) {
            return Err(Error::damaged(&path, "its checksum is wrong"));
        }
        Ok(manifest)
    }

    /// Call it before writing any file of a change.
    pub(super) fn prepare(folder: &Path) -> Result<()> {
        if let Err(Error::Missing { .. }) = Self::read(folder) {
            let path = folder.join(FIRST_DRAFT);
            File::create(&path).map_err(Error::io(&path))?;
            sync_folder(folder);
        }
        Ok(())
    }

    /// The step that commits a change. The files named must be on the disk already.
    pub(super) fn publish(&self, folder: &Path) -> Result<()> {
        let first = Some(folder.join(FIRST_DRAFT)).filter(|draft| draft.exists());
        let (draft, path) = (first.unwrap_or_else(|| folder.join(DRAFT)), folder.join(FILE));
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
        let is_live =
            |name: &String| live.iter().any(|it| it.file == *name || it.deletions.as_ref() == Some(name));
        let dead = data_files(folder).into_iter().filter(|name| !is_live(name));
        for name in dead.chain([DRAFT, FIRST_DRAFT].map(String::from)) {
            // Windows keeps a file that a server has mapped; a later sweep takes it.
            fs::remove_file(folder.join(name)).ok();
        }
    }
}

pub(super) fn segment_name(edition: u64, number: usize) -> String {
    format!("{edition:x}-{number}{SEGMENT_ENDING}")
}

fn is_data_file(name: &str) -> bool {
    name.ends_with(SEGMENT_ENDING) || name.ends_with(DELETIONS_ENDING)
}

/// The names of the folder's segments and files of deletions, live or not.
pub(super) fn data_files(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| is_data_file(name))
        .collect()
}

/// Whether the path is, or would be taken for, a file of an index.
pub(super) fn is_index_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let is_index = || folder.join(LOCK).exists() || !data_files(folder).is_empty();
    is_data_file(&name) || [FILE, LOCK, DRAFT, FIRST_DRAFT].contains(&&*name) && is_index()
}

/// Not every system can sync a folder, and those that cannot order its changes by themselves.
fn sync_folder(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
}

/// Differs once a file has been replaced or written to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stamp(SystemTime, u64);

impl Stamp {
    pub(super) fn of(metadata: io::Result<fs::Metadata>) -> Option<Self> {
        let metadata = metadata.ok()?;
        Some(Self(metadata.modified().ok()?, metadata.len()))
    }
}
