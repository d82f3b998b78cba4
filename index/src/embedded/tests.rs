//! The embedded index's files, and damage to them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rand::prelude::*;
use vicus_schema::Record;

use super::Embedded;
use crate::behaviour::{add, random_record as record};
use crate::{Error, Index, Origin};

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
