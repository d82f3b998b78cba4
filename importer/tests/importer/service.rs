//! Parents from a point-in-polygon service that fails now and then.

use vicus_config::Service;
use vicus_importer::Import;

use crate::support::*;

const ALDEN: &str =
    r#"{"locality":[{"id":101,"name":"Alden"}],"country":[{"id":9,"name":"Ghana","abbr":"GHA"}]}"#;

fn asking(url: String, retries: u32) -> Scratch {
    let mut scratch = Scratch::new();
    scratch.settings.services.pip = Some(Service { url, timeout_ms: 60_000, retries });
    scratch
}

fn shops(count: usize) -> String {
    (0..count).fold("id,name,lat,lon\n".to_owned(), |table, id| table + &format!("{id},Shop,1,{id}\n"))
}

fn with_parents(scratch: &Scratch) -> usize {
    scratch.records().iter().filter(|record| parents(record) == "country:Ghana locality:Alden").count()
}

#[test]
fn an_outage_is_waited_out() {
    for (outage, status) in [(0..100, "503 Loading"), (20..200, "503 Busy"), (20..200, "500 Oops")] {
        let mut asked = 0;
        let url = serve(move |_| {
            asked += 1;
            if outage.contains(&asked) { reply(status, "") } else { reply("200 OK", ALDEN) }
        });
        let mut scratch = asking(url, 3);
        let paths = vec![scratch.write("shops.csv", shops(150))];
        scratch.run(&Import { paths, strict: true, ..Import::default() }).unwrap();
        assert_eq!((with_parents(&scratch), &*scratch.warnings), (150, ""));
    }
}

#[test]
fn a_record_without_an_answer_is_kept_and_counted_and_fails_a_strict_import() {
    let url =
        serve(|path| if path.starts_with("/1/1?") { reply("500 Oops", "") } else { reply("200 OK", ALDEN) });
    let mut scratch = asking(url, 1);
    let import = Import { paths: vec![scratch.write("shops.csv", shops(3))], ..Import::default() };
    let error = scratch.run(&Import { strict: true, ..import.clone() }).unwrap_err();
    assert_has(&error.to_string(), "1 records are left without the service's parents");
    assert_eq!(scratch.run(&import).unwrap().outcome.added, 3);
    assert_eq!((with_parents(&scratch), &*scratch.get("csv:venue:0").parents[1].id), (2, "101"));
    assert_has(&scratch.warnings, "1 records are left without the service's parents");
}

#[test]
fn a_service_that_was_given_up_on_is_still_asked() {
    let mut asked = 0;
    let url = serve(move |_| {
        asked += 1;
        if asked <= 40 { reply("503 Busy", "") } else { reply("200 OK", ALDEN) }
    });
    let mut scratch = asking(url, 0);
    scratch.import("shops.csv", shops(150)).unwrap();
    assert!((110..150).contains(&with_parents(&scratch)));
}

#[test]
fn a_timeout_of_zero_is_the_default() {
    let mut scratch = Scratch::new();
    scratch.settings.services.pip =
        Some(Service { url: serve(|_| reply("200 OK", ALDEN)), timeout_ms: 0, retries: 1 });
    scratch.import("shops.csv", shops(1)).unwrap();
    assert_eq!(with_parents(&scratch), 1);
}
