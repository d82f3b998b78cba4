//! Tells patterns from chance by shuffling the categories over the same neighbour graph.
//!
//! Only prevalent patterns are reported, and a few rare places that happen to meet always have a
//! small p-value. A correction over the reported patterns alone would pass them all. So each shuffle
//! is mined whole and judged just as the real data is, and a pattern's q-value compares how many
//! patterns as strong the average shuffle yields with how many the data does: the permutation
//! estimate of the false discovery rate.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::quality::FixedState;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::Mined;
use super::prevalence::{self, Prevalent};
use super::scene::Labelling;
use crate::error::{Result, check_limit, check_range};

const MAX_SHUFFLES: u32 = 100_000;
const MAX_STEPS: u64 = 50_000_000_000;
const MAX_SIGHTINGS: u64 = 10_000_000;
const REMEDY: &str = "use fewer shuffles, a smaller distance or k, or a higher theta";

/// More participants than this make a pattern no more believable, lest common categories hide the rest.
const AMPLE_SUPPORT: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Significance {
    /// The share of labellings, the real one among them, in which the index is at least as high.
    pub p_value: f64,
    /// The least false discovery rate at which the pattern is a discovery.
    pub q_value: f64,
}

/// A pattern found prevalent under one labelling.
struct Sighting {
    /// A hash of the categories.
    pattern: u64,
    index: f64,
    /// The participants of the category that has fewest.
    support: usize,
}

impl Sighting {
    fn of(found: &Prevalent) -> Self {
        let pattern = FixedState::default().hash_one(&found.categories);
        Self { pattern, index: found.index, support: found.counts().min().unwrap_or(1) }
    }

    /// How many of its pattern's sightings are as high. They are in falling order of index.
    fn rank(&self, sightings: &[Self]) -> usize {
        sightings.partition_point(|other| other.index >= self.index)
    }

    /// Lower is stronger. Any measure is fair, since every labelling gets the same; this one parts
    /// the many patterns that tie at the least p-value, by their support and by their lead over
    /// the next labelling, scaled as a standard error is.
    fn weakness(&self, sightings: &[Self], theta: f64) -> f64 {
        let rank = self.rank(sightings);
        let lead = self.index - sightings.get(rank).map_or(theta, |next| next.index);
        let support = self.support as f64;
        rank as f64 / (support.min(AMPLE_SUPPORT) * (1.0 + lead * support.sqrt()))
    }
}

impl Mined {
    /// One result for each pattern, in order. The same seed gives the same results.
    pub fn significance(&self, shuffles: u32, seed: u64) -> Result<Vec<Significance>> {
        check_range("shuffles", shuffles, 1..=MAX_SHUFFLES)?;
        if self.patterns.is_empty() {
            return Ok(Vec::new());
        }
        let mut all = self.shuffled_sightings(shuffles, seed)?;
        let real = || self.patterns.iter().map(|pattern| Sighting::of(&pattern.found));
        all.extend(real());
        all.par_sort_unstable_by(|a, b| a.pattern.cmp(&b.pattern).then(b.index.total_cmp(&a.index)));
        let theta = self.parameters.theta;
        let by_pattern = all.chunk_by(|a, b| a.pattern == b.pattern);
        let mut chance: Vec<f64> =
            by_pattern.flat_map(|same| same.iter().map(|one| one.weakness(same, theta))).collect();
        chance.par_sort_unstable_by(f64::total_cmp);

        let labellings = f64::from(shuffles + 1);
        let (mut results, mut order) = (Vec::new(), Vec::new());
        for (at, sighting) in real().enumerate() {
            let from = &all[all.partition_point(|other| other.pattern < sighting.pattern)..];
            let same = &from[..from.partition_point(|other| other.pattern == sighting.pattern)];
            results.push(Significance { p_value: sighting.rank(same) as f64 / labellings, q_value: 1.0 });
            order.push((sighting.weakness(same, theta), at));
        }
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut least_rate: f64 = 1.0;
        for (stronger, &(weakness, at)) in order.iter().enumerate().rev() {
            let expected = chance.partition_point(|&other| other <= weakness) as f64 / labellings;
            least_rate = least_rate.min(expected / (stronger + 1) as f64);
            results[at].q_value = least_rate.max(results[at].p_value);
        }
        Ok(results)
    }

    fn shuffled_sightings(&self, shuffles: u32, seed: u64) -> Result<Vec<Sighting>> {
        let steps =
            self.search_steps + 4 * self.scene.graph.pairs() + 10 * self.labelling.categories.len() as u64;
        check_limit(steps.saturating_mul(shuffles.into()), MAX_STEPS, "steps in all shuffles", REMEDY)?;
        let check_sightings = |count| check_limit(count, MAX_SIGHTINGS, "patterns in all shuffles", REMEDY);
        let seen = AtomicU64::new(0);
        let shuffle = |turn: u32| {
            let mut categories = self.labelling.categories.clone();
            categories
                .shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32) ^ u64::from(turn)));
            let labelling = Labelling::new(categories);
            let found = prevalence::up_to(self.parameters.k, &self.scene, &labelling, self.parameters.theta)?;
            check_sightings(seen.fetch_add(found.len() as u64, Ordering::Relaxed) + found.len() as u64)?;
            Ok(found.iter().map(Sighting::of).collect::<Vec<_>>())
        };
        let sightings: Vec<_> = (0..shuffles).into_par_iter().map(shuffle).collect::<Result<_>>()?;
        Ok(sightings.into_iter().flatten().collect())
    }
}
