use std::path::Path;

use foldhash::HashMap;
use serde_json::json;
use vicus_analysis::itemsets::frequent;
use vicus_importer::{Table, TableOptions, parse_point};
use vicus_schema::Shape;

use super::compare::read_locations;
use crate::output::{Picture, Row, counted, dot};
use crate::places::Numbering;
use crate::select::find_column;
use crate::{Error, Report, Result};

const SET_HEADERS: [&str; 9] =
    ["locationset_id", "set_id", "set", "trip_id", "trip", "user_id", "user", "visitor_id", "visitor"];
const LOCATION_HEADERS: [&str; 9] =
    ["location_id", "location", "cluster_id", "place_id", "place", "poi_id", "poi", "venue_id", "venue"];

/// The locations that each user or trip visited.
pub struct Visits {
    transactions: Vec<Vec<u32>>,
    ids: Vec<String>,
    shapes: HashMap<String, Shape>,
}

impl Visits {
    /// A row is a visit. Where it has coordinates, they are its location's.
    pub fn read(path: &Path, set_column: Option<&str>, location_column: Option<&str>) -> Result<Self> {
        let mut table = Table::open(path, &TableOptions::default())?;
        let lacking = |what: String| Error::Lacking { file: path.display().to_string(), what };
        let need = |named, headers: &[&str], flag: &str| {
            let what = || format!("column called {}: name yours with {flag}", headers.join(", "));
            find_column(&table, named, headers)?.ok_or_else(|| lacking(what()))
        };
        let set = need(set_column, &SET_HEADERS, "--set-column")?;
        let location = need(location_column, &LOCATION_HEADERS, "--location-column")?;
        let position = table.find("lat").zip(table.find("lon"));
        let (mut sets, mut locations) = (Numbering::default(), Numbering::default());
        let (mut transactions, mut shapes, mut blanks) = (Vec::<Vec<u32>>::new(), HashMap::default(), 0);
        for row in &mut table {
            let row = row?;
            if row.get(set).is_empty() || row.get(location).is_empty() {
                blanks += 1;
                continue;
            }
            let set = sets.number(row.get(set).to_owned()) as usize;
            transactions.resize_with(transactions.len().max(set + 1), Vec::new);
            transactions[set].push(locations.number(row.get(location).to_owned()));
            let point = |(lat, lon)| parse_point(&[row.get(lat), row.get(lon)]);
            if let Some(point) = position.and_then(point) {
                shapes.entry(row.get(location).to_owned()).or_insert_with(|| dot(point));
            }
        }
        if blanks > 0 {
            tracing::warn!(
                "{}: left out {} without a set or a location",
                path.display(),
                counted(blanks, "row")
            );
        }
        if transactions.is_empty() {
            return Err(lacking("visits".to_owned()));
        }
        Ok(Self { transactions, ids: locations.into_list(), shapes })
    }

    /// Takes the locations' geometry from the records with their ids in another file.
    pub fn locate(&mut self, path: &Path) -> Result<()> {
        read_locations(path, |id, shape| drop(self.shapes.insert(id, shape)))
    }

    pub fn location_sets(&self, min_support: f64, min_length: usize, max_length: usize) -> Result<Report> {
        let total = self.transactions.len();
        let sets = frequent(&self.transactions, min_support, min_length, max_length)?;
        let title = format!(
            "{} with support {min_support} or more in {}",
            counted(sets.len(), "location set"),
            counted(total, "transaction")
        );
        let summary = json!({"transactions": total, "locations": self.ids.len()});
        let mut report = Report::new(title, &["location_ids", "support", "length", "count"], summary);
        report.picture = Picture::Bars(3);
        report.parts = self.shapes.clone();
        for set in sets {
            let mut ids: Vec<&str> = set.items.iter().map(|&item| self.ids[item as usize].as_str()).collect();
            ids.sort_unstable();
            report.rows.push(Row {
                class: ids.join(", "),
                values: vec![
                    ids.into(),
                    (set.count as f64 / total as f64).into(),
                    set.items.len().into(),
                    set.count.into(),
                ],
                shape: None,
            });
        }
        Ok(report)
    }
}
