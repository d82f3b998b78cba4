//! What reading one file found.

use std::sync::Arc;

use crate::field;
use crate::row::Columns;

#[derive(Clone, Debug, Default)]
pub struct FileReport {
    pub name: Arc<str>,
    /// Such as `OpenAddresses`.
    pub format: &'static str,
    /// Such as `text separated by ';'`.
    pub form: String,
    /// Each header that was read, with its field.
    pub columns: Vec<(String, String)>,
    pub records: u64,
    pub rejected: u64,
    pub(crate) ignored: Vec<String>,
    /// Guesses and doubts.
    pub(crate) notes: Vec<String>,
    pub(crate) is_nameless: bool,
}

impl FileReport {
    pub(crate) fn new(name: &Arc<str>) -> Self {
        Self { name: name.clone(), ..Self::default() }
    }

    pub(crate) fn add_columns(&mut self, columns: &Columns) {
        /// Features may each have properties of their own.
        const MOST_LISTED: usize = 1000;
        self.format = columns.dialect.name;
        for (column, header) in columns.header.iter().enumerate().filter(|(_, header)| !header.is_empty()) {
            let is_listed =
                self.ignored.contains(header) || self.columns.iter().any(|(known, _)| known == header);
            if is_listed || self.ignored.len() + self.columns.len() >= MOST_LISTED {
                continue;
            }
            let fields =
                columns.fields.iter().filter(|(other, _)| *other == column).map(|(_, field)| field.name());
            match fields.collect::<Vec<_>>().join(", ") {
                _ if columns.ignored.contains(&column) => self.ignored.push(header.clone()),
                fields if fields.is_empty() => {
                    self.columns.push((header.clone(), "as the format has it".into()))
                }
                fields => self.columns.push((header.clone(), fields)),
            }
        }
    }

    /// What an importing user should hear of: guesses, doubts and ignored columns.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let ignored = (!self.ignored.is_empty()).then(|| {
            format!(
                "ignored the columns {} (--column or --addendum keeps them)",
                field::listed(&self.ignored)
            )
        });
        let nameless =
            self.is_nameless.then(|| "no row has a name: give its column with --column name=NAME".into());
        self.notes.iter().cloned().chain(ignored).chain(nameless).map(|note| format!("{}: {note}", self.name))
    }
}
