//! Geocodes every row of a table, for the command line and the API alike.

mod job;
mod query;
mod summary;

use std::io;

pub use job::{Job, Request};
pub use summary::Summary;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Table(#[from] vicus_importer::Error),
    /// The table does not say what to look up.
    #[error("{0}")]
    Columns(String),
    #[error(transparent)]
    Index(#[from] vicus_index::Error),
    #[error("cannot write the result: {0}")]
    Write(#[from] io::Error),
}
