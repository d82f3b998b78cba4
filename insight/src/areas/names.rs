//! Names clusters after their streets and neighbourhoods.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use vicus_index::{Circle, Filter, Reader};
use vicus_schema::{Placetype, layer};

use super::Clusters;
use crate::Result;

/// How far from a cluster's centre a street or address may lie, and a neighbourhood's own point.
const STREET_REACH_M: f64 = 300.0;
const NEIGHBOURHOOD_REACH_M: f64 = 1500.0;
const NEAREST: usize = 5;

/// A street that fewer than one in this many of a cluster's addresses are on does not stand for it.
const LEAST_STREET_SHARE: usize = 5;

impl Clusters<'_> {
    /// Gives each cluster, the largest first, the best name that is not yet taken: from its members'
    /// addresses, or else from what the index has nearby.
    pub fn name(&mut self, index: Option<&dyn Reader>) -> Result<()> {
        let mut order: Vec<usize> = (0..self.members.len()).collect();
        order.sort_by_key(|&cluster| Reverse(self.members[cluster].len()));
        let (mut taken, mut last_numbers) = (HashSet::default(), HashMap::default());
        for cluster in order {
            let mut names = self.members_names(cluster);
            if let Some(index) = index.filter(|_| names.iter().all(|name| taken.contains(name))) {
                names.extend(self.nearby_names(cluster, index)?);
            }
            let mut numbered = |first: &String| {
                let last: &mut usize = last_numbers.entry(first.clone()).or_insert(1);
                let numbers = (*last + 1..).inspect(|number| *last = *number);
                numbers.map(|number| format!("{first} {number}")).find(|name| !taken.contains(name))
            };
            let name = names
                .iter()
                .find(|name| !taken.contains(*name))
                .cloned()
                .or_else(|| numbered(names.first()?));
            taken.extend(name.clone());
            self.names[cluster] = name;
        }
        Ok(())
    }

    fn members_names(&self, cluster: usize) -> Vec<String> {
        let members = self.members[cluster].iter();
        let mut streets = commonest(members.clone().map(|&place| self.places.street(place)));
        let areas = commonest(
            members.filter_map(|&place| Some(&*self.places.parent(place, Placetype::Neighbourhood)?.name)),
        );
        let addresses: usize = streets.iter().map(|(_, count)| count).sum();
        let lesser =
            streets.split_off(streets.partition_point(|(_, count)| count * LEAST_STREET_SHARE >= addresses));
        streets.into_iter().chain(areas).chain(lesser).map(|(name, _)| name.to_owned()).collect()
    }

    fn nearby_names(&self, cluster: usize, index: &dyn Reader) -> Result<Vec<String>> {
        let centre = self.places.point(self.centre(cluster));
        let mut names = Vec::new();
        for (layer, radius_m) in [
            (layer::STREET, STREET_REACH_M),
            (layer::ADDRESS, STREET_REACH_M),
            (Placetype::Neighbourhood.name(), NEIGHBOURHOOD_REACH_M),
        ] {
            if names.is_empty() && index.catalog().counts.values().any(|layers| layers.contains_key(layer)) {
                let filter = Filter { layers: vec![layer.to_owned()], ..Filter::default() };
                for record in index.nearest(Circle { centre, radius_m }, &filter, NEAREST)? {
                    let name = if layer == layer::ADDRESS { &record.address.street } else { record.name() };
                    names.extend((!name.is_empty()).then(|| name.to_owned()));
                }
            }
        }
        Ok(names)
    }
}

fn commonest<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(&'a str, usize)> {
    let mut counts = HashMap::<&str, usize>::default();
    names.filter(|name| !name.is_empty()).for_each(|name| *counts.entry(name).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(name, count)| (Reverse(count), name));
    counts
}
