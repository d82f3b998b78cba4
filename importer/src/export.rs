//! Writes an index's records as a file that imports to the same records.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use serde_json::{Map, Value, json};
use vicus_index::{Filter, Reader};
use vicus_schema::{GeoJson, Record, Shape};
use wkt::ToWkt;

use crate::formats::export::{HEADER, SHAPE_COLUMN};
use crate::{Destination, Error, Result, spreadsheet_text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportFormat {
    Csv,
    GeoJson,
}

/// Writes the records that pass the filter, in no order, and returns their number.
pub fn export(
    reader: &dyn Reader,
    filter: &Filter,
    format: ExportFormat,
    out: &mut dyn Write,
) -> Result<u64> {
    match format {
        ExportFormat::Csv => write_csv(reader, filter, out),
        ExportFormat::GeoJson => write_geojson(reader, filter, out),
    }
}

/// The same into a file, which is replaced only once the export is whole.
pub fn export_to_file(
    reader: &dyn Reader,
    filter: &Filter,
    format: ExportFormat,
    path: &Path,
) -> Result<u64> {
    Destination::new(path, &[])?.write(|out| export(reader, filter, format, out).map_err(io::Error::other))
}

fn failed(cause: impl Into<io::Error>) -> Error {
    Error::file("the export", cause.into())
}

fn for_each(
    reader: &dyn Reader,
    filter: &Filter,
    mut write: impl FnMut(Record) -> io::Result<()>,
) -> Result<u64> {
    let (mut count, mut outcome) = (0, Ok(()));
    reader.scan(filter, &mut |record| {
        count += 1;
        outcome = write(record);
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome.map(|()| count).map_err(failed)
}

fn write_csv(reader: &dyn Reader, filter: &Filter, out: &mut dyn Write) -> Result<u64> {
    let mut further = BTreeSet::new();
    for_each(reader, filter, |record| {
        further.extend(further_cells(&record).map(|(header, _)| header));
        Ok(())
    })?;
    let further = further.iter().map(String::as_str);
    let header: Vec<_> = HEADER.into_iter().chain(further).chain([SHAPE_COLUMN]).collect();
    let mut table = csv::Writer::from_writer(out);
    table.write_record(&header).map_err(failed)?;
    let count = for_each(reader, filter, |record| {
        let mut cells = as_properties(&record);
        cells.extend(record.shape.map(|shape| (SHAPE_COLUMN.into(), shape.wkt_string().into())));
        for name in &header {
            match cells.get(*name) {
                None => table.write_field("")?,
                Some(Value::String(text)) => table.write_field(&*spreadsheet_text(text))?,
                Some(value) => table.write_field(value.to_string())?,
            }
        }
        Ok(table.write_record(None::<&[u8]>)?)
    })?;
    table.flush().map(|()| count).map_err(failed)
}

fn write_geojson(reader: &dyn Reader, filter: &Filter, out: &mut dyn Write) -> Result<u64> {
    write!(out, r#"{{"type":"FeatureCollection","features":["#).map_err(failed)?;
    let mut separator = "";
    let count = for_each(reader, filter, |record| {
        let point = Shape::Point((record.point.lon, record.point.lat).into());
        let geometry = GeoJson(record.shape.as_deref().unwrap_or(&point));
        let feature = json!({"type": "Feature", "properties": as_properties(&record), "geometry": geometry});
        write!(out, "{}\n{feature}", std::mem::replace(&mut separator, ","))
    })?;
    writeln!(out, "\n]}}").map(|()| count).map_err(failed)
}

/// The record's values under the headers of an export, but for its shape and those that it lacks.
pub fn as_properties(record: &Record) -> Map<String, Value> {
    let Record { address, point, .. } = record;
    let mut parents = Map::new();
    for parent in &record.parents {
        let parts =
            [("id", &parent.id), ("name", &parent.name), ("abbr", &parent.abbr), ("source", &parent.source)];
        let parts =
            parts.into_iter().filter(|(_, text)| !text.is_empty()).map(|(key, text)| (key, text.as_str()));
        if let Value::Array(same_type) = parents.entry(parent.placetype.name()).or_insert_with(|| json!([])) {
            same_type.push(parts.collect());
        }
    }
    let bbox = record.bbox.filter(|_| record.shape.is_none());
    let values: [Value; HEADER.len()] = [
        json!(record.gid().to_string()),
        json!(record.id),
        json!(record.source),
        json!(record.layer),
        json!(record.name()),
        json!(point.lat),
        json!(point.lon),
        json!(address.number),
        json!(address.street),
        json!(address.cross_street),
        json!(address.unit),
        json!(address.postcode),
        json!(record.popularity),
        json!(record.population),
        json!(record.names.get(1..)),
        json!(record.categories),
        Value::Object(parents),
        json!(bbox.map(|bbox| [bbox.min_lon, bbox.min_lat, bbox.max_lon, bbox.max_lat])),
    ];
    let is_absent = |value: &Value| {
        value.is_null()
            || value == ""
            || value.as_u64() == Some(0)
            || value.as_array().is_some_and(Vec::is_empty)
    };
    let present = HEADER.into_iter().map(String::from).zip(values).filter(|(_, value)| !is_absent(value));
    present.chain(further_cells(record)).collect()
}

fn further_cells(record: &Record) -> impl Iterator<Item = (String, Value)> {
    let names = record.translations.iter().map(|(language, names)| match &names[..] {
        [name] => (format!("name_{language}"), json!(name)),
        names => (format!("name_json_{language}"), json!(names)),
    });
    let addenda = record.addenda.iter().map(|(namespace, text)| {
        (format!("addendum_json_{namespace}"), serde_json::from_str(text).unwrap_or(Value::Null))
    });
    names.chain(addenda)
}
