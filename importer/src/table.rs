//! A table as a header and rows, for those who read it by themselves.

use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use crate::crs::Crs;
use crate::error::Result;
use crate::field::Field;
use crate::formats::table::RawTable;
use crate::formats::{Heading, TableOptions};
use crate::options::ReadOptions;
use crate::roles::{self, Columns};
use crate::row::Row;

/// A header and the rows under it, streamed. Empty rows and repeats of the header are left out.
pub struct Table {
    raw: RawTable,
    /// The first rows, on which the columns' roles are judged.
    sample: Vec<Row>,
    /// What has been read and not yet given. An error is the last.
    waiting: VecDeque<Result<Row>>,
    columns: OnceLock<Option<Columns>>,
    has_ended: bool,
    keeps_every_row: bool,
}

impl Table {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, options: &TableOptions) -> Result<Self> {
        RawTable::open(path, options).map(Self::new)
    }

    /// Reads the bytes of any file that [`open`](Self::open) would. Messages call it `name`.
    pub fn from_reader(
        name: &str,
        bytes: impl Read + Send + 'static,
        options: &TableOptions,
    ) -> Result<Self> {
        RawTable::from_reader(name, bytes, options).map(Self::new)
    }

    fn new(raw: RawTable) -> Self {
        let (sample, waiting, columns) = Default::default();
        let mut table = Self { raw, sample, waiting, columns, has_ended: false, keeps_every_row: false };
        table.waiting = std::iter::from_fn(|| table.read()).take(roles::SAMPLE_ROWS).collect();
        table.sample =
            table.waiting.iter().flatten().filter(|row| !table.raw.is_filler(row)).cloned().collect();
        table
    }

    fn read(&mut self) -> Option<Result<Row>> {
        let mut row = Row::default();
        let outcome = if self.has_ended { Ok(false) } else { self.raw.read(&mut row) };
        self.has_ended = !matches!(outcome, Ok(true));
        outcome.map(|is_read| is_read.then_some(row)).transpose()
    }

    /// Yields rows of empty cells and repeats of the header too. A blank line is still no row.
    pub fn keeping_every_row(self) -> Self {
        Self { keeps_every_row: true, ..self }
    }

    /// In a file that has none, the columns' numbers.
    pub fn header(&self) -> &[String] {
        &self.raw.header
    }

    /// What stands between cells. It is a comma for a workbook and for a table of one column.
    pub fn separator(&self) -> u8 {
        self.raw.separator
    }

    /// The column with this header in any case or spacing, or with this number, from 1.
    pub fn column(&self, name: &str) -> Result<usize> {
        self.raw.column(name)
    }

    /// The best column that an import would give the role of this header: `find("lat")` finds `Breitengrad`.
    pub fn find(&self, meaning: &str) -> Option<usize> {
        self.find_all(meaning).into_iter().next()
    }

    /// Every such column, in order. A street's suffixes may be several.
    pub fn find_all(&self, meaning: &str) -> Vec<usize> {
        let columns = self.columns.get_or_init(|| {
            let (names, is_numbered) = (self.raw.header.clone(), self.raw.is_numbered);
            let heading = Heading { names, is_numbered, ..Heading::default() };
            roles::judge(&heading, &self.sample, &ReadOptions::default(), &Crs::default(), false).ok()
        });
        let wanted = Field::of_header(meaning).map(|(field, _)| field);
        let roles = columns.iter().flat_map(|columns| &columns.roles);
        roles.filter(|role| Some(&role.field) == wanted.as_ref()).map(|role| role.column).collect()
    }

    /// The guesses made so far that the user should hear of.
    pub fn notes(&self) -> Vec<String> {
        self.raw.notes()
    }
}

impl Iterator for Table {
    type Item = Result<Row>;

    /// An error is the last item.
    fn next(&mut self) -> Option<Result<Row>> {
        loop {
            match self.waiting.pop_front().or_else(|| self.read())? {
                Ok(row) if !self.keeps_every_row && self.raw.is_filler(&row) => {}
                item => return Some(item),
            }
        }
    }
}
