//! Where a rule's antecedent stands and its consequent is missing.
//!
//! Here a place counts under every category it has, since a café that is also a bakery leaves no
//! room for another.

use serde_json::json;
use vicus_analysis::Space;
use vicus_analysis::colocation::{Gap, gaps};
use vicus_index::{Circle, Filter, Reader};
use vicus_schema::{EARTH_RADIUS_M, Rect};

use super::{Colocation, spell};
use crate::output::{Picture, Row, counted, dot, short_name};
use crate::{Error, PlaceList, Report, Result};

/// No further rule is looked at after this many rules, or gaps.
const MOST_RULES: usize = 1000;
const ENOUGH_GAPS: usize = 100_000;

const COLUMNS: [&str; 10] =
    ["rule", "name", "category", "nearest", "lat", "lon", "id", "gid", "antecedent", "consequent"];

impl Colocation<'_> {
    /// By rule, strongest first, and then the farthest from a consequent first.
    pub fn gaps(&self) -> Result<Report> {
        let mut holders = vec![Vec::new(); self.places.category_count()];
        for place in self.places.all() {
            self.places.categories(place).iter().for_each(|&category| holders[category as usize].push(place));
        }
        let mut rules = self.strongest_first();
        rules.retain(|(_, rule)| rule.probability < 1.0);
        let (mut rows, mut done) = (Vec::new(), 0);
        while done < rules.len().min(MOST_RULES) && rows.len() < ENOUGH_GAPS {
            let (found, rule) = rules[done];
            done += 1;
            let is_local = |place: &u32| {
                found.part.locality.is_none_or(|own| {
                    self.places.parent(*place, own.placetype).is_some_and(|other| other.id == own.id)
                })
            };
            let antecedent =
                found.pattern.categories().iter().filter(|&&category| category != rule.consequent);
            let standing: Vec<Vec<u32>> = antecedent
                .map(|&category| holders[category as usize].iter().copied().filter(is_local).collect())
                .collect();
            let (space, distance) = (self.parameters.space, self.parameters.distance);
            let found_gaps =
                gaps(&self.places.points, &standing, &holders[rule.consequent as usize], space, distance)?;
            let rule = self.describe(found, rule);
            rows.extend(
                found_gaps.iter().map(|gap| row(self.places, &rule.antecedent, &rule.consequent, gap)),
            );
        }
        let title = format!(
            "{} in {done} of the {} with exceptions",
            counted(rows.len(), "gap"),
            counted(rules.len(), "rule")
        );
        Ok(Report {
            rows,
            details: 4,
            picture: Picture::Classes(self.parameters.space),
            ..Report::new(title, &COLUMNS, json!({}))
        })
    }
}

/// One rule's gaps within the filter's boundaries. Places just outside still count as neighbours.
pub fn gaps_in_area(
    reader: &dyn Reader,
    filter: &Filter,
    antecedent: &[String],
    consequent: &str,
    distance_m: f64,
    limit: usize,
) -> Result<Report> {
    let categories: Vec<_> = antecedent.iter().cloned().chain([consequent.to_owned()]).collect();
    for name in &categories {
        if reader.count(&Filter { categories: vec![name.clone()], ..Filter::default() })? == 0 {
            return Err(Error::UnknownCategory(name.clone()));
        }
    }
    // A parent cannot be widened, but the box round its places can.
    let of_parent = match filter.parent_ids.is_empty() {
        true => None,
        false => {
            let standing = Filter { categories: antecedent.to_vec(), ..filter.clone() };
            Rect::around(&PlaceList::from_index(reader, &standing, limit)?.points)
        }
    };
    let around = Filter {
        categories,
        parent_ids: if of_parent.is_some() { Vec::new() } else { filter.parent_ids.clone() },
        rect: of_parent.or(filter.rect).map(|rect| widened(rect, distance_m)),
        circle: filter.circle.map(|circle| Circle { radius_m: circle.radius_m + distance_m, ..circle }),
        ..filter.clone()
    };
    let places = PlaceList::from_index(reader, &around, limit)?;
    let holders = |name: &str| Vec::from_iter(places.all().filter(|&place| places.is_in(place, name)));
    let standing: Vec<_> = antecedent.iter().map(|name| holders(name)).collect();
    let mut found = gaps(&places.points, &standing, &holders(consequent), Space::Sphere, distance_m)?;
    found.retain(|gap| {
        let place = gap.instance.place;
        let has_parent =
            places.parents(place).iter().any(|parent| filter.parent_ids.iter().any(|id| *id == parent.id));
        filter.bounds_hold(places.point(place)) && (has_parent || filter.parent_ids.is_empty())
    });
    let rows = found.iter().map(|gap| row(&places, antecedent, consequent, gap)).collect();
    let mut report = Report {
        rows,
        ..Report::new(spell(antecedent, consequent), &COLUMNS, json!({"distance_m": distance_m}))
    };
    // The nearest may lie outside what was read.
    report.remove_column("nearest");
    Ok(report)
}

fn row(places: &PlaceList, antecedent: &[String], consequent: &str, gap: &Gap) -> Row {
    let (place, rule) = (gap.instance.place, spell(antecedent, consequent));
    let point = places.point(place);
    let values = vec![
        rule.into(),
        places.name(place).into(),
        antecedent[gap.instance.category as usize].as_str().into(),
        gap.nearest.map(|distance| (distance * 100.0).round() / 100.0).into(),
        point.lat.into(),
        point.lon.into(),
        places.id(place).into(),
        places.gid(place).to_string().into(),
        antecedent.into(),
        consequent.into(),
    ];
    let standing: Vec<&str> = antecedent.iter().map(|category| short_name(category)).collect();
    let class = format!("{} without {}", standing.join(" and "), short_name(consequent));
    Row { values, shape: Some(dot(point)), class }
}

/// A box that holds everything within `metres` of the given one.
fn widened(rect: Rect, metres: f64) -> Rect {
    let north = (metres / EARTH_RADIUS_M).to_degrees();
    let (min_lat, max_lat) = ((rect.min_lat - north).max(-90.0), (rect.max_lat + north).min(90.0));
    let east = north / min_lat.abs().max(max_lat.abs()).to_radians().cos();
    let (min_lon, max_lon) = (rect.min_lon - east, rect.max_lon + east);
    let wraps = min_lon < -180.0 || max_lon > 180.0;
    if wraps {
        Rect { min_lon: -180.0, min_lat, max_lon: 180.0, max_lat }
    } else {
        Rect { min_lon, min_lat, max_lon, max_lat }
    }
}
