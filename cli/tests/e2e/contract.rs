//! Replays requests whose replies were recorded from stock Pelias.

use serde_json::{Value, json};

use crate::support::Project;

pub(crate) const RECORDS: &str = include_str!("data/contract.csv");

#[test]
fn replies_equal_stock_pelias() {
    hold(&Project::new());
}

/// A reply may add properties and, unless the case compares `all`, further results.
pub(crate) fn hold(project: &Project) {
    project.import(RECORDS);
    let server = project.serve(&[]);
    let cases: Vec<Value> = serde_json::from_str(include_str!("data/pelias-replies.json")).unwrap();
    assert_eq!(cases.len(), 112);
    let mut faults = Vec::new();
    for case in &cases {
        let path = case["path"].as_str().unwrap();
        let reply = server.get(path);
        let body = serde_json::from_str(&reply.text).unwrap_or(json!(reply.text));
        compare(&case["reply"], &essence(reply.status, body, case["compare"] == "all"), path, &mut faults);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The reply in the shape of a recording, which leaves out the lists of valid names.
fn essence(status: u16, body: Value, has_all: bool) -> Value {
    let Some(about) = body.get("geocoding") else { return json!({"status": status, "body": body}) };
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let cut = |error: &Value| {
        ["Valid options", " - ["]
            .iter()
            .fold(error.as_str().unwrap(), |text, at| text.split(at).next().unwrap())
            .to_owned()
    };
    json!({
        "status": status,
        "type": body["type"],
        "version": about["version"],
        "errors": list(&about["errors"]).iter().map(cut).collect::<Vec<_>>(),
        "warnings": list(&about["warnings"]),
        "query": about["query"],
        "features": list(&body["features"]).iter().take(if has_all { usize::MAX } else { 1 }).collect::<Vec<_>>(),
        "bbox": body["bbox"],
    })
}

fn compare(want: &Value, got: &Value, place: &str, faults: &mut Vec<String>) {
    match (want, got) {
        (Value::Object(want), Value::Object(_)) => {
            want.iter().for_each(|(key, want)| compare(want, &got[key], &format!("{place} .{key}"), faults));
        }
        (Value::Array(want), Value::Array(got)) if want.len() == got.len() => {
            want.iter().zip(got).for_each(|(want, got)| compare(want, got, place, faults));
        }
        (Value::Number(want), Value::Number(got)) if want.as_f64() == got.as_f64() => {}
        _ if want == got => {}
        _ => faults.push(format!("{place}: want {want}, got {got}")),
    }
}

crate::support::node::also_on_a_node!(replies_equal_stock_pelias,);
