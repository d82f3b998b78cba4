//! Keeps a place's co-location rules when the same place is imported again.

use foldhash::HashMap;
use vicus_index::{Origin, Reader};
use vicus_schema::Record;

use crate::Result;

/// The name of both the index's note and each record's addendum.
const COLOCATION: &str = "colocation";

pub(super) struct StoredRules<'a> {
    reader: &'a dyn Reader,
    /// The records that moved or changed category, so that their rules no longer hold.
    outdated: u64,
}

impl<'a> StoredRules<'a> {
    /// Absent if the index has no rules.
    pub(super) fn of(reader: &'a dyn Reader) -> Result<Option<Self>> {
        Ok(reader.note(COLOCATION)?.map(|_| Self { reader, outdated: 0 }))
    }

    pub(super) fn carry_over(&mut self, batch: &mut [(Record, Origin)]) -> Result<()> {
        let lacks_rules = |record: &&mut Record| !record.addenda.contains_key(COLOCATION);
        let records = Vec::from_iter(batch.iter_mut().map(|(record, _)| record).filter(lacks_rules));
        let gids = Vec::from_iter(records.iter().map(|record| record.gid()));
        let stored: HashMap<_, _> = self.reader.get(&gids)?.into_iter().map(|old| (old.gid(), old)).collect();
        for (record, gid) in records.into_iter().zip(&gids) {
            let Some(old) = stored.get(gid) else { continue };
            match old.addenda.get(COLOCATION) {
                Some(rules)
                    if old.point.rounded() == record.point.rounded()
                        && old.categories == record.categories =>
                {
                    record.addenda.insert(COLOCATION.to_owned(), rules.clone());
                }
                rules => self.outdated += u64::from(rules.is_some()),
            }
        }
        Ok(())
    }

    pub(super) fn warning(&self) -> Option<String> {
        let count = Some(self.outdated).filter(|&count| count > 0)?;
        Some(format!(
            "{count} places moved or changed category, and lost their rules: run `vicus colocate` again"
        ))
    }
}
