use vicus_geocoder::Options;
use vicus_index::{Filter, Reader};
use vicus_schema::{Point, Record, Rect};

use crate::gazetteer::{GEOCODER, INDEX, index_of};

fn reverse(reader: &dyn Reader, lat: f64, lon: f64, layers: &[&str]) -> Vec<(String, f64)> {
    let filter = Filter { layers: layers.iter().map(|&layer| layer.into()).collect(), ..Filter::default() };
    let options = Options { filter, size: 3, ..Options::default() };
    let answer = GEOCODER.reverse(reader, Point { lat, lon }, None, &options).unwrap();
    answer.matches.into_iter().map(|found| (found.record.id, found.confidence)).collect()
}

#[test]
fn the_nearest_come_first_with_confidence_by_distance() {
    let expected = [("oak10".into(), 1.0), ("oak20".into(), 0.8), ("oak11".into(), 0.7)];
    assert_eq!(reverse(&**INDEX, 42.7, -73.7, &[]), expected);
    assert_eq!(reverse(&**INDEX, 53.9, -1.5, &["locality"]), [("leeds".into(), 0.5)]);
    assert_eq!(reverse(&**INDEX, 53.9, -1.5, &[]), []);
}

#[test]
fn polygons_answer_their_layers_and_are_the_fallback() {
    let triangle = |layer: &str, side: f64| Record {
        source: "test".into(),
        layer: layer.into(),
        id: layer.into(),
        names: vec![layer.into()],
        bbox: Some(Rect { min_lon: 0.0, min_lat: 0.0, max_lon: side, max_lat: side }),
        shape: Some(Box::new(
            geo::Triangle::from([(0.0, 0.0), (side, 0.0), (0.0, side)]).to_polygon().into(),
        )),
        ..Record::default()
    };
    let (_folder, reader) =
        index_of(vec![triangle("region", 4.0), triangle("locality", 1.0), triangle("district", 2.0)]);
    assert_eq!(reverse(&*reader, 0.2, 0.2, &[]), [("locality".into(), 0.5)]);
    assert_eq!(reverse(&*reader, 0.9, 0.9, &[]), [("region".into(), 0.5)]);
    assert_eq!(
        reverse(&*reader, 0.2, 0.2, &["region", "locality"]),
        [("locality".into(), 1.0), ("region".into(), 1.0)]
    );
    assert_eq!(reverse(&*reader, 0.9, 0.9, &["district"]), [("district".into(), 1.0)]);
}
