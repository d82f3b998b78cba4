//! OSMToolset's rule file, which gives OpenStreetMap tags a group, an influence and a range.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use crate::error::{Error, Result};
use crate::formats::TableOptions;
use crate::formats::table::RawTable;
use crate::row::Row;
use vicus_text::parse_decimal;

const ANY: &str = "*";

/// One value of one row. In a file of only `key` and `values`, the group is empty and the numbers are 0.
#[derive(Clone, Debug, PartialEq)]
pub struct TagRule {
    /// `*` is any key that no row names.
    pub key: String,
    /// `*` is any value.
    pub value: String,
    pub group: String,
    pub influence: f64,
    pub range_m: f64,
}

/// A table with the header `key,values,group,influence,range`.
#[derive(Clone, Debug, PartialEq)]
pub struct TagRules(BTreeMap<String, BTreeMap<String, TagRule>>);

impl TagRules {
    /// OSMToolset's default rules.
    pub fn builtin() -> Self {
        Self::parse("the built-in rules", include_str!("../data/rules.csv")).expect("a test parses them")
    }

    pub fn open(path: &Path) -> Result<Self> {
        Self::of_table(&path.display().to_string(), RawTable::open(path, &TableOptions::default())?)
    }

    /// Messages call the text `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::of_table(
            name,
            RawTable::from_reader(name, Cursor::new(text.to_owned()), &TableOptions::default())?,
        )
    }

    fn of_table(name: &str, mut table: RawTable) -> Result<Self> {
        let (key, values, width) = (table.column("key")?, table.column("values")?, table.header.len());
        let [group, influence, range] =
            ["group", "influence", "range"].map(|header| table.column(header).ok());
        let mut rules: BTreeMap<String, BTreeMap<String, TagRule>> = BTreeMap::new();
        let mut row = Row::default();
        while table.read(&mut row)? {
            if table.is_filler(&row) {
                continue;
            }
            let failed = |problem: &str| Error::line(name, row.line(), problem);
            if row.cells().skip(width).any(|cell| !cell.is_empty()) {
                return Err(failed("the row has more cells than the header: put a list of values in quotes"));
            } else if row.get(key).is_empty() || row.get(values).is_empty() {
                return Err(failed("a rule needs a key and values, or * for any"));
            }
            let number = |column: Option<usize>, header: &str| {
                let Some(cell) = column.map(|column| row.get(column)) else { return Ok(0.0) };
                let number = parse_decimal(cell).filter(|number| *number >= 0.0);
                number.ok_or_else(|| {
                    failed(&format!("column {header:?} has {cell:?}: give a number, 0 or more"))
                })
            };
            let (influence, range_m) = (number(influence, "influence")?, number(range, "range")?);
            for value in row.get(values).split(',').map(str::trim).filter(|value| !value.is_empty()) {
                let (key, group) = (row.get(key), group.map_or("", |column| row.get(column)));
                let rule =
                    TagRule { key: key.into(), value: value.into(), group: group.into(), influence, range_m };
                rules.entry(key.into()).or_default().insert(value.into(), rule);
            }
        }
        if rules.is_empty() {
            return Err(Error::file(name, "there is no rule under the header"));
        }
        Ok(Self(rules))
    }

    /// The rule for a tag. A key's `*` wins over its listed values.
    pub fn find(&self, key: &str, value: &str) -> Option<&TagRule> {
        let values = self.0.get(key).or_else(|| self.0.get(ANY))?;
        values.get(ANY).or_else(|| values.get(value))
    }

    /// Every rule, by key and then value.
    pub fn iter(&self) -> impl Iterator<Item = &TagRule> {
        self.0.values().flat_map(BTreeMap::values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards_and_later_rows_win() {
        let text = "key\tvalues\tgroup\tinfluence\trange\nshop\t*\tany\t1\t9\nshop\tbooks\tbooks\t2\t9\n\
                    amenity\tbar, pub\told\t1\t9\namenity\tpub\tnew\t2,5\t750\n*\tyes\tother\t1\t9\n";
        let rules = TagRules::parse("rules", text).unwrap();
        let group = |key, value| rules.find(key, value).map(|rule| rule.group.as_str());
        assert_eq!(group("shop", "books"), Some("any"));
        assert_eq!(group("amenity", "bar"), Some("old"));
        assert_eq!(
            rules.find("amenity", "pub").map(|rule| (rule.influence, rule.range_m)),
            Some((2.5, 750.0))
        );
        assert_eq!((group("bench", "yes"), group("amenity", "yes")), (Some("other"), None));
    }

    #[test]
    fn the_builtin_rules_parse() {
        assert_eq!(TagRules::builtin().find("amenity", "college").map(|rule| rule.range_m), Some(10_000.0));
    }

    #[test]
    fn a_bad_number_is_named() {
        let error =
            TagRules::parse("r.csv", "key,values,group,influence,range\nshop,*,a,5,far\n").unwrap_err();
        assert_eq!(error.to_string(), r#"r.csv:2: column "range" has "far": give a number, 0 or more"#);
    }
}
