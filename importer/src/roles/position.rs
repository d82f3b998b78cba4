//! Finds the columns that hold the position, and which of its two numbers is which.

use geo::CoordsIter;
use vicus_schema::Point;
use vicus_text::{Conventions, Territory, parse_coordinate};

use super::columns::{Basis, Columns};
use super::sample::{Sample, Values};
use crate::crs::Crs;
use crate::field::Field;
use crate::parts::address::is_region_of;
use crate::parts::position::{apart, pair};
use crate::sense::Meaning;
use crate::{country, geometry};

/// Places within so many degrees of 0, 0 show that a file is about that sea.
const ROUND_ZERO: f64 = 5.0;

pub(super) fn settle(columns: &mut Columns, sample: &mut Sample, crs: &Crs, is_crs_given: bool) {
    let is_refuted = |column: usize, field: &Field| {
        let values = &sample.columns[column];
        let holds = match field {
            Field::LatLon | Field::LonLat => values.share(|cell| pair(apart(cell).1, false).is_some()),
            Field::Geometry => values.share(geometry::is_written_in),
            _ => return false,
        };
        holds == 0.0 && (!values.is_empty() || values.cells.len() > 9) && Some(column) != columns.geometry
    };
    columns.roles.retain(|it| it.basis == Basis::User || !is_refuted(it.column, &it.field));
    let has_shapes = columns.of(&Field::Geometry).is_some_and(|it| !sample.columns[it].is_empty());
    let may_guess = columns.dialect.is_open && !columns.is_pelias && !has_shapes;
    choose_axes(columns, sample, crs, may_guess);
    let has_degrees = |sample: &Sample, columns: &Columns| {
        numbers(columns, sample).iter().flatten().any(|&(x, y)| x.abs().max(y.abs()) <= 180.0)
    };
    let is_users = columns.roles.iter().any(|it| it.basis == Basis::User && it.field.is_position());
    if may_guess && !is_users && !crs.is_projected() && !has_degrees(sample, columns) {
        guess_one_column(columns, sample);
    }
    let mut is_guess = false;
    if may_guess
        && !is_users
        && numbers(columns, sample).iter().all(Option::is_none)
        && !columns.has(&Field::Geometry)
    {
        is_guess = guess_by_values(columns, sample);
    }
    if !columns.is_pelias && !is_users && !crs.is_projected() {
        put_in_order(columns, sample, is_guess);
    }

    let found = numbers(columns, sample);
    let is_projected = |&&(x, y): &&(f64, f64)| x.abs() > 360.0 && y.abs() > 360.0;
    let (projected, all) = (
        found.iter().flatten().filter(is_projected).count(),
        found.iter().flatten().filter(|it| **it != (0.0, 0.0)).count(),
    );
    columns.lacks_crs =
        !is_crs_given && *crs == Crs::default() && projected > 0 && projected == all && !has_shapes;
    if columns.lacks_crs
        && let Some(steps) = steps_in_a_degree(columns, sample)
    {
        (columns.crs, columns.lacks_crs) = (Crs::in_steps(steps), false);
        columns.doubts.push(format!(
            "took the coordinates as degrees times {steps}; if they are projected, give --crs EPSG:N"
        ));
    }
    let crs = &columns.crs.clone().unwrap_or(crs.clone());
    let on_shape = |row: usize| {
        let (shape, own) = geometry::parse(&sample.columns[columns.of(&Field::Geometry)?].cells[row]).ok()?;
        let first = shape.coords_iter().next()?;
        own.as_ref().unwrap_or(crs).point(first.x, first.y).ok()
    };
    let rows = sample.columns.first().map_or(0, |values| values.cells.len());
    let point = |row: usize| {
        on_shape(row).or_else(|| found.get(row).copied().flatten().and_then(|(x, y)| crs.point(x, y).ok()))
    };
    sample.points = (0..rows).map(point).collect();
    let others = Vec::from_iter(sample.points.iter().flatten().filter(|it| **it != Point::default()));
    let near = others.iter().filter(|it| it.lat.abs().max(it.lon.abs()) <= ROUND_ZERO).count();
    columns.is_round_zero = rows == 1 || near * 2 > others.len();
}

