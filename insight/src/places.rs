//! What analyses need of their records, packed: a place is a number, and so is a category.

use std::cmp::Reverse;
use std::hash::Hash;

use foldhash::HashMap;
use vicus_schema::{Gid, Parent, Placetype, Point, Record};

/// Which of a record's categories count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CountUnder {
    /// The first `key:value` category, or else the one that fewest places have.
    Specific,
    First,
    All,
}

#[derive(Default)]
pub struct PlaceList {
    pub(crate) points: Vec<Point>,
    /// Each place's id, name and street, one after another.
    text: String,
    text_ends: Vec<usize>,
    /// Each place's source and layer, and its parents, as positions in the lists of distinct ones.
    kinds: Vec<u32>,
    kind_names: Vec<(String, String)>,
    lineages: Vec<u32>,
    lineage_parents: Vec<Vec<Parent>>,
    categories: Vec<u32>,
    category_ends: Vec<usize>,
    /// In order, so that numbers sort as names do.
    category_names: Vec<String>,
    category_totals: Vec<u32>,
}

impl PlaceList {
    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    pub(crate) fn all(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub(crate) fn point(&self, place: u32) -> Point {
        self.points[place as usize]
    }

    pub(crate) fn id(&self, place: u32) -> &str {
        &self.text[span(&self.text_ends, 3 * place as usize)]
    }

    pub(crate) fn name(&self, place: u32) -> &str {
        &self.text[span(&self.text_ends, 3 * place as usize + 1)]
    }

    pub(crate) fn street(&self, place: u32) -> &str {
        &self.text[span(&self.text_ends, 3 * place as usize + 2)]
    }

    pub(crate) fn gid(&self, place: u32) -> Gid {
        let (source, layer) = self.kind_names[self.kinds[place as usize] as usize].clone();
        Gid { source, layer, id: self.id(place).to_owned() }
    }

    pub(crate) fn parents(&self, place: u32) -> &[Parent] {
        &self.lineage_parents[self.lineages[place as usize] as usize]
    }

    pub(crate) fn parent(&self, place: u32, placetype: Placetype) -> Option<&Parent> {
        self.parents(place).iter().find(|parent| parent.placetype == placetype)
    }

    pub(crate) fn categories(&self, place: u32) -> &[u32] {
        &self.categories[span(&self.category_ends, place as usize)]
    }

    pub(crate) fn category_name(&self, category: u32) -> &str {
        &self.category_names[category as usize]
    }

    pub(crate) fn category_count(&self) -> usize {
        self.category_names.len()
    }

    /// Whether the place has the category, which may be given by its short name.
    pub(crate) fn is_in(&self, place: u32, name: &str) -> bool {
        let mut own = self.categories(place).iter().map(|&category| self.category_name(category));
        own.any(|own| own == name || own.rsplit(':').next() == Some(name))
    }

    /// The categories that say something of their own: `amenity:cafe`, but not `amenity` beside it.
    pub(crate) fn keywords(&self, place: u32) -> impl Iterator<Item = u32> {
        let all = self.categories(place);
        let refines = |long: u32, short: u32| {
            self.category_name(long)
                .strip_prefix(self.category_name(short))
                .is_some_and(|rest| rest.starts_with(':'))
        };
        all.iter().copied().filter(move |&own| !all.iter().any(|&other| other != own && refines(other, own)))
    }

    pub(crate) fn counted(&self, place: u32, under: CountUnder) -> impl Iterator<Item = u32> {
        let all = self.categories(place);
        let (one, rest) = match under {
            CountUnder::All => (None, all),
            CountUnder::Specific if all.len() > 1 => {
                let qualified =
                    self.keywords(place).find(|&category| self.category_name(category).contains(':'));
                let rarest = || {
                    all.iter()
                        .copied()
                        .max_by_key(|&category| Reverse(self.category_totals[category as usize]))
                };
                (qualified.or_else(rarest), &[][..])
            }
            CountUnder::Specific | CountUnder::First => (all.first().copied(), &[][..]),
        };
        one.into_iter().chain(rest.iter().copied())
    }

    /// The same places in order of gid, which is the same on every back end.
    pub(crate) fn sorted_by_gid(self) -> Self {
        let mut order: Vec<u32> = self.all().collect();
        order.sort_unstable_by_key(|&place| {
            (&self.kind_names[self.kinds[place as usize] as usize], self.id(place))
        });
        let mut sorted = Self::default();
        for place in order {
            let texts = [self.id(place), self.name(place), self.street(place)];
            let (kind, lineage) = (self.kinds[place as usize], self.lineages[place as usize]);
            sorted.push(self.point(place), texts, kind, lineage, self.categories(place).iter().copied());
        }
        let Self { kind_names, lineage_parents, category_names, category_totals, .. } = self;
        Self { kind_names, lineage_parents, category_names, category_totals, ..sorted }
    }

    fn push(
        &mut self,
        point: Point,
        texts: [&str; 3],
        kind: u32,
        lineage: u32,
        categories: impl Iterator<Item = u32>,
    ) {
        self.points.push(point);
        for text in texts {
            self.text.push_str(text);
            self.text_ends.push(self.text.len());
        }
        self.kinds.push(kind);
        self.lineages.push(lineage);
        self.categories.extend(categories);
        self.category_ends.push(self.categories.len());
    }
}

fn span(ends: &[usize], at: usize) -> std::ops::Range<usize> {
    at.checked_sub(1).map_or(0, |before| ends[before])..ends[at]
}

/// Numbers distinct values from 0, as they come.
pub(crate) struct Numbering<T>(HashMap<T, u32>);

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<T: Hash + Eq> Numbering<T> {
    pub(crate) fn number(&mut self, value: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(value).or_insert(next)
    }

    /// The values, each at its number.
    pub(crate) fn into_list(self) -> Vec<T> {
        let mut numbered: Vec<_> = self.0.into_iter().collect();
        numbered.sort_unstable_by_key(|&(_, number)| number);
        numbered.into_iter().map(|(value, _)| value).collect()
    }
}

#[derive(Default)]
pub(crate) struct Packer {
    places: PlaceList,
    kinds: Numbering<(String, String)>,
    lineages: Numbering<Vec<Parent>>,
    categories: Numbering<String>,
}

impl Packer {
    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn push(&mut self, record: Record) {
        let texts =
            [record.id.as_str(), record.names.first().map_or("", String::as_str), &record.address.street];
        let (kind, lineage) =
            (self.kinds.number((record.source, record.layer)), self.lineages.number(record.parents));
        let categories = record.categories.into_iter().map(|name| self.categories.number(name));
        self.places.push(record.point, texts, kind, lineage, categories);
    }

