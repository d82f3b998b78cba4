//! Fills a record's texts and lists.

use serde_json::{Map, Value};
use vicus_schema::Record;

use super::json;

pub(crate) fn set_addendum(record: &mut Record, namespace: &str, entries: Map<String, Value>) {
    if let (false, Ok(text)) = (entries.is_empty(), serde_json::to_string(&entries)) {
        record.addenda.insert(namespace.into(), text);
    }
}

pub(crate) fn fill(part: &mut String, text: &str) {
    if part.is_empty() && !text.is_empty() {
        *part = text.into();
    }
}

/// Whether the cell is a list of texts, in JSON or as Python prints it.
pub(crate) fn is_list(cell: &str) -> bool {
    cell.starts_with("[\"") || cell.starts_with("['")
}

/// The items of a JSON array, of a list as Python prints it, or of a text with these separators.
pub(crate) fn list(cell: &str, separators: &[char]) -> Vec<String> {
    if let Some(items) = cell.strip_prefix("['").and_then(|rest| rest.strip_suffix("']")) {
        return items.split("', '").map(String::from).collect();
    }
    let items =
        || cell.split(separators).map(str::trim).filter(|item| !item.is_empty()).map(String::from).collect();
    cell.starts_with('[').then(|| json::texts(cell).ok()).flatten().unwrap_or_else(items)
}
