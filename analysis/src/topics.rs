//! Latent Dirichlet allocation by batch variational Bayes, after Blei, Ng and Jordan (2003).
//!
//! Topics start from groups of like documents, found as k-means++ finds its centres. From a purely
//! random start, ten passes often leave two themes in one topic.

use rand::distr::weighted::WeightedIndex;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::error::{Error, Result, check_limit, check_range};

const MAX_TOPICS: usize = 100;
const MAX_PASSES: usize = 1000;
const MAX_WORK: u64 = 1_000_000_000;
const MAX_WEIGHTS: u64 = 20_000_000;

/// A document's shares are refined until they move less than this on average, or for `MAX_ROUNDS`.
const TOLERANCE: f64 = 1e-3;
const MAX_ROUNDS: usize = 100;

const CENTRES_TRIED: usize = 12;

/// Documents are summed in this many fixed groups, so that the number of threads changes nothing.
const GROUPS: usize = 8;

/// Distinct keywords with their counts.
pub type Document = Vec<(u32, u32)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Topics {
    /// For each document, the share of each topic.
    pub shares: Vec<Vec<f64>>,
    /// For each topic, largest first, the pseudo-count of each keyword.
    pub weights: Vec<Vec<f64>>,
}

/// Both priors are 1 / `topics`.
pub fn lda(documents: &[Document], topics: usize, passes: usize, seed: u64) -> Result<Topics> {
    check_range("topics", topics, 1..=MAX_TOPICS)?;
    check_range("passes", passes, 1..=MAX_PASSES)?;
    let clusters = documents.iter().filter(|document| !document.is_empty()).count();
    if clusters < topics {
        return Err(Error::TooFewClusters { clusters, topics });
    }
    let keywords = documents.iter().flatten().map(|&(keyword, _)| keyword as usize + 1).max().unwrap_or(0);
    let work = documents.iter().map(Vec::len).sum::<usize>() * topics * passes;
    check_limit(work as u64, MAX_WORK, "keywords times topics times passes", "use fewer topics or passes")?;
    check_limit((keywords * topics) as u64, MAX_WEIGHTS, "keywords times topics", "use fewer topics")?;

    // A keyword's weights in all topics lie side by side, as each step needs them.
    let mut weights = first_weights(documents, keywords, topics, seed);
    let mut mixes = vec![Vec::new(); documents.len()];
    let prior = (topics as f64).recip();
    for _ in 0..passes {
        let counts = expect(documents, &weights, topics, &mut mixes);
        for (at, weight) in weights.iter_mut().enumerate() {
            *weight = prior + counts.iter().map(|group| group[at]).sum::<f64>();
        }
    }
    expect(documents, &weights, topics, &mut mixes);

    let totals = totals(&weights, topics);
    let mut order: Vec<usize> = (0..topics).collect();
    order.sort_by(|&a, &b| totals[b].total_cmp(&totals[a]));
    let shares = |mix: &Vec<f64>| {
        let total: f64 = mix.iter().sum();
        order.iter().map(|&topic| mix[topic] / total).collect()
    };
    Ok(Topics {
        shares: mixes.iter().map(shares).collect(),
        weights: order
            .iter()
            .map(|&topic| weights.iter().copied().skip(topic).step_by(topics).collect())
            .collect(),
    })
}

/// Each topic is a little noise plus the documents nearest to one centre. Of a few documents drawn
/// from those unlike the centres so far, the next centre is the one that brings most words nearer.
fn first_weights(documents: &[Document], keywords: usize, topics: usize, seed: u64) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let length =
        |document: &Document| document.iter().map(|&(_, count)| f64::from(count).powi(2)).sum::<f64>().sqrt();
    let lengths: Vec<f64> = documents.iter().map(length).collect();
    // For each document, its length along the centre.
    let along = |centre: usize| {
        let mut direction = vec![0.0; keywords];
        for &(keyword, count) in &documents[centre] {
            direction[keyword as usize] = f64::from(count) / lengths[centre];
        }
        let along = |document: &Document| {
            document.iter().map(|&(keyword, count)| direction[keyword as usize] * f64::from(count)).sum()
        };
        documents.iter().map(along).collect::<Vec<f64>>()
    };
    let mut nearest = vec![(0, 0.0); documents.len()];
    for topic in 0..topics {
        let unexplained =
            lengths.iter().zip(&nearest).map(|(length, (_, explained))| f64::max(length - explained, 0.0));
        let Ok(draw) = WeightedIndex::new(unexplained) else { break };
        let explained =
            |along: &Vec<f64>| along.iter().zip(&nearest).map(|(new, &(_, old))| new.max(old)).sum::<f64>();
        let tried =
            (0..CENTRES_TRIED).map(|_| along(random.sample(&draw))).map(|along| (explained(&along), along));
        let (_, best) = tried.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        nearest
            .iter_mut()
            .zip(best)
            .filter(|(old, new)| *new > old.1)
            .for_each(|(old, new)| *old = (topic, new));
    }
    let mut weights: Vec<f64> = (0..keywords * topics).map(|_| random.random_range(0.9..1.1)).collect();
    for (document, (topic, _)) in documents.iter().zip(nearest) {
        document
            .iter()
            .for_each(|&(keyword, count)| weights[keyword as usize * topics + topic] += f64::from(count));
    }
    weights
}

