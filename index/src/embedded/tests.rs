//! The embedded index's files, and damage to them.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rand::prelude::*;
use vicus_schema::Record;

use super::Embedded;
use super::manifest::Manifest;
use crate::behaviour::{add, random_record as record};
use crate::{Circle, Error, Filter, Index, Origin, Reader, Recall};

fn files(folder: &Path) -> BTreeSet<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn some_records(count: usize, seed: u64) -> Vec<Record> {
    let mut rng = StdRng::seed_from_u64(seed);
    (0..count).map(|id| Record { id: format!("{seed}-{id}"), ..record(&mut rng) }).collect()
}

#[test]
fn small_changes_leave_few_segments() {
    let folder = tempfile::tempdir().unwrap();
    let index = Embedded::new(folder.path());
    for seed in 0..40 {
        add(&index, some_records(1, seed));
    }
    assert_eq!(index.reader().unwrap().catalog().total(), 40);
    assert!(index.snapshot().unwrap().parts.len() <= 5);
    assert_eq!(files(folder.path()).len(), index.snapshot().unwrap().parts.len() + 2);
}

#[test]
fn a_dropped_change_leaves_no_trace() {
    let folder = tempfile::tempdir().unwrap();
    let index = Embedded::new(folder.path());
    add(&index, some_records(5, 1));
    let before = files(folder.path());
    let mut writer = index.writer().unwrap();
    writer.clear().unwrap();
    writer.add(some_records(200, 2).into_iter().map(|record| (record, Origin::default())).collect()).unwrap();
    drop(writer);
    assert_eq!((index.reader().unwrap().catalog().total(), files(folder.path())), (5, before));
}

#[test]
fn changes_at_once_keep_each_others_records() {
    let folder = tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        for seed in 0..4 {
            let index = Embedded::new(folder.path());
            scope.spawn(move || add(&index, some_records(50, seed)));
        }
    });
    assert_eq!(Embedded::new(folder.path()).reader().unwrap().catalog().total(), 200);
}

#[test]
fn damage_to_any_file_is_reported_and_a_rebuild_mends_it() {
    let folder = tempfile::tempdir().unwrap();
    let index = Embedded::new(folder.path());
    add(&index, some_records(100, 1));
    add(&index, some_records(2, 1));
    let open = || Embedded::new(folder.path()).reader().map(|reader| reader.catalog().total());
    for path in files(folder.path()).into_iter().filter(|path| !path.ends_with("write.lock")) {
        let whole = fs::read(&path).unwrap();
        let mut overwritten = whole.clone();
        overwritten[whole.len() / 2..].iter_mut().take(20).for_each(|byte| *byte ^= 0xff);
        for bytes in [&overwritten, &whole[..whole.len() / 2], &[]] {
            fs::write(&path, bytes).unwrap();
            assert!(matches!(open(), Err(Error::Damaged { .. })), "{}", path.display());
        }
        fs::write(&path, whole).unwrap();
    }
    fs::write(folder.path().join("manifest.json"), "{").unwrap();
    let mut writer = index.writer().unwrap();
    writer.clear().unwrap();
    writer.commit().unwrap();
    assert_eq!(open().unwrap(), 0);
}

#[test]
fn a_newer_format_is_neither_read_nor_changed() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("manifest.json"), r#"{"format": 99}"#).unwrap();
    let index = Embedded::new(folder.path());
    assert!(matches!(index.reader(), Err(Error::NewerFormat { found: 99, .. })));
    assert!(matches!(index.writer().unwrap().commit(), Err(Error::NewerFormat { .. })));
}

fn all(index: &Embedded) -> crate::Result<Vec<Record>> {
    let mut records = Vec::new();
    index.reader()?.scan(&Filter::default(), &mut |record| {
        records.push(record);
        ControlFlow::Continue(())
    })?;
    records.sort_by_key(Record::gid);
    Ok(records)
}

/// An index with several segments, replaced records and a deleted one.
fn seasoned(folder: &Path) -> Vec<Record> {
    let (index, records) = (Embedded::new(folder), some_records(500, 1));
    add(&index, records.clone());
    let mut writer = index.writer().unwrap();
    writer.delete(&[records[7].gid()]).unwrap();
    writer.add(vec![(Record { popularity: 77, ..records[3].clone() }, Origin::default())]).unwrap();
    writer.set_note("note", Some("kept".into())).unwrap();
    writer.commit().unwrap();
    all(&index).unwrap()
}

fn largest_file(folder: &Path) -> PathBuf {
    files(folder).into_iter().max_by_key(|path| path.metadata().unwrap().len()).unwrap()
}

