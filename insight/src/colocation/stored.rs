//! The list of rules that an index keeps.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use vicus_analysis::colocation;
use vicus_index::Reader;
use vicus_schema::Placetype;

use super::{Colocation, Found, Rule};
use crate::places::Numbering;
use crate::{Error, Result};

pub(super) const NOTE: &str = "colocation";

/// Only this many of the strongest are listed, since the list is read whole.
const MOST_RULES: usize = 10_000;

#[derive(Default, Serialize, Deserialize)]
pub struct StoredRules {
    parameters: Value,
    /// Ids and names.
    localities: Vec<(String, String)>,
    /// Strongest first.
    rules: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
struct Listed {
    rule: Rule,
    places: usize,
    /// Where its participants are.
    localities: BTreeSet<u32>,
}

impl StoredRules {
    pub(super) fn of(colocation: &Colocation<'_>, strongest: &[(Found<'_>, &colocation::Rule)]) -> Self {
        let mut localities = Numbering::default();
        let mut listed = |&(found, rule): &(Found<'_>, &colocation::Rule)| {
            let homes = found
                .participants()
                .filter_map(|instance| colocation.places.parent(instance.place, Placetype::Locality));
            let homes = homes.map(|locality| localities.number((&locality.id, &locality.name))).collect();
            Listed { rule: colocation.describe(found, rule), places: found.places(), localities: homes }
        };
        let rules = strongest.iter().take(MOST_RULES).map(&mut listed).collect();
        let localities =
            localities.into_list().into_iter().map(|(id, name)| (id.to_string(), name.to_string())).collect();
        Self { parameters: colocation.parameters(), localities, rules }
    }

    /// Empty if nothing was mined.
    pub fn read(reader: &dyn Reader) -> Result<Self> {
        reader
            .note(NOTE)?
            .map_or(Ok(Self::default()), |text| serde_json::from_str(&text).map_err(Error::DamagedRules))
    }

    pub fn distance_m(&self) -> Option<f64> {
        self.parameters["distance_m"].as_f64()
    }

    /// Up to `size` of the rules that have any of the categories, and a participant in the locality,
    /// which is a name, an id or a gid.
    pub fn list(&self, categories: &[String], locality: Option<&str>, size: usize) -> Value {
        let is_named = |wanted: &str, (id, name): &(String, String)| {
            wanted.splitn(3, ':').last() == Some(id)
                || wanted == id
                || vicus_text::fold(name) == vicus_text::fold(wanted)
        };
        let homes: Option<BTreeSet<u32>> = locality.map(|wanted| {
            (0..).zip(&self.localities).filter(|(_, home)| is_named(wanted, home)).map(|(at, _)| at).collect()
        });
        let passes = |listed: &&Listed| {
            let mut own = listed.rule.antecedent.iter().chain([&listed.rule.consequent]);
            (categories.is_empty()
                || own.any(|own| {
                    categories.iter().any(|wanted| own == wanted || own.split(':').any(|part| part == wanted))
                }))
                && homes.as_ref().is_none_or(|homes| !homes.is_disjoint(&listed.localities))
        };
        let shown = |listed: &Listed| {
            let mut rule = json!(listed.rule);
            rule["places"] = listed.places.into();
            rule
        };
        let passing = || self.rules.iter().filter(passes);
        json!({"parameters": self.parameters, "total": passing().count(), "rules": passing().take(size).map(shown).collect::<Value>()})
    }
}
