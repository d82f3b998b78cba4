//! Standard output.

use std::fmt;
use std::io::{self, BufWriter, Write};

/// The reader of standard output has gone, as `head` does. That is no failure.
#[derive(Debug)]
pub(crate) struct ClosedPipe;

impl fmt::Display for ClosedPipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("standard output is closed")
    }
}

impl std::error::Error for ClosedPipe {}

/// Lends `write` a buffered standard output, and flushes it.
pub(crate) fn print<T>(
    write: impl FnOnce(&mut (dyn Write + Send)) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, Watched { closed: false });
    let result = write(&mut out).and_then(|value| Ok(out.flush().map(|()| value)?));
    if out.get_ref().closed { Err(ClosedPipe.into()) } else { result }
}

/// Notes a closed pipe at the source, since writers of CSV and JSON wrap the error beyond recognition.
struct Watched {
    closed: bool,
}

impl Watched {
    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| self.closed |= error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(io::stdout().flush())
    }
}
