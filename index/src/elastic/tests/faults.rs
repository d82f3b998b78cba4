use std::collections::BTreeMap;
use std::net::TcpListener;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::mock::{Answer, Mock, bulk_reply, search_reply};
use super::open;
use crate::behaviour::{add, place, rows};
use crate::elastic::Elastic;
use crate::{Error, Filter, Index, Result};

fn on(mock: &Mock) -> Elastic {
    open(json!({"hosts": [mock.url]}), "places")
}

fn count(index: &Elastic) -> Result<u64> {
    index.reader()?.count(&Filter::default())
}

fn unavailable<T>(result: Result<T>) -> String {
    match result.err() {
        Some(Error::Unavailable(cause)) => cause,
        other => panic!("{other:?}"),
    }
}

fn venues(count: usize) -> Vec<vicus_schema::Record> {
    (0..count).map(|id| place(&format!("a:venue:{id}"), "Venue")).collect()
}

#[test]
fn only_the_items_that_may_yet_succeed_are_sent_again() {
    let tries = Arc::new(Mutex::new(BTreeMap::new()));
    let seen = Arc::clone(&tries);
    let mock = Mock::start(move |asked, _| {
        let status = |id: String| match (
            id.as_str(),
            *seen.lock().unwrap().entry(id.clone()).and_modify(|n| *n += 1).or_insert(1),
        ) {
            ("a:venue:1", 1 | 2) => 429,
            ("a:venue:2", 1) => 503,
            ("a:venue:3", _) => 400,
            _ => 201,
        };
        if asked.line.ends_with("_bulk") {
            Answer::Json(200, bulk_reply(asked.ids().into_iter().map(status)))
        } else {
            Answer::Usual
        }
    });
    let outcome = add(&on(&mock), venues(9));
    assert_eq!(Vec::from_iter(tries.lock().unwrap().values().copied()), [1, 3, 2, 1, 1, 1, 1, 1, 1]);
    assert_eq!((outcome.added, outcome.refused.len()), (8, 1));
    let refusal = &outcome.refused[0];
    assert_eq!(
        (&*refusal.gid, refusal.origin.line, &*refusal.reason),
        ("a:venue:3", 5, "status 400: not now")
    );
}

#[test]
fn a_repeated_item_never_overwrites_a_later_one() {
    let mock = Mock::start(|asked, before| match (asked.line.ends_with("_bulk"), before) {
        (true, 0) => Answer::Json(200, bulk_reply([429, 201].into_iter())),
        _ => Answer::Usual,
    });
    let outcome = add(&on(&mock), vec![place("a:venue:1", "First"), place("a:venue:1", "Second")]);
    assert_eq!((mock.asked("_bulk").len(), outcome.added, outcome.replaced), (1, 1, 1));
}

#[test]
fn every_request_of_an_import_outlasts_passing_failures() {
    let mock = Mock::start(|asked, before| match before {
        _ if asked.line.starts_with("HEAD") => Answer::Usual,
        0 => Answer::Json(429, json!({"error": "busy"})),
        1 => Answer::HangUp,
        2 => Answer::Json(502, json!("<html>Bad Gateway</html>")),
        3 if asked.line.ends_with("_bulk") => Answer::Json(200, json!({"items": []})),
        _ => Answer::Usual,
    });
    assert_eq!(add(&on(&mock), venues(20)).added, 20);
    assert_eq!(mock.asked("_refresh").len(), 4);
}

#[test]
fn a_request_that_is_too_large_is_split() {
    let mock = Mock::start(|asked, _| match asked.line.ends_with("_bulk") && asked.ids().len() > 4 {
        true => Answer::Json(413, Value::Null),
        false => Answer::Usual,
    });
    let outcome = add(&on(&mock), venues(100));
    assert_eq!((outcome.added, outcome.refused), (100, Vec::new()));
}

#[test]
fn only_a_large_import_starts_a_merge_and_none_waits_for_it() {
    let mock = Mock::start(
        |asked, _| if asked.line.ends_with("_forcemerge") { Answer::Silence } else { Answer::Usual },
    );
    for (records, merges) in [(100, 0), (10_000, 1)] {
        assert_eq!(add(&on(&mock), venues(records)).added, records as u64);
        assert_eq!(mock.asked("_forcemerge").len(), merges);
    }
}

#[test]
fn an_import_fails_when_the_node_stays_away() {
    let mock =
        Mock::start(|asked, _| if asked.line.ends_with("_bulk") { Answer::HangUp } else { Answer::Usual });
    let index = open(json!({"hosts": [mock.url], "retryTimeout": 50}), "places");
    let mut writer = index.writer().unwrap();
    let cause = unavailable(writer.add(rows(venues(20_000))).and_then(|()| writer.commit()));
    assert!(cause.starts_with(&format!("Elasticsearch at {}: connection closed", mock.url)), "{cause}");
}

