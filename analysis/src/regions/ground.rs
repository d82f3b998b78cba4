//! The graph that regions grow on. Its nodes are points, or the cells of a grid.

use geo::{MultiPolygon, unary_union};
use vicus_schema::Point;

use crate::error::Result;
use crate::graph::Graph;
use crate::grid::{Cell, CellSize, Lattice};
use crate::keywords::frequencies;
use crate::tree::Tree;
use crate::{Space, shapes};

/// In cells: reaches a cell's diagonal neighbours and no others.
const CELL_REACH: f64 = 1.5;

pub(super) struct Ground {
    tree: Tree,
    space: Space,
    eps: f64,
    pub graph: Graph,
    /// For each node, its types with their counts.
    pub types: Vec<Vec<(u32, u32)>>,
    /// Every type in the data.
    pub all_types: Vec<u32>,
    grid: Option<(Lattice, Vec<Cell>)>,
}

impl Ground {
    pub(super) fn new(points: &[Point], types: &[u32], eps_m: f64, on_grid: bool) -> Result<Self> {
        let lattice = on_grid.then(|| Lattice::new(points, CellSize::Metres(eps_m))).transpose()?;
        let grid = lattice.map(|lattice| (lattice, lattice.cells(points)));
        let (tree, space, eps) = match &grid {
            None => (Tree::new(points, Space::Sphere), Space::Sphere, eps_m),
            Some((lattice, cells)) => {
                let positions = cells.iter().map(|cell| lattice.position(cell.id));
                let centres: Vec<Point> =
                    positions.map(|(x, y)| Point { lon: x as f64, lat: y as f64 }).collect();
                (Tree::new(&centres, Space::Plane), Space::Plane, CELL_REACH)
            }
        };
        let graph = Graph::within(&tree, space.reach(eps), "use a smaller eps, or a grid")?;
        let all_types = frequencies(types.iter().copied()).into_iter().map(|(kind, _)| kind).collect();
        let mut ground = Self { tree, space, eps, graph, types: Vec::new(), all_types, grid };
        let count = |node| frequencies(ground.places(node).iter().map(|&place| types[place as usize]));
        ground.types = (0..ground.len() as u32).map(count).collect();
        Ok(ground)
    }

    pub(super) fn len(&self) -> usize {
        self.tree.sites.len()
    }

    fn places(&self, node: u32) -> &[u32] {
        let index = &self.tree.sites[node as usize].index;
        self.grid.as_ref().map_or(std::slice::from_ref(index), |(_, cells)| &cells[*index as usize].places)
    }

    /// Up to `count` nodes round `start`, the nearest last, as far as the first jump of more than `eps`.
    pub(super) fn around(&self, start: u32, count: usize) -> Vec<u32> {
        let mut found = Vec::new();
        self.tree.nearest(&self.tree.sites[start as usize].vector, count, &mut found);
        let radius = |at: usize| self.space.distance(found[at].0);
        let end = (1..found.len()).find(|&at| radius(at) - radius(at - 1) > self.eps).unwrap_or(found.len());
        found[..end].iter().rev().map(|&(_, node)| node).collect()
    }

    /// The places of some nodes, in order, and their hull or cells.
    pub(super) fn contents(&self, nodes: &[u32], points: &[Point]) -> (Vec<u32>, MultiPolygon) {
        let mut places: Vec<u32> = nodes.iter().flat_map(|&node| self.places(node)).copied().collect();
        places.sort_unstable();
        let shape = match &self.grid {
            None => shapes::hull(&places.iter().map(|&place| points[place as usize]).collect::<Vec<_>>()),
            Some((lattice, cells)) => {
                let outline =
                    |&node: &u32| lattice.outline(cells[self.tree.sites[node as usize].index as usize].id);
                unary_union(&nodes.iter().map(outline).collect::<Vec<_>>())
            }
        };
        (places, shape)
    }
}
