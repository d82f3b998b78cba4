//! A k-d tree whose nodes are open to the algorithms, which hang their own counts and bounds on them.
//!
//! A *site* is a position in the tree's order, in which near points are mostly near in memory.

use std::ops::Range;

use rayon::prelude::*;
use vicus_schema::Point;

use crate::space::{Space, Vector, squared};

/// Every leaf but the last holds this many sites.
pub(crate) const LEAF: usize = 16;
pub(crate) const ROOT: usize = 0;

/// Less work than this is not worth handing to another thread.
pub(crate) const PARALLEL_SITES: usize = 1024;

#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub vector: Vector,
    /// The position in the input.
    pub index: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    min: Vector,
    max: Vector,
}

impl Bounds {
    pub(crate) fn of(sites: &[Site]) -> Self {
        let mut bounds = Self { min: [f64::INFINITY; 3], max: [f64::NEG_INFINITY; 3] };
        for site in sites {
            for (axis, &value) in site.vector.iter().enumerate() {
                bounds.min[axis] = lesser(bounds.min[axis], value);
                bounds.max[axis] = greater(bounds.max[axis], value);
            }
        }
        bounds
    }

    /// The least squared distance between the two boxes.
    #[inline]
    pub(crate) fn gap(&self, other: &Self) -> f64 {
        let side = |axis: usize| {
            greater(greater(self.min[axis] - other.max[axis], other.min[axis] - self.max[axis]), 0.0)
        };
        squared(&[side(0), side(1), side(2)], &[0.0; 3])
    }

    #[inline]
    pub(crate) fn gap_to(&self, vector: &Vector) -> f64 {
        self.gap(&Self { min: *vector, max: *vector })
    }
}

// One instruction each, where `f64::min` and `f64::max` spend more on NaN.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[derive(Clone, Default)]
pub(crate) struct Node {
    pub bounds: Bounds,
    pub sites: Range<usize>,
}

pub(crate) struct Tree {
    pub sites: Vec<Site>,
    /// Each node comes before its children.
    pub nodes: Vec<Node>,
}

impl Tree {
    pub(crate) fn new(points: &[Point], space: Space) -> Self {
        let site = |(index, &point)| Site { vector: space.vector(point), index: index as u32 };
        let mut sites: Vec<Site> =
            points.par_iter().with_min_len(PARALLEL_SITES).enumerate().map(site).collect();
        let mut nodes = vec![Node::default(); 2 * sites.len().div_ceil(LEAF).max(1) - 1];
        build(&mut sites, 0, &mut nodes);
        Self { sites, nodes }
    }

    #[inline]
    pub(crate) fn children(&self, node: usize) -> Option<[usize; 2]> {
        let size = self.nodes[node].sites.len();
        (size > LEAF).then(|| [node + 1, node + 2 * left_leaves(size)])
    }

    /// The children with their gaps to the vector, the nearer first.
    #[inline]
    pub(crate) fn children_from(&self, node: usize, vector: &Vector) -> Option<[(usize, f64); 2]> {
        let [left, right] =
            self.children(node)?.map(|child| (child, self.nodes[child].bounds.gap_to(vector)));
        Some(if left.1 <= right.1 { [left, right] } else { [right, left] })
    }

    /// Visits the leaves within reach of a box, in order.
    pub(crate) fn leaves_near<'a>(
        &'a self,
        node: usize,
        bounds: &Bounds,
        reach: f64,
        visit: &mut impl FnMut(&'a Node),
    ) {
        if self.nodes[node].bounds.gap(bounds) <= reach {
            match self.children(node) {
                Some(children) => {
                    children.into_iter().for_each(|child| self.leaves_near(child, bounds, reach, visit))
                }
                None => visit(&self.nodes[node]),
            }
        }
    }

