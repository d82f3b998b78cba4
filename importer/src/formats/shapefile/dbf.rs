//! A dBASE table, whose records are text of fixed widths.
//!
//! The `dbase` crate types every cell, so one bad date loses its record, and it needs the encoding beforehand.

use std::io::{self, BufReader, Read};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

use crate::bytes::decode;
use crate::bytes::input::Input;
use crate::bytes::stream::{self, Bytes};
use crate::error::Result;
use crate::formats::guard::damaged;
use crate::row::Row;

/// The size of the header's start, and of each field's description.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';
/// So much of the table shows its encoding.
const EVIDENCE: u64 = 1 << 20;

pub(super) struct Dbf<'a> {
    input: &'a Input,
    bytes: BufReader<Bytes>,
    encoding: &'static Encoding,
    is_guessed: bool,
    /// Each field's name, its type's letter, and its place in a record.
    fields: Vec<(Vec<u8>, u8, Range<usize>)>,
    record: Vec<u8>,
    records_left: u32,
}

impl<'a> Dbf<'a> {
    /// `label` is the user's word on the encoding, and `declared` that of the `.cpg` file.
    pub(super) fn open(input: &'a Input, label: Option<&str>, declared: &str) -> Result<Self> {
        let failed = |cause: io::Error| damaged(input, cause);
        let (mut bytes, mut start) = (input.open()?, [0; BLOCK]);
        bytes.read_exact(&mut start).map_err(failed)?;
        let size_at = |at: usize| usize::from(u16::from_le_bytes([start[at], start[at + 1]]));
        let (mut descriptions, record) =
            (vec![0; size_at(8).saturating_sub(BLOCK)], vec![0; size_at(10).max(1)]);
        bytes.read_exact(&mut descriptions).map_err(failed)?;
        let mut end = 1;
        let described = descriptions.chunks_exact(BLOCK).take_while(|field| field[0] != END_OF_FIELDS);
        let fields = Vec::from_iter(described.map(|field| {
            let place = end..end + usize::from(field[16]);
            end = place.end;
            (Vec::from_iter(field[..11].iter().copied().take_while(|&byte| byte != 0)), field[11], place)
        }));
        if end > record.len() {
            return Err(damaged(input, "its fields are wider than its records"));
        }

        let (head, bytes) = stream::peek(bytes, EVIDENCE).map_err(failed)?;
        // A field's end may cut a letter in two, so each cell is a line of the evidence.
        let cells = head
            .chunks_exact(record.len())
            .flat_map(|record| fields.iter().map(|it| record[it.2.clone()].trim_ascii()));
        let names = fields.iter().map(|it| &it.0[..]);
        let guess =
            decode::code_page(&Vec::from_iter(names.chain(cells).filter(|it| !it.is_ascii())).join(&b'\n'));
        let told = label.map(decode::named).transpose()?.or_else(|| of_code_page(declared));
        // Many writers leave `UTF-8` in the `.cpg` file whatever they wrote.
        let told = told.filter(|&told| label.is_some() || told != UTF_8 || guess.is_none());
        Ok(Self {
            input,
            bytes: BufReader::new(bytes),
            encoding: told.or(guess).unwrap_or(UTF_8),
            is_guessed: told.is_none() && guess.is_some(),
            fields,
            record,
            records_left: u32::from_le_bytes([start[4], start[5], start[6], start[7]]),
        })
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.fields
            .iter()
            .map(|(name, ..)| self.encoding.decode_without_bom_handling(name).0.replace('\u{fffd}', ""))
            .collect()
    }

    pub(super) fn note(&self) -> Option<String> {
        self.is_guessed.then(|| decode::guess_note(self.encoding))
    }

    /// Adds the next record's cells to the row, if there is one, and says whether it is in use.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<Option<bool>> {
        let Some(left) = self.records_left.checked_sub(1) else { return Ok(None) };
        self.records_left = left;
        self.bytes.read_exact(&mut self.record).map_err(|cause| damaged(self.input, cause))?;
        for (_, kind, place) in &self.fields {
            let text = self.encoding.decode_without_bom_handling(&self.record[place.clone()]).0;
            let text = text.trim_matches([' ', '\0']).trim_end_matches('\u{fffd}');
            row.is_garbled |= *kind == b'C' && text.contains('\u{fffd}');
            match kind {
                // Stars stand for no number.
                b'N' | b'F' if text.starts_with('*') => row.push("", false),
                b'N' | b'F' if text.contains('.') && !text.contains(['e', 'E']) => {
                    row.push(text.trim_end_matches('0').trim_end_matches('.'), false);
                }
                b'C' | b'N' | b'F' | b'D' | b'L' => row.push(text, false),
                _ => row.push("", false),
            }
        }
        Ok(Some(self.record[0] != DELETED))
    }
}

/// `UTF-8`, `1252`, `ANSI 1251` or `88592`.
fn of_code_page(text: &str) -> Option<&'static Encoding> {
    let number = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    let labels =
        [text.to_owned(), format!("cp{number}"), format!("windows-{number}"), format!("iso{number}")];
    labels.iter().find_map(|label| decode::named(label).ok())
}
