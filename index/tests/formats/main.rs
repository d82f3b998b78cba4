//! An index of each released format opens whole. Each folder here holds `records()`, imported in two
//! changes of which the second deleted a record, and is never written again.
//!
//! For a new format, run these tests once with `VICUS_WRITE_FORMAT=FOLDER`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use vicus_index::{Circle, Embedded, Filter, Index, Origin, Recall, Roles, Term};
use vicus_schema::{Address, Parent, Placetype, Point, Record, Rect};

fn records() -> Vec<Record> {
    let place = |id: &str, layer: &str, names: &[&str]| Record {
        source: "own".into(),
        layer: layer.into(),
        id: id.into(),
        point: Point { lat: 60.168_123, lon: -24.940_1 },
        names: names.iter().map(|&name| name.into()).collect(),
        ..Record::default()
    };
    let [number, street, cross_street, unit, postcode] =
        ["7a", "Bärstraße", "5th Ave", "B", "00120"].map(String::from);
    let [id, name, abbr, source] = ["1", "Finland", "FIN", "atlas"].map(String::from);
    let venue = Record {
        translations: [("ja".into(), vec!["ラーメン".into()])].into(),
        address: Address { number, street, cross_street, unit, postcode },
        parents: vec![Parent {
            placetype: Placetype::Country,
            id: id.into(),
            name: name.into(),
            abbr: abbr.into(),
            source: source.into(),
        }],
        categories: vec!["amenity:cafe".into()],
        popularity: 50,
        addenda: [("hours".into(), r#"{"open":true}"#.into())].into(),
        ..place("Ab:1", "venue", &["Lantern Bakery", "Фонарь"])
    };
    let town = Record {
        population: 600_000,
        bbox: Some(Rect { min_lon: -25.0, min_lat: 60.0, max_lon: -24.0, max_lat: 61.0 }),
        shape: Some(Box::new(geo_types::Rect::new((-25.0, 60.0), (-24.0, 61.0)).to_polygon().into())),
        ..place("2", "locality", &["Helsinki"])
    };
    vec![town, venue]
}

fn write(folder: &Path) {
    let index = Embedded::new(folder);
    let doomed = Record { id: "gone".into(), ..records().remove(0) };
    let mut writer = index.writer().unwrap();
    writer
        .add(records().into_iter().chain([doomed.clone()]).map(|it| (it, Origin::default())).collect())
        .unwrap();
    writer.commit().unwrap();
    let mut writer = index.writer().unwrap();
    writer.delete(&[doomed.gid()]).unwrap();
    writer.set_note("note", Some("kept".into())).unwrap();
    writer.commit().unwrap();
    std::fs::remove_file(folder.join("write.lock")).unwrap();
}

fn assert_whole(folder: &Path) {
    let reader = Embedded::new(folder).reader().unwrap();
    let (records, everything, mut scanned) = (records(), Filter::default(), Vec::new());
    let mut keep = |record| {
        scanned.push(record);
        ControlFlow::Continue(())
    };
    reader.scan(&everything, &mut keep).unwrap();
    scanned.sort_by_key(Record::gid);
    assert_eq!(scanned, records);
    assert_eq!(reader.get(&[records[0].gid(), records[1].gid()]).unwrap(), records);
    assert_eq!(reader.covering(records[1].point, &everything).unwrap(), records[..1]);
    assert_eq!(reader.note("note").unwrap().as_deref(), Some("kept"));

    let [categories, countries, parent_ids] =
        ["amenity:cafe", "FIN", "1"].map(|value| vec![value.to_owned()]);
    let filter = Filter { categories, countries, parent_ids, layers: vec!["venue".into()], ..everything };
    assert_eq!(
        reader.nearest(Circle { centre: records[1].point, radius_m: 1.0 }, &filter, 5).unwrap(),
        records[1..]
    );
    let words = vicus_text::fold("Lantern Фонарь ラーメン 7a Bärstraße 5th Finland");
    let required =
        words.split(' ').map(|word| vec![Term::exact(word, Roles::NAME | Roles::CONTEXT)]).collect();
    let found = reader.recall(&[Recall { required, limit: 5, ..Recall::default() }], &filter, None).unwrap();
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].profile, vicus_index::Candidate::from(records[1].clone()).profile);
}

#[test]
fn every_released_format_opens_whole() {
    let formats = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/formats");
    if let Some(name) = std::env::var_os("VICUS_WRITE_FORMAT") {
        write(&formats.join(name));
    }
    assert_whole(&formats.join("1"));
}
