//! Reads a system from its well-known text, as a `.prj` file has it.

use super::datum::{Bounds, Datum, Shift};
use super::table::{self, Axes, System};

/// Words of a projection's name, and its name in PROJ. The first that fits counts.
const PROJECTIONS: [(&str, &str); 15] = [
    ("transversemercator", "tmerc"),
    ("gausskruger", "tmerc"),
    ("lambertconformalconic", "lcc"),
    ("albers", "aea"),
    ("lambertazimuthal", "laea"),
    ("doublestereographic", "sterea"),
    ("obliquestereographic", "sterea"),
    ("obliquemercatorazimuthcenter", "omerc"),
    ("obliquemercator", "omerc no_uoff"),
    ("rectifiedskeworthomorphicnatural", "omerc no_uoff"),
    ("rectifiedskeworthomorphiccenter", "omerc"),
    ("mercator", "merc"),
    ("cassini", "cass"),
    ("polyconic", "poly"),
    ("azimuthalequidistant", "aeqd"),
];
const PARAMETERS: [(&str, &str); 12] = [
    ("falseeasting", "x_0"),
    ("falsenorthing", "y_0"),
    ("centralmeridian", "lon_0"),
    ("longitudeofcenter", "lon_0"),
    ("latitudeoforigin", "lat_0"),
    ("latitudeofcenter", "lat_0"),
    ("scalefactor", "k"),
    ("standardparallel1", "lat_1"),
    ("standardparallel2", "lat_2"),
    ("azimuth", "alpha"),
    ("rectifiedgridangle", "gamma"),
    ("xyplanerotation", "gamma"),
];
/// Systems whose parameters say too little, by the starts of their names.
const BY_NAME: [(&str, &str); 4] = [
    ("wgs1984webmercator", "3857"),
    ("wgs84pseudomercator", "3857"),
    ("popularvisualisation", "3857"),
    ("sjtskkrovakeastnorth", "5514"),
];
const DEEPEST: usize = 8;

/// `KEYWORD["name", 1.5, CHILD[…]]`.
#[derive(Default)]
struct Node {
    keyword: String,
    values: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    fn parse(text: &str) -> Option<Self> {
        let (mut open, mut word, mut in_quotes) = (vec![Self::default()], String::new(), false);
        for c in text.chars() {
            match c {
                '"' => in_quotes = !in_quotes,
                '[' | '(' if !in_quotes && open.len() < DEEPEST => {
                    open.push(Self {
                        keyword: std::mem::take(&mut word).trim().to_uppercase(),
                        ..Self::default()
                    });
                }
                ',' | ']' | ')' if !in_quotes => {
                    open.last_mut()?.values.extend((!word.trim().is_empty()).then(|| word.trim().to_owned()));
                    word.clear();
                    if c != ',' {
                        let whole = open.pop()?;
                        open.last_mut()?.children.push(whole);
                    }
                }
                _ => word.push(c),
            }
        }
        open.into_iter().next()?.children.into_iter().next()
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| keywords.contains(&&*child.keyword))
    }

    fn number(&self, at: usize) -> Option<f64> {
        self.values.get(at)?.parse().ok()
    }

    /// Its name in lower case, without signs or Esri's prefix.
    fn key(&self) -> String {
        let name =
            self.values.first().map_or("", |name| name.trim_start_matches("GCS_").trim_start_matches("D_"));
        name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
    }
}

pub(super) enum Described {
    /// A code of the EPSG Dataset.
    Code(String),
    Own(System),
}

