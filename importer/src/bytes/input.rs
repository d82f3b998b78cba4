//! Paths become inputs: files or archive members whose kind is told from their content.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::{NamedTempFile, TempPath};

use super::archive::{self, Member};
use super::kind::{self, Kind};
use super::search::{holding_places, is_hidden, nothing_to_read};
use super::stream::{self, Bytes, Meter};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub name: Arc<str>,
    pub kind: Kind,
    /// The stored size, of which `meter` counts the part read.
    pub size: u64,
    pub meter: Meter,
    /// Whether it is one of several that were not asked for by name, and so need not hold places.
    pub is_optional: bool,
    /// The one to read, of a database's several.
    pub table: Option<String>,
    path: PathBuf,
    member: Option<Member>,
    /// Every member of its archive.
    siblings: Arc<[Member]>,
    /// Keeps a temporary copy for as long as `path` names it.
    _copy: Option<Arc<TempPath>>,
}

impl Input {
    /// The file, or an archive's members. `-` is standard input.
    pub(crate) fn list(path: &Path) -> Result<Vec<Self>> {
        let name = path.display().to_string();
        let failed = |cause| Error::file(&name, cause);
        match path.metadata() {
            _ if name == "-" => Self::list_copy("standard input", &mut io::stdin()),
            Ok(facts) if facts.is_dir() => Err(Error::file(&name, "this is a folder: name a file")),
            Ok(facts) if facts.is_file() => {
                Self::whole(&name, path.to_owned(), facts.len(), None).identify(0)
            }
            // A pipe can be read only once.
            Ok(_) => Self::list_copy(&name, &mut File::open(path).map_err(failed)?),
            Err(cause) => Err(failed(cause)),
        }
    }

    pub(crate) fn list_copy(name: &str, bytes: &mut dyn Read) -> Result<Vec<Self>> {
        Self::copy_of(name, bytes)?.identify(0)
    }

    fn whole(name: &str, path: PathBuf, size: u64, copy: Option<Arc<TempPath>>) -> Self {
        Self {
            name: name.into(),
            kind: Kind::Text,
            size,
            meter: Meter::default(),
            path,
            is_optional: false,
            table: None,
            member: None,
            siblings: Arc::default(),
            _copy: copy,
        }
    }

    fn copy_of(name: &str, bytes: &mut dyn Read) -> Result<Self> {
        let mut file = NamedTempFile::new().map_err(|cause| Error::file("a temporary file", cause))?;
        let size = io::copy(bytes, &mut file).map_err(|cause| Error::file(name, cause))?;
        let copy = file.into_temp_path();
        Ok(Self::whole(name, copy.to_path_buf(), size, Some(Arc::new(copy))))
    }

    pub(crate) fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::file(&self.name, problem)
    }

    /// The content from its start, decompressed.
    pub(crate) fn open(&self) -> Result<Bytes> {
        let open = || {
            let file = File::open(&self.path)?;
            let stored = match &self.member {
                Some(member) => member.open(file, &self.meter)?,
                None => self.meter.attach(file),
            };
            stream::decompress(stored, &self.meter)
        };
        open().map_err(|cause| self.error(cause))
    }

    /// The same, for a second look that is no part of the progress.
    pub(crate) fn open_unmetered(&self) -> Result<Bytes> {
        Self { meter: Meter::default(), ..self.clone() }.open()
    }

    /// The content in a plain file, for formats that seek. It is a copy unless the input is one already.
    pub(crate) fn unpacked(&self) -> Result<Self> {
        let head = |bytes| stream::peek(bytes, 4).map(|(head, _)| head).map_err(|cause| self.error(cause));
        let stored = File::open(&self.path).map_err(|cause| self.error(cause))?;
        if self.member.is_none() && head(Box::new(stored))? == head(self.open()?)? {
            return Ok(self.clone());
        }
        Ok(Self { kind: self.kind, ..Self::copy_of(&self.name, &mut self.open()?)? })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The file beside this one that has its name and another ending, as a shapefile's parts do.
    pub(crate) fn companion(&self, ending: &str) -> Option<Self> {
        let name = Path::new(&*self.name).with_extension(ending).display().to_string().into();
        let beside = Self { name, meter: Meter::default(), ..self.clone() };
        let Some(member) = &self.member else {
            let paths = [ending.to_owned(), ending.to_uppercase()].map(|it| self.path.with_extension(it));
            return paths.into_iter().find(|path| path.is_file()).map(|path| Self { path, ..beside });
        };
        let wanted = format!("{}.{ending}", member.name.rsplit_once('.')?.0);
        let found = self.siblings.iter().find(|it| it.name.eq_ignore_ascii_case(&wanted))?;
        Some(Self { member: Some(found.clone()), ..beside })
    }

    fn identify(self, depth: usize) -> Result<Vec<Self>> {
        let (head, _) = stream::peek(self.open()?, kind::HEAD_BYTES).map_err(|cause| self.error(cause))?;
        if !kind::is_zip(&head) {
            return match Kind::of(&head) {
                Kind::Unread(problem) if depth == 0 => Err(self.error(problem)),
                kind => Ok(vec![Self { kind, ..self }]),
            };
        }
        let archive = self.unpacked()?;
        let open = || File::open(&archive.path);
        let mut members = open().and_then(archive::members).map_err(|cause| self.error(cause))?;
        if let Some(kind) = members.iter().find_map(|member| Kind::of_workbook_with(&member.name)) {
            // The workbook's library reads without a limit, so try each part against ours first.
            for member in &members {
                let drain = |file| io::copy(&mut member.open(file, &Meter::default())?, &mut io::sink());
                open().and_then(drain).map_err(|cause| self.error(cause))?;
            }
            return Ok(vec![Self { kind, ..archive }]);
        }
        if depth > 0 {
            let kind = Kind::Unread("an archive inside an archive is not read: unpack the outer one");
            return Ok(vec![Self { kind, ..self }]);
        }
        members.retain(|member| !member.name.split('/').any(|part| part != "." && is_hidden(part)));
        let siblings: Arc<[Member]> = members.clone().into();
        let (wanted, mut inputs) = (holding_places(members, |member| member.name.clone()), Vec::new());
        let is_optional = wanted.len() > 1;
        for member in wanted {
            let name = format!("{}/{}", self.name, member.name.escape_debug()).into();
            let (size, meter, member, siblings) =
                (member.packed, Meter::default(), Some(member), siblings.clone());
            let found =
                Self { name, size, meter, member, siblings, ..archive.clone() }.identify(depth + 1)?;
            inputs.extend(found.into_iter().map(|input| Self { is_optional, ..input }));
        }
        if inputs.is_empty() {
            let is_database = siblings.iter().any(|member| member.name.ends_with(".gdbtable"));
            return Err(self.error(if is_database {
                kind::FILE_GEODATABASE.into()
            } else {
                nothing_to_read("archive")
            }));
        }
        Ok(inputs)
    }
}
