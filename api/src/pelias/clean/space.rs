//! Points, rectangles and circles.

use vicus_index::Circle;
use vicus_schema::{Point, Rect};

use super::Cleaner;

const RECT: [&str; 4] =
    ["boundary.rect.min_lat", "boundary.rect.max_lat", "boundary.rect.min_lon", "boundary.rect.max_lon"];
const CENTRE: [&str; 2] = ["boundary.circle.lat", "boundary.circle.lon"];
const RADIUS: &str = "boundary.circle.radius";
const DEFAULT_RADIUS_KM: f64 = 50.0;
const REVERSE_RADIUS_KM: (f64, f64) = (0.00001, 5.0);

impl Cleaner<'_> {
    pub(in crate::pelias) fn focus(&mut self) -> Option<Point> {
        self.point(["focus.point.lat", "focus.point.lon"], false)
    }

    pub(crate) fn circle(&mut self) -> Option<Circle> {
        let centre = self.point(CENTRE, self.get(RADIUS).is_some())?;
        let radius_km = self.radius_km(0.0, f64::INFINITY).unwrap_or(DEFAULT_RADIUS_KM);
        Some(Circle { centre, radius_m: radius_km * 1000.0 })
    }

    /// The point of reverse or nearby, and the radius in metres if one is given.
    pub(in crate::pelias) fn around_point(&mut self) -> Option<(Point, Option<f64>)> {
        if CENTRE.iter().any(|name| self.call.params.get(name).is_some()) {
            self.warn("boundary.circle.lat/boundary.circle.lon are currently unsupported");
        }
        let point = self.point(["point.lat", "point.lon"], true)?;
        self.echo.key(CENTRE[0]).number(point.lat).key(CENTRE[1]).number(point.lon);
        Some((point, self.radius_km(REVERSE_RADIUS_KM.0, REVERSE_RADIUS_KM.1).map(|km| km * 1000.0)))
    }

    pub(super) fn rect(&mut self) -> Option<Rect> {
        let edges = self.numbers(RECT, false)?;
        for (at, limit) in [90.0, 90.0, 180.0, 180.0].into_iter().enumerate() {
            if edges[at].abs() > limit {
                return self.fail_once(format!(
                    "{} value {} is outside range -{limit},{limit}",
                    RECT[at], edges[at]
                ));
            }
        }
        for at in [0, 2] {
            let (least, most) = (edges[at], edges[at + 1]);
            if least >= most {
                return self.fail_once(format!(
                    "{} ({least}) must be less than {} ({most})",
                    RECT[at],
                    RECT[at + 1]
                ));
            }
        }
        for (name, edge) in RECT.into_iter().zip(edges) {
            self.echo.key(name).number(edge);
        }
        let [min_lat, max_lat, min_lon, max_lon] = edges;
        Some(Rect { min_lon, min_lat, max_lon, max_lat })
    }

    fn radius_km(&mut self, least: f64, most: f64) -> Option<f64> {
        let radius_km = self.numbers([RADIUS], false)?[0].clamp(least, most);
        self.echo.key(RADIUS).number(radius_km);
        Some(radius_km)
    }

    fn point(&mut self, names: [&'static str; 2], is_required: bool) -> Option<Point> {
        let [lat, lon] = self.numbers(names, is_required)?;
        let point = wrap(lat, lon);
        self.echo.key(names[0]).number(point.lat).key(names[1]).number(point.lon);
        Some(point)
    }

    /// Numbers that come all together or not at all.
    fn numbers<const N: usize>(&mut self, names: [&str; N], is_required: bool) -> Option<[f64; N]> {
        let texts = names.map(|name| self.get(name));
        let given = texts.iter().flatten().count();
        if given == 0 && !is_required {
            return None;
        }
        if given < N {
            let (list, last, all) =
                (names[..N - 1].join(", "), names[N - 1], if N == 2 { "both" } else { "all" });
            return self.fail_once(format!("parameters {list} and {last} must {all} be specified"));
        }
        let mut numbers = [0.0; N];
        for (at, text) in texts.into_iter().flatten().enumerate() {
            let Some((number, rest)) = numeric_prefix(text) else {
                return self.fail_once(format!("missing param '{}'", names[at]));
            };
            if !rest.is_empty() && !self.call.route.is_lenient {
                return self.fail_once(format!("param '{}' is not a number", names[at]));
            } else if !rest.is_empty() {
                self.warn(format!("param '{}' is read as {number}", names[at]));
            }
            numbers[at] = number;
        }
        Some(numbers)
    }

    fn fail_once<T>(&mut self, error: String) -> Option<T> {
        if !std::mem::replace(&mut self.has_coordinate_error, true) {
            self.fail(error);
        }
        None
    }
}

/// The finite number that the text starts with, and the rest of the text.
pub(super) fn numeric_prefix(text: &str) -> Option<(f64, &str)> {
    /// Digits past this many change nothing, and the limit bounds the search.
    const LONGEST: usize = 64;
    let text = text.trim();
    let length = text.bytes().take(LONGEST).take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
    let (number, rest) =
        (1..=length).rev().find_map(|end| Some((text[..end].parse::<f64>().ok()?, &text[end..])))?;
    number.is_finite().then_some((number, rest))
}

/// Goes on over a pole or across the antimeridian, as a map that was panned too far does.
fn wrap(mut lat: f64, mut lon: f64) -> Point {
    let turn = |degrees: f64| {
        if degrees.abs() <= 180.0 { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
    };
    lat = turn(lat);
    if lat.abs() > 90.0 {
        lat = 180_f64.copysign(lat) - lat;
        lon += 180.0;
    }
    Point { lat, lon: turn(lon) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn numbers_are_read_by_their_prefix() {
        assert_eq!(numeric_prefix(" -1.5e2 "), Some((-150.0, "")));
        assert_eq!(numeric_prefix("60,17"), Some((60.0, ",17")));
        assert_eq!(numeric_prefix("24.9east"), Some((24.9, "east")));
        for text in ["", "north", "-", "NaN", "inf", "1e999"] {
            assert_eq!(numeric_prefix(text), None, "{text}");
        }
    }

    #[test]
    fn a_point_past_the_pole_comes_down_the_other_side() {
        assert_eq!(wrap(100.0, 24.94).rounded(), Point { lat: 80.0, lon: -155.06 });
        assert_eq!(wrap(-90.0, 180.0), Point { lat: -90.0, lon: 180.0 });
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_gives_a_point_on_the_globe_or_none(lat in "[-+0-9.eEé ]{0,9}", lon in "[-+0-9.eE]{0,9}") {
            if let (Some((lat, _)), Some((lon, _))) = (numeric_prefix(&lat), numeric_prefix(&lon)) {
                let point = wrap(lat, lon);
                prop_assert!(point.lat.abs() <= 90.0 && point.lon.abs() <= 180.0);
            }
        }
    }
}
