use std::path::Path;

use geo::MultiPolygon;
use serde_json::{Value, json};
use vicus_analysis::overlap::{self, Side};
use vicus_importer::{ReadOptions, for_each_record};
use vicus_schema::{Record, Shape};

use crate::output::{Row, area, area_m2};
use crate::{Error, Report, Result};

const SIDES: [(Side, &str); 3] = [(Side::Shared, "shared"), (Side::First, "a"), (Side::Second, "b")];

/// The areas that the shapes of two files share, and those that are each one's own.
pub fn compare(first: &Path, second: &Path) -> Result<Report> {
    let ((first_ids, first_shapes), (second_ids, second_shapes)) = (read_areas(first)?, read_areas(second)?);
    let parts = overlap::compare(&first_shapes, &second_shapes)?;
    let classes =
        ["Shared".to_owned(), format!("Only {}", first.display()), format!("Only {}", second.display())];
    let title = format!("The areas of {} (a) and {} (b)", first.display(), second.display());
    let mut report = Report::new(title, &["part", "a", "b", "area_m2"], json!({}));
    report.ranked_by = Some(3);
    for ((side, name), class) in SIDES.into_iter().zip(classes) {
        let mut total = 0;
        for part in parts.iter().filter(|part| part.side == side) {
            let id = |ids: &[String], at: Option<usize>| Value::from(at.map(|at| ids[at].as_str()));
            let shape = area(part.shape.clone());
            total += area_m2(&shape);
            let values = vec![
                name.into(),
                id(&first_ids, part.first),
                id(&second_ids, part.second),
                area_m2(&shape).into(),
            ];
            report.rows.push(Row { values, shape: Some(shape), class: class.clone() });
        }
        report.summary.insert(format!("{name}_m2"), total.into());
        report.notes.push(format!("{class}: {total} m²"));
    }
    Ok(report)
}

fn read_areas(path: &Path) -> Result<(Vec<String>, Vec<MultiPolygon>)> {
    let mut areas = (Vec::new(), Vec::new());
    read_locations(path, |id, shape| match shape {
        Shape::Polygon(polygon) => areas.extend([(id, MultiPolygon::from(polygon))]),
        Shape::MultiPolygon(polygons) => areas.extend([(id, polygons)]),
        _ => {}
    })?;
    if areas.0.is_empty() {
        let what = "polygons: give the output of `vicus analyze clusters --json`".to_owned();
        return Err(Error::Lacking { file: path.display().to_string(), what });
    }
    Ok(areas)
}

/// Each record's id, with its shape or else its point.
pub(super) fn read_locations(path: &Path, mut visit: impl FnMut(String, Shape) + Send) -> Result<()> {
    for_each_record(&[path.to_owned()], &ReadOptions::default(), |Record { id, point, shape, .. }| {
        visit(id, shape.map_or_else(|| crate::output::dot(point), |shape| *shape));
    })?;
    Ok(())
}
