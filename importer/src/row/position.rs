//! A row's position: from its coordinates, else from its geometry.

use vicus_schema::{Point, Record};

use super::Cells;
use crate::crs::Crs;
use crate::error::Fault;
use crate::field::Field;
use crate::geometry;
use crate::number::parse_coordinate;

pub(super) fn place(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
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
    let on_shape = shape.map(|column| {
        let attached =
            geometry::parse(cells.at(column)).and_then(|shape| geometry::attach(shape, crs, record));
        attached.map_err(|fault| cells.blame(column, fault))
    });
    let on_shape =
        on_shape.filter(|found| !has_coordinates || found.as_ref().err().is_none_or(|it| it.is_grave));
    record.point = match (lat.zip(lon), pair, on_shape.transpose()?) {
        (.., Some(point)) if is_feature && record.shape.is_none() => point,
        (Some((lat, lon)), _, on_shape) => {
            of_columns(cells, lat, lon, crs).or_else(|fault| on_shape.ok_or(fault))?
        }
        (None, Some(column), on_shape) => of_pair(cells.at(column), crs)
            .or_else(|fault| on_shape.ok_or_else(|| cells.blame(column, fault)))?,
        (None, None, Some(point)) => point,
        (None, None, None) if cells.columns.dialect.is_supplement => Point::default(),
        (None, None, None) => {
            let missing = if lat.is_some() { Field::Lon } else { Field::Lat };
            let fault = Fault::new("the row has no position");
            return Err(cells
                .columns
                .of(&missing)
                .map_or(fault.clone(), |column| cells.blame(column, fault)));
        }
    };
    Ok(())
}

fn of_columns(cells: Cells<'_>, lat: usize, lon: usize, crs: &Crs) -> Result<Point, Fault> {
    let number = |column: usize, other_axis: [char; 2]| {
        let cell = cells.at(column);
        let number = parse_coordinate(cell).ok_or_else(|| cells.blame(column, Fault::new("not a number")))?;
        if cell.starts_with(other_axis) || cell.ends_with(other_axis) {
            return Err(cells.blame(column, Fault::new("latitude and longitude may be swapped")));
        }
        Ok(number)
    };
    let (y, x) = (number(lat, ['E', 'W'])?, number(lon, ['N', 'S'])?);
    crs.point(x, y).map_err(|fault| cells.blame(if y.abs() > 90.0 { lat } else { lon }, fault))
}

fn of_pair(cell: &str, crs: &Crs) -> Result<Point, Fault> {
    // Square brackets are GeoJSON's, which has the longitude first.
    let (bare, is_lon_first) = (cell.trim_matches(['(', ')', '[', ']', ' ']), cell.starts_with('['));
    let numbers = [";", ", ", ",", " "].into_iter().find_map(|separator| {
        let (first, second) = bare.split_once(separator)?;
        parse_coordinate(first.trim()).zip(parse_coordinate(second.trim()))
    });
    let (first, second) = numbers.ok_or_else(|| Fault::new("not a latitude and a longitude"))?;
    if is_lon_first { crs.point(first, second) } else { crs.point(second, first) }
}
