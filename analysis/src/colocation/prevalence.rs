//! Finds the prevalent patterns and their participants, size by size.

use std::ops::ControlFlow;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::Instance;
use super::budget::Budget;
use super::scene::{Labelling, Scene};
use super::search::Search;
use crate::error::Result;
use crate::graph::Graph;

/// What it costs to join two patterns and look up the other subsets.
const JOIN_STEPS: u64 = 100;

pub(super) struct Prevalent {
    pub categories: Vec<u32>,
    /// For each category, a bit for each of its members.
    pub participants: Vec<FixedBitSet>,
    pub index: f64,
}

impl Prevalent {
    fn new(categories: Vec<u32>, participants: Vec<FixedBitSet>) -> Self {
        let found = Self { categories, participants, index: 1.0 };
        Self { index: found.ratios().fold(1.0, f64::min), ..found }
    }

    pub(super) fn ratios(&self) -> impl DoubleEndedIterator<Item = f64> {
        self.participants.iter().map(|bits| ratio(bits.count_ones(..), bits.len()))
    }

    pub(super) fn counts(&self) -> impl Iterator<Item = usize> {
        self.participants.iter().map(|bits| bits.count_ones(..))
    }

    pub(super) fn sites(&self, position: usize, labelling: &Labelling) -> impl Iterator<Item = u32> {
        let members = &labelling.members[self.categories[position] as usize];
        self.participants[position].ones().map(|rank| members[rank])
    }

    pub(super) fn instances(&self, scene: &Scene, labelling: &Labelling) -> impl Iterator<Item = Instance> {
        self.categories.iter().enumerate().flat_map(move |(position, &category)| {
            self.sites(position, labelling).map(move |site| Instance { place: scene.place(site), category })
        })
    }

    /// The positions, the one with the fewest participants first.
    pub(super) fn rarest_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.categories.len()).collect();
        order.sort_by_cached_key(|&position| self.participants[position].count_ones(..));
        order
    }
}

fn ratio(participants: usize, total: usize) -> f64 {
    participants as f64 / total as f64
}

fn is_enough(participants: usize, total: usize, theta: f64) -> bool {
    participants > 0 && ratio(participants, total) >= theta
}

/// The prevalent patterns of sizes 2 to `k`.
pub(super) fn up_to(k: usize, scene: &Scene, labelling: &Labelling, theta: f64) -> Result<Vec<Prevalent>> {
    let budget = Budget::new(labelling.categories.len());
    let mut found = pairs(scene, labelling, theta, &budget)?;
    if k > 2 && found.len() > 2 {
        let links = links(scene, labelling, &found)?;
        let search = Search::new(scene, labelling, &links, &budget);
        let mut smaller = 0;
        for _ in 3..=k {
            let (_, level) = grow(&search, &found[smaller..].iter().collect::<Vec<_>>(), theta)?;
            smaller = found.len();
            found.extend(level);
        }
    }
    Ok(found)
}

/// The prevalent pairs, in order, from one pass over the graph.
pub(super) fn pairs(
    scene: &Scene,
    labelling: &Labelling,
    theta: f64,
    budget: &Budget,
) -> Result<Vec<Prevalent>> {
    let count = labelling.members.len();
    let side = |tally: &mut Tally, own: usize| tally.partners(scene, labelling, own, theta, budget);
    let sides: Vec<_> =
        (0..count).into_par_iter().map_init(|| Tally::new(count), side).collect::<Result<_>>()?;
    let mut found = Vec::new();
    for (own, partners) in (0..).zip(&sides) {
        for (other, bits) in partners.iter().filter(|(other, _)| *other > own) {
            let back = &sides[*other as usize];
            if let Ok(at) = back.binary_search_by_key(&own, |(category, _)| *category) {
                found.push(Prevalent::new(vec![own, *other], vec![bits.clone(), back[at].1.clone()]));
            }
        }
    }
    Ok(found)
}

/// Scratch space, by category.
struct Tally {
    last_site: Vec<u32>,
    /// The ranks of the members that have a neighbour of the category.
    ranks: Vec<Vec<u32>>,
}

impl Tally {
    fn new(categories: usize) -> Self {
        Self { last_site: vec![u32::MAX; categories], ranks: vec![Vec::new(); categories] }
    }

    /// The categories that enough members of `own` stand near, in order, with those members.
    fn partners(
        &mut self,
        scene: &Scene,
        labelling: &Labelling,
        own: usize,
        theta: f64,
        budget: &Budget,
    ) -> Result<Vec<(u32, FixedBitSet)>> {
        let members = &labelling.members[own];
        let (mut met, mut near) = (Vec::new(), Vec::new());
        for (rank, &site) in (0..).zip(members) {
            let neighbours = scene.graph.of(site);
            near.resize(near.len().max(neighbours.len()), 0);
            let mut distinct = 0;
            for &other in neighbours {
                let category = labelling.category(other);
                near[distinct] = category;
                distinct +=
                    usize::from(std::mem::replace(&mut self.last_site[category as usize], site) != site);
            }
            for &category in &near[..distinct] {
                let ranks = &mut self.ranks[category as usize];
                if ranks.is_empty() {
                    met.push(category);
                }
                ranks.push(rank);
            }
        }
        met.sort_unstable();
        let mut partners = Vec::new();
        for category in met {
            let ranks = &mut self.ranks[category as usize];
            if category as usize != own && is_enough(ranks.len(), members.len(), theta) {
                let mut bits = FixedBitSet::with_capacity(members.len());
                bits.extend(ranks.iter().map(|&rank| rank as usize));
                budget.keep(&bits)?;
                partners.push((category, bits));
            }
            ranks.clear();
        }
        Ok(partners)
    }
}

