//! What reading one file found.

use std::sync::Arc;

use vicus_schema::Record;

use crate::field;
use crate::formats::Heading;
use crate::roles::Columns;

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
    /// The first record, as the index gets it.
    pub first: Option<Box<Record>>,
    pub(crate) headers: Vec<String>,
    pub(crate) ignored: Vec<String>,
    /// Guesses and doubts.
    pub(crate) notes: Vec<String>,
    pub(crate) is_nameless: bool,
}

impl FileReport {
    pub(crate) fn new(name: &Arc<str>) -> Self {
        Self { name: name.clone(), ..Self::default() }
    }

    pub(crate) fn describe(&mut self, heading: &Heading, columns: &Columns) {
        (self.format, self.form) = (columns.dialect.name, heading.form.clone());
        self.headers.clone_from(&columns.header.names);
        let shown = |column: usize| {
            Some(self.headers[column].clone())
                .filter(|it| !it.is_empty())
                .unwrap_or_else(|| (column + 1).to_string())
        };
        for column in 0..self.headers.len() {
            let roles = columns.roles.iter().filter(|it| it.column == column).map(|it| it.field.name());
            let own = columns.own.contains(&column).then(|| "as the format has it".into());
            let roles = Vec::from_iter(roles.chain(own)).join(", ");
            self.columns.extend((!roles.is_empty()).then(|| (shown(column), roles)));
        }
        self.ignored = columns.left_out().filter(|&at| !self.headers[at].is_empty()).map(shown).collect();
        self.notes.extend(
            heading.is_numbered.then(|| "found no header, so the columns go by their numbers".into()),
        );
        self.notes.extend(columns.doubts.iter().cloned());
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
