//! The members of zip archives, streamed without unpacking them to disk.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

use crate::bytes::stream::{self, Bytes, Meter};
use crate::limits;

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub name: String,
    pub packed: u64,
    start: u64,
    checksum: u32,
    method: CompressionMethod,
    is_encrypted: bool,
}

/// The archive's files, by name.
pub(crate) fn members(file: File) -> io::Result<Vec<Member>> {
    let damaged = |cause| io::Error::other(format!("the archive is truncated or damaged ({cause})"));
    let size = file.metadata()?.len();
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    let (mut members, mut unpacked) = (Vec::new(), 0_u64);
    for position in 0..archive.len() {
        let entry = archive.by_index_raw(position).map_err(damaged)?;
        unpacked = unpacked.saturating_add(entry.size());
        if limits::unpacks_too_far(size, unpacked) {
            return Err(io::Error::other(limits::UNPACKS_TOO_FAR));
        }
        if let (false, Some(start)) = (entry.is_dir(), entry.data_start()) {
            members.push(Member {
                name: entry.name().map_err(damaged)?.replace('\\', "/"),
                packed: entry.compressed_size(),
                start,
                checksum: entry.crc32(),
                method: entry.compression(),
                is_encrypted: entry.encrypted(),
            });
        }
    }
    members.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(members)
}

impl Member {
    pub(crate) fn open(&self, mut archive: File, meter: &Meter) -> io::Result<Bytes> {
        archive.seek(SeekFrom::Start(self.start))?;
        let stored = meter.attach(archive.take(self.packed));
        let unpacked: Bytes = match self.method {
            _ if self.is_encrypted => return Err(io::Error::other("it needs a password: unpack it first")),
            CompressionMethod::Stored => stored,
            CompressionMethod::Deflated => Box::new(DeflateDecoder::new(stored)),
            _ => return Err(io::Error::other("it is not compressed with Deflate: unpack it first")),
        };
        Ok(stream::guard(Checked { unpacked: CrcReader::new(unpacked), checksum: self.checksum }, meter))
    }
}

struct Checked {
    unpacked: CrcReader<Bytes>,
    checksum: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.unpacked.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.unpacked.crc().sum() != self.checksum {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "wrong checksum"));
        }
        Ok(count)
    }
}
