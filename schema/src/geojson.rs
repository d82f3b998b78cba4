use geo_types::{Coord, LineString, Polygon};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::Shape;

/// Serialises a shape as a GeoJSON geometry.
#[derive(Clone, Copy, Debug)]
pub struct GeoJson<'a>(pub &'a Shape);

impl Serialize for GeoJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Shape::Point(point) => geometry(serializer, "Point", position(&point.0)),
            Shape::MultiPoint(points) => {
                geometry(serializer, "MultiPoint", each(&points.0, |p| position(&p.0)))
            }
            Shape::Line(segment) => geometry(serializer, "LineString", line(&segment.into())),
            Shape::LineString(one) => geometry(serializer, "LineString", line(one)),
            Shape::MultiLineString(lines) => geometry(serializer, "MultiLineString", each(&lines.0, line)),
            Shape::Polygon(polygon) => geometry(serializer, "Polygon", rings(polygon)),
            Shape::Rect(rect) => geometry(serializer, "Polygon", rings(&rect.to_polygon())),
            Shape::Triangle(triangle) => geometry(serializer, "Polygon", rings(&triangle.to_polygon())),
            Shape::MultiPolygon(polygons) => geometry(serializer, "MultiPolygon", each(&polygons.0, rings)),
            Shape::GeometryCollection(shapes) => {
                let mut object = serializer.serialize_map(Some(2))?;
                object.serialize_entry("type", "GeometryCollection")?;
                object.serialize_entry("geometries", &shapes.iter().map(GeoJson).collect::<Vec<_>>())?;
                object.end()
            }
        }
    }
}

fn geometry<S: Serializer>(
    serializer: S,
    kind: &str,
    coordinates: impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_map(Some(2))?;
    object.serialize_entry("type", kind)?;
    object.serialize_entry("coordinates", &coordinates)?;
    object.end()
}

fn each<T, U>(items: &[T], convert: impl Fn(&T) -> U) -> Vec<U> {
    items.iter().map(convert).collect()
}

fn position(coord: &Coord) -> [f64; 2] {
    [coord.x, coord.y]
}

fn line(line: &LineString) -> Vec<[f64; 2]> {
    each(&line.0, position)
}

fn rings(polygon: &Polygon) -> Vec<Vec<[f64; 2]>> {
    std::iter::once(polygon.exterior()).chain(polygon.interiors()).map(line).collect()
}

#[test]
fn a_polygon_lists_its_outside_and_then_its_holes() {
    let ring = |size: f64| LineString::from(vec![(0.0, 0.0), (size, 0.0), (0.0, size)]);
    let shape = Shape::Polygon(Polygon::new(ring(2.0), vec![ring(1.0)]));
    let rings = [2.0, 1.0].map(|size| [[0.0, 0.0], [size, 0.0], [0.0, size], [0.0, 0.0]]);
    assert_eq!(
        serde_json::json!(GeoJson(&shape)),
        serde_json::json!({"type": "Polygon", "coordinates": rings})
    );
}
