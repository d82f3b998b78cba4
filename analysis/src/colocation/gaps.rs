//! Where a rule's antecedent stands and its consequent is missing.

use vicus_schema::Point;

use super::scene::Scene;
use super::{Instance, MAX_K, prevalence};
use crate::Space;
use crate::error::{Result, check_positive, check_range};
use crate::tree::Tree;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// Its category is a position in the antecedent.
    pub instance: Instance,
    /// How far away the nearest consequent is, if there is any.
    pub nearest: Option<f64>,
}

/// The places that are in a row of the antecedent and have no consequent closer than `distance`,
/// the farthest from one first. Each category is given as a list of its places.
pub fn gaps(
    points: &[Point],
    antecedent: &[Vec<u32>],
    consequent: &[u32],
    space: Space,
    distance: f64,
) -> Result<Vec<Gap>> {
    check_positive("distance", distance)?;
    check_range("the number of antecedent categories", antecedent.len(), 1..=MAX_K - 1)?;
    let mut standing: Vec<Instance> = (0..)
        .zip(antecedent)
        .flat_map(|(category, places)| places.iter().map(move |&place| Instance { place, category }))
        .collect();
    if antecedent.len() > 1 {
        let (scene, labelling) = Scene::new(points, &standing, space, distance)?;
        let found = prevalence::up_to(antecedent.len(), &scene, &labelling, 0.0)?;
        let whole = found.iter().filter(|pattern| pattern.categories.len() == antecedent.len());
        standing = whole.flat_map(|pattern| pattern.instances(&scene, &labelling)).collect();
    }
    standing.sort_by_key(|instance| instance.place);
    standing.dedup_by_key(|instance| instance.place);

    let served =
        Tree::new(&consequent.iter().map(|&place| points[place as usize]).collect::<Vec<_>>(), space);
    let reach = space.reach(distance.next_down());
    let (mut gaps, mut nearest) = (Vec::new(), Vec::new());
    for instance in standing {
        served.nearest(&space.vector(points[instance.place as usize]), 1, &mut nearest);
        if nearest.iter().all(|&(squared, _)| squared > reach) {
            gaps.push(Gap {
                instance,
                nearest: nearest.first().map(|&(squared, _)| space.distance(squared)),
            });
        }
    }
    gaps.sort_by(|a, b| b.nearest.unwrap_or(0.0).total_cmp(&a.nearest.unwrap_or(0.0)));
    Ok(gaps)
}
