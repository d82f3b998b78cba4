//! CSV and xlsx, in any dialect.

use crate::field;
use crate::input::{Input, Kind};
use crate::output::Output;
use crate::row::{Cells, Columns, Mapper};
use crate::{Result, Row, Table};

pub(crate) fn read(input: &Input, out: &mut Output<'_>) -> Result<()> {
    let mut table = Table::of_input(input, &out.options.table)?;
    let columns = Columns::new(table.header().into(), out.options, out.crs.is_projected())?;
    if !columns.has_position() && !columns.dialect.is_supplement {
        return Err(input.error(format!(
            "no column holds a position; the columns are {}. Name them with --column lat=NAME --column lon=NAME, \
             or find positions for addresses with `vicus batch`",
            field::listed(&columns.header)
        )));
    }
    let separator = char::from(table.separator());
    if input.kind == Kind::Text {
        out.report.form += &format!(" separated by {separator:?}");
    }
    out.describe(&columns);
    let (mut mapper, mut row) = (Mapper::new(out.options), Row::default());
    while table.read(&mut row)? {
        let cells = Cells { row: &row, columns: &columns, typed: &[], crs: out.crs };
        out.row(mapper.table_record(cells, separator), cells)?;
    }
    out.report.notes.extend(table.notes().into_iter().chain(mapper.notes()));
    Ok(())
}
