use foldhash::{HashMap, HashSet};
use vicus_schema::{Point, Record};
use xxhash_rust::xxh3::Xxh3;

/// Ids for one file's records that have none. They come from what a record is and where, so they survive
/// sorting, renaming and re-saving the file, and no other file's places get them.
#[derive(Default)]
pub(crate) struct DefaultIds {
    seen: HashSet<u64>,
    repeats: HashMap<u64, u64>,
}

impl DefaultIds {
    pub(crate) fn next(&mut self, record: &Record) -> String {
        let (address, Point { lat, lon }) = (&record.address, record.point.rounded());
        let mut hasher = Xxh3::new();
        hasher.update([lat.to_le_bytes(), lon.to_le_bytes()].as_flattened());
        let parts = [record.name(), &address.number, &address.street, &address.cross_street, &address.unit];
        for text in parts.into_iter().chain(record.categories.first().map(String::as_str)) {
            hasher.update(text.as_bytes());
            hasher.update(b"\n");
        }
        let hash = hasher.digest();
        if self.seen.insert(hash) {
            return format!("{hash:016x}");
        }
        let count = self.repeats.entry(hash).or_insert(1);
        *count += 1;
        format!("{hash:016x}-{count}")
    }
}
