use vicus_schema::{Point, Record};

use crate::embedded::decode_record;
use crate::{Error, Profile, Result, prior};

/// A recalled record, with what ranking needs at hand and the rest still packed.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// The same for the same record, in every recall from one reader.
    pub key: u64,
    pub point: Point,
    /// From 0 to 1, by popularity or population.
    pub importance: f32,
    pub profile: Profile,
    pub(crate) stored: Stored,
}

#[derive(Clone, Debug)]
pub(crate) enum Stored {
    Decoded(Box<Record>),
    /// As the embedded index keeps it.
    Encoded(Box<[u8]>),
}

impl Candidate {
    pub fn record(&self) -> Result<Record> {
        match &self.stored {
            Stored::Decoded(record) => Ok(Record::clone(record)),
            Stored::Encoded(bytes) => {
                decode_record(bytes, self.point).map_err(|cause| Error::damaged("a segment".as_ref(), cause))
            }
        }
    }
}

impl From<Record> for Candidate {
    fn from(record: Record) -> Self {
        Self {
            key: xxhash_rust::xxh3::xxh3_64(record.gid().to_string().as_bytes()),
            point: record.point,
            importance: prior::importance(prior::importance_step(&record)),
            profile: Profile::of(&record),
            stored: Stored::Decoded(Box::new(record)),
        }
    }
}
