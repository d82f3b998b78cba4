use serde_json::{Value, json};
use vicus_analysis::grid::{Cell, CellSize, Lattice, h3_cells, h3_outline};
use vicus_schema::Shape;

use crate::output::{Picture, Row, area, counted};
use crate::{PlaceList, Report, Result};

const SCORES: [&str; 5] = ["score", "score_nb", "score_znorm", "score_nb_znorm", "contents"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    Rectangles(CellSize),
    /// At this resolution.
    H3(u8),
}

/// The cells that hold a place.
pub fn grid(places: &PlaceList, kind: Cells) -> Result<Report> {
    let row = |mut values: Vec<Value>, cell: &Cell, shape: Shape| {
        let ids = cell.places.iter().map(|&place| places.id(place)).collect();
        values.extend([
            cell.places.len().into(),
            cell.neighbourhood.into(),
            cell.z_score.into(),
            cell.neighbourhood_z_score.into(),
            ids,
        ]);
        Row { values, shape: Some(shape), class: String::new() }
    };
    let (keys, summary, rows, description): (&[&str], _, Vec<Row>, _) = match kind {
        Cells::Rectangles(size) => {
            let lattice @ Lattice { columns, rows, cell_width, cell_height, .. } =
                Lattice::new(&places.points, size)?;
            let row = |cell: &Cell| {
                let (x, y) = lattice.position(cell.id);
                row(vec![cell.id.into(), x.into(), y.into()], cell, lattice.outline(cell.id).into())
            };
            let summary = json!({"places": places.len(), "num_columns": columns, "num_rows": rows, "cell_width": cell_width, "cell_height": cell_height});
            let cells = lattice.cells(&places.points).iter().map(row).collect();
            (&["cell_id", "cell_x", "cell_y"], summary, cells, format!("a grid of {columns} by {rows}"))
        }
        Cells::H3(resolution) => {
            let row =
                |cell: &Cell| row(vec![format!("{:x}", cell.id).into()], cell, area(h3_outline(cell.id)));
            let cells = h3_cells(&places.points, resolution)?.iter().map(row).collect();
            (
                &["cell_id"],
                json!({"places": places.len(), "h3": resolution}),
                cells,
                format!("H3 at resolution {resolution}"),
            )
        }
    };
    let title =
        format!("{} in {} of {description}", counted(places.len(), "place"), counted(rows.len(), "cell"));
    let report = Report::new(title, &[keys, &SCORES].concat(), summary);
    Ok(Report { rows, details: 1, ranked_by: Some(keys.len()), picture: Picture::Heat(keys.len()), ..report })
}
