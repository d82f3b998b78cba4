//! FlatGeobuf, a feature at a time.

use std::io::{self, BufRead, BufReader, Read};

use flatgeobuf::{FallibleStreamingIterator, FgbReader, GeometryType};
use geozero::{ColumnValue, FeatureProperties, GeozeroGeometry, PropertyProcessor};

use super::guard::{damaged, guarded};
use super::sheet::Sheet;
use crate::bytes::input::Input;
use crate::crs::Crs;
use crate::error::Result;
use crate::geometry::wkb;
use crate::limits;

/// Each cell, and whether it is JSON.
struct Cells(Vec<(String, bool)>);

impl PropertyProcessor for Cells {
    fn property(&mut self, at: usize, _: &str, value: &ColumnValue<'_>) -> geozero::error::Result<bool> {
        let is_text = matches!(value, ColumnValue::String(_) | ColumnValue::DateTime(_));
        if let Some(cell) = self.0.get_mut(at).filter(|_| !matches!(value, ColumnValue::Binary(_))) {
            *cell = (value.to_string(), !is_text);
        }
        Ok(false)
    }
}

/// The library reads each length by itself, and then sets aside that much memory.
struct Checked<R>(R);

impl<R: BufRead> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match <&mut [u8; 4]>::try_from(&mut *buffer) {
            Ok(length) if !self.0.fill_buf()?.is_empty() => {
                self.0.read_exact(length)?;
                if u32::from_le_bytes(*length) as usize > limits::ROW_BYTES {
                    return Err(io::Error::other("a feature is over the limit of 128 MiB"));
                }
                Ok(length.len())
            }
            _ => self.0.read(buffer),
        }
    }
}

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let bytes = Checked(BufReader::new(input.open()?));
    let reader = guarded(input, || FgbReader::open(bytes))?;
    let header = reader.header();
    let described = |crs: flatgeobuf::Crs<'_>| {
        Crs::described(crs.org().unwrap_or("EPSG"), crs.code().into(), crs.wkt().unwrap_or_default())
    };
    sheet.declare(input, || header.crs().map_or(Ok(None), described))?;
    sheet.name_with_geometry(header.columns().into_iter().flatten().map(|column| column.name().to_owned()));
    sheet.heading.has_only_points = header.geometry_type() == GeometryType::Point;
    let (width, count) = (sheet.heading.names.len() - 1, header.features_count());

    let (mut features, mut line) = (guarded(input, || reader.select_all_seq())?, 0);
    let mut next = || -> Result<_, Box<dyn std::error::Error>> {
        let Some(feature) = features.next()? else { return Ok(None) };
        let mut cells = Cells(vec![Default::default(); width]);
        feature.process_properties(&mut cells)?;
        let geometry =
            feature.geometry().map(|_| wkb::written(|out| feature.process_geom(out))).transpose()?;
        cells.0.push((geometry.unwrap_or_default(), false));
        Ok(Some(cells.0))
    };
    while let Some(cells) = guarded(input, &mut next)? {
        line += 1;
        sheet.row.start(line);
        cells.iter().for_each(|(text, is_json)| sheet.row.push(text, *is_json));
        sheet.put()?;
    }
    if line < count {
        Err(damaged(input, format!("it ends after {line} of its {count} features")))
    } else {
        Ok(())
    }
}
