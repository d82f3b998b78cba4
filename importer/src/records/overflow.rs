//! A row with more cells than the header has a separator that lacks its quotes, or cells to spare.
//! Where its coordinates stand tells which.

use crate::error::Fault;
use crate::field::Field;
use crate::roles::Columns;
use crate::row::Row;
use vicus_text::parse_coordinate;

pub(super) enum Overflow {
    /// The extra cells are empty.
    Harmless,
    /// The cells are in their places, and the extra ones are lost.
    Spare,
    /// The separator was in the name.
    Mended(Row),
}

pub(super) fn judge(row: &Row, columns: &Columns, separator: char) -> Result<Overflow, Fault> {
    let (cells, width) = (row.cells().len(), columns.header.width);
    let extra = cells - width;
    let spare = if row.cells().skip(width).all(str::is_empty) { Overflow::Harmless } else { Overflow::Spare };
    let (Some(lat), Some(lon)) = (columns.of(&Field::Lat), columns.of(&Field::Lon)) else { return Ok(spare) };
    // 0 for no number, 1 for a whole one and 2 for a fraction, which real coordinates nearly always are.
    let likeness = |column: usize| match parse_coordinate(row.get(column)) {
        Some(_) if row.get(column).contains(['.', ',']) => 2,
        number => u8::from(number.is_some()),
    };
    let fit = |shift: usize| likeness(lat + shift).min(likeness(lon + shift));
    let (in_place, shifted) = (fit(0), (1..=extra).map(fit).max().unwrap_or(0));
    if in_place > shifted || in_place == shifted && matches!(spare, Overflow::Harmless) {
        return Ok(spare);
    }
    let is_code =
        |column| [Field::Id, Field::Source, Field::Layer].iter().any(|f| columns.of(f) == Some(column));
    let texts_before: Vec<_> = (0..lat.min(lon)).filter(|&column| !is_code(column)).collect();
    match texts_before[..] {
        [name] if columns.of(&Field::Name(None)) == Some(name) && fit(extra) > in_place => {
            let pieces: Vec<_> = (name..=name + extra).map(|column| row.untrimmed(column)).collect();
            let joined = pieces.join(&separator.to_string());
            let mended =
                row.cells().take(name).chain([joined.as_str()]).chain(row.cells().skip(name + extra + 1));
            Ok(Overflow::Mended(Row::new(row.line(), mended)))
        }
        _ => Err(Fault::new(format!(
            "the row has {cells} cells and the header {width}: put quotes round a value that holds {separator:?}"
        ))),
    }
}
