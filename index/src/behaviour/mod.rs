//! One suite for every back end. The tests that need a node are ignored unless asked for:
//! `tools/search-node/with opensearch cargo test -- --ignored`.

mod changes;
mod model;
mod reads;

use std::ops::ControlFlow;

pub(crate) use model::record as random_record;
use vicus_schema::{Point, Record};

use crate::{Filter, Index, Origin, Outcome, Reader};

/// Runs each test on the embedded index and on our own index on a node. Those marked `+ stock` also
/// run on an index that has only Pelias's fields.
macro_rules! on_every_back_end {
    ($($topic:ident::$test:ident $(+ $stock:ident)?,)*) => {$(
        mod $test {
            use crate::elastic::tests::NodeIndex;

            #[test]
            fn embedded() {
                let folder = tempfile::tempdir().unwrap();
                super::$topic::$test(&crate::Embedded::new(folder.path().join("index")));
            }

            #[test]
            #[ignore = "needs a search node"]
            fn node() {
                super::$topic::$test(&*NodeIndex::new());
            }

            $(
                #[test]
                #[ignore = "needs a search node"]
                fn $stock() {
                    super::$topic::$test(&*NodeIndex::stock());
                }
            )?
        }
    )*};
}

on_every_back_end! {
    model::changes_and_queries_agree_with_a_plain_map,
    changes::an_index_is_missing_until_it_is_written,
    changes::the_last_record_of_a_gid_wins + stock,
    changes::deletions_spare_what_the_same_change_adds + stock,
    changes::a_rebuild_shows_all_at_once + stock,
    changes::an_abandoned_rebuild_changes_nothing + stock,
    changes::notes_stay_until_removed + stock,
    changes::the_catalog_follows_every_change + stock,
    reads::a_record_comes_back_whole_when_its_addenda_change + stock,
    reads::each_role_finds_its_own_part + stock,
    reads::preferences_focus_and_importance_choose_among_many + stock,
    reads::a_long_street_cannot_fill_the_limit,
    reads::filters_test_parents_and_include_their_edges + stock,
    reads::areas_cover_the_points_in_their_box + stock,
    reads::a_scan_reaches_every_record_or_stops_when_told + stock,
    reads::a_map_gets_an_even_sample_and_the_foremost_records + stock,
}

/// A record at latitude 60 and longitude 25.
pub(crate) fn place(gid: &str, name: &str) -> Record {
    let vicus_schema::Gid { source, layer, id } = gid.parse().unwrap();
    let point = Point { lat: 60.0, lon: 25.0 };
    Record { source, layer, id, point, names: vec![name.to_owned()], ..Record::default() }
}

/// Each record with its position in the list as its line in `places.csv`, from 2.
pub(crate) fn rows(records: Vec<Record>) -> Vec<(Record, Origin)> {
    records.into_iter().zip((2..).map(|line| Origin { file: "places.csv".into(), line })).collect()
}

pub(crate) fn add(index: &dyn Index, records: Vec<Record>) -> Outcome {
    let mut writer = index.writer().unwrap();
    writer.add(rows(records)).unwrap();
    writer.commit().unwrap()
}

/// The sorted names of the records that pass.
pub(crate) fn names(reader: &dyn Reader, filter: &Filter) -> Vec<String> {
    let mut names = Vec::new();
    let mut keep = |record: Record| {
        names.push(record.name().to_owned());
        ControlFlow::Continue(())
    };
    reader.scan(filter, &mut keep).unwrap();
    names.sort();
    names
}

pub(crate) fn all_names(index: &dyn Index) -> Vec<String> {
    names(&*index.reader().unwrap(), &Filter::default())
}
