//! JSON: a GeoJSON or Esri collection, an array at any depth, or one object after another.

mod dumps;
mod object;
mod stream;
mod survey;
mod whosonfirst;

use std::io::{self, Read};

use rusqlite::{Connection, OpenFlags};
use serde_json::Value;

use self::stream::JsonStream;
use self::survey::Survey;
use super::sheet::Sheet;
use crate::bytes::decode::Decoded;
use crate::bytes::input::Input;
use crate::crs::Crs;
use crate::error::{Error, Result};

/// The members that declare a reference system, in GeoJSON and in Esri's JSON.
const CRS_MEMBERS: [&str; 2] = ["crs", "spatialReference"];

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let text = |bytes| Decoded::new(bytes, sheet.options.encoding.as_deref());
    let survey = Survey::of(JsonStream::new(text(input.open_unmetered()?)?));
    let mut file = File { input, last_crs: None, json: JsonStream::new(text(input.open()?)?), survey, sheet };
    while file.step(JsonStream::peek)?.is_some() {
        file.value(0)?;
    }
    file.sheet.notes.extend(file.json.text.get_ref().note());
    Ok(())
}

/// Who's on First's database, which holds a GeoJSON feature in each row.
pub(super) fn read_database(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let damaged = |cause| input.error(format!("the database is truncated or damaged ({cause})"));
    let file = input.unpacked()?;
    let database =
        Connection::open_with_flags(file.path(), OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(damaged)?;
    let tables = "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name = 'geojson'";
    if database.query_row(tables, [], |row| row.get::<_, i64>(0)).map_err(damaged)? == 0 {
        let problem =
            "this SQLite database is neither a GeoPackage nor Who's on First's: export its places as CSV";
        return Err(input.error(problem));
    }
    let mut query = database.prepare("SELECT body FROM geojson").map_err(damaged)?;
    let (mut rows, mut position) = (query.query([]).map_err(damaged)?, 0);
    while let Some(row) = rows.next().map_err(damaged)? {
        position += 1;
        object::put(input, row.get_ref(0).map_err(damaged)?.as_bytes().unwrap_or_default(), position, sheet)?;
    }
    Ok(())
}

struct File<'f, 's> {
    input: &'f Input,
    /// The reference system among the file's last members, once it has been looked for.
    last_crs: Option<Value>,
    json: JsonStream<Decoded>,
    survey: Survey,
    sheet: &'f mut Sheet<'s>,
}

impl File<'_, '_> {
    fn step<T>(&mut self, step: impl FnOnce(&mut JsonStream<Decoded>) -> io::Result<T>) -> Result<T> {
        let line = self.json.line;
        step(&mut self.json).map_err(|cause| Error::line(&self.input.name, line, cause))
    }

    /// A value that lies so far along the path to the rows.
    fn value(&mut self, depth: usize) -> Result<()> {
        match (self.step(|json| json.expect(b"{["))?, self.survey.path.get(depth)) {
            (b'{', Some(_)) => self.object(depth),
            (b'{', None) => self.rows(b'}'),
            (_, Some(None)) => {
                let mut is_first = true;
                while self.step(|json| json.has_item(std::mem::take(&mut is_first), b']'))? {
                    self.value(depth + 1)?;
                }
                Ok(())
            }
            _ => self.rows(b']'),
        }
    }

    /// Whether an outermost object holds rows or is one shows only as it is read.
    fn object(&mut self, depth: usize) -> Result<()> {
        let (line, mut members, mut is_first, mut has_rows) = (self.json.line, Vec::new(), true, false);
        let mut has_crs = false;
        while self.step(|json| json.has_item(std::mem::take(&mut is_first), b'}'))? {
            let name = self.step(JsonStream::take_name)?;
            if Some(&name) == self.survey.path[depth].as_ref()
                && matches!(self.step(JsonStream::peek)?, Some(b'{' | b'['))
            {
                if !has_crs && let member @ Value::Object(_) | member @ Value::String(_) = self.last_crs()? {
                    self.sheet.declare(self.input, || Crs::declared(&member))?;
                }
                has_rows = true;
                self.value(depth + 1)?;
                continue;
            }
            members.push(if members.is_empty() { b'{' } else { b',' });
            members.extend(format!("{}:", Value::from(&*name)).bytes());
            let start = members.len();
            self.step(|json| json.take_value(&mut members))?;
            if CRS_MEMBERS.contains(&&*name) {
                let (member, used) = (
                    serde_json::from_slice(&members[start..]).unwrap_or_default(),
                    self.sheet.row.crs.clone(),
                );
                self.sheet.declare(self.input, || Crs::declared(&member))?;
                if has_rows && self.sheet.row.crs.clone().unwrap_or_default() != used.unwrap_or_default() {
                    let problem = "this collection's `crs` comes too late to be used: give it with --crs";
                    return Err(Error::line(&self.input.name, line, problem));
                }
                has_crs = true;
            }
        }
        if has_rows || members.is_empty() {
            return Ok(());
        }
        members.push(b'}');
        object::put(self.input, &members, line, self.sheet)
    }

    /// Members may come in any order, so a collection's `crs` may follow its features.
    fn last_crs(&mut self) -> Result<Value> {
        const TAIL_BYTES: usize = 1 << 16;
        if self.last_crs.is_none() {
            let mut text =
                Decoded::new(self.input.open_unmetered()?, self.sheet.options.encoding.as_deref())?;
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
            let last = |name: &str| {
                let object =
                    memchr::memmem::rfind_iter(&tail, &format!("\"{name}\"")).take(8).find_map(as_object);
                object.filter(|object| object["features"].is_null()).map(|mut object| object[name].take())
            };
            self.last_crs = Some(CRS_MEMBERS.into_iter().find_map(last).unwrap_or_default());
        }
        Ok(self.last_crs.clone().unwrap_or_default())
    }

    /// The items of an array, or the members of an object.
    fn rows(&mut self, close: u8) -> Result<()> {
        let (mut text, mut is_first) = (Vec::new(), true);
        while self.step(|json| json.has_item(std::mem::take(&mut is_first), close))? {
            let key = (close == b'}').then(|| self.step(JsonStream::take_name)).transpose()?;
            text.clear();
            self.step(JsonStream::peek)?;
            let line = self.json.line;
            self.step(|json| json.take_value(&mut text))?;
            // The key may be the only name that the row has.
            if let Some(key) = key.filter(|_| text.ends_with(b"}") && text.contains(&b':')) {
                text.pop();
                text.extend(format!(",\"_member\":{}}}", Value::from(key)).bytes());
            }
            object::put(self.input, &text, line, self.sheet)?;
        }
        Ok(())
    }
}