    pub(crate) fn finish(self) -> PlaceList {
        let mut named: Vec<(String, usize)> = self.categories.into_list().into_iter().zip(0..).collect();
        named.sort_unstable();
        let mut renumbered = vec![0; named.len()];
        (0..).zip(&named).for_each(|(new, (_, old))| renumbered[*old] = new);
        let mut places = PlaceList {
            kind_names: self.kinds.into_list(),
            lineage_parents: self.lineages.into_list(),
            category_totals: vec![0; named.len()],
            category_names: named.into_iter().map(|(name, _)| name).collect(),
            ..self.places
        };
        for category in &mut places.categories {
            *category = renumbered[*category as usize];
            places.category_totals[*category as usize] += 1;
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_specific_category_is_the_first_qualified_one_or_else_the_rarest() {
        let mut packer = Packer::default();
        for categories in
            ["amenity amenity:cafe shop shop:tea", "food bar", "cafe food", "food", "pub drinks"]
        {
            packer.push(Record {
                categories: categories.split(' ').map(str::to_owned).collect(),
                ..Record::default()
            });
        }
        let places = packer.finish();
        let counted = places.all().flat_map(|place| places.counted(place, CountUnder::Specific));
        let names: Vec<_> = counted.map(|category| places.category_name(category)).collect();
        assert_eq!(names, ["amenity:cafe", "bar", "cafe", "food", "drinks"]);
    }
}
