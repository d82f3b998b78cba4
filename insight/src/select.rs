//! Takes places from files or from an index.

use std::ops::ControlFlow;
use std::path::PathBuf;

use vicus_importer::{ReadOptions, Table, for_each_record};
use vicus_index::{DERIVED_SOURCE, Filter, Reader};
use vicus_schema::{Point, Record, layer};

use crate::places::Packer;
use crate::{Error, PlaceList, Result};

const PLANE_FIELDS: [&str; 7] = ["x", "lon", "y", "lat", "id", "category", "class"];

impl PlaceList {
    /// The most places that a command takes.
    pub const MAX: usize = 20_000_000;

    /// In the files' order.
    pub fn from_files(paths: &[PathBuf], options: &ReadOptions, filter: &Filter) -> Result<Self> {
        let mut sorter = Sorter::new(filter, Self::MAX);
        for_each_record(paths, options, |record| {
            if filter.passes(&record) {
                let _ = sorter.take(record);
            }
        })?;
        sorter.finish()
    }

    /// From tables whose coordinates are not degrees. `lon` is x and `lat` is y.
    pub fn from_plane_tables(paths: &[PathBuf], options: &ReadOptions, filter: &Filter) -> Result<Self> {
        let mut sorter = Sorter::new(filter, Self::MAX);
        if let Some((field, _)) =
            options.columns.iter().find(|(field, _)| !PLANE_FIELDS.contains(&field.as_str()))
        {
            return Err(Error::NoPlaneField(field.clone()));
        }
        for path in paths {
            let mut table = Table::open(path, &options.table)?;
            let find = |fields: &[&str]| {
                let named = options.columns.iter().find(|(field, _)| fields.contains(&field.as_str()));
                find_column(&table, named.map(|(_, header)| header.as_str()), fields)
            };
            let need = |fields: &[&str]| {
                let what = format!("{0} column: name yours with --column {0}=HEADER", fields[0]);
                find(fields)?.ok_or(Error::Lacking { file: path.display().to_string(), what })
            };
            let (x, y, id) = (need(&["x", "lon"])?, need(&["y", "lat"])?, find(&["id"])?);
            let category = need(&["category", "class"])?;
            // Between commas, `"1,000"` is more likely a thousand than one, so it is not guessed at.
            let decimal_mark = if table.separator() == b',' { '.' } else { ',' };
            for row in &mut table {
                let row = row?;
                let number = |column| {
                    row.get(column)
                        .replace(decimal_mark, ".")
                        .parse()
                        .ok()
                        .filter(|value: &f64| value.abs() < 1e100)
                };
                let (Some(lon), Some(lat)) = (number(x), number(y)) else {
                    tracing::warn!(
                        "{}:{}: left out, as x and y are not both numbers",
                        path.display(),
                        row.line()
                    );
                    continue;
                };
                let record = Record {
                    id: id.map_or_else(|| row.line().to_string(), |id| row.get(id).to_owned()),
                    point: Point { lat, lon },
                    categories: Some(row.get(category).to_lowercase())
                        .filter(|name| !name.is_empty())
                        .into_iter()
                        .collect(),
                    ..Record::default()
                };
                if filter.passes(&record) {
                    let _ = sorter.take(record);
                }
            }
        }
        sorter.finish()
    }

    /// In order of gid. More than `limit` is an error.
    pub fn from_index(reader: &dyn Reader, filter: &Filter, limit: usize) -> Result<Self> {
        // With layers named, every record that passes is a place, so a count can refuse at once.
        if !filter.layers.is_empty() && reader.count(filter)? > limit as u64 {
            return Err(Error::TooManyPlaces { limit });
        }
        let mut sorter = Sorter::new(filter, limit);
        reader.scan(filter, &mut |record| sorter.take(record))?;
        Ok(sorter.finish()?.sorted_by_gid())
    }
}

/// The named column, or else the first that has one of the meanings or headers.
pub(crate) fn find_column(table: &Table, named: Option<&str>, meanings: &[&str]) -> Result<Option<usize>> {
    match named {
        Some(header) => Ok(Some(table.column(header)?)),
        None => {
            Ok(meanings.iter().find_map(|meaning| table.column(meaning).ok().or_else(|| table.find(meaning))))
        }
    }
}

fn is_setting(record: &Record) -> bool {
    record.source == DERIVED_SOURCE || !layer::is_place(&record.layer)
}

/// Unless layers are named, leaves out addresses, streets and areas that have no category,
/// provided that there is anything else.
struct Sorter {
    takes_all: bool,
    limit: usize,
    places: Packer,
    setting: Packer,
}

impl Sorter {
    fn new(filter: &Filter, limit: usize) -> Self {
        Self {
            takes_all: !filter.layers.is_empty(),
            limit,
            places: Packer::default(),
            setting: Packer::default(),
        }
    }

    fn take(&mut self, record: Record) -> ControlFlow<()> {
        if self.places.len() > self.limit {
            return ControlFlow::Break(());
        }
        if self.takes_all || !record.categories.is_empty() || !is_setting(&record) {
            self.places.push(record);
        } else if self.places.len() == 0
            && self.setting.len() <= self.limit
            && record.source != DERIVED_SOURCE
        {
            self.setting.push(record);
        }
        ControlFlow::Continue(())
    }

    fn finish(self) -> Result<PlaceList> {
        let chosen = if self.places.len() > 0 { self.places } else { self.setting };
        if chosen.len() > self.limit {
            Err(Error::TooManyPlaces { limit: self.limit })
        } else {
            Ok(chosen.finish())
        }
    }
}