#[test]
fn no_answer_comes_from_damaged_bytes_and_a_check_finds_each() {
    let folder = tempfile::tempdir().unwrap();
    let records = seasoned(folder.path());
    let gids = Vec::from_iter(records.iter().map(Record::gid));
    let answers = |index: &Embedded| -> [crate::Result<String>; 4] {
        let reader = || index.snapshot();
        let recall = Recall { limit: 500, one_per_street: true, ..Recall::default() };
        let circle = Circle { centre: records[0].point, radius_m: 1e6 };
        [
            reader().and_then(|it| it.get(&gids)).map(|it| format!("{it:?}")),
            reader().and_then(|it| it.nearest(circle, &Filter::default(), 500)).map(|it| format!("{it:?}")),
            reader()
                .and_then(|it| it.covering(records[0].point, &Filter::default()))
                .map(|it| format!("{it:?}")),
            reader().and_then(|it| it.recall(&[recall], &Filter::default(), None)).map(|found| {
                format!(
                    "{:?}",
                    Vec::from_iter(found.iter().map(|it| (it.point, it.importance, it.record().ok())))
                )
            }),
        ]
    };
    let expected = answers(&Embedded::new(folder.path())).map(Result::unwrap);
    assert!(largest_file(folder.path()).metadata().unwrap().len() > 32 << 10, "it must be checked lazily");
    for path in files(folder.path()).into_iter().filter(|path| !path.ends_with("write.lock")) {
        let whole = fs::read(&path).unwrap();
        for at in (0..whole.len()).step_by(1 + whole.len() / 60) {
            let mut bytes = whole.clone();
            bytes[at] ^= 1;
            fs::write(&path, bytes).unwrap();
            let index = Embedded::new(folder.path());
            for (answer, expected) in answers(&index).into_iter().zip(&expected) {
                assert!(answer.is_err() || answer.is_ok_and(|it| it == *expected), "{path:?} at {at}");
            }
            assert!(index.check().is_err(), "{path:?} at {at}");
        }
        fs::write(&path, whole).unwrap();
    }
    assert_eq!(Embedded::new(folder.path()).check().unwrap(), 499);
}

#[test]
fn a_segment_that_is_written_to_while_in_use_is_checked_again() {
    let folder = tempfile::tempdir().unwrap();
    let (records, index) = (seasoned(folder.path()), Embedded::new(folder.path()));
    let (held, path) = (index.reader().unwrap(), largest_file(folder.path()));
    let whole = fs::read(&path).unwrap();
    let overwrite = |bytes: &[u8]| {
        // Clocks tick only so often.
        std::thread::sleep(std::time::Duration::from_millis(20));
        fs::File::options().write(true).open(&path).unwrap().write_all(bytes).unwrap();
    };
    overwrite(&vec![0; whole.len() - 1000]);
    assert!(held.count(&Filter::default()).unwrap_err().to_string().contains("written to while in use"));
    assert!(matches!(all(&index), Err(Error::Damaged { .. })));
    overwrite(&whole);
    assert_eq!(all(&index).unwrap(), records);
}

#[test]
fn without_its_manifest_an_index_takes_no_change_until_it_is_recovered() {
    let folder = tempfile::tempdir().unwrap();
    let (records, index) = (seasoned(folder.path()), Embedded::new(folder.path()));
    fs::remove_file(folder.path().join("manifest.json")).unwrap();
    let before = files(folder.path());
    assert!(matches!(index.writer().unwrap().commit(), Err(Error::Damaged { .. })));
    assert_eq!(files(folder.path()), before);
    let recovery = index.recover().unwrap();
    assert_eq!((recovery.records, recovery.losses.len(), all(&index).unwrap()), (499, 0, records));
}

#[test]
fn a_killed_first_import_is_no_lost_index() {
    let folder = tempfile::tempdir().unwrap();
    Manifest::prepare(folder.path()).unwrap();
    fs::write(folder.path().join("1-0.vicus-segment"), "half").unwrap();
    let index = Embedded::new(folder.path());
    assert!(matches!(index.reader(), Err(Error::Missing { .. })));
    add(&index, some_records(1, 1));
    assert_eq!(files(folder.path()).len(), 3);
}

#[test]
fn recovery_keeps_the_sound_records_of_a_damaged_segment_and_counts_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let (records, path) = (seasoned(folder.path()), largest_file(folder.path()));
    fs::File::options().write(true).open(&path).unwrap().write_all(&[0; 30]).unwrap();
    let index = Embedded::new(folder.path());
    let (recovery, found) = (index.recover().unwrap(), all(&index).unwrap());
    assert!(found.len() > 300 && found.iter().all(|record| records.contains(record)));
    assert!(recovery.losses[0].starts_with(&format!("{} records of", 499 - found.len())), "{recovery:?}");
    assert!(path.with_added_extension("damaged").exists());
    assert_eq!(index.reader().unwrap().note("note").unwrap().as_deref(), Some("kept"));
}

#[test]
fn a_copy_is_whole_or_changes_nothing() {
    let [from, to] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (records, source, target) =
        (seasoned(from.path()), Embedded::new(from.path()), Embedded::new(to.path()));
    add(&target, some_records(3, 2));
    let held = target.reader().unwrap();
    assert_eq!(target.copy_from(&source).unwrap(), 499);
    assert_eq!((all(&target).unwrap(), held.count(&Filter::default()).unwrap()), (records.clone(), 3));
    assert_eq!(target.reader().unwrap().notes().unwrap(), [("note".into(), "kept".into())].into());

    let before = files(to.path());
    fs::File::options().write(true).open(largest_file(from.path())).unwrap().write_all(&[0; 30]).unwrap();
    assert!(matches!(target.copy_from(&source), Err(Error::Damaged { .. })));
    assert_eq!((all(&target).unwrap(), files(to.path())), (records, before));
}
