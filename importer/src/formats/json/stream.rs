//! Cuts a stream of JSON into whole values, so that a file of any size is read one feature at a time.

use std::io::{self, BufRead, BufReader, Read};

use crate::limits;

/// RFC 8142 puts it before each feature.
const RECORD_SEPARATOR: u8 = 0x1e;

pub(super) struct JsonStream<R> {
    pub text: BufReader<R>,
    pub line: u64,
    /// The bytes of the values so far.
    pub taken: usize,
}

fn truncated() -> io::Error {
    io::Error::other("the JSON ends too soon: the file is truncated, or a bracket or a quote is missing")
}

impl<R: Read> JsonStream<R> {
    pub(super) fn new(text: R) -> Self {
        Self { text: BufReader::with_capacity(1 << 16, text), line: 1, taken: 0 }
    }

    /// The next byte that is not space, left in place.
    pub(super) fn peek(&mut self) -> io::Result<Option<u8>> {
        while let Some(&byte) = self.text.fill_buf()?.first() {
            if !byte.is_ascii_whitespace() && byte != RECORD_SEPARATOR {
                return Ok(Some(byte));
            }
            self.line += u64::from(byte == b'\n');
            self.text.consume(1);
        }
        Ok(None)
    }

    /// Takes the next byte, which must be one of these.
    pub(super) fn expect(&mut self, allowed: &[u8]) -> io::Result<u8> {
        let byte = self.peek()?.ok_or_else(truncated)?;
        if !allowed.contains(&byte) {
            let (found, allowed) = (char::from(byte), String::from_utf8_lossy(allowed));
            return Err(io::Error::other(format!(
                "malformed JSON: found {found:?} where one of {allowed} belongs"
            )));
        }
        self.text.consume(1);
        Ok(byte)
    }

    /// After an opening bracket or an item: whether another item comes before `close`.
    pub(super) fn has_item(&mut self, is_first: bool, close: u8) -> io::Result<bool> {
        if is_first && self.peek()? != Some(close) {
            return Ok(true);
        }
        Ok(self.expect(&[b',', close])? == b',')
    }

    /// A member's name, and the colon after it.
    pub(super) fn take_name(&mut self) -> io::Result<String> {
        let mut name = Vec::new();
        self.take_value(&mut name).and_then(|()| self.expect(b":"))?;
        serde_json::from_slice(&name).map_err(|_| io::Error::other("malformed JSON: a name lacks its quotes"))
    }

    /// Appends the next value's text. Only its brackets and quotes are checked.
    pub(super) fn take_value(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        self.peek()?;
        let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
        loop {
            let chunk = self.text.fill_buf()?;
            let end = chunk.iter().position(|&byte| {
                match byte {
                    _ if is_escaped => is_escaped = false,
                    b'\\' if in_string => is_escaped = true,
                    b'"' => in_string = !in_string,
                    _ if in_string => {}
                    b',' | b':' | b'}' | b']' if depth == 0 => return true,
                    b'{' | b'[' => depth += 1,
                    b'}' | b']' => depth -= 1,
                    _ => {}
                }
                false
            });
            let taken = &chunk[..end.unwrap_or(chunk.len())];
            let (count, is_exhausted) = (taken.len(), chunk.is_empty());
            self.line += memchr::memchr_iter(b'\n', taken).count() as u64;
            self.taken += count;
            out.extend(taken);
            self.text.consume(count);
            if out.len() > limits::ROW_BYTES {
                return Err(io::Error::other(format!(
                    "a feature is over the limit of {} MiB",
                    limits::ROW_BYTES >> 20
                )));
            } else if is_exhausted {
                return Err(truncated());
            } else if end.is_some() {
                return Ok(());
            }
        }
    }
}
