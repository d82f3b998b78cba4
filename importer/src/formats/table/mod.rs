//! Tables: text in any usual encoding, separator and line end, and workbooks.

mod layout;
mod quotes;
mod rows;
mod workbook;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use self::rows::Rows;
use super::sheet::{Sheet, TableOptions};
use crate::bytes::decode::Decoded;
use crate::bytes::input::Input;
use crate::bytes::kind::{self, Kind};
use crate::bytes::stream::{self, Bytes, Meter};
use crate::error::{Error, Result};
use crate::field;
use crate::row::Row;

/// The layout is told from this much text.
const HEAD_BYTES: u64 = 1 << 16;
/// After so many rows of full width, a short last one without a line end is a cut, not a habit.
const ROWS_THAT_SET_A_HABIT: u64 = 10;

pub(crate) const EMPTY: &str = "the file is empty";

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let mut table = RawTable::of_input(input, sheet.options)?;
    let separator = char::from(table.separator);
    if input.kind == Kind::Text {
        sheet.heading.form += &format!(" separated by {separator:?}");
    }
    sheet.heading.names.clone_from(&table.header);
    (sheet.heading.separator, sheet.heading.is_numbered) = (Some(separator), table.is_numbered);
    while table.read(&mut sheet.row)? {
        if !table.is_filler(&sheet.row) {
            sheet.put()?;
        }
    }
    sheet.notes.extend(table.notes());
    Ok(())
}

/// A header and the rows under it, streamed.
pub(crate) struct RawTable {
    name: Arc<str>,
    pub header: Vec<String>,
    /// Whether the file has no header, so that the columns go by their numbers.
    pub is_numbered: bool,
    /// A comma for a workbook and for a table of one column.
    pub separator: u8,
    rows: Rows<Decoded>,
    /// The first row of a file with no header.
    first: Option<Row>,
    notes: Vec<String>,
    /// How many rows have been read, as long as none was short.
    full_rows: Option<u64>,
}

impl RawTable {
    pub(crate) fn open(path: &Path, options: &TableOptions) -> Result<Self> {
        if path == Path::new("-") {
            Self::from_reader("standard input", io::stdin(), options)
        } else if path.is_file() || path.is_dir() {
            Self::of_only(&Input::list(path)?, options)
        } else {
            let name = path.display().to_string();
            Self::from_reader(&name, File::open(path).map_err(|cause| Error::file(&name, cause))?, options)
        }
    }

    pub(crate) fn from_reader(
        name: &str,
        bytes: impl Read + Send + 'static,
        options: &TableOptions,
    ) -> Result<Self> {
        let meter = Meter::default();
        let bytes = stream::decompress(meter.attach(bytes), &meter)
            .and_then(|bytes| stream::peek(bytes, kind::HEAD_BYTES));
        let (head, mut bytes) = bytes.map_err(|cause| Error::file(name, cause))?;
        if kind::is_zip(&head) || Kind::of(&head) != Kind::Text {
            return Self::of_only(&Input::list_copy(name, &mut bytes)?, options);
        }
        Self::of_text(name.into(), bytes, options.encoding.as_deref())
    }

    fn of_only(inputs: &[Input], options: &TableOptions) -> Result<Self> {
        match inputs {
            [input] => Self::of_input(input, options),
            _ => {
                let names: Vec<_> = inputs.iter().map(|input| &*input.name).collect();
                Err(Error::file(names.join(", "), "the archive holds several files: unpack the one to read"))
            }
        }
    }

    pub(crate) fn of_input(input: &Input, options: &TableOptions) -> Result<Self> {
        match input.kind {
            Kind::Text => Self::of_text(input.name.clone(), input.open()?, options.encoding.as_deref()),
            kind if kind.is_table() => {
                let (text, note) = workbook::to_csv(input, options.sheet.as_deref())?;
                let mut table = Self::of_text(input.name.clone(), Box::new(text), Some("utf-8"))?;
                table.notes.extend(note);
                Ok(table)
            }
            Kind::Unread(problem) => Err(input.error(problem)),
            _ => Err(input.error("this is not a table: give CSV or a workbook")),
        }
    }

    fn of_text(name: Arc<str>, bytes: Bytes, encoding: Option<&str>) -> Result<Self> {
        let mut text = Decoded::new(bytes, encoding)?;
        let mut head = Vec::with_capacity(HEAD_BYTES as usize);
        text.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(|cause| Error::file(&name, cause))?;
        let layout = layout::detect(&head);
        let mut rows = Rows::new(head, text, layout.separator);
        let (mut row, mut notes) = (Row::default(), Vec::new());
        while row.line() < layout.header_line {
            if !rows.read(&mut row).map_err(|cause| Error::line(&name, rows.line, cause))? {
                break;
            }
            if row.line() < layout.header_line && !row.get(0).starts_with("sep=") && notes.is_empty() {
                let what = if layout.has_header { "the header" } else { "the first row" };
                notes.push(format!("took line {} as {what}, and skipped those above", layout.header_line));
            }
        }
        if row.filled().next().is_none() {
            return Err(Error::file(&name, EMPTY));
        }
        // One stray sign may be pasted into a header.
        if row.filled().flat_map(str::chars).filter(|c| c.is_ascii_control() && !c.is_whitespace()).count()
            > usize::from(row.cells().len() > 2) * 2
        {
            return Err(Error::file(&name, "this is not text, nor any other format that vicus reads"));
        }
        let is_numbered = !layout.has_header;
        let name_of =
            |(cell, number): (&str, usize)| if is_numbered { number.to_string() } else { cell.to_owned() };
        let header = Vec::from_iter(row.cells().zip(1..).map(name_of));
        rows.width = header.len();
        let separator = if layout.separator == layout::NO_SEPARATOR { b',' } else { layout.separator };
        let first = is_numbered.then_some(row);
        Ok(Self { name, header, is_numbered, separator, rows, first, notes, full_rows: Some(0) })
    }

    /// The column with this header in any case or spacing, or with this number.
    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        field::position(&self.header, name)
            .ok_or_else(|| Error::file(&self.name, field::absent(&self.header, name)))
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        self.notes.iter().cloned().chain(self.rows.text.note()).collect()
    }

    /// Whether the row has only empty cells, or repeats the header.
    pub(crate) fn is_filler(&self, row: &Row) -> bool {
        row.filled().all(|cell| cell == "```")
            || self.header.len() > 1 && !self.is_numbered && row.cells().eq(self.header.iter())
    }

    /// Reads the next row into `row`, whose memory it reuses.
    pub(crate) fn read(&mut self, row: &mut Row) -> Result<bool> {
        if let Some(first) = self.first.take() {
            *row = first;
            return Ok(true);
        }
        while self.rows.read(row).map_err(|cause| Error::line(&self.name, self.rows.line, cause))? {
            // DOS ends a file with Ctrl-Z.
            if row.get(0) == "\x1a" {
                continue;
            } else if self.is_filler(row) {
                return Ok(true);
            }
            let (cells, width) = (row.cells().len(), self.header.len());
            let was_regular = self.full_rows.is_some_and(|count| count >= ROWS_THAT_SET_A_HABIT);
            if was_regular && self.rows.ended_abruptly && (2..width).contains(&cells) {
                let problem =
                    format!("the file ends after {cells} of this row's {width} cells, so it seems truncated");
                return Err(Error::line(&self.name, row.line(), problem));
            }
            self.full_rows = self.full_rows.filter(|_| cells >= width).map(|count| count + 1);
            return Ok(true);
        }
        Ok(false)
    }
}
