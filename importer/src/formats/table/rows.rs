//! Splits decoded text into rows of cells, counting lines.

use std::io::{self, Cursor, Read};

use csv::{ByteRecord, StringRecord};

use super::quotes::{Framed, Text};
use crate::limits;
use crate::row::Row;

const CHUNK: usize = 1 << 16;

pub(super) struct Rows<R> {
    pub text: R,
    /// The header's number of cells, once it is known.
    pub width: usize,
    /// The line that comes next.
    pub line: u64,
    /// Whether the last row had no line end.
    pub ended_abruptly: bool,
    separator: u8,
    buffer: Vec<u8>,
    /// `buffer[start..end]` is the whole lines not yet read.
    start: usize,
    end: usize,
    at_end: bool,
    parser: csv::Reader<Cursor<Vec<u8>>>,
}

impl<R: Read> Rows<R> {
    /// `head` is text already taken from the start of `text`.
    pub(super) fn new(head: Vec<u8>, text: R, separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .terminator(csv::Terminator::Any(b'\n'));
        let parser = builder.from_reader(Cursor::default());
        let (start, end, at_end, ended_abruptly) = (0, 0, false, false);
        Self { text, width: 0, line: 1, ended_abruptly, separator, buffer: head, start, end, at_end, parser }
    }

    /// Reads the next row that is not an empty line into `row`, whose memory it reuses.
    pub(super) fn read(&mut self, row: &mut Row) -> io::Result<bool> {
        loop {
            // Files that were joined have a byte-order mark at each seam.
            while self.buffer[self.start..self.end].starts_with("\u{feff}".as_bytes()) {
                self.start += 3;
            }
            let bytes = &self.buffer[self.start..self.end];
            if bytes.is_empty() && self.at_end {
                return Ok(false);
            }
            let is_complete = self.at_end || bytes.len() >= limits::ROW_BYTES;
            let mended = self.parser.get_mut();
            mended.set_position(0);
            mended.get_mut().clear();
            let text = Text { bytes, is_complete, separator: self.separator, width: self.width };
            let (length, spans_lines) = match text.frame(mended.get_mut()) {
                Framed::Row { length, spans_lines } if !bytes.is_empty() => (length, spans_lines),
                Framed::Open if self.at_end => {
                    return Err(io::Error::other(
                        "the file ends inside a quoted cell, so it seems truncated",
                    ));
                }
                _ => {
                    self.fill()?;
                    continue;
                }
            };
            let line_end =
                if bytes[length..].starts_with(b"\r\n") { 2 } else { bytes[length..].len().min(1) };
            let line = self.line;
            let inner_lines = if spans_lines { line_ends(&bytes[..length]) } else { 0 };
            self.ended_abruptly = line_end == 0;
            self.start += length + line_end;
            if length > 0 {
                self.parse(line, row)?;
            }
            self.line += 1 + inner_lines;
            if length > 0 {
                return Ok(true);
            }
        }
    }

    fn parse(&mut self, line: u64, row: &mut Row) -> io::Result<()> {
        let mended = self.parser.get_mut().get_mut();
        if mended.len() > limits::CELL_BYTES && is_too_wide(mended, self.separator) {
            return Err(too_wide());
        }
        mended.push(b'\n');
        let mut cells = ByteRecord::from(std::mem::take(&mut row.cells));
        self.parser.read_byte_record(&mut cells)?;
        if cells.len() > limits::COLUMNS {
            return Err(too_wide());
        }
        (row.line, row.is_garbled) = (line, false);
        row.cells = StringRecord::from_byte_record(cells).unwrap_or_else(|invalid| {
            row.is_garbled = true;
            StringRecord::from_byte_record_lossy(invalid.into_byte_record())
        });
        Ok(())
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        if self.buffer.len() > limits::ROW_BYTES {
            return Err(io::Error::other(format!(
                "a row is over the limit of {} MiB",
                limits::ROW_BYTES >> 20
            )));
        }
        // Doubling keeps the rescans of a long row linear.
        let wanted = self.buffer.len().min(limits::ROW_BYTES - self.buffer.len()).max(CHUNK);
        self.buffer.reserve(wanted);
        self.at_end = self.text.by_ref().take(wanted as u64).read_to_end(&mut self.buffer)? < wanted;
        // A final carriage return may yet be followed by a line feed.
        let settled = self.buffer.strip_suffix(b"\r").unwrap_or(&self.buffer);
        let whole_lines = memchr::memrchr2(b'\n', b'\r', settled).map_or(0, |last| last + 1);
        self.end = if self.at_end { self.buffer.len() } else { whole_lines };
        Ok(())
    }
}

fn line_ends(text: &[u8]) -> u64 {
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !text[at..].starts_with(b"\r\n")).count() as u64
}

/// Tells before parsing, which would take eight bytes of memory for each cell.
fn is_too_wide(row: &[u8], separator: u8) -> bool {
    let unquoted = row.split(|&byte| byte == b'"').step_by(2).flatten();
    unquoted.filter(|&&byte| byte == separator).nth(limits::COLUMNS).is_some()
}

fn too_wide() -> io::Error {
    io::Error::other(format!("a row is over the limit of {} cells", limits::COLUMNS))
}
