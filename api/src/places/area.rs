//! The part of the map that a request is about.

use vicus_places::{Area, MapTile};

use crate::failure::Failure;
use crate::params::Params;
use crate::route::Param;

const LONGEST_SIDE_M: f64 = 200_000.0;

pub(crate) const RECT: &[Param] = &[
    Param::number(
        "boundary.rect.min_lon",
        "The west edge. East of the east edge, it crosses the antimeridian",
    ),
    Param::number("boundary.rect.min_lat", "The south edge"),
    Param::number("boundary.rect.max_lon", "The east edge"),
    Param::number("boundary.rect.max_lat", "The north edge. A side may be up to 200 km"),
    Param::text("tile", "A Web Mercator tile as zoom/x/y, in place of the rectangle"),
    Param::text("tile10", "A tile of zoom 10 as x_y, in place of the rectangle"),
];

pub(crate) fn area(params: &Params) -> Result<Area, Failure> {
    let edge = |at: usize, most: f64| params.number(RECT[at].name, -most..=most);
    let edges = [edge(0, 180.0)?, edge(1, 90.0)?, edge(2, 180.0)?, edge(3, 90.0)?];
    let of_tile = |text: &str| text.parse().map(MapTile::area).map_err(Failure::invalid);
    let area = match (edges, params.get("tile"), params.get("tile10")) {
        ([Some(west), Some(south), Some(east), Some(north)], None, None) => Area { west, south, east, north },
        ([None, None, None, None], Some(tile), None) => of_tile(tile)?,
        ([None, None, None, None], None, Some(tile)) => of_tile(&format!("10/{}", tile.replace('_', "/")))
            .map_err(|_| {
                Failure::invalid(format!("'tile10' must be x_y with each below 1024, not '{tile}'"))
            })?,
        _ => {
            let message = "give one of tile, tile10, or all four of boundary.rect.min_lon, min_lat, max_lon and max_lat";
            return Err(Failure::bad("GEO_CONSTRAINT_REQUIRED", message));
        }
    };
    if area.south >= area.north || area.west == area.east {
        return Err(Failure::invalid(
            "boundary.rect must have min_lat below max_lat, and min_lon apart from max_lon",
        ));
    }
    if area.side_m() > LONGEST_SIDE_M {
        let (side, most) = ((area.side_m() / 1e3).ceil(), LONGEST_SIDE_M / 1e3);
        return Err(Failure::bad(
            "AREA_EXCEEDED",
            format!("the area is {side} km across, and may be {most} km at most"),
        ));
    }
    Ok(area)
}
