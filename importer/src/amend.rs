//! Pelias's blacklist and patch files.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use serde_json::{Map, Value};
use vicus_schema::{Gid, Record};

use crate::records::finish;
use crate::{Error, Result};

const PATCHED_FIELDS: [&str; 9] = [
    "name",
    "center_point",
    "address_parts",
    "parent",
    "category",
    "popularity",
    "population",
    "addendum",
    "bounding_box",
];

#[derive(Default)]
pub(crate) struct Amendments {
    blacklist: HashSet<Gid>,
    patches: HashMap<Gid, Vec<(PathBuf, Patch)>>,
    /// The ids in either, so that other records need no gid built.
    ids: HashSet<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Patch {
    /// Values by dotted path in the Pelias document.
    set: Map<String, Value>,
}

fn text_of(path: &Path) -> Result<String> {
    let text = fs::read_to_string(path).map_err(|cause| Error::file(path.display(), cause))?;
    Ok(text.trim_start_matches('\u{feff}').into())
}

impl Amendments {
    /// A patch file's path may be a glob.
    pub(crate) fn load(blacklists: &[PathBuf], patches: &[PathBuf]) -> Result<Self> {
        let mut loaded = Self::default();
        for path in blacklists {
            for (line, text) in (1..).zip(text_of(path)?.lines()) {
                let gid = text.split('#').next().unwrap_or_default().trim();
                if !gid.is_empty() {
                    loaded
                        .blacklist
                        .insert(gid.parse().map_err(|cause| Error::line(path.display(), line, cause))?);
                }
            }
        }
        for pattern in patches {
            let found = glob::glob(&pattern.to_string_lossy())
                .map_err(|cause| Error::file(pattern.display(), cause))?;
            let paths: Vec<_> = found.flatten().collect();
            if paths.is_empty() {
                tracing::warn!("{}: no patch file matches", pattern.display());
            }
            for path in paths {
                let failed = |cause: &dyn std::fmt::Display| Error::file(path.display(), cause);
                let written = serde_json::from_str::<HashMap<String, Patch>>(&text_of(&path)?);
                for (gid, patch) in written.map_err(|cause| failed(&cause))? {
                    let gid = gid.parse().map_err(|cause| failed(&cause))?;
                    loaded.patches.entry(gid).or_default().push((path.clone(), patch));
                }
            }
        }
        loaded.ids = loaded.blacklist.iter().chain(loaded.patches.keys()).map(|gid| gid.id.clone()).collect();
        Ok(loaded)
    }

    pub(crate) fn is_blacklisted(&self, record: &Record) -> bool {
        self.ids.contains(&record.id) && self.blacklist.contains(&record.gid())
    }

    pub(crate) fn patch(&self, record: &mut Record) -> Result<()> {
        if self.ids.contains(&record.id) {
            let gid = record.gid();
            for (path, patch) in self.patches.get(&gid).into_iter().flatten() {
                patch
                    .apply(record)
                    .map_err(|problem| Error::file(path.display(), format!("{gid}: {problem}")))?;
            }
        }
        Ok(())
    }
}

impl Patch {
    fn apply(&self, record: &mut Record) -> Result<(), String> {
        let gid = record.gid().to_string();
        let read =
            |document: &Value| Record::from_document(&gid, document).map_err(|cause| cause.to_string());
        let mut document = Value::Object(record.to_document());
        let before = read(&document)?;
        for (path, value) in &self.set {
            if matches!(path.as_str(), "popularity" | "population") && !value.is_u64() && !value.is_null() {
                return Err(format!("{path} must be a whole number, 0 or more, not {value}"));
            }
            if !PATCHED_FIELDS.contains(&path.split('.').next().unwrap_or_default()) {
                tracing::warn!("{gid}: a patch of {path:?} has no effect: use {}", PATCHED_FIELDS.join(", "));
            }
            let mut at = &mut document;
            for key in path.split('.') {
                if !at.is_object() && !at.is_null() {
                    return Err(format!("{path:?} leads through a value that is no object"));
                }
                at = &mut at[key];
            }
            *at = value.clone();
        }
        let after = read(&document)?;
        if after.point.lat.abs() > 90.0 || after.point.lon.abs() > 180.0 {
            return Err("the position is out of range".into());
        }
        // A document has spellings that its record lacks, so take only the parts that the patch changed.
        macro_rules! take_changed {
            ($($part:ident),*) => { $(if after.$part != before.$part { record.$part = after.$part; })* };
        }
        take_changed!(
            point,
            names,
            translations,
            address,
            parents,
            categories,
            popularity,
            population,
            addenda
        );
        record.bbox = after.bbox.or(record.bbox);
        finish::finish(record).map_err(|fault| fault.to_string())
    }
}
