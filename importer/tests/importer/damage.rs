//! A file that cannot be trusted fails the whole import, and the index stays as it was.

use proptest::prelude::*;
use vicus_importer::{Import, ReadOptions};

use crate::support::*;
use crate::{boundaries, osm};

fn table() -> String {
    (0..40).fold("id,lat,lon,name,category\n".into(), |text, id| {
        format!("{text}{id},1.5,2.5,\"Shop {id}\",shop\n")
    })
}

fn geojson(ring: &str) -> String {
    let feature =
        |geometry: &str| format!(r#"{{"type":"Feature","properties":{{"name":"A"}},"geometry":{geometry}}}"#);
    let point = feature(r#"{"type":"Point","coordinates":[1,2]}"#);
    let polygon = feature(&format!(r#"{{"type":"Polygon","coordinates":[{ring}]}}"#));
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{point},\n{polygon}\n]}}")
}

fn samples() -> [Vec<u8>; 7] {
    [
        gzip(table()),
        zip(&[("a.csv", table().as_bytes())]),
        xlsx(&[("Shops", "name|lat|lon\nA|1|2")]),
        geojson("[[0,0],[1,0],[1,1],[0,0]]").into(),
        osm::xml().into(),
        osm::pbf(),
        boundaries::gazetteer(),
    ]
}

#[test]
fn each_kind_of_bad_file_is_named_and_changes_nothing() {
    let cut = |bytes: &[u8], lost: usize| bytes[..bytes.len() - lost].to_vec();
    let [gzipped, zipped, workbook, collection, xml, pbf, database] = samples();
    let mut flipped = zipped.clone();
    flipped[60] ^= 1;
    // The directory's entry has the unpacked size 24 bytes in.
    let mut bomb = zipped.clone();
    let entry = bomb.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bomb[entry + 24..entry + 28].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    let faults: [(Vec<u8>, &str); 24] = [
        (Vec::new(), "the file is empty"),
        ("id,lat,lon\n".into(), "no usable row: it holds no place"),
        ("id,lat,lon\n1,x,y\n".into(), "no usable row: every row was rejected"),
        ("name,address\nA,1 High St\n".into(), "no column holds a position; the columns are name, address"),
        (cut(table().as_bytes(), 9), ":41: the file ends inside a quoted cell"),
        (cut(table().as_bytes(), 18), ":41: the file ends after 3 of this row's 5 cells"),
        (
            format!("{}{}\n", table(), ",x".repeat(20_000)).into(),
            ":42: a row is over the limit of 16384 cells",
        ),
        (cut(&gzipped, 4), "truncated or damaged"),
        (cut(&zipped, 30), "truncated or damaged"),
        (flipped, "truncated or damaged"),
        (bomb, "unpacks past the limit"),
        (zip(&[("a.png", b"x")]), "this archive has no CSV"),
        (cut(&workbook, 100), "truncated or damaged"),
        (cut(&collection, 2), "truncated"),
        (geojson("[[0,0],[1,0],[1,1],[0,0],]").into(), ":3: the feature that starts here is malformed"),
        (geojson("[[0,0],[1,1],[1,0],[0,1],[0,0]]").into(), "invalid polygon: its outline crosses itself"),
        (cut(&xml, 6), ":27: the XML is truncated or damaged"),
        (
            osm::xml().replace("lat='0.054'", "lat='north'").into(),
            ":11: the XML is truncated or damaged (lat=\"north\"",
        ),
        (cut(&pbf, 1), "truncated or damaged"),
        ([cut(&pbf, 1), vec![9]].concat(), "member is of no known type"),
        (cut(&database, 4096), "truncated or damaged"),
        ("<!DOCTYPE html><html>Not found</html>".into(), "a web page"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1".into(), "truncated or damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".into(), "bad: "),
    ];
    let mut scratch = Scratch::new();
    scratch.import("first.csv", "id,name,lat,lon\nkept,Kept,1,2\n").unwrap();
    let good = scratch.write("good.csv", table());
    for (bytes, problem) in faults {
        let import = Import { paths: vec![good.clone(), scratch.write("bad", bytes)], ..Import::default() };
        assert_has(&scratch.run(&import).expect_err(problem).to_string(), problem);
        assert_eq!(scratch.gids(), ["csv:venue:kept"], "{problem}");
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut member, &vec![b'a'; 1 << 20]).unwrap();
    let bomb = [gzip(table()), member.finish().unwrap().repeat(100)].concat();
    assert_has(&try_read(bomb, ReadOptions::default()).unwrap_err().to_string(), "unpacks past the limit");
}

#[test]
fn an_invalid_polygon_can_be_set_aside() {
    let mut scratch = Scratch::new();
    let paths = vec![scratch.write("a.geojson", geojson("[[0,0],[1,0],[1,1]]"))];
    let summary =
        scratch.run(&Import { paths, rejects: Some(scratch.path("bad.csv")), ..Import::default() }).unwrap();
    assert_eq!((summary.outcome.added, summary.rejected), (1, 1));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_cut_file_is_always_an_error_and_a_changed_byte_never_a_panic(at: prop::sample::Index, byte: u8) {
        for mut bytes in samples() {
            let at = at.index(bytes.len());
            prop_assert!(try_read(&bytes[..at], ReadOptions::default()).is_err(), "cut at {at} of {:?}", &bytes[..9]);
            bytes[at] = byte;
            drop(try_read(&bytes, ReadOptions::default()));
        }
    }
}
