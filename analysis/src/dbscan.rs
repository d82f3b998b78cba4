//! DBSCAN in metres, after Ester and others, "A density-based algorithm for discovering clusters"
//! (1996).
//!
//! No neighbour list is stored and a labelled point is never looked at again, so a large `eps` or
//! many points on one spot cost no more than ordinary data.

use rayon::prelude::*;
use vicus_schema::Point;

use crate::error::{Result, check_positive, check_range};
use crate::space::{Space, Vector, squared};
use crate::tree::{Bounds, LEAF, ROOT, Tree};

pub(crate) const MAX_MIN_POINTS: usize = 10_000;

/// The share of points that a chosen `eps` makes core points. More would join up the districts.
const CORE_SHARE: f64 = 1.0 / 3.0;

/// A smaller reach would find single buildings.
pub(crate) const LEAST_EPS_M: f64 = 25.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clustering {
    /// Each point's cluster, or none for noise.
    pub labels: Vec<Option<u32>>,
    /// The distance at which each cluster holds together.
    pub eps_m: Vec<f64>,
}

/// A core point has `min_points` points, counting itself, at most `eps_m` away. Clusters are
/// numbered by their first core point, and a border point joins the first that reaches it.
pub fn dbscan(points: &[Point], eps_m: f64, min_points: usize) -> Result<Clustering> {
    check_positive("eps", eps_m)?;
    check_range("min points", min_points, 1..=MAX_MIN_POINTS)?;
    let tree = Tree::new(points, Space::Sphere);
    let reach = Space::Sphere.reach(eps_m);
    let core = core_sites(&tree, reach, min_points);
    let mut seeds = vec![None; points.len()];
    for (at, site) in tree.sites.iter().enumerate().filter(|(at, _)| core[*at]) {
        seeds[site.index as usize] = Some(at as u32);
    }

    let unlabelled = tree.nodes.iter().map(|node| node.sites.len() as u32).collect();
    let mut flood =
        Flood { tree: &tree, reach, unlabelled, labels: vec![None; points.len()], reached: Vec::new() };
    let mut clusters = 0;
    for seed in seeds.into_iter().flatten().map(|seed| seed as usize) {
        if flood.labels[seed].is_none() {
            flood.reached.push(seed);
            while let Some(site) = flood.reached.pop() {
                if core[site] {
                    flood.label_around(ROOT, &tree.sites[site].vector, clusters);
                }
            }
            clusters += 1;
        }
    }
    let mut labels = vec![None; points.len()];
    for (site, label) in tree.sites.iter().zip(flood.labels) {
        labels[site.index as usize] = label;
    }
    Ok(Clustering { labels, eps_m: vec![eps_m; clusters as usize] })
}

/// An `eps` that suits the density of the points.
pub fn suitable_eps_m(points: &[Point], min_points: usize) -> Result<f64> {
    check_range("min points", min_points, 1..=MAX_MIN_POINTS)?;
    Ok(Tree::new(points, Space::Sphere).usual_distance_m(min_points.max(2), CORE_SHARE).max(LEAST_EPS_M))
}

fn core_sites(tree: &Tree, reach: f64, min_points: usize) -> Vec<bool> {
    let mut core = vec![false; tree.sites.len()];
    core.par_chunks_mut(LEAF).zip(tree.sites.par_chunks(LEAF)).for_each(|(core, leaf)| {
        // Counting for a leaf at a time shares the walk down the tree.
        let mut missing = [0; LEAF];
        missing[..leaf.len()].fill(min_points);
        let bounds = Bounds::of(leaf);
        count_down(tree, ROOT, &bounds, reach, &mut |near| {
            let others = &tree.sites[tree.nodes[near].sites.clone()];
            for (site, missing) in leaf.iter().zip(&mut missing) {
                if *missing > 0 && tree.nodes[near].bounds.gap_to(&site.vector) <= reach {
                    let within = others.iter().filter(|other| squared(&site.vector, &other.vector) <= reach);
                    *missing = missing.saturating_sub(within.count());
                }
            }
            missing == [0; LEAF]
        });
        core.iter_mut().zip(missing).for_each(|(core, missing)| *core = missing == 0);
    });
    core
}

/// Visits the leaves within reach, the nearer first, until `is_done`.
fn count_down(
    tree: &Tree,
    node: usize,
    bounds: &Bounds,
    reach: f64,
    is_done: &mut impl FnMut(usize) -> bool,
) -> bool {
    let Some(children) = tree.children(node) else { return is_done(node) };
    let [left, right] = children.map(|child| (child, tree.nodes[child].bounds.gap(bounds)));
    let nearer_first = if left.1 <= right.1 { [left, right] } else { [right, left] };
    nearer_first
        .into_iter()
        .any(|(child, gap)| gap <= reach && count_down(tree, child, bounds, reach, is_done))
}

struct Flood<'a> {
    tree: &'a Tree,
    reach: f64,
    /// By node.
    unlabelled: Vec<u32>,
    /// By site.
    labels: Vec<Option<u32>>,
    /// Sites that are labelled but not yet spread from.
    reached: Vec<usize>,
}

impl Flood<'_> {
    /// Returns how many sites it labelled.
    fn label_around(&mut self, node: usize, vector: &Vector, cluster: u32) -> u32 {
        let tree = self.tree;
        let mut labelled = 0;
        if let Some(children) = tree.children(node) {
            for child in children {
                if self.unlabelled[child] > 0 && tree.nodes[child].bounds.gap_to(vector) <= self.reach {
                    labelled += self.label_around(child, vector, cluster);
                }
            }
        } else {
            for site in tree.nodes[node].sites.clone() {
                if self.labels[site].is_none() & (squared(vector, &tree.sites[site].vector) <= self.reach) {
                    self.labels[site] = Some(cluster);
                    self.reached.push(site);
                    labelled += 1;
                }
            }
        }
        self.unlabelled[node] -= labelled;
        labelled
    }
}
