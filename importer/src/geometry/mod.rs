//! Reads and checks geometries, and finds the point that stands for one.

pub(crate) mod rings;
pub(crate) mod wkb;

use std::cell::OnceCell;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{
    Area, BooleanOps, BoundingRect, Centroid, Contains, Coord, CoordsIter, Geometry, Intersects, LineString,
    MapCoords, MultiLineString, MultiPoint, MultiPolygon, Polygon,
};
use serde::Deserialize;
use serde_json::value::RawValue;
use vicus_schema::{Point, Record, Rect, Shape};
use vicus_text::parse_decimal;
use wkt::TryFromWkt;

use crate::crs::Crs;
use crate::error::Fault;

const MOST_NESTING: usize = 8;
/// Published boundaries often cross themselves by a sliver, which harms no look-up.
const TOLERATED_OVERLAP: f64 = 0.01;
const GEOJSON_TYPES: [&str; 5] =
    ["\"Point\"", "MultiPoint\"", "LineString\"", "Polygon\"", "\"GeometryCollection\""];
const UNCLOSED: &str = "a ring does not end where it starts";

fn invalid_polygon(problem: &str) -> Fault {
    Fault { is_grave: true, ..Fault::new(format!("invalid polygon: {problem}")) }
}

/// Whether the text claims to be a geometry at all.
pub(crate) fn is_written_in(text: &str) -> bool {
    let starts = |word: &&str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    text.starts_with('{') && GEOJSON_TYPES.iter().any(|kind| text.contains(kind))
        || wkb::is_hex(text)
        || text.contains('(')
            && ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRY", "SRID="].iter().any(starts)
}

/// WKT, WKB in hexadecimal or a GeoJSON geometry, with the reference system that it names.
pub(crate) fn parse(text: &str) -> Result<(Shape, Option<Crs>), Fault> {
    let unknown = |cause: crate::Error| Fault::new(cause.to_string());
    if text.starts_with('{') {
        let geometry = serde_json::from_str::<GeoJson<'_>>(text);
        let geometry = geometry.map_err(|cause| Fault::new(format!("not a GeoJSON geometry ({cause})")))?;
        return Ok((geometry.shape(0)?, Crs::declared(&geometry.crs).map_err(unknown)?));
    }
    if wkb::is_hex(text) {
        return parse(&wkb::from_hex(text).map_err(|cause| Fault::new(format!("not WKB ({cause})")))?);
    }
    let (prefix, text) = text.split_once(';').unwrap_or(("", text));
    // PostGIS writes 0, and once wrote -1, for a system that it does not know.
    let srid =
        prefix.split_once('=').map(|(_, srid)| srid.trim()).filter(|srid| !matches!(*srid, "0" | "-1"));
    Ok((parse_wkt(text.trim_start())?, srid.map(Crs::named).transpose().map_err(unknown)?))
}

fn parse_wkt(text: &str) -> Result<Shape, Fault> {
    // Most are plain points, which need no parser.
    let pair = text.strip_prefix("POINT(").and_then(|rest| rest.strip_suffix(')')?.split_once(' '));
    if let Some((Ok(x), Ok(y))) = pair.map(|(x, y)| (x.parse(), y.parse())) {
        return Ok(geo::Point::new(x, y).into());
    }
    let unreadable = |cause: &dyn std::fmt::Display| match text.to_uppercase().contains("POLYGON") {
        true => invalid_polygon(&cause.to_string()),
        false => Fault::new(format!("not WKT ({cause})")),
    };
    let mut depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        Some(*depth)
    });
    if depths.any(|depth| depth > MOST_NESTING) {
        return Err(unreadable(&"nested too deeply"));
    }
    let shape = Shape::try_from_wkt_str(text).map_err(|cause| unreadable(&cause))?;
    // The parser closes an open ring by adding a position.
    if shape.coords_count() > text.matches(',').count() + 1 {
        return Err(invalid_polygon(UNCLOSED));
    }
    Ok(shape)
}

#[derive(Deserialize)]
struct GeoJson<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    #[serde(borrow, default)]
    geometries: Vec<GeoJson<'a>>,
    #[serde(default)]
    crs: serde_json::Value,
}