/// Some databases keep degrees as whole numbers. Few grids have two such large ones, or two below zero.
fn steps_in_a_degree(columns: &Columns, sample: &Sample) -> Option<f64> {
    let pairs = Vec::from_iter(numbers(columns, sample).into_iter().flatten().enumerate());
    let is_whole = |&(_, (x, y)): &(usize, (f64, f64))| {
        x.fract() == 0.0 && y.fract() == 0.0 && (x.abs().min(y.abs()) >= 1e7 || x.max(y) <= 0.0)
    };
    let is_said =
        sample.columns[columns.of(&Field::Lat)?].sense().has(&[Meaning::Lat]) && pairs.iter().all(is_whole);
    [1e6, 1e7].into_iter().filter(|_| is_said).find(|steps| {
        let points = Vec::from_iter(
            pairs.iter().map(|&(row, (x, y))| (row, Point { lat: y / steps, lon: x / steps })),
        );
        Merit::of(&points, sample).on_land > 0.9
    })
}

/// Each row's `x` and `y`, by the roles so far.
fn numbers(columns: &Columns, sample: &Sample) -> Vec<Option<(f64, f64)>> {
    let cells = |field| columns.of(&field).map(|column| sample.columns[column].cells.iter());
    let pairs = |field: Field| {
        Some(cells(field.clone())?.map(|cell| pair(apart(cell).1, field == Field::LonLat)).collect())
    };
    let axes = cells(Field::Lon)
        .zip(cells(Field::Lat))
        .map(|(xs, ys)| xs.zip(ys).map(|(x, y)| parse_coordinate(x).zip(parse_coordinate(y))).collect());
    axes.or_else(|| pairs(Field::LatLon)).or_else(|| pairs(Field::LonLat)).unwrap_or_default()
}

fn share_of_degrees(values: &Values) -> f32 {
    values.share(|cell| parse_coordinate(cell).is_some_and(|it| it.abs() <= 180.0 && it != 0.0))
}

/// Keeps one latitude and one longitude. A table may have them both in degrees and projected.
fn choose_axes(columns: &mut Columns, sample: &Sample, crs: &Crs, may_guess: bool) {
    for (field, word, letter, others) in [
        (Field::Lat, Meaning::Lat, Meaning::Y, [Meaning::Lon, Meaning::X]),
        (Field::Lon, Meaning::Lon, Meaning::X, [Meaning::Lat, Meaning::Y]),
    ] {
        let guessed = (0..sample.columns.len())
            .filter(|&column| may_guess && columns.is_free(column))
            .filter(|&column| {
                let (values, sense) = (&sample.columns[column], sample.columns[column].sense());
                let is_fractional = || {
                    values.share(|cell| {
                        parse_coordinate(cell).is_some_and(|it| it.fract() != 0.0 || it.abs() > 1e4)
                    }) >= 0.5
                };
                (sense.has(&[word]) && !sense.has(&others[..1])
                    || sense.has(&[letter]) && !sense.has(&others))
                    && is_fractional()
            });
        let named = columns.roles.iter().filter(|it| it.field == field).map(|it| (it.column, it.basis));
        let demerit = |&(column, basis): &(usize, Basis)| {
            let (values, sense) = (&sample.columns[column], sample.columns[column].sense());
            let is_misfit = values.is_empty() || (share_of_degrees(values) > 0.0) == crs.is_projected();
            (
                basis != Basis::User,
                is_misfit,
                basis,
                sense.has(&[Meaning::Other]),
                !sense.has(&[word]),
                values.fullness() < 0.5,
                sense.unknown,
            )
        };
        let Some((column, basis)) =
            named.chain(guessed.map(|column| (column, Basis::Guess))).min_by_key(demerit)
        else {
            continue;
        };
        columns.roles.retain(|it| it.field != field || it.basis == basis && basis != Basis::Guess);
        if basis == Basis::Guess {
            columns.guess(column, field);
        }
    }
    if !columns.has(&Field::Lat) || !columns.has(&Field::Lon) {
        columns.roles.retain(|it| it.basis == Basis::User || !matches!(it.field, Field::Lat | Field::Lon));
    }
}

