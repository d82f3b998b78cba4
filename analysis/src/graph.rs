//! The neighbours of every site of a tree.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use crate::error::{Result, check_limit};
use crate::space::squared;
use crate::tree::{Bounds, LEAF, Node, ROOT, Site, Tree};

/// Lists are kept in blocks, so that threads build them apart and nothing is copied to join them.
const BLOCK: usize = 16 * LEAF;

const BASE_PAIRS: u64 = 10_000_000;
const PAIRS_A_SITE: u64 = 200;

/// Lists of sites, one after another.
pub(crate) struct Block<T> {
    starts: Vec<usize>,
    pub sites: Vec<T>,
}

impl<T> Block<T> {
    /// Makes a list of the sites added since the last one.
    pub(crate) fn end_list(&mut self) {
        self.starts.push(self.sites.len());
    }
}

/// A neighbour is a site, or a `T` that says more about one.
pub(crate) struct Graph<T = u32> {
    blocks: Vec<Block<T>>,
}

impl Graph {
    /// Joins the sites that are within reach and differ in their index.
    pub(crate) fn within(tree: &Tree, reach: f64, remedy: &'static str) -> Result<Self> {
        let limit = BASE_PAIRS + PAIRS_A_SITE * tree.sites.len() as u64;
        let check = |pairs| check_limit(pairs, limit, "pairs of neighbours", remedy);
        check(tree.certain_pairs(ROOT, reach))?;
        let ends = AtomicU64::new(0);
        Self::build(tree.sites.len(), |range, block| {
            let (mut leaves, mut list) = (Vec::new(), Vec::new());
            for leaf in tree.sites[range].chunks(LEAF) {
                let before = block.sites.len();
                leaves.clear();
                tree.leaves_near(ROOT, &Bounds::of(leaf), reach, &mut |near| {
                    leaves.push(Leaf::new(tree, near))
                });
                list.resize(leaves.len() * LEAF, 0);
                for site in leaf {
                    let mut size = 0;
                    for near in leaves.iter().filter(|near| near.node.bounds.gap_to(&site.vector) <= reach) {
                        size += near.list_neighbours(site, reach, &mut list[size..][..LEAF]);
                    }
                    block.sites.extend_from_slice(&list[..size]);
                    block.end_list();
                }
                let added = (block.sites.len() - before) as u64;
                check((ends.fetch_add(added, Ordering::Relaxed) + added) / 2)?;
            }
            Ok(())
        })
    }
}

/// A leaf's sites axis by axis, so that several distances are taken in one instruction.
struct Leaf<'a> {
    node: &'a Node,
    /// A short leaf is filled up with NaN, which is near nothing.
    axes: [[f64; LEAF]; 3],
    indexes: [u32; LEAF],
}

impl<'a> Leaf<'a> {
    fn new(tree: &Tree, node: &'a Node) -> Self {
        let mut leaf = Self { node, axes: [[f64::NAN; LEAF]; 3], indexes: [0; LEAF] };
        for (at, site) in (0..LEAF).zip(&tree.sites[node.sites.clone()]) {
            leaf.axes.iter_mut().zip(site.vector).for_each(|(axis, value)| axis[at] = value);
            leaf.indexes[at] = site.index;
        }
        leaf
    }

    /// Writes the site's neighbours in this leaf to the start of `list`, and says how many they are.
    #[inline]
    fn list_neighbours(&self, site: &Site, reach: f64, list: &mut [u32]) -> usize {
        let is_neighbour: [u32; LEAF] = std::array::from_fn(|at| {
            let vector = [self.axes[0][at], self.axes[1][at], self.axes[2][at]];
            u32::from((squared(&site.vector, &vector) <= reach) & (site.index != self.indexes[at]))
        });
        let mut count = 0;
        // Writing always and counting sometimes avoids a branch that cannot be predicted.
        for (is_neighbour, other) in is_neighbour.into_iter().zip(self.node.sites.start as u32..) {
            list[count % LEAF] = other;
            count += is_neighbour as usize;
        }
        count
    }
}

impl<T: Send> Graph<T> {
    /// Has `fill` make the lists of each range of sites.
    pub(crate) fn build(
        sites: usize,
        fill: impl Fn(Range<usize>, &mut Block<T>) -> Result<()> + Sync,
    ) -> Result<Self> {
        let block = |first: usize| {
            let mut block = Block { starts: vec![0], sites: Vec::new() };
            fill(first..sites.min(first + BLOCK), &mut block)?;
            block.sites.shrink_to_fit();
            Ok(block)
        };
        Ok(Self { blocks: (0..sites).into_par_iter().step_by(BLOCK).map(block).collect::<Result<_>>()? })
    }

    #[inline]
    pub(crate) fn of(&self, site: u32) -> &[T] {
        let (block, at) = (&self.blocks[site as usize / BLOCK], site as usize % BLOCK);
        &block.sites[block.starts[at]..block.starts[at + 1]]
    }

    pub(crate) fn pairs(&self) -> u64 {
        self.blocks.iter().map(|block| block.sites.len() as u64).sum::<u64>() / 2
    }
}
