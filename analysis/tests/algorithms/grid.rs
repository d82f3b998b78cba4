use geo::Intersects;
use vicus_analysis::grid::{CellSize, Lattice, h3_cells, h3_outline};
use vicus_schema::Point;

use crate::{HELSINKI, expected, helsinki, items, number, scatter};

#[test]
fn cells_match_numpy() {
    let points = helsinki();
    for case in items(&expected("grid.json")["cases"]) {
        let ratio = case["cell_size_ratio"].as_f64();
        let size = CellSize::Degrees {
            width: case["cell_width"].as_f64(),
            height: case["cell_height"].as_f64(),
            ratio,
        };
        let lattice = Lattice::new(&points, size).unwrap();
        assert_eq!(
            [lattice.columns, lattice.rows],
            ["num_columns", "num_rows"].map(|name| number(&case[name]) as u64)
        );
        let cells = lattice.cells(&points);
        assert_eq!(cells.len(), items(&case["cells"]).len());
        for (cell, wanted) in cells.iter().zip(items(&case["cells"])) {
            let (x, y) = lattice.position(cell.id);
            let counts = [cell.id, x, y, cell.places.len() as u64, cell.neighbourhood as u64]
                .map(|count| count as f64);
            let found = counts.into_iter().chain([cell.z_score, cell.neighbourhood_z_score]);
            assert!(
                found.zip(items(wanted)).all(|(found, wanted)| (found - number(wanted)).abs() < 1e-8),
                "{wanted}"
            );
        }
    }
}

#[test]
fn one_spot_is_one_cell_with_no_deviation() {
    let points = [HELSINKI; 3];
    let lattice =
        Lattice::new(&points, CellSize::Degrees { width: None, height: None, ratio: None }).unwrap();
    let cells = lattice.cells(&points);
    assert_eq!((cells.len(), cells[0].neighbourhood, cells[0].z_score), (1, 3, 0.0));
}

#[test]
fn hexagons_hold_their_points_and_count_those_that_touch() {
    let points = scatter(Point { lat: -16.8, lon: 180.0 }, 900.0, 300, 1);
    let cells = h3_cells(&points, 9).unwrap();
    assert_eq!(cells.iter().map(|cell| cell.places.len()).sum::<usize>(), 300);
    let index = |id: u64| h3o::CellIndex::try_from(id).unwrap();
    for cell in &cells {
        let outline = h3_outline(cell.id);
        assert!(
            cell.places
                .iter()
                .map(|&at| points[at as usize])
                .all(|at| outline.intersects(&geo::Point::new(at.lon, at.lat)))
        );
        let near = cells.iter().filter(|other| index(cell.id).grid_distance(index(other.id)).unwrap() <= 1);
        assert_eq!(cell.neighbourhood, near.map(|other| other.places.len()).sum::<usize>());
    }
}
