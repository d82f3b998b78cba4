//! Bytes as they were before compression, within the limit on unpacking.

use std::io::{self, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::limits;

pub(crate) type Bytes = Box<dyn Read + Send>;

/// How many stored bytes a stream has taken, for progress.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meter(Arc<AtomicU64>);

impl Meter {
    pub(crate) fn taken(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn attach(&self, stored: impl Read + Send + 'static) -> Bytes {
        self.0.store(0, Ordering::Relaxed);
        Box::new(Metered { stored, meter: self.clone() })
    }
}

struct Metered<R> {
    stored: R,
    meter: Meter,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stored.read(buffer)?;
        self.meter.0.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// Up to `count` leading bytes, and the stream with them still in it.
pub(crate) fn peek(mut bytes: Bytes, count: u64) -> io::Result<(Vec<u8>, Bytes)> {
    let mut head = Vec::new();
    bytes.by_ref().take(count).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

/// Undoes gzip, bzip2 or zstd, whatever the file is called. `meter` must be attached below `bytes`.
pub(crate) fn decompress(bytes: Bytes, meter: &Meter) -> io::Result<Bytes> {
    let (head, bytes) = peek(bytes, 10)?;
    let buffered = |bytes| BufReader::with_capacity(1 << 16, bytes);
    Ok(match head[..] {
        [0x1f, 0x8b, ..] => guard(flate2::bufread::MultiGzDecoder::new(buffered(bytes)), meter),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
            guard(bzip2::bufread::MultiBzDecoder::new(buffered(bytes)), meter)
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] => guard(zstd::Decoder::with_buffer(buffered(bytes))?, meter),
        _ => bytes,
    })
}

/// Holds a decompressor to the limit, and words its errors.
pub(crate) fn guard(decompressor: impl Read + Send + 'static, meter: &Meter) -> Bytes {
    Box::new(Guarded { decompressor, meter: meter.clone(), unpacked: 0 })
}

struct Guarded<R> {
    decompressor: R,
    meter: Meter,
    unpacked: u64,
}

impl<R: Read> Read for Guarded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decompressor.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::Other if cause.to_string() == limits::UNPACKS_TOO_FAR => cause,
            _ if cause.to_string().contains("truncated or damaged") => cause,
            _ => io::Error::other(format!("the compressed data is truncated or damaged ({cause})")),
        })?;
        self.unpacked += count as u64;
        if limits::unpacks_too_far(self.meter.taken(), self.unpacked) {
            return Err(io::Error::other(limits::UNPACKS_TOO_FAR));
        }
        Ok(count)
    }
}
