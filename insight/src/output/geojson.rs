use std::io::{self, Write};

use geo::{Coord, MapCoords};
use serde::Serializer;
use serde_json::{Map, Value};
use vicus_schema::{GeoJson, Shape};

use super::Report;

impl Report {
    pub fn write_geojson(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut collection = Collection::start(&self.summary, out)?;
        self.rows
            .iter()
            .try_for_each(|row| collection.add(&self.columns, &row.values, self.shape(row).as_deref()))?;
        collection.finish()
    }
}

/// A FeatureCollection, written as it comes with a feature on each line.
pub(crate) struct Collection<'a> {
    out: &'a mut dyn Write,
    line: Vec<u8>,
}

impl<'a> Collection<'a> {
    pub(crate) fn start(members: &Map<String, Value>, out: &'a mut dyn Write) -> io::Result<Self> {
        write!(out, r#"{{"type":"FeatureCollection","#)?;
        members
            .iter()
            .try_for_each(|(name, value)| write!(out, "{}:{value},", Value::from(name.as_str())))?;
        write!(out, r#""features":["#)?;
        Ok(Self { out, line: Vec::new() })
    }

    pub(crate) fn add(
        &mut self,
        columns: &[String],
        values: &[Value],
        shape: Option<&Shape>,
    ) -> io::Result<()> {
        let separator: &[u8] = if self.line.is_empty() { b"\n" } else { b",\n" };
        self.line.clear();
        self.line.extend_from_slice(separator);
        self.line.extend_from_slice(br#"{"type":"Feature","#);
        // A file of clusters is read back by id, for a comparison or as locations.
        if columns.first().is_some_and(|first| first == "cluster_id") {
            write!(self.line, r#""id":{},"#, values[0])?;
        }
        self.line.extend_from_slice(br#""properties":"#);
        serde_json::Serializer::new(&mut self.line).collect_map(columns.iter().zip(values))?;
        self.line.extend_from_slice(br#","geometry":"#);
        serde_json::to_writer(&mut self.line, &shape.map(rounded).as_ref().map(GeoJson))?;
        self.line.push(b'}');
        self.out.write_all(&self.line)
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        writeln!(self.out, "\n]}}")
    }
}

/// To seven decimals, about a centimetre.
pub(super) fn rounded(shape: &Shape) -> Shape {
    let round = |degrees: f64| (degrees * 1e7).round() / 1e7;
    shape.map_coords(|Coord { x, y }| Coord { x: round(x), y: round(y) })
}
