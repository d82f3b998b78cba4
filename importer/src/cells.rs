//! A file's columns, which are its cells and the values nested in them, and one row's values.

use serde_json::Value;

use crate::error::Fault;
use crate::field::{self, Field};
use crate::row::Row;
use crate::{geometry, spreadsheet};

const DEEPEST: usize = 4;
/// The most nested values that are taken for columns.
const MOST_NESTED: usize = 300;

#[derive(Default)]
pub(crate) struct Header {
    pub names: Vec<String>,
    /// Each name's [`field::key`].
    pub keys: Vec<String>,
    /// Each column's cell, and the path into its JSON.
    places: Vec<(usize, Vec<String>)>,
    /// How many cells it has columns for.
    pub width: usize,
    /// Whether we wrote the table, and so guarded its text against spreadsheets.
    pub is_guarded: bool,
}

/// The text of some nested columns in one row, and whether each is JSON.
pub(crate) type Nested = Vec<(usize, String, bool)>;

impl Header {
    fn add(&mut self, name: String, cell: usize, path: Vec<String>) {
        self.keys.push(field::key(&name));
        self.names.push(name);
        self.places.push((cell, path));
    }

    /// Adds a column for each cell that has none yet.
    pub(crate) fn add_cells(&mut self, names: &[String]) {
        for (cell, name) in names.iter().enumerate().skip(self.width) {
            self.add(name.clone(), cell, Vec::new());
        }
        self.width = names.len();
    }

    /// Adds a column for each value in these rows' objects, or in the first object of a list.
    pub(crate) fn add_nested(&mut self, rows: &[Row]) {
        for cell in 0..self.width {
            if matches!(
                Field::of_header(&self.names[cell]),
                Some((Field::Addendum(_) | Field::AddendumValue(..) | Field::Parents, _))
            ) {
                continue;
            }
            let texts = rows
                .iter()
                .map(|row| row.get(cell))
                .filter(|text| text.starts_with('{') || text.starts_with("[{"));
            for text in texts.filter(|text| !geometry::is_written_in(text)) {
                self.add_within(&serde_json::from_str(text).unwrap_or_default(), cell, &mut Vec::new());
            }
        }
    }

    fn add_within(&mut self, value: &Value, cell: usize, path: &mut Vec<String>) {
        for (key, inner) in value.get(0).unwrap_or(value).as_object().into_iter().flatten() {
            path.push(key.clone());
            let is_new = !self.places[self.width..].iter().any(|place| place.0 == cell && place.1 == *path);
            if is_new && self.places.len() < self.width + MOST_NESTED {
                self.add(format!("{}.{}", self.names[cell], path.join(".")), cell, path.clone());
            }
            if path.len() < DEEPEST {
                self.add_within(inner, cell, path);
            }
            path.pop();
        }
    }

    /// The column with this header, number or path. A path such as `tags.2` may make a new one.
    pub(crate) fn find(&mut self, name: &str) -> Option<usize> {
        field::position(&self.names, name).or_else(|| {
            let mut path = name.split(['.', '[', ']']).filter(|step| !step.is_empty());
            let first = path.next()?;
            let cell = self.places[self.names.iter().position(|other| other == first)?].0;
            self.add(name.into(), cell, path.map(str::to_owned).collect());
            Some(self.names.len() - 1)
        })
    }

    pub(crate) fn cell(&self, column: usize) -> usize {
        self.places[column].0
    }

    pub(crate) fn is_nested(&self, column: usize) -> bool {
        !self.places[column].1.is_empty()
    }

    /// Reads those of the columns that are nested.
    pub(crate) fn nested(&self, row: &Row, columns: &[usize]) -> Nested {
        let mut parsed = (usize::MAX, Value::Null);
        let read = |&column: &usize| {
            let (cell, path) = Some(&self.places[column]).filter(|place| !place.1.is_empty())?;
            if parsed.0 != *cell {
                parsed = (*cell, serde_json::from_str(row.get(*cell)).unwrap_or_default());
            }
            let found = path.iter().try_fold(&parsed.1, |value, step| match (value, step.parse::<usize>()) {
                (Value::Array(items), Ok(at)) => items.get(at),
                _ => value.get(0).unwrap_or(value).get(step),
            });
            match found? {
                Value::Null => None,
                Value::String(text) => Some((column, text.trim().to_owned(), false)),
                other => Some((column, other.to_string(), true)),
            }
        };
        columns.iter().filter_map(read).collect()
    }
}

/// One row, by its columns.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'a> {
    pub row: &'a Row,
    pub header: &'a Header,
    pub nested: &'a Nested,
}

impl<'a> Cells<'a> {
    pub(crate) fn at(self, column: usize) -> &'a str {
        if self.header.is_nested(column) {
            return self.nested.iter().find(|it| it.0 == column).map_or("", |it| &it.1);
        }
        let cell = self.row.get(self.header.cell(column));
        if self.header.is_guarded { spreadsheet::unguarded(cell) } else { cell }
    }

    /// Whether the value is a JSON number, array or the like, rather than text.
    pub(crate) fn is_json(self, column: usize) -> bool {
        match self.header.is_nested(column) {
            true => self.nested.iter().any(|it| it.0 == column && it.2),
            false => self.row.typed.contains(&self.header.cell(column)),
        }
    }

    /// The value under the header with this [key](field::key), or an empty string.
    pub(crate) fn get(self, key: &str) -> &'a str {
        self.header.keys.iter().position(|other| other == key).map_or("", |column| self.at(column))
    }

    pub(crate) fn blame(self, column: usize, fault: Fault) -> Fault {
        fault.at(&self.header.names[column], self.at(column))
    }
}
