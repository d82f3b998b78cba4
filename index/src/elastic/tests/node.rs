use elasticsearch::http::Method;
use serde_json::{Value, json};

use super::NodeIndex;
use crate::behaviour::{add, all_names, place, rows};
use crate::{Filter, Index, Recall, Roles, Term};

fn rebuild(index: &dyn Index, name: &str) {
    let mut writer = index.writer().unwrap();
    writer.clear().unwrap();
    writer.add(rows((0..50).map(|id| place(&format!("a:venue:{id}"), name)).collect())).unwrap();
    writer.commit().unwrap();
}

fn indexes(index: &NodeIndex) -> usize {
    index.ask(Method::Get, "{}*/_alias", Value::Null).as_object().unwrap().len()
}

#[test]
#[ignore = "needs a search node"]
fn the_source_is_pelias_s_document_and_nothing_more() {
    let (index, record) = (NodeIndex::new(), place("a:venue:X", "Café 5th"));
    add(&*index, vec![record.clone()]);
    let mut expected = record.to_document();
    expected.remove("phrase");
    for (field, text) in [("phrase.default", "CAFE 5"), ("name.default", "ca")] {
        let query = json!({"query": {"match_phrase": {field: {"query": text, "analyzer": "peliasQuery"}}}});
        let reply = index.ask(Method::Post, "{}/_search", query);
        assert_eq!(reply["hits"]["hits"][0]["_source"].as_object(), Some(&expected), "{field}");
    }
}

#[test]
#[ignore = "needs a search node"]
fn an_existing_mapping_is_left_alone() {
    let index = NodeIndex::stock();
    assert!(!index.create().unwrap());
    add(&*index, vec![place("a:venue:1", "One")]);
    let reply = index.ask(Method::Get, "{}/_mapping", Value::Null);
    let mapping = &reply[&index.target.name]["mappings"];
    assert!(mapping["properties"]["source"].is_object());
    assert_eq!((&mapping["properties"]["vicus"], &mapping["_meta"]), (&Value::Null, &Value::Null));
}

#[test]
#[ignore = "needs a search node"]
fn a_document_of_another_importer_is_found_and_keeps_what_a_record_lacks() {
    let index = NodeIndex::new();
    add(&*index, vec![place("a:venue:1", "Mill Cafe")]);
    let mut document = Value::Object(place("osm:venue:2", "Mill Museum").to_document());
    document["address_parts"] = json!({"street": ["High Street", "Old Road"], "name": "The Mill"});
    index.ask(Method::Put, "{}/_doc/osm:venue:2?refresh=true", document.clone());
    let mills = || {
        let request =
            Recall { required: vec![vec![Term::exact("mill", Roles::NAME)]], limit: 9, ..Recall::default() };
        index.reader().unwrap().recall(&[request], &Filter::default(), None).unwrap().len()
    };
    assert_eq!(mills(), 2);

    let mut records = index.reader().unwrap().get(&["osm:venue:2".parse().unwrap()]).unwrap();
    records[0].addenda.insert("rules".into(), "[]".into());
    add(&*index, records);
    let stored = &index.ask(Method::Get, "{}/_doc/osm:venue:2", Value::Null)["_source"];
    assert_eq!(
        (&stored["address_parts"], &stored["addendum"]),
        (&document["address_parts"], &json!({"rules": "[]"}))
    );
    let by_phrase = json!({"query": {"match": {"phrase.default": "museum"}}});
    assert_eq!(index.ask(Method::Post, "{}/_count", by_phrase)["count"], 1);
}

#[test]
#[ignore = "needs a search node"]
fn refused_records_are_named_and_the_rest_are_stored() {
    let index = NodeIndex::new();
    let mut records = Vec::from_iter((0..40).map(|id| place(&format!("a:venue:{id}"), "Fine")));
    records[3].id = "long".repeat(200);
    records[7].categories = vec!["long".repeat(10_000)];
    let outcome = add(&*index, records);
    assert_eq!(Vec::from_iter(outcome.refused.iter().map(|refusal| refusal.origin.line)), [5, 9]);
    assert!(outcome.refused[0].reason.contains("512 bytes"), "{}", outcome.refused[0].reason);
    assert!(outcome.refused[1].reason.contains("category"), "{}", outcome.refused[1].reason);
    assert_eq!((outcome.added, all_names(&*index).len()), (38, 38));
}

#[test]
#[ignore = "needs a search node"]
fn readers_never_fail_or_see_a_mixture_during_rebuilds() {
    let index = NodeIndex::new();
    rebuild(&*index, "0");
    let watcher = NodeIndex::named(&index.target.name);
    std::thread::scope(|scope| {
        let rebuilds = scope.spawn(|| (1..4).for_each(|round| rebuild(&*index, &round.to_string())));
        let gids = Vec::from_iter((0..50).map(|id| place(&format!("a:venue:{id}"), "").gid()));
        while !rebuilds.is_finished() {
            let records = watcher.reader().unwrap().get(&gids).unwrap();
            assert_eq!(records.iter().filter(|record| record.name() == records[0].name()).count(), 50);
        }
    });
    assert_eq!(indexes(&index), 1);
}

#[test]
#[ignore = "needs a search node"]
fn a_rebuild_hands_on_aliases_and_removes_only_what_is_ours() {
    let index = NodeIndex::new();
    add(&*index, vec![place("a:venue:1", "Old")]);
    let live = NodeIndex::named(&format!("{}-live", index.target.name));
    index.ask(Method::Put, "{}/_alias/{}-live", Value::Null);
    let mut killed = index.writer().unwrap();
    killed.clear().unwrap();
    std::mem::forget(killed);
    rebuild(&*index, "New");
    assert_eq!((all_names(&*live), indexes(&index)), (vec!["New".to_owned(); 50], 1));

    rebuild(&*live, "Newer");
    assert_eq!((all_names(&*index)[0].as_str(), all_names(&*live)[0].as_str()), ("New", "Newer"));
}

#[test]
#[ignore = "needs a search node"]
fn a_change_to_an_index_that_was_dropped_meanwhile_fails() {
    let index = NodeIndex::new();
    let mut writer = index.writer().unwrap();
    index.remove().unwrap();
    writer.add(rows(vec![place("a:venue:1", "One")])).unwrap();
    assert!(writer.commit().unwrap_err().to_string().contains("was dropped or replaced"));
}