/// A neighbour, with all that a search asks of it, so that a list is read in one sweep.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub category: u32,
    pub site: u32,
    pub rank: u32,
}

/// The part of the graph that larger patterns can use, with each list in order of category.
pub(super) fn links(scene: &Scene, labelling: &Labelling, pairs: &[Prevalent]) -> Result<Graph<Link>> {
    // Pairs share a bit when there are over 1,024 categories. A spare link does no harm.
    const BITS: usize = 1 << 20;
    let count = labelling.members.len();
    let bit = |a: u32, b: u32| (a as usize * count + b as usize) % BITS;
    let mut prevalent = FixedBitSet::with_capacity(BITS.min(count * count));
    let mut paired = vec![false; count];
    for pair in pairs {
        let (a, b) = (pair.categories[0], pair.categories[1]);
        prevalent.extend([bit(a, b), bit(b, a)]);
        (paired[a as usize], paired[b as usize]) = (true, true);
    }
    Graph::build(labelling.categories.len(), |range, block| {
        let mut list = Vec::new();
        for site in range.map(|site| site as u32) {
            let own = labelling.category(site);
            let neighbours = if paired[own as usize] { scene.graph.of(site) } else { &[] };
            list.resize(list.len().max(neighbours.len()), 0);
            let mut size = 0;
            for &other in neighbours {
                let category = labelling.category(other);
                list[size] = u64::from(category) << 32 | u64::from(other);
                size += usize::from(prevalent.contains(bit(own, category)));
            }
            list[..size].sort_unstable();
            let link = |&key: &u64| Link {
                category: (key >> 32) as u32,
                site: key as u32,
                rank: labelling.rank(key as u32) as u32,
            };
            block.sites.extend(list[..size].iter().map(link));
            block.end_list();
        }
        Ok(())
    })
}

/// From the patterns of one size, in order: how many candidates the next has, and its patterns.
pub(super) fn grow(search: &Search<'_>, smaller: &[&Prevalent], theta: f64) -> Result<(u64, Vec<Prevalent>)> {
    let extend = |search: &mut Search<'_>, (at, first): (usize, &&Prevalent)| {
        let last = first.categories.len() - 1;
        let later = &smaller[at + 1..];
        let siblings =
            &later[..later.partition_point(|other| other.categories[..last] == first.categories[..last])];
        search.budget.spend(JOIN_STEPS * siblings.len() as u64)?;
        let (mut candidates, mut found) = (0, Vec::new());
        let (mut categories, mut subset, mut subsets) = (Vec::new(), Vec::new(), Vec::new());
        for second in siblings {
            categories.clone_from(&first.categories);
            categories.push(second.categories[last]);
            subsets.clear();
            subsets.extend((0..last).map_while(|left_out| {
                subset.clone_from(&categories);
                subset.remove(left_out);
                smaller.binary_search_by(|other| other.categories.cmp(&subset)).ok().map(|at| smaller[at])
            }));
            if subsets.len() == last {
                candidates += 1;
                subsets.extend([*second, *first]);
                found.extend(examine(search, &categories, &subsets, theta)?);
            }
        }
        Ok((candidates, found))
    };
    let parts: Vec<_> =
        smaller.par_iter().enumerate().map_with(search.clone(), extend).collect::<Result<_>>()?;
    Ok((parts.iter().map(|part| part.0).sum(), parts.into_iter().flat_map(|part| part.1).collect()))
}

/// `subsets[i]` is the candidate without its `i`th category.
fn examine(
    search: &mut Search<'_>,
    categories: &[u32],
    subsets: &[&Prevalent],
    theta: f64,
) -> Result<Option<Prevalent>> {
    let mut possible = Vec::with_capacity(categories.len());
    for position in 0..categories.len() {
        let others = subsets.iter().enumerate().filter(|(left_out, _)| *left_out != position);
        let mut sets = others
            .map(|(left_out, subset)| &subset.participants[position - usize::from(left_out < position)]);
        let mut bits = sets.next().cloned().unwrap_or_default();
        sets.for_each(|other| bits.intersect_with(other));
        if !is_enough(bits.count_ones(..), bits.len(), theta) {
            return Ok(None);
        }
        possible.push(bits);
    }
    let mut candidate = Prevalent::new(categories.to_vec(), possible);
    let prevalent = drop_unwitnessed(search, &mut candidate, theta);
    search.pay()?;
    if !prevalent {
        return Ok(None);
    }
    candidate.participants.iter().try_for_each(|bits| search.budget.keep(bits))?;
    Ok(Some(Prevalent::new(candidate.categories, candidate.participants)))
}

/// Removes the participants that are in no row. Gives up, with false, once too few are left.
fn drop_unwitnessed(search: &mut Search<'_>, candidate: &mut Prevalent, theta: f64) -> bool {
    let labelling = search.labelling;
    let mut unproven = candidate.participants.clone();
    let rarest_first = candidate.rarest_first();
    for (turn, &position) in rarest_first.iter().enumerate() {
        let mut order = rarest_first.clone();
        order[..=turn].rotate_right(1);
        let members = &labelling.members[candidate.categories[position] as usize];
        let mut left = candidate.participants[position].count_ones(..);
        for rank in unproven[position].clone().into_ones() {
            search.rows(candidate, &order, members[rank], true, &mut |start, ends| {
                for (at, &site) in start.iter().chain(ends).enumerate() {
                    unproven[order[at.min(start.len())]].remove(labelling.rank(site));
                }
                ControlFlow::Break(())
            });
            if unproven[position].contains(rank) {
                candidate.participants[position].remove(rank);
                left -= 1;
                if !is_enough(left, members.len(), theta) {
                    return false;
                }
            }
        }
    }
    true
}