/// A geometry, or two numbers, in one cell.
fn guess_one_column(columns: &mut Columns, sample: &Sample) {
    let is_pair = |cell: &str| {
        let is_degrees =
            |(x, y): (f64, f64)| x.abs().max(y.abs()) <= 180.0 && x.fract() != 0.0 && y.fract() != 0.0;
        pair(apart(cell).1, false).is_some_and(is_degrees)
    };
    let free = (0..sample.columns.len()).filter(|&column| columns.is_free(column));
    let found = free.filter_map(|column| {
        let values = &sample.columns[column];
        let (shapes, pairs) = (values.share(geometry::is_written_in), values.share(is_pair));
        let is_lon_first = values.sense().is_lon_first && !values.filled().any(|cell| cell.starts_with('['));
        let field = if shapes > pairs {
            Field::Geometry
        } else if is_lon_first {
            Field::LonLat
        } else {
            Field::LatLon
        };
        (shapes.max(pairs) >= 0.5).then(|| (column, field, shapes.max(pairs) * values.fullness()))
    });
    if let Some((column, field, _)) =
        found.reduce(|best, next| if next.2 > best.2 + 0.1 { next } else { best })
    {
        columns.roles.retain(|it| !matches!(it.field, Field::Lat | Field::Lon));
        columns.guess(column, field);
    }
}

/// Two columns side by side, of degrees with many decimals.
fn guess_by_values(columns: &mut Columns, sample: &Sample) -> bool {
    let is_fine =
        |cell: &str| cell.contains('°') || cell.rsplit_once(['.', ',']).is_some_and(|it| it.1.len() >= 3);
    let fits = |column: usize| {
        let values = &sample.columns[column];
        columns.is_free(column)
            && share_of_degrees(values) >= 0.8
            && values.share(is_fine) >= 0.7
            && !values.sense().has(&[Meaning::Other])
    };
    let Some(second) = (1..sample.columns.len()).find(|&at| fits(at - 1) && fits(at)) else { return false };
    columns.roles.retain(|it| !matches!(it.field, Field::Lat | Field::Lon));
    columns.guess(second - 1, Field::Lat);
    columns.guess(second, Field::Lon);
    true
}

/// How much sense a file's points make in one order of their numbers. Each is a share of the points.
struct Merit {
    possible: f32,
    /// In some country, or in the one that the row names.
    on_land: f32,
    /// In the commonest country.
    in_one: f32,
    /// In a country that has the row's region, or such postcodes as the row's.
    borne_out: f32,
}

impl Merit {
    fn of(points: &[(usize, Point)], sample: &Sample) -> Self {
        let column = |meanings: &[Meaning]| {
            sample.columns.iter().find(|it| it.sense().has(meanings) && !it.is_empty())
        };
        let named = column(&[Meaning::Country])
            .filter(|it| it.share(|cell| Territory::country(cell).is_some()) > 0.8);
        let (regions, codes) = (
            column(&[Meaning::Region, Meaning::Province, Meaning::State]),
            column(&[Meaning::Postcode, Meaning::Post]),
        );
        let mut placed = Vec::from_iter(
            points
                .iter()
                .map(|&(row, point)| (country::at(point), row))
                .filter(|it| !matches!(it.0, "" | "AQ")),
        );
        placed.sort_unstable();
        let share = |count: usize| count as f32 / points.len().max(1) as f32;
        let is_named = |&&(country, row): &&(&str, usize)| {
            named.and_then(|it| Territory::country(&it.cells[row])).is_none_or(|it| it.country == country)
        };
        let is_borne_out = |&&(country, row): &&(&str, usize)| {
            regions.is_some_and(|it| is_region_of(&it.cells[row], country))
                || codes.is_some_and(|it| {
                    // A country whose postcodes are not known takes any.
                    let own = Conventions::of(country);
                    !std::ptr::eq(own, Conventions::of("")) && own.is_postcode(&it.cells[row])
                })
        };
        Self {
            possible: share(
                points.iter().filter(|(_, it)| it.lat.abs() <= 90.0 && it.lon.abs() <= 180.0).count(),
            ),
            on_land: share(placed.iter().filter(is_named).count()),
            in_one: share(placed.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).max().unwrap_or(0)),
            borne_out: share(placed.iter().filter(is_borne_out).count()),
        }
    }
}

