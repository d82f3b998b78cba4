//! Parquet and GeoParquet, a few rows at a time. A nested field is a column named by its path.

use std::fmt::Write;
use std::fs::File;

use parquet::basic::{ConvertedType, LogicalType};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;
use serde_json::Value;

use super::guard::guarded;
use super::sheet::{GEOMETRY, Sheet};
use crate::bytes::input::Input;
use crate::crs::Crs;
use crate::error::Result;
use crate::geometry::wkb;
use crate::limits;

const ROWS_AT_A_TIME: usize = 1024;
/// What writers put in the path of a list's items and a map's entries.
const WRAPPERS: [&str; 7] = ["list", "element", "item", "array", "bag", "array_element", "key_value"];

/// What becomes of a leaf's values in one row.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// The only one, or that of a list's first item.
    First,
    Geometry,
    List,
    /// They and the next leaf's make an object.
    Keys,
    Values,
}

/// The text of one leaf's values in some rows.
#[derive(Default)]
struct Leaf {
    text: String,
    /// Where each value starts, and where it ends unless it is null.
    values: Vec<(usize, Option<usize>)>,
    /// Where each row's values start.
    rows: Vec<usize>,
    is_json: bool,
}

impl Leaf {
    fn of_row(&self, row: usize) -> impl Iterator<Item = Option<&str>> {
        let range = self.rows.get(row..row + 2).map_or(0..0, |ends| ends[0]..ends[1]);
        self.values[range].iter().map(|&(start, end)| Some(&self.text[start..end?]))
    }
}

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let file = input.unpacked()?;
    let reader = guarded(input, || SerializedFileReader::new(File::open(file.path())?))?;
    let about = reader.metadata().file_metadata();
    let geo = about.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "geo");
    let geo: Value =
        geo.and_then(|entry| serde_json::from_str(entry.value.as_ref()?).ok()).unwrap_or_default();
    let primary = geo["primary_column"].as_str().unwrap_or_default();
    let (described, columns) = (&geo["columns"][primary], about.schema_descr().columns());
    let (names, forms): (Vec<_>, Vec<_>) =
        columns.iter().map(|column| name_and_form(column, primary)).unzip();
    let shown = Vec::from_iter((0..forms.len()).filter(|&at| forms[at] != Form::Values));
    sheet.heading.names = shown.iter().map(|&at| names[at].clone()).collect();
    sheet.heading.geometry = shown.iter().position(|&at| forms[at] == Form::Geometry);
    sheet.heading.has_only_points = described["geometry_types"] == Value::from(["Point"]);
    if let Some(at) = sheet.heading.geometry {
        sheet.heading.names[at] = GEOMETRY.into();
    }
    let own = columns.iter().find_map(|column| match column.logical_type_ref()? {
        LogicalType::Geometry(kind) => kind
            .crs
            .as_deref()
            .map(|text| serde_json::from_str(text).unwrap_or_else(|_| text.replace("srid", "EPSG").into())),
        _ => None,
    });
    sheet.declare(input, || Crs::declared(described.get("crs").or(own.as_ref()).unwrap_or(&Value::Null)))?;

    let chunks = reader.metadata().row_groups().iter().flat_map(|group| group.columns());
    let unpacked =
        chunks.fold(0, |sum: u64, chunk| sum.saturating_add(chunk.uncompressed_size().unsigned_abs()));
    // Repeated values take no room in the file, so the cells have a limit too.
    let mut room = limits::most_unpacked(file.size);
    if unpacked > room {
        return Err(input.error(limits::UNPACKS_TOO_FAR));
    }
    let (mut leaves, mut line) = (Vec::from_iter(columns.iter().map(|_| Leaf::default())), 0);
    for group in 0..reader.num_row_groups() {
        let open = || -> Result<Vec<_>, ParquetError> {
            let group = reader.get_row_group(group)?;
            (0..columns.len()).map(|at| group.get_column_reader(at)).collect()
        };
        let (mut readers, mut left) =
            (guarded(input, open)?, reader.metadata().row_group(group).num_rows().max(0) as usize);
        while left > 0 {
            let count = left.min(ROWS_AT_A_TIME);
            for (at, (reader, leaf)) in readers.iter_mut().zip(&mut leaves).enumerate() {
                let mut batch = Batch { column: &columns[at], rows: count, room, leaf };
                guarded(input, || batch.read(reader, forms[at] == Form::Geometry))?;
                room = room
                    .checked_sub((leaf.text.len() + leaf.values.len()) as u64)
                    .ok_or_else(|| input.error(limits::UNPACKS_TOO_FAR))?;
            }
            for row in 0..count {
                line += 1;
                sheet.row.start(line);
                shown.iter().for_each(|&at| push_cell(sheet, &leaves[at..], forms[at], row));
                sheet.put()?;
            }
            left -= count;
        }
    }
    Ok(())
}

