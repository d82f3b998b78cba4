//! The connected regions whose mix of types is highest or lowest, as LOCI defines them.
//!
//! A region begins as a start and its neighbours, and grows by taking in its members' neighbours.
//! The best region so far grows first, and every region scored is offered to the top list.

mod ground;
mod growth;
mod top;

use std::time::Duration;

use geo::MultiPolygon;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use vicus_schema::Point;

use self::ground::Ground;
use self::growth::Growth;
use crate::Space;
use crate::dbscan::LEAST_EPS_M;
use crate::error::{Result, check_positive, check_range};
use crate::tree::Tree;

/// Small data is searched from this many starts, whatever share is asked for.
const LEAST_STARTS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Expands the whole border at once.
    All,
    /// Tries each border point, and goes on with the best.
    Single,
    /// `All` from the starts, then `Single` from the points of the best regions.
    Hybrid,
    /// Takes in the start's next nearest point.
    Circles,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Mixed,
    Uniform,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// Points at most this far apart are joined. On a grid, it is the side of a cell.
    /// Without it, one is chosen to suit the points.
    pub eps_m: Option<f64>,
    /// Whether regions are made of cells, each joined to the eight round it.
    pub on_grid: bool,
    pub method: Method,
    pub goal: Goal,
    /// In points, or cells.
    pub max_size: usize,
    pub size_weight: f64,
    pub top: usize,
    /// Two regions that share this much of either cannot both be listed.
    pub overlap: f64,
    /// The share of points to start from.
    pub starts: f64,
    pub seed: u64,
    /// How many regions to grow by one step. Unlike time, this ends a search at the same place each run.
    pub steps: u64,
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub score: f64,
    /// From 0 to 1: the entropy of the types over the greatest possible, or for `Uniform` its complement.
    pub mix: f64,
    /// In points, or cells.
    pub size: usize,
    pub places: Vec<u32>,
    pub shape: MultiPolygon,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Regions {
    /// Best first. None means that every start had too many neighbours.
    pub top: Vec<Region>,
    pub eps_m: f64,
    /// Whether the search ran to its end within its steps and time.
    pub finished: bool,
}

/// `types` holds the type of each point.
pub fn regions(points: &[Point], types: &[u32], parameters: &Parameters) -> Result<Regions> {
    check_range("max size", parameters.max_size, 1..=10_000)?;
    check_range("size weight", parameters.size_weight, 0.0..=10.0)?;
    check_range("top", parameters.top, 1..=1000)?;
    check_range("overlap", parameters.overlap, 0.0..=1.0)?;
    check_positive("starts", parameters.starts)?;
    check_range("starts", parameters.starts, 0.0..=1.0)?;
    check_range("steps", parameters.steps, 1..=1_000_000_000)?;
    let eps_m = parameters.eps_m.unwrap_or_else(|| suitable_eps_m(points, parameters));
    check_positive("eps", eps_m)?;

    let ground = Ground::new(points, types, eps_m, parameters.on_grid)?;
    let mut starts: Vec<u32> = (0..ground.len() as u32).collect();
    starts.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(parameters.seed));
    starts.truncate(LEAST_STARTS.max((ground.len() as f64 * parameters.starts).ceil() as usize));

    let mut growth = Growth::new(&ground, parameters);
    let finished = if parameters.method == Method::Hybrid {
        // Half the budget is kept for the second part.
        let first = growth.run(Method::All, &starts, 0.5);
        let best: Vec<u32> = growth.top.regions().iter().flat_map(|region| region.nodes.clone()).collect();
        growth.run(Method::Single, &best, 1.0) && first
    } else {
        growth.run(parameters.method, &starts, 1.0)
    };
    let region = |found: &top::Scored| {
        let (places, shape) = ground.contents(&found.nodes, points);
        Region { score: found.score, mix: found.mix, size: found.nodes.len(), places, shape }
    };
    Ok(Regions { top: growth.top.regions().iter().map(region).collect(), eps_m, finished })
}

/// An `eps` at which most points have a few neighbours, and few have a region's worth.
fn suitable_eps_m(points: &[Point], parameters: &Parameters) -> f64 {
    let neighbours = (parameters.max_size / 10).clamp(5, 20);
    let usual = Tree::new(points, Space::Sphere).usual_distance_m(neighbours, 0.5);
    if parameters.on_grid { usual.max(LEAST_EPS_M) } else { usual }
}
