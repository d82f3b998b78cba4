//! A row's position: from its coordinates, else from its geometry.

use vicus_schema::{Point, Record};

use crate::cells::Cells;
use crate::crs::Crs;
use crate::error::Fault;
use crate::field::Field;
use crate::geometry;
use crate::parts::position::{EAST_WEST, NORTH_SOUTH, apart, coordinate, pair};
use crate::roles::Columns;

/// `doubt` hears of a position that may be wrong, and of a geometry that is passed over.
pub(super) fn place(
    cells: Cells<'_>,
    columns: &Columns,
    crs: &Crs,
    record: &mut Record,
    mut doubt: impl FnMut(String),
) -> Result<(), Fault> {
    let (mut lat, mut lon, mut both, mut shape) = (None, None, None, None);
    for role in &columns.roles {
        let slot = match role.field {
            Field::Lat => &mut lat,
            Field::Lon => &mut lon,
            Field::LatLon | Field::LonLat => &mut both,
            Field::Geometry => &mut shape,
            _ => continue,
        };
        *slot = slot.or(Some(role.column).filter(|&column| !cells.at(column).is_empty()));
    }
    let has_coordinates = lat.and(lon).or(both).is_some();
    // Beside coordinates, a column called `shape` may mean something else, or be in another reference system.
    let shape = shape.filter(|&column| !has_coordinates || geometry::is_written_in(cells.at(column)));
    let is_feature =
        shape.is_some_and(|column| Some(column) == columns.geometry || cells.at(column).starts_with('{'));
    let on_shape = match shape.map(|column| (column, of_shape(cells.at(column), crs, record))) {
        Some((column, Err(fault))) if has_coordinates && !fault.is_grave => {
            doubt(format!("ignored an unusable geometry in column {:?}", cells.header.names[column]));
            None
        }
        Some((column, found)) => Some(found.map_err(|fault| cells.blame(column, fault))?),
        None => None,
    };
    let in_crs = |point| (point, crs.doubt(point));
    let (point, position_doubt) = match (lat.zip(lon), both, on_shape) {
        (.., Some(found)) if is_feature && record.shape.is_none() => found,
        (Some((lat, lon)), _, on_shape) => {
            // Beside a projected shape, its point may be in degrees.
            let in_degrees = |fault| {
                of_columns(cells, lat, lon, &Crs::default())
                    .ok()
                    .filter(|_| is_feature)
                    .map(|it| (it, None))
                    .or(on_shape)
                    .ok_or(fault)
            };
            of_columns(cells, lat, lon, crs).map(in_crs).or_else(in_degrees)?
        }
        (None, Some(column), on_shape) => {
            (of_pair(cells.at(column), columns.of(&Field::LonLat) == Some(column), crs).map(in_crs))
                .or_else(|fault| on_shape.ok_or_else(|| cells.blame(column, fault)))?
        }
        (None, None, Some(found)) => found,
        (None, None, None) if columns.dialect.is_supplement => return Ok(()),
        (None, None, None) => {
            let missing = if lat.is_some() { Field::Lon } else { Field::Lat };
            let fault = Fault::new("the row has no position");
            return Err(columns.of(&missing).map_or(fault.clone(), |column| cells.blame(column, fault)));
        }
    };
    if point == Point::default()
        && record.shape.is_none()
        && !columns.is_round_zero
        && !columns.dialect.is_supplement
    {
        const UNKNOWN: &str = "the position is 0, 0, which mostly stands for none";
        if !columns.is_pelias {
            return Err(Fault::new(UNKNOWN));
        }
        doubt(UNKNOWN.into());
    }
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

fn of_columns(cells: Cells<'_>, lat: usize, lon: usize, crs: &Crs) -> Result<Point, Fault> {
    let number = |column, other_axis| {
        coordinate(cells.at(column), other_axis).map_err(|fault| cells.blame(column, fault))
    };
    let (y, x) = (number(lat, EAST_WEST)?, number(lon, NORTH_SOUTH)?);
    crs.point(x, y).map_err(|fault| cells.blame(if y.abs() > 90.0 { lat } else { lon }, fault))
}

fn of_pair(cell: &str, is_lon_first: bool, crs: &Crs) -> Result<Point, Fault> {
    let order = if is_lon_first {
        "not a longitude and then a latitude"
    } else {
        "not a latitude and then a longitude"
    };
    let (x, y) = pair(apart(cell).1, is_lon_first).ok_or_else(|| Fault::new(order))?;
    crs.point(x, y)
}