    /// Fills `found` with the `count` nearest sites and their squared distances, nearest first.
    pub(crate) fn nearest(&self, vector: &Vector, count: usize, found: &mut Vec<(f64, u32)>) {
        found.clear();
        self.gather(ROOT, vector, count, found, &mut { f64::INFINITY });
        found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        found.truncate(count);
    }

    /// Nothing as far as `worst` can be among the nearest. The list is cut back only when it has grown
    /// by half, which keeps a large `count` cheap.
    fn gather(
        &self,
        node: usize,
        vector: &Vector,
        count: usize,
        found: &mut Vec<(f64, u32)>,
        worst: &mut f64,
    ) {
        if let Some(children) = self.children_from(node, vector) {
            for (child, gap) in children {
                if gap < *worst {
                    self.gather(child, vector, count, found, worst);
                }
            }
            return;
        }
        let sites = self.nodes[node]
            .sites
            .clone()
            .map(|site| (squared(vector, &self.sites[site].vector), site as u32));
        found.extend(sites.filter(|(apart, _)| apart < worst));
        if found.len() >= count + count / 2 {
            *worst = found.select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0)).1.0;
            found.truncate(count);
        }
    }

    /// The pairs inside those nodes that are no wider than the reach: a quick floor on all pairs within it.
    pub(crate) fn certain_pairs(&self, node: usize, reach: f64) -> u64 {
        let Node { bounds, sites } = &self.nodes[node];
        if squared(&bounds.min, &bounds.max) <= reach {
            return sites.len() as u64 * sites.len().saturating_sub(1) as u64 / 2;
        }
        self.children(node).into_iter().flatten().map(|child| self.certain_pairs(child, reach)).sum()
    }

    /// For every `step`th site, the squared distance to its `rank`th nearest, counting itself.
    pub(crate) fn core_distances(&self, rank: usize, step: usize) -> Vec<f64> {
        let core = |found: &mut Vec<(f64, u32)>, site: &Site| {
            self.nearest(&site.vector, rank, found);
            found.last().map_or(0.0, |farthest| farthest.0)
        };
        self.sites.par_iter().step_by(step).map_init(Vec::new, core).collect()
    }

    /// The distance within which a `share` of the sites have `rank` sites, to two figures and
    /// at least a metre.
    pub(crate) fn usual_distance_m(&self, rank: usize, share: f64) -> f64 {
        const SAMPLE: usize = 2000;
        let mut cores = self.core_distances(rank, self.sites.len() / SAMPLE + 1);
        cores.sort_unstable_by(f64::total_cmp);
        let squared = cores.get((cores.len() as f64 * share) as usize).copied().unwrap_or(0.0);
        let metres = Space::Sphere.distance(squared).max(1.0);
        let unit = 10_f64.powi(metres.log10() as i32 - 1).max(1.0);
        (metres / unit).ceil() * unit
    }
}

fn left_leaves(sites: usize) -> usize {
    sites.div_ceil(LEAF) / 2
}

fn build(sites: &mut [Site], start: usize, nodes: &mut [Node]) {
    let size = sites.len();
    let bounds = Bounds::of(sites);
    nodes[0] = Node { bounds, sites: start..start + size };
    if size <= LEAF {
        return;
    }
    let width = |axis: usize| bounds.max[axis] - bounds.min[axis];
    let axis = (1..3).fold(0, |widest, axis| if width(axis) > width(widest) { axis } else { widest });
    let middle = left_leaves(size) * LEAF;
    sites.select_nth_unstable_by(middle, |a, b| a.vector[axis].total_cmp(&b.vector[axis]));
    let (left, right) = sites.split_at_mut(middle);
    let (left_nodes, right_nodes) = nodes[1..].split_at_mut(2 * left_leaves(size) - 1);
    let mut left = || build(left, start, left_nodes);
    let mut right = || build(right, start + middle, right_nodes);
    if size > PARALLEL_SITES {
        rayon::join(left, right);
    } else {
        left();
        right();
    }
}
