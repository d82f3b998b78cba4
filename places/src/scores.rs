//! Everything that is scored at a point, as the API, the command line and a batch show it.

use serde::ser::{Serialize, Serializer};
use vicus_index::{Reader, Result};
use vicus_schema::Point;

use crate::Places;
use crate::attractiveness::{self, Aggregator, Contribution};
use crate::density::RADII_M;
use crate::location::{self, Venue};
use crate::sphere::Boxes;

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Scores<'a> {
    pub point: Point,
    /// Where the location scores are ranked. Absent where the data names no city, or a very small one.
    pub city: Option<String>,
    /// From 0 to 99, at each of [`RADII_M`].
    #[serde(serialize_with = "by_radius")]
    pub scores: Vec<(&'a str, [u8; 3])>,
    pub aggregator: Aggregator,
    /// Every group of the rules, by name.
    #[serde(serialize_with = "as_object")]
    pub attractiveness: Vec<(&'a str, f64)>,
    pub top_venues: Vec<Venue>,
    pub transport: Vec<Venue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explain: Option<Vec<Contribution>>,
}

fn as_object<S: Serializer>(pairs: &[(&str, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}

fn by_radius<S: Serializer>(scores: &[(&str, [u8; 3])], serializer: S) -> Result<S::Ok, S::Error> {
    struct Row([u8; 3]);
    impl Serialize for Row {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(RADII_M.iter().zip(self.0))
        }
    }
    serializer.collect_map(scores.iter().map(|(group, row)| (group, Row(*row))))
}

impl Places {
    /// A point with nothing near scores zero.
    pub fn scores(
        &self,
        reader: &dyn Reader,
        point: Point,
        aggregator: Aggregator,
        explain: bool,
    ) -> Result<Scores<'_>> {
        let atlas = self.atlas(reader);
        let mut explain = explain.then(Vec::new);
        let reach = Boxes::around(point.into(), self.vocabulary.ranges_m.last().copied().unwrap_or(0.0));
        let tiles = atlas.tiles(reader, reach);
        let attractiveness =
            attractiveness::at(&self.vocabulary, tiles, point, aggregator, explain.as_mut())?;
        let around = location::at(&atlas, reader, point)?;
        Ok(Scores {
            point,
            city: around.city,
            scores: self.scored_groups().zip(around.scores).collect(),
            aggregator,
            attractiveness: self
                .vocabulary
                .rule_groups
                .iter()
                .map(String::as_str)
                .zip(attractiveness)
                .collect(),
            top_venues: around.top_venues,
            transport: around.transport,
            explain,
        })
    }

    /// The header above [`Self::score_cells`].
    pub fn score_columns(&self) -> Vec<String> {
        let scores =
            self.scored_groups().flat_map(|group| RADII_M.map(|radius| format!("score_{group}_{radius}")));
        scores
            .chain(self.vocabulary.rule_groups.iter().map(|group| format!("attractiveness_{group}")))
            .collect()
    }

    /// A point's location scores and attractiveness, for a row of a table.
    pub fn score_cells(&self, reader: &dyn Reader, point: Point) -> Result<Vec<String>> {
        let all = self.scores(reader, point, Aggregator::Sum, false)?;
        let scores = all.scores.iter().flat_map(|(_, row)| row.map(|score| score.to_string()));
        Ok(scores.chain(all.attractiveness.iter().map(|(_, value)| format!("{value:.3}"))).collect())
    }

    fn scored_groups(&self) -> impl Iterator<Item = &str> {
        let groups = &self.vocabulary.groups;
        groups.scored().iter().map(|group| groups.names()[group].as_str())
    }
}

#[cfg(test)]
mod tests;
