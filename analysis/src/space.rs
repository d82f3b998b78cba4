//! Points become vectors, so that comparing distances needs no trigonometry and no special case at
//! the poles or the antimeridian: a chord grows with its arc.

use std::f64::consts::PI;

use vicus_schema::{EARTH_RADIUS_M, Point};

pub(crate) type Vector = [f64; 3];

/// How distance is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    /// In metres along great circles.
    #[default]
    Sphere,
    /// In the coordinates' own units, with `lon` as x and `lat` as y.
    Plane,
}

impl Space {
    pub(crate) fn vector(self, point: Point) -> Vector {
        match self {
            Self::Plane => [point.lon, point.lat, 0.0],
            Self::Sphere => {
                let (sin_lat, cos_lat) = point.lat.to_radians().sin_cos();
                let (sin_lon, cos_lon) = point.lon.to_radians().sin_cos();
                [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|unit| unit * EARTH_RADIUS_M)
            }
        }
    }

    /// The greatest [`squared`] value of two points at most `distance` apart.
    pub(crate) fn reach(self, distance: f64) -> f64 {
        let straight = match self {
            Self::Plane => distance,
            Self::Sphere if distance >= PI * EARTH_RADIUS_M => return f64::MAX,
            Self::Sphere => 2.0 * EARTH_RADIUS_M * (distance / (2.0 * EARTH_RADIUS_M)).sin(),
        };
        // Squaring rounds, and on a lattice pairs lie exactly at the distance.
        let mut reach = straight * straight;
        while reach.sqrt() > straight {
            reach = reach.next_down();
        }
        while reach.next_up().sqrt() <= straight {
            reach = reach.next_up();
        }
        reach
    }

    /// The distance that a [`squared`] value stands for.
    pub(crate) fn distance(self, squared: f64) -> f64 {
        match self {
            Self::Plane => squared.sqrt(),
            Self::Sphere => 2.0 * EARTH_RADIUS_M * (squared.sqrt() / (2.0 * EARTH_RADIUS_M)).min(1.0).asin(),
        }
    }
}

/// The square of the straight line between two vectors.
#[inline]
pub(crate) fn squared(a: &Vector, b: &Vector) -> f64 {
    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    x * x + y * y + z * z
}
