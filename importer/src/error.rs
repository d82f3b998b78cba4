use std::fmt;
use std::sync::Arc;

use vicus_index::Origin;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What stops a command. A fault in one row is a [`Rejection`] instead.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{file}: {problem}")]
    File { file: String, problem: String },
    #[error("{file}:{line}: {problem}")]
    Line { file: String, line: u64, problem: String },
    /// A flag or a setting that cannot be obeyed.
    #[error("{0}")]
    Option(String),
    /// Work that was called off, and why.
    #[error("{0}")]
    Stopped(String),
    #[error(transparent)]
    Index(#[from] vicus_index::Error),
}

impl Error {
    pub(crate) fn file(file: impl fmt::Display, problem: impl fmt::Display) -> Self {
        Self::File { file: file.to_string(), problem: problem.to_string() }
    }

    pub(crate) fn line(file: impl fmt::Display, line: u64, problem: impl fmt::Display) -> Self {
        Self::Line { file: file.to_string(), line, problem: problem.to_string() }
    }
}

/// Why a row cannot become a record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The header and the value of the cell at fault, if one cell is.
    pub cell: Option<(String, String)>,
    pub reason: String,
    /// Whether it casts doubt on other rows too, as a broken boundary does on their parents.
    pub is_grave: bool,
}

impl Fault {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), ..Self::default() }
    }

    pub(crate) fn at(self, column: &str, value: &str) -> Self {
        const SHOWN: usize = 60;
        let mut shown: String = value.chars().take(SHOWN).collect();
        if shown.len() < value.len() {
            shown.push('…');
        }
        Self { cell: Some((column.to_owned(), shown)), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cell {
            // Debug formatting keeps control characters away from the terminal.
            Some((column, value)) => write!(f, "column {column:?} has {value:?}: {}", self.reason),
            None => f.write_str(&self.reason),
        }
    }
}

/// A row that was skipped, with its cells for whoever mends it.
#[derive(Clone, Debug)]
pub(crate) struct Rejection {
    pub origin: Origin,
    pub fault: Fault,
    pub header: Arc<[String]>,
    pub cells: Vec<String>,
}

impl Rejection {
    /// What to say, given how many rows of the file were rejected before: past a screenful, nothing.
    pub(crate) fn warning(&self, earlier: u64) -> Option<String> {
        const MOST_NAMED: u64 = 100;
        match earlier {
            ..MOST_NAMED => Some(format!("{self} (row skipped)")),
            MOST_NAMED => Some(format!(
                "{}: more rows are skipped; `import --rejects FILE` lists all",
                self.origin.file
            )),
            _ => None,
        }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.origin.line, self.cells.first()) {
            (0, Some(id)) => write!(f, "{}: {id}: {}", self.origin.file, self.fault),
            (line, _) => write!(f, "{}:{line}: {}", self.origin.file, self.fault),
        }
    }
}
