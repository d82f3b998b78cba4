//! Finds where a row ends and mends its stray quotes, so that a strict CSV parser reads what the
//! author meant and one bad quote never swallows the rows after it.

use memchr::{memchr2, memchr3};

const QUOTE: u8 = b'"';

/// Whole lines of text, from the start of a row.
pub(super) struct Text<'a> {
    pub bytes: &'a [u8],
    /// Whether no more can be had.
    pub is_complete: bool,
    pub separator: u8,
    /// The header's number of cells, or 0 while that is unknown.
    pub width: usize,
}

pub(super) enum Framed {
    /// The row has this many bytes, without its line end.
    Row { length: usize, spans_lines: bool },
    /// A quoted cell runs on past the text.
    Open,
}

impl Text<'_> {
    /// Appends the first row to `out`, as well-formed CSV.
    pub(super) fn frame(&self, out: &mut Vec<u8>) -> Framed {
        let first_stop = memchr3(QUOTE, b'\n', b'\r', self.bytes).unwrap_or(self.bytes.len());
        if self.bytes.get(first_stop) != Some(&QUOTE) {
            out.extend(&self.bytes[..first_stop]);
            return Framed::Row { length: first_stop, spans_lines: false };
        }
        let first_line_end = self.line_end(first_stop);
        let (mut at, mut copied) = (0, 0);
        for column in 0.. {
            let open = self.after_spaces(at);
            if self.bytes.get(open) == Some(&QUOTE) {
                let close = self.lone_quote(open + 1);
                if close.is_none() && (!self.is_complete || self.is_cut_off(open, column)) {
                    return Framed::Open;
                }
                let is_sound = |&close: &usize| {
                    self.ends_cell(close + 1)
                        && (close < first_line_end || !self.joins_rows(open, close, column))
                };
                match close.filter(is_sound) {
                    Some(close) if open == at => at = close + 1,
                    sound => {
                        out.extend(&self.bytes[copied..at]);
                        at = match sound {
                            Some(close) => {
                                out.extend(&self.bytes[open..=close]);
                                close + 1
                            }
                            None => self.mend(open, out),
                        };
                        copied = at;
                    }
                }
            }
            at = self.cell_end(at);
            if self.bytes.get(at) != Some(&self.separator) {
                break;
            }
            at += 1;
        }
        out.extend(&self.bytes[copied..at]);
        Framed::Row { length: at, spans_lines: at > first_line_end }
    }

    /// The first quote that is not one of a doubled pair.
    fn lone_quote(&self, mut at: usize) -> Option<usize> {
        // JSON cells are so thick with quotes that a plain loop beats a vectorised search.
        while at < self.bytes.len() {
            if self.bytes[at] == QUOTE {
                if self.bytes.get(at + 1) != Some(&QUOTE) {
                    return Some(at);
                }
                at += 1;
            }
            at += 1;
        }
        None
    }

    /// Writes a cell whose quotes are malformed, and returns its end. In `"Joe's "Bar", Grill"` the outer
    /// quotes enclose; in `"Old" Mill` and `"Joe` they are text.
    fn mend(&self, open: usize, out: &mut Vec<u8>) -> usize {
        let (mut close, mut is_paired) = (None, false);
        for at in (open + 1..self.line_end(open)).filter(|&at| self.bytes[at] == QUOTE) {
            is_paired = !is_paired;
            if self.bytes[at - 1] == self.separator {
                break;
            } else if is_paired && self.ends_cell(at + 1) {
                close = Some(at);
                break;
            }
        }
        let end = close.map_or_else(|| self.cell_end(open), |close| close + 1);
        let content = close.map_or(&self.bytes[open..end], |close| &self.bytes[open + 1..close]);
        out.push(QUOTE);
        for (at, &byte) in content.iter().enumerate() {
            match byte {
                QUOTE => out.extend([QUOTE; 2]),
                b'\\' if close.is_some() && content.get(at + 1) == Some(&QUOTE) => {}
                _ => out.push(byte),
            }
        }
        out.push(QUOTE);
        end
    }

    /// Whether these quotes on two lines are strays of two whole rows, rather than a cell with line breaks.
    fn joins_rows(&self, open: usize, close: usize, column: usize) -> bool {
        let pieces = self.bytes[open..close].split(|&byte| self.is_stop(byte)).map(<[u8]>::trim_ascii);
        let is_number = |piece: &&[u8]| {
            !piece.is_empty() && piece.iter().all(|b| b.is_ascii_digit() || b"-.,".contains(b))
        };
        // Rows of places have their coordinates between the two.
        if self.line_end(open) > close || pieces.filter(is_number).count() < 2 {
            return false;
        }
        let last_line = self.bytes[..close].iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
        self.completes_row(open, column)
            && self.separators_from(last_line.map_or(0, |end| end + 1)) + 1 == self.width
    }

    /// Whether a quote that never closes is where the text was cut, rather than a stray.
    fn is_cut_off(&self, open: usize, column: usize) -> bool {
        self.line_end(open) == self.bytes.len() && !self.completes_row(open, column)
    }

    /// Whether the rest of the line holds just the cells that the row still lacks.
    fn completes_row(&self, open: usize, column: usize) -> bool {
        column + 1 < self.width && column + self.separators_from(open) + 1 == self.width
    }

    fn separators_from(&self, at: usize) -> usize {
        self.bytes[at..self.line_end(at)].iter().filter(|&&byte| byte == self.separator).count()
    }

    fn after_spaces(&self, at: usize) -> usize {
        at + self.bytes[at..].iter().take_while(|&&byte| byte == b' ').count()
    }

    fn ends_cell(&self, at: usize) -> bool {
        self.bytes.get(self.after_spaces(at)).is_none_or(|&byte| self.is_stop(byte))
    }

    fn cell_end(&self, at: usize) -> usize {
        at + self.bytes[at..].iter().take_while(|&&byte| !self.is_stop(byte)).count()
    }

    fn is_stop(&self, byte: u8) -> bool {
        byte == self.separator || byte == b'\n' || byte == b'\r'
    }

    fn line_end(&self, at: usize) -> usize {
        memchr2(b'\n', b'\r', &self.bytes[at..]).map_or(self.bytes.len(), |length| at + length)
    }
}
