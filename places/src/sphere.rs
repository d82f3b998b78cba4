//! Distances without trigonometry in the inner loop: a point is a unit vector, and near means a short chord.

use std::f64::consts::PI;

use vicus_schema::{EARTH_RADIUS_M, Point, Rect};

pub(crate) const METRES_PER_DEGREE: f64 = EARTH_RADIUS_M * PI / 180.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit([f64; 3]);

impl From<Point> for Unit {
    fn from(point: Point) -> Self {
        let (sin_lat, cos_lat) = point.lat.to_radians().sin_cos();
        let (sin_lon, cos_lon) = point.lon.to_radians().sin_cos();
        Self([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat])
    }
}

/// The square of the straight line between two points of the unit sphere. It orders as distance does.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Gap(f64);

impl Gap {
    pub(crate) fn between(Unit(a): Unit, Unit(b): Unit) -> Self {
        Self((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2))
    }

    /// The great-circle distance.
    pub(crate) fn metres(self) -> f64 {
        let chord = self.0.sqrt();
        // Up to 127 km, the arcsine's series is right to a nanometre or so.
        let angle = if chord < 0.02 {
            chord * (1.0 + self.0 * (1.0 / 24.0 + self.0 * (3.0 / 640.0)))
        } else {
            2.0 * (chord / 2.0).min(1.0).asin()
        };
        angle * EARTH_RADIUS_M
    }

    /// The square of the distance, for a walk: so short that the chord is the arc.
    pub(crate) fn square_metres(self) -> f64 {
        self.0 * (EARTH_RADIUS_M * EARTH_RADIUS_M)
    }
}

/// One box, or two where the area crosses the antimeridian.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Boxes(Rect, Option<Rect>);

impl Boxes {
    /// Boxes that hold every point within `margin_m` of the rectangle.
    pub(crate) fn around(rect: Rect, margin_m: f64) -> Self {
        let degrees = margin_m / METRES_PER_DEGREE + 1e-9;
        let (min_lat, max_lat) = ((rect.min_lat - degrees).max(-90.0), (rect.max_lat + degrees).min(90.0));
        let span = |min_lon, max_lon| Rect { min_lon, min_lat, max_lon, max_lat };
        if min_lat == -90.0 || max_lat == 90.0 {
            return Self(span(-180.0, 180.0), None);
        }
        let narrowest = rect.min_lat.abs().max(rect.max_lat.abs()).to_radians().cos();
        let across = (degrees.to_radians().sin() / narrowest).min(1.0).asin().to_degrees();
        match (rect.min_lon - across, rect.max_lon + across) {
            (west, east) if east - west >= 360.0 => Self(span(-180.0, 180.0), None),
            (west, east) if west < -180.0 => Self(span(-180.0, east), Some(span(west + 360.0, 180.0))),
            (west, east) if east > 180.0 => Self(span(west, 180.0), Some(span(-180.0, east - 360.0))),
            (west, east) => Self(span(west, east), None),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Rect> {
        std::iter::once(&self.0).chain(&self.1)
    }

    pub(crate) fn touch(&self, other: &Rect) -> bool {
        self.iter().any(|rect| rect.intersects(other))
    }
}

/// A circle, edge included, ready for many tests.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    centre: Unit,
    reach: Gap,
    pub(crate) boxes: Boxes,
}

impl Disc {
    pub(crate) fn new(centre: Point, radius_m: f64) -> Self {
        let chord = 2.0 * ((radius_m / EARTH_RADIUS_M).min(PI) / 2.0).sin();
        Self {
            centre: centre.into(),
            reach: Gap(chord * chord),
            boxes: Boxes::around(centre.into(), radius_m),
        }
    }

    /// How far the point is from the centre, if it is inside.
    pub(crate) fn gap_to(&self, point: Unit) -> Option<Gap> {
        Some(Gap::between(self.centre, point)).filter(|gap| *gap <= self.reach)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(512))]
        #[test]
        fn a_disc_agrees_with_the_haversine_anywhere(
            lat in prop_oneof![-90.0..90.0, 88.0..90.0], lon in prop_oneof![-180.0..180.0, 179.0..180.0],
            north in -3.0..3.0f64, east in -9.0..9.0f64, shrink in 0..6,
        ) {
            let scale = 0.1f64.powi(shrink);
            let centre = Point { lat, lon };
            let other = Point {
                lat: (lat + north * scale).clamp(-90.0, 90.0),
                lon: (lon + east * scale + 540.0) % 360.0 - 180.0,
            };
            let metres = centre.metres_to(other);
            let disc = Disc::new(centre, metres + 1e-6);
            prop_assert!((disc.gap_to(other.into()).unwrap().metres() - metres).abs() < 1e-6);
            prop_assert!(disc.boxes.touch(&other.into()));
            prop_assert!(metres < 1e-5 || Disc::new(centre, metres - 1e-5).gap_to(other.into()).is_none());
        }
    }
}
