//! Puts each record's rules in `addendum.colocation`, and the list of rules beside the records.

use std::ops::ControlFlow;

use foldhash::HashMap;
use serde_json::json;
use vicus_index::{Filter, Index, Origin};
use vicus_schema::Gid;

use super::stored::{NOTE, StoredRules};
use super::{Colocation, Rule};
use crate::Result;
use crate::error::commit;

const NAMESPACE: &str = "colocation";
const RULES_A_RECORD: usize = 5;
const BATCH: usize = 1000;

/// A record's category in its strongest rule, and its rules as positions among all, strongest first.
type Share = (u32, Vec<usize>);

impl Colocation<'_> {
    /// Replaces what an earlier run stored, in one change, and returns how many records carry rules.
    pub fn store(&self, index: &dyn Index) -> Result<usize> {
        let strongest = self.strongest_first();
        let mut shares = HashMap::<u32, Share>::default();
        for (at, (found, _)) in strongest.iter().enumerate() {
            for instance in found.participants() {
                let (_, rules) = shares.entry(instance.place).or_insert((instance.category, Vec::new()));
                if rules.len() < RULES_A_RECORD && rules.last() != Some(&at) {
                    rules.push(at);
                }
            }
        }
        let shares: HashMap<Gid, Share> =
            shares.into_iter().map(|(place, share)| (self.places.gid(place), share)).collect();
        let addendum = |(category, rules): &Share| {
            let rules: Vec<Rule> =
                rules.iter().map(|&at| self.describe(strongest[at].0, strongest[at].1)).collect();
            json!({"distance_m": self.parameters.distance, "category": self.places.category_name(*category), "rules": rules}).to_string()
        };

        // Records are read again once the writer is held, so that no other change is undone. All are
        // read, because an earlier run may have had another filter.
        let mut writer = index.writer()?;
        let (mut batch, mut outcome) = (Vec::new(), Ok(()));
        index.reader()?.scan(&Filter::default(), &mut |mut record| {
            let wanted =
                (!record.categories.is_empty()).then(|| shares.get(&record.gid())).flatten().map(addendum);
            if wanted != record.addenda.remove(NAMESPACE) {
                record.addenda.extend(wanted.map(|text| (NAMESPACE.to_owned(), text)));
                batch.push((record, Origin::default()));
            }
            if batch.len() == BATCH {
                outcome = writer.add(std::mem::take(&mut batch));
            }
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        outcome?;
        writer.add(batch)?;
        writer.set_note(NOTE, Some(json!(StoredRules::of(self, &strongest)).to_string()))?;
        commit(writer)?;
        Ok(shares.len())
    }
}
