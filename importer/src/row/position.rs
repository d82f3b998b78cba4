//! A row's position: from its coordinates, else from its geometry.

use vicus_schema::{Point, Record};

use super::Cells;
use crate::crs::Crs;
use crate::error::Fault;
use crate::field::Field;
use crate::geometry;
use vicus_text::parse_coordinate;

const EAST_WEST: [char; 4] = ['E', 'W', 'e', 'w'];
const NORTH_SOUTH: [char; 4] = ['N', 'S', 'n', 's'];

/// `doubt` hears of a position that may be wrong, and of a geometry that is passed over.
pub(super) fn place(
    cells: Cells<'_>,
    record: &mut Record,
    mut doubt: impl FnMut(String),
) -> Result<(), Fault> {
    let crs = cells.crs;
    let (mut lat, mut lon, mut pair, mut shape) = (None, None, None, None);
    for (column, field) in &cells.columns.fields {
        let slot = match field {
            Field::Lat => &mut lat,
            Field::Lon => &mut lon,
            Field::LatLon => &mut pair,
            Field::Geometry => &mut shape,
            _ => continue,
        };
        *slot = slot.or(Some(*column).filter(|&column| !cells.at(column).is_empty()));
    }
    let has_coordinates = lat.and(lon).or(pair).is_some();
    // Beside coordinates, a column called `shape` may mean something else, or be in another reference system.
    let shape = shape.filter(|&column| !has_coordinates || geometry::is_written_in(cells.at(column)));
    let is_feature = shape.is_some_and(|column| cells.at(column).starts_with('{'));
    let on_shape = match shape.map(|column| (column, of_shape(cells.at(column), crs, record))) {
        Some((column, Err(fault))) if has_coordinates && !fault.is_grave => {
            doubt(format!("ignored an unusable geometry in column {:?}", cells.columns.header[column]));
            None
        }
        Some((column, found)) => Some(found.map_err(|fault| cells.blame(column, fault))?),
        None => None,
    };
    let in_crs = |point| (point, crs.doubt(point));
    let (point, position_doubt) = match (lat.zip(lon), pair, on_shape) {
        (.., Some(found)) if is_feature && record.shape.is_none() => found,
        (Some((lat, lon)), _, on_shape) => {
            of_columns(cells, lat, lon, crs).map(in_crs).or_else(|fault| on_shape.ok_or(fault))?
        }
        (None, Some(column), on_shape) => (of_pair(cells.at(column), crs).map(in_crs))
            .or_else(|fault| on_shape.ok_or_else(|| cells.blame(column, fault)))?,
        (None, None, Some(found)) => found,
        (None, None, None) if cells.columns.dialect.is_supplement => (Point::default(), None),
        (None, None, None) => {
            let missing = if lat.is_some() { Field::Lon } else { Field::Lat };
            let fault = Fault::new("the row has no position");
            return Err(cells
                .columns
                .of(&missing)
                .map_or(fault.clone(), |column| cells.blame(column, fault)));
        }
    };
    record.point = point;
    position_doubt.into_iter().for_each(doubt);
    Ok(())
}

/// A point on the shape, and any doubt of it. The geometry's own system comes first, unless it cannot be right.
fn of_shape(cell: &str, given: &Crs, record: &mut Record) -> Result<(Point, Option<String>), Fault> {
    let (shape, own) = geometry::parse(cell)?;
    let mut attach = |crs: &Crs| geometry::attach(&shape, crs, record).map(|point| (point, crs.doubt(point)));
    match own {
        Some(own) if *given != Crs::default() => attach(&own).or_else(|_| attach(given)),
        own => attach(own.as_ref().unwrap_or(given)),
    }
}

/// A position in degrees, from a latitude and a longitude or from one text that holds both.
pub fn parse_point(parts: &[&str]) -> Option<Point> {
    let crs = Crs::default();
    match *parts {
        [pair] => of_pair(pair, &crs).ok(),
        [lat, lon] => crs.point(coordinate(lon, NORTH_SOUTH).ok()?, coordinate(lat, EAST_WEST).ok()?).ok(),
        _ => None,
    }
}

fn coordinate(text: &str, other_axis: [char; 4]) -> Result<f64, Fault> {
    let number = parse_coordinate(text).ok_or_else(|| Fault::new("not a number"))?;
    if text.starts_with(other_axis) || text.ends_with(other_axis) {
        return Err(Fault::new("latitude and longitude may be swapped"));
    }
    Ok(number)
}

fn of_columns(cells: Cells<'_>, lat: usize, lon: usize, crs: &Crs) -> Result<Point, Fault> {
    let number = |column, other_axis| {
        coordinate(cells.at(column), other_axis).map_err(|fault| cells.blame(column, fault))
    };
    let (y, x) = (number(lat, EAST_WEST)?, number(lon, NORTH_SOUTH)?);
    crs.point(x, y).map_err(|fault| cells.blame(if y.abs() > 90.0 { lat } else { lon }, fault))
}

fn of_pair(cell: &str, crs: &Crs) -> Result<Point, Fault> {
    // Square brackets are GeoJSON's, which has the longitude first.
    let (bare, is_lon_first) = (cell.trim_matches(['(', ')', '[', ']', ' ']), cell.starts_with('['));
    let numbers = [";", ", ", ",", " "].into_iter().find_map(|separator| {
        let (first, second) = bare.split_once(separator)?;
        let (lat, lon) = if is_lon_first { (second, first) } else { (first, second) };
        coordinate(lon.trim(), NORTH_SOUTH).ok().zip(coordinate(lat.trim(), EAST_WEST).ok())
    });
    let (x, y) = numbers.ok_or_else(|| Fault::new("not a latitude and then a longitude"))?;
    crs.point(x, y)
}
