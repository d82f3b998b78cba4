use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use rand::RngExt;
use vicus_analysis::colocation::{Instance, Mined, Parameters, Rule, gaps, mine};
use vicus_analysis::{Error, Space};
use vicus_schema::Point;

use crate::{HELSINKI, awkward_points, east_of, random, scatter, seeded};

const USUAL: Parameters = Parameters { space: Space::Sphere, distance: 100.0, k: 3, theta: 0.6, alpha: 0.5 };

fn one_each(categories: impl IntoIterator<Item = u32>) -> Vec<Instance> {
    (0..).zip(categories).map(|(place, category)| Instance { place, category }).collect()
}

fn rows_of(mined: &Mined, at: usize) -> BTreeSet<Vec<u32>> {
    let mut rows = BTreeSet::new();
    mined
        .rows(&mined.patterns[at], |row| if rows.insert(row.to_vec()) { Ok(()) } else { Err("twice") })
        .unwrap();
    rows
}

fn plane(points: &[(f64, f64)]) -> Vec<Point> {
    points.iter().map(|&(lon, lat)| Point { lon, lat }).collect()
}

#[test]
fn the_papers_toy_example_has_its_counts_and_rows() {
    let points = plane(&[(1.0, 3.0), (2.0, 1.0), (2.0, 5.0), (3.0, 3.0), (4.0, 5.0), (6.0, 1.0)]);
    let parameters = Parameters { space: Space::Plane, distance: 2.3, ..USUAL };
    let mut levels = Vec::new();
    let note = |level: &vicus_analysis::colocation::Level| {
        levels.push((level.candidates, level.patterns, level.rules, level.rows))
    };
    let mined = mine(&points, &one_each([3, 1, 1, 2, 0, 0]), parameters, note).unwrap();
    assert_eq!(levels, [(4, 4, 0, 6), (6, 3, 6, 5), (1, 1, 3, 2)]);
    assert_eq!(rows_of(&mined, 3), BTreeSet::from([vec![1, 3, 0], vec![2, 3, 0]]));
}

#[test]
fn a_pair_exactly_at_the_distance_is_apart() {
    let pairs = |distance| {
        let parameters = Parameters { space: Space::Plane, distance, ..USUAL };
        mine(&plane(&[(0.0, 0.0), (3.0, 4.0)]), &one_each([0, 1]), parameters, |_| {})
            .unwrap()
            .neighbour_pairs()
    };
    assert_eq!((pairs(5.0), pairs(5_f64.next_up())), (0, 1));
}

/// Every row of every pattern, as places, with no pruning.
fn all_tables(points: &[Point], instances: &[Instance], k: usize) -> BTreeMap<Vec<u32>, BTreeSet<Vec<u32>>> {
    let near = |a: &Instance, b: &Instance| {
        a.place != b.place && points[a.place as usize].metres_to(points[b.place as usize]) < 100.0
    };
    let mut tables = BTreeMap::<_, BTreeSet<_>>::new();
    let mut rows: Vec<Vec<Instance>> = instances.iter().map(|&instance| vec![instance]).collect();
    while let Some(row) = rows.pop() {
        let fits = |next: &&Instance| {
            row.len() < k && row.iter().all(|had| had.category < next.category && near(had, next))
        };
        rows.extend(instances.iter().filter(fits).map(|&next| [&row[..], &[next]].concat()));
        let (categories, places) =
            row.iter().map(|instance| (instance.category, instance.place)).unzip::<_, _, Vec<_>, Vec<_>>();
        tables.entry(categories).or_default().insert(places);
    }
    tables
}

