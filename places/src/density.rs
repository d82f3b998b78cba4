//! How much of each group lies within a walk: the measure behind location scores and heat maps.

use crate::groups::MOST_GROUPS;
use crate::sphere::Gap;
use crate::tile::Spot;

/// Walks of 5, 10 and 15 minutes.
pub const RADII_M: [u32; 3] = [200, 500, 1500];
pub(crate) const LONGEST_WALK_M: f64 = RADII_M[2] as f64;

/// The quartic kernel: 1 at the centre, and smoothly down to 0 at the radius.
pub(crate) fn kernel(square_metres: f64, radius_m: u32) -> f64 {
    let share = square_metres * (1.0 / f64::from(radius_m * radius_m));
    (1.0 - share).max(0.0).powi(2)
}

/// The sum of weight × kernel, by group and then radius.
pub(crate) struct Densities(pub(crate) [[f64; 3]; MOST_GROUPS]);

impl Densities {
    pub(crate) fn new() -> Self {
        Self([[0.0; 3]; MOST_GROUPS])
    }

    pub(crate) fn add(&mut self, spot: &Spot, gap: Gap) {
        let parts = RADII_M.map(|radius| f64::from(spot.weight) * kernel(gap.square_metres(), radius));
        for group in spot.groups.iter() {
            for (sum, part) in self.0[group].iter_mut().zip(parts) {
                *sum += part;
            }
        }
    }
}
