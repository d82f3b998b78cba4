//! Moves a point from a local datum to WGS 84, by the Helmert shift that suits its place best.

use vicus_schema::Point;

const WGS84_SEMI_AXES: [f64; 2] = [6_378_137.0, 6_356_752.314_245];

pub(super) struct Datum {
    pub semi_axes: [f64; 2],
    pub shifts: Vec<Shift>,
}

pub(super) struct Shift {
    pub bounds: Bounds,
    pub accuracy_m: Option<f64>,
    pub is_offshore: bool,
    /// Three metres, three seconds of arc that turn the position vector, and a scale in parts a million.
    /// Absent if the datum is as good as WGS 84.
    pub helmert: Option<[f64; 7]>,
}

/// West, south, east and north. West is the greater across the antimeridian.
#[derive(Clone, Copy)]
pub(super) struct Bounds(pub [f64; 4]);

impl Bounds {
    pub(super) const WORLD: Self = Self([-180.0, -90.0, 180.0, 90.0]);

    pub(super) fn holds(self, point: Point, margin_degrees: f64) -> bool {
        let [west, south, _, north] = self.0;
        (south - margin_degrees..=north + margin_degrees).contains(&point.lat)
            && (point.lon - west + margin_degrees).rem_euclid(360.0) <= self.width() + 2.0 * margin_degrees
    }

    fn width(self) -> f64 {
        let [west, _, east, _] = self.0;
        east - west + if east < west { 360.0 } else { 0.0 }
    }

    fn size(self) -> f64 {
        self.width() * (self.0[3].to_radians().sin() - self.0[1].to_radians().sin())
    }
}

impl Datum {
    /// PROJ's choice among the shifts that are meant for the point: the most accurate, and then the most local.
    fn shift_at(&self, point: Point) -> Option<&Shift> {
        let rank = |shift: &Shift| (shift.accuracy_m.unwrap_or(f64::INFINITY), shift.bounds.size());
        let fitting = self.shifts.iter().filter(|shift| shift.bounds.holds(point, 0.0));
        fitting.reduce(|best, next| if !next.is_offshore && rank(next) < rank(best) { next } else { best })
    }

    pub(super) fn to_wgs84(&self, point: Point) -> Point {
        let helmert = self.shift_at(point).or(self.shifts.first()).and_then(|shift| shift.helmert);
        let Some([dx, dy, dz, turns @ .., ppm]) = helmert else { return point };
        let ([x, y, z], scale) = (geocentric(point, self.semi_axes), 1.0 + ppm / 1e6);
        let [rx, ry, rz] = turns.map(|seconds| (seconds / 3600.0).to_radians());
        geodetic([
            dx + scale * (x - rz * y + ry * z),
            dy + scale * (rz * x + y - rx * z),
            dz + scale * (rx * y - ry * x + z),
        ])
    }

    /// The point that [`to_wgs84`](Self::to_wgs84) moves here. A shift hardly changes over its own length.
    pub(super) fn before_shift(&self, point: Point) -> Point {
        (0..3).fold(point, |guess, _| {
            let moved = self.to_wgs84(guess);
            let east = (point.lon - moved.lon + 180.0).rem_euclid(360.0) - 180.0;
            Point { lat: guess.lat + point.lat - moved.lat, lon: guess.lon + east }
        })
    }

    /// How far off [`to_wgs84`](Self::to_wgs84) may be here, if that is known.
    pub(super) fn accuracy_m(&self, point: Point) -> Option<f64> {
        match self.shift_at(point) {
            Some(shift) => shift.accuracy_m,
            // Where no shift is meant to be used, all of it is in doubt. A sphere's metres may be 1% short.
            None => Some(self.shifts.first()?.accuracy_m?.max(1.01 * point.metres_to(self.to_wgs84(point)))),
        }
    }
}

fn geocentric(point: Point, [a, b]: [f64; 2]) -> [f64; 3] {
    let ((sin_lat, cos_lat), (sin_lon, cos_lon)) =
        (point.lat.to_radians().sin_cos(), point.lon.to_radians().sin_cos());
    let radius = a * a / (a * cos_lat).hypot(b * sin_lat);
    [radius * cos_lat * cos_lon, radius * cos_lat * sin_lon, radius * (b / a).powi(2) * sin_lat]
}

/// By Bowring's formula, which is right to well under a millimetre near the surface.
fn geodetic([x, y, z]: [f64; 3]) -> Point {
    let ([a, b], ring) = (WGS84_SEMI_AXES, x.hypot(y));
    let ((sin, cos), gap) = ((z * a).atan2(ring * b).sin_cos(), a * a - b * b);
    let lat = (z + gap / b * sin.powi(3)).atan2(ring - gap / a * cos.powi(3));
    Point { lat: lat.to_degrees(), lon: y.atan2(x).to_degrees() }
}
