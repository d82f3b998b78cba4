//! Turns a workbook's sheet into CSV text, with a line for each of its rows.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Sheets, open_workbook};

use super::layout;
use crate::bytes::input::Input;
use crate::bytes::kind::Kind;
use crate::error::{Error, Result};
use crate::formats::guard::guarded;
use crate::limits;

type Workbook = Sheets<BufReader<File>>;

/// The sheet named, else the one whose header has the most known names, and a note if there was a choice.
pub(super) fn to_csv(input: &Input, wanted: Option<&str>) -> Result<(File, Option<String>)> {
    let file = input.unpacked()?;
    let mut workbook = guarded(input, || open(&file))?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut filled = Vec::new();
    for sheet in sheets.iter().filter(|sheet| wanted.is_some() || sheet.visible == SheetVisible::Visible) {
        let mut head = Vec::new();
        guarded(input, || write_sheet(&mut workbook, &sheet.name, 100, input.size, &mut head))?;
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
    guarded(input, || write_sheet(&mut workbook, name, u32::MAX, input.size, &mut BufWriter::new(&file)))?;
    file.rewind().map_err(temporary)?;
    let note = format!("read only the sheet {name:?} of {names}: --sheet chooses another");
    Ok((file, (wanted.is_none() && filled.len() > 1).then_some(note)))
}

fn open(file: &Input) -> Result<Workbook, calamine::Error> {
    let too_large =
        || io::Error::other("an xls or ods file is over the limit of 64 MiB: save it as xlsx or CSV");
    Ok(match file.kind {
        Kind::Xlsx => Sheets::Xlsx(open_workbook(file.path())?),
        _ if file.size > limits::WORKBOOK_BYTES => return Err(too_large().into()),
        Kind::Xlsb => Sheets::Xlsb(open_workbook(file.path())?),
        Kind::Ods => Sheets::Ods(open_workbook(file.path())?),
        _ => Sheets::Xls(open_workbook(file.path())?),
    })
}

fn write_sheet(
    workbook: &mut Workbook,
    name: &str,
    rows: u32,
    packed: u64,
    out: &mut dyn Write,
) -> Result<(), calamine::Error> {
    const MOST_ROWS: u32 = 1 << 20;
    let (mut at_row, mut at_column, mut written) = (0, 0, 0);
    // Says whether to go on.
    let mut put = |(row, column): (u32, u32), text: String| {
        if row >= MOST_ROWS || column as usize >= limits::COLUMNS {
            return Err(io::Error::other("a cell lies outside the sheet"));
        } else if row >= rows || text.is_empty() {
            return Ok(row < rows);
        }
        if row > at_row {
            out.write_all(&b"\n".repeat((row - at_row) as usize))?;
            (at_row, at_column) = (row, 0);
        }
        let gap = ",".repeat(column.saturating_sub(at_column) as usize);
        // Cells can share one long text, so a sheet may outgrow its unpacked file.
        written += (gap.len() + text.len()) as u64;
        if limits::unpacks_too_far(packed, written) {
            return Err(io::Error::other(limits::UNPACKS_TOO_FAR));
        }
        at_column = column;
        write!(out, "{gap}\"{}\"", text.replace('"', "\"\"")).map(|()| true)
    };
    if let Sheets::Xlsx(workbook) = workbook {
        let mut cells = workbook.worksheet_cells_reader(name)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id()? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            if !put(cell.get_position(), text_of(cell.get_value(), format.map_or("", |it| &it.format_code)))?
            {
                break;
            }
        }
    } else {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if !put((top + row as u32, left + column as u32), value.to_string())? {
                break;
            }
        }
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
