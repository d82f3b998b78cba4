//! Writes an index's records as a file that imports to the same records.

mod cells;
mod parquet;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use geo::{Coord, MapCoords};
use serde_json::{Value, json};
use vicus_index::{Filter, Reader};
use vicus_schema::{GeoJson, Point, Record, Shape};
use wkt::ToWkt;

pub use self::cells::as_properties;
use self::parquet::GeoParquet;
use crate::crs::Crs;
use crate::publishers::export::{HEADER, SHAPE_COLUMN};
use crate::{Destination, Error, Result, spreadsheet_text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportFormat {
    Csv,
    GeoJson,
}

/// Every format that [`export_as`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    Csv,
    GeoJson,
    GeoParquet,
}

/// Writes the records that pass the filter, in no order, and returns their number.
pub fn export(
    reader: &dyn Reader,
    filter: &Filter,
    format: ExportFormat,
    out: &mut dyn Write,
) -> Result<u64> {
    let format = if format == ExportFormat::Csv { FileFormat::Csv } else { FileFormat::GeoJson };
    export_as(reader, filter, format, None, out)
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

/// As [`export`], with the geometries in a reference system such as `EPSG:3067`. `lat` and `lon` stay degrees.
pub fn export_as(
    reader: &dyn Reader,
    filter: &Filter,
    format: FileFormat,
    crs: Option<&str>,
    out: &mut dyn Write,
) -> Result<u64> {
    let export =
        Export { reader, filter, crs: crs.map(Crs::named).transpose()?.filter(|it| *it != Crs::default()) };
    match format {
        FileFormat::Csv => export.csv(out),
        FileFormat::GeoJson => export.geojson(out),
        FileFormat::GeoParquet => {
            let mut file =
                GeoParquet::new(export.header()?, export.crs.as_ref().map(Crs::name)).map_err(failed)?;
            let count =
                export.for_each(|record| file.add(as_properties(&record), &export.geometry(&record)?))?;
            file.finish(out).map(|()| count).map_err(failed)
        }
    }
}

fn failed(cause: impl Into<io::Error>) -> Error {
    Error::file("the export", cause.into())
}

struct Export<'a> {
    reader: &'a dyn Reader,
    filter: &'a Filter,
    /// Absent for WGS 84.
    crs: Option<Crs>,
}

impl Export<'_> {
    fn for_each(&self, mut write: impl FnMut(Record) -> io::Result<()>) -> Result<u64> {
        let (mut count, mut outcome) = (0, Ok(()));
        self.reader.scan(self.filter, &mut |record| {
            count += 1;
            outcome = write(record);
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        outcome.map(|()| count).map_err(failed)
    }

    /// Without the geometry's column.
    fn header(&self) -> Result<Vec<String>> {
        let mut further = BTreeSet::new();
        self.for_each(|record| {
            further.extend(cells::further_cells(&record).map(|(header, _)| header));
            Ok(())
        })?;
        Ok(HEADER.into_iter().map(String::from).chain(further).collect())
    }

    fn converted(&self, record: &Record, at: Coord) -> io::Result<Coord> {
        let Some(crs) = &self.crs else { return Ok(at) };
        let failed = |problem| io::Error::other(format!("{}: {problem}", record.gid()));
        crs.coordinates(Point { lat: at.y, lon: at.x }).map(Coord::from).map_err(failed)
    }

    /// Its shape, or else its point.
    fn geometry(&self, record: &Record) -> io::Result<Shape> {
        let point = Shape::Point((record.point.lon, record.point.lat).into());
        record.shape.as_deref().unwrap_or(&point).try_map_coords(|at| self.converted(record, at))
    }

    fn csv(&self, out: &mut dyn Write) -> Result<u64> {
        let mut header = self.header()?;
        header.extend(self.crs.iter().flat_map(|_| ["x", "y"]).chain([SHAPE_COLUMN]).map(String::from));
        let srid = self
            .crs
            .as_ref()
            .map_or(String::new(), |crs| format!("{};", crs.name().replace("EPSG:", "SRID=")));
        let mut table = csv::Writer::from_writer(out);
        table.write_record(&header).map_err(failed)?;
        let count = self.for_each(|record| {
            let mut cells = as_properties(&record);
            let at = self.converted(&record, (record.point.lon, record.point.lat).into())?;
            cells
                .extend(self.crs.iter().flat_map(|_| [("x".into(), at.x.into()), ("y".into(), at.y.into())]));
            if record.shape.is_some() {
                cells.insert(
                    SHAPE_COLUMN.into(),
                    format!("{srid}{}", self.geometry(&record)?.wkt_string()).into(),
                );
            }
            for name in &header {
                match cells.get(name) {
                    None => table.write_field("")?,
                    Some(Value::String(text)) => table.write_field(&*spreadsheet_text(text))?,
                    Some(value) => table.write_field(value.to_string())?,
                }
            }
            Ok(table.write_record(None::<&[u8]>)?)
        })?;
        table.flush().map(|()| count).map_err(failed)
    }

    fn geojson(&self, out: &mut dyn Write) -> Result<u64> {
        let member = |crs: &Crs| {
            let name = format!("urn:ogc:def:crs:{}", crs.name().replace(':', "::"));
            format!(r#""crs":{},"#, json!({"type": "name", "properties": {"name": name}}))
        };
        let crs = self.crs.as_ref().map_or(String::new(), member);
        write!(out, r#"{{"type":"FeatureCollection",{crs}"features":["#).map_err(failed)?;
        let mut separator = "";
        let count = self.for_each(|record| {
            let geometry = self.geometry(&record)?;
            let feature = json!({"type": "Feature", "properties": as_properties(&record), "geometry": GeoJson(&geometry)});
            write!(out, "{}\n{feature}", std::mem::replace(&mut separator, ","))
        })?;
        writeln!(out, "\n]}}").map(|()| count).map_err(failed)
    }
}
