//! GeoJSON: a collection, or one feature after another. Properties are read as a table's columns are.

use std::collections::BTreeMap;
use std::io::{self, Read};

use foldhash::HashMap;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::json_stream::JsonStream;
use super::whosonfirst;
use crate::crs::Crs;
use crate::decode::Decoded;
use crate::input::Input;
use crate::output::Output;
use crate::row::{Cells, Columns, Mapper};
use crate::{Error, Result, Row};

const MOST_CACHED_HEADERS: usize = 1024;

pub(crate) fn read(input: &Input, out: &mut Output<'_>) -> Result<()> {
    let json = JsonStream::new(Decoded::new(input.open()?, out.options.table.encoding.as_deref())?);
    let mut file = File { input, last_crs: None, json, features: Features::new(out), out };
    while file.step(JsonStream::peek)?.is_some() {
        match file.step(|json| json.expect(b"{["))? {
            b'{' => file.object()?,
            _ => file.array()?,
        }
    }
    let File { json, features, .. } = file;
    out.report.notes.extend(json.text.get_ref().note());
    features.finish(out);
    Ok(())
}

struct File<'f, 'o> {
    input: &'f Input,
    /// The `crs` among the file's last members, once it has been looked for.
    last_crs: Option<Value>,
    json: JsonStream<Decoded>,
    features: Features<'o>,
    out: &'f mut Output<'o>,
}

impl File<'_, '_> {
    fn step<T>(&mut self, step: impl FnOnce(&mut JsonStream<Decoded>) -> io::Result<T>) -> Result<T> {
        let line = self.json.line;
        step(&mut self.json).map_err(|cause| Error::line(&self.out.report.name, line, cause))
    }

    /// Which of the two an outermost object is, a collection or a feature, shows only as it is read.
    fn object(&mut self) -> Result<()> {
        let (line, mut members, mut is_first, mut is_collection) = (self.json.line, Vec::new(), true, false);
        let (takes_crs, mut declared) = (self.out.options.crs.is_none(), None);
        while self.step(|json| json.has_item(std::mem::take(&mut is_first), b'}'))? {
            let mut name = Vec::new();
            self.step(|json| json.take_value(&mut name).and_then(|()| json.expect(b":")))?;
            if name.trim_ascii() == b"\"features\"" {
                is_collection = true;
                if takes_crs && declared.is_none() {
                    self.features.crs = self.last_crs(line)?.or(self.features.crs.take());
                }
                self.step(|json| json.expect(b"["))?;
                self.array()?;
                continue;
            }
            members.push(if members.is_empty() { b'{' } else { b',' });
            members.extend(name.iter().chain(b":"));
            let start = members.len();
            self.step(|json| json.take_value(&mut members))?;
            if name.trim_ascii() == b"\"crs\"" && takes_crs {
                declared = self.crs(&serde_json::from_slice(&members[start..]).unwrap_or_default(), line)?;
                if is_collection
                    && declared.clone().unwrap_or_default() != self.features.crs.clone().unwrap_or_default()
                {
                    let problem = "this collection's `crs` comes too late to be used: give it with --crs";
                    return Err(Error::line(&self.out.report.name, line, problem));
                }
                self.features.crs.clone_from(&declared);
            }
        }
        if is_collection || members.is_empty() {
            return Ok(());
        }
        members.push(b'}');
        self.features.add(&members, line, self.out)
    }

    fn crs(&self, member: &Value, line: u64) -> Result<Option<Crs>> {
        Crs::declared(member).map_err(|cause| Error::line(&self.out.report.name, line, cause))
    }

    /// Members may come in any order, so a collection's `crs` may follow its features.
    fn last_crs(&mut self, line: u64) -> Result<Option<Crs>> {
        const TAIL_BYTES: usize = 1 << 16;
        if self.last_crs.is_none() {
            let mut text =
                Decoded::new(self.input.open_unmetered()?, self.out.options.table.encoding.as_deref())?;
            let mut tail = Vec::new();
            // A fault in the file is reported when its line is reached.
            while text
                .by_ref()
                .take(16 * TAIL_BYTES as u64)
                .read_to_end(&mut tail)
                .is_ok_and(|count| count > 0)
            {
                tail.drain(..tail.len().saturating_sub(TAIL_BYTES));
            }
            // Only a member of the outermost object has exactly one closing brace after it.
            let as_object = |at: usize| serde_json::from_slice::<Value>(&[b"{", &tail[at..]].concat()).ok();
            let object = memchr::memmem::rfind_iter(&tail, b"\"crs\"").take(8).find_map(as_object);
            let member =
                object.filter(|object| object["features"].is_null()).map(|mut object| object["crs"].take());
            self.last_crs = Some(member.unwrap_or_default());
        }
        self.crs(self.last_crs.as_ref().unwrap_or(&Value::Null), line)
    }