/// A position's height, if any, is dropped.
#[derive(Deserialize)]
#[serde(try_from = "Vec<serde_json::Value>")]
struct Position(Coord);

impl TryFrom<Vec<serde_json::Value>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<serde_json::Value>) -> Result<Self, Self::Error> {
        // Some writers put them in quotes.
        let number = |at: usize| {
            numbers.get(at).and_then(|it| it.as_f64().or_else(|| parse_decimal(it.as_str()?.trim())))
        };
        number(0).zip(number(1)).map(|(x, y)| Self(Coord { x, y })).ok_or("a position needs two numbers")
    }
}

impl GeoJson<'_> {
    fn shape(&self, depth: usize) -> Result<Shape, Fault> {
        let line = |positions: Vec<Position>| {
            positions.into_iter().map(|position| position.0).collect::<LineString>()
        };
        let polygon = |rings: Vec<Vec<Position>>| {
            let mut rings: Vec<_> = rings.into_iter().map(line).collect();
            if rings.is_empty() || !rings.iter().all(LineString::is_closed) {
                return Err(invalid_polygon(if rings.is_empty() { "it has no ring" } else { UNCLOSED }));
            }
            Ok(Polygon::new(rings.remove(0), rings))
        };
        Ok(match self.kind.as_str() {
            "Point" => geo::Point(self.coordinates::<Position>()?.0).into(),
            "MultiPoint" => MultiPoint(line(self.coordinates()?).into_points()).into(),
            "LineString" => line(self.coordinates()?).into(),
            "MultiLineString" => {
                MultiLineString(self.coordinates::<Vec<_>>()?.into_iter().map(line).collect()).into()
            }
            "Polygon" => polygon(self.coordinates()?)?.into(),
            "MultiPolygon" => MultiPolygon(
                self.coordinates::<Vec<_>>()?.into_iter().map(polygon).collect::<Result<_, _>>()?,
            )
            .into(),
            "GeometryCollection" if depth < MOST_NESTING / 2 => {
                let parts = self.geometries.iter().map(|part| part.shape(depth + 1));
                Geometry::GeometryCollection(parts.collect::<Result<_, _>>()?)
            }
            other => return Err(Fault::new(format!("a geometry of type {other:?} cannot stand here"))),
        })
    }

    fn coordinates<T: serde::de::DeserializeOwned>(&self) -> Result<T, Fault> {
        serde_json::from_str(self.coordinates.map_or("null", RawValue::get)).map_err(|cause| {
            let problem = format!("its coordinates are not those of a {} ({cause})", self.kind);
            if self.kind.ends_with("Polygon") { invalid_polygon(&problem) } else { Fault::new(problem) }
        })
    }
}

