use serde_json::json;
use vicus_analysis::keywords::{bounding_box, frequencies};

use crate::output::{Picture, Row, counted};
use crate::{Places, Report};

/// How many places have each keyword, and the box round them all.
pub fn keywords(places: &Places) -> Report {
    let counts = frequencies(places.all().flat_map(|place| places.categories(place)).copied());
    let title = format!("{} of {}", counted(counts.len(), "keyword"), counted(places.len(), "place"));
    let mut report = Report::new(title, &["keyword", "count", "share"], json!({"places": places.len()}));
    report.picture = Picture::Bars(1);
    if let Some(bounds) = bounding_box(&places.points) {
        let edges = [bounds.min_lon, bounds.min_lat, bounds.max_lon, bounds.max_lat];
        report.summary.insert("bbox".to_owned(), json!(edges));
        report.notes.push(format!("Bounding box: {}", edges.map(|edge| edge.to_string()).join(",")));
    }
    for (keyword, count) in counts {
        let name = places.category_name(keyword);
        let values = vec![name.into(), count.into(), (f64::from(count) / places.len() as f64).into()];
        report.rows.push(Row { values, shape: None, class: name.to_owned() });
    }
    report
}
