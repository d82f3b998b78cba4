//! Turns binary geometries into WKT, which every format's rows hold.

use std::io::{self, Write};

use geozero::error::{GeozeroError, Result};
use geozero::wkb::{process_ewkb_geom, process_gpkg_geom, process_wkb_geom};
use geozero::wkt::WktWriter;

/// Text that refuses to nest without end, as the reader would follow it until its stack ran out.
#[derive(Default)]
pub(crate) struct Shallow {
    text: Vec<u8>,
    depth: usize,
}

impl Write for Shallow {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const DEEPEST: usize = 8;
        let count = |sign| bytes.iter().filter(|&&byte| byte == sign).count();
        self.depth = (self.depth + count(b'(')).saturating_sub(count(b')'));
        if self.depth > DEEPEST {
            return Err(io::Error::other("a geometry is nested too deeply"));
        }
        self.text.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn written(process: impl FnOnce(&mut WktWriter<&mut Shallow>) -> Result<()>) -> Result<String> {
    let mut out = Shallow::default();
    process(&mut WktWriter::new(&mut out))?;
    let text = String::from_utf8(out.text).unwrap_or_default();
    // An empty point is written with no numbers.
    Ok(if text.ends_with("EMPTY") || text.contains("NaN") { String::new() } else { text })
}

/// Of WKB, or of its forms in PostGIS and GeoPackage.
pub(crate) fn to_wkt(mut bytes: &[u8]) -> Result<String> {
    let srid = |code: [u8; 4]| format!("SRID={};", u32::from_le_bytes(code));
    match *bytes {
        [] => Ok(String::new()),
        [b'G', b'P', ..] => written(|out| process_gpkg_geom(&mut bytes, out)),
        [1, _, _, _, flags, a, b, c, d, ..] if flags & 0x20 != 0 => {
            Ok(srid([a, b, c, d]) + &written(|out| process_ewkb_geom(&mut bytes, out))?)
        }
        [1, _, _, _, 1..=255, ..] | [0, 1..=255, ..] => written(|out| process_ewkb_geom(&mut bytes, out)),
        _ => written(|out| process_wkb_geom(&mut bytes, out)),
    }
}

/// Whether the text is WKB as PostGIS prints it.
pub(super) fn is_hex(text: &str) -> bool {
    let has_type = matches!(text.as_bytes(), [b'0', b'1', b'0', b'1'..=b'7', b'0', b'0', b'0', b'0', ..]);
    has_type && text.len() >= 42 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub(super) fn from_hex(text: &str) -> Result<String> {
    let byte = |at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
    to_wkt(
        &(0..text.len())
            .step_by(2)
            .map(byte)
            .collect::<Option<Vec<_>>>()
            .ok_or(GeozeroError::GeometryFormat)?,
    )
}
