//! Coordinates in any reference system become WGS 84 degrees, or a fault with a hint.

mod datum;
mod prj;
mod table;

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use foldhash::HashMap;
use serde_json::Value;
use vicus_schema::Point;

use self::table::{Axes, System};
use crate::error::{Error, Fault, Result};

/// Some tools write 180.00000000000006.
const SLACK_DEGREES: f64 = 1e-6;
/// Data often reaches a little past a system's stated area.
const AREA_MARGIN_DEGREES: f64 = 0.1;
/// A conversion that may be this far off says so.
const NOTABLE_ERROR_M: f64 = 5.0;

/// A reference system. The default is WGS 84.
#[derive(Clone, Default)]
pub(crate) struct Crs(Option<Arc<System>>);

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl std::fmt::Debug for Crs {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl Crs {
    /// `EPSG:3067`, `3067`, or GeoJSON's `urn:ogc:def:crs:EPSG::3067`.
    pub(crate) fn named(name: &str) -> Result<Self> {
        /// Each row of a file may name its system.
        static KNOWN: LazyLock<Mutex<HashMap<String, Arc<System>>>> = LazyLock::new(Mutex::default);
        let upper = name.trim().to_uppercase();
        let code = upper.rsplit([':', '/', '#']).next().unwrap_or_default();
        if matches!(code, "4326" | "CRS84" | "WGS84") {
            return Ok(Self(None));
        }
        let code =
            if upper == code || upper.contains("EPSG") { code.trim_start_matches([' ', '0']) } else { "" };
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(code) {
            let failed = |problem| Error::Option(format!("the reference system {name:?} {problem}"));
            known.insert(code.to_owned(), Arc::new(table::system(code).map_err(failed)?));
        }
        Ok(Self(known.get(code).cloned()))
    }

    /// The system of GeoJSON's `crs` member, of Esri's `spatialReference` or of PROJJSON.
    pub(crate) fn declared(member: &Value) -> Result<Option<Self>> {
        let (properties, id) = (&member["properties"], &member["id"]);
        let codes = [&member["latestWkid"], &member["wkid"], &id["code"]];
        let names =
            [member, &properties["name"], &properties["code"], &properties["urn"], &properties["href"]];
        let text =
            |value: &Value| value.as_str().map(String::from).or(value.as_u64().map(|code| code.to_string()));
        match (codes.into_iter().chain(names).find_map(text), member["wkt"].as_str()) {
            // Esri's own code for Web Mercator.
            (Some(name), _) if name == "102100" => Self::named("3857").map(Some),
            (Some(name), _) if name.contains('[') => Self::described("", 0, &name),
            (Some(name), _) => Self::named(&name).map(Some),
            (None, Some(text)) => Self::described("", 0, text),
            (None, None) if member["type"] == "ProjectedCRS" => {
                Err(Error::Option("the reference system has no code".into()))
            }
            (None, None) => Ok(None),
        }
    }

    /// The system with this authority's code, or else with this well-known text, if there is any.
    pub(crate) fn described(authority: &str, code: i64, text: &str) -> Result<Option<Self>> {
        if authority.eq_ignore_ascii_case("EPSG") && code > 0 {
            return Self::named(&code.to_string()).map(Some);
        } else if !text.contains('[') || text.starts_with("LOCAL_CS") {
            return Ok(None);
        }
        match prj::read(text).map_err(|problem| Error::Option(format!("the reference system {problem}")))? {
            prj::Described::Code(code) => Self::named(&code).map(Some),
            prj::Described::Own(system) => Ok(Some(Self(Some(Arc::new(system))))),
        }
    }

    /// WGS 84 in whole numbers, of which so many make a degree.
    pub(crate) fn in_steps(steps: f64) -> Option<Self> {
        let system = System {
            name: format!("1/{steps} degrees"),
            axes: Axes::Angles(steps.recip()),
            ..table::system("4326").ok()?
        };
        Some(Self(Some(Arc::new(system))))
    }

    /// Such as `EPSG:3067`.
    pub(crate) fn name(&self) -> &str {
        self.0.as_ref().map_or("EPSG:4326", |system| &system.name)
    }

    pub(crate) fn is_projected(&self) -> bool {
        self.0.as_ref().is_some_and(|system| matches!(system.axes, Axes::Projected(_)))
    }

    /// Why a point that this system gave may be in the wrong place.
    pub(crate) fn doubt(&self, point: Point) -> Option<String> {
        let System { name, datum, area_of_use, error_m, .. } = self.0.as_deref()?;
        if !area_of_use.holds(point, AREA_MARGIN_DEGREES) {
            return Some(format!(
                "a point lies outside the area of use of {name}: x and y may be swapped, or the system wrong"
            ));
        }
        let Some(metres) = datum.accuracy_m(point).map(|accuracy_m| accuracy_m.max(*error_m)) else {
            let metres = rounded_up(error_m.max(500.0));
            return Some(format!(
                "{name} has no shift to WGS 84 of known accuracy: its error may be {metres} m or more"
            ));
        };
        (metres >= NOTABLE_ERROR_M).then(|| {
            format!("{name} converts to WGS 84 with an error of up to about {} m", rounded_up(metres))
        })
    }

    /// The `x` and `y` for which [`point`](Self::point) gives this one.
    pub(crate) fn coordinates(&self, point: Point) -> Result<(f64, f64), String> {
        let Some(system) = self.0.as_deref() else { return Ok((point.lon, point.lat)) };
        let Point { lat, lon } = system.datum.before_shift(point);
        let lon = (lon - system.prime_meridian + 180.0).rem_euclid(360.0) - 180.0;
        let rounded = |number: f64, steps: f64| (number * steps).round() / steps;
        match &system.axes {
            Axes::Angles(degrees) => Ok((rounded(lon / degrees, 1e8), rounded(lat / degrees, 1e8))),
            Axes::Projected(systems) => {
                let mut place = (lon.to_radians(), lat.to_radians(), 0.0);
                match proj4rs::transform::transform(&systems.1, &systems.0, &mut place) {
                    Ok(()) if (place.0 + place.1).is_finite() => {
                        Ok((rounded(place.0, 1e3), rounded(place.1, 1e3)))
                    }
                    _ => Err(format!("it lies outside {}", system.name)),
                }
            }
        }
    }

    /// `x` is the longitude or the easting.
    pub(crate) fn point(&self, x: f64, y: f64) -> Result<Point, Fault> {
        let Some(system) = self.0.as_deref() else { return in_range(x, y) };
        let (lon, lat) = match &system.axes {
            Axes::Angles(degrees) => (x * degrees, y * degrees),
            Axes::Projected(_) if x.abs() <= 180.0 && y.abs() <= 90.0 && x.fract() != 0.0 => {
                return Err(Fault::new(
                    "these look like degrees, but the reference system is a projected one",
                ));
            }
            Axes::Projected(systems) => {
                let mut place = (x, y, 0.0);
                proj4rs::transform::transform(&systems.0, &systems.1, &mut place).map_err(|cause| {
                    Fault::new(format!("this lies outside the reference system ({cause})"))
                })?;
                (place.0.to_degrees(), place.1.to_degrees())
            }
        };
        let Point { lat, lon } = in_range(lon, lat)?;
        let lon = lon + system.prime_meridian;
        Ok(system
            .datum
            .to_wgs84(Point { lat, lon: if lon.abs() > 180.0 { lon - 360_f64.copysign(lon) } else { lon } }))
    }
}

/// To one significant figure, so that a file's rows share a warning.
fn rounded_up(metres: f64) -> f64 {
    let step = 10_f64.powf(metres.log10().floor());
    (metres / step).ceil() * step
}

fn in_range(lon: f64, lat: f64) -> Result<Point, Fault> {
    if lat.abs() <= 90.0 + SLACK_DEGREES && lon.abs() <= 180.0 + SLACK_DEGREES {
        return Ok(Point { lat: lat.clamp(-90.0, 90.0), lon: lon.clamp(-180.0, 180.0) });
    }
    Err(Fault::new(if lat.abs() > 360.0 && lon.abs() > 360.0 {
        "these coordinates look projected: name their reference system with --crs EPSG:N"
    } else if lat.abs() <= 180.0 && lon.abs() <= 90.0 {
        "a latitude lies between -90 and 90: latitude and longitude may be swapped"
    } else if lat.abs() > 90.0 {
        "a latitude lies between -90 and 90"
    } else {
        "a longitude lies between -180 and 180"
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lambert_93_agrees_with_the_french_address_register() {
        // The Base Adresse Nationale publishes both pairs for 1 Avenue du Général Lemonnier, Paris.
        let point = Crs::named("epsg:2154").unwrap().point(650_852.91, 6_862_571.27).unwrap();
        assert!(point.metres_to(Point { lat: 48.861299, lon: 2.330113 }) < 0.2, "{point:?}");
    }

    /// Each position is pyproj's for the point, with x first.
    #[test]
    fn odd_axes_units_meridians_and_datums_agree_with_pyproj() {
        for (code, x, y, lat, lon) in [
            ("5513", 1_043_823.2, 743_011.7, 50.08, 14.42),
            ("2065", 1_043_823.2, 743_011.7, 50.08, 14.42),
            ("3167", 20_411.4, 17_273.8, 3.140001, 101.69),
            ("4807", 0.014993, 54.288966, 48.86, 2.35),
            ("5174", 198_163.5, 451_968.3, 37.57, 126.98),
            ("2097", 198_418.8, 451_968.2, 37.57, 126.98),
            ("31282", -21_917.8, 5_295_754.0, 47.8, 13.04),
            ("4267", -122.398956, 37.800111, 37.8, -122.4),
            ("26910", 552_821.4, 4_183_794.5, 37.8, -122.4),
            ("2053", 94_952.9, 2_899_340.0, -26.2, 28.05),
            ("27700", 530_591.2, 179_571.1, 51.5, -0.12),
            ("2263", 987_020.7, 212_522.0, 40.75, -73.99),
            ("3857", 2_776_308.1, 8_437_684.2, 60.17, 24.94),
        ] {
            let point = Crs::named(code).unwrap().point(x, y).unwrap();
            assert!(point.metres_to(Point { lat, lon }) < 2.0, "{code}: {point:?}");
            let back = Crs::named(code).unwrap().coordinates(point).unwrap();
            assert!((back.0 - x).hypot(back.1 - y) < if y > 90.0 { 0.01 } else { 1e-6 }, "{code}: {back:?}");
        }
    }

    #[test]
    fn a_rough_datum_and_a_stray_point_raise_a_doubt() {
        let doubt = |code, x, y| Crs::named(code).map(|crs| crs.doubt(crs.point(x, y).unwrap())).unwrap();
        assert!(doubt("4267", -122.4, 37.8).unwrap().contains("an error of up to about"));
        assert!(doubt("3067", 6_672_000.0, 385_000.0).unwrap().contains("outside the area of use"));
        assert_eq!(doubt("3067", 385_000.0, 6_672_000.0), None);
    }

    #[test]
    fn unknown_systems_are_refused() {
        for name in ["EPSG:1", "EPSG:999999", "ESRI:3067", "utm", ""] {
            assert!(Crs::named(name).is_err(), "{name}");
        }
    }
}
