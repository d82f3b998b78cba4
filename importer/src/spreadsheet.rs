//! Keeps text from becoming a formula in a spreadsheet.

use std::borrow::Cow;

/// The cell with an apostrophe before it, if a spreadsheet would run it. Numbers stay as they are.
pub fn spreadsheet_text(cell: &str) -> Cow<'_, str> {
    if needs_guard(cell) { format!("'{cell}").into() } else { cell.into() }
}

/// Undoes [`spreadsheet_text`].
pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

/// What looks guarded already is guarded again, so that undoing it is exact.
fn needs_guard(cell: &str) -> bool {
    let bare = cell.trim_start_matches(['\'', ' ']);
    let is_number =
        bare.len() > 1 && bare.bytes().skip(1).all(|b| b.is_ascii_digit() || b == b'.' || b == b',');
    bare.starts_with(['=', '@', '\t', '\r']) || bare.starts_with(['+', '-']) && !is_number
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_reversibly_and_numbers_are_not() {
        for (cell, written) in
            [("=1+1", "'=1+1"), ("-2+3", "'-2+3"), ("'@x", "''@x"), ("-73,9", "-73,9"), ("'t Hof", "'t Hof")]
        {
            assert_eq!(spreadsheet_text(cell), written);
            assert_eq!(unguarded(written), cell);
        }
    }
}
