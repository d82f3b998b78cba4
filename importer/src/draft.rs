//! Files that take their name only once they are whole.

use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

/// A hidden file that can be renamed to `path`, with the permissions of an ordinary new file.
pub(crate) fn file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| std::fs::File::options().read(true).write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".vicus-").make_in(folder, create)
}
