//! A shapefile: shapes in `.shp`, their attributes in `.dbf`, and a reference system in `.prj`.

mod dbf;

use std::fs::File;
use std::io::{BufReader, Read};

use geo::{Coord, LineString, MultiLineString, MultiPoint};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Esri, ShapeReader};
use vicus_schema::Shape;
use wkt::ToWkt;

use self::dbf::Dbf;
use super::guard::{damaged, guarded};
use super::sheet::Sheet;
use crate::bytes::input::Input;
use crate::crs::Crs;
use crate::error::Result;
use crate::geometry::rings;

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let small_text = |ending| -> Result<String> {
        let (Some(file), mut text) = (input.companion(ending), Vec::new()) else { return Ok(String::new()) };
        file.open()?.take(1 << 16).read_to_end(&mut text).map_err(|cause| file.error(cause))?;
        Ok(String::from_utf8_lossy(&text).trim_start_matches('\u{feff}').trim().to_owned())
    };
    let definition = small_text("prj")?;
    sheet.declare(input, || Crs::described("", 0, &definition))?;
    let attributes =
        input.companion("dbf").ok_or_else(|| input.error("a shapefile needs its .dbf file beside it"))?;
    let mut table = Dbf::open(&attributes, sheet.options.encoding.as_deref(), &small_text("cpg")?)?;
    sheet.name_with_geometry(table.names());
    sheet.notes.extend(table.note());

    let file = input.unpacked()?;
    let mut reader = guarded(input, || ShapeReader::new(BufReader::new(File::open(file.path())?)))?;
    sheet.heading.has_only_points = !reader.header().shape_type.is_multipart();
    let (mut shapes, mut line) = (reader.iter_shapes(), 0);
    loop {
        line += 1;
        sheet.row.start(line);
        match (guarded(input, || shapes.next().transpose())?, table.read(&mut sheet.row)?) {
            (None, None) => return Ok(()),
            (Some(_), Some(false)) => {}
            (Some(shape), Some(true)) => {
                sheet.row.push(&shape_of(&shape).map_or_else(String::new, |shape| shape.wkt_string()), false);
                sheet.put()?;
            }
            _ => return Err(damaged(input, "it and its .dbf file differ in their numbers of records")),
        }
    }
}

fn shape_of(shape: &Esri) -> Option<Shape> {
    fn at(point: &impl HasXY) -> Coord {
        Coord { x: point.x(), y: point.y() }
    }
    fn line(points: &[impl HasXY]) -> LineString {
        points.iter().map(at).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Option<Shape> {
        Some(MultiLineString(parts.iter().map(|part| line(part)).collect()).into())
    }
    fn area(parts: &[PolygonRing<impl HasXY>]) -> Option<Shape> {
        rings::by_winding(parts.iter().map(|ring| line(ring.points())).collect())
    }
    let points = |points: LineString| match points.0[..] {
        [only] => Some(geo::Point(only).into()),
        _ => Some(MultiPoint(points.into_points()).into()),
    };
    match shape {
        Esri::NullShape | Esri::Multipatch(_) => None,
        Esri::Point(point) => points(line(&[*point])),
        Esri::PointM(point) => points(line(&[*point])),
        Esri::PointZ(point) => points(line(&[*point])),
        Esri::Multipoint(shape) => points(line(shape.points())),
        Esri::MultipointM(shape) => points(line(shape.points())),
        Esri::MultipointZ(shape) => points(line(shape.points())),
        Esri::Polyline(shape) => lines(shape.parts()),
        Esri::PolylineM(shape) => lines(shape.parts()),
        Esri::PolylineZ(shape) => lines(shape.parts()),
        Esri::Polygon(shape) => area(shape.rings()),
        Esri::PolygonM(shape) => area(shape.rings()),
        Esri::PolygonZ(shape) => area(shape.rings()),
    }
}