fn name_and_form(column: &ColumnDescriptor, primary: &str) -> (String, Form) {
    let path = Vec::from_iter(column.path().parts().iter().map(String::as_str));
    let is_wkb = column.physical_type() == parquet::basic::Type::BYTE_ARRAY
        && column.converted_type() == ConvertedType::NONE;
    let is_typed =
        matches!(column.logical_type_ref(), Some(LogicalType::Geometry(_) | LogicalType::Geography(_)));
    let (path, form) = match path[..] {
        [name]
            if is_wkb
                && (name == primary || primary.is_empty() && (is_typed || name.starts_with("geom"))) =>
        {
            (&path[..], Form::Geometry)
        }
        [ref map @ .., "key_value", "key"] => (map, Form::Keys),
        [ref map @ .., "key_value", "value"] => (map, Form::Values),
        [.., last] if column.max_rep_level() == 1 && (WRAPPERS.contains(&last) || path.len() == 1) => {
            (&path[..], Form::List)
        }
        _ => (&path[..], Form::First),
    };
    let own = path.iter().enumerate().filter(|&(at, part)| at == 0 || !WRAPPERS.contains(part));
    (Vec::from_iter(own.map(|(_, part)| *part)).join("."), form)
}

/// Of the first of the leaves.
fn push_cell(sheet: &mut Sheet<'_>, leaves: &[Leaf], form: Form, row: usize) {
    let mut values = leaves[0].of_row(row);
    let nested: Value = match form {
        Form::List => values.flatten().filter(|item| !item.trim().is_empty()).collect(),
        Form::Keys => values
            .zip(leaves.iter().skip(1).take(1).flat_map(|leaf| leaf.of_row(row)))
            .filter_map(|(key, value)| key.zip(value))
            .collect(),
        _ => return sheet.row.push(values.next().flatten().unwrap_or_default(), leaves[0].is_json),
    };
    let text = nested.to_string();
    sheet.row.push(if text.len() > 2 { &text } else { "" }, true);
}

struct Batch<'a> {
    column: &'a ColumnDescriptor,
    rows: usize,
    /// The most text that it may make.
    room: u64,
    leaf: &'a mut Leaf,
}

impl Batch<'_> {
    fn read(&mut self, reader: &mut ColumnReader, is_geometry: bool) -> Result<(), ParquetError> {
        let scale =
            (self.column.converted_type() == ConvertedType::DECIMAL).then(|| self.column.type_scale());
        let whole = |number: i128, out: &mut String| match scale {
            Some(scale) => write!(out, "{}", number as f64 / 10_f64.powi(scale)),
            None => write!(out, "{number}"),
        };
        let bytes = |bytes: &[u8], out: &mut String| match bytes {
            _ if is_geometry => out.write_str(&wkb::to_wkt(bytes).map_err(|_| std::fmt::Error)?),
            [first, rest @ ..] if scale.is_some() && rest.len() < 16 => whole(
                rest.iter().fold(i128::from(first.cast_signed()), |sum, &byte| sum << 8 | i128::from(byte)),
                out,
            ),
            _ => match str::from_utf8(bytes) {
                Ok(text) => out.write_str(text),
                Err(_) => bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}")),
            },
        };
        self.leaf.is_json = !matches!(
            reader,
            ColumnReader::ByteArrayColumnReader(_) | ColumnReader::FixedLenByteArrayColumnReader(_)
        );
        match reader {
            ColumnReader::BoolColumnReader(it) => self.fill(it, |value, out| write!(out, "{value}")),
            ColumnReader::Int32ColumnReader(it) => self.fill(it, |&value, out| whole(value.into(), out)),
            ColumnReader::Int64ColumnReader(it) => self.fill(it, |&value, out| whole(value.into(), out)),
            ColumnReader::Int96ColumnReader(it) => {
                self.fill(it, |value, out| write!(out, "{}", value.to_seconds()))
            }
            ColumnReader::FloatColumnReader(it) => {
                self.fill(it, |value, out| if value.is_finite() { write!(out, "{value}") } else { Ok(()) })
            }
            ColumnReader::DoubleColumnReader(it) => {
                self.fill(it, |value, out| if value.is_finite() { write!(out, "{value}") } else { Ok(()) })
            }
            ColumnReader::ByteArrayColumnReader(it) => self.fill(it, |value, out| bytes(value.data(), out)),
            ColumnReader::FixedLenByteArrayColumnReader(it) => {
                self.fill(it, |value, out| bytes(value.data(), out))
            }
        }
    }

    fn fill<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        write: impl Fn(&T::T, &mut String) -> std::fmt::Result,
    ) -> Result<(), ParquetError> {
        let (mut defined, mut repeated, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let (rows, _, levels) =
            reader.read_records(self.rows, Some(&mut defined), Some(&mut repeated), &mut values)?;
        let failed = |problem| ParquetError::General(format!("the column {} {problem}", self.column.path()));
        let (leaf, mut values) = (&mut *self.leaf, values.iter());
        leaf.text.clear();
        leaf.values.clear();
        leaf.rows.clear();
        for at in 0..levels {
            leaf.rows.extend(repeated.get(at).is_none_or(|&level| level == 0).then_some(at));
            let value = defined
                .get(at)
                .is_none_or(|&level| level == self.column.max_def_level())
                .then(|| values.next())
                .flatten();
            let start = leaf.text.len();
            if let Some(value) = value.filter(|_| start as u64 <= self.room) {
                write(value, &mut leaf.text).map_err(|_| failed("has a geometry that is not WKB"))?;
            }
            leaf.values.push((start, value.map(|_| leaf.text.len())));
        }
        leaf.rows.push(levels);
        if rows < self.rows { Err(failed("ends too soon")) } else { Ok(()) }
    }
}
