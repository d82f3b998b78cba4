//! Says what each column of a file is, from its header and a sample of its values together.
//!
//! The user's word comes first, then a publisher's mapping, then the standard headers. Values may refute a
//! standard header, and with the headers' words they fill the roles that are still open (`position`, `guess`).

mod columns;
mod fit;
mod guess;
mod house;
mod position;
mod refute;
mod sample;
mod scores;

pub(crate) use self::columns::{Basis, Columns, target};
use self::sample::Sample;
use crate::cells::Header;
use crate::crs::Crs;
use crate::error::Result;
use crate::formats::Heading;
use crate::options::ReadOptions;
use crate::row::Row;

/// So many first rows are the sample.
pub(crate) const SAMPLE_ROWS: usize = 300;

/// Nested values are columns only if `may_nest`.
pub(crate) fn judge(
    heading: &Heading,
    rows: &[Row],
    options: &ReadOptions,
    crs: &Crs,
    may_nest: bool,
) -> Result<Columns> {
    let mut header = Header::default();
    header.add_cells(&heading.names);
    header.add_nested(if may_nest { rows } else { &[] });
    let mut columns = Columns::by_headers(header, heading, rows.first(), options)?;
    let mut sample = Sample::new(&columns.header, rows);
    let crs = rows.first().and_then(|row| row.crs.as_ref()).unwrap_or(crs);
    refute::codes(&mut columns, &sample);
    position::settle(&mut columns, &mut sample, crs, options.crs.is_some());
    if columns.dialect.is_open && !columns.is_pelias {
        refute::the_rest(&mut columns, &sample);
        guess::fill_roles(&mut columns, &sample, options);
    }
    columns.finish(options);
    Ok(columns)
}
