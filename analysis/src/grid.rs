//! Counts of points in rectangular or H3 cells. Only cells that hold a point are returned.

use foldhash::HashMap;
use geo::MultiPolygon;
use h3o::{CellIndex, LatLng, Resolution};
use rayon::prelude::*;
use vicus_schema::{EARTH_RADIUS_M, Point, Rect};

use crate::error::{Result, check_limit, check_positive, check_range};
use crate::shapes;

/// Keeps cell ids below 2^53, which every JSON reader holds exactly.
const MAX_CELLS_A_SIDE: u64 = 50_000_000;

/// The side of a box that has none, about ten metres.
const LEAST_SIDE_DEGREES: f64 = 0.0001;

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The column times the number of rows plus the row, or the H3 index.
    pub id: u64,
    pub places: Vec<u32>,
    /// The places in this cell and those that touch it.
    pub neighbourhood: usize,
    /// Standard scores among the cells returned, or 0 when all are equal.
    pub z_score: f64,
    pub neighbourhood_z_score: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellSize {
    /// A side that is not given is `ratio` times the bounding box's. The usual ratio is a
    /// hundredth, or more if that would leave under four points for each cell.
    Degrees { width: Option<f64>, height: Option<f64>, ratio: Option<f64> },
    /// Square at the middle latitude.
    Metres(f64),
}

/// Rectangles from the south-west corner of the points' bounding box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    origin: Point,
    pub cell_width: f64,
    pub cell_height: f64,
    pub columns: u64,
    pub rows: u64,
}

impl Lattice {
    pub fn new(points: &[Point], size: CellSize) -> Result<Self> {
        let bounds = Rect::around(points).unwrap_or_else(|| Rect::from(Point::default()));
        let (box_width, box_height) = (bounds.max_lon - bounds.min_lon, bounds.max_lat - bounds.min_lat);
        let (cell_width, cell_height) = match size {
            CellSize::Degrees { width, height, ratio } => {
                let ratio = ratio.unwrap_or(((points.len() / 4).isqrt().clamp(1, 100) as f64).recip());
                check_positive("cell size ratio", ratio)?;
                let share = |side: f64| if side > 0.0 { side * ratio } else { LEAST_SIDE_DEGREES };
                (width.unwrap_or(share(box_width)), height.unwrap_or(share(box_height)))
            }
            CellSize::Metres(side) => {
                check_positive("cell size", side)?;
                let height = (side / EARTH_RADIUS_M).to_degrees();
                (height / bounds.min_lat.midpoint(bounds.max_lat).to_radians().cos(), height)
            }
        };
        check_positive("cell width", cell_width)?;
        check_positive("cell height", cell_height)?;
        // A side divided by a hundredth of itself may round to just over 100.
        let count = |side: f64, cell: f64| ((side / cell * (1.0 - 4.0 * f64::EPSILON)).ceil() as u64).max(1);
        let (columns, rows) = (count(box_width, cell_width), count(box_height, cell_height));
        check_limit(columns.max(rows), MAX_CELLS_A_SIDE, "cells a side", "use larger cells")?;
        Ok(Self {
            origin: Point { lon: bounds.min_lon, lat: bounds.min_lat },
            cell_width,
            cell_height,
            columns,
            rows,
        })
    }

    /// In order of id.
    pub fn cells(&self, points: &[Point]) -> Vec<Cell> {
        let id = |point: &Point| {
            let column = ((point.lon - self.origin.lon) / self.cell_width) as u64;
            let row = ((point.lat - self.origin.lat) / self.cell_height) as u64;
            column.min(self.columns - 1) * self.rows + row.min(self.rows - 1)
        };
        score(points.iter().map(id).collect(), |id| {
            let (column, row) = self.position(id);
            let around = |at: u64, count: u64| at.saturating_sub(1)..count.min(at + 2);
            around(column, self.columns)
                .flat_map(move |x| around(row, self.rows).map(move |y| x * self.rows + y))
        })
    }

    /// A cell's column and row.
    pub fn position(&self, id: u64) -> (u64, u64) {
        (id / self.rows, id % self.rows)
    }

    pub fn outline(&self, id: u64) -> geo::Polygon {
        let (column, row) = self.position(id);
        let corner = |column: u64, row: u64| geo::Coord {
            x: (self.origin.lon + column as f64 * self.cell_width).min(180.0),
            y: (self.origin.lat + row as f64 * self.cell_height).min(90.0),
        };
        geo::Rect::new(corner(column, row), corner(column + 1, row + 1)).to_polygon()
    }
}

/// In order of id.
pub fn h3_cells(points: &[Point], resolution: u8) -> Result<Vec<Cell>> {
    check_range("the H3 resolution", resolution, 0..=15)?;
    let resolution = Resolution::try_from(resolution).expect("the range was checked");
    let id = |point: &Point| LatLng::new(point.lat, point.lon).unwrap_or_default().to_cell(resolution).into();
    Ok(score(points.par_iter().map(id).collect(), |id| {
        CellIndex::try_from(id).into_iter().flat_map(|cell| cell.grid_disk::<Vec<_>>(1)).map(u64::from)
    }))
}

/// Empty for a number that is no H3 index.
pub fn h3_outline(id: u64) -> MultiPolygon {
    let corners = CellIndex::try_from(id).into_iter().flat_map(|cell| cell.boundary().to_vec());
    shapes::ring(corners.map(|corner| Point { lon: corner.lng(), lat: corner.lat() }))
}

/// `block` lists a cell and those that touch it.
fn score<I: Iterator<Item = u64>>(ids: Vec<u64>, block: impl Fn(u64) -> I) -> Vec<Cell> {
    let mut contents = HashMap::<u64, Vec<u32>>::default();
    for (place, id) in (0..).zip(ids) {
        contents.entry(id).or_default().push(place);
    }
    let cell = |(&id, places): (&u64, &Vec<u32>)| Cell {
        id,
        places: places.clone(),
        neighbourhood: block(id).filter_map(|near| contents.get(&near)).map(Vec::len).sum(),
        z_score: 0.0,
        neighbourhood_z_score: 0.0,
    };
    let mut cells: Vec<Cell> = contents.iter().map(cell).collect();
    cells.sort_unstable_by_key(|cell| cell.id);
    let own = z_scores(cells.iter().map(|cell| cell.places.len() as f64).collect());
    let around = z_scores(cells.iter().map(|cell| cell.neighbourhood as f64).collect());
    for (cell, scores) in cells.iter_mut().zip(own.zip(around)) {
        (cell.z_score, cell.neighbourhood_z_score) = scores;
    }
    cells
}

fn z_scores(values: Vec<f64>) -> impl Iterator<Item = f64> {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let deviation = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt();
    values.into_iter().map(move |value| if deviation > 0.0 { (value - mean) / deviation } else { 0.0 })
}
