//! Tells a file's format from its first bytes.

/// So many tell any kind.
pub(crate) const HEAD_BYTES: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Xlsx,
    Xlsb,
    Xls,
    Ods,
    Json,
    Kml,
    Gpx,
    OsmPbf,
    OsmXml,
    GeoPackage,
    /// Any other SQLite database.
    Sqlite,
    Parquet,
    Shapefile,
    FlatGeobuf,
    /// With what to tell the user.
    Unread(&'static str),
}

macro_rules! convert {
    ($what:literal) => {
        concat!("this is ", $what, ", which is not read: convert it to CSV or GeoJSON, as with ogr2ogr")
    };
}

macro_rules! unpack {
    ($what:literal) => {
        Kind::Unread(concat!(
            "this is ",
            $what,
            ", which is not read: unpack it, or use zip, gzip, bzip2 or zstd"
        ))
    };
}

pub(super) const FILE_GEODATABASE: &str = convert!("an Esri file geodatabase");

/// The offset, the bytes there, and the kind.
const SIGNS: [(usize, &[u8], Kind); 21] = [
    (0, b"\xd0\xcf\x11\xe0", Kind::Xls),
    (0, b"\x00\x00\x27\x0a", Kind::Shapefile),
    (0, b"PAR1", Kind::Parquet),
    (0, b"fgb\x03", Kind::FlatGeobuf),
    (68, b"GPKG", Kind::GeoPackage),
    (68, b"GP1", Kind::GeoPackage),
    (0, b"SQLite format 3\0", Kind::Sqlite),
    (0, b"%PDF-", Kind::Unread("this is a PDF document, which is not read: save its table as CSV")),
    (0, b"ARROW1", Kind::Unread(convert!("an Arrow or Feather file"))),
    (0, b"Obj\x01", Kind::Unread(convert!("an Avro file"))),
    (0, b"PMTiles", Kind::Unread(convert!("a PMTiles archive"))),
    (0, b"\x89HDF", Kind::Unread(convert!("an HDF or NetCDF file"))),
    (0, b"II*\0", Kind::Unread("this is a TIFF image, which holds no places")),
    (4, b"Standard Jet DB", Kind::Unread(convert!("an Access database"))),
    (4, b"Standard ACE DB", Kind::Unread(convert!("an Access database"))),
    (
        0,
        b"\xff\xe0\x04o5",
        Kind::Unread("this is o5m, which is not read: convert it to PBF, as with osmconvert"),
    ),
    (0, b"!table", Kind::Unread(convert!("a MapInfo table"))),
    (0, b"\xfd7zXZ", unpack!("an xz archive")),
    (0, b"7z\xbc\xaf", unpack!("a 7z archive")),
    (0, b"Rar!\x1a", unpack!("a RAR archive")),
    (257, b"ustar", unpack!("a tar archive")),
];

pub(crate) fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

impl Kind {
    pub(crate) fn of(head: &[u8]) -> Self {
        // Text may have a sign's letters by chance, but it has few control characters.
        let is_binary = head.iter().take(512).any(|byte| *byte < 9) && head.len() > 4;
        let has_at = |&&(offset, sign, kind): &&(usize, &[u8], Kind)| {
            let is_text = kind == Kind::Xls || matches!(sign, b"%PDF-" | b"!table");
            (is_binary || is_text) && head.get(offset..).is_some_and(|rest| rest.starts_with(sign))
        };
        if let Some(&(.., kind)) = SIGNS.iter().find(has_at) {
            return kind;
        }
        match head {
            [0, 0, ..] if head.windows(9).take(32).any(|window| window == b"OSMHeader") => Self::OsmPbf,
            [3 | 0x30 | 0x83, _, 1..=12, 1..=31, ..] => {
                Self::Unread("this is a dBASE table: name the .shp file beside it, or save it as CSV")
            }
            _ => Self::of_text(head),
        }
    }

    fn of_text(head: &[u8]) -> Self {
        // Printable ASCII alone looks the same in every encoding.
        let printable = head.iter().filter(|byte| byte.is_ascii_graphic());
        let text: String = printable.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
        let starts = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
        let roots = [
            ("<osm", Self::OsmXml),
            ("<kml", Self::Kml),
            ("<gpx", Self::Gpx),
            ("opengis.net/kml", Self::Kml),
            ("opengis.net/gml", Self::Unread(convert!("GML"))),
            (
                "office:spreadsheet",
                Self::Unread("this is a spreadsheet in XML, which is not read: save it as xlsx"),
            ),
        ];
        if starts(&["{\"type\":\"topology\""]) {
            Self::Unread(convert!("TopoJSON"))
        // A comment or a code fence is then reported as what it is, a fault in the JSON.
        } else if starts(&["{", "[{", "[["]) || starts(&["//", "/*", "```"]) && text.contains("{\"type\":") {
            Self::Json
        } else if starts(&["<!doctypehtml", "<html"]) {
            Self::Unread("this is a web page, not data: a download may have failed")
        } else if starts(&["versionhttps://git-lfs"]) {
            Self::Unread("this is a Git LFS pointer, not the file itself: fetch that with `git lfs pull`")
        } else if starts(&["<?xml", "<osm", "<kml", "<gpx", "<!--"]) {
            let root = roots.into_iter().find(|(root, _)| text.contains(root));
            root.map_or(Self::Unread(convert!("XML other than KML, GPX or OpenStreetMap's")), |(_, kind)| {
                kind
            })
        } else {
            Self::Text
        }
    }

    /// The kind of workbook that has a member of this name.
    pub(super) fn of_workbook_with(member: &str) -> Option<Self> {
        match member {
            "xl/workbook.xml" => Some(Self::Xlsx),
            "xl/workbook.bin" => Some(Self::Xlsb),
            "content.xml" => Some(Self::Ods),
            _ => None,
        }
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Text | Self::Xlsx | Self::Xlsb | Self::Xls | Self::Ods)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Text | Self::Unread(_) => "text",
            Self::Xlsx => "xlsx",
            Self::Xlsb => "xlsb",
            Self::Xls => "xls",
            Self::Ods => "ods",
            Self::Json => "JSON",
            Self::Kml => "KML",
            Self::Gpx => "GPX",
            Self::OsmPbf => "PBF",
            Self::OsmXml => "XML",
            Self::GeoPackage => "GeoPackage",
            Self::Sqlite => "SQLite",
            Self::Parquet => "Parquet",
            Self::Shapefile => "a shapefile",
            Self::FlatGeobuf => "FlatGeobuf",
        }
    }
}
