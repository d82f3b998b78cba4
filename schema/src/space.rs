use serde::{Deserialize, Serialize};

/// The sphere on which indexes and analyses measure.
pub const EARTH_RADIUS_M: f64 = 6_371_000.0;

/// A WGS 84 position in degrees. Indexes keep six decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub lat: f64,
    pub lon: f64,
}

impl Point {
    /// The haversine distance.
    pub fn metres_to(self, other: Self) -> f64 {
        let half_sine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let across = self.lat.to_radians().cos() * other.lat.to_radians().cos();
        let h = half_sine(other.lat - self.lat) + across * half_sine(other.lon - self.lon);
        2.0 * EARTH_RADIUS_M * h.min(1.0).sqrt().asin()
    }

    /// The position at the precision that an index keeps.
    pub fn rounded(self) -> Self {
        let round = |degrees: f64| (degrees * 1e6).round() / 1e6 + 0.0;
        Self { lat: round(self.lat), lon: round(self.lon) }
    }
}

/// A box in degrees, edges included. It never crosses the antimeridian.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rect {
    pub min_lon: f64,
    pub min_lat: f64,
    pub max_lon: f64,
    pub max_lat: f64,
}

impl Rect {
    /// The least box that holds the points, if there are any.
    pub fn around<'a>(points: impl IntoIterator<Item = &'a Point>) -> Option<Self> {
        points.into_iter().map(|&point| Self::from(point)).reduce(Self::union)
    }

    pub fn contains(&self, point: Point) -> bool {
        (self.min_lat..=self.max_lat).contains(&point.lat)
            && (self.min_lon..=self.max_lon).contains(&point.lon)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.min_lat <= other.max_lat
            && other.min_lat <= self.max_lat
            && self.min_lon <= other.max_lon
            && other.min_lon <= self.max_lon
    }

    /// The least box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            min_lon: self.min_lon.min(other.min_lon),
            min_lat: self.min_lat.min(other.min_lat),
            max_lon: self.max_lon.max(other.max_lon),
            max_lat: self.max_lat.max(other.max_lat),
        }
    }
}

impl From<Point> for Rect {
    fn from(Point { lat, lon }: Point) -> Self {
        Self { min_lon: lon, min_lat: lat, max_lon: lon, max_lat: lat }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distance_goes_the_short_way_across_the_antimeridian() {
        let metres = Point { lat: 0.0, lon: 179.5 }.metres_to(Point { lat: 0.0, lon: -179.5 });
        assert!((metres - 111_194.926_644).abs() < 1e-3, "{metres}");
    }
}
