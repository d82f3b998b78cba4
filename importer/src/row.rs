//! What every format yields: rows of text.

use csv::StringRecord;

use crate::crs::Crs;

/// What databases, spreadsheets and data frames write for no value.
const NULLS: [&str; 22] = [
    "NULL",
    "null",
    "Null",
    "<Null>",
    "<NULL>",
    "<null>",
    "(null)",
    "\\N",
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "<NA>",
    "NaN",
    "nan",
    "None",
    "undefined",
    "#VALUE!",
    "#REF!",
    "#NAME?",
    "-",
    "--",
];

pub(crate) fn is_null(cell: &str) -> bool {
    cell.len() <= 9 && NULLS.contains(&cell)
}

/// One row of a table.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub(crate) line: u64,
    pub(crate) cells: StringRecord,
    pub(crate) is_garbled: bool,
    /// The cells that are JSON numbers, arrays and so on, rather than text.
    pub(crate) typed: Vec<usize>,
    /// The reference system that the file declares for it.
    pub(crate) crs: Option<Crs>,
}

impl Row {
    pub(crate) fn new<T: AsRef<str>>(line: u64, cells: impl IntoIterator<Item = T>) -> Self {
        Self { line, cells: cells.into_iter().collect(), ..Self::default() }
    }

    /// Empties it for another row, and keeps its memory.
    pub(crate) fn start(&mut self, line: u64) {
        self.cells.clear();
        self.typed.clear();
        (self.line, self.is_garbled) = (line, false);
    }

    pub(crate) fn push(&mut self, cell: &str, is_json: bool) {
        self.typed.extend(is_json.then_some(self.cells.len()));
        self.cells.push_field(cell);
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The cell without space around it. A short row's missing cells are empty.
    pub fn get(&self, column: usize) -> &str {
        match self.cells.get(column) {
            None | Some("") => "",
            Some(cell) if is_bare(cell.as_bytes()) => cell,
            Some(cell) => {
                let cell = cell.trim();
                // How people stop a spreadsheet from dropping leading zeros.
                let literal = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
                literal.filter(|text| !text.contains('"')).unwrap_or(cell)
            }
        }
    }

    /// As [`get`](Self::get), but a cell with a line break keeps its ends. It is for writing the cell back.
    pub fn whole(&self, column: usize) -> &str {
        Some(self.untrimmed(column))
            .filter(|cell| cell.contains(['\n', '\r']))
            .unwrap_or_else(|| self.get(column))
    }

    /// As [`get`](Self::get), but empty for `NULL`, `NA`, `#N/A` and the like.
    pub fn value(&self, column: usize) -> &str {
        Some(self.get(column)).filter(|cell| !is_null(cell)).unwrap_or_default()
    }

    /// Every cell, even those past the header's last.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.cells.len()).map(|column| self.get(column))
    }

    /// Whether some bytes were not valid in the file's encoding, and became U+FFFD.
    pub fn is_garbled(&self) -> bool {
        self.is_garbled
    }

    pub(crate) fn untrimmed(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

/// Whether the cell plainly has nothing round it to take off.
fn is_bare(cell: &[u8]) -> bool {
    cell.first().is_some_and(|first| first.is_ascii_graphic() && *first != b'=')
        && cell.last().is_some_and(u8::is_ascii_graphic)
}
