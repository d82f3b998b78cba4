//! Finds the areas at hand: in the index, in the files about to be imported, and in Pelias's gazetteer.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use vicus_config::Settings;
use vicus_index::{Filter, Index, Origin, Reader, Writer};
use vicus_schema::{Gid, Placetype, Record};

use crate::areas::{Areas, placetype_of_area};
use crate::error::Rejection;
use crate::output::Sink;
use crate::read::Files;
use crate::{FileReport, ReadOptions, Result};

const NOTE: &str = "areas";

/// The layers of each source that have polygons. An index keeps this note, so that an import need not
/// scan millions of towns for a shape.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Layers(BTreeMap<String, BTreeSet<String>>);

impl Layers {
    pub(crate) fn of(reader: &dyn Reader) -> Result<Self> {
        Ok(reader.note(NOTE)?.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default())
    }

    pub(crate) fn notice(&mut self, record: &Record) {
        if placetype_of_area(record).is_some() {
            self.0.entry(record.source.clone()).or_default().insert(record.layer.clone());
        }
    }

    pub(crate) fn save(&self, writer: &mut dyn Writer) -> Result<()> {
        Ok(writer.set_note(NOTE, serde_json::to_string(self).ok())?)
    }
}

/// Makes later imports see the polygons that the index holds, after its notes were lost.
pub fn find_boundaries(index: &dyn Index) -> Result<()> {
    let (mut writer, mut layers) = (index.writer()?, Layers::default());
    let filter = Filter { layers: Placetype::ALL.map(|it| it.name().into()).into(), ..Filter::default() };
    index.reader()?.scan(&filter, &mut |record| {
        layers.notice(&record);
        ControlFlow::Continue(())
    })?;
    layers.save(&mut *writer)?;
    Ok(writer.commit().map(drop)?)
}

/// Areas by gid, and a sentence for each polygon that had to be left out.
#[derive(Default)]
struct Found(BTreeMap<Gid, Record>, Vec<String>);

impl Found {
    fn keep(&mut self, record: Record) {
        if placetype_of_area(&record).is_some() {
            self.0.insert(record.gid(), record);
        }
    }
}

impl Sink for Found {
    fn record(&mut self, record: Record, _: Origin) -> Result<()> {
        self.keep(record);
        Ok(())
    }

    fn rejection(&mut self, Rejection { origin, fault, header, cells }: Rejection, _: u64) -> Result<()> {
        let id = cells.get(header.iter().position(|name| name == "id").unwrap_or(0));
        let id = id.map_or("", String::as_str).escape_debug();
        self.1.push(format!("{}: the area {id} gives no parents: {}", origin.file, fault.reason));
        Ok(())
    }

    fn end_of_file(&mut self, _: FileReport) -> Result<()> {
        Ok(())
    }
}

/// The areas of the files, and of the index's `layers`. A new edition of a source hides its stored areas.
pub(crate) fn gather(
    files: &[Files<'_>],
    settings: &Settings,
    stored: Option<(&dyn Reader, &Layers)>,
    is_new_edition: bool,
    warn: &mut dyn FnMut(String),
) -> Result<Areas> {
    // A service stands in for the gazetteer.
    let gazetteer = if settings.pip_service().is_none() { gazetteer_files(settings) } else { Vec::new() };
    // The import proper reads its files again, and reports their faults then.
    let mut found = Found(read_gazetteer(&gazetteer, warn)?, Vec::new());
    for files in files {
        files.inputs.iter().try_for_each(|input| files.read_areas(input, &mut found))?;
    }
    let mut earlier = Found::default();
    if let Some((reader, layers)) = stored {
        let is_replaced = |source: &String| is_new_edition && found.0.keys().any(|gid| gid.source == *source);
        for (source, layers) in layers.0.iter().filter(|(source, _)| !is_replaced(source)) {
            let filter = Filter {
                sources: vec![source.clone()],
                layers: layers.iter().cloned().collect(),
                ..Filter::default()
            };
            reader.scan(&filter, &mut |record| {
                earlier.keep(record);
                ControlFlow::Continue(())
            })?;
        }
    }
    earlier.0.append(&mut found.0);
    Ok(earlier.0.into_values().collect())
}

pub(super) fn read_gazetteer(
    paths: &[PathBuf],
    warn: &mut dyn FnMut(String),
) -> Result<BTreeMap<Gid, Record>> {
    const MOST_NAMED: usize = 20;
    let (defaults, mut found) = (ReadOptions::default(), Found::default());
    let files = Files::open(paths, &defaults)?;
    files.inputs.iter().try_for_each(|input| files.read_areas(input, &mut found))?;
    let Found(areas, faults) = found;
    let unnamed = faults.len().saturating_sub(MOST_NAMED);
    faults.into_iter().take(MOST_NAMED).for_each(&mut *warn);
    if unnamed > 0 {
        warn(format!("{unnamed} more areas of Who's on First give no parents"));
    }
    Ok(areas)
}

/// A sentence for each folder that the settings name as a source of parents, and that has none to give.
pub(crate) fn missing_folders(settings: &Settings) -> impl Iterator<Item = String> {
    let gazetteer = settings.imports.whosonfirst.datapath.as_ref();
    let gazetteer =
        gazetteer.filter(|_| settings.pip_service().is_none() && gazetteer_files(settings).is_empty());
    let gazetteer = gazetteer.map(|folder| {
        format!(
            "imports.whosonfirst.datapath: {} has no sqlite/*.db, so it gives no parents",
            folder.display()
        )
    });
    let postal_cities =
        settings.later().postal_cities.as_ref().filter(|folder| !folder.is_dir()).map(|folder| {
            format!("imports.adminLookup.postalCitiesDataPath: there is no folder {}", folder.display())
        });
    gazetteer.into_iter().chain(postal_cities)
}

/// The Who's on First databases that a Pelias stack keeps.
pub(super) fn gazetteer_files(settings: &Settings) -> Vec<PathBuf> {
    let folder = settings.imports.whosonfirst.datapath.as_ref();
    let entries =
        folder.and_then(|folder| folder.join("sqlite").read_dir().ok()).into_iter().flatten().flatten();
    let is_database = |path: &PathBuf| path.extension().is_some_and(|ending| ending == "db");
    let is_postcodes =
        |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().contains("postalcode"));
    entries.map(|entry| entry.path()).filter(|path| is_database(path) && !is_postcodes(path)).collect()
}
