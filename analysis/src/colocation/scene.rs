//! Who neighbours whom, apart from who has which category, so that categories can be shuffled.

use rayon::prelude::*;
use vicus_schema::Point;

use super::Instance;
use crate::error::Result;
use crate::graph::Graph;
use crate::space::{Space, squared};
use crate::tree::{PARALLEL_SITES, Site, Tree};

pub(super) struct Scene {
    /// One for each instance, with its place as the index.
    sites: Vec<Site>,
    reach: f64,
    pub graph: Graph,
}

impl Scene {
    pub(super) fn new(
        points: &[Point],
        instances: &[Instance],
        space: Space,
        distance: f64,
    ) -> Result<(Self, Labelling)> {
        let positions: Vec<Point> =
            instances.iter().map(|instance| points[instance.place as usize]).collect();
        let mut tree = Tree::new(&positions, space);
        let mut categories = Vec::with_capacity(instances.len());
        for site in &mut tree.sites {
            let instance = instances[site.index as usize];
            site.index = instance.place;
            categories.push(instance.category);
        }
        let reach = space.reach(distance.next_down());
        let remedy = "use a smaller distance or fewer places, and look for many places on one spot";
        let graph = Graph::within(&tree, reach, remedy)?;
        Ok((Self { sites: tree.sites, reach, graph }, Labelling::new(categories)))
    }

    pub(super) fn place(&self, site: u32) -> u32 {
        self.sites[site as usize].index
    }

    /// A test of whether a site neighbours this one. It is quicker than searching the graph's lists.
    #[inline]
    pub(super) fn neighbours(&self, site: u32) -> impl Fn(u32) -> bool {
        let own = self.sites[site as usize];
        move |other| {
            let other = &self.sites[other as usize];
            (squared(&own.vector, &other.vector) <= self.reach) & (own.index != other.index)
        }
    }

    pub(super) fn unlike_pairs(&self, labelling: &Labelling) -> u64 {
        let later = |(site, &own): (usize, &u32)| {
            self.graph.of(site as u32).iter().filter(|&&other| labelling.category(other) > own).count() as u64
        };
        labelling.categories.par_iter().with_min_len(PARALLEL_SITES).enumerate().map(later).sum()
    }
}

pub(super) struct Labelling {
    /// By site.
    pub categories: Vec<u32>,
    /// The sites of each category.
    pub members: Vec<Vec<u32>>,
    /// Each site's position among its category's members, which is its bit in a bitset.
    ranks: Vec<u32>,
}

impl Labelling {
    pub(super) fn new(categories: Vec<u32>) -> Self {
        let mut members = vec![Vec::new(); categories.iter().max().map_or(0, |&last| last as usize + 1)];
        let mut ranks = Vec::with_capacity(categories.len());
        for (site, &category) in categories.iter().enumerate() {
            ranks.push(members[category as usize].len() as u32);
            members[category as usize].push(site as u32);
        }
        Self { categories, members, ranks }
    }

    #[inline]
    pub(super) fn category(&self, site: u32) -> u32 {
        self.categories[site as usize]
    }

    #[inline]
    pub(super) fn rank(&self, site: u32) -> usize {
        self.ranks[site as usize] as usize
    }
}
