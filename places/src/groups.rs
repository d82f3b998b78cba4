//! The table that says which categories belong to which groups.

use std::collections::HashMap;
use std::ops::BitOr;

use vicus_importer::Table;

use crate::Error;

pub(crate) const MOST_GROUPS: usize = u32::BITS as usize;

/// AVUXI's categories, which every table has whether or not it fills them.
const STANDARD: [&str; 8] = [
    "sights",
    "eating",
    "eatingvegetarian",
    "shopping",
    "shoppingluxury",
    "nightlife",
    "historical",
    "beachpark",
];
const TRANSPORT: &str = "transport";
/// These have heat maps, but no location scores.
const UNSCORED: [&str; 5] = [TRANSPORT, "beach", "park", "casino", "fastfood"];

/// AVUXI's names for heat maps, where dropping the `ph` or `v` before them is not enough.
const HEAT_MAP_NAMES: [(&str, &str); 5] = [
    ("vrestaurant", "eating"),
    ("vrestaurantvegetarian", "eatingvegetarian"),
    ("vrestaurantfastfood", "fastfood"),
    ("vshoppinglux", "shoppingluxury"),
    ("vnightlifecasino", "casino"),
];

/// One of the table's groups.
#[derive(Clone, Copy, Debug)]
pub struct Group(pub(crate) usize);

/// Groups, by their positions in [`Groups::names`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct GroupSet(u32);

impl GroupSet {
    pub(crate) fn contains(self, group: usize) -> bool {
        self.0 & 1 << group != 0
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lowest)
        })
    }
}

impl BitOr for GroupSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

pub(crate) struct Row {
    pub(crate) groups: GroupSet,
    /// The broad category that a Places result shows.
    pub(crate) family: String,
    /// The OpenStreetMap tag that stands for the row's categories in the attractiveness rules.
    pub(crate) counts_as: String,
}

pub(crate) struct Groups {
    names: Vec<String>,
    rows: Vec<Row>,
    exact: HashMap<String, usize>,
    prefixes: Vec<(String, usize)>,
}

/// A category without the differences of spelling that mean nothing: `Fast food` is `fast_food`.
pub(crate) fn plain(category: &str) -> String {
    let parts: Vec<_> = category.split([':', '=']).map(vicus_text::fold_joined).collect();
    parts.join(":")
}

impl Groups {
    pub(crate) fn read(name: &str, mut table: Table) -> Result<Self, Error> {
        let (categories, groups) = (table.column("categories")?, table.column("groups")?);
        let (family, counts_as) = (table.column("family").ok(), table.column("counts_as").ok());
        let (exact, prefixes, rows) = Default::default();
        let mut all = Self { names: STANDARD.map(str::to_owned).into(), rows, exact, prefixes };
        for row in &mut table {
            let row = row?;
            let items = |column| row.get(column).split([' ', ',', ';']).filter(|item| !item.is_empty());
            let mut set = GroupSet::default();
            for group in items(groups) {
                let Some(number) = all.number(&group.to_lowercase()) else {
                    return Err(Error::TooManyGroups {
                        file: name.to_owned(),
                        line: row.line(),
                        group: group.to_owned(),
                    });
                };
                set = set | GroupSet(1 << number);
            }
            items(categories).for_each(|category| all.enter(category));
            let cell =
                |column: Option<usize>| column.map_or(String::new(), |column| row.get(column).to_lowercase());
            all.rows.push(Row { groups: set, family: cell(family), counts_as: cell(counts_as) });
        }
        Ok(all)
    }

    fn number(&mut self, name: &str) -> Option<usize> {
        if !self.names.iter().any(|known| known == name) && self.names.len() < MOST_GROUPS {
            self.names.push(name.to_owned());
        }
        self.names.iter().position(|known| known == name)
    }

    /// Files a category under the row that is about to be added. A later row replaces an earlier one.
    fn enter(&mut self, category: &str) {
        let (key, row) = (plain(category), self.rows.len());
        if category.ends_with('*') {
            self.prefixes.push((key, row));
            return;
        }
        // `amenity:cafe` also stands for the plain word, but a code means nothing without its key.
        if let Some((_, word)) =
            key.rsplit_once(':').filter(|(_, word)| !word.starts_with(|c: char| c.is_numeric()))
        {
            self.exact.insert(word.to_owned(), row);
        }
        self.exact.insert(key, row);
    }

    /// The row that names this [`plain`] category.
    pub(crate) fn exact_row(&self, category: &str) -> Option<&Row> {
        self.exact.get(category).map(|row| &self.rows[*row])
    }

    /// The row with the longest wildcard that fits this [`plain`] category. `shop:*` fits `shop` too.
    pub(crate) fn wildcard_row(&self, category: &str) -> Option<&Row> {
        let fits = |prefix: &str| category.starts_with(prefix) || prefix.strip_suffix(':') == Some(category);
        let fitting = self.prefixes.iter().filter(|(prefix, _)| fits(prefix));
        fitting.max_by_key(|(prefix, _)| prefix.len()).map(|(_, row)| &self.rows[*row])
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn find(&self, name: &str) -> Option<Group> {
        let name = name.to_lowercase();
        let renamed = HEAT_MAP_NAMES.iter().find(|(theirs, _)| *theirs == name).map(|(_, ours)| *ours);
        let mut spellings =
            [Some(&*name), renamed, name.strip_prefix("ph"), name.strip_prefix('v')].into_iter().flatten();
        spellings.find_map(|name| self.names.iter().position(|known| known == name)).map(Group)
    }

    pub(crate) fn scored(&self) -> GroupSet {
        self.those(|name| !UNSCORED.contains(&name))
    }

    pub(crate) fn transport(&self) -> GroupSet {
        self.those(|name| name == TRANSPORT)
    }

    fn those(&self, wanted: impl Fn(&str) -> bool) -> GroupSet {
        GroupSet(
            self.names
                .iter()
                .enumerate()
                .filter(|(_, name)| wanted(name))
                .map(|(number, _)| 1 << number)
                .sum(),
        )
    }
}
