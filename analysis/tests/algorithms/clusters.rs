use std::collections::HashMap;

use proptest::prelude::*;
use serde_json::Value;
use vicus_analysis::dbscan::{Clustering, dbscan, suitable_eps_m};
use vicus_analysis::hdbscan::hdbscan;
use vicus_schema::Point;

use crate::{HELSINKI, awkward_points, east_of, expected, helsinki, items, number, scatter, seeded};

fn labels(clustering: &Clustering) -> Vec<i64> {
    clustering.labels.iter().map(|label| label.map_or(-1, i64::from)).collect()
}

fn wanted(case: &Value) -> Vec<i64> {
    items(&case["labels"]).iter().map(|label| label.as_i64().unwrap()).collect()
}

fn adjusted_rand_index(a: &[i64], b: &[i64]) -> f64 {
    let together = |a: &[i64], b: &[i64]| {
        let mut counts = HashMap::<_, f64>::new();
        a.iter().zip(b).for_each(|key| *counts.entry(key).or_default() += 1.0);
        counts.values().map(|count| count * (count - 1.0) / 2.0).sum::<f64>()
    };
    let (both, in_a, in_b) = (together(a, b), together(a, a), together(b, b));
    let chance = in_a * in_b / (a.len() * (a.len() - 1) / 2) as f64;
    (both - chance) / (in_a.midpoint(in_b) - chance)
}

#[test]
fn dbscan_matches_scikit_learn() {
    for case in items(&expected("dbscan.json")["cases"]) {
        let found = dbscan(&helsinki(), number(&case["eps_m"]), number(&case["min_pts"]) as usize).unwrap();
        assert_eq!(labels(&found), wanted(case));
    }
}

#[test]
fn hdbscan_agrees_with_scikit_learn_as_well_as_that_does_with_itself() {
    for case in items(&expected("hdbscan.json")["cases"]) {
        let [size, samples] = ["min_cluster_size", "min_samples"].map(|name| number(&case[name]) as usize);
        let agreement =
            adjusted_rand_index(&labels(&hdbscan(&helsinki(), size, samples).unwrap()), &wanted(case));
        assert!(agreement >= number(&case["least_ari_when_shuffled"]), "{agreement} for {size}, {samples}");
    }
}

fn obvious_dbscan(points: &[Point], eps_m: f64, min_points: usize) -> Vec<i64> {
    let near =
        |at: usize| (0..points.len()).filter(move |&other| points[at].metres_to(points[other]) <= eps_m);
    let is_core = |at: usize| near(at).count() >= min_points;
    let (mut labels, mut next) = (vec![-1; points.len()], 0);
    for seed in 0..points.len() {
        if labels[seed] < 0 && is_core(seed) {
            let mut reached = vec![seed];
            while let Some(at) = reached.pop() {
                if labels[at] < 0 {
                    labels[at] = next;
                    reached.extend(near(at).filter({
                        let core = is_core(at);
                        move |_| core
                    }));
                }
            }
            next += 1;
        }
    }
    labels
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn dbscan_agrees_with_comparing_every_pair(points in awkward_points(150), eps_m in 10.0..90.0, min_points in 1..7_usize) {
        prop_assert_eq!(labels(&dbscan(&points, eps_m, min_points).unwrap()), obvious_dbscan(&points, eps_m, min_points));
    }

    /// Each HDBSCAN cluster is a set of DBSCAN's core points that hangs together just below its `eps`.
    #[test]
    fn hdbscan_clusters_are_levels_of_single_linkage(points in awkward_points(150)) {
        let found = hdbscan(&points, 5, 1).unwrap();
        for (cluster, eps_m) in (0..).zip(&found.eps_m) {
            let level = obvious_dbscan(&points, eps_m - 1e-6, 1);
            let first = found.labels.iter().position(|&label| label == Some(cluster)).unwrap();
            for (label, other) in found.labels.iter().zip(&level) {
                prop_assert_eq!(*label == Some(cluster), *other == level[first]);
            }
        }
    }
}

#[test]
fn heaps_of_points_on_one_spot_are_clusters() {
    let points = [vec![HELSINKI; 10_000], vec![east_of(HELSINKI, 500.0); 10_000]].concat();
    let heaps = [vec![0; 10_000], vec![1; 10_000]].concat();
    assert_eq!(labels(&dbscan(&points, suitable_eps_m(&points, 10).unwrap(), 10).unwrap()), heaps);
    assert_eq!(labels(&hdbscan(&points, 10, 10).unwrap()), heaps);
}

#[test]
fn too_few_points_are_noise() {
    for count in 0..4 {
        let points = scatter(HELSINKI, 10.0, count, 1);
        assert_eq!(labels(&hdbscan(&points, 5, 5).unwrap()), vec![-1; count]);
        assert_eq!(labels(&dbscan(&points, 50.0, 5).unwrap()), vec![-1; count]);
    }
}
