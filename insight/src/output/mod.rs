//! Every analysis ends in a [`Report`], which is written as a table, GeoJSON, CSV or SVG.

mod bars;
pub(crate) mod geojson;
mod map;
mod svg;
mod table;

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashMap;
use serde_json::{Map, Value};
use vicus_analysis::Space;
use vicus_importer::spreadsheet_text;
use vicus_schema::{Point, Shape};

use crate::PlaceList;

#[derive(Default)]
pub struct Report {
    pub(crate) title: String,
    /// Lines for people, which say what `summary` says.
    pub(crate) notes: Vec<String>,
    /// Members of the GeoJSON collection.
    pub(crate) summary: Map<String, Value>,
    pub(crate) columns: Vec<String>,
    /// How many of the last columns a table leaves out.
    pub(crate) details: usize,
    pub(crate) rows: Vec<Row>,
    /// How many more rows there would be.
    pub(crate) left_out: usize,
    /// Tables and pictures put first the rows that are greatest in this column.
    pub(crate) ranked_by: Option<usize>,
    pub(crate) picture: Picture,
    /// Shapes by id, for rows whose first value lists the ids that they are made of. Each is in a great
    /// many rows, so a row's own shape is put together only as it is written.
    pub(crate) parts: HashMap<String, Shape>,
}

#[derive(Default)]
pub(crate) struct Row {
    pub values: Vec<Value>,
    pub shape: Option<Shape>,
    /// What the picture's legend calls it.
    pub class: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Picture {
    /// A bar for each row's class, as long as this column's value.
    Bars(usize),
    /// A map, shaded by this column.
    Heat(usize),
    /// A map with a colour for each of the foremost classes.
    Classes(Space),
}

impl Default for Picture {
    fn default() -> Self {
        Self::Classes(Space::Sphere)
    }
}

impl Report {
    pub(crate) fn new(title: String, columns: &[&str], summary: Value) -> Self {
        let summary = if let Value::Object(members) = summary { members } else { Map::new() };
        Self {
            title,
            summary,
            columns: columns.iter().map(|&name| name.to_owned()).collect(),
            ..Self::default()
        }
    }

    /// What a table has above its rows.
    pub fn heading(&self) -> impl Iterator<Item = String> {
        [&self.title].into_iter().chain(&self.notes).map(|line| printable(line))
    }

    /// Keeps only the first rows.
    pub fn truncate(&mut self, rows: usize) {
        self.rows.truncate(rows);
    }

    /// Drops a column that is too bulky or means nothing to the reader.
    pub fn remove_column(&mut self, name: &str) {
        if let Some(at) = self.columns.iter().position(|column| column == name) {
            self.columns.remove(at);
            self.rows.iter_mut().for_each(|row| drop(row.values.remove(at)));
        }
    }

    /// Lists are joined by semicolons, and geometry is the last column, as WKT.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        let has_shapes = self.rows.iter().any(|row| self.shape(row).is_some());
        csv.write_record(self.columns.iter().map(String::as_str).chain(has_shapes.then_some("wkt")))?;
        for row in &self.rows {
            for value in &row.values {
                let text = plain(value, ";");
                csv.write_field(if value.is_number() { text } else { spreadsheet_text(&text).into_owned() })?;
            }
            let wkt = || {
                self.shape(row)
                    .map(|shape| wkt::ToWkt::wkt_string(&geojson::rounded(&shape)))
                    .unwrap_or_default()
            };
            csv.write_record(has_shapes.then(wkt))?;
        }
        csv.flush()
    }

    /// A map has `places` as its backdrop.
    pub fn write_svg(&self, places: &PlaceList, out: &mut dyn Write) -> io::Result<()> {
        let picture = match self.picture {
            Picture::Bars(column) => bars::draw(self, column),
            Picture::Heat(column) => map::heat(self, column),
            Picture::Classes(space) => map::classes(self, &places.points, space),
        };
        out.write_all(picture.as_bytes())
    }

    fn shape<'a>(&self, row: &'a Row) -> Option<Cow<'a, Shape>> {
        row.shape.as_ref().map(Cow::Borrowed).or_else(|| {
            let ids = row.values.first()?.as_array()?.iter().filter_map(Value::as_str);
            let parts = Vec::from_iter(ids.filter_map(|id| self.parts.get(id)).cloned());
            (!parts.is_empty()).then(|| Cow::Owned(Shape::GeometryCollection(parts.into())))
        })
    }

    fn ranked(&self) -> Vec<&Row> {
        let mut rows: Vec<&Row> = self.rows.iter().collect();
        if let Some(column) = self.ranked_by {
            rows.sort_by(|a, b| b.number(column).total_cmp(&a.number(column)));
        }
        rows
    }
}

impl Row {
    fn number(&self, column: usize) -> f64 {
        self.values[column].as_f64().unwrap_or(0.0)
    }
}

pub(crate) fn dot(point: Point) -> Shape {
    geo::Point::new(point.lon, point.lat).into()
}

/// A polygon where there is just one.
pub(crate) fn area(mut polygons: geo::MultiPolygon) -> Shape {
    if polygons.0.len() == 1 { polygons.0.remove(0).into() } else { polygons.into() }
}

pub(crate) fn area_m2(shape: &Shape) -> u64 {
    geo::ChamberlainDuquetteArea::chamberlain_duquette_unsigned_area(shape).round() as u64
}

/// For a legend: `cafe` for `amenity:cafe`.
pub(crate) fn short_name(category: &str) -> &str {
    category.split_once(':').map_or(category, |(_, value)| value)
}

/// "1 place", "2 places".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn plain(value: &Value, separator: &str) -> String {
    let join = |items: Vec<String>| items.join(separator);
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => join(items.iter().map(|item| plain(item, separator)).collect()),
        Value::Object(members) => {
            join(members.iter().map(|(key, item)| format!("{key} {}", plain(item, separator))).collect())
        }
        other => other.to_string(),
    }
}

/// Without what a terminal would obey or XML forbids.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
        .collect()
}

fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.to_owned()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}