/// Turns latitude and longitude round if only then do the points make sense.
fn put_in_order(columns: &mut Columns, sample: &Sample, is_guess: bool) {
    let pairs = numbers(columns, sample).into_iter().enumerate();
    let pairs =
        Vec::from_iter(pairs.filter_map(|(row, pair)| Some((row, pair.filter(|it| *it != (0.0, 0.0))?))));
    let merit = |point: fn((f64, f64)) -> Point| {
        Merit::of(&Vec::from_iter(pairs.iter().map(|it| (it.0, point(it.1)))), sample)
    };
    let (read, turned) = (merit(|(lon, lat)| Point { lat, lon }), merit(|(lat, lon)| Point { lat, lon }));
    let lat = columns.of(&Field::Lat).zip(columns.of(&Field::Lon));
    let Some(first) = lat.map(|it| it.0).or(columns.of(&Field::LatLon)).or(columns.of(&Field::LonLat)) else {
        return;
    };
    let (sense, is_few) = (sample.columns[first].sense(), pairs.len() < 3);
    let has_country = sample.columns.iter().any(|it| it.sense().has(&[Meaning::Country]));
    let is_stated = sense.has(&[Meaning::Lat]) && !has_country || is_few && !is_guess && columns.keeps_gids;
    let is_better = read.on_land < 0.2 && turned.on_land > 0.9;
    let are_both_on_land = read.on_land.min(turned.on_land) > 0.5;
    let is_open =
        are_both_on_land && (is_guess || !sense.has(&[Meaning::Lat, Meaning::Y]) && !columns.keeps_gids);
    // To the surveyors of many countries, X points north.
    let may_be_surveyed = are_both_on_land && sense.has(&[Meaning::Y]) && !is_stated && pairs.len() > 9;
    // Where nothing else tells, a list is more likely of one country than across a border.
    let is_likelier = turned.borne_out > read.borne_out + 0.3
        || turned.borne_out >= read.borne_out && turned.in_one > 0.9_f32.max(read.in_one + 0.1);
    let is_swapped = read.possible < 0.1 && turned.possible > 0.9
        || is_better && !is_stated
        || (is_open || may_be_surveyed) && is_likelier
        || is_guess && turned.possible > read.possible;
    if is_swapped {
        for role in &mut columns.roles {
            role.field = match &role.field {
                Field::Lat => Field::Lon,
                Field::Lon => Field::Lat,
                Field::LatLon => Field::LonLat,
                Field::LonLat => Field::LatLon,
                other => other.clone(),
            };
        }
    }
    let other_way = match (columns.of(&Field::Lat), columns.of(&Field::Lon)) {
        (Some(lat), Some(lon)) => format!("{} {}", columns.flag("lat", lon), columns.flag("lon", lat)),
        _ => columns.flag(if columns.has(&Field::LatLon) { "lon_lat" } else { "lat_lon" }, first),
    };
    let doubt = match () {
        () if is_guess => "told the latitude and the longitude by their values alone",
        () if is_swapped => {
            "took latitude and longitude the other way round, as only then do the places make sense"
        }
        () if is_better && !is_few => {
            "most places lie at sea or in Antarctica: latitude and longitude may be swapped"
        }
        () if is_open && read.borne_out < turned.borne_out + 0.3 => {
            "could not tell which number is the latitude"
        }
        () => return,
    };
    columns.doubts.push(format!("{doubt}; {other_way} turns them round"));
}
