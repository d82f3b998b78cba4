//! HDBSCAN in metres, after Campello, Moulavi and Sander, "Density-based clustering based on
//! hierarchical density estimates" (2013), with clusters chosen by excess of mass.

use rayon::prelude::*;
use vicus_schema::Point;

use crate::Space;
use crate::dbscan::{Clustering, MAX_MIN_POINTS};
use crate::error::{Result, check_limit, check_range};
use crate::spanning_tree::{Forest, spanning_tree};
use crate::tree::Tree;

/// Points nearer than this are on one spot, where no cluster splits and density stays finite.
const ONE_SPOT_M: f64 = 0.001;

const MAX_NEIGHBOURS: u64 = 200_000_000;

/// Two parts join. A part is a site or, counting on from the sites, an earlier merge.
struct Merge {
    parts: [usize; 2],
    distance_m: f64,
    size: usize,
}

/// A cluster of the condensed tree. Parents come before their children, and the root is first.
struct Cluster {
    parent: usize,
    born_m: f64,
    stability: f64,
}

/// A point's core distance is that to its `min_samples`th nearest, counting itself. Clusters are
/// numbered by their first point, and each one's `eps_m` is the distance at its birth.
pub fn hdbscan(points: &[Point], min_cluster_size: usize, min_samples: usize) -> Result<Clustering> {
    check_range("min points", min_cluster_size, 2..=MAX_MIN_POINTS)?;
    check_range("min samples", min_samples, 1..=MAX_MIN_POINTS)?;
    let neighbours = points.len() as u64 * min_samples as u64;
    check_limit(
        neighbours,
        MAX_NEIGHBOURS,
        "nearest neighbours (places times min samples)",
        "use fewer min samples or fewer places",
    )?;
    let mut clustering = Clustering { labels: vec![None; points.len()], eps_m: Vec::new() };
    if points.len() < min_samples.max(2) {
        return Ok(clustering);
    }
    let tree = Tree::new(points, Space::Sphere);
    let (clusters, homes) = condense(&single_linkage(&tree, min_samples), min_cluster_size);
    let kept = select(&clusters);

    let mut chosen = vec![None; points.len()];
    for (site, &home) in tree.sites.iter().zip(&homes) {
        chosen[site.index as usize] = kept[home];
    }
    let mut numbers = vec![None; clusters.len()];
    for (label, cluster) in clustering.labels.iter_mut().zip(chosen) {
        *label = cluster.map(|cluster| {
            *numbers[cluster].get_or_insert_with(|| {
                clustering.eps_m.push(clusters[cluster].born_m);
                clustering.eps_m.len() as u32 - 1
            })
        });
    }
    Ok(clustering)
}

fn single_linkage(tree: &Tree, min_samples: usize) -> Vec<Merge> {
    let sites = tree.sites.len();
    let mut edges = spanning_tree(tree, &tree.core_distances(min_samples, 1));
    edges.par_sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut forest = Forest::new(2 * sites);
    let mut merges: Vec<Merge> = Vec::with_capacity(edges.len());
    for edge in edges {
        let roots = edge.ends.map(|site| forest.root(site));
        for root in roots {
            forest.attach(root, (sites + merges.len()) as u32);
        }
        let parts = roots.map(|root| root as usize);
        let size = parts.iter().map(|&part| size_of(part, sites, &merges)).sum();
        merges.push(Merge { parts, distance_m: Space::Sphere.distance(edge.weight).max(ONE_SPOT_M), size });
    }
    merges
}

fn size_of(part: usize, sites: usize, merges: &[Merge]) -> usize {
    part.checked_sub(sites).map_or(1, |merge| merges[merge].size)
}

/// The clusters, and for each part the last cluster that it was in.
fn condense(merges: &[Merge], min_cluster_size: usize) -> (Vec<Cluster>, Vec<usize>) {
    let sites = merges.len() + 1;
    let mut clusters = vec![Cluster { parent: 0, born_m: f64::INFINITY, stability: 0.0 }];
    let mut homes = vec![0; sites + merges.len()];
    for (at, merge) in merges.iter().enumerate().rev() {
        let home = homes[sites + at];
        let sizes = merge.parts.map(|part| size_of(part, sites, merges));
        let splits = merge.distance_m > ONE_SPOT_M && sizes.iter().all(|&size| size >= min_cluster_size);
        for (part, size) in merge.parts.into_iter().zip(sizes) {
            // The points of a merge that is too small have left already, higher up.
            if merge.size >= min_cluster_size && (splits || size < min_cluster_size) {
                clusters[home].stability +=
                    size as f64 * (merge.distance_m.recip() - clusters[home].born_m.recip());
            }
            homes[part] = if splits { clusters.len() } else { home };
            if splits {
                clusters.push(Cluster { parent: home, born_m: merge.distance_m, stability: 0.0 });
            }
        }
    }
    (clusters, homes)
}

/// For each cluster, the kept one that it is or lies in. The root is never kept.
fn select(clusters: &[Cluster]) -> Vec<Option<usize>> {
    let mut below = vec![0.0; clusters.len()];
    for (at, cluster) in clusters.iter().enumerate().skip(1).rev() {
        below[cluster.parent] += cluster.stability.max(below[at]);
    }
    let mut kept = vec![None; clusters.len()];
    for (at, cluster) in clusters.iter().enumerate().skip(1) {
        kept[at] = kept[cluster.parent].or((cluster.stability >= below[at]).then_some(at));
    }
    kept
}
