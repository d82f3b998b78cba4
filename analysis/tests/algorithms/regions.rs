use std::time::Duration;

use vicus_analysis::regions::{Goal, Method, Parameters, regions};
use vicus_schema::Point;

use crate::{HELSINKI, east_of, scatter};

const USUAL: Parameters = Parameters {
    eps_m: Some(40.0),
    on_grid: false,
    method: Method::Hybrid,
    goal: Goal::Mixed,
    max_size: 60,
    size_weight: 0.1,
    top: 5,
    overlap: 0.2,
    starts: 0.05,
    seed: 0,
    steps: 100_000,
    time: Duration::from_secs(3600),
};

/// Six quarters of 50 places. The first has five types, the second one, and the others two.
fn town() -> (Vec<Point>, Vec<u32>) {
    let points = (0..6_u32)
        .flat_map(|quarter| scatter(east_of(HELSINKI, 600.0 * f64::from(quarter)), 80.0, 50, quarter.into()));
    (points.collect(), (0..300).map(|place| place % [5, 1, 2, 2, 2, 2][place as usize / 50]).collect())
}

#[test]
fn every_method_finds_the_planted_quarters_on_points_and_on_a_grid() {
    let (points, types) = town();
    for method in [Method::All, Method::Single, Method::Hybrid, Method::Circles] {
        for (on_grid, goal, quarter) in [
            (false, Goal::Mixed, 0),
            (true, Goal::Mixed, 0),
            (false, Goal::Uniform, 1),
            (true, Goal::Uniform, 1),
        ] {
            let found = regions(&points, &types, &Parameters { method, on_grid, goal, ..USUAL }).unwrap();
            let best = &found.top[0];
            assert!(
                found.finished && best.mix > 0.97 && best.places.len() >= 40,
                "{method:?} {on_grid} {best:?}"
            );
            assert!(best.places.iter().all(|place| place / 50 == quarter), "{method:?} {on_grid} {goal:?}");
        }
    }
}

#[test]
fn listed_regions_have_their_scores_and_keep_their_bounds() {
    let (points, types) = town();
    let found = regions(&points, &types, &Parameters { max_size: 20, top: 12, ..USUAL }).unwrap().top;
    assert!(found.len() > 6 && found.is_sorted_by(|a, b| a.score >= b.score));
    for (at, region) in found.iter().enumerate() {
        let size = region.places.len();
        let share = |kind| {
            region.places.iter().filter(|&&place| types[place as usize] == kind).count() as f64 / size as f64
        };
        let entropy: f64 =
            (0..5).map(share).filter(|&share| share > 0.0).map(|share| -share * share.ln()).sum();
        assert!(
            size <= 20
                && (region.score - entropy / 5_f64.ln() * (size as f64 / 20.0).powf(0.1)).abs() < 1e-12
        );
        for other in &found[..at] {
            let shared = region.places.iter().filter(|place| other.places.contains(place)).count();
            assert!(5 * shared < size.min(other.size));
        }
    }
}

#[test]
fn a_single_type_is_wholly_uniform_and_a_spent_budget_is_told() {
    let (points, _) = town();
    let found = regions(&points, &[0; 300], &Parameters { goal: Goal::Uniform, steps: 2, ..USUAL }).unwrap();
    assert_eq!((found.top[0].mix, found.finished), (1.0, false));
}
