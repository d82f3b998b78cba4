//! Names a record's parents in a language, from the parents' own records.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use vicus_index::{Reader, Result};
use vicus_schema::{Gid, Parent, Record};

const MAX_KEPT: usize = 1 << 16;

/// Names that were looked up, since a parent's record comes with its whole polygon.
#[derive(Debug, Default)]
pub(super) struct ParentNames(Mutex<Kept>);

#[derive(Debug, Default)]
struct Kept {
    edition: u64,
    /// By language and gid. Absent when there is no such record or no such name.
    names: HashMap<String, Option<String>>,
}

impl ParentNames {
    pub(super) fn translate(&self, reader: &dyn Reader, record: &mut Record, language: &str) -> Result<()> {
        let catalog = reader.catalog();
        for parent in &mut record.parents {
            let layer = parent.placetype.name();
            let is_itself =
                layer == record.layer && record.names.first().is_some_and(|name| *name == parent.name);
            let name = if is_itself {
                record.translations.get(language).and_then(|names| names.first().cloned())
            } else {
                let source = if parent.source.is_empty() {
                    "whosonfirst".into()
                } else {
                    str::to_lowercase(&parent.source)
                };
                let may_exist = catalog.counts.get(&source).is_some_and(|layers| layers.contains_key(layer));
                if may_exist { self.look_up(reader, source, parent, language)? } else { None }
            };
            if let Some(name) = name {
                parent.name = name.into();
            }
        }
        Ok(())
    }

    fn look_up(
        &self,
        reader: &dyn Reader,
        source: String,
        parent: &Parent,
        language: &str,
    ) -> Result<Option<String>> {
        let (edition, layer) = (reader.catalog().edition, parent.placetype.name());
        let key = [language, &source, layer, &parent.id].join(":");
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(name) =
            Some(lock()).filter(|kept| kept.edition == edition).and_then(|kept| kept.names.get(&key).cloned())
        {
            return Ok(name);
        }
        let found = reader.get(&[Gid { source, layer: layer.into(), id: parent.id.as_str().into() }])?.pop();
        let name = found.and_then(|mut record| record.translations.remove(language)?.into_iter().next());
        let mut kept = lock();
        if kept.edition != edition || kept.names.len() >= MAX_KEPT {
            *kept = Kept { edition, ..Kept::default() };
        }
        kept.names.insert(key, name.clone());
        Ok(name)
    }
}
