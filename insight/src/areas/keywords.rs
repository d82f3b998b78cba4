use serde_json::json;
use vicus_analysis::keywords::frequencies;
use vicus_schema::Rect;

use crate::output::{Picture, Row, counted, dot};
use crate::{CountUnder, PlaceList, Report};

/// How many places have each keyword, and the box round them all.
pub fn keywords(places: &PlaceList) -> Report {
    let counts = frequencies(places.all().flat_map(|place| places.categories(place)).copied());
    let title = format!("{} of {}", counted(counts.len(), "keyword"), counted(places.len(), "place"));
    let mut report = Report::new(title, &["keyword", "count", "share"], json!({"places": places.len()}));
    report.picture = Picture::Bars(1);
    if let Some(bounds) = Rect::around(&places.points) {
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

/// The places themselves, with their keywords.
pub fn listing(places: &PlaceList) -> Report {
    let row = |place| {
        let (point, names) = (
            places.point(place),
            places.categories(place).iter().map(|&keyword| places.category_name(keyword)),
        );
        Row {
            values: vec![
                places.id(place).into(),
                places.name(place).into(),
                point.lat.into(),
                point.lon.into(),
                names.collect(),
            ],
            shape: Some(dot(point)),
            class: places
                .counted(place, CountUnder::Specific)
                .next()
                .map_or("No keyword", |keyword| places.category_name(keyword))
                .to_owned(),
        }
    };
    let report =
        Report::new(counted(places.len(), "place"), &["id", "name", "lat", "lon", "keywords"], json!({}));
    Report { rows: places.all().map(row).collect(), ..report }
}
