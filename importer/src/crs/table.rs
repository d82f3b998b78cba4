//! Reads a system from `data/crs.txt`, whose head describes it.

use std::sync::LazyLock;

use foldhash::HashMap;
use proj4rs::Proj;

use super::datum::{Bounds, Datum, Shift};

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    for line in include_str!("../../data/crs.txt").lines() {
        match line.as_bytes().first() {
            Some(b'S') => table.shifts.push(line),
            Some(b'D') => table.datums.push(line),
            Some(b'P' | b'X') => {
                let (line, systems) = line.rsplit_once('|').unwrap_or_default();
                let systems = systems.split(' ').filter_map(|system| system.split_once(':'));
                table.systems.extend(systems.map(|(code, datum)| (code, (line, datum))));
            }
            _ => {}
        }
    }
    table.errors =
        include_str!("../../data/crs-errors.txt").lines().filter_map(|it| it.split_once(' ')).collect();
    table
});

#[derive(Default)]
struct Table {
    shifts: Vec<&'static str>,
    datums: Vec<&'static str>,
    /// Each code's line, and the number of its datum.
    systems: HashMap<&'static str, (&'static str, &'static str)>,
    errors: HashMap<&'static str, &'static str>,
}

pub(super) struct System {
    /// Such as `EPSG:3067`.
    pub name: String,
    pub axes: Axes,
    /// East of Greenwich, in degrees.
    pub prime_meridian: f64,
    pub datum: Datum,
    pub area_of_use: Bounds,
    /// How far a point was seen to fall from where PROJ puts it, if its shift's own accuracy did not explain that.
    pub error_m: f64,
}

pub(super) enum Axes {
    /// Longitude and latitude, in units of so many degrees.
    Angles(f64),
    /// The projection, and longitude and latitude on the same ellipsoid.
    Projected(Box<(Proj, Proj)>),
}

impl Axes {
    /// From the words of a PROJ string, without their plus signs.
    pub(super) fn projected(words: &[&str], [a, b]: [f64; 2]) -> Result<Self, String> {
        let sphere = words.iter().find(|word| word.starts_with("R=")).map(ToString::to_string);
        let figure = sphere.unwrap_or(format!("a={a} +b={b}"));
        let parse = |words: &[&str]| {
            Proj::from_proj_string(&format!("+{} +{figure}", words.join(" +")))
                .map_err(|cause| unsupported(&cause))
        };
        Ok(Self::Projected(Box::new((parse(words)?, parse(&["proj=longlat"])?))))
    }
}

fn unsupported(why: &dyn std::fmt::Display) -> String {
    format!("is not supported ({why}): convert the file, as with ogr2ogr")
}

/// The system, or what is wrong with its code.
pub(super) fn system(code: &str) -> Result<System, String> {
    const UNKNOWN: &str = "is not known: give a code such as EPSG:3067";
    let &(line, datum) = TABLE.systems.get(code).ok_or(UNKNOWN)?;
    let [kind, definition, unit, bounds] = fields(line);
    if kind == "X" {
        return Err(unsupported(&definition));
    }
    let [_, semi_axes, shifts] = fields(datum.parse().map_or("", |at: usize| TABLE.datums[at]));
    let shifts = shifts.split(' ').filter_map(|at| Some(shift(TABLE.shifts[at.parse::<usize>().ok()?])));
    let datum = Datum { semi_axes: numbers(semi_axes), shifts: shifts.collect() };

    let (meridian, words): (Vec<_>, Vec<_>) = definition.split(' ').partition(|word| word.starts_with("pm="));
    let [prime_meridian] = numbers(meridian.concat().trim_start_matches("pm="));
    let axes = match unit.parse() {
        Ok(degrees) => Axes::Angles(degrees),
        Err(_) => Axes::projected(&words, datum.semi_axes)?,
    };
    let [error_m] = numbers(TABLE.errors.get(code).unwrap_or(&""));
    Ok(System {
        name: format!("EPSG:{code}"),
        axes,
        prime_meridian,
        datum,
        area_of_use: Bounds(numbers(bounds)),
        error_m,
    })
}

fn shift(line: &str) -> Shift {
    let [_, bounds, accuracy, offshore, helmert] = fields(line);
    Shift {
        bounds: Bounds(numbers(bounds)),
        accuracy_m: accuracy.parse().ok(),
        is_offshore: !offshore.is_empty(),
        helmert: (!helmert.is_empty()).then(|| numbers(helmert)),
    }
}

fn fields<const N: usize>(line: &str) -> [&str; N] {
    let mut fields = line.split('|');
    [(); N].map(|()| fields.next().unwrap_or_default())
}

/// Those that are absent are zero.
fn numbers<const N: usize>(text: &str) -> [f64; N] {
    let mut numbers = text.split(',');
    [(); N].map(|()| numbers.next().and_then(|number| number.parse().ok()).unwrap_or_default())
}
