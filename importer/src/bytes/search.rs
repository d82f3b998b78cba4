//! Chooses the files of a folder or an archive that may hold places, by their names.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::error::{Error, Result};

const ENDINGS: &str = "csv tsv tab psv dsv xlsx xlsm xlsb xls ods geojson geojsonl geojsons ndjson jsonl osm pbf db \
                       sqlite gpkg shp fgb parquet geoparquet kml kmz gpx zip";
/// These are as often notes or settings, so they count only where there is nothing else.
const DOUBTFUL_ENDINGS: &str = "txt json xml";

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
pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX"
}

fn ends_in(name: &str, endings: &str) -> bool {
    let name = name.to_lowercase();
    let unpacked = name.trim_end_matches(".gz").trim_end_matches(".bz2").trim_end_matches(".zst");
    unpacked.rsplit_once('.').is_some_and(|(_, ending)| endings.split(' ').any(|known| known == ending))
}

/// Whether a file that a search found may well be a note or a side table.
pub(crate) fn is_doubtful(file: &Path) -> bool {
    ends_in(&file.to_string_lossy(), DOUBTFUL_ENDINGS)
}

pub(super) fn holding_places<T>(items: Vec<T>, name: impl Fn(&T) -> String) -> Vec<T> {
    let is_plain = items.iter().any(|item| ends_in(&name(item), ENDINGS));
    let endings = if is_plain { ENDINGS } else { DOUBTFUL_ENDINGS };
    items.into_iter().filter(|item| ends_in(&name(item), endings)).collect()
}

pub(super) fn nothing_to_read(container: &str) -> String {
    format!("this {container} has no CSV file, nor any other that vicus reads")
}
