//! The one way to write a file: never over an input or an index, and whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;
use vicus_index::Embedded;

use crate::{Error, Result, files_under};

/// A file that a command may write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Destination {
    /// As the user gave it.
    name: PathBuf,
    /// With any link followed, so that the link stays one.
    path: PathBuf,
}

impl Destination {
    /// Refuses a file of an index, and any that `inputs` name under whatever name. Inputs are files,
    /// folders of files, or `-` for standard input.
    pub fn new(name: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let refused =
            |why: &str| Err(Error::file(name.display(), format!("{why}: name another file to write")));
        let path = name.canonicalize().unwrap_or_else(|_| name.to_owned());
        if Embedded::is_index_file(&path) {
            return refused("this is a file of an index");
        } else if path.is_dir() {
            return refused("this is a folder");
        } else if is_input(handle(&path), inputs) {
            return refused("this command would overwrite its own input");
        }
        Ok(Self { name: name.to_owned(), path })
    }

    /// Refuses a standard output that leads to one of the inputs, as `>>` can make it.
    pub fn check_stdout(inputs: &[PathBuf]) -> Result<()> {
        if is_input(Handle::stdout().ok(), inputs) {
            return Err(Error::file("standard output", "this command would write into its own input"));
        }
        Ok(())
    }

    /// Lends `write` a draft, which takes the file's place only if all goes well.
    pub fn write<T>(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            write(&mut out).and_then(|value| out.flush().map(|()| value))
        };
        // A pipe or a device must be written, not replaced.
        let is_stream = self.path.exists() && !self.path.is_file() || self.name.starts_with("/dev/stdout");
        if is_stream {
            let file = File::options().append(true).open(&self.path);
            return file.and_then(|file| fill(&file)).map_err(|cause| self.error(cause));
        }
        let draft = self.draft()?;
        let value = fill(draft.as_file()).map_err(|cause| self.error(cause))?;
        self.keep(draft).map(|()| value)
    }

    /// A hidden file beside this one, with the permissions of an ordinary new file.
    pub(crate) fn draft(&self) -> Result<NamedTempFile> {
        let folder = self.path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        match tempfile::Builder::new().prefix(".vicus-").make_in(folder, create) {
            Err(_) if self.path.exists() => NamedTempFile::new(),
            Err(cause) => Err(cause.kind().into()),
            draft => draft,
        }
        .map_err(|cause| self.error(cause))
    }

    pub(crate) fn keep(&self, draft: NamedTempFile) -> Result<()> {
        if let Ok(old) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(old.permissions()).ok();
        }
        let kept = draft.as_file().sync_all().and_then(|()| match draft.persist(&self.path) {
            // A file that is mounted into a container, or lies in a locked folder, can only be written in place.
            Err(mut failure) if self.path.is_file() => {
                failure.file.rewind()?;
                io::copy(&mut failure.file, &mut File::create(&self.path)?).map(drop)
            }
            renamed => renamed.map(drop).map_err(|failure| failure.error),
        });
        kept.map_err(|cause| self.error(cause))
    }

    pub(crate) fn error(&self, cause: io::Error) -> Error {
        let failed = |cause| Error::file(format!("cannot write {}", self.name.display()), cause);
        cause.downcast().unwrap_or_else(failed)
    }
}

/// Only of a plain file: opening a pipe would take its data, or wait for it.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn is_input(output: Option<Handle>, inputs: &[PathBuf]) -> bool {
    let Some(output) = output.filter(|it| it.as_file().metadata().is_ok_and(|facts| facts.is_file())) else {
        return false;
    };
    let mut files = inputs.chunks(1).flat_map(files_under).flatten();
    files.any(|file| {
        if file == Path::new("-") { Handle::stdin().ok() } else { handle(&file) }.as_ref() == Some(&output)
    })
}
