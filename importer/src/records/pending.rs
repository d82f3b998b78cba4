use std::collections::BTreeMap;

use serde_json::{Map, Value};
use vicus_schema::{Placetype, Record};
use vicus_text::{fold, parse_count};

use crate::error::Fault;
use crate::parts::{address, fill, json, parents, set_addendum};

/// What a row's cells say that can be settled only when all are read.
#[derive(Default)]
pub(super) struct Pending<'a> {
    /// The latitude as written, which shows the decimal mark.
    pub latitude: &'a str,
    pub aliases: Vec<String>,
    pub street_prefixes: Vec<&'a str>,
    pub street_suffixes: Vec<&'a str>,
    /// The first release left a Japanese or Chinese line whole, and made the record's id of it.
    pub keeps_unspaced_lines: bool,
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

    /// `12` and `a` make `12a`, but `12` and `bis` make `12 bis`.
    pub(super) fn add_to_number(&self, number: &mut String, suffix: &str) {
        let is_letter = suffix.chars().count() == 1 && !suffix.starts_with(char::is_numeric);
        if !number.is_empty() && !number.ends_with(suffix)
            || suffix.starts_with(char::is_numeric) && !number.is_empty()
        {
            *number += &format!(
                "{}{suffix}",
                if is_letter && number.ends_with(char::is_numeric) { "" } else { " " }
            );
        }
    }

    /// Joins the street's parts, unless its own column has them already.
    fn join_street(&self, street: &mut String) {
        if !street.is_empty() && self.street_prefixes.len() + self.street_suffixes.len() > 0 {
            let words = format!(" {} ", fold(street));
            let is_new = |part: &&&str| {
                !words.contains(&format!(" {} ", fold(part))) || words == format!(" {} ", fold(part))
            };
            let (before, after) =
                (self.street_prefixes.iter().filter(is_new), self.street_suffixes.iter().filter(is_new));
            *street =
                Vec::from_iter(before.copied().chain([street.as_str()]).chain(after.copied())).join(" ");
        }
    }

    pub(super) fn settle(&mut self, record: &mut Record) {
        self.join_street(&mut record.address.street);
        let mut split = self.address.take().unwrap_or_default();
        // A line may end in the town's district and the town, which is then no region.
        if !split.region.is_empty() && fold(&split.region) == fold(self.parents[Placetype::Locality as usize])
        {
            split.region.clear();
        }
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
