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
    let pay = |pattern| {
        let most = most_rows(search, pattern);
        search.budget.spend(most).map(|()| most)
    };
    let bounds: Vec<u64> = found.par_iter().map(pay).collect::<Result<_>>()?;
    let paid = Budget::unlimited();
    let mut search = search.clone();
    search.budget = &paid;
    let measure = |search: &mut Search<'_>, (found, most): (Prevalent, u64)| {
        // For a pair the bound is exact, and a row of the rest is just an instance.
        let is_pair = found.categories.len() == 2;
        let (rows, probabilities) =
            if is_pair { (most, found.ratios().rev().collect()) } else { count(search, &found, smaller) };
        let rules = found
            .categories
            .iter()
            .zip(probabilities)
            .map(|(&consequent, probability)| Rule { consequent, probability });
        Pattern { rules: rules.filter(|rule| rule.probability >= alpha).collect(), found, rows }
    };
    Ok(found.into_par_iter().zip(bounds).map_with(search, measure).collect())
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

/// The rows, and for each category the share of the rest's rows that it extends.
fn count(search: &mut Search<'_>, found: &Prevalent, smaller: &[Pattern]) -> (u64, Vec<f64>) {
    let rarest_first = found.rarest_first();
    let commonest = rarest_first[rarest_first.len() - 1];
    let (mut rows, mut probabilities) = (0, Vec::new());
    for (position, &consequent) in found.categories.iter().enumerate() {
        let order: Vec<usize> =
            rarest_first.iter().copied().filter(|&other| other != position).chain([position]).collect();
        let counts_rows = position == commonest;
        let mut extended = 0_u64;
        for anchor in found.sites(order[0], search.labelling) {
            search.rows(found, &order, anchor, counts_rows, &mut |_, ends| {
                extended += 1;
                rows += if counts_rows { ends.len() as u64 } else { 0 };
                ControlFlow::Continue(())
            });
        }
        let antecedent = || found.categories.iter().filter(|&&category| category != consequent);
        let rest = smaller.partition_point(|other| other.categories().iter().lt(antecedent()));
        probabilities.push(extended as f64 / smaller[rest].rows as f64);
    }
    (rows, probabilities)
}
