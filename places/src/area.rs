use std::f64::consts::PI;
use std::str::FromStr;

use vicus_schema::{Point, Rect};

use crate::sphere::METRES_PER_DEGREE;

/// A rectangle of the map. Where `west` is greater than `east`, it crosses the antimeridian.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

/// A Web Mercator tile, written `zoom/x/y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MapTile {
    pub(crate) zoom: u32,
    x: u32,
    y: u32,
}

impl MapTile {
    const DEEPEST: u32 = 22;

    pub fn area(self) -> Area {
        let share = |n: u32| f64::from(n) / f64::from(1 << self.zoom);
        let lon = |x| share(x) * 360.0 - 180.0;
        let lat = |y| (PI * (1.0 - 2.0 * share(y))).sinh().atan().to_degrees();
        Area { west: lon(self.x), south: lat(self.y + 1), east: lon(self.x + 1), north: lat(self.y) }
    }

    /// Where the point lies, from 0 to 1 rightwards and downwards.
    pub(crate) fn locate(self, point: Point) -> [f64; 2] {
        let count = f64::from(1 << self.zoom);
        let down = (1.0 - point.lat.to_radians().tan().asinh() / PI) / 2.0;
        [(point.lon + 180.0) / 360.0 * count - f64::from(self.x), down * count - f64::from(self.y)]
    }
}

impl FromStr for MapTile {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split('/').map(str::parse).collect::<Vec<Result<u32, _>>>()[..] {
            [Ok(zoom), Ok(x), Ok(y)] if zoom <= Self::DEEPEST && x.max(y) >> zoom == 0 => {
                Ok(Self { zoom, x, y })
            }
            _ => Err(format!(
                "'{text}' is not a tile: write zoom/x/y, with a zoom up to {} and x and y below 2^zoom",
                Self::DEEPEST
            )),
        }
    }
}

impl Area {
    /// The length of the longer side.
    pub fn side_m(self) -> f64 {
        let widest = 0f64.clamp(self.south, self.north).to_radians().cos();
        (self.degrees_wide() * widest).max(self.north - self.south) * METRES_PER_DEGREE
    }

    /// One, or one on each side of the antimeridian.
    pub(crate) fn rects(self) -> Vec<Rect> {
        let span = |min_lon, max_lon| Rect { min_lon, min_lat: self.south, max_lon, max_lat: self.north };
        if self.west <= self.east {
            vec![span(self.west, self.east)]
        } else {
            vec![span(self.west, 180.0), span(-180.0, self.east)]
        }
    }

    fn degrees_wide(self) -> f64 {
        self.east - self.west + if self.west > self.east { 360.0 } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn avuxis_tile_for_paris_holds_notre_dame() {
        let (tile, notre_dame) =
            ("10/518/352".parse::<MapTile>().unwrap(), Point { lat: 48.853, lon: 2.3499 });
        assert!(tile.area().rects()[0].contains(notre_dame));
        assert_eq!(tile.locate(notre_dame).map(|share| (share * 100.0) as u32), [68, 30]);
    }

    #[test]
    fn a_tile_must_exist() {
        for text in ["10/1024/0", "99/0/0", "1/0", "1/0/0/0", "1/-1/0", ""] {
            assert!(text.parse::<MapTile>().is_err(), "{text}");
        }
    }
}
