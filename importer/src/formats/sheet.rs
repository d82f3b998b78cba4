//! Where a format puts its rows.

use foldhash::HashMap;

use crate::bytes::input::Input;
use crate::bytes::kind::Kind;
use crate::crs::Crs;
use crate::error::Result;
use crate::limits;
use crate::row::Row;

/// The header of a format's own geometry.
pub(super) const GEOMETRY: &str = "geometry";

/// What to do instead of guessing.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// A label such as `windows-1250`.
    pub encoding: Option<String>,
    /// A workbook's sheet, or a GeoPackage's table.
    pub sheet: Option<String>,
}

/// What a file says of all its rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub names: Vec<String>,
    /// Such as `text separated by ';'`.
    pub form: String,
    /// The column of the format's own geometry.
    pub geometry: Option<usize>,
    pub has_only_points: bool,
    /// Of a table, whose rows may have too many cells.
    pub separator: Option<char>,
    /// Whether the names are only the columns' numbers.
    pub is_numbered: bool,
    /// Whether each row names its own cells, so that later rows may add columns.
    pub may_grow: bool,
    /// Whether the first release read this format, and so has given gids that must stay.
    pub was_read: bool,
}

/// A cell's header and text, and whether that is JSON other than a string.
pub(super) type Keyed = (String, String, bool);

pub(crate) struct Sheet<'a> {
    pub options: &'a TableOptions,
    pub heading: Heading,
    /// Guesses and doubts.
    pub notes: Vec<String>,
    /// The row that is being made.
    pub(super) row: Row,
    /// Whether the user has named a reference system, which then overrules the file's.
    is_crs_given: bool,
    columns: HashMap<String, usize>,
    take: &'a mut dyn FnMut(&Heading, &Row) -> Result<()>,
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(
        input: &Input,
        options: &'a TableOptions,
        is_crs_given: bool,
        take: &'a mut dyn FnMut(&Heading, &Row) -> Result<()>,
    ) -> Self {
        let was_read = matches!(input.kind, Kind::Text | Kind::Xlsx | Kind::Json);
        let heading = Heading { form: input.kind.name().into(), was_read, ..Heading::default() };
        Self {
            options,
            heading,
            notes: Vec::new(),
            row: Row::default(),
            is_crs_given,
            columns: HashMap::default(),
            take,
        }
    }

    /// Sets the reference system of the rows to come, unless the user has named one.
    pub(super) fn declare(&mut self, input: &Input, crs: impl FnOnce() -> Result<Option<Crs>>) -> Result<()> {
        if !self.is_crs_given {
            self.row.crs =
                crs().map_err(|cause| input.error(format!("{cause}; --crs EPSG:N names another")))?;
        }
        Ok(())
    }

    /// Sets the headers, and one more for the geometry that ends each row.
    pub(super) fn name_with_geometry(&mut self, names: impl IntoIterator<Item = String>) {
        self.heading.names = names.into_iter().chain([GEOMETRY.into()]).collect();
        self.heading.geometry = Some(self.heading.names.len() - 1);
    }

    /// Hands over `row`.
    pub(super) fn put(&mut self) -> Result<()> {
        (self.take)(&self.heading, &self.row)
    }

    /// Hands over a row whose cells come with their headers. Of two with one header, the first counts.
    pub(super) fn put_keyed(
        &mut self,
        line: u64,
        mut cells: Vec<Keyed>,
        geometry: Option<String>,
    ) -> Result<()> {
        self.heading.may_grow = true;
        let has_geometry = geometry.is_some();
        cells.retain(|(key, ..)| !has_geometry || key != GEOMETRY);
        cells.extend(geometry.map(|text| (GEOMETRY.into(), text, false)));
        let placed =
            cells.into_iter().filter_map(|(key, text, is_json)| Some((self.column(key)?, text, is_json)));
        let mut placed = Vec::from_iter(placed.filter(|(_, text, _)| !text.is_empty()));
        if has_geometry && self.heading.geometry.is_none() {
            self.heading.geometry = self.columns.get(GEOMETRY).copied();
        }
        placed.sort_by_key(|(column, ..)| *column);
        placed.dedup_by_key(|(column, ..)| *column);
        self.row.start(line);
        for (column, text, is_json) in placed {
            (self.row.cells.len()..column).for_each(|_| self.row.push("", false));
            self.row.push(&text, is_json);
        }
        self.put()
    }

    fn column(&mut self, key: String) -> Option<usize> {
        let next = self.heading.names.len();
        if next >= limits::COLUMNS && key != GEOMETRY && !self.columns.contains_key(&key) {
            let note =
                format!("left out the properties past the limit of {} different ones", limits::COLUMNS);
            self.notes.extend((!self.notes.contains(&note)).then_some(note));
            return None;
        }
        Some(*self.columns.entry(key).or_insert_with_key(|key| {
            self.heading.names.push(key.clone());
            next
        }))
    }
}
