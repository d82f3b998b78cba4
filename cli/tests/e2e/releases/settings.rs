//! A release's settings keys are still read.

use vicus_config::{Loaded, Settings};

use super::Release;

/// How the values of `settings.json`, none of them a default, show once they are read.
const READ: &str = r#"
    index_name: "read-me" | version: "v-7" | /credit | access_log: "tiny" | min_size: 2 | max_size: 33
    default_size: 7 | "focus.point.lat": Number(60.25) | "guide": 2.5 | "venue": 3.5 | debug_tools: true | ["USA"]
    "guide": ["kiosk"] | "g": ["guide"] | "k": ["kiosk"] | batch_size: 123 | "number_of_shards": Number(5)
    "http://127.0.0.1:1/a" | "https://127.0.0.1:2/b", auth: Some | request_timeout_ms: 1111
    retry_timeout_ms: 2222 | api_key: Some | "ca.pem" | Some("data") | ["a.csv"] | :1/a.csv | enabled: false
    black.txt | patch.json | :3", timeout_ms: 30, retries: 4 | Some("wof") | level: Debug | "write-me"
    icu_tokenizer: true | 127.0.0.1:4 | 127.0.0.1:5 | my-index | short.txt | "name": "Store" | ["Brand"]
    Some("rest") | Some("shops") | Some("kiosk") | EPSG:3067 | windows-1250 | towns.geojson | tags.csv
    daily_limit: Some(9) | token_secret: Some | ["https://example.org"] | compression: false
    client_timeout_ms: 41 | max_connections: 42 | max_requests: 43 | scores.csv | groups.csv | {y}.png | Our tiles"#;

#[test]
fn every_key_is_still_read() {
    for release in Release::all() {
        let Loaded { settings, warnings } = Settings::load(&release.0.join("settings.json")).unwrap();
        assert_eq!(warnings, [""; 0]);
        let read = format!("{settings:?}");
        for value in READ.split(['|', '\n']).map(str::trim) {
            assert!(read.contains(value), "{value} is not in {read}");
        }
    }
}