    fn array(&mut self) -> Result<()> {
        let (mut text, mut is_first) = (Vec::new(), true);
        while self.step(|json| json.has_item(std::mem::take(&mut is_first), b']'))? {
            text.clear();
            self.step(JsonStream::peek)?;
            let line = self.json.line;
            self.step(|json| json.take_value(&mut text))?;
            self.features.add(&text, line, self.out)?;
        }
        Ok(())
    }
}

/// Turns one file's features into records.
pub(super) struct Features<'o> {
    mapper: Mapper<'o>,
    /// The reference system that the file declares.
    crs: Option<Crs>,
    columns: HashMap<Vec<String>, Columns>,
}

impl<'o> Features<'o> {
    pub(super) fn new(out: &Output<'o>) -> Self {
        Self { mapper: Mapper::new(out.options), crs: None, columns: HashMap::default() }
    }

    pub(super) fn add(&mut self, text: &[u8], line: u64, out: &mut Output<'_>) -> Result<()> {
        let malformed = |cause| {
            let problem = format!("the feature that starts here is malformed JSON ({cause} of the feature)");
            Error::line(&out.report.name, line, problem)
        };
        let (mut properties, geometry) = parts(text).map_err(malformed)?;
        if out.only_areas && !geometry.contains("Polygon") {
            return Ok(());
        }
        let mut hierarchy = Vec::new();
        if properties.contains_key("wof:id") {
            let Some(plain) = whosonfirst::plain_properties(&properties) else { return Ok(()) };
            (hierarchy, properties) = (whosonfirst::hierarchy(&properties), plain);
        }
        properties.shift_remove("geometry");
        let typed: Vec<_> =
            (0..).zip(properties.values()).filter(|(_, it)| !it.is_string()).map(|(at, _)| at).collect();
        let (mut header, cells): (Vec<_>, Vec<_>) =
            properties.into_iter().map(|(key, it)| (key, cell(it))).unzip();
        header.push("geometry".into());
        let row = Row::new(line, cells.iter().map(String::as_str).chain([geometry]));

        let crs = self.crs.as_ref().unwrap_or(out.crs);
        if !self.columns.contains_key(&header) {
            if self.columns.len() >= MOST_CACHED_HEADERS {
                self.columns.clear();
            }
            let columns = Columns::new(header[..].into(), out.options, crs.is_projected())?;
            out.describe(&columns);
            self.columns.insert(header.clone(), columns);
        }
        let cells = Cells { row: &row, columns: &self.columns[&header], typed: &typed, crs };
        let mut outcome = self.mapper.record(cells);
        if let Some(record) = outcome.as_mut().ok().filter(|_| !hierarchy.is_empty()) {
            record.parents.append(&mut hierarchy);
            if !out.is_gathering {
                out.areas.name_parents(record);
            }
        }
        out.row(outcome, cells)
    }

    pub(super) fn finish(self, out: &mut Output<'_>) {
        out.report.notes.extend(self.mapper.notes());
    }
}

/// A feature's properties and geometry. Any other object is taken as properties, which may hold a position.
fn parts(text: &[u8]) -> serde_json::Result<(Map<String, Value>, &str)> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_slice(text)?;
    let member = |name: &str| members.get(name).map(|raw| raw.get()).filter(|raw| *raw != "null");
    let geometry = member("geometry").unwrap_or_default();
    if member("type") != Some("\"Feature\"") && !members.contains_key("properties") {
        let is_bare_geometry = members.contains_key("type") && members.contains_key("coordinates");
        return Ok(match is_bare_geometry {
            true => (Map::new(), str::from_utf8(text).unwrap_or_default().trim()),
            false => (serde_json::from_slice(text)?, geometry),
        });
    }
    // Some writers give no properties as `[]`.
    let mut properties: Map<_, _> =
        serde_json::from_str(member("properties").filter(|it| *it != "[]").unwrap_or("{}"))?;
    let has_id = properties.iter().any(|(key, value)| key.eq_ignore_ascii_case("id") && !value.is_null());
    if let Some(id) = member("id").filter(|_| !has_id) {
        properties.insert("id".into(), serde_json::from_str(id)?);
    }
    Ok((properties, geometry))
}

fn cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    }
}
