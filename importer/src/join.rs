//! Holds supplements, on disk, until the places that they add to come by.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use foldhash::HashMap;
use vicus_index::Origin;
use vicus_schema::Record;

use crate::publishers::safegraph;
use crate::{Error, Result};

#[derive(Default)]
pub(crate) struct Supplements {
    file: Option<File>,
    by_id: HashMap<String, Held>,
}

struct Held {
    origin: Origin,
    offset: u64,
    length: usize,
    is_joined: bool,
}

fn failed(cause: io::Error) -> Error {
    Error::file("a temporary file", cause)
}

impl Supplements {
    pub(crate) fn hold(&mut self, mut supplement: Record, origin: Origin) -> Result<()> {
        if let Some(mut earlier) = self.get(&supplement.id)? {
            safegraph::merge(&mut earlier, supplement);
            supplement = earlier;
        }
        let bytes = postcard::to_stdvec(&supplement).map_err(io::Error::other).map_err(failed)?;
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile().map_err(failed)?),
        };
        let offset = file.seek(SeekFrom::End(0)).map_err(failed)?;
        file.write_all(&bytes).map_err(failed)?;
        self.by_id.insert(supplement.id, Held { origin, offset, length: bytes.len(), is_joined: false });
        Ok(())
    }

    pub(crate) fn get(&mut self, id: &str) -> Result<Option<Record>> {
        let (Some(file), Some(held)) = (&mut self.file, self.by_id.get(id)) else { return Ok(None) };
        let mut bytes = vec![0; held.length];
        file.seek(SeekFrom::Start(held.offset)).and_then(|_| file.read_exact(&mut bytes)).map_err(failed)?;
        postcard::from_bytes(&bytes).map(Some).map_err(io::Error::other).map_err(failed)
    }

    pub(crate) fn join(&mut self, place: &mut Record) -> Result<()> {
        if let Some(supplement) = self.get(&place.id)?.filter(|supplement| supplement.source == place.source)
        {
            safegraph::merge(place, supplement);
            self.by_id.entry(place.id.clone()).and_modify(|held| held.is_joined = true);
        }
        Ok(())
    }

    /// The ids that no place has claimed, in the order read.
    pub(crate) fn unjoined(&self) -> Vec<(String, Origin)> {
        let mut waiting: Vec<_> = self.by_id.iter().filter(|(_, held)| !held.is_joined).collect();
        waiting.sort_by_key(|(_, held)| held.offset);
        waiting.into_iter().map(|(id, held)| (id.clone(), held.origin.clone())).collect()
    }
}
