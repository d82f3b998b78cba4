//! The one table reader: any usual encoding, separator and line end, compressed or in a workbook.

mod layout;
mod quotes;
mod rows;
mod workbook;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

pub use rows::Row;
use rows::Rows;

use crate::decode::Decoded;
use crate::field::{self, Field};
use crate::input::{self, Input, Kind};
use crate::stream::{self, Bytes, Meter};
use crate::{Error, Result};

/// The layout is told from this much text.
const HEAD_BYTES: u64 = 1 << 16;
/// After so many rows of full width, a short last one without a line end is a cut, not a habit.
const ROWS_THAT_SET_A_HABIT: u64 = 10;

/// What to do instead of guessing.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// A label such as `windows-1250`.
    pub encoding: Option<String>,
    /// A workbook's sheet.
    pub sheet: Option<String>,
}

/// A header and the rows under it, streamed. Empty rows and repeats of the header are left out.
pub struct Table {
    name: Arc<str>,
    header: Arc<[String]>,
    separator: u8,
    rows: Rows<Decoded>,
    notes: Vec<String>,
    /// How many rows have been read, as long as none was short.
    full_rows: Option<u64>,
    has_failed: bool,
    keeps_every_row: bool,
}

impl Table {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, options: &TableOptions) -> Result<Self> {
        if path == Path::new("-") {
            Self::from_reader("standard input", io::stdin(), options)
        } else if path.is_file() || path.is_dir() {
            Self::of_only(&Input::list(path)?, options)
        } else {
            let name = path.display().to_string();
            Self::from_reader(&name, File::open(path).map_err(|cause| Error::file(&name, cause))?, options)
        }
    }

    /// Reads the bytes of any file that [`open`](Self::open) would. Messages call it `name`.
    pub fn from_reader(
        name: &str,
        bytes: impl Read + Send + 'static,
        options: &TableOptions,
    ) -> Result<Self> {
        let meter = Meter::default();
        let bytes =
            stream::decompress(meter.attach(bytes), &meter).and_then(|bytes| stream::peek(bytes, 4096));
        let (head, mut bytes) = bytes.map_err(|cause| Error::file(name, cause))?;
        if input::is_zip(&head) || input::kind_of(&head) != Ok(Kind::Text) {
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
            Kind::Workbook => {
                let (text, note) = workbook::to_csv(input, options.sheet.as_deref())?;
                let mut table = Self::of_text(input.name.clone(), Box::new(text), Some("utf-8"))?;
                table.notes.extend(note);
                Ok(table)
            }
            _ => Err(input.error("this is not a table: give CSV or xlsx")),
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
                notes
                    .push(format!("took line {} as the header, and skipped those above", layout.header_line));
            }
        }
        if row.filled().next().is_none() {
            return Err(Error::file(&name, "the file is empty"));
        }
        if row.filled().any(|cell| cell.contains(|c: char| c.is_ascii_control() && !c.is_whitespace())) {
            return Err(Error::file(&name, "this is not text, nor any other format that vicus reads"));
        }
        let header: Arc<[String]> = row.cells().map(str::to_owned).collect();
        rows.width = header.len();
        let separator = if layout.separator == layout::NO_SEPARATOR { b',' } else { layout.separator };
        Ok(Self {
            name,
            header,
            separator,
            rows,
            notes,
            full_rows: Some(0),
            has_failed: false,
            keeps_every_row: false,
        })
    }

    /// Yields rows of empty cells and repeats of the header too. A blank line is still no row.
    pub fn keeping_every_row(self) -> Self {
        Self { keeps_every_row: true, ..self }
    }

    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// What stands between cells. It is a comma for a workbook and for a table of one column.
    pub fn separator(&self) -> u8 {
        self.separator
    }

    /// The column with this header, in any case or spacing.
    pub fn column(&self, name: &str) -> Result<usize> {
        field::position(&self.header, name)
            .ok_or_else(|| Error::file(&self.name, field::absent(&self.header, name)))
    }

    /// The best column that means the same as an everyday header: `find("lat")` finds `Latitude`.
    pub fn find(&self, meaning: &str) -> Option<usize> {
        let (wanted, _) = Field::of_header(meaning)?;
        let meanings =
            self.header.iter().enumerate().filter_map(|(at, name)| Some((at, Field::of_header(name)?)));
        meanings
            .filter(|(_, (field, _))| *field == wanted)
            .min_by_key(|(_, (_, rank))| *rank)
            .map(|(at, _)| at)
    }

    /// The guesses made so far that the user should hear of.
    pub fn notes(&self) -> Vec<String> {
        self.notes.iter().cloned().chain(self.rows.text.note()).collect()
    }

    /// Reads the next row into `row`, whose memory it reuses.
    pub(crate) fn read(&mut self, row: &mut Row) -> Result<bool> {
        while self.rows.read(row).map_err(|cause| Error::line(&self.name, self.rows.line, cause))? {
            // DOS ends a file with Ctrl-Z.
            let is_empty = row.filled().all(|cell| cell == "\x1a" || cell == "```");
            let is_repeat = self.header.len() > 1 && row.cells().eq(self.header.iter());
            if (is_empty || is_repeat) && (!self.keeps_every_row || row.get(0) == "\x1a") {
                continue;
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

impl Iterator for Table {
    type Item = Result<Row>;

    /// An error is the last item.
    fn next(&mut self) -> Option<Result<Row>> {
        let mut row = Row::default();
        let outcome = if self.has_failed { Ok(false) } else { self.read(&mut row) };
        self.has_failed |= outcome.is_err();
        outcome.map(|is_read| is_read.then_some(row)).transpose()
    }
}
