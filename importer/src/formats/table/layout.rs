//! Tells a table's separator and header line from its first rows.

use std::cmp::Reverse;

use super::rows::Rows;
use crate::field::Field;
use crate::row::Row;
use crate::sense::Sense;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// Stands in for a separator in a table of one column. No text holds it.
pub(super) const NO_SEPARATOR: u8 = 0x1f;
const SAMPLE_ROWS: usize = 50;
/// So many of a row's cells show whether it is a header.
const WIDEST: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub separator: u8,
    /// Or that of the first row, if there is no header.
    pub header_line: u64,
    pub has_header: bool,
    /// How many of the header's names have a known meaning.
    pub known: usize,
}

pub(super) fn detect(head: &[u8]) -> Layout {
    let told = told_separator(head);
    let candidates = told.as_ref().map_or(&SEPARATORS[..], std::slice::from_ref);
    let present = candidates.iter().filter(|&&separator| memchr::memchr(separator, head).is_some());
    let readings = present.filter_map(|&separator| {
        let mut rows = sample(head, separator);
        rows.retain(|row| told.is_none() || row.line() > 1);
        let header = &rows[header_among(&rows)?];
        let width = header.cells().len();
        let agreeing =
            rows.iter().filter(|row| row.line() > header.line() && row.cells().len() == width).count();
        // No header is a fraction, and a row with a position has two.
        let is_fraction = |cell: &&str| is_number(cell) && cell.contains(['.', ',']);
        let has_header = header.filled().filter(is_fraction).count() < 2;
        let layout = Layout { separator, header_line: header.line(), has_header, known: known_names(header) };
        (width > 1).then_some((layout, (layout.known, agreeing, width)))
    });
    readings.min_by_key(|(_, merit)| Reverse(*merit)).map(|(layout, _)| layout).unwrap_or_else(|| {
        let rows = sample(head, NO_SEPARATOR);
        let header = rows.iter().find(|row| !is_remark(row));
        let (header_line, known) = header.map_or((1, 0), |row| (row.line(), known_names(row)));
        Layout { separator: NO_SEPARATOR, header_line, has_header: true, known }
    })
}

/// Excel's `sep=;` on the first line.
fn told_separator(head: &[u8]) -> Option<u8> {
    match head.strip_prefix(b"\"").unwrap_or(head).strip_prefix(b"sep=")? {
        [separator, b'"' | b'\r' | b'\n', ..] if separator.is_ascii_punctuation() || *separator == b'\t' => {
            Some(*separator).filter(|&separator| separator != b'"')
        }
        _ => None,
    }
}

fn sample(head: &[u8], separator: u8) -> Vec<Row> {
    let mut rows = Rows::new(Vec::new(), head, separator);
    let all = std::iter::from_fn(|| {
        let mut row = Row::default();
        rows.read(&mut row).ok()?.then_some(row)
    });
    all.filter(|row| row.filled().next().is_some()).take(SAMPLE_ROWS).collect()
}

fn known_names(row: &Row) -> usize {
    if row.filled().any(is_number) {
        return 0;
    }
    // Data has flags such as `Y` and `X`, so these are headers only as a pair.
    let is_once = |letter: &str| row.filled().filter(|cell| cell.eq_ignore_ascii_case(letter)).count() == 1;
    let has_axes = is_once("x") && is_once("y");
    let is_known = |cell: &str| Field::of_header(cell).is_some() || Sense::of(cell).is_plain_header();
    row.filled().take(WIDEST).filter(|cell| (cell.len() > 1 || has_axes) && is_known(cell)).count()
}

fn is_number(cell: &str) -> bool {
    cell.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// A comment, or the fence of a block copied from a chat. `#,name` is a header with a column of numbers.
fn is_remark(row: &Row) -> bool {
    let first = row.get(0);
    first.starts_with("```") || first.starts_with("# ") || first.starts_with("##")
}

/// The row with the most known names. Failing two of those, the first row that is not a title.
fn header_among(rows: &[Row]) -> Option<usize> {
    let before_data = rows.iter().take_while(|row| row.filled().count() < 3 || !is_mostly_data(row)).count();
    let wide = (0..before_data).filter(|&at| rows[at].cells().len() > 1);
    let named = wide.min_by_key(|&at| Reverse(known_names(&rows[at])));
    if let Some(at) = named.filter(|&at| known_names(&rows[at]) >= 2) {
        return Some(at);
    }
    let first = rows.iter().position(|row| !is_remark(row))?;
    let mut widths: Vec<_> = rows.iter().map(|row| row.filled().count()).collect();
    widths.sort_unstable();
    let usual = widths[widths.len() / 2];
    let full = (first..rows.len()).find(|&at| rows[at].filled().count() * 2 > usual).unwrap_or(first);
    // Under the lone header of a list of addresses, commas do not make the first address a header.
    let is_set_apart = rows[first].cells().len() > 1 || rows[full].line() > rows[first].line() + 1;
    let has_digits =
        rows[full].filled().any(|cell| cell.split(' ').any(|word| word.starts_with(char::is_numeric)));
    let is_title =
        known_names(&rows[first]) == 0 && !has_digits && (is_set_apart || known_names(&rows[full]) > 0);
    Some(if is_title { full } else { first })
}

fn is_mostly_data(row: &Row) -> bool {
    row.filled().filter(|cell| is_number(cell)).count() >= 2
}
