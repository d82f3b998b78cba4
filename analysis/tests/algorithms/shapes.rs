use std::f64::consts::PI;

use geo::{Area, BooleanOps, CoordsIter, GeodesicArea, Intersects, MultiPolygon};
use vicus_analysis::geodesy::{Angle, propagate};
use vicus_analysis::overlap::{Side, compare};
use vicus_analysis::shapes::{discs, hull, local_hulls};
use vicus_schema::Point;

use crate::{HELSINKI, east_of, scatter};

fn holds(shape: &MultiPolygon, point: Point) -> bool {
    shape.intersects(&geo::Point::new(point.lon, point.lat))
}

#[test]
fn only_the_hull_fills_a_ring_of_points() {
    let ring = |radius_m| {
        (0..40).map(move |step| propagate(HELSINKI, 9.0 * f64::from(step), Angle::Course, radius_m))
    };
    let points: Vec<Point> = ring(200.0).chain(ring(230.0)).collect();
    let shapes = [hull(&points), discs(&points, 50.0).unwrap(), local_hulls(&points, 50.0).unwrap()];
    let holding = |metres| shapes.each_ref().map(|shape| holds(shape, east_of(HELSINKI, metres)));
    assert_eq!(
        [holding(0.0), holding(215.0), holding(260.0)],
        [[true, false, false], [true; 3], [false, true, false]]
    );
}

#[test]
fn a_disc_has_its_area_anywhere() {
    for (lat, lon) in [(0.0, 0.0), (60.0, 25.0), (-16.8, 180.0)] {
        let area = discs(&[Point { lat, lon }; 3], 100.0).unwrap().geodesic_area_unsigned();
        assert!((area / (PI * 1e4) - 1.0).abs() < 0.02, "{area} at {lat}");
    }
    let polar = discs(&[Point { lat: 89.9999, lon: 10.0 }], 100.0).unwrap();
    assert!(
        holds(&polar, Point { lat: 89.9999, lon: -170.0 }) && !holds(&polar, Point { lat: 89.99, lon: 10.0 })
    );
}

#[test]
fn a_spot_and_a_line_still_have_an_area() {
    for points in [vec![HELSINKI; 5], vec![HELSINKI, east_of(HELSINKI, 80.0)]] {
        for shape in [hull(&points), local_hulls(&points, 100.0).unwrap()] {
            assert!(shape.unsigned_area() > 0.0 && points.iter().all(|&point| holds(&shape, point)));
        }
    }
}

#[test]
fn a_shape_on_the_antimeridian_is_cut_there() {
    let points = scatter(Point { lat: -16.8, lon: 180.0 }, 100.0, 60, 1);
    for shape in [hull(&points), discs(&points, 60.0).unwrap(), local_hulls(&points, 60.0).unwrap()] {
        assert!(
            shape.0.len() >= 2
                && shape.coords_iter().all(|corner| (179.99..180.000_001).contains(&corner.x.abs()))
        );
    }
}

#[test]
fn ground_is_shared_wherever_any_two_shapes_overlap() {
    let strip = |from: f64, to: f64| MultiPolygon::from(geo::Rect::new((from, 0.0), (to, 1.0)).to_polygon());
    let parts =
        compare(&[strip(0.0, 8.0), strip(20.0, 21.0)], &[strip(-1.0, 1.0), strip(5.0, 12.0)]).unwrap();
    let parts: Vec<_> = parts
        .iter()
        .map(|part| (part.side, part.first, part.second, part.shape.unsigned_area().round()))
        .collect();
    let wanted = [
        (Side::Shared, Some(0), Some(0), 1.0),
        (Side::Shared, Some(0), Some(1), 3.0),
        (Side::First, Some(0), None, 4.0),
        (Side::First, Some(1), None, 1.0),
        (Side::Second, None, Some(0), 1.0),
        (Side::Second, None, Some(1), 4.0),
    ];
    assert_eq!(parts, wanted);
}

#[test]
fn a_large_shape_among_many_gives_what_each_pair_alone_would() {
    let large = discs(&scatter(HELSINKI, 600.0, 40, 1), 90.0).unwrap();
    let small =
        Vec::from_iter(scatter(HELSINKI, 700.0, 60, 2).iter().map(|point| discs(&[*point], 30.0).unwrap()));
    let (mut shared, mut rests, mut large_rest) = (Vec::new(), Vec::new(), large.clone());
    for shape in &small {
        shared.push(shape.intersection(&large));
        rests.push(shape.difference(&large));
        large_rest = large_rest.difference(shape);
    }
    let expected = shared.into_iter().chain([large_rest]).chain(rests).filter(|shape| !shape.0.is_empty());
    let expected = Vec::from_iter(expected.map(|shape| shape.unsigned_area()));
    let parts = compare(&[large], &small).unwrap();
    assert!(parts.len() == expected.len() && parts.len() > 61);
    for (part, area) in parts.iter().zip(expected) {
        assert!((part.shape.unsigned_area() - area).abs() < 1e-12, "{:?}", (part.side, part.second));
    }
}
