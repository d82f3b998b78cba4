//! Everything that is scored at a point, as the API, the command line and a batch show it.

use serde::ser::{Serialize, Serializer};
use vicus_index::{Reader, Result};
use vicus_schema::Point;

use crate::Places;
use crate::atlas::Atlas;
use crate::attractiveness::{self, Aggregator, Contribution};
use crate::density::{LONGEST_WALK_M, RADII_M};
use crate::location::{self, Surroundings, Venue};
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
        self.complete(&atlas, reader, location::at(&atlas, reader, point)?, aggregator, explain)
    }

    /// The same without `explain`, or nothing if it would take long: if places must first be read, or a city measured.
    pub fn scores_at_hand(
        &self,
        reader: &dyn Reader,
        point: Point,
        aggregator: Aggregator,
    ) -> Result<Option<Scores<'_>>> {
        let atlas = self.atlas(reader);
        if !atlas.holds(&self.reach(point)) {
            return Ok(None);
        }
        let around = location::at(&atlas, reader, point)?;
        let is_measured = around.whereabouts.iter().all(|here| atlas.yardsticks.known(here).is_some());
        is_measured.then(|| self.complete(&atlas, reader, around, aggregator, false)).transpose()
    }

    /// Holds every place that can count at the point.
    fn reach(&self, point: Point) -> Boxes {
        Boxes::around(point.into(), self.vocabulary.ranges_m.iter().copied().fold(LONGEST_WALK_M, f64::max))
    }

    fn complete(
        &self,
        atlas: &Atlas,
        reader: &dyn Reader,
        around: Surroundings,
        aggregator: Aggregator,
        explain: bool,
    ) -> Result<Scores<'_>> {
        let point = around.point;
        let mut explain = explain.then(Vec::new);
        let tiles = atlas.tiles(reader, self.reach(point));
        let attractiveness =
            attractiveness::at(&self.vocabulary, tiles, point, aggregator, explain.as_mut())?;
        let yardstick = around.whereabouts.map(|here| atlas.yardstick(reader, &here)).transpose()?;
        let scores = self.scored_groups().map(|(group, name)| {
            (name, yardstick.as_ref().map_or([0; 3], |city| city.scores(group, around.densities.0[group])))
        });
        Ok(Scores {
            point,
            scores: scores.collect(),
            city: yardstick.and_then(|yardstick| yardstick.city.clone()),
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
        let scores = self
            .scored_groups()
            .flat_map(|(_, group)| RADII_M.map(|radius| format!("score_{group}_{radius}")));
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

    fn scored_groups(&self) -> impl Iterator<Item = (usize, &str)> {
        let groups = &self.vocabulary.groups;
        groups.scored().iter().map(|group| (group, groups.names()[group].as_str()))
    }
}

#[cfg(test)]
mod tests;
