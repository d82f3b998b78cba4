//! Turns a row into a record, by its columns' roles.

pub(crate) mod finish;
pub(crate) mod ids;
mod overflow;
mod pending;
mod position;

use std::collections::BTreeMap;

use foldhash::HashMap;
use overflow::Overflow;
use pending::Pending;
use vicus_schema::{Parent, Placetype, Record, layer};

use crate::cells::Cells;
use crate::crs::Crs;
use crate::error::Fault;
use crate::field::Field;
use crate::options::ReadOptions;
use crate::parts::position::apart;
use crate::parts::{address, fill, is_list, json, list};
use crate::roles::{Basis, Columns};
use crate::row::{Row, is_null};
use crate::{country, limits};

const MOST_CACHED_PARENTS: usize = 4096;
/// The most lines that a doubt names.
const MOST_NAMED: usize = 10;
/// Words for no value that name a place in some country: Namibia, the province of Naples, and a town near Turin.
const NOT_NULL: [(&str, &str); 3] = [("NA", "NA"), ("NA", "IT"), ("None", "IT")];

/// What is kept from row to row of one file.
pub(crate) struct Mapper<'a> {
    options: &'a ReadOptions,
    /// The one that the user names.
    crs: &'a Crs,
    parents: HashMap<Box<str>, Vec<Parent>>,
    /// What was read with some doubt, with the first few lines and the number of rows.
    doubts: BTreeMap<String, (Vec<String>, usize)>,
}

impl<'a> Mapper<'a> {
    pub(crate) fn new(options: &'a ReadOptions, crs: &'a Crs) -> Self {
        Self { options, crs, parents: HashMap::default(), doubts: BTreeMap::new() }
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        self.doubts.iter().map(|(doubt, (lines, rows))| match rows {
            1 => format!("{doubt}, on line {}", lines[0]),
            _ => {
                let more = if lines.len() == MOST_NAMED && *rows > MOST_NAMED { ", …" } else { "" };
                format!("{doubt}, in {rows} rows from line {}{more}", lines.join(", "))
            }
        })
    }

    fn doubt(&mut self, row: &Row, doubt: String) {
        let (lines, rows) = self.doubts.entry(doubt).or_default();
        let line = (lines.len() < MOST_NAMED).then(|| row.line().to_string());
        lines.extend(line.filter(|line| lines.last() != Some(line)));
        *rows += 1;
    }

    /// `separator` is a table's, whose row may have any number of cells.
    pub(crate) fn record(
        &mut self,
        row: &Row,
        columns: &Columns,
        separator: Option<char>,
    ) -> Result<Record, Fault> {
        let header = &columns.header;
        if row.is_garbled() {
            let fault =
                Fault::new("some bytes are not valid in the file's encoding: mend them, or give --encoding");
            let column = row.cells().take(header.width).position(|cell| cell.contains('\u{fffd}'));
            return Err(
                column.map_or(fault.clone(), |column| fault.at(&header.names[column], row.get(column)))
            );
        }
        for column in (0..header.width).filter(|&at| header.names[at].is_empty() && !row.get(at).is_empty()) {
            if columns.roles.iter().all(|role| role.column != column) {
                self.doubt(row, format!("ignored column {}, which has no header", column + 1));
            }
        }
        let mut mended = None;
        if let Some(separator) = separator.filter(|_| row.cells().len() > header.width) {
            match overflow::judge(row, columns, separator)? {
                Overflow::Harmless => {}
                Overflow::Spare => self.doubt(row, "dropped cells past the header's last".into()),
                Overflow::Mended(whole) => {
                    self.doubt(row, format!("took an unquoted {separator:?} as part of the name"));
                    mended = Some(whole);
                }
            }
        }
        let row = mended.as_ref().unwrap_or(row);
        self.of_cells(Cells { row, header, nested: &header.nested(row, &columns.nested) }, columns)
    }

