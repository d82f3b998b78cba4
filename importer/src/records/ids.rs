//! Ids for records that have none, and a watch on those that are given.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use vicus_index::Origin;
use vicus_schema::{Address, Point, Record};
use xxhash_rust::xxh3::{Xxh3, xxh3_64, xxh3_64_with_seed};

use crate::field::Field;
use crate::roles::{Basis, Columns};

/// Ids for one file's records that have none. They come from what a record is and where, so they survive
/// sorting, renaming and re-saving the file, and no other file's places get them.
#[derive(Default)]
pub(crate) struct DefaultIds {
    seen: HashSet<u64>,
    repeats: HashMap<u64, u64>,
    skips_address: bool,
    skips_category: bool,
}

impl DefaultIds {
    /// What the first release did not read from such a file stays out, so that its ids do not change.
    pub(crate) fn of(columns: &Columns) -> Self {
        let was_read = |test: fn(&Field) -> bool| {
            let is_known = |basis| matches!(basis, Basis::User | Basis::Standard(_));
            !columns.keeps_gids
                || !(columns.dialect.is_open || columns.dialect.was_plain)
                || columns.roles.iter().any(|it| test(&it.field) && is_known(it.basis))
        };
        let is_category =
            |field: &Field| matches!(field, Field::Category | Field::Categories | Field::Keywords);
        Self {
            skips_address: !was_read(Field::is_address),
            skips_category: !was_read(is_category),
            ..Self::default()
        }
    }

    pub(crate) fn next(&mut self, record: &Record) -> String {
        let (none, Point { lat, lon }) = (Address::default(), record.point.rounded());
        let address = if self.skips_address { &none } else { &record.address };
        let mut hasher = Xxh3::new();
        hasher.update([lat.to_le_bytes(), lon.to_le_bytes()].as_flattened());
        let parts = [record.name(), &address.number, &address.street, &address.cross_street, &address.unit];
        for text in parts
            .into_iter()
            .chain(record.categories.first().filter(|_| !self.skips_category).map(String::as_str))
        {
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

/// Finds one id on different places in one import, where the later replaces the earlier.
#[derive(Default)]
pub(crate) struct GivenIds {
    /// By a gid's hash: its line, the number of its file, and a hash of its position.
    seen: HashMap<u64, (u32, u16, u16)>,
    files: Vec<Arc<str>>,
    clashes: Vec<String>,
    count: u64,
}

impl GivenIds {
    /// So many fill a table of 70 MB. Later ones are still compared with them.
    const MOST_KEPT: usize = 3_600_000;
    const MOST_NAMED: usize = 5;

    pub(crate) fn notice(&mut self, record: &Record, origin: &Origin) {
        if self.files.last().is_none_or(|last| !Arc::ptr_eq(last, &origin.file)) {
            self.files.push(origin.file.clone());
        }
        let gid = [&record.source, &record.layer, &record.id]
            .iter()
            .fold(0, |seed, it| xxh3_64_with_seed(it.as_bytes(), seed));
        // To about 100 m, so that a mended position is the same place.
        let position = [record.point.lat, record.point.lon]
            .map(|degrees| ((degrees * 1e3).round() as i32).to_le_bytes());
        let now =
            (origin.line as u32, (self.files.len() - 1) as u16, xxh3_64(position.as_flattened()) as u16);
        let has_room = self.seen.len() < Self::MOST_KEPT;
        let before = if has_room { self.seen.insert(gid, now) } else { self.seen.get(&gid).copied() };
        if let Some((line, file, _)) = before.filter(|before| before.2 != now.2) {
            self.count += 1;
            let there =
                if file == now.1 { String::new() } else { format!(" of {}", self.files[usize::from(file)]) };
            let clash =
                || format!("the id {:?} on line {} is also on line {line}{there}", record.id, origin.line);
            self.clashes.extend((self.clashes.len() < Self::MOST_NAMED).then(clash));
        }
    }

    /// What to say of the file that has just been read.
    pub(crate) fn warning(&mut self) -> Option<String> {
        let (count, clashes) =
            (std::mem::take(&mut self.count), std::mem::take(&mut self.clashes).join("; "));
        (count > 0).then(|| {
            format!(
                "{count} rows replaced another place that had their id: {clashes}. To keep them all, leave the id's column \
                 out with --column ignore=HEADER, or import each file with its own --source"
            )
        })
    }
}
