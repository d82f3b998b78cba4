//! Ids, editions, amendments, rejects and exports.

use std::fs;

use vicus_importer::{ExportFormat, Import, Mode, export_to_file};
use vicus_index::{Filter, Index};

use crate::osm;
use crate::support::*;

#[test]
fn default_ids_neither_collide_between_files_nor_duplicate_on_a_second_import() {
    let mut scratch = Scratch::new();
    scratch.write("data/a/shops.csv", "name,lat,lon\nA,1,2\nTwin,3,4\nTwin,3,4\n");
    scratch.write("data/b/shops.CSV.gz", gzip("name,lat,lon\nB,1,2\n"));
    scratch.write("data/notes.txt", "Not a table");
    scratch.write("data/.hidden.csv", "Nor this");
    let import = Import { paths: vec![scratch.path("data")], ..Import::default() };
    assert_eq!(scratch.run(&import).unwrap().outcome.added, 4);
    let outcome = scratch.import("sorted.csv", "lon,lat,name\n4,3,Twin\n2,1,New\n2,1,A\n").unwrap().outcome;
    assert_eq!((outcome.added, outcome.replaced), (1, 2));
}

#[test]
fn the_last_row_of_a_gid_wins_across_batches() {
    let mut scratch = Scratch::new();
    let rows: String = (0..5000).map(|row| format!("{},Row {row},1,2\n", row % 2)).collect();
    scratch.import("a.csv", format!("id,name,lat,lon\n{rows}")).unwrap();
    assert_eq!(
        scratch.records().iter().map(|record| record.name()).collect::<Vec<_>>(),
        ["Row 4998", "Row 4999"]
    );
}

#[test]
fn replace_drops_the_rest_of_a_source_and_rebuild_everything() {
    let mut scratch = Scratch::new();
    scratch.import("a.csv", "id,source,lat,lon\n1,a,1,2\n2,a,1,2\n1,b,1,2\n").unwrap();
    let paths = vec![scratch.write("new.csv", "id,source,lat,lon\n2,a,1,2\n3,a,1,2\n")];
    scratch.run(&Import { paths: paths.clone(), mode: Mode::Replace, ..Import::default() }).unwrap();
    assert_eq!(scratch.gids(), ["a:venue:2", "a:venue:3", "b:venue:1"]);
    scratch.run(&Import { paths, mode: Mode::Rebuild, ..Import::default() }).unwrap();
    assert_eq!(scratch.gids(), ["a:venue:2", "a:venue:3"]);
}

#[test]
fn the_blacklist_drops_and_patches_amend() {
    let mut scratch = Scratch::new();
    let text = "id,name,lat,lon,postcode\n1,A,1,2,\n2,B,1,2,00100\n";
    scratch.settings.imports.blacklist.files = vec![scratch.path("blacklist.txt")];
    assert_has(&scratch.import("a.csv", text).unwrap_err().to_string(), "blacklist.txt");
    scratch.write("blacklist.txt", "# Closed\r\ncsv:venue:1 # in May\r\n");
    scratch.settings.imports.patch.files = vec![scratch.path("patches/*.json")];
    scratch.write(
        "patches/a.json",
        r#"{"csv:venue:2":{"set":{"name.default":["X"],"name.sv":"Y","popularity":7}}}"#,
    );
    assert_eq!(scratch.import("a.csv", text).unwrap().blacklisted, 1);
    let [record] = &scratch.records()[..] else { panic!("not one record") };
    assert_eq!(record.all_names().collect::<Vec<_>>(), ["X", "Y"]);
    assert_eq!((record.popularity, &*record.address.postcode), (7, "00100"));
    scratch.write("patches/b.json", r#"{"csv:venue:2":{"set":{"popularity.x":1}}}"#);
    assert_has(&scratch.import("a.csv", text).unwrap_err().to_string(), "b.json: csv:venue:2");
    scratch.write("patches/b.json", r#"{"csv:venue:2":{"set":{"popularity":"high"}}}"#);
    assert_has(&scratch.import("a.csv", text).unwrap_err().to_string(), "popularity must be a whole number");
}

#[test]
fn rejected_rows_of_several_files_are_saved_as_text_and_import_once_mended() {
    let mut scratch = Scratch::new();
    let paths = vec![
        scratch.write("a.csv", "id,name,lat,lon\n1,A,1,2\n2,=B(),oops,-2\n"),
        scratch.write("b.csv", "lon;lat;id;street\n1;2;3;C\n1;oops;4;D\n"),
    ];
    let mut import =
        Import { paths, rejects: Some(scratch.path("bad.csv")), strict: true, ..Import::default() };
    assert_has(&scratch.run(&import).unwrap_err().to_string(), "--strict");
    assert!(scratch.index.reader().is_err());
    let saved = fs::read_to_string(scratch.path("bad.csv")).unwrap();
    assert_has(&saved, "rejected_file,rejected_line,rejected_because,id,name,lat,lon,street\n");
    assert_has(&saved, ",2,'=B(),oops,-2,\n");

    import.paths = vec![scratch.write("bad.csv", saved.replace("oops", "5"))];
    assert_has(&scratch.run(&import).unwrap_err().to_string(), "would overwrite its own input");
    import.rejects = None;
    scratch.run(&import).unwrap();
    assert_eq!((scratch.get("csv:venue:2").name(), scratch.get("csv:street:4").name()), ("=B()", "D"));
}

#[test]
fn an_export_imports_to_the_same_records_in_either_format() {
    let mut scratch = Scratch::new();
    let table = concat!(
        "id,layer,name,name_json,name_json_sv,lat,lon,number,street,cross_street,unit,zip,city,country,population,bbox,addendum_json_My:ns\n",
        r#"-1,,=SUM(A1),"[""'@x"",""a;b""]","[""Å"",""Ä""]",0.05,0.05,7,+Elm,,2,01067,Ely,uk,9,"[0,0,1,1]","{""a"":[1.5,null]}""#,
        "\n2,intersection,,,,-1,-2,,A St,B St\n3,,,,,0,0\n",
    );
    // The first place lies in the town, but came before it and so has not got it as a parent.
    scratch.import("a.csv", table).unwrap();
    scratch.import("town.osm", osm::xml()).unwrap();
    for format in [ExportFormat::Csv, ExportFormat::GeoJson] {
        let (reader, path) = (scratch.index.reader().unwrap(), scratch.path("export"));
        assert_eq!(export_to_file(&*reader, &Filter::default(), format, &path).unwrap(), 11);
        let text = fs::read_to_string(path).unwrap();
        assert_eq!(text.contains("'=SUM"), format == ExportFormat::Csv);
        let mut copy = Scratch::new();
        copy.import("export", text).unwrap();
        assert_eq!((copy.records(), &*copy.warnings), (scratch.records(), ""));
    }
}
