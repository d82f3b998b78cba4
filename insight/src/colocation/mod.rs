//! Which kinds of place stand together.

mod addenda;
mod gaps;
mod instances;
mod json;
mod stored;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use vicus_analysis::colocation::{self, Instance, Level, Mined, Parameters, Pattern, Significance, mine};
use vicus_schema::{Parent, Placetype};

pub use self::gaps::gaps_in_area;
pub use self::stored::StoredRules;
use crate::output::{Row, counted};
use crate::{CountUnder, Error, PlaceList, Report, Result};

/// A pattern is called significant at this false discovery rate.
const DISCOVERY_RATE: f64 = 0.05;

const FEW_PLACES: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub parameters: Parameters,
    pub count_under: CountUnder,
    /// Categories with fewer places are left out.
    pub min_places: usize,
    pub per_locality: bool,
}

pub struct Colocation<'a> {
    places: &'a PlaceList,
    parameters: Parameters,
    parts: Vec<Part<'a>>,
}

/// The places that were mined together: all of them, or one locality's.
struct Part<'a> {
    locality: Option<&'a Parent>,
    instances: Vec<Instance>,
    mined: Mined,
    /// One for each pattern, or none.
    tests: Vec<Significance>,
}

/// A rule as users see it, in JSON, in an addendum and from the API.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Rule {
    antecedent: Vec<String>,
    consequent: String,
    participation_index: f64,
    conditional_probability: f64,
    #[serde(flatten)]
    context: Context,
}

/// What a pattern and its rules have only on request.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Context {
    #[serde(skip_serializing_if = "Option::is_none")]
    locality: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    p_value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    q_value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    significant: Option<bool>,
}

/// A pattern, with the part that it was found in.
#[derive(Clone, Copy)]
struct Found<'a> {
    part: &'a Part<'a>,
    pattern: &'a Pattern,
    test: Option<&'a Significance>,
}

impl Found<'_> {
    fn is_significant(&self) -> Option<bool> {
        self.test.map(|test| test.q_value <= DISCOVERY_RATE)
    }

    fn context(&self) -> Context {
        Context {
            locality: self.part.locality.map(|locality| locality.name.to_string()),
            p_value: self.test.map(|test| test.p_value),
            q_value: self.test.map(|test| test.q_value),
            significant: self.is_significant(),
        }
    }

    fn places(&self) -> usize {
        self.pattern.participants().sum()
    }

    fn participants(&self) -> impl Iterator<Item = Instance> {
        self.part.mined.participants(self.pattern)
    }
}

impl<'a> Colocation<'a> {
    /// `progress` hears of each size as it is done, with the locality if they are mined apart.
    pub fn mine(
        places: &'a PlaceList,
        settings: Settings,
        mut progress: impl FnMut(Option<&str>, &Level),
    ) -> Result<Self> {
        let Settings { parameters, count_under, min_places, per_locality } = settings;
        if places.category_count() == 0 {
            return Err(Error::NoCategories { places: places.len() });
        }
        let mut groups = BTreeMap::<_, (Option<&Parent>, Vec<Instance>)>::new();
        for place in places.all() {
            let locality = per_locality.then(|| places.parent(place, Placetype::Locality)).flatten();
            let group = groups
                .entry(locality.map(|locality| (&locality.name, &locality.id)))
                .or_insert((locality, Vec::new()));
            group.1.extend(places.counted(place, count_under).map(|category| Instance { place, category }));
        }
        if per_locality && groups.keys().all(Option::is_none) {
            return Err(Error::NoLocalities);
        }
        let mut parts = Vec::new();
        for (locality, mut instances) in groups.into_values() {
            let mut totals = vec![0; places.category_count()];
            instances.iter().for_each(|instance| totals[instance.category as usize] += 1);
            instances.retain(|instance| totals[instance.category as usize] >= min_places);
            if !instances.is_empty() {
                let name =
                    locality.map(|locality| locality.name.as_str()).or(per_locality.then_some("No locality"));
                let mined = mine(&places.points, &instances, parameters, |level| progress(name, level))?;
                parts.push(Part { locality, instances, mined, tests: Vec::new() });
            }
        }
        if parts.is_empty() {
            return Err(Error::OnlyRareCategories(min_places));
        }
        Ok(Self { places, parameters, parts })
    }

