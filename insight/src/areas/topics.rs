use serde_json::{Value, json};
use vicus_analysis::topics::{self, lda};

use super::{Clusters, Outline};
use crate::output::short_name;
use crate::{Error, Report, Result};

/// How many keywords stand for a topic in a legend.
const LEGEND_KEYWORDS: usize = 2;

/// Each cluster is a document, made of its places' keywords.
pub struct Topics<'a> {
    clusters: &'a Clusters<'a>,
    model: topics::Topics,
}

impl<'a> Topics<'a> {
    pub fn fit(clusters: &'a Clusters<'a>, topics: usize, passes: usize, seed: u64) -> Result<Self> {
        if clusters.places.category_count() == 0 {
            return Err(Error::NoCategories { places: clusters.places.len() });
        }
        let documents: Vec<_> =
            (0..clusters.members.len()).map(|cluster| clusters.keywords(cluster)).collect();
        Ok(Self { clusters, model: lda(&documents, topics, passes, seed)? })
    }

    /// The clusters' report with each one's shares, and up to `keywords` for each topic.
    pub fn report(&self, outline: Outline, keywords: usize) -> Result<Report> {
        const AFTER_SIZE: usize = 3;
        let topics: Vec<_> =
            (0..self.model.weights.len()).map(|topic| self.keywords(topic, keywords)).collect();
        let mut report = self.clusters.report(outline)?;
        report.title = format!("Topics of {}", report.title);
        let share_columns = (0..topics.len()).map(|topic| format!("Topic{topic}"));
        report.columns.splice(AFTER_SIZE..AFTER_SIZE, share_columns.chain(["Dominant Topic".to_owned()]));
        report.details += 1;
        for (row, shares) in report.rows.iter_mut().zip(&self.model.shares) {
            let dominant =
                (0..shares.len()).rev().max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
            let shares = shares.iter().map(|share| Value::from((share * 100.0).round() / 100.0));
            row.values.splice(AFTER_SIZE..AFTER_SIZE, shares.chain([dominant.into()]));
            let short = topics[dominant].iter().take(LEGEND_KEYWORDS).map(|(name, _)| short_name(name));
            row.class = format!("Topic{dominant}: {}", short.collect::<Vec<_>>().join(", "));
        }
        let mut listed = Vec::new();
        for (topic, keywords) in topics.iter().enumerate() {
            let terms: Vec<_> = keywords.iter().map(|(name, weight)| format!("{weight:.3}*{name}")).collect();
            report.notes.push(format!("Topic{topic}: {}", terms.join(" + ")));
            let keywords: Value =
                keywords.iter().map(|(name, weight)| json!({"keyword": name, "weight": weight})).collect();
            listed.push(json!({"topic": topic, "keywords": keywords}));
        }
        report.summary.insert("topics".to_owned(), listed.into());
        Ok(report)
    }

    /// The heaviest keywords, each with its pseudo-count over the number of places in clusters.
    fn keywords(&self, topic: usize, count: usize) -> Vec<(&'a str, f64)> {
        let places = self.clusters.members.iter().map(Vec::len).sum::<usize>() as f64;
        // A keyword of no cluster has only its prior.
        let prior = (self.model.weights.len() as f64).recip();
        let mut weights: Vec<(u32, f64)> = (0..)
            .zip(self.model.weights[topic].iter().copied())
            .filter(|&(_, weight)| weight > prior)
            .collect();
        weights.sort_by(|a, b| b.1.total_cmp(&a.1));
        weights
            .iter()
            .take(count)
            .map(|&(keyword, weight)| (self.clusters.places.category_name(keyword), weight / places))
            .collect()
    }
}
