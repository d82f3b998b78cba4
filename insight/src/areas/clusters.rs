use std::str::FromStr;

use rayon::prelude::*;
use serde_json::{Value, json};
use vicus_analysis::dbscan::{Clustering, dbscan, suitable_eps_m};
use vicus_analysis::hdbscan::hdbscan;
use vicus_analysis::keywords::frequencies;
use vicus_analysis::shapes;
use vicus_schema::{Point, Shape};

use crate::output::{Row, area, area_m2, counted, dot};
use crate::{Error, PlaceList, Report, Result};

const TOP_KEYWORDS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Algorithm {
    /// Without `eps_m`, one is chosen to suit the places.
    Dbscan {
        eps_m: Option<f64>,
        min_points: usize,
    },
    Hdbscan {
        min_points: usize,
        min_samples: usize,
    },
}

impl Algorithm {
    pub const USUAL_MIN_POINTS: usize = 10;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outline {
    Hull,
    Discs,
    LocalHulls,
}

impl FromStr for Outline {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "hull" => Ok(Self::Hull),
            "discs" => Ok(Self::Discs),
            "local-hulls" => Ok(Self::LocalHulls),
            _ => Err(Error::UnknownShape(name.to_owned())),
        }
    }
}

pub struct Clusters<'a> {
    pub(super) places: &'a PlaceList,
    /// The places of each cluster, and its name once it has one.
    pub(super) members: Vec<Vec<u32>>,
    pub(super) names: Vec<Option<String>>,
    clustering: Clustering,
    settings: Value,
    description: String,
}

impl<'a> Clusters<'a> {
    pub fn find(places: &'a PlaceList, algorithm: Algorithm) -> Result<Self> {
        let (clustering, settings, description) = match algorithm {
            Algorithm::Dbscan { eps_m, min_points } => {
                let eps_m = eps_m.map_or_else(|| suitable_eps_m(&places.points, min_points), Ok)?;
                let settings = json!({"algorithm": "dbscan", "eps_m": eps_m, "min_points": min_points});
                (
                    dbscan(&places.points, eps_m, min_points)?,
                    settings,
                    format!("DBSCAN, eps {eps_m} m, min points {min_points}"),
                )
            }
            Algorithm::Hdbscan { min_points, min_samples } => {
                let settings =
                    json!({"algorithm": "hdbscan", "min_points": min_points, "min_samples": min_samples});
                (
                    hdbscan(&places.points, min_points, min_samples)?,
                    settings,
                    format!("HDBSCAN, min points {min_points}"),
                )
            }
        };
        let mut members = vec![Vec::new(); clustering.eps_m.len()];
        for (place, label) in (0..).zip(&clustering.labels) {
            label.iter().for_each(|&cluster| members[cluster as usize].push(place));
        }
        Ok(Self { places, names: vec![None; members.len()], members, clustering, settings, description })
    }

    /// A row for each cluster, in order of id.
    pub fn report(&self, outline: Outline) -> Result<Report> {
        let row = |cluster: usize| {
            let shape = self.shape(cluster, outline)?;
            let (size, name) = (self.members[cluster].len(), self.names[cluster].as_deref());
            let eps_m = self.clustering.eps_m[cluster];
            let values = vec![
                cluster.into(),
                name.into(),
                size.into(),
                self.top_keywords(cluster).into(),
                area_m2(&shape).into(),
                eps_m.into(),
            ];
            let class =
                name.map_or_else(|| format!("Cluster {cluster} ({size})"), |name| format!("{name} ({size})"));
            Ok(Row { values, shape: Some(shape), class })
        };
        let rows = (0..self.members.len()).into_par_iter().map(row).collect::<Result<_>>()?;
        let report = self.headed(&["cluster_id", "name", "size", "keywords", "area_m2", "eps_m"]);
        Ok(Report { rows, details: 2, ranked_by: Some(2), ..report })
    }

    /// A row for each place, in order. Noise is cluster -1.
    pub fn points_report(&self) -> Report {
        let row = |(place, label): (u32, &Option<u32>)| {
            let point = self.places.point(place);
            let cluster = label.map_or(-1, i64::from);
            Row {
                values: vec![
                    self.places.id(place).into(),
                    self.places.name(place).into(),
                    cluster.into(),
                    point.lat.into(),
                    point.lon.into(),
                ],
                shape: Some(dot(point)),
                class: label.map_or_else(|| "Noise".to_owned(), |cluster| format!("Cluster {cluster}")),
            }
        };
        let rows = (0..).zip(&self.clustering.labels).map(row).collect();
        Report { rows, ..self.headed(&["id", "name", "cluster_id", "lat", "lon"]) }
    }

    fn headed(&self, columns: &[&str]) -> Report {
        let (clusters, places) = (self.members.len(), self.places.len());
        let clustered: usize = self.members.iter().map(Vec::len).sum();
        let title = format!(
            "{} with {clustered} of {} ({})",
            counted(clusters, "cluster"),
            counted(places, "place"),
            self.description
        );
        let summary = json!({"parameters": self.settings, "places": places, "clusters": clusters, "noise": places - clustered});
        let mut report = Report::new(title, columns, summary);
        if clusters == 0 {
            let note = "DBSCAN needs min points places within eps of one, and HDBSCAN two groups of that many on different spots.";
            report.notes.push(note.to_owned());
        }
        report
    }

    pub(super) fn shape(&self, cluster: usize, outline: Outline) -> Result<Shape> {
        let (points, eps_m) = (self.points(cluster), self.clustering.eps_m[cluster]);
        Ok(area(match outline {
            Outline::Hull => shapes::hull(&points),
            Outline::Discs => shapes::discs(&points, eps_m)?,
            Outline::LocalHulls => shapes::local_hulls(&points, eps_m)?,
        }))
    }

    fn points(&self, cluster: usize) -> Vec<Point> {
        self.members[cluster].iter().map(|&place| self.places.point(place)).collect()
    }

    /// The member nearest to the cluster's middle.
    pub(super) fn centre(&self, cluster: usize) -> u32 {
        let median = |of: fn(&Point) -> f64| {
            let mut values: Vec<f64> = self.points(cluster).iter().map(of).collect();
            *values.select_nth_unstable_by(self.members[cluster].len() / 2, f64::total_cmp).1
        };
        let middle = Point { lat: median(|point| point.lat), lon: median(|point| point.lon) };
        // The bits of a distance are in the same order as its value.
        let apart = |place: &u32| self.places.point(*place).metres_to(middle).to_bits();
        self.members[cluster].iter().copied().min_by_key(apart).unwrap_or_default()
    }

    pub(super) fn keywords(&self, cluster: usize) -> Vec<(u32, u32)> {
        frequencies(self.members[cluster].iter().flat_map(|&place| self.places.keywords(place)))
    }

    pub(super) fn top_keywords(&self, cluster: usize) -> Vec<&str> {
        self.keywords(cluster)
            .iter()
            .take(TOP_KEYWORDS)
            .map(|&(keyword, _)| self.places.category_name(keyword))
            .collect()
    }
}
