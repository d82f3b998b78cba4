//! Turns a row of cells into a record. A GeoJSON feature's properties are a row too.

mod address;
pub(crate) mod columns;
pub(crate) mod json;
mod overflow;
pub(crate) mod parents;
mod pending;
pub(crate) mod position;

use std::collections::BTreeMap;

pub(crate) use columns::Columns;
use foldhash::HashMap;
use overflow::Overflow;
use pending::Pending;
use serde_json::{Map, Value};
use vicus_schema::{Parent, Placetype, Record, layer};

use crate::crs::Crs;
use crate::error::Fault;
use crate::field::Field;
use crate::{ReadOptions, Row, limits, spreadsheet};

const MOST_CACHED_PARENTS: usize = 4096;

/// A row with its header.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'a> {
    pub row: &'a Row,
    pub columns: &'a Columns,
    /// The columns whose cells are JSON numbers, arrays and so on, rather than text.
    pub typed: &'a [usize],
    pub crs: &'a Crs,
}

impl<'a> Cells<'a> {
    fn at(self, column: usize) -> &'a str {
        let cell = self.row.get(column);
        if self.columns.is_guarded { spreadsheet::unguarded(cell) } else { cell }
    }

    /// The cell under the header with this [key](crate::field::key), or an empty string.
    pub(crate) fn get(self, key: &str) -> &'a str {
        self.columns.keys.iter().position(|other| other == key).map_or("", |column| self.at(column))
    }

    fn blame(self, column: usize, fault: Fault) -> Fault {
        fault.at(&self.columns.header[column], self.row.get(column))
    }
}

/// What is kept from row to row of one file.
pub(crate) struct Mapper<'a> {
    options: &'a ReadOptions,
    parents: HashMap<Box<str>, Vec<Parent>>,
    /// What was read with some doubt, with the first few lines and the number of rows.
    doubts: BTreeMap<String, (Vec<String>, usize)>,
}

