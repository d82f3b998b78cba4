//! However a table was saved, it reads as the clean one does.

use std::io::{Cursor, Write};

use proptest::prelude::*;
use vicus_importer::{ReadOptions, Table, TableOptions};

use crate::support::*;

const CLEAN: &str =
    "name,lat,lon,postcode\nCafé Müller,51.05,13.73,01067\n\"Bäckerei, Süd\",-33.5,151.25,80331\n";

fn cells(text: impl Into<Vec<u8>>) -> Vec<Vec<String>> {
    let table = Table::from_reader("t", Cursor::new(text.into()), &TableOptions::default()).unwrap();
    let header = table.header().to_vec();
    [header].into_iter().chain(table.map(|row| row.unwrap().cells().map(String::from).collect())).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_records() {
    let with = |separator: &str| CLEAN.replace(',', separator).replace(&format!("{separator} "), ", ");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(CLEAN.as_bytes()).unwrap();
    let sheet =
        "Branches\n\nname|lat|lon|postcode\nCafé Müller|51.05|13.73|01067\nBäckerei, Süd|-33.5|151.25|80331";
    let ways: [(&str, Vec<u8>); 23] = [
        ("byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("Excel's Unicode text", utf16(&format!("\u{feff}{}", with("\t")), u16::to_le_bytes)),
        ("UTF-16 with no mark", utf16(CLEAN, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(CLEAN).0.into()),
        ("decomposed accents", CLEAN.replace('ü', "u\u{308}").into()),
        ("decimal commas", with(";").replace('.', ",").into()),
        ("bars", with("|").into()),
        ("Excel's hint", format!("sep=;\r\n{}", with(";")).into()),
        ("Windows line ends", CLEAN.replace('\n', "\r\n").into()),
        ("old Mac line ends", CLEAN.replace('\n', "\r").into()),
        ("no last line end", CLEAN.trim_end().into()),
        ("a title", format!("Branches, 2026\n,,,\n{CLEAN}").into()),
        ("comments", format!("# Exported; today\n# by \"us\n{CLEAN}").into()),
        ("empty rows", CLEAN.replace('\n', "\n\n  \n,,,\n").into()),
        ("trailing separators", CLEAN.replace('\n', ",\n").into()),
        ("padding", with(" , ").replace("i ,  S", "i, S").replace("\n\"", "\n \"").into()),
        ("other headers", CLEAN.replace("name,lat,lon,postcode", "NAME,Latitude,lng ,Zip Code").into()),
        ("protected zeros", CLEAN.replace("01067", "=\"01067\"").into()),
        ("two files joined", CLEAN.replace("01067\n", "01067\n\u{feff}name,lat,lon,postcode\n").into()),
        ("gzip", gzip(CLEAN)),
        ("bzip2", bzip2.finish().unwrap()),
        (
            "zip",
            zip(&[("README.txt", b"Hello"), ("__MACOSX/._a.csv", b"\0"), ("data/a.csv", CLEAN.as_bytes())]),
        ),
        ("xlsx", xlsx(&[("Notes", "Made in May"), ("Shops", sheet)])),
    ];
    let clean = read(CLEAN);
    assert_eq!((clean[0].address.postcode.as_str(), clean[1].name()), ("01067", "Bäckerei, Süd"));
    for (way, bytes) in ways {
        let records =
            try_read(bytes, ReadOptions::default()).unwrap_or_else(|error| panic!("{way}: {error}")).0;
        assert_eq!(records, clean, "{way}");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_even_deep_in_the_file_and_can_be_named() {
    let text = format!("name,lat,lon\n{}Большой театр,55.76,37.62\n", "Plain,1,2\n".repeat(8000));
    let bytes = encoding_rs::WINDOWS_1251.encode(&text).0;
    let (records, warnings) = try_read(&bytes, ReadOptions::default()).unwrap();
    assert_eq!(records[8000].name(), "Большой театр");
    assert_has(&warnings, "read as windows-1251");

    let table = TableOptions { encoding: Some("macintosh".into()), sheet: None };
    let (records, _) =
        try_read(b"name,lat,lon\nCaf\x8e,1,2\n", ReadOptions { table, ..Default::default() }).unwrap();
    assert_eq!(records[0].name(), "Café");
}

#[test]
fn a_stray_byte_costs_only_its_row() {
    let bytes = [CLEAN.as_bytes(), b"Zo\xeb,1,2,\n"].concat();
    assert_eq!(read(&bytes), read(CLEAN));
    assert_has(&warnings(&bytes), ":4: column \"name\" has \"Zo\u{fffd}\": some bytes are not valid");
}

#[test]
fn stray_quotes_stay_in_their_own_cell() {
    for (written, meant) in [
        (r#"Joe's "Bar""#, r#"Joe's "Bar""#),
        (r#""Old" Mill"#, r#""Old" Mill"#),
        (r#""Joe's "Bar", Grill""#, r#"Joe's "Bar", Grill"#),
        (r#""The \"Ark\"""#, r#"The "Ark""#),
        (r#""Unclosed"#, r#""Unclosed"#),
    ] {
        for (next, next_meant) in [("Plain", "Plain"), ("Pizza 12\"", "Pizza 12\""), ("\"A, B\"", "A, B")] {
            let records = read(format!("id,name,lat,lon\n1,{written},1,2\n2,{next},3,4\n"));
            assert_eq!(records.iter().map(|it| it.name()).collect::<Vec<_>>(), [meant, next_meant]);
        }
    }
}

#[test]
fn lines_are_counted_through_cells_with_line_breaks() {
    let warnings = warnings("Title\r\n\r\nname,lat,lon\r\n\"Two\r\nlines\",1,2\r\n\r\nBad,x,2\r\n");
    assert_has(&warnings, r#":7: column "lat" has "x": not a number"#);
    assert_has(&warnings, "took line 3 as the header");
}

#[test]
fn a_list_of_addresses_is_one_column_whatever_its_commas() {
    assert_eq!(
        cells("address\n1 High St, Ely\n2 Low St, Ely\n")[1..],
        [["1 High St, Ely"], ["2 Low St, Ely"]]
    );
    assert_eq!(cells("where\nEly, England\nAyr, Scotland\n")[1..], [["Ely, England"], ["Ayr, Scotland"]]);
    assert_eq!(cells("Visits\n\nuser;place\nann;a,b\nbob;c\n")[..2], [["user", "place"], ["ann", "a,b"]]);
}

#[test]
fn a_workbook_says_which_sheet_it_read_and_takes_another() {
    let book = xlsx(&[("North", "name|lat|lon\nA|1|2"), ("South", "name|lat|lon\nB|3|4")]);
    assert_has(&warnings(&book), r#"read only the sheet "North" of "North", "South""#);
    let table = TableOptions { sheet: Some("south".into()), encoding: None };
    assert_eq!(try_read(&book, ReadOptions { table, ..Default::default() }).unwrap().0[0].name(), "B");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn whatever_a_csv_writer_writes_is_read_back(
        rows in prop::collection::vec(prop::collection::vec("[aé]([aé ,;\"\n\t|]{0,8}[aé\"])?", 3), 1..6),
        separator in prop::sample::select(&b",;\t|"[..]),
    ) {
        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        writer.write_record(["name", "lat", "lon"]).unwrap();
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        prop_assert_eq!(&cells(writer.into_inner().unwrap())[1..], &rows[..]);
    }

    #[test]
    fn odd_cells_never_panic_or_spoil_the_rows_around_them(
        cells in prop::collection::vec(prop_oneof!["[0-9A-Z #/.°-]{0,12}", "(12|Apt|St|CA|94111|bis|,| |#4|Main){0,9}", "\\PC{0,6}"], 9),
    ) {
        let odd: Vec<_> = cells.iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).collect();
        let rows = (0..odd.len()).map(|at| format!("x,x,{}{}\n", if at < 2 { "" } else { "1,2," }, ",".repeat(at.saturating_sub(2)) + &odd[at]));
        let header = "id,name,lat,lon,address,country,wkt,population,bbox,coordinates,parent_json";
        let records = read(format!("{header}\n1,First,1,2\n{}2,Last,3,4\n", rows.collect::<String>()));
        prop_assert_eq!((records[0].name(), records[records.len() - 1].name()), ("First", "Last"));
    }
}
