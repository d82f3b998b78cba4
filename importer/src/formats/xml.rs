//! Streams the elements of some names from an XML file, each as a small tree.

use std::io::{self, BufRead, BufReader, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use super::sheet::Sheet;
use crate::bytes::decode::Decoded;
use crate::bytes::input::Input;
use crate::error::{Error, Result};
use crate::limits;

/// The most elements within one that is wanted.
const MOST_ELEMENTS: usize = 1 << 21;

#[derive(Default)]
pub(super) struct Element {
    /// Without its prefix.
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    fn new(start: &BytesStart<'_>) -> Self {
        let mut attributes = start.attributes();
        let attributes = attributes.with_checks(false).map_while(Result::ok).filter_map(|it| {
            let value = it.normalized_value(XmlVersion::Implicit1_0).ok()?;
            Some((it.key.local_name().as_ref().to_owned(), value.into_owned()))
        });
        Self {
            name: start.local_name().as_ref().to_owned(),
            attributes: attributes.collect(),
            ..Self::default()
        }
    }

    pub(super) fn attribute(&self, name: &str) -> &str {
        self.attributes.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
    }

    /// The text of its first child of this name.
    pub(super) fn text_of(&self, name: &str) -> &str {
        self.children.iter().find(|child| child.name == name).map_or("", |child| child.text.trim())
    }

    /// The outermost elements of this name within it.
    pub(super) fn all(&self, name: &str) -> Vec<&Self> {
        self.children
            .iter()
            .flat_map(|child| if child.name == name { vec![child] } else { child.all(name) })
            .collect()
    }
}

/// Counts the lines that have been taken.
struct Counted {
    text: BufReader<Decoded>,
    line: u64,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Counted {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.text.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.line += memchr::memchr_iter(b'\n', &self.text.buffer()[..count]).count() as u64;
        self.text.consume(count);
    }
}

pub(super) fn each(
    input: &Input,
    sheet: &mut Sheet<'_>,
    names: &[&str],
    mut visit: impl FnMut(&Element, u64, &mut Sheet<'_>) -> Result<()>,
) -> Result<()> {
    let text =
        BufReader::with_capacity(1 << 16, Decoded::new(input.open()?, sheet.options.encoding.as_deref())?);
    let mut reader = Reader::from_reader(Counted { text, line: 1 }.take(0));
    (reader.config_mut().expand_empty_elements, reader.config_mut().allow_dangling_amp) = (true, true);
    let (mut buffer, mut open, mut depth, mut first_line, mut elements) =
        (Vec::new(), Vec::<Element>::new(), 0, 0, 0);
    let mut has_root = false;
    loop {
        buffer.clear();
        if open.is_empty() {
            reader.get_mut().set_limit(limits::ROW_BYTES as u64);
            (first_line, elements) = (reader.get_ref().get_ref().line, 0);
        }
        let line = reader.get_ref().get_ref().line;
        let damaged = |problem: &dyn std::fmt::Display| {
            Error::line(&input.name, line, format!("the XML is truncated or damaged ({problem})"))
        };
        let text = match reader.read_event_into(&mut buffer).map_err(|cause| damaged(&cause))? {
            Event::Start(_) if depth > limits::JSON_DEPTH || elements > MOST_ELEMENTS => {
                return Err(damaged(&"elements nest too deeply, or one has too many"));
            }
            Event::Start(start) => {
                (depth, elements, has_root) = (depth + 1, elements + 1, true);
                let is_wanted = !open.is_empty() || names.contains(&start.local_name().as_ref());
                open.extend(is_wanted.then(|| Element::new(&start)));
                continue;
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                match (open.pop(), open.last_mut()) {
                    (Some(child), Some(parent)) => parent.children.push(child),
                    (Some(whole), None) => visit(&whole, first_line, sheet)?,
                    _ => {}
                }
                continue;
            }
            Event::Text(text) => text.to_string(),
            Event::CData(text) => text.to_string(),
            Event::GeneralRef(name) => {
                let written = format!("&{};", &*name);
                escape::unescape(&written).map_or_else(|_| written.clone(), |text| text.into_owned())
            }
            Event::Eof if depth > 0 || !has_root => return Err(damaged(&"it ends inside an element")),
            Event::Eof => break,
            _ => continue,
        };
        open.last_mut().into_iter().for_each(|element| element.text += &text);
    }
    sheet.notes.extend(reader.get_ref().get_ref().text.get_ref().note());
    Ok(())
}
