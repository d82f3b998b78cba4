//! Sorts a change's entries in bounded memory, through nameless files in the index's folder.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufRead, Read, Seek, Write};
use std::path::PathBuf;

use lz4_flex::frame::{FrameDecoder, FrameEncoder};

use super::entry::Staged;

const MOST_BYTES_HELD: usize = if cfg!(test) { 4 << 10 } else { 96 << 20 };

type Run = Box<dyn Iterator<Item = io::Result<Staged>> + Send>;

pub(super) struct Staging {
    folder: PathBuf,
    held: Vec<Staged>,
    bytes_held: usize,
    spilled: Vec<File>,
}

impl Staging {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, held: Vec::new(), bytes_held: 0, spilled: Vec::new() }
    }

    pub(super) fn push(&mut self, entry: Staged) -> io::Result<()> {
        self.bytes_held += entry.bytes.capacity() + size_of::<Staged>();
        self.held.push(entry);
        if self.bytes_held > MOST_BYTES_HELD { self.spill() } else { Ok(()) }
    }

    fn spill(&mut self) -> io::Result<()> {
        let mut out = FrameEncoder::new(tempfile::tempfile_in(&self.folder)?);
        for entry in self.take_held() {
            out.write_all(bytemuck::bytes_of(&[entry.order, entry.bytes.len() as u64]))?;
            out.write_all(&entry.bytes)?;
        }
        let mut file = out.finish()?;
        file.rewind()?;
        self.spilled.push(file);
        Ok(())
    }

    fn take_held(&mut self) -> Vec<Staged> {
        self.bytes_held = 0;
        self.held.sort_by_key(|entry| entry.order);
        std::mem::take(&mut self.held)
    }

    /// Every entry pushed so far, in order; equals come as they arrived.
    pub(super) fn drain(&mut self) -> io::Result<impl Iterator<Item = io::Result<Staged>> + Send + use<>> {
        let mut runs: Vec<Run> = self.spilled.drain(..).map(read_run).collect();
        runs.push(Box::new(self.take_held().into_iter().map(Ok)));
        let mut heads = BinaryHeap::new();
        let count = runs.len();
        let mut advance = move |heads: &mut BinaryHeap<_>, run: usize| -> io::Result<()> {
            heads.extend(runs[run].next().transpose()?.map(|next| Reverse((next.order, run, next.bytes))));
            Ok(())
        };
        (0..count).try_for_each(|run| advance(&mut heads, run))?;
        Ok(std::iter::from_fn(move || {
            let Reverse((order, run, bytes)) = heads.pop()?;
            Some(advance(&mut heads, run).map(|()| Staged { order, bytes }))
        }))
    }
}

fn read_run(file: File) -> Run {
    let mut input = FrameDecoder::new(file);
    let mut next = move || -> io::Result<Option<Staged>> {
        if input.fill_buf()?.is_empty() {
            return Ok(None);
        }
        let mut header = [0u64; 2];
        input.read_exact(bytemuck::bytes_of_mut(&mut header))?;
        let mut bytes = vec![0; header[1] as usize];
        input.read_exact(&mut bytes)?;
        Ok(Some(Staged { order: header[0], bytes }))
    };
    Box::new(std::iter::from_fn(move || next().transpose()))
}