impl<'a> Mapper<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self { options, parents: HashMap::default(), doubts: BTreeMap::new() }
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        self.doubts.iter().map(|(doubt, (lines, rows))| match rows {
            1 => format!("{doubt}, on line {}", lines[0]),
            _ => {
                let more = if *rows > lines.len() { ", …" } else { "" };
                format!("{doubt}, in {rows} rows from line {}{more}", lines.join(", "))
            }
        })
    }

    fn doubt(&mut self, row: &Row, doubt: String) {
        const MOST_NAMED: usize = 10;
        let (lines, rows) = self.doubts.entry(doubt).or_default();
        lines.extend((*rows < MOST_NAMED).then(|| row.line().to_string()));
        *rows += 1;
    }

    /// The record of a table's row, whatever its number of cells.
    pub(crate) fn table_record(&mut self, cells: Cells<'_>, separator: char) -> Result<Record, Fault> {
        let Cells { row, columns, .. } = cells;
        if row.is_garbled() {
            let fault =
                Fault::new("some bytes are not valid in the file's encoding: mend them, or give --encoding");
            let column = row.cells().take(columns.header.len()).position(|cell| cell.contains('\u{fffd}'));
            return Err(column.map_or(fault.clone(), |column| cells.blame(column, fault)));
        }
        for column in columns.unnamed.iter().filter(|&&column| !row.get(column).is_empty()) {
            self.doubt(row, format!("ignored column {}, which has no header", column + 1));
        }
        if row.cells().len() > columns.header.len() {
            match overflow::judge(row, columns, separator)? {
                Overflow::Harmless => {}
                Overflow::Spare => self.doubt(row, "dropped cells past the header's last".into()),
                Overflow::Mended(mended) => {
                    self.doubt(row, format!("took an unquoted {separator:?} as part of the name"));
                    return self.record(Cells { row: &mended, ..cells });
                }
            }
        }
        self.record(cells)
    }

    pub(crate) fn record(&mut self, cells: Cells<'_>) -> Result<Record, Fault> {
        let (mut record, mut pending) = (Record::default(), Pending::default());
        position::place(cells, &mut record, |doubt| self.doubt(cells.row, doubt))?;
        for (column, field) in &cells.columns.fields {
            let cell = cells.at(*column);
            if cell.is_empty() {
                continue;
            }
            let applied = self.apply(field, (cell, cells.typed.contains(column)), &mut record, &mut pending);
            if !applied.map_err(|fault| cells.blame(*column, fault))? {
                let header = &cells.columns.header[*column];
                self.doubt(cells.row, format!("skipped a value of the wrong type in column {header:?}"));
            }
        }
        let dialect = cells.columns.dialect;
        fill(&mut record.source, self.options.source.as_deref().unwrap_or(dialect.source_for(self.options)));
        fill(&mut record.layer, self.options.layer.as_deref().unwrap_or_default());
        record.source.make_ascii_lowercase();
        record.layer.make_ascii_lowercase();
        pending.settle(&mut record);
        (dialect.complete)(cells, &mut record)?;
        let layer = usual_layer(&record);
        fill(&mut record.layer, layer);
        let names_country = !pending.parents[Placetype::Country as usize].is_empty();
        if names_country && record.country().is_none() {
            self.doubt(cells.row, "found no ISO code for the country".into());
        }
        // An address has no name until it is finished, and an alias must not take that place.
        crate::finish::name_from_address(&mut record);
        record.names.append(&mut pending.aliases);
        Ok(record)
    }

    /// Returns whether the cell was of use.
    fn apply<'c>(
        &mut self,
        field: &'c Field,
        (cell, is_json): (&'c str, bool),
        record: &mut Record,
        pending: &mut Pending<'c>,
    ) -> Result<bool, Fault> {
        if cell.len() > limits::CELL_BYTES && *field != Field::Geometry {
            return Err(Fault::new(format!(
                "the cell is over the limit of {} MiB",
                limits::CELL_BYTES >> 20
            )));
        }
        match field {
            Field::Lat => pending.latitude = cell,
            Field::Lon | Field::LatLon | Field::Geometry => {}
            Field::Names(_) | Field::Categories if !json::is_of_type(cell, '[')? => return Ok(cell == "null"),
            Field::Parents if !json::is_of_type(cell, '{')? => return Ok(cell == "null"),
            Field::Address | Field::Parent(_) if is_json && cell.starts_with('{') => return Ok(false),
            Field::Name(language) if is_json => names(record, language).extend(list(cell, &[])),
            Field::Category if is_json => record.categories.extend(list(cell, &[])),
            Field::Id => fill(&mut record.id, cell),
            Field::Source | Field::Layer if cell.contains(':') => {
                return Err(Fault::new(
                    "a source or a layer cannot hold a colon; --column ignore=HEADER skips the column",
                ));
            }
            Field::Source => fill(&mut record.source, cell),
            Field::Layer => fill(&mut record.layer, cell),
            Field::Bbox => match json::bbox(cell) {
                None => return Ok(false),
                bbox => record.bbox = bbox,
            },
            Field::Name(language) => names(record, language).push(cell.into()),
            Field::Names(language) => names(record, language).extend(json::texts(cell)?),
            Field::Alias => pending.aliases.extend(list(cell, &[';', '|'])),
            Field::Number => fill(&mut record.address.number, without_decimals(cell)),
            Field::Street => fill(&mut record.address.street, cell),
            Field::CrossStreet => fill(&mut record.address.cross_street, cell),
            Field::Unit => fill(&mut record.address.unit, cell),
            Field::Postcode => fill(&mut record.address.postcode, without_decimals(cell)),
            Field::Address if cell.len() > limits::TEXT_CHARS => return Err(crate::finish::too_long()),
            Field::Address => drop(pending.address.get_or_insert_with(|| address::split(cell))),
            Field::Popularity if record.popularity == 0 => record.popularity = pending.count(cell)?,
            Field::Population if record.population == 0 => record.population = pending.count(cell)?,
            Field::Popularity | Field::Population => {}
            Field::Category => record.categories.push(cell.into()),
            Field::Categories => record.categories.extend(json::texts(cell)?),
            Field::Keywords => record.categories.extend(list(cell, &[',', ';', '|'])),
            // An administrative place lists itself, so no other row repeats its cell.
            Field::Parents if layer::is_coarse(&record.layer) => record.parents = json::parents(cell)?,
            Field::Parents => record.parents = self.cached_parents(cell)?,
            Field::Parent(placetype) => {
                let name = &mut pending.parents[*placetype as usize];
                if name.is_empty() {
                    *name = cell;
                }
            }
            Field::Addendum(namespace) => {
                let text = Some(json::compact_object(cell)?).filter(|text| text != "{}");
                record.addenda.extend(text.map(|text| (namespace.clone(), text)));
            }
            Field::AddendumValue(namespace, key) => {
                let value = if is_json { json::value(cell)? } else { cell.into() };
                pending.addenda.entry(namespace).or_default().insert(key.clone(), value);
            }
        }
        Ok(true)
    }

    fn cached_parents(&mut self, cell: &str) -> Result<Vec<Parent>, Fault> {
        if let Some(parents) = self.parents.get(cell) {
            return Ok(parents.clone());
        }
        let parents = json::parents(cell)?;
        if self.parents.len() >= MOST_CACHED_PARENTS {
            self.parents.clear();
        }
        if cell.len() <= limits::TEXT_CHARS {
            self.parents.insert(cell.into(), parents.clone());
        }
        Ok(parents)
    }
}

pub(crate) fn set_addendum(record: &mut Record, namespace: &str, entries: Map<String, Value>) {
    if let (false, Ok(text)) = (entries.is_empty(), serde_json::to_string(&entries)) {
        record.addenda.insert(namespace.into(), text);
    }
}

pub(crate) fn fill(part: &mut String, text: &str) {
    if part.is_empty() && !text.is_empty() {
        *part = text.into();
    }
}

fn names<'r>(record: &'r mut Record, language: &Option<String>) -> &'r mut Vec<String> {
    match language {
        None => &mut record.names,
        Some(language) => record.translations.entry(language.clone()).or_default(),
    }
}

/// The items of a JSON array, or of a text with these separators.
pub(crate) fn list(cell: &str, separators: &[char]) -> Vec<String> {
    let items =
        || cell.split(separators).map(str::trim).filter(|item| !item.is_empty()).map(String::from).collect();
    cell.starts_with('[').then(|| json::texts(cell).ok()).flatten().unwrap_or_else(items)
}

/// A data frame with a gap in a column of whole numbers writes them all as `12.0`.
fn without_decimals(cell: &str) -> &str {
    cell.strip_suffix(".0").filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(cell)
}

/// The layer of a row that names none. One with no name but a street is no venue.
fn usual_layer(record: &Record) -> &'static str {
    let address = &record.address;
    if !record.names.is_empty() || address.street.is_empty() || !record.categories.is_empty() {
        layer::VENUE
    } else if !address.number.is_empty() {
        layer::ADDRESS
    } else if !address.cross_street.is_empty() {
        layer::INTERSECTION
    } else {
        layer::STREET
    }
}
