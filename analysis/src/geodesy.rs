//! Distance, course and propagation on the sphere of [`EARTH_RADIUS_M`]. Angles are in degrees.

use geo::{Bearing, Destination, Distance, HaversineMeasure};
use vicus_schema::{EARTH_RADIUS_M, Point};

const EARTH: HaversineMeasure = HaversineMeasure::new(EARTH_RADIUS_M);

/// Nearer to a pole than this, the textbook formula takes an arcsine at its flat end.
const POLAR_LATITUDE: f64 = 89.0;

/// How an angle is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Angle {
    /// From east, counter-clockwise.
    Course,
    /// From north, clockwise.
    Bearing,
}

impl Angle {
    /// Turns a bearing into this kind of angle, or back: the mapping is its own inverse.
    fn mirror(self, degrees: f64) -> f64 {
        match self {
            Self::Course => 90.0 - degrees,
            Self::Bearing => degrees,
        }
    }
}

/// The great-circle distance.
pub fn distance_m(from: Point, to: Point) -> f64 {
    EARTH.distance(xy(from), xy(to))
}

/// The direction in which the great circle leaves `from`, from -180 to 180. Equal points give 0.
pub fn course(from: Point, to: Point, kind: Angle) -> f64 {
    if from == to { 0.0 } else { wrap(kind.mirror(EARTH.bearing(xy(from), xy(to)))) }
}

/// Where a great circle leads. At a pole, north is the way that the point's own meridian runs.
pub fn propagate(from: Point, angle: f64, kind: Angle, distance_m: f64) -> Point {
    let bearing = kind.mirror(angle);
    let to = EARTH.destination(xy(from), bearing, distance_m);
    if from.lat.abs() < POLAR_LATITUDE && to.y().abs() < POLAR_LATITUDE {
        return Point { lon: to.x(), lat: to.y() };
    }
    // The same journey as a vector, with x in the plane of the starting meridian.
    let (sin_lat, cos_lat) = from.lat.to_radians().sin_cos();
    let (east, north) = bearing.to_radians().sin_cos();
    let (along, stay) = (distance_m / EARTH_RADIUS_M).sin_cos();
    let (x, y, z) =
        (cos_lat * stay - sin_lat * north * along, east * along, sin_lat * stay + cos_lat * north * along);
    Point { lon: wrap(from.lon + y.atan2(x).to_degrees()), lat: z.atan2(x.hypot(y)).to_degrees() }
}

/// The same angle from -180 to 180. One that already is stays exact.
pub(crate) fn wrap(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
}

fn xy(point: Point) -> geo::Point {
    geo::Point::new(point.lon, point.lat)
}
