//! Counts the rows of prevalent patterns, and from them the probability of each rule.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::budget::Budget;
use super::prevalence::Prevalent;
use super::search::Search;
use super::{Pattern, Rule};
use crate::error::Result;

/// `smaller` holds the patterns of the size before, in order.
pub(super) fn measure(
    search: &Search<'_>,
    found: Vec<Prevalent>,
    smaller: &[Pattern],
    alpha: f64,
) -> Result<Vec<Pattern>> {
    // Paying first refuses a hopeless count before it starts.
    found.par_iter().try_for_each(|pattern| search.budget.spend(most_rows(search, pattern)))?;
    let paid = Budget::unlimited();
    let mut search = search.clone();
    search.budget = &paid;
    Ok(found.into_par_iter().map_with(search, |search, found| count(search, found, smaller, alpha)).collect())
}

/// The rows there would be if the partners of each instance all neighboured one another.
fn most_rows(search: &Search<'_>, pattern: &Prevalent) -> u64 {
    let order = pattern.rarest_first();
    let around = |site| {
        order[1..]
            .iter()
            .map(|&position| search.partners(site, pattern, position).count() as f64)
            .product::<f64>()
    };
    pattern.sites(order[0], search.labelling).map(around).sum::<f64>() as u64
}

fn count(search: &mut Search<'_>, found: Prevalent, smaller: &[Pattern], alpha: f64) -> Pattern {
    let rarest_first = found.rarest_first();
    let commonest = rarest_first[rarest_first.len() - 1];
    let (mut rows, mut rules) = (0, Vec::new());
    for (position, &consequent) in found.categories.iter().enumerate() {
        let order: Vec<usize> =
            rarest_first.iter().copied().filter(|&other| other != position).chain([position]).collect();
        let counts_rows = position == commonest;
        let mut extended = 0_u64;
        for anchor in found.sites(order[0], search.labelling) {
            search.rows(&found, &order, anchor, counts_rows, &mut |_, ends| {
                extended += 1;
                rows += if counts_rows { ends.len() as u64 } else { 0 };
                ControlFlow::Continue(())
            });
        }
        let antecedent = || found.categories.iter().filter(|&&category| category != consequent);
        let antecedent_rows =
            match smaller.binary_search_by(|other| other.categories().iter().cmp(antecedent())) {
                Ok(at) => smaller[at].rows,
                // A single category has a row for each instance.
                Err(_) => found.participants[order[0]].len() as u64,
            };
        let probability = extended as f64 / antecedent_rows as f64;
        if probability >= alpha {
            rules.push(Rule { consequent, probability });
        }
    }
    Pattern { found, rows, rules }
}
