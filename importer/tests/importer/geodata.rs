//! The formats of geographic tools give the same places as plain GeoJSON. `data/write_files.py` wrote the binary ones.

use proptest::prelude::*;
use vicus_importer::{FileFormat, ReadOptions, export_as};
use vicus_index::{Filter, Index};
use vicus_schema::{Point, Record};

use crate::support::*;

const CAFE: Point = Point { lat: 60.17, lon: 24.95 };
const KML: &str = "<kml xmlns='http://www.opengis.net/kml/2.2'><Document><Folder>
<Placemark><name>Caf&#233; Lönn</name><description><![CDATA[<table><tr><td>Osoite</td><td>Tammitie 7</td></tr></table>]]>
</description><Point><coordinates> 24.95, 60.17,0 </coordinates></Point></Placemark>
<Placemark><name>Puisto</name><Polygon><outerBoundaryIs><LinearRing><coordinates>24.9,60.1 25,60.1 25,60.2 24.9,60.2
</coordinates></LinearRing></outerBoundaryIs><innerBoundaryIs><LinearRing><coordinates>24.91,60.11 24.92,60.11
24.92,60.12 24.91,60.12 24.91,60.11</coordinates></LinearRing></innerBoundaryIs></Polygon></Placemark>
</Folder></Document></kml>";
const GPX: &str = "<gpx version='1.1'><wpt lat='60.17' lon='24.95'><name>Café Lönn</name><extensions><x:Address>
<x:StreetAddress>Tammitie 7</x:StreetAddress></x:Address></extensions></wpt><trk><name>Walk</name></trk></gpx>";
const ESRI: &str = r#"{"features":[
{"attributes":{"NIMI":"Café Lönn","OSOITE":"Tammitie 7"},"geometry":{"x":2777421.3,"y":8437684.16}},
{"attributes":{"NIMI":"Puisto"},"geometry":{"rings":[
[[2771855,8422035],[2771855,8444401],[2782987,8444401],[2782987,8422035],[2771855,8422035]],
[[2772969,8424269],[2774082,8424269],[2774082,8426503],[2772969,8426503],[2772969,8424269]]]}}],
"spatialReference":{"wkid":102100}}"#;