    fn of_cells(&mut self, cells: Cells<'_>, columns: &Columns) -> Result<Record, Fault> {
        let (mut record, mut pending) = (Record::default(), Pending::default());
        pending.keeps_unspaced_lines = columns.hashes_lines;
        let crs = cells.row.crs.as_ref().or(columns.crs.as_ref()).unwrap_or(self.crs);
        position::place(cells, columns, crs, &mut record, |doubt| self.doubt(cells.row, doubt))?;
        for role in &columns.roles {
            let (column, cell) = (role.column, cells.at(role.column));
            // A table's gaps may have been filled with zeros.
            let is_filler = cell == "0"
                && matches!(role.field, Field::Street | Field::Address | Field::Postcode | Field::Parent(_));
            if cell.is_empty() {
                continue;
            } else if !columns.is_pelias
                && (is_null(cell) || is_filler)
                && !matches!(role.field, Field::AddendumValue(..))
            {
                let may_name = matches!(role.field, Field::Parent(_) | Field::Name(_));
                if !may_name || !NOT_NULL.contains(&(cell, country::at(record.point))) {
                    self.doubt(cells.row, format!("took {cell:?} as no value"));
                    continue;
                }
            }
            let applied = self.apply(&role.field, (cell, cells.is_json(column)), &mut record, &mut pending);
            // A column that nobody asked for costs no row.
            let applied =
                applied.or_else(|fault| if role.basis == Basis::Guess { Ok(false) } else { Err(fault) });
            if !applied.map_err(|fault| cells.blame(column, fault))? {
                let header = &cells.header.names[column];
                self.doubt(cells.row, format!("skipped a value of the wrong type in column {header:?}"));
            }
        }
        let dialect = columns.dialect;
        fill(&mut record.source, columns.source(self.options));
        fill(&mut record.layer, self.options.layer.as_deref().unwrap_or_default());
        if let Some(placetype) = columns.listed {
            fill(&mut record.layer, placetype.name());
            let own = if placetype == Placetype::Postalcode {
                &record.address.postcode
            } else {
                pending.parents[placetype as usize]
            };
            record.names.extend(Some(own.to_owned()).filter(|name| !name.is_empty()));
        }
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
        finish::name_from_address(&mut record);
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
            Field::Lon | Field::LatLon | Field::LonLat | Field::Geometry => {}
            Field::Names(_) | Field::Categories if !json::is_of_type(cell, '[')? => return Ok(cell == "null"),
            Field::Parents if !json::is_of_type(cell, '{')? => return Ok(cell == "null"),
            Field::Address | Field::Parent(_) if is_json && cell.starts_with('{') => return Ok(false),
            Field::Name(language) if is_json => names(record, language).extend(list(cell, &[])),
            Field::Category if is_json || is_list(cell) => record.categories.extend(list(cell, &[])),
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
            Field::NumberSuffix => pending.add_to_number(&mut record.address.number, cell),
            Field::StreetPrefix => pending.street_prefixes.push(cell),
            Field::Street => fill(&mut record.address.street, cell),
            Field::StreetSuffix => pending.street_suffixes.push(cell),
            Field::CrossStreet => fill(&mut record.address.cross_street, cell),
            Field::Unit => fill(&mut record.address.unit, cell),
            Field::Postcode => fill(&mut record.address.postcode, without_decimals(cell)),
            Field::Address if cell.len() > limits::TEXT_CHARS => return Err(finish::too_long()),
            Field::Address if pending.address.is_some() => {}
            Field::Address => {
                let line = Some(apart(cell).0)
                    .filter(|line| !line.is_empty() || cell.starts_with('(') && cell.contains('.'));
                let unspaced = address::unspaced(cell).filter(|_| !pending.keeps_unspaced_lines);
                pending.address = unspaced
                    .or_else(|| Some(address::split(line.unwrap_or(cell), country::at(record.point))));
            }
            Field::Popularity if record.popularity == 0 => record.popularity = pending.count(cell)?,
            // Registers write -999 for a number that they lack.
            Field::Population if cell.starts_with("-9") && cell[1..].bytes().all(|it| it == b'9') => {}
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

fn names<'r>(record: &'r mut Record, language: &Option<String>) -> &'r mut Vec<String> {
    match language {
        None => &mut record.names,
        Some(language) => record.translations.entry(language.clone()).or_default(),
    }
}

/// A data frame with a gap in a column of whole numbers writes them all as `12.0`.
fn without_decimals(cell: &str) -> &str {
    let is_whole = |(digits, zeros): &(&str, &str)| {
        digits.parse::<u64>().is_ok()
            && !zeros.is_empty()
            && zeros.bytes().all(|it| it == b'0')
            && zeros.len() != 3
    };
    cell.split_once('.').filter(is_whole).map_or(cell, |(digits, _)| digits)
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