fn totals(weights: &[f64], topics: usize) -> Vec<f64> {
    (0..topics).map(|topic| weights.iter().skip(topic).step_by(topics).sum()).collect()
}

/// Fits each document's mix of topics, and returns each group's expected counts of keywords in topics.
fn expect(documents: &[Document], weights: &[f64], topics: usize, mixes: &mut [Vec<f64>]) -> Vec<Vec<f64>> {
    let totals: Vec<f64> = totals(weights, topics).into_iter().map(exp_digamma).collect();
    let chances: Vec<f64> = weights
        .iter()
        .zip(totals.iter().cycle())
        .map(|(&weight, total)| exp_digamma(weight) / total)
        .collect();
    let size = documents.len().div_ceil(GROUPS);
    let group = |(documents, mixes): (&[Document], &mut [Vec<f64>])| {
        let mut counts = vec![0.0; weights.len()];
        let mut fit = Fit::default();
        for (document, mix) in documents.iter().zip(mixes) {
            fit.run(document, &chances, topics, mix, &mut counts);
        }
        counts
    };
    documents.par_chunks(size).zip(mixes.par_chunks_mut(size)).map(group).collect()
}

/// Scratch space for one document, laid out so that the loops over its keywords vectorise.
#[derive(Default)]
struct Fit {
    /// By topic and then keyword.
    chances: Vec<f64>,
    /// By topic.
    pulls: Vec<f64>,
    /// By keyword: its count over its likelihood.
    scales: Vec<f64>,
}

impl Fit {
    fn run(
        &mut self,
        document: &Document,
        chances: &[f64],
        topics: usize,
        mix: &mut Vec<f64>,
        counts: &mut [f64],
    ) {
        *mix = vec![1.0; topics];
        if document.is_empty() {
            return;
        }
        let cells = || {
            (0..topics)
                .flat_map(|topic| document.iter().map(move |&(keyword, _)| keyword as usize * topics + topic))
        };
        self.chances.clear();
        self.chances.extend(cells().map(|cell| chances[cell]));
        let prior = (topics as f64).recip();
        for _ in 0..MAX_ROUNDS {
            self.weigh(document, mix);
            let mut change = 0.0;
            for ((share, pull), chances) in
                mix.iter_mut().zip(&self.pulls).zip(self.chances.chunks(document.len()))
            {
                let next = prior
                    + pull
                        * chances.iter().zip(&self.scales).map(|(chance, scale)| chance * scale).sum::<f64>();
                change += (next - std::mem::replace(share, next)).abs();
            }
            if change < TOLERANCE * topics as f64 {
                break;
            }
        }
        self.weigh(document, mix);
        for (at, cell) in cells().enumerate() {
            counts[cell] +=
                self.pulls[at / document.len()] * self.chances[at] * self.scales[at % document.len()];
        }
    }

    fn weigh(&mut self, document: &Document, mix: &[f64]) {
        // The factor that all topics share cancels out, so it is left off.
        self.pulls.clear();
        self.pulls.extend(mix.iter().copied().map(exp_digamma));
        self.scales.clear();
        self.scales.resize(document.len(), 1e-200);
        for (pull, chances) in self.pulls.iter().zip(self.chances.chunks(document.len())) {
            self.scales.iter_mut().zip(chances).for_each(|(likelihood, chance)| *likelihood += pull * chance);
        }
        self.scales
            .iter_mut()
            .zip(document)
            .for_each(|(scale, &(_, count))| *scale = f64::from(count) / *scale);
    }
}

/// e to the digamma of `x`, by its asymptotic series after shifting a small `x` up.
fn exp_digamma(mut x: f64) -> f64 {
    // The sum of the reciprocals skipped, as one fraction.
    let (mut above, mut below) = (0.0, 1.0);
    while x < 6.0 {
        (above, below) = (above * x + below, below * x);
        x += 1.0;
    }
    let y = x - 0.5;
    let r = (y * y).recip();
    let large = y * (1.0 + r * (1.0 / 24.0 - r * (37.0 / 5760.0 - r * (10313.0 / 2_903_040.0))));
    if above == 0.0 { large } else { large * (-above / below).exp() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digamma_has_its_known_values() {
        const EULER: f64 = 0.577_215_664_901_532_9;
        let harmonic: f64 = (1..20).map(|n| 1.0 / f64::from(n)).sum();
        for (x, digamma) in [(1.0, -EULER), (0.5, -EULER - 4_f64.ln()), (20.0, harmonic - EULER)] {
            assert!((exp_digamma(x).ln() - digamma).abs() < 1e-8, "{x}");
        }
    }
}
