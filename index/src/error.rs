use std::io;
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("there is no index at {location}: run `vicus import` first")]
    Missing { location: String },
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error(
        "the index is damaged ({}: {cause}): run `vicus restore` with a backup, `vicus recover` to keep what can be read, or `vicus import --rebuild`",
        path.display()
    )]
    Damaged { path: PathBuf, cause: String },
    #[error(
        "{} has format {found}, but this vicus reads up to format {supported}: upgrade vicus, or import into another folder",
        path.display()
    )]
    NewerFormat { path: PathBuf, found: u64, supported: u64 },
    /// No node answered, or none answered whole. A later try may succeed.
    #[error("{0}")]
    Unavailable(String),
    /// A node, or the settings for reaching one, refused the request itself.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    /// For `map_err`: names the file that an I/O error is about.
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { path: path.to_owned(), cause }
    }

    /// For a file that the index needs: its absence is damage.
    pub(crate) fn unreadable(path: &Path, cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::NotFound => Self::damaged(path, "the file is missing"),
            _ => Self::io(path)(cause),
        }
    }

    pub(crate) fn damaged(path: &Path, cause: impl ToString) -> Self {
        Self::Damaged { path: path.to_owned(), cause: cause.to_string() }
    }
}
