//! Paths become inputs: files or archive members whose kind is told from their content.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::{NamedTempFile, TempPath};

use crate::archive::{self, Member};
use crate::stream::{self, Bytes, Meter};
use crate::{Error, Result};

/// What folders and archives are searched for.
const ENDINGS: &str =
    "csv tsv tab psv xlsx xlsm geojson geojsonl geojsons ndjson jsonl osm pbf db sqlite zip";
/// These are as often notes or settings, so they count only where there is nothing else.
const DOUBTFUL_ENDINGS: &str = "txt json xml";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Workbook,
    GeoJson,
    OsmPbf,
    OsmXml,
    Sqlite,
}

#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub name: Arc<str>,
    pub kind: Kind,
    /// The stored size, of which `meter` counts the part read.
    pub size: u64,
    pub meter: Meter,
    path: PathBuf,
    member: Option<Member>,
    /// Keeps a temporary copy for as long as `path` names it.
    _copy: Option<Arc<TempPath>>,
}

/// The files that these paths name, with each folder's in order of name.
pub fn files_under(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let wanted = if path.is_dir() { files_in(path)? } else { vec![path.clone()] };
        if wanted.is_empty() {
            return Err(Error::file(path.display(), nothing_to_read("folder")));
        }
        files.extend(wanted);
    }
    Ok(files)
}

/// The files in and below a folder that may hold places, in order of name. There may be none.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    walk(folder, &mut Vec::new(), &mut found)?;
    Ok(holding_places(found, |file| file.file_name().unwrap_or_default().to_string_lossy().into()))
}

fn walk(folder: &Path, above: &mut Vec<PathBuf>, found: &mut Vec<PathBuf>) -> Result<()> {
    let failed = |cause| Error::file(folder.display(), cause);
    let real = folder.canonicalize().map_err(failed)?;
    if above.contains(&real) {
        return Ok(());
    }
    above.push(real);
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(failed)?;
    let shown = entries.iter().filter(|entry| !is_hidden(&entry.file_name().to_string_lossy()));
    let mut paths: Vec<_> = shown.map(fs::DirEntry::path).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            walk(&path, above, found)?;
        } else {
            found.push(path);
        }
    }
    above.pop();
    Ok(())
}

/// Dot files, and what macOS and an open Excel leave beside real files.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX"
}

fn holding_places<T>(items: Vec<T>, name: impl Fn(&T) -> String) -> Vec<T> {
    let ends_in = |item: &T, endings: &str| {
        let name = name(item).to_lowercase();
        let unpacked = name.trim_end_matches(".gz").trim_end_matches(".bz2");
        unpacked.rsplit_once('.').is_some_and(|(_, ending)| endings.split(' ').any(|known| known == ending))
    };
    let endings = if items.iter().any(|item| ends_in(item, ENDINGS)) { ENDINGS } else { DOUBTFUL_ENDINGS };
    items.into_iter().filter(|item| ends_in(item, endings)).collect()
}

fn nothing_to_read(container: &str) -> String {
    format!("this {container} has no CSV, xlsx, GeoJSON, OpenStreetMap or Who's on First file")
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
            member: None,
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

    fn identify(self, depth: usize) -> Result<Vec<Self>> {
        let (head, _) = stream::peek(self.open()?, 4096).map_err(|cause| self.error(cause))?;
        if !is_zip(&head) {
            let kind = kind_of(&head).map_err(|problem| self.error(problem))?;
            return Ok(vec![Self { kind, ..self }]);
        }
        let archive = self.unpacked()?;
        let open = || File::open(&archive.path);
        let mut members = open().and_then(archive::members).map_err(|cause| self.error(cause))?;
        let has = |name: &str| members.iter().any(|member| member.name == name);
        if has("xl/workbook.xml") {
            // The workbook's library reads without a limit, so try each part against ours first.
            for member in &members {
                let drain = |file| io::copy(&mut member.open(file, &Meter::default())?, &mut io::sink());
                open().and_then(drain).map_err(|cause| self.error(cause))?;
            }
            return Ok(vec![Self { kind: Kind::Workbook, ..archive }]);
        }
        if has("content.xml") || has("xl/workbook.bin") {
            return Err(self.error(OTHER_SPREADSHEET));
        }
        if depth > 0 {
            return Err(self.error("an archive inside an archive is not read: unpack the outer one"));
        }
        members.retain(|member| !member.name.split('/').any(|part| part != "." && is_hidden(part)));
        let mut inputs = Vec::new();
        for member in holding_places(members, |member| member.name.clone()) {
            let name = format!("{}/{}", self.name, member.name.escape_debug()).into();
            let (size, meter) = (member.packed, Meter::default());
            inputs.extend(
                Self { name, size, meter, member: Some(member), ..archive.clone() }.identify(depth + 1)?,
            );
        }
        if inputs.is_empty() {
            return Err(self.error(nothing_to_read("archive")));
        }
        Ok(inputs)
    }
}

const OTHER_SPREADSHEET: &str =
    "this kind of spreadsheet is not read: save it as xlsx or CSV, with no password";

pub(crate) fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub(crate) fn kind_of(head: &[u8]) -> Result<Kind, &'static str> {
    const CONVERT: &str = "this format is not read: convert it to CSV or GeoJSON, as with ogr2ogr";
    const UNPACK: &str = "this kind of archive is not read: unpack it, or use zip, gzip or bzip2";
    let has_at = |offset: usize, magic: &[u8]| head.get(offset..).is_some_and(|rest| rest.starts_with(magic));
    let foreign: [(usize, &[u8], &str); 9] = [
        (0, b"\xd0\xcf\x11\xe0", OTHER_SPREADSHEET),
        (0, b"\x00\x00\x27\x0a", CONVERT),
        (0, b"PAR1\x15", CONVERT),
        (0, b"%PDF-", CONVERT),
        (0, b"\xfd7zXZ", UNPACK),
        (0, b"\x28\xb5\x2f\xfd", UNPACK),
        (0, b"7z\xbc\xaf", UNPACK),
        (0, b"Rar!\x1a", UNPACK),
        (257, b"ustar\0", UNPACK),
    ];
    if let Some((.., problem)) = foreign.iter().find(|(offset, magic, _)| has_at(*offset, magic)) {
        return Err(problem);
    }
    if has_at(0, b"SQLite format 3\0") {
        return Ok(Kind::Sqlite);
    }
    if has_at(0, b"\0\0") && head.windows(9).take(32).any(|window| window == b"OSMHeader") {
        return Ok(Kind::OsmPbf);
    }
    // Printable ASCII alone looks the same in every encoding.
    let text: String =
        head.iter().filter(|b| b.is_ascii_graphic()).map(|b| char::from(b.to_ascii_lowercase())).collect();
    let starts = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
    // A comment or a code fence is then reported as what it is, a fault in the JSON.
    if starts(&["{", "[{"]) || starts(&["//", "/*", "```"]) && text.contains("{\"type\":") {
        Ok(Kind::GeoJson)
    } else if starts(&["<!doctypehtml", "<html"]) {
        Err("this is a web page, not data: a download may have failed")
    } else if starts(&["<?xml", "<osm", "<!--"]) {
        if text.contains("<osm") { Ok(Kind::OsmXml) } else { Err(CONVERT) }
    } else {
        Ok(Kind::Text)
    }
}
