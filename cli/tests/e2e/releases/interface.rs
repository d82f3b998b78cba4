//! A release's flags, routes, parameters and reply keys are still there.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::Release;
use crate::support::node::also_on_a_node;
use crate::support::{Project, Server};

const KEY: &str = "key-of-the-release-tests";

also_on_a_node!(every_reply_has_the_keys_that_it_had);

#[test]
fn every_flag_is_still_taken() {
    let project = Project::new();
    for line in
        Release::all().flat_map(|release| Vec::from_iter(release.read("flags.txt").lines().map(String::from)))
    {
        let (command, flags) = line.split_once(": ").unwrap();
        // Flags are read from the left, so one that is unknown fails before `--help` is seen.
        for flag in flags.split(' ') {
            project.run(&Vec::from_iter(command.split(' ').chain([flag, "--help"])));
        }
    }
    project.fail(&["import", "--no-such-flag", "--help"]);
}

#[test]
fn the_environment_still_stands_for_flags() {
    let project = Project::new();
    for (name, value, complaint) in [
        ("PORT", "many", "--port"),
        ("CPUS", "many", "--threads"),
        ("HOST", "not a host", "cannot serve on not a host"),
        ("PELIAS_CONFIG", "absent.json", "absent.json"),
    ] {
        let output = project.command(&["serve"]).env(name, value).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(complaint), "{name}");
    }
}

#[test]
fn every_reply_has_the_keys_that_it_had() {
    for release in Release::all() {
        let project = release.project();
        project.configure(json!({"vicus": {"keys": [{"key": KEY, "dailyLimit": 999}]}}));
        let server = project.serve(&[]);
        let routes = server.json("/openapi.json")["paths"].take();
        for recorded in release.json_lines("answers.jsonl") {
            let call = recorded["call"].as_str().unwrap();
            let keys = match Vec::from_iter(call.split(' ')).as_slice() {
                ["vicus", args @ ..] => keys_of(&project.run(args).stdout),
                ["openapi", method, path] => parameters(&routes[path][method]),
                _ => ask(&project, &server, call, &recorded["status"]),
            };
            let had = recorded["keys"].as_array().unwrap().iter().map(|key| key.as_str().unwrap());
            assert_eq!(Vec::from_iter(had.filter(|key| !keys.contains(*key))), [""; 0], "gone from {call}");
        }
    }
}

fn ask(project: &Project, server: &Server, call: &str, status: &Value) -> BTreeSet<String> {
    let mut words = call.splitn(3, ' ');
    let [method, path, body] = [(); 3].map(|()| words.next().unwrap_or_default());
    let body = body.strip_prefix('<').map_or_else(|| body.to_owned(), |file| project.read(file));
    let reply = server.send(method, path, |request| request.bearer_auth(KEY).body(body));
    assert_eq!(*status, reply.status, "{call}: {}", reply.text);
    reply.headers.keys().map(ToString::to_string).chain(keys_of(&reply.text)).collect()
}

fn parameters(route: &Value) -> BTreeSet<String> {
    assert!(route.is_object(), "a route is gone from the OpenAPI document");
    let all = route["parameters"].as_array().into_iter().flatten();
    all.map(|parameter| parameter["name"].as_str().unwrap().to_owned()).collect()
}

/// The keys of JSON with their types, the names of metrics, or a table's headers.
fn keys_of(text: &str) -> BTreeSet<String> {
    match text.chars().next() {
        Some('{') => key_paths(&serde_json::from_str(text).unwrap(), ""),
        Some('#') => {
            let names = text.lines().filter_map(|line| line.strip_prefix("# TYPE ")?.split(' ').next());
            names.map(String::from).collect()
        }
        _ => text.lines().take(1).flat_map(|line| line.split(',')).map(String::from).collect(),
    }
}

fn key_paths(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Object(members) => {
            members.iter().flat_map(|(key, member)| key_paths(member, &format!("{path}.{key}"))).collect()
        }
        Value::Array(items) => items.iter().flat_map(|item| key_paths(item, &format!("{path}[]"))).collect(),
        Value::String(_) => [format!("{path}:text")].into(),
        Value::Number(_) => [format!("{path}:number")].into(),
        Value::Bool(_) => [format!("{path}:flag")].into(),
        Value::Null => [].into(),
    }
}
