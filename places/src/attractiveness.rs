//! OSMToolset's attractiveness: each place's influence, falling in a straight line to zero at its range.

use std::str::FromStr;
use std::sync::Arc;

use serde::Serialize;
use vicus_index::Result;
use vicus_schema::Point;

use crate::kind::Vocabulary;
use crate::sphere::Disc;
use crate::tile::Tile;

/// How a group's contributions become one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Aggregator {
    #[default]
    Sum,
    Max,
    Mean,
    Count,
}

impl FromStr for Aggregator {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "sum" => Ok(Self::Sum),
            "max" => Ok(Self::Max),
            "mean" => Ok(Self::Mean),
            "count" => Ok(Self::Count),
            _ => Err(format!("'{name}' is not an aggregator: use sum, max, mean or count")),
        }
    }
}

/// One place's part in a group's attractiveness, under OSMToolset's column names.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Contribution {
    pub gid: String,
    pub name: String,
    pub group: String,
    pub influence: f64,
    pub range: f64,
    pub attractiveness: f64,
    pub poidistance: f64,
    pub lat: f64,
    pub lon: f64,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    max: f64,
    count: f64,
}

/// A value for each of the vocabulary's groups, from the tiles within its longest range. With `explain`, it also lists every contributor
/// there, by group and then the greatest first.
pub(crate) fn at(
    vocabulary: &Vocabulary,
    tiles: impl Iterator<Item = Result<Arc<Tile>>>,
    point: Point,
    aggregator: Aggregator,
    mut explain: Option<&mut Vec<Contribution>>,
) -> Result<Vec<f64>> {
    let discs: Vec<_> = vocabulary.ranges_m.iter().map(|range| (Disc::new(point, *range), *range)).collect();
    let mut tallies = vec![Tally::default(); vocabulary.rule_groups.len()];
    for tile in tiles {
        let tile = tile?;
        for (pulls, (disc, range)) in tile.pulls.iter().zip(&discs) {
            pulls.within(disc).for_each(|(pull, gap)| {
                let metres = gap.metres();
                let value = pull.influence * (range - metres) / range;
                if value <= 0.0 {
                    return;
                }
                let tally = &mut tallies[pull.group];
                *tally =
                    Tally { sum: tally.sum + value, max: tally.max.max(value), count: tally.count + 1.0 };
                if let Some(rows) = &mut explain {
                    let place = tile.place(&pull.spot);
                    rows.push(Contribution {
                        gid: place.gid.to_string(),
                        name: place.name.to_string(),
                        group: vocabulary.rule_groups[pull.group].clone(),
                        influence: pull.influence,
                        range: *range,
                        attractiveness: value,
                        poidistance: metres,
                        lat: place.point.lat,
                        lon: place.point.lon,
                    });
                }
            });
        }
    }
    if let Some(rows) = explain {
        rows.sort_by(|a, b| {
            a.group.cmp(&b.group).then(b.attractiveness.total_cmp(&a.attractiveness)).then(a.gid.cmp(&b.gid))
        });
    }
    let value = |tally: &Tally| match aggregator {
        Aggregator::Sum => tally.sum,
        Aggregator::Max => tally.max,
        Aggregator::Mean => tally.sum / tally.count.max(1.0),
        Aggregator::Count => tally.count,
    };
    Ok(tallies.iter().map(value).collect())
}

#[cfg(test)]
mod tests {
    use serde_json::Value;
    use vicus_importer::{Table, TableOptions};
    use vicus_schema::Record;

    use super::*;
    use crate::testing::{place, vocabulary};
    use crate::tile::TileBuilder;

    /// The tile is built straight from the file, because an index would round its seventh decimal.
    #[test]
    fn every_value_equals_the_reference() {
        let pois = include_str!("../../analysis/tests/data/helsinki-pois.csv");
        let expected: Value =
            serde_json::from_str(include_str!("../tests/data/attractiveness.json")).unwrap();
        let vocabulary = vocabulary();
        let mut builder = TileBuilder::new(&vocabulary);
        for row in Table::from_reader("pois", std::io::Cursor::new(pois), &TableOptions::default()).unwrap() {
            let row = row.unwrap();
            let point = Point { lat: row.get(4).parse().unwrap(), lon: row.get(5).parse().unwrap() };
            builder.add(&Record { point, ..place(row.get(0), 0.0, 0.0, &[row.get(6)]) });
        }
        let tile = Arc::new(builder.finish());
        let is_close = |ours: f64, theirs: &Value| (ours - theirs.as_f64().unwrap_or(0.0)).abs() < 1e-6;
        for case in expected["points"].as_array().unwrap() {
            let point = serde_json::from_value(case.clone()).unwrap();
            for name in ["sum", "max", "count"] {
                let mut rows = Vec::new();
                let tiles = [Ok(tile.clone())].into_iter();
                let values = at(&vocabulary, tiles, point, name.parse().unwrap(), Some(&mut rows)).unwrap();
                for (group, value) in vocabulary.rule_groups.iter().zip(values) {
                    assert!(is_close(value, &case[name][group]), "{} {name} {group}: {value}", case["name"]);
                }
                for row in case["explain"].as_array().into_iter().flatten() {
                    let ours = rows.iter().find(|ours| row["id"] == ours.name).unwrap();
                    assert_eq!(row["group"], ours.group);
                    assert!(is_close(ours.poidistance, &row["poidistance"]), "{row}");
                    assert!(is_close(ours.attractiveness, &row["attractiveness"]), "{row}");
                }
            }
        }
    }
}
