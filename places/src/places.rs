use std::io::Cursor;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Map, Value};
use vicus_importer::{Table, TableOptions, TagRules};
use vicus_index::{Circle, Reader, Result};
use vicus_schema::Gid;

use crate::atlas::{Atlas, Limits};
use crate::groups::{Group, Groups};
use crate::kind::Vocabulary;
use crate::sphere::Boxes;
use crate::{Error, Found, Search, details, search};

const DEFAULT_GROUPS: &str = include_str!("../groups.csv");

/// Answers from any reader. Keep one for the process: it holds what it has read of the latest edition.
pub struct Places {
    pub(crate) vocabulary: Arc<Vocabulary>,
    pub(crate) limits: Limits,
    atlas: Mutex<Option<Arc<Atlas>>>,
}

impl Places {
    /// Each file replaces its default.
    pub fn open(rules: Option<&Path>, groups: Option<&Path>) -> Result<Self, Error> {
        let name =
            |path: Option<&Path>| path.map_or("the built-in table".into(), |path| path.display().to_string());
        let options = TableOptions::default();
        let table = match groups {
            Some(path) => Table::open(path, &options)?,
            None => Table::from_reader(&name(None), Cursor::new(DEFAULT_GROUPS), &options)?,
        };
        let tag_rules = rules.map(TagRules::open).transpose()?.unwrap_or_else(TagRules::builtin);
        if let Some(rule) = tag_rules.iter().find(|rule| rule.group.is_empty() || rule.range_m <= 0.0) {
            return Err(Error::IncompleteRule {
                file: name(rules),
                tag: format!("{}={}", rule.key, rule.value),
            });
        }
        let vocabulary = Vocabulary::new(Groups::read(&name(groups), table)?, tag_rules);
        Ok(Self { vocabulary: Arc::new(vocabulary), limits: Limits::default(), atlas: Mutex::default() })
    }

    pub(crate) fn atlas(&self, reader: &dyn Reader) -> Arc<Atlas> {
        let catalog = reader.catalog();
        let mut kept = self.atlas.lock().unwrap_or_else(PoisonError::into_inner);
        kept.take_if(|atlas| atlas.edition != catalog.edition);
        kept.get_or_insert_with(|| Arc::new(Atlas::new(catalog, self.vocabulary.clone(), self.limits)))
            .clone()
    }

    pub fn search(&self, reader: &dyn Reader, search: &Search) -> Result<Found> {
        search::run(&self.atlas(reader), reader, search)
    }

    /// Whether the places in the circle are in memory, so that a search of it need not wait for them.
    pub fn has_at_hand(&self, reader: &dyn Reader, circle: Circle) -> bool {
        self.atlas(reader).holds(&Boxes::around(circle.centre.into(), circle.radius_m))
    }

    /// A record as Geog's Places API shows one.
    pub fn details(&self, reader: &dyn Reader, gid: Gid) -> Result<Option<Map<String, Value>>> {
        Ok(reader.get(&[gid])?.first().map(|record| details::of(record, &self.vocabulary)))
    }

    /// The names of the table's groups.
    pub fn groups(&self) -> &[String] {
        self.vocabulary.groups.names()
    }

    /// The group with this name, or with this name among AVUXI's heat maps.
    pub fn group(&self, name: &str) -> Option<Group> {
        self.vocabulary.groups.find(name)
    }
}
