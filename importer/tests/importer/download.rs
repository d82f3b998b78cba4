//! Only a whole file of data takes a good file's place.

use std::fs;

use vicus_importer::download;

use crate::support::*;

const DATA: &str = "name,lat,lon\nA,1,2\n";

#[test]
fn redirects_are_followed_and_passing_faults_retried() {
    let mut tries = 0;
    let server = serve(move |path| {
        tries += usize::from(path == "/flaky.csv");
        match (path, tries) {
            ("/moved/a.csv?key=1", _) => reply("302 Found\r\nLocation: /b.csv", ""),
            ("/flaky.csv", 1) => reply("503 Busy\r\nRetry-After: 0", ""),
            ("/flaky.csv", 2) => reply("200 OK", DATA).into_iter().rev().skip(3).rev().collect(),
            _ => reply("200 OK", DATA),
        }
    });
    let scratch = Scratch::new();
    let addresses = ["moved/a.csv?key=1", "flaky.csv"].map(|path| format!("{server}/{path}"));
    let saved = download(&addresses, &scratch.path("new/data"), &|_, _, _| {}).unwrap();
    for (saved, name) in saved.into_iter().zip(["new/data/a.csv", "new/data/flaky.csv"]) {
        assert_eq!(saved.unwrap(), scratch.path(name));
        assert_eq!(fs::read_to_string(scratch.path(name)).unwrap(), DATA);
    }
}

#[test]
fn an_error_page_or_half_a_file_leaves_the_good_file() {
    let server = serve(|path| match path.split('?').next().unwrap() {
        "/missing.csv" => reply("404 Not Found", DATA),
        "/page.csv" => reply("200 OK", "\n<html>Please sign in</html>"),
        "/json.csv" => reply("200 OK", r#"{"error":"quota"}"#),
        "/empty.csv" => reply("200 OK", ""),
        "/half.csv" => b"HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nname,lat".into(),
        _ => [b"HTTP/1.0 200 OK\r\n\r\n", &gzip(DATA)[..20]].concat(),
    });
    let scratch = Scratch::new();
    let names = ["missing.csv", "page.csv", "json.csv", "empty.csv", "half.csv", "half.csv.gz"];
    let paths = names.map(|name| scratch.write(&format!("data/{name}"), "good"));
    let addresses = names.map(|name| format!("{}/{name}?token=secret", server.replace("//", "//me:secret@")));
    for (outcome, path) in
        download(&addresses, &scratch.path("data"), &|_, _, _| {}).unwrap().into_iter().zip(paths)
    {
        assert!(!outcome.unwrap_err().to_string().contains("secret"));
        assert_eq!(fs::read_to_string(path).unwrap(), "good");
    }
    assert_eq!(fs::read_dir(scratch.path("data")).unwrap().count(), names.len());
}

#[test]
fn a_bad_address_stops_no_other() {
    let (server, scratch) = (serve(|_| reply("200 OK", DATA)), Scratch::new());
    let mut addresses = vec!["ftp://127.0.0.1/w.csv".to_owned()];
    addresses.extend(["a/x.csv", "b/x.csv", "y.csv"].map(|path| format!("{server}/{path}")));
    let outcomes = download(&addresses, &scratch.path("data"), &|_, _, _| {}).unwrap();
    assert_eq!(Vec::from_iter(outcomes.iter().map(Result::is_ok)), [false, true, false, true]);
    assert_has(&outcomes[2].as_ref().unwrap_err().to_string(), "another address is also saved as");
    assert_eq!(fs::read_to_string(scratch.path("data/y.csv")).unwrap(), DATA);
}
