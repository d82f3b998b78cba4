//! Grows regions, the best first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::time::Instant;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use super::ground::Ground;
use super::top::Top;
use super::{Goal, Method, Parameters};

/// A region that waits to grow. Its core is not kept: expanding a core point adds nothing.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The bits of a score, which is never negative, are in the same order as its value.
    score: u64,
    start: Reverse<u32>,
    nodes: Vec<u32>,
    /// For circles, once begun, the nodes still to try.
    ahead: Option<Vec<u32>>,
}

pub(super) struct Growth<'a> {
    ground: &'a Ground,
    parameters: &'a Parameters,
    pub top: Top,
    began: Instant,
    steps: u64,
    /// The region in hand: its nodes, a mark on each, and its count of each type.
    nodes: Vec<u32>,
    inside: Vec<bool>,
    counts: Vec<u32>,
}

impl<'a> Growth<'a> {
    pub(super) fn new(ground: &'a Ground, parameters: &'a Parameters) -> Self {
        Self {
            ground,
            parameters,
            top: Top::new(parameters.top, parameters.overlap),
            began: Instant::now(),
            steps: 0,
            nodes: Vec::new(),
            inside: vec![false; ground.len()],
            counts: vec![0; ground.all_types.iter().max().map_or(0, |&last| last as usize + 1)],
        }
    }

    /// Returns whether it ended before using up a `share` of the whole budget.
    pub(super) fn run(&mut self, method: Method, starts: &[u32], share: f64) -> bool {
        let mut queue = BinaryHeap::new();
        for &start in starts {
            self.shrink(0);
            self.add(start);
            self.expand(start);
            if let Some(score) = self.offer(0) {
                queue.push(Waiting {
                    score: score.to_bits(),
                    start: Reverse(start),
                    nodes: self.nodes.clone(),
                    ahead: None,
                });
            }
        }
        let mut grown = HashSet::default();
        while let Some(mut region) = queue.pop() {
            if self.steps as f64 >= self.parameters.steps as f64 * share
                || self.began.elapsed() > self.parameters.time.mul_f64(share)
            {
                return false;
            }
            // Starts that meet in one region would go on alike.
            let fingerprint = region
                .nodes
                .iter()
                .map(|node| FixedState::default().hash_one(node))
                .fold(0, u64::wrapping_add);
            if method != Method::Circles && !grown.insert(fingerprint) {
                continue;
            }
            self.steps += 1;
            self.shrink(0);
            region.nodes.iter().for_each(|&node| self.add(node));
            let score = match method {
                Method::All | Method::Hybrid => self.expand_all(&region.nodes),
                Method::Single => self.expand_best(&region.nodes),
                Method::Circles => {
                    let around = || self.ground.around(region.start.0, 4 * self.parameters.max_size);
                    let ahead = region.ahead.get_or_insert_with(around);
                    self.expand_nearest(ahead)
                }
            };
            if let Some(score) = score {
                region.score = score.to_bits();
                region.nodes.clone_from(&self.nodes);
                queue.push(region);
            }
        }
        true
    }

    fn expand_all(&mut self, members: &[u32]) -> Option<f64> {
        members.iter().for_each(|&node| self.expand(node));
        self.offer(members.len())
    }

    fn expand_best(&mut self, members: &[u32]) -> Option<f64> {
        let mut best: Option<(f64, u32)> = None;
        for &node in members {
            self.expand(node);
            if let Some(score) =
                self.offer(members.len()).filter(|&score| best.is_none_or(|best| score > best.0))
            {
                best = Some((score, node));
            }
            self.shrink(members.len());
        }
        let (score, node) = best?;
        self.expand(node);
        Some(score)
    }

    fn expand_nearest(&mut self, ahead: &mut Vec<u32>) -> Option<f64> {
        let size = self.nodes.len();
        while self.nodes.len() == size {
            let node = ahead.pop()?;
            if self.inside[node as usize] {
                self.expand(node);
            }
        }
        self.offer(size)
    }

    /// Takes in a node's neighbours, stopping once the region is too large.
    fn expand(&mut self, node: u32) {
        for &near in self.ground.graph.of(node) {
            if self.nodes.len() > self.parameters.max_size {
                return;
            }
            if !self.inside[near as usize] {
                self.add(near);
            }
        }
    }

    fn add(&mut self, node: u32) {
        self.nodes.push(node);
        self.inside[node as usize] = true;
        for &(kind, count) in &self.ground.types[node as usize] {
            self.counts[kind as usize] += count;
        }
    }

    fn shrink(&mut self, size: usize) {
        for node in self.nodes.drain(size..) {
            self.inside[node as usize] = false;
            for &(kind, count) in &self.ground.types[node as usize] {
                self.counts[kind as usize] -= count;
            }
        }
    }

    /// Scores and offers the region in hand, if it has grown from `size` and is not too large.
    fn offer(&mut self, size: usize) -> Option<f64> {
        let Parameters { max_size, size_weight, goal, .. } = *self.parameters;
        if self.nodes.len() == size || self.nodes.len() > max_size {
            return None;
        }
        let counts = || {
            self.ground
                .all_types
                .iter()
                .map(|&kind| self.counts[kind as usize])
                .filter(|&count| count > 0)
                .map(f64::from)
        };
        let total: f64 = counts().sum();
        let entropy: f64 = counts().map(|count| count / total * (total / count).ln()).sum();
        let evenness =
            if entropy > 0.0 { (entropy / (self.ground.all_types.len() as f64).ln()).min(1.0) } else { 0.0 };
        let mix = if goal == Goal::Mixed { evenness } else { 1.0 - evenness };
        let score = mix * (self.nodes.len() as f64 / max_size as f64).powf(size_weight);
        self.top.offer(score, mix, &self.nodes, &self.inside);
        Some(score)
    }
}