#[test]
fn requests_go_to_the_hosts_that_answer() {
    let closed = format!("http://{}", TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap());
    let (failing, healthy) =
        (Mock::start(|_, _| Answer::Json(503, Value::Null)), Mock::start(|_, _| Answer::Usual));
    let index = open(json!({"hosts": [closed, failing.url, healthy.url]}), "places");
    assert_eq!(add(&index, venues(20)).added, 20);
    (0..6).for_each(|_| assert_eq!(count(&index).unwrap(), 0));
}

#[test]
fn reads_name_the_cause_while_the_node_is_down_and_then_recover() {
    let down = Arc::new(AtomicBool::new(false));
    let is_down = Arc::clone(&down);
    let mock =
        Mock::start(move |_, _| if is_down.load(Ordering::Relaxed) { Answer::HangUp } else { Answer::Usual });
    let index = on(&mock);
    for _ in 0..2 {
        assert_eq!(count(&index).unwrap(), 0);
        down.store(true, Ordering::Relaxed);
        assert!(unavailable(count(&index)).contains(&mock.url));
        down.store(false, Ordering::Relaxed);
    }
}

#[test]
fn a_silent_node_times_out_long_before_the_request_would() {
    let mock = Mock::start(|_, _| Answer::Silence);
    for timeout_ms in [50, 3_600_000] {
        let index = open(json!({"hosts": [mock.url], "requestTimeout": timeout_ms}), "places");
        assert!(unavailable(count(&index)).ends_with("timed out"));
    }
}

#[test]
fn a_partial_reply_is_an_error() {
    let failures = json!([{"reason": {"reason": "disk fault"}}]);
    for (field, value, cause) in [
        ("timed_out", json!(true), "the search timed out"),
        (
            "_shards",
            json!({"total": 2, "successful": 1, "failed": 1, "failures": failures}),
            "1 of 2 shards failed: disk fault",
        ),
        ("_shards", json!({"total": 2, "successful": 1, "failed": 0}), "1 of 2 shards failed"),
        ("error", json!({"reason": "all shards failed"}), "all shards failed"),
    ] {
        let mut partial = search_reply();
        partial[field] = value;
        let mock = Mock::start(move |asked, _| match asked.line.rsplit('/').next() {
            Some("_msearch") if asked.body.contains("marked") => {
                Answer::Json(200, json!({"responses": [partial]}))
            }
            Some("_search") => Answer::Json(200, partial.clone()),
            _ => Answer::Usual,
        });
        let (reader, filter) =
            (on(&mock).reader().unwrap(), Filter { sources: vec!["marked".into()], ..Filter::default() });
        assert!(unavailable(reader.count(&filter)).contains(cause));
        assert!(unavailable(reader.scan(&filter, &mut |_| ControlFlow::Continue(()))).contains(cause));
    }
}

#[test]
fn a_scan_that_lost_a_page_is_an_error() {
    let mut first = search_reply();
    first["hits"] = json!({"total": {"value": 3}, "hits": [{"_id": "a:venue:1"}]});
    let mock = Mock::start(move |asked, _| {
        if asked.line.ends_with("_search") { Answer::Json(200, first.clone()) } else { Answer::Usual }
    });
    let scanned = on(&mock).reader().unwrap().scan(&Filter::default(), &mut |_| ControlFlow::Continue(()));
    assert!(unavailable(scanned).starts_with("2 records"));
    assert_eq!(mock.asked("DELETE /_search/scroll").len(), 1);
}

#[test]
fn credentials_and_a_path_prefix_are_sent_but_secrets_are_never_told() {
    let mock = Mock::start(|asked, _| {
        Answer::Json(401, json!({"error": {"reason": format!("{} is not s3cr@t", asked.authorization)}}))
    });
    let with_password = format!("{}/es", mock.url.replace("//", "//ann:s3cr%40t@"));
    for (settings, header, secret) in [
        (json!({"hosts": [with_password]}), "Basic YW5uOnMzY3JAdA==", "s3cr"),
        (json!({"hosts": [format!("{}/es/", mock.url)], "apiKey": "aWQ6a2V5"}), "ApiKey aWQ6a2V5", "aWQ6"),
        (json!({"hosts": [format!("{}/es", mock.url)], "apiKey": "id:key"}), "ApiKey aWQ6a2V5", "aWQ6"),
    ] {
        let index = open(settings, "places");
        let told = format!("{} {}", index.describe(), index.writer().err().unwrap());
        assert_eq!(mock.asked("GET /es/places").pop().unwrap().authorization, header);
        assert!(
            told.contains("status 401") && !told.contains(secret) && !told.contains(&header[7..]),
            "{told}"
        );
    }
}

#[test]
fn a_node_without_icu_gets_an_index_that_needs_none() {
    let mock = Mock::start(|asked, _| match asked.line.as_str() {
        "GET /places" => Answer::Json(404, json!({"error": {"type": "index_not_found_exception"}})),
        _ if asked.body.contains("icu_") => {
            Answer::Json(400, json!({"error": {"reason": "Unknown type [icu_normalizer]"}}))
        }
        _ => Answer::Usual,
    });
    assert!(on(&mock).create().unwrap());
    assert!(mock.asked("PUT /places")[1].body.contains("asciifolding"));
}