fn ods() -> Vec<u8> {
    let cell = |text: &str| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let row = |row: &str| {
        format!("<table:table-row>{}</table:table-row>", String::from_iter(row.split('|').map(cell)))
    };
    let rows = ["Nimi|Osoite|Lat|Lon", "Café Lönn|Tammitie 7|60,17|24,95"].map(row).concat();
    let content = format!(
        r#"<office:document-content><table:table table:name="A">{rows}</table:table></office:document-content>"#
    );
    let kind = b"application/vnd.oasis.opendocument.spreadsheet";
    zip(&[
        ("mimetype", kind),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

fn unpacked(packed: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    std::io::copy(&mut flate2::read::GzDecoder::new(packed), &mut bytes).unwrap();
    bytes
}

/// Each with its name, and whether it has the park too.
fn samples() -> [(&'static str, Vec<u8>, bool); 11] {
    [
        ("Parquet", include_bytes!("../data/places.parquet").into(), true),
        ("Overture", include_bytes!("../data/overture.parquet").into(), true),
        ("shapefiles", include_bytes!("../data/places.shp.zip").into(), true),
        ("GeoPackage", unpacked(include_bytes!("../data/places.gpkg.gz")), true),
        ("FlatGeobuf", unpacked(include_bytes!("../data/places.fgb.gz")), true),
        ("KML", KML.into(), true),
        ("KMZ", zip(&[("doc.kml", KML.as_bytes()), ("files/icon.png", b"\x89PNG")]), true),
        ("Esri", ESRI.into(), true),
        ("GPX", GPX.into(), false),
        ("xls", include_bytes!("../data/places.xls").into(), false),
        ("ods", ods(), false),
    ]
}

#[test]
fn each_format_gives_the_same_places() {
    for (format, bytes, has_park) in samples() {
        let records =
            try_read(bytes, ReadOptions::default()).unwrap_or_else(|error| panic!("{format}: {error}")).0;
        let (cafe, address) = (&records[0], &records[0].address);
        assert_eq!(
            (cafe.name(), &*address.street, &*address.number),
            ("Café Lönn", "Tammitie", "7"),
            "{format}"
        );
        assert!(
            cafe.point.metres_to(CAFE) < 1.0 && parents(cafe).starts_with("country:Finland"),
            "{format}: {cafe:?}"
        );
        assert_eq!(records.len(), 1 + usize::from(has_park), "{format}");
        if let Some(park) = records.get(1) {
            let Some(geo::Geometry::Polygon(polygon)) = park.shape.as_deref() else {
                panic!("{format}: {park:?}")
            };
            let corner = Point { lat: park.bbox.unwrap().max_lat, lon: park.bbox.unwrap().max_lon };
            assert!(
                polygon.interiors().len() == 1 && corner.metres_to(Point { lat: 60.2, lon: 25.0 }) < 1.0,
                "{format}"
            );
        }
    }
}

#[test]
fn a_text_format_reads_alike_however_it_was_saved() {
    for text in [KML, GPX, ESRI] {
        let utf16 = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
        let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
        let zstd = zstd::encode_all(text.as_bytes(), 0).unwrap();
        for bytes in
            [format!("\u{feff}\r\n{}", text.replace('\n', "\r\n")).into(), utf16, legacy, gzip(text), zstd]
        {
            assert_eq!(read(bytes), read(text));
        }
    }
}

#[test]
fn overtures_nested_columns_are_read() {
    let cafe = &read(include_bytes!("../data/overture.parquet"))[0];
    assert_eq!(
        (cafe.gid().to_string(), parents(cafe)),
        ("overture:venue:a".into(), "country:Finland locality:Helsinki".into())
    );
    assert_eq!(
        (cafe.categories.join(" "), &*cafe.translations["sv"][0]),
        ("cafe bakery bar".into(), "Kafé Lönn")
    );
}

#[test]
fn other_publishers_and_dumps_need_no_flag() {
    let show = |it: &Record| format!("{} {} {}", it.gid(), it.name(), it.categories.join(","));
    let addok = r#"{"id":"s","type":"street","name":"Rue Haute","lat":45,"lon":4,"housenumbers":{"3":{"lat":45.1,"lon":4}}}"#;
    let photon = r#"{"type":"NominatimDumpFile","content":{}}
        {"type":"Place","content":[{"object_type":"N","object_id":5,"categories":["osm.shop.books"],"name":{"name":"Blatt"},"centroid":[11,47]}]}"#;
    let tagged = r#"{"elements":[{"type":"node","id":9,"lat":1,"lon":2,"tags":{"name":"Inn","amenity":"pub","layer":"1","source":"a:b"}}]}"#;
    for (text, meant) in [
        (addok, &["addok:street:s Rue Haute ", "addok:address:s_3 3 Rue Haute "][..]),
        (photon, &["photon:venue:N5 Blatt shop,shop:books"]),
        (tagged, &["csv:venue:9 Inn amenity,amenity:pub"]),
        (
            "7\tÅs\tAs\t\t59.66\t10.79\tP\tPPL\tNO\t\t01\t\t\t\t9000\t\t90\tEurope/Oslo\t2020-01-01",
            &["geonames:locality:7 Ås "],
        ),
    ] {
        assert_eq!(Vec::from_iter(read(text).iter().map(show)), meant);
    }
}

#[test]
fn an_archives_side_files_are_skipped_with_a_note() {
    let stops = b"stop_id,stop_name,stop_lat,stop_lon\n1,Quay,53.1,4.9\n";
    let shapes = b"shape_id,shape_pt_lat,shape_pt_lon\ns,53.11,4.91\n";
    let feed = zip(&[
        ("agency.txt", b"agency_name\nBus\n"),
        ("empty.txt", b""),
        ("shapes.txt", shapes),
        ("stops.txt", stops),
    ]);
    let (records, told) = try_read(feed, ReadOptions::default()).unwrap();
    assert_eq!((records.len(), told.matches("skipped, since").count()), (1, 3), "{told}");
    let only_notes = zip(&[("a.txt", b"Hello"), ("b.txt", b"There")]);
    assert_has(
        &try_read(only_notes, ReadOptions::default()).unwrap_err().to_string(),
        "no column holds a position",
    );
}

#[test]
fn loose_geojson_is_read() {
    let feature = r#"{"type":"Feature","properties":{"name":"NaN Bar","rating":NaN},"geometry":{"type":"Point","coordinates":["24.95","60.17"]}}"#;
    assert_eq!((read(feature)[0].name(), read(feature)[0].point), ("NaN Bar", CAFE));
    let bare = r#"{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[24.95,60.17]},{"type":"Point","coordinates":[25,60]}]}"#;
    assert_eq!((read(bare).len(), read(bare)[0].point), (2, CAFE));
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (bytes, name) in
        [(&br#"{"type": "Topology"}"#[..], "TopoJSON"), (b"ARROW1\0\0", "Arrow"), (b"7z\xbc\xaf\0\x04", "7z")]
    {
        assert_has(&try_read(bytes, ReadOptions::default()).unwrap_err().to_string(), name);
    }
}

#[test]
fn an_export_in_any_format_and_system_imports_to_the_same_places() {
    let mut scratch = Scratch::new();
    scratch.import("a.parquet", include_bytes!("../data/overture.parquet")).unwrap();
    let (reader, stored) = (scratch.index.reader().unwrap(), scratch.records());
    for format in [FileFormat::Csv, FileFormat::GeoJson, FileFormat::GeoParquet] {
        for crs in [None, Some("EPSG:2393")] {
            let (mut bytes, mut again) = (Vec::new(), Scratch::new());
            export_as(&*reader, &Filter::default(), format, crs, &mut bytes).unwrap();
            // The café's easting, by pyproj.
            assert_eq!(
                String::from_utf8_lossy(&bytes).contains("3386378."),
                crs.is_some() && format != FileFormat::GeoParquet
            );
            again.import("export", bytes).unwrap();
            let flat = |records: &[Record]| {
                let plain = |it: &Record| {
                    (
                        Record { shape: None, bbox: None, ..it.clone() },
                        it.bbox.map(|it| (it.max_lon * 1e6).round()),
                    )
                };
                Vec::from_iter(records.iter().map(plain))
            };
            assert_eq!(flat(&again.records()), flat(&stored), "{format:?} {crs:?}");
            assert!(crs.is_some() || again.records() == stored, "{format:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_cut_file_is_always_an_error_and_a_changed_byte_never_a_panic(at: prop::sample::Index, byte: u8) {
        for (format, mut bytes, _) in samples() {
            let at = at.index(bytes.len());
            // An xls file ends in padding, which it can do without.
            let outcome = try_read(&bytes[..at], ReadOptions::default());
            prop_assert!(outcome.is_err() || outcome.unwrap().0 == read(&bytes), "{format} cut at {at}");
            bytes[at] = byte;
            drop(try_read(&bytes, ReadOptions::default()));
        }
    }

    /// An archive's checksum would catch the change before a reader met it.
    #[test]
    fn a_changed_part_of_a_shapefile_is_never_a_panic(part in 0..10_usize, at: prop::sample::Index, byte: u8) {
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(include_bytes!("../data/places.shp.zip"))).unwrap();
        let mut parts = Vec::from_iter((0..archive.len()).map(|at| {
            let (mut member, mut bytes) = (archive.by_index(at).unwrap(), Vec::new());
            std::io::copy(&mut member, &mut bytes).unwrap();
            (member.name().unwrap().to_string(), bytes)
        }));
        let at = at.index(parts[part].1.len());
        parts[part].1[at] = byte;
        drop(try_read(zip(&Vec::from_iter(parts.iter().map(|(name, bytes)| (&**name, &bytes[..])))), ReadOptions::default()));
    }
}
