//! The minimum spanning tree under mutual reachability, by Borůvka's method on a k-d tree: in each
//! round, every component takes its shortest edge to another.

use rayon::prelude::*;

use crate::space::squared;
use crate::tree::{ROOT, Tree, greater};

/// Marks a node whose sites lie in several components.
const MIXED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    /// Sites.
    pub ends: [u32; 2],
    /// The greatest of the ends' squared distance and their two core values.
    pub weight: f64,
}

const NO_EDGE: Edge = Edge { ends: [0; 2], weight: f64::INFINITY };

/// Disjoint sets.
pub(crate) struct Forest(Vec<u32>);

impl Forest {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    pub(crate) fn root(&mut self, mut item: u32) -> u32 {
        while self.0[item as usize] != item {
            let grandparent = self.0[self.0[item as usize] as usize];
            self.0[item as usize] = grandparent;
            item = grandparent;
        }
        item
    }

    pub(crate) fn attach(&mut self, root: u32, parent: u32) {
        self.0[root as usize] = parent;
    }
}

/// `cores` holds each site's squared core distance.
pub(crate) fn spanning_tree(tree: &Tree, cores: &[f64]) -> Vec<Edge> {
    let size = tree.sites.len();
    let least_cores = fold_up(tree, cores, f64::min);
    let mut forest = Forest::new(size);
    let mut edges: Vec<Edge> = Vec::with_capacity(size);
    // No edge out of a site's component weighs less. Components only grow, so it holds ever after.
    let mut floors: Vec<(u32, f64)> = (0..).zip(cores.iter().copied()).collect();
    while edges.len() + 1 < size {
        let components: Vec<u32> = (0..size as u32).map(|site| forest.root(site)).collect();
        let node_components = fold_up(tree, &components, |a, b| if a == b { a } else { MIXED });
        let round =
            Round { tree, cores, least_cores: &least_cores, components: &components, node_components };
        let component = |&(site, _): &(u32, f64)| components[site as usize];
        floors.par_sort_by_key(component);
        let shortest: Vec<Edge> = floors
            .par_chunk_by_mut(|a, b| component(a) == component(b))
            .map(|sites| round.shortest_edge(sites))
            .collect();
        for edge in shortest {
            // Edges of equal weight may close a cycle, and then any one of them can go.
            let [a, b] = edge.ends.map(|site| forest.root(site));
            if a != b {
                forest.attach(a.max(b), a.min(b));
                edges.push(edge);
            }
        }
    }
    edges
}

/// For each node, the values of its sites merged into one.
fn fold_up<T: Copy + Default>(tree: &Tree, values: &[T], merge: impl Fn(T, T) -> T) -> Vec<T> {
    let mut folded = vec![T::default(); tree.nodes.len()];
    for node in (0..tree.nodes.len()).rev() {
        folded[node] = match tree.children(node) {
            Some([left, right]) => merge(folded[left], folded[right]),
            None => values[tree.nodes[node].sites.clone()].iter().copied().reduce(&merge).unwrap_or_default(),
        };
    }
    folded
}

struct Round<'a> {
    tree: &'a Tree,
    cores: &'a [f64],
    least_cores: &'a [f64],
    components: &'a [u32],
    node_components: Vec<u32>,
}

impl Round<'_> {
    fn shortest_edge(&self, sites: &mut [(u32, f64)]) -> Edge {
        let mut best = NO_EDGE;
        // Starting from the likeliest site gives a bound that spares most of the others.
        let likeliest = (0..sites.len()).min_by(|&a, &b| sites[a].1.total_cmp(&sites[b].1));
        for at in likeliest.into_iter().chain(0..sites.len()) {
            let (site, floor) = &mut sites[at];
            if *floor < best.weight {
                self.improve(ROOT, *site as usize, *floor, &mut best);
                *floor = best.weight;
            }
        }
        best
    }

    fn improve(&self, node: usize, site: usize, floor: f64, best: &mut Edge) {
        let (vector, own) = (&self.tree.sites[site].vector, self.components[site]);
        if let Some(children) = self.tree.children_from(node, vector) {
            for (child, gap) in children {
                if self.node_components[child] != own
                    && greater(greater(gap, floor), self.least_cores[child]) < best.weight
                {
                    self.improve(child, site, floor, best);
                }
            }
            return;
        }
        for other in self.tree.nodes[node].sites.clone() {
            let apart = squared(vector, &self.tree.sites[other].vector);
            let weight = greater(apart, greater(self.cores[site], self.cores[other]));
            if (weight < best.weight) & (self.components[other] != own) {
                *best = Edge { ends: [site as u32, other as u32], weight };
            }
        }
    }
}