/// The system, or what is wrong with the text.
pub(super) fn read(text: &str) -> Result<Described, String> {
    let root = Node::parse(text).ok_or("is not well-known text")?;
    let root = root.child(&["PROJCS", "GEOGCS"]).filter(|_| root.keyword == "COMPD_CS").unwrap_or(&root);
    let authority =
        root.child(&["AUTHORITY", "ID"]).filter(|it| it.key() == "epsg").and_then(|it| it.values.get(1));
    let by_name = BY_NAME.iter().find(|(name, _)| root.key().starts_with(name));
    if let Some(code) = authority.map(String::as_str).or(by_name.map(|it| it.1)) {
        return Ok(Described::Code(code.into()));
    }
    let unsupported = || format!("is not supported ({})", root.values.first().map_or("", String::as_str));
    let base =
        Some(root).filter(|it| it.keyword == "GEOGCS").or(root.child(&["GEOGCS"])).ok_or_else(unsupported)?;
    let datum = base.child(&["DATUM"]).ok_or_else(unsupported)?;
    let code = [base, datum].into_iter().find_map(|named| {
        let (key, mut lines) = (named.key(), include_str!("../../data/datums.txt").lines());
        lines.find(|line| !line.starts_with('#') && line.split(' ').any(|it| it == key))?.split(' ').next()
    });
    let unit = |node: &Node| node.child(&["UNIT"]).and_then(|unit| unit.number(1));
    // The unit is rounded, and would move a point by its last digits.
    let degrees = (unit(base).unwrap_or(1_f64.to_radians()).to_degrees() * 1e9).round() / 1e9;
    let (datum, prime_meridian) = match code.and_then(|code| table::system(code).ok()) {
        Some(_) if code == Some("4326") && root.keyword == "GEOGCS" => {
            return Ok(Described::Code("4326".into()));
        }
        Some(known) => (known.datum, known.prime_meridian),
        None => (
            own_datum(datum).ok_or_else(unsupported)?,
            base.child(&["PRIMEM"]).and_then(|it| it.number(1)).unwrap_or(0.0),
        ),
    };
    let axes = match root.keyword.as_str() {
        "GEOGCS" => Axes::Angles(degrees),
        _ => {
            let words = projection(root, degrees, unit(root).unwrap_or(1.0)).ok_or_else(unsupported)?;
            Axes::projected(&Vec::from_iter(words.split(' ')), datum.semi_axes)?
        }
    };
    let name = root.values.first().map_or(String::new(), |name| name.escape_debug().to_string());
    Ok(Described::Own(System { name, axes, prime_meridian, datum, area_of_use: Bounds::WORLD, error_m: 0.0 }))
}

fn own_datum(datum: &Node) -> Option<Datum> {
    let spheroid = datum.child(&["SPHEROID"])?;
    let (radius, inverse_flattening) = (spheroid.number(1)?, spheroid.number(2)?);
    let helmert = datum.child(&["TOWGS84"]).map(|it| std::array::from_fn(|at| it.number(at).unwrap_or(0.0)));
    // Nearly every datum on the satellites' ellipsoid is as good as WGS 84.
    let is_modern = radius == 6_378_137.0;
    let shift = Shift { bounds: Bounds::WORLD, accuracy_m: Some(1.0), is_offshore: false, helmert };
    Some(Datum {
        semi_axes: [
            radius,
            if inverse_flattening > 0.0 { radius - radius / inverse_flattening } else { radius },
        ],
        shifts: Vec::from_iter((is_modern || helmert.is_some()).then_some(shift)),
    })
}

/// In PROJ's words.
fn projection(root: &Node, degrees: f64, metres: f64) -> Option<String> {
    let name = root.child(&["PROJECTION"])?.key();
    let (_, mut kind) = *PROJECTIONS.iter().find(|(words, _)| name.contains(words))?;
    if ["south", "auxiliary", "belgium"].iter().any(|variant| name.contains(variant)) {
        return None;
    }
    let mut values = Vec::new();
    for parameter in root.children.iter().filter(|child| child.keyword == "PARAMETER") {
        let (_, key) = *PARAMETERS.iter().find(|(name, _)| *name == parameter.key())?;
        let unit = if key == "k" {
            1.0
        } else if key.starts_with(['x', 'y']) {
            metres
        } else {
            degrees
        };
        values.push((key, parameter.number(1)? * unit));
    }
    let value = |wanted: &str| values.iter().find(|(key, _)| *key == wanted).map(|it| it.1);
    let implied = match kind {
        "lcc" if value("lat_1").is_none() => value("lat_0").map(|it| ("lat_1", it)),
        "merc" => value("lat_1").map(|it| ("lat_ts", it)),
        // The Swiss and Hungarian grids.
        "omerc" if value("alpha") == Some(90.0) => {
            kind = "somerc";
            None
        }
        "omerc" | "omerc no_uoff" => value("lon_0").map(|it| ("lonc", it)),
        _ => None,
    };
    let words = values.into_iter().chain(implied).map(|(key, value)| format!(" {key}={value}"));
    Some(format!("proj={kind} to_meter={metres}{}", String::from_iter(words)))
}
