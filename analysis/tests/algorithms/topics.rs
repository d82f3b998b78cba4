use rand::RngExt;
use vicus_analysis::Error;
use vicus_analysis::keywords::frequencies;
use vicus_analysis::topics::{Document, lda};

use crate::random;

const THEMES: u32 = 5;

/// Each theme has six keywords. A document takes four words in five from its own theme.
fn planted(seed: u64) -> Vec<Document> {
    let mut random = random(seed);
    let mut word = |own: u32| {
        let theme = if random.random_bool(0.8) { own } else { random.random_range(0..THEMES) };
        6 * theme + random.random_range(0..6)
    };
    (0..60).map(|at| frequencies((0..40).map(|_| word(at % THEMES)))).collect()
}

fn largest(values: &[f64]) -> usize {
    (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap()
}

#[test]
fn planted_themes_are_recovered() {
    for seed in 0..5 {
        let found = lda(&planted(seed), THEMES as usize, 10, seed).unwrap();
        for (at, shares) in found.shares.iter().enumerate() {
            assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-9);
            let (theme, weights) = (at % THEMES as usize, &found.weights[largest(shares)]);
            let own: f64 = weights[6 * theme..6 * theme + 6].iter().sum();
            assert!(own > 0.75 * weights.iter().sum::<f64>(), "seed {seed}, document {at}");
        }
    }
}

#[test]
fn one_topic_counts_every_keyword_plus_the_prior() {
    let found = lda(&[vec![(0, 3), (1, 1)], vec![], vec![(1, 4)]], 1, 10, 0).unwrap();
    assert!(
        (found.weights[0][0] - 4.0).abs() < 1e-9 && (found.weights[0][1] - 6.0).abs() < 1e-9,
        "{found:?}"
    );
}

#[test]
fn topics_need_as_many_clusters() {
    assert_eq!(lda(&[vec![(0, 3)], vec![]], 2, 10, 0), Err(Error::TooFewClusters { clusters: 1, topics: 2 }));
}
