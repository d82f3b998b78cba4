//! The XML encoding, as the API, Overpass and editors write it.

use std::io::{BufReader, Read};

use geo::Coord;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::object::{Kind, Member, Object, Objects, OwnedTags, Tags, Visit, borrowed};
use crate::bytes::decode::Decoded;
use crate::bytes::input::Input;
use crate::{Error, Result, limits};

pub(super) struct Xml<'a>(pub &'a Input);

#[derive(Default)]
struct Open {
    id: i64,
    at: Coord,
    tags: OwnedTags,
    nodes: Vec<i64>,
    members: Vec<Member>,
}

impl Objects for Xml<'_> {
    fn each(&mut self, kind: Kind, visit: Visit<'_>) -> Result<()> {
        let mut reader = Reader::from_reader(
            BufReader::with_capacity(1 << 16, Decoded::new(self.0.open()?, None)?).take(0),
        );
        reader.config_mut().expand_empty_elements = true;
        let (mut buffer, mut open, mut depth) = (Vec::new(), None::<Open>, 0);
        loop {
            buffer.clear();
            reader.get_mut().set_limit(limits::CELL_BYTES as u64);
            let position = reader.buffer_position();
            let damaged = |problem: &dyn std::fmt::Display| self.damaged(position, problem);
            match reader.read_event_into(&mut buffer).map_err(|cause| damaged(&cause))? {
                Event::Start(_) if depth > limits::JSON_DEPTH => {
                    return Err(damaged(&"elements nest too deeply"));
                }
                Event::Start(element) => {
                    depth += 1;
                    match &mut open {
                        Some(object) => object.add(&element).map_err(|problem| damaged(&problem))?,
                        None if depth == 2 && element.name().as_ref() == kind.name() => {
                            open = Open::new(&element, kind).map_err(|problem| damaged(&problem))?;
                        }
                        None => {}
                    }
                }
                Event::End(_) => {
                    depth = depth.saturating_sub(1);
                    if let Some(Open { id, at, tags, nodes, members }) = open.take_if(|_| depth == 1) {
                        visit(Object {
                            id,
                            at,
                            tags: Tags(&borrowed(&tags)),
                            nodes: &nodes,
                            members: &members,
                        })?;
                    }
                }
                // How Overpass ends a reply that it gave up on.
                Event::Text(text) if text.contains("runtime error") => return Err(damaged(&text.trim())),
                Event::Eof if depth > 0 => return Err(damaged(&"it ends inside an element")),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}

impl Xml<'_> {
    /// Lines are counted only now, by reading up to the fault again.
    fn damaged(&self, position: u64, problem: &dyn std::fmt::Display) -> Error {
        let text = self.0.open().and_then(|bytes| Decoded::new(bytes, None));
        let before = text
            .into_iter()
            .flat_map(|text| BufReader::new(text.take(position)).bytes().map_while(Result::ok));
        let line = 1 + before.filter(|&byte| byte == b'\n').count() as u64;
        Error::line(&self.0.name, line, format!("the XML is truncated or damaged ({problem})"))
    }
}

/// The values of these attributes, each empty if absent.
fn attributes<const N: usize>(element: &BytesStart<'_>, names: [&str; N]) -> Result<[String; N], String> {
    let mut values = std::array::from_fn(|_| String::new());
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| cause.to_string())?;
        if let Some(at) = names.iter().position(|name| attribute.key.as_ref() == *name) {
            values[at] = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|cause| cause.to_string())?
                .into();
        }
    }
    Ok(values)
}

fn number<T: std::str::FromStr>(text: &str, attribute: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("{attribute}={text:?} is not a number"))
}

impl Open {
    /// Nothing for an object that an editor has deleted.
    fn new(element: &BytesStart<'_>, kind: Kind) -> Result<Option<Self>, String> {
        let [id, lat, lon, visible, action] = attributes(element, ["id", "lat", "lon", "visible", "action"])?;
        if visible == "false" || action == "delete" {
            return Ok(None);
        }
        let at = if kind == Kind::Node {
            Coord { x: number(&lon, "lon")?, y: number(&lat, "lat")? }
        } else {
            Coord::zero()
        };
        Ok(Some(Self { id: number(&id, "id")?, at, ..Self::default() }))
    }

    fn add(&mut self, element: &BytesStart<'_>) -> Result<(), String> {
        match element.name().as_ref() {
            "tag" => self.tags.push(attributes(element, ["k", "v"])?.into()),
            "nd" => match &attributes(element, ["ref"])? {
                // Overpass's `out geom` has bare positions under a relation's members.
                [id] if id.is_empty() => {}
                [id] => self.nodes.push(number(id, "ref")?),
            },
            "member" => {
                let [name, id, role] = attributes(element, ["type", "ref", "role"])?;
                let kind = [Kind::Node, Kind::Way].into_iter().find(|kind| kind.name() == name);
                self.members.push(Member {
                    kind: kind.unwrap_or(Kind::Relation),
                    id: number(&id, "ref")?,
                    role,
                });
            }
            _ => {}
        }
        Ok(())
    }
}