    /// Gives each pattern a p-value and a q-value.
    pub fn test(&mut self, shuffles: u32, seed: u64) -> Result<()> {
        for part in &mut self.parts {
            part.tests = part.mined.significance(shuffles, seed)?;
        }
        Ok(())
    }

    /// Up to `limit` rules, strongest first.
    pub fn report(&self, limit: usize) -> Report {
        let rules = self.strongest_first();
        let (instances, categories) = self.totals();
        let title = format!(
            "{} from {} among {}",
            counted(rules.len(), "rule"),
            counted(self.patterns().count(), "pattern"),
            counted(instances, "instance")
        );
        let columns = [
            "participation",
            "probability",
            "places",
            "p_value",
            "q_value",
            "significant",
            "locality",
            "rule",
        ];
        let mut report = Report::new(title, &columns, json!({}));
        if categories == 1 {
            report.notes.push("There is only one category, and a pattern needs two.".to_owned());
        } else if self.parameters.k == 1 {
            report.notes.push("A rule needs a k of 2 or more.".to_owned());
        } else if rules.is_empty() {
            report.notes.push("A larger distance, or a lower theta or alpha, may give some.".to_owned());
        } else if rules[0].0.test.is_none() && rules[0].0.places() < FEW_PLACES {
            let note = "Rules on few places may be chance: see --min-places and --significance.";
            report.notes.push(note.to_owned());
        }
        report.left_out = rules.len().saturating_sub(limit);
        for (found, rule) in rules.into_iter().take(limit) {
            let Rule { antecedent, consequent, participation_index, conditional_probability, context } =
                self.describe(found, rule);
            let figures = [participation_index.into(), conditional_probability.into(), found.places().into()];
            let significant = context.significant.map(|is| if is { "yes" } else { "no" });
            let context: [Value; 4] =
                [context.p_value.into(), context.q_value.into(), significant.into(), context.locality.into()];
            let values =
                figures.into_iter().chain(context).chain([spell(&antecedent, &consequent).into()]).collect();
            report.rows.push(Row { values, ..Row::default() });
        }
        report
    }

    /// How many instances were mined, and how many categories.
    fn totals(&self) -> (usize, usize) {
        let mut seen = vec![false; self.places.category_count()];
        self.parts
            .iter()
            .flat_map(|part| &part.instances)
            .for_each(|instance| seen[instance.category as usize] = true);
        (
            self.parts.iter().map(|part| part.instances.len()).sum(),
            seen.into_iter().filter(|&seen| seen).count(),
        )
    }

    fn patterns(&self) -> impl Iterator<Item = Found<'_>> {
        self.parts.iter().flat_map(|part| {
            part.mined.patterns.iter().enumerate().map(move |(at, pattern)| Found {
                part,
                pattern,
                test: part.tests.get(at),
            })
        })
    }

    fn rules(&self) -> impl Iterator<Item = (Found<'_>, &colocation::Rule)> {
        self.patterns().flat_map(|found| found.pattern.rules.iter().map(move |rule| (found, rule)))
    }

    /// Significant ones first, if tested; then by participation index, probability and places a category.
    fn strongest_first(&self) -> Vec<(Found<'_>, &colocation::Rule)> {
        let mut rules: Vec<_> = self.rules().collect();
        // The bits of a positive number are in the same order as its value.
        rules.sort_by_cached_key(|(found, rule)| {
            let support = (found.places() as f64 / found.pattern.categories().len() as f64).to_bits();
            Reverse((
                found.is_significant(),
                found.pattern.participation_index().to_bits(),
                rule.probability.to_bits(),
                support,
            ))
        });
        rules
    }

    fn describe(&self, found: Found<'_>, rule: &colocation::Rule) -> Rule {
        let name = |&category: &u32| self.places.category_name(category).to_owned();
        Rule {
            antecedent: found
                .pattern
                .categories()
                .iter()
                .filter(|&&category| category != rule.consequent)
                .map(name)
                .collect(),
            consequent: name(&rule.consequent),
            participation_index: found.pattern.participation_index(),
            conditional_probability: rule.probability,
            context: found.context(),
        }
    }

    fn parameters(&self) -> Value {
        let Parameters { space, distance, k, theta, alpha } = self.parameters;
        let unit = if space == vicus_analysis::Space::Sphere { "distance_m" } else { "distance" };
        json!({unit: distance, "k": k, "theta": theta, "alpha": alpha})
    }
}

fn spell(antecedent: &[String], consequent: &str) -> String {
    format!("{{{}}} => {consequent}", antecedent.join(", "))
}
