//! Co-location patterns and rules, after Shekhar and Huang, "Discovering spatial co-location
//! patterns" (2001).
//!
//! A *row* of a pattern has one instance of each of its categories, all neighbours of one another.
//! Rows are never stored. A pattern keeps a bitset of each category's *participants*, the instances
//! in some row; only the participants of all its subsets can take part in a larger pattern, and one
//! row is witness enough for each. Rows are counted only for the patterns that prove prevalent.

mod budget;
mod gaps;
mod prevalence;
mod rules;
mod scene;
mod search;
mod significance;

use std::ops::ControlFlow;

use vicus_schema::Point;

pub use self::gaps::{Gap, gaps};
pub use self::significance::Significance;

use self::budget::Budget;
use self::prevalence::{Link, Prevalent};
use self::scene::{Labelling, Scene};
use self::search::Search;
use crate::Space;
use crate::error::{Result, check_positive, check_range};
use crate::graph::Graph;

/// The largest pattern that can be asked for.
const MAX_K: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    pub space: Space,
    /// Neighbours are strictly closer than this.
    pub distance: f64,
    /// The largest size of pattern.
    pub k: usize,
    /// The least participation index of a pattern.
    pub theta: f64,
    /// The least conditional probability of a rule.
    pub alpha: f64,
}

impl Parameters {
    pub fn check(&self) -> Result<()> {
        check_positive("distance", self.distance)?;
        check_range("k", self.k, 1..=MAX_K)?;
        check_range("theta", self.theta, 0.0..=1.0)?;
        check_range("alpha", self.alpha, 0.0..=1.0)
    }
}

/// A place under one category. Instances of one place are never neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instance {
    pub place: u32,
    pub category: u32,
}

/// The totals for one size of pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    pub size: usize,
    pub candidates: u64,
    pub patterns: u64,
    pub rules: u64,
    pub rows: u64,
}

/// A prevalent pattern of two or more categories.
pub struct Pattern {
    found: Prevalent,
    pub rows: u64,
    pub rules: Vec<Rule>,
}

/// The rest of a pattern implies its `consequent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub consequent: u32,
    /// The share of the rest's rows that extend to a row of the pattern.
    pub probability: f64,
}

impl Pattern {
    /// In rising order.
    pub fn categories(&self) -> &[u32] {
        &self.found.categories
    }

    pub fn participation_index(&self) -> f64 {
        self.found.index
    }

    /// How many instances of each category take part.
    pub fn participants(&self) -> impl Iterator<Item = usize> {
        self.found.counts()
    }
}

pub struct Mined {
    pub levels: Vec<Level>,
    /// By size, and then by categories.
    pub patterns: Vec<Pattern>,
    parameters: Parameters,
    scene: Scene,
    labelling: Labelling,
    links: Graph<Link>,
    /// What finding the patterns cost, without counting their rows.
    search_steps: u64,
}

/// Finds the patterns and rules, and tells `progress` of each size as it is done.
pub fn mine(
    points: &[Point],
    instances: &[Instance],
    parameters: Parameters,
    mut progress: impl FnMut(&Level),
) -> Result<Mined> {
    parameters.check()?;
    let (scene, labelling) = Scene::new(points, instances, parameters.space, parameters.distance)?;
    let budget = Budget::new(instances.len());
    let categories = labelling.members.iter().filter(|members| !members.is_empty()).count() as u64;
    let singles = Level {
        size: 1,
        candidates: categories,
        patterns: categories,
        rules: 0,
        rows: instances.len() as u64,
    };
    progress(&singles);

    let mut found = if parameters.k > 1 {
        prevalence::pairs(&scene, &labelling, parameters.theta, &budget)?
    } else {
        Vec::new()
    };
    let mut candidates = categories * categories.saturating_sub(1) / 2;
    let links = prevalence::links(&scene, &labelling, &found)?;
    let search = Search::new(&scene, &labelling, &links, &budget);
    let (mut levels, mut patterns, mut counting_steps) = (vec![singles], Vec::<Pattern>::new(), 0);
    let mut smaller = 0;
    for size in 2..=parameters.k {
        if size > 2 {
            let subsets: Vec<&Prevalent> = patterns[smaller..].iter().map(|pattern| &pattern.found).collect();
            (candidates, found) = prevalence::grow(&search, &subsets, parameters.theta)?;
        }
        let before = budget.spent();
        let level =
            rules::measure(&search, std::mem::take(&mut found), &patterns[smaller..], parameters.alpha)?;
        counting_steps += budget.spent() - before;
        levels.push(Level {
            size,
            candidates,
            patterns: level.len() as u64,
            rules: level.iter().map(|pattern| pattern.rules.len() as u64).sum(),
            rows: level.iter().map(|pattern| pattern.rows).sum(),
        });
        progress(&levels[size - 1]);
        smaller = patterns.len();
        patterns.extend(level);
    }
    Ok(Mined {
        levels,
        patterns,
        parameters,
        scene,
        labelling,
        links,
        search_steps: budget.spent() - counting_steps,
    })
}

impl Mined {
    /// How many instances the category has.
    pub fn total(&self, category: u32) -> usize {
        self.labelling.members[category as usize].len()
    }

    /// How many pairs of neighbours differ in category.
    pub fn neighbour_pairs(&self) -> u64 {
        self.scene.unlike_pairs(&self.labelling)
    }

    /// The instances that are in some row of the pattern.
    pub fn participants(&self, pattern: &Pattern) -> impl Iterator<Item = Instance> {
        pattern.found.instances(&self.scene, &self.labelling)
    }

    /// Streams the pattern's rows, as places in the order of its categories, until `visit` fails.
    pub fn rows<E>(
        &self,
        pattern: &Pattern,
        mut visit: impl FnMut(&[u32]) -> Result<(), E>,
    ) -> Result<(), E> {
        let budget = Budget::unlimited();
        let mut search = Search::new(&self.scene, &self.labelling, &self.links, &budget);
        let order: Vec<usize> = (0..pattern.categories().len()).collect();
        let (mut row, mut outcome) = (Vec::new(), Ok(()));
        for anchor in pattern.found.sites(0, &self.labelling) {
            search.rows(&pattern.found, &order, anchor, true, &mut |start, ends| {
                outcome = ends.iter().try_for_each(|end| {
                    row.clear();
                    row.extend(start.iter().chain([end]).map(|&site| self.scene.place(site)));
                    visit(&row)
                });
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            if outcome.is_err() {
                break;
            }
        }
        outcome
    }
}