fn without(list: &[u32], at: usize) -> Vec<u32> {
    [&list[..at], &list[at + 1..]].concat()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_miner_agrees_with_listing_every_row(points in awkward_points(70), seed: u64, k in 1..6_usize, fifths in 0..4, alpha in 0.0..1.0) {
        let mut random = random(seed);
        let mut instances = one_each(points.iter().map(|_| random.random_range(0..5)));
        instances.extend((0..points.len() as u32).step_by(4).map(|place| Instance { place, category: 6 }));
        let theta = f64::from(fifths) / 5.0;
        let mined = mine(&points, &instances, Parameters { k, theta, alpha, ..USUAL }, |_| {}).unwrap();

        let tables = all_tables(&points, &instances, k);
        let mut prevalent = 0;
        for (categories, rows) in tables.iter().filter(|(categories, _)| categories.len() > 1) {
            let column = |at: usize| rows.iter().map(|row| row[at]).collect::<BTreeSet<_>>().len();
            let participants: Vec<usize> = (0..categories.len()).map(column).collect();
            let ratios = participants.iter().zip(categories).map(|(&count, &own)| count as f64 / tables[&vec![own]].len() as f64);
            let index = ratios.fold(1.0, f64::min);
            if index < theta {
                continue;
            }
            prevalent += 1;
            let at = mined.patterns.iter().position(|pattern| pattern.categories() == categories).unwrap();
            let pattern = &mined.patterns[at];
            let rule = |(at, &consequent): (usize, &u32)| {
                let extended = rows.iter().map(|row| without(row, at)).collect::<BTreeSet<_>>().len();
                Rule { consequent, probability: extended as f64 / tables[&without(categories, at)].len() as f64 }
            };
            let rules: Vec<Rule> = categories.iter().enumerate().map(rule).filter(|rule| rule.probability >= alpha).collect();
            prop_assert_eq!((pattern.participation_index(), pattern.rows), (index, rows.len() as u64));
            prop_assert_eq!(pattern.participants().collect::<Vec<_>>(), participants);
            prop_assert_eq!(&pattern.rules, &rules);
            prop_assert_eq!(&rows_of(&mined, at), rows);
        }
        prop_assert_eq!(mined.patterns.len(), prevalent);
    }
}

#[test]
fn a_run_that_would_explode_is_refused() {
    let refusal = |count: u32, categories: u32, k| {
        let instances = one_each((0..count).map(|place| place % categories));
        match mine(&vec![HELSINKI; count as usize], &instances, Parameters { k, ..USUAL }, |_| {}) {
            Err(Error::TooMuchWork { unit, .. }) => unit,
            _ => "no refusal",
        }
    };
    assert_eq!(refusal(6000, 2, 2), "pairs of neighbours");
    assert_eq!(refusal(1000, 4, 4), "search steps");
}

#[test]
fn a_parameter_out_of_range_is_named() {
    let message = |parameters: Parameters| parameters.check().unwrap_err().to_string();
    assert_eq!(
        message(Parameters { distance: f64::NAN, ..USUAL }),
        "distance must be a number above 0, not NaN"
    );
    assert_eq!(message(Parameters { k: 0, ..USUAL }), "k must be from 1 to 12, not 0");
    assert_eq!(message(Parameters { theta: 1.5, ..USUAL }), "theta must be from 0 to 1, not 1.5");
    assert_eq!(message(Parameters { alpha: -0.1, ..USUAL }), "alpha must be from 0 to 1, not -0.1");
}

/// Three common categories and many rare ones, placed by chance. All of them form prevalent patterns.
fn chance_town(seed: u64) -> (Vec<Point>, Vec<u32>) {
    let categories = (0..300).map(|place| if place < 240 { 2 + place % 3 } else { place - 235 });
    (scatter(HELSINKI, 700.0, 300, seed), categories.collect())
}

fn discoveries(points: &[Point], categories: Vec<u32>) -> Vec<Vec<u32>> {
    let mined = mine(points, &one_each(categories), USUAL, |_| {}).unwrap();
    assert!(mined.patterns.len() > 20);
    let tested = mined.significance(199, 7).unwrap();
    let found = mined.patterns.iter().zip(tested).filter(|(_, test)| test.q_value <= 0.05);
    found.map(|(pattern, _)| pattern.categories().to_vec()).collect()
}

#[test]
fn a_planted_pair_is_the_only_discovery() {
    let (mut points, mut categories) = chance_town(1);
    for point in scatter(HELSINKI, 700.0, 15, 2) {
        points.extend([point, east_of(point, 20.0)]);
        categories.extend([0, 1]);
    }
    let found = discoveries(&points, categories);
    assert!(found.contains(&vec![0, 1]), "{found:?}");
    assert!(found.iter().all(|pattern| pattern.starts_with(&[0, 1])), "{found:?}");
}

#[test]
fn chance_yields_no_discovery() {
    for seed in 0..3 {
        let (points, categories) = chance_town(seed);
        assert_eq!(discoveries(&points, categories), Vec::<Vec<u32>>::new());
    }
}

#[test]
fn a_gap_needs_the_whole_antecedent_and_no_consequent_near() {
    let points = plane(&[(0.0, 0.0), (0.5, 0.0), (0.2, 0.0), (10.0, 0.0), (10.5, 0.0), (20.0, 0.0)]);
    let places = |antecedent: &[Vec<u32>]| -> Vec<u32> {
        gaps(&points, antecedent, &[2], Space::Plane, 1.0)
            .unwrap()
            .iter()
            .map(|gap| gap.instance.place)
            .collect()
    };
    assert_eq!(places(&[vec![0, 3, 5]]), [5, 3]);
    assert_eq!(places(&[vec![0, 3, 5], vec![1, 4]]), [4, 3]);
}