pub(crate) fn polygons(shape: &Shape) -> Vec<&Polygon> {
    match shape {
        Geometry::Polygon(polygon) => vec![polygon],
        Geometry::MultiPolygon(polygons) => polygons.iter().collect(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(polygons).collect(),
        _ => Vec::new(),
    }
}

/// Gives the record this shape and its box, unless it is a mere point, and returns a point on it.
pub(crate) fn attach(shape: &Shape, crs: &Crs, record: &mut Record) -> Result<Point, Fault> {
    let in_degrees = |at: Coord| crs.point(at.x, at.y).map(|point| Coord { x: point.lon, y: point.lat });
    let shape = shape.try_map_coords(in_degrees)?;
    polygons(&shape).into_iter().try_for_each(check)?;
    let (Some(bounds), Some(at)) = (shape.bounding_rect(), point_on(&shape)) else {
        return Err(Fault::new("the geometry is empty"));
    };
    if !matches!(shape, Geometry::Point(_)) {
        let (min, max) = (bounds.min(), bounds.max());
        record.bbox = Some(Rect { min_lon: min.x, min_lat: min.y, max_lon: max.x, max_lat: max.y });
        record.shape = Some(Box::new(shape));
    }
    Ok(Point { lat: at.y, lon: at.x })
}

fn check(polygon: &Polygon) -> Result<(), Fault> {
    if polygon.interiors().iter().chain([polygon.exterior()]).any(|ring| ring.0.len() < 4) {
        return Err(invalid_polygon("a ring has fewer than three corners"));
    }
    // A ring that crosses itself has less area by formula than is really inside it. Rings are taken one
    // at a time, because thousands of holes together take far longer than their sum.
    let filled = |ring: &LineString| Polygon::new(ring.clone(), Vec::new());
    let inside_of = |ring: &Polygon| ring.union(&MultiPolygon::<f64>(Vec::new()));
    let (outline, edges) = (inside_of(&filled(polygon.exterior())), OnceCell::new());
    let mut inside = outline.unsigned_area();
    for hole in polygon.interiors().iter().map(filled) {
        let edges = edges.get_or_init(|| IntervalTreeMultiPolygon::new(&outline));
        let is_within = hole.exterior().coords().all(|corner| edges.intersects(corner));
        inside -= if is_within { inside_of(&hole) } else { hole.intersection(&outline) }.unsigned_area();
    }
    if inside <= 0.0 {
        Err(invalid_polygon("it has no area"))
    } else if (polygon.unsigned_area() - inside).abs() > TOLERATED_OVERLAP * inside {
        Err(invalid_polygon("its outline crosses itself, or a hole lies outside it"))
    } else {
        Ok(())
    }
}

/// A point inside the largest polygon, else the position nearest to the centre.
fn point_on(shape: &Shape) -> Option<Coord> {
    let largest = polygons(shape).into_iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    let Some(polygon) = largest else {
        let centre = shape.centroid()?.0;
        let distance = |at: &Coord| (at.x - centre.x).hypot(at.y - centre.y);
        let on_segments =
            lines(shape).into_iter().flat_map(LineString::lines).map(|line| (line.start + line.end) / 2.0);
        return shape.coords_iter().chain(on_segments).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    };
    let centre = polygon.centroid()?.0;
    if polygon.contains(&centre) {
        return Some(centre);
    }
    let edges = polygon.interiors().iter().chain([polygon.exterior()]).flat_map(LineString::lines);
    let crossing = edges.filter(|edge| (edge.start.y > centre.y) != (edge.end.y > centre.y));
    let mut xs: Vec<_> =
        crossing.map(|edge| edge.start.x + (centre.y - edge.start.y) / edge.dy() * edge.dx()).collect();
    xs.sort_by(f64::total_cmp);
    let widest = xs.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    Some(widest.map_or(centre, |span| Coord { x: span[0].midpoint(span[1]), y: centre.y }))
}

fn lines(shape: &Shape) -> Vec<&LineString> {
    match shape {
        Geometry::LineString(line) => vec![line],
        Geometry::MultiLineString(lines) => lines.iter().collect(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn point_of(text: &str) -> Result<Point, Fault> {
        attach(&parse(text)?.0, &Crs::default(), &mut Record::default())
    }

    #[test]
    fn the_point_lies_on_the_shape() {
        let horseshoe = "POLYGON((0 0,5 0,5 4,3 4,3 1,1 1,1 4,0 4,0 0))";
        assert_eq!(point_of(horseshoe).unwrap().lon, 4.0);
        assert_eq!(point_of("LINESTRING(0 0,2 2)"), Ok(Point { lat: 1.0, lon: 1.0 }));
        assert_eq!(point_of("SRID=4326;POINT Z (24 60 5)"), Ok(Point { lat: 60.0, lon: 24.0 }));
    }

    #[test]
    fn each_kind_of_invalid_polygon_is_grave() {
        for text in [
            "POLYGON((0 0,1 0,1 1,0 1))",
            "POLYGON((0 0,1 1,0 0))",
            "POLYGON((0 0,1 1,2 2,0 0))",
            "POLYGON((0 0,3 2,3 0,0 1,0 0))",
            "POLYGON((0 0,4 0,4 4,0 0),(5 5,6 5,6 6,5 5))",
            "POLYGON((0 0,1 0",
            r#"{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1]]]}"#,
            r#"{"type":"Polygon","coordinates":[[0,0],[1,0],[1,1],[0,0]]}"#,
        ] {
            assert!(point_of(text).is_err_and(|fault| fault.is_grave), "{text}");
        }
    }

    #[test]
    fn endless_nesting_is_refused() {
        assert!(point_of(&"GEOMETRYCOLLECTION(".repeat(100_000)).is_err());
    }
}
