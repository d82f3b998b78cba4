//! Turns a sheet of an xlsx workbook into CSV text, with a line for each of its rows.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::layout;
use crate::input::Input;
use crate::{Error, Result, limits};

type Workbook = Xlsx<BufReader<File>>;

/// The sheet named, else the one whose header has the most known names, and a note if there was a choice.
pub(super) fn to_csv(input: &Input, wanted: Option<&str>) -> Result<(File, Option<String>)> {
    let damaged = |cause: XlsxError| input.error(format!("the workbook cannot be read ({cause})"));
    let mut workbook: Workbook = calamine::open_workbook(input.path()).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut filled = Vec::new();
    for sheet in sheets.iter().filter(|sheet| wanted.is_some() || sheet.visible == SheetVisible::Visible) {
        let mut head = Vec::new();
        write_sheet(&mut workbook, &sheet.name, 100, input.size, &mut head).map_err(damaged)?;
        if !head.trim_ascii().is_empty() {
            filled.push((sheet.name.as_str(), layout::detect(&head).known));
        }
    }
    let names = filled.iter().map(|(name, _)| format!("{name:?}")).collect::<Vec<_>>().join(", ");
    let chosen = match wanted {
        Some(wanted) => filled.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)),
        None => filled.iter().rev().max_by_key(|(_, known)| *known),
    };
    let (name, _) = chosen.ok_or_else(|| match wanted {
        Some(wanted) => input.error(format!("there is no sheet {wanted:?} with data, only {names}")),
        None => input.error("the workbook is empty"),
    })?;
    let temporary = |cause| Error::file("a temporary file", cause);
    let mut file = tempfile::tempfile().map_err(temporary)?;
    write_sheet(&mut workbook, name, u32::MAX, input.size, &mut BufWriter::new(&file)).map_err(damaged)?;
    file.rewind().map_err(temporary)?;
    let note = format!("read only the sheet {name:?} of {names}: --sheet chooses another");
    Ok((file, (wanted.is_none() && filled.len() > 1).then_some(note)))
}

fn write_sheet(
    workbook: &mut Workbook,
    name: &str,
    rows: u32,
    packed: u64,
    out: &mut dyn Write,
) -> Result<(), XlsxError> {
    const MOST_ROWS: u32 = 1 << 20;
    let mut cells = workbook.worksheet_cells_reader(name)?;
    let (mut at_row, mut at_column, mut written) = (0, 0, 0);
    while let Some((cell, style)) = cells.next_cell_with_style_id()? {
        let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
        let text = text_of(cell.get_value(), format.map_or("", |format| &format.format_code));
        let (row, column) = cell.get_position();
        if row >= MOST_ROWS || column as usize >= limits::COLUMNS {
            return Err(io::Error::other("a cell lies outside the sheet").into());
        } else if row >= rows {
            break;
        } else if text.is_empty() {
            continue;
        }
        if row > at_row {
            out.write_all(&b"\n".repeat((row - at_row) as usize))?;
            (at_row, at_column) = (row, 0);
        }
        let gap = ",".repeat(column.saturating_sub(at_column) as usize);
        // Cells can share one long text, so a sheet may outgrow its unpacked file.
        written += (gap.len() + text.len()) as u64;
        if limits::unpacks_too_far(packed, written) {
            return Err(io::Error::other(limits::UNPACKS_TOO_FAR).into());
        }
        write!(out, "{gap}\"{}\"", text.replace('"', "\"\""))?;
        at_column = column;
    }
    out.write_all(b"\n")?;
    Ok(out.flush()?)
}

fn text_of(value: &DataRef<'_>, format: &str) -> String {
    match value {
        DataRef::Int(number) => with_zeros(number.to_string(), format),
        DataRef::Float(number) => with_zeros(number.to_string(), format),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, h, m, s, _) => format!("{year:04}-{month:02}-{day:02}T{h:02}:{m:02}:{s:02}"),
        },
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// A sheet keeps the postcode 01067 as the number 1067 with the format `00000`.
fn with_zeros(number: String, format: &str) -> String {
    let pattern: String = format.chars().filter(|c| !matches!(c, '\\' | '"')).collect();
    let places = pattern.matches('0').count();
    let is_padding = pattern.chars().all(|c| matches!(c, '0' | '-' | ' ')) && number.len() <= places;
    if !is_padding || !number.bytes().all(|byte| byte.is_ascii_digit()) {
        return number;
    }
    let mut digits = std::iter::repeat_n('0', places - number.len()).chain(number.chars());
    pattern.chars().filter_map(|c| if c == '0' { digits.next() } else { Some(c) }).collect()
}
