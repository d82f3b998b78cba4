use std::collections::BTreeMap;

use serde_json::{Map, Value};
use vicus_schema::{Placetype, Record};
use vicus_text::fold;

use super::{address, fill, json, parents, set_addendum};
use crate::error::Fault;
use vicus_text::parse_count;

/// What a row's cells say that can be settled only when all are read.
#[derive(Default)]
pub(super) struct Pending<'a> {
    /// The latitude as written, which shows the decimal mark.
    pub latitude: &'a str,
    pub aliases: Vec<String>,
    pub address: Option<address::Split>,
    pub parents: [&'a str; Placetype::ALL.len()],
    pub addenda: BTreeMap<&'a str, Map<String, Value>>,
}

impl Pending<'_> {
    pub(super) fn count(&self, cell: &str) -> Result<u64, Fault> {
        let as_written = parse_count(cell);
        let grouped = |problem| {
            if self.latitude.contains(',') { parse_count(&cell.replace('.', " ")) } else { Err(problem) }
        };
        as_written.or_else(grouped).map_err(Fault::new)
    }

    pub(super) fn settle(&mut self, record: &mut Record) {
        let split = self.address.take().unwrap_or_default();
        let first_word = |street: &str| fold(street).split(' ').next().map(str::to_owned);
        if record.address.street.is_empty() && !split.number.is_empty() {
            // Beside a line that has its own, a `number` is more often a row's than a house's.
            record.address.number.clear();
        }
        if record.address.street.is_empty()
            || !split.street.is_empty() && first_word(&record.address.street) == first_word(&split.street)
        {
            fill(&mut record.address.street, &split.street);
            fill(&mut record.address.number, &split.number);
            fill(&mut record.address.unit, &split.unit);
        }
        fill(&mut record.address.postcode, &split.postcode);
        for (placetype, name) in Placetype::ALL.into_iter().zip(self.parents) {
            let from_address = match placetype {
                Placetype::Country => split.country.as_str(),
                Placetype::Region => &split.region,
                Placetype::Locality => &split.locality,
                _ => "",
            };
            parents::add_named(record, placetype, if name.is_empty() { from_address } else { name });
        }
        for (namespace, values) in std::mem::take(&mut self.addenda) {
            let mut entries =
                record.addenda.get(namespace).and_then(|text| json::object(text).ok()).unwrap_or_default();
            entries.extend(values);
            set_addendum(record, namespace, entries);
        }
    }
}
