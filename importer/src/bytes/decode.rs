//! Text in any usual encoding becomes UTF-8. What cannot be decoded stays invalid, so that the
//! reader above can name its line.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::bytes::stream::Bytes;
use crate::{Error, Result};

const CHUNK: u64 = 1 << 16;
/// How much text past the first byte that is not ASCII decides the encoding.
const EVIDENCE: u64 = 1 << 20;
const INVALID: u8 = 0xff;

enum State {
    Start(Option<&'static Encoding>),
    /// Only ASCII so far, which every code page shares.
    Ascii,
    Utf8,
    Other(Decoder),
    Finished,
}

pub(crate) struct Decoded {
    bytes: Bytes,
    state: State,
    ready: io::Cursor<Vec<u8>>,
    guessed: Option<&'static Encoding>,
}

impl Decoded {
    /// A byte-order mark overrules the `label` given.
    pub(crate) fn new(bytes: Bytes, label: Option<&str>) -> Result<Self> {
        let state = State::Start(label.map(named).transpose()?);
        Ok(Self { bytes, state, ready: io::Cursor::default(), guessed: None })
    }

    /// What to tell the user, once a code page has been guessed.
    pub(crate) fn note(&self) -> Option<String> {
        self.guessed.map(guess_note)
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut chunk = Vec::with_capacity(CHUNK as usize);
        self.bytes.by_ref().take(CHUNK).read_to_end(&mut chunk)?;
        if let State::Start(named) = self.state {
            let (marked, mark_length) = Encoding::for_bom(&chunk).unzip();
            chunk.drain(..mark_length.unwrap_or(0));
            self.state = marked.or(named).or_else(|| unmarked_utf16(&chunk)).map_or(State::Ascii, decoding);
        }
        if matches!(self.state, State::Ascii) && !chunk.is_ascii() {
            self.bytes.by_ref().take(EVIDENCE).read_to_end(&mut chunk)?;
            self.guessed = code_page(&chunk);
            self.state = decoding(self.guessed.unwrap_or(UTF_8));
        }
        if let State::Other(decoder) = &mut self.state {
            let text = transcode(decoder, &chunk);
            if chunk.is_empty() {
                self.state = State::Finished;
            } else if text.is_empty() {
                return self.refill();
            }
            chunk = text;
        }
        self.ready = io::Cursor::new(chunk);
        Ok(())
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            match self.state {
                State::Utf8 => return self.bytes.read(buffer),
                State::Finished => return Ok(0),
                _ => self.refill()?,
            }
        }
        self.ready.read(buffer)
    }
}

pub(crate) fn named(label: &str) -> Result<&'static Encoding> {
    let usual = label.to_lowercase().replace("cp932", "shift_jis").replace("cp936", "gbk");
    let usual = usual.replace("cp949", "euc-kr").replace("cp950", "big5").replace("latin-", "latin");
    Encoding::for_label_no_replacement(usual.replace("macroman", "macintosh").as_bytes()).ok_or_else(|| {
        Error::Option(format!("{label:?} is not a known encoding: try utf-8, windows-1252 or shift_jis"))
    })
}

pub(crate) fn guess_note(guess: &'static Encoding) -> String {
    format!(
        "not UTF-8, so read as {}: if letters look wrong, name the encoding with --encoding",
        guess.name()
    )
}

fn decoding(encoding: &'static Encoding) -> State {
    if encoding == UTF_8 { State::Utf8 } else { State::Other(encoding.new_decoder_without_bom_handling()) }
}

/// In UTF-16, every other byte of a header is zero.
fn unmarked_utf16(text: &[u8]) -> Option<&'static Encoding> {
    let head = &text[..text.len().min(200)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_plenty = |parity: usize| zeros(parity) > head.len() / 8 && zeros(parity) > 4 * zeros(1 - parity);
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find(|(parity, _)| is_plenty(*parity))
        .map(|(_, found)| found)
}

/// The likeliest legacy encoding, unless the text is UTF-8 with at most some stray bytes.
pub(crate) fn code_page(text: &[u8]) -> Option<&'static Encoding> {
    if str::from_utf8(text).err().is_none_or(|cut| cut.error_len().is_none()) {
        return None;
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in text.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid >= 2 * invalid {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in text.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(2000) {
        detector.feed(line, false);
    }
    Some(detector.guess(None, Utf8Detection::Deny))
}

/// An empty chunk is the end of the text.
fn transcode(decoder: &mut Decoder, mut chunk: &[u8]) -> Vec<u8> {
    let is_last = chunk.is_empty();
    let (mut text, mut buffer) = (Vec::with_capacity(chunk.len()), [0; 4096]);
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(chunk, &mut buffer, is_last);
        text.extend(&buffer[..written]);
        chunk = &chunk[read..];
        match result {
            DecoderResult::InputEmpty => return text,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => text.push(INVALID),
        }
    }
}
