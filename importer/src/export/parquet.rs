//! Writes GeoParquet 1.0, a group of rows at a time.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::Arc;

use geozero::{CoordDimensions, ToWkb};
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;
use serde_json::{Map, Value, json};
use vicus_schema::Shape;

const GEOMETRY: &str = "geometry";
/// A group is written once it has this much.
const GROUP_BYTES: usize = 16 << 20;

#[derive(Default)]
struct Column {
    name: String,
    /// 1 for each row that has a value, else 0.
    levels: Vec<i16>,
    texts: Vec<ByteArray>,
    degrees: Vec<f64>,
    counts: Vec<i64>,
}

impl Column {
    fn kind(&self) -> Physical {
        match &*self.name {
            "lat" | "lon" => Physical::DOUBLE,
            "popularity" | "population" => Physical::INT64,
            _ => Physical::BYTE_ARRAY,
        }
    }
}

/// The library must own where it writes, so the rows wait in a temporary file.
pub(super) struct GeoParquet {
    writer: SerializedFileWriter<File>,
    columns: Vec<Column>,
    bytes: usize,
}

impl GeoParquet {
    pub(super) fn new(header: Vec<String>, crs: Option<&str>) -> io::Result<Self> {
        let columns = Vec::from_iter(
            header.into_iter().chain([GEOMETRY.into()]).map(|name| Column { name, ..Column::default() }),
        );
        let field = |column: &Column| {
            let is_text = column.kind() == Physical::BYTE_ARRAY && column.name != GEOMETRY;
            let field = Type::primitive_type_builder(&column.name, column.kind())
                .with_repetition(Repetition::OPTIONAL);
            field.with_logical_type(is_text.then_some(LogicalType::String)).build().map(Arc::new)
        };
        let schema = Type::group_type_builder("schema")
            .with_fields(columns.iter().map(field).collect::<Result<_, _>>()?)
            .build()?;
        let mut geo = json!({"version": "1.0.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: {"encoding": "WKB", "geometry_types": []}}});
        if let Some(crs) = crs {
            geo["columns"][GEOMETRY]["crs"] = crs.into();
        }
        let about = vec![KeyValue::new("geo".into(), geo.to_string())];
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_key_value_metadata(Some(about));
        let writer =
            SerializedFileWriter::new(tempfile::tempfile()?, Arc::new(schema), Arc::new(properties.build()))?;
        Ok(Self { writer, columns, bytes: 0 })
    }

    pub(super) fn add(&mut self, mut cells: Map<String, Value>, geometry: &Shape) -> io::Result<()> {
        for column in &mut self.columns {
            let value = cells.swap_remove(&column.name);
            column.levels.push((value.is_some() || column.name == GEOMETRY).into());
            let bytes = match (value, column.kind()) {
                _ if column.name == GEOMETRY => {
                    geometry.to_wkb(CoordDimensions::xy()).map_err(io::Error::other)?
                }
                (Some(Value::String(text)), _) => text.into_bytes(),
                (Some(value), Physical::BYTE_ARRAY) => value.to_string().into_bytes(),
                (value, kind) => {
                    column
                        .degrees
                        .extend(value.as_ref().and_then(Value::as_f64).filter(|_| kind == Physical::DOUBLE));
                    column.counts.extend(
                        value.filter(|_| kind == Physical::INT64).map(|it| it.as_i64().unwrap_or(i64::MAX)),
                    );
                    continue;
                }
            };
            self.bytes += bytes.len();
            column.texts.push(bytes.into());
        }
        if self.bytes >= GROUP_BYTES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut group = self.writer.next_row_group()?;
        for column in &mut self.columns {
            let (Some(mut writer), levels) = (group.next_column()?, Some(&column.levels[..])) else { break };
            match column.kind() {
                Physical::DOUBLE => writer.typed::<DoubleType>().write_batch(&column.degrees, levels, None),
                Physical::INT64 => writer.typed::<Int64Type>().write_batch(&column.counts, levels, None),
                _ => writer.typed::<ByteArrayType>().write_batch(&column.texts, levels, None),
            }?;
            writer.close()?;
            *column = Column { name: std::mem::take(&mut column.name), ..Column::default() };
        }
        self.bytes = 0;
        Ok(group.close().map(drop)?)
    }

    pub(super) fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.bytes > 0 {
            self.flush()?;
        }
        let mut file = self.writer.into_inner()?;
        file.rewind()?;
        io::copy(&mut file, out).map(drop)
    }
}
