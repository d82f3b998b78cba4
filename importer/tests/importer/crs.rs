//! A file's own word on its reference system counts, wherever it stands.

use vicus_importer::ReadOptions;
use vicus_schema::Point;

use crate::support::*;

/// pyproj's position for 385000, 6672000 in EPSG:3067.
const HELSINKI: Point = Point { lat: 60.168666, lon: 24.927458 };
const CRS: &str = r#""crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3067"}}"#;
const POINT: &str = r#""type": "Point", "coordinates": [385000, 6672000]"#;

#[test]
fn each_way_to_declare_a_system_gives_the_same_point() {
    let features =
        format!(r#""features": [{{"properties": {{"name": "A", "crs": "x"}}, "geometry": {{{POINT}}}}}]"#);
    for content in [
        format!("{{{CRS}, {features}}}").into_bytes(),
        format!("{{{features}, {CRS}, \"name\": \"shops\"}}\n").into_bytes(),
        gzip(format!("{{{features}, {CRS}}}")),
        format!(r#"{{"crs": {{"type": "EPSG", "properties": {{"code": 3067}}}}, {features}}}"#).into_bytes(),
        format!(r#"{{"properties": {{"name": "A"}}, "geometry": {{{POINT}, {CRS}}}}}"#).into_bytes(),
        b"name,wkt\nA,SRID=3067;POINT(385000 6672000)\n".to_vec(),
    ] {
        let point = read(&content)[0].point;
        assert!(point.metres_to(HELSINKI) < 0.2, "{point:?} from {}", String::from_utf8_lossy(&content));
    }
}

#[test]
fn a_geometrys_own_system_comes_before_the_flag() {
    let table = "name,wkt\nA,SRID=4326;POINT(24.9 60.1)\nB,POINT(385000 6672000)\nC,SRID=1;POINT(1 1)\n";
    let (records, warnings) =
        try_read(table, ReadOptions { crs: Some("3067".into()), ..ReadOptions::default() }).unwrap();
    assert_eq!((records.len(), records[0].point), (2, Point { lat: 60.1, lon: 24.9 }));
    assert!(records[1].point.metres_to(HELSINKI) < 0.2);
    assert_has(&warnings, "the reference system \"1\" is not known");
}

#[test]
fn rows_with_swapped_axes_are_named() {
    let table = "name,x,y\nA,3565000,5935000\nB,5935000,3565000\nC,5935001,3565000\n";
    let (_, warnings) =
        try_read(table, ReadOptions { crs: Some("31467".into()), ..ReadOptions::default() }).unwrap();
    assert_has(&warnings, "outside the area of use of EPSG:31467: x and y may be swapped");
    assert_has(&warnings, "in 2 rows from line 3, 4");
}
