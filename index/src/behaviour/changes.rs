use vicus_schema::{Point, Record};

use super::{add, all_names, place, rows};
use crate::{Error, Index};

fn set_note(index: &dyn Index, name: &str, text: Option<&str>) {
    let mut writer = index.writer().unwrap();
    writer.set_note(name, text.map(str::to_owned)).unwrap();
    writer.commit().unwrap();
}

fn note(index: &dyn Index, name: &str) -> Option<String> {
    index.reader().unwrap().note(name).unwrap()
}

pub(super) fn an_index_is_missing_until_it_is_written(index: &dyn Index) {
    assert!(matches!(index.reader(), Err(Error::Missing { .. })));
    add(index, Vec::new());
    let reader = index.reader().unwrap();
    assert_eq!((reader.catalog().total(), reader.catalog().extent), (0, None));
}

pub(super) fn the_last_record_of_a_gid_wins(index: &dyn Index) {
    let versions = (0..1500).map(|n| place(&format!("a:venue:{}", ["x", "X"][n % 2]), &n.to_string()));
    let outcome = add(index, versions.collect());
    assert_eq!((outcome.added, outcome.replaced), (2, 1498));
    assert_eq!(all_names(index), ["1498", "1499"]);
}

pub(super) fn deletions_spare_what_the_same_change_adds(index: &dyn Index) {
    add(
        index,
        ["a:venue:1", "a:venue:2", "b:venue:1", "b:venue:2", "b:venue:3"].map(|gid| place(gid, gid)).into(),
    );
    let mut writer = index.writer().unwrap();
    writer.add(rows(vec![place("a:venue:1", "before"), place("b:venue:1", "also before")])).unwrap();
    writer.delete_source("a").unwrap();
    writer
        .delete(&["b:venue:1", "b:venue:2", "a:venue:2", "c:venue:9"].map(|gid| gid.parse().unwrap()))
        .unwrap();
    writer.add(rows(vec![place("a:venue:3", "after")])).unwrap();
    let outcome = writer.commit().unwrap();
    assert_eq!((outcome.added, outcome.replaced, outcome.deleted), (1, 2, 2));
    assert_eq!(all_names(index), ["after", "also before", "b:venue:3", "before"]);
}

pub(super) fn a_rebuild_shows_all_at_once(index: &dyn Index) {
    add(index, vec![place("a:venue:1", "0")]);
    for round in 1..3 {
        set_note(index, "result", Some("of the old records"));
        let before = all_names(index);
        let mut writer = index.writer().unwrap();
        writer.clear().unwrap();
        writer
            .add(rows((0..2500).map(|id| place(&format!("r{round}:venue:{id}"), "new")).collect()))
            .unwrap();
        writer.set_note("round", Some(round.to_string())).unwrap();
        assert_eq!(all_names(index), before);
        assert_eq!(writer.commit().unwrap().added, 2500);
        assert_eq!(all_names(index), ["new"; 2500]);
        assert_eq!((note(index, "result"), note(index, "round")), (None, Some(round.to_string())));
    }
}

pub(super) fn an_abandoned_rebuild_changes_nothing(index: &dyn Index) {
    add(index, vec![place("a:venue:1", "old")]);
    let mut writer = index.writer().unwrap();
    writer.clear().unwrap();
    writer.add(rows((0..2500).map(|id| place(&format!("b:venue:{id}"), "new")).collect())).unwrap();
    drop(writer);
    assert_eq!(all_names(index), ["old"]);
}

pub(super) fn notes_stay_until_removed(index: &dyn Index) {
    let long = "\"rule\"\n".repeat(20_000);
    set_note(index, "a.b/c", Some(&long));
    set_note(index, "other", Some("kept"));
    add(index, vec![place("a:venue:1", "One")]);
    assert_eq!(note(index, "a.b/c"), Some(long));
    set_note(index, "a.b/c", None);
    assert_eq!((note(index, "a.b/c"), note(index, "other")), (None, Some("kept".to_owned())));
    assert_eq!(all_names(index), ["One"]);
}

pub(super) fn the_catalog_follows_every_change(index: &dyn Index) {
    let catalog = || index.reader().unwrap().catalog().clone();
    let far = Record { point: Point { lat: -33.856784, lon: 151.215297 }, ..place("b:depot:1", "Far") };
    add(index, vec![place("a:venue:1", "One"), place("a:venue:2", "Two"), far.clone()]);
    let first = catalog();
    assert_eq!((first.total(), first.counts["a"]["venue"], first.counts["b"]["depot"]), (3, 2, 1));
    assert!(
        [far.point, place("a:venue:1", "").point].iter().all(|&point| first.extent.unwrap().contains(point))
    );

    add(index, vec![place("a:venue:1", "Renamed")]);
    assert_eq!(catalog().counts, first.counts);
    assert_ne!(catalog().edition, first.edition);

    let mut writer = index.writer().unwrap();
    writer.delete_source("b").unwrap();
    writer.commit().unwrap();
    assert_eq!(Vec::from_iter(catalog().counts.into_keys()), ["a"]);
}
