//! What a place's categories mean, by the table of groups and the attractiveness rules.

use vicus_importer::{TagRule, TagRules};

use crate::groups::{GroupSet, Groups, Row, plain};

const NAICS: &str = "naics:";

/// The meaning of one list of categories. Many places share each.
pub(crate) struct Kind {
    /// The categories of a Places result.
    pub(crate) shown: Vec<String>,
    /// What a category filter finds it by, each [`plain`].
    labels: Vec<String>,
    pub(crate) groups: GroupSet,
    /// At most one for each group of the rules.
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// A position in [`Vocabulary::rule_groups`].
    pub(crate) group: usize,
    /// A position in [`Vocabulary::ranges_m`].
    pub(crate) range: usize,
    pub(crate) influence: f64,
}

impl Kind {
    pub(crate) fn bytes(&self) -> usize {
        let texts = self.shown.iter().chain(&self.labels).map(|text| size_of::<String>() + text.len());
        size_of::<Self>() + size_of_val(&*self.rules) + texts.sum::<usize>()
    }
}

/// The categories of a filter.
pub(crate) struct Wanted(Vec<String>);

impl Wanted {
    /// Nothing for an empty list, which allows every place.
    pub(crate) fn new(categories: &[String]) -> Option<Self> {
        (!categories.is_empty()).then(|| Self(categories.iter().map(|category| plain(category)).collect()))
    }

    /// Whether each kind is wanted. A NAICS code finds the codes that it begins.
    pub(crate) fn among(&self, kinds: &[Kind]) -> Vec<bool> {
        let fits = |label: &String| {
            self.0
                .iter()
                .any(|wanted| label == wanted || (wanted.starts_with(NAICS) && label.starts_with(wanted)))
        };
        kinds.iter().map(|kind| kind.labels.iter().any(fits)).collect()
    }
}

pub(crate) struct Vocabulary {
    pub(crate) groups: Groups,
    rules: TagRules,
    /// Each rule's key if it takes any value, and else its value, [`plain`]: the word that the rule answers to.
    rule_words: Vec<(String, TagRule)>,
    /// Sorted.
    pub(crate) rule_groups: Vec<String>,
    /// The rules' different ranges, rising.
    pub(crate) ranges_m: Vec<f64>,
}

impl Vocabulary {
    pub(crate) fn new(groups: Groups, rules: TagRules) -> Self {
        let word = |rule: &TagRule| plain(if rule.value == "*" { &rule.key } else { &rule.value });
        let in_force =
            || rules.iter().filter_map(|rule| rules.find(&rule.key, &rule.value).map(|won| (rule, won)));
        let rule_words = in_force().map(|(rule, won)| (word(rule), won.clone())).collect();
        let mut rule_groups: Vec<_> =
            rules.iter().map(|rule| rule.group.clone()).filter(|name| !name.is_empty()).collect();
        rule_groups.sort();
        rule_groups.dedup();
        let mut ranges_m: Vec<_> =
            rules.iter().map(|rule| rule.range_m).filter(|range| *range > 0.0).collect();
        ranges_m.sort_by(f64::total_cmp);
        ranges_m.dedup();
        Self { groups, rules, rule_words, rule_groups, ranges_m }
    }

    /// `diets` are further tags that only add groups.
    pub(crate) fn kind(&self, categories: &[String], diets: &[String]) -> Kind {
        // `shop` beside `shop:books` is only that tag's key.
        let is_key = |category: &str| {
            categories.iter().any(|other| split_tag(other).is_some_and(|(key, _)| key == category))
        };
        let own: Vec<_> =
            categories.iter().filter(|category| !is_key(category)).map(|c| (c.as_str(), plain(c))).collect();
        let rows = |find: for<'a> fn(&'a Groups, &str) -> Option<&'a Row>| -> Vec<_> {
            own.iter().filter_map(|(category, key)| Some((*category, find(&self.groups, key)?))).collect()
        };
        let (exact, wild) = (rows(Groups::exact_row), rows(Groups::wildcard_row));
        let known = if exact.is_empty() { &wild } else { &exact };

        let mut shown: Vec<&str> = own.iter().map(|(category, _)| word_of(category)).collect();
        // Plain words are the owner's own, and are shown as they are.
        if let Some((category, row)) = known.iter().find(|(category, _)| split_tag(category).is_some()) {
            shown.extend(category.starts_with(NAICS).then(|| word_of(&row.counts_as)));
            shown.push(&row.family);
        }
        let shown =
            distinct(shown.into_iter().filter(|word| !matches!(*word, "" | "yes")).map(str::to_owned));

        let stand_ins = |rows: &[(&str, &Row)]| -> Vec<_> {
            rows.iter().flat_map(|(_, row)| self.rules_for(&row.counts_as)).collect()
        };
        let mut rules: Vec<_> =
            own.iter().flat_map(|(category, _)| self.rules_for(category)).chain(stand_ins(&exact)).collect();
        if rules.is_empty() {
            rules = stand_ins(&wild);
        }
        // A place counts once in a group, by its strongest rule.
        rules.sort_by(|a, b| {
            a.group.cmp(&b.group).then(b.influence.total_cmp(&a.influence)).then(b.range.cmp(&a.range))
        });
        rules.dedup_by_key(|rule| rule.group);

        let diet_rows = diets.iter().filter_map(|diet| self.groups.exact_row(&plain(diet)));
        let all_rows = known.iter().map(|(_, row)| *row).chain(diet_rows);
        let families = known.iter().map(|(_, row)| &row.family).filter(|family| !family.is_empty());
        Kind {
            labels: distinct(categories.iter().chain(&shown).chain(families).map(|category| plain(category))),
            shown,
            groups: all_rows.fold(GroupSet::default(), |all, row| all | row.groups),
            rules,
        }
    }

    fn rules_for(&self, category: &str) -> Vec<Rule> {
        let found: Vec<_> = match split_tag(category) {
            Some((key, value)) => self.rules.find(key, value).into_iter().collect(),
            None if category.is_empty() => Vec::new(),
            None => {
                let word = plain(category);
                self.rule_words.iter().filter(|(known, _)| *known == word).map(|(_, rule)| rule).collect()
            }
        };
        let number = |rule: &TagRule| {
            Some(Rule {
                group: self.rule_groups.binary_search(&rule.group).ok()?,
                range: self.ranges_m.iter().position(|range| *range == rule.range_m)?,
                influence: rule.influence,
            })
        };
        found.into_iter().filter_map(number).collect()
    }
}

fn split_tag(category: &str) -> Option<(&str, &str)> {
    category.split_once([':', '='])
}

/// The part of a category that says what a place is: `cafe` of `amenity:cafe`, and `shop` of `shop:yes`.
fn word_of(category: &str) -> &str {
    match category.rsplit_once([':', '=']) {
        Some((key, "yes")) => key,
        Some((_, value)) if !category.starts_with(NAICS) => value,
        _ => category,
    }
}

fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    texts.fold(Vec::new(), |mut all, text| {
        if !all.contains(&text) {
            all.push(text);
        }
        all
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::vocabulary;

    fn strings(texts: &str) -> Vec<String> {
        texts.split_whitespace().map(str::to_owned).collect()
    }

    #[test]
    fn every_vocabulary_finds_its_groups_and_rules() {
        let vocabulary = vocabulary();
        for (categories, groups, rule_groups) in [
            ("amenity amenity:cafe", "eating", "restaurants"),
            ("amenity=fast_food", "eating fastfood", "restaurants"),
            ("Café", "eating", "restaurants"),
            ("food pub", "nightlife", "entertainment"),
            ("food food:cuisine:thai", "eating", "restaurants"),
            ("naics:722410", "nightlife", "entertainment"),
            ("naics:448310", "shopping shoppingluxury", "shopping"),
            ("shop shop:hats", "shopping", "shopping"),
            ("shop hairdresser", "", "shopping"),
            ("tourist museum", "sights", "leisure"),
            ("transport busstop", "transport", ""),
            ("amenity:dentist healthcare:dentist", "", "healthcare"),
            ("depot", "", ""),
        ] {
            let kind = vocabulary.kind(&strings(categories), &[]);
            let found: Vec<_> = kind.groups.iter().map(|group| &*vocabulary.groups.names()[group]).collect();
            assert_eq!(found, strings(groups), "{categories}");
            let found: Vec<_> = kind.rules.iter().map(|rule| &*vocabulary.rule_groups[rule.group]).collect();
            assert_eq!(found, strings(rule_groups), "{categories}");
        }
    }

    #[test]
    fn a_filter_takes_the_tag_its_word_its_family_or_a_shorter_code() {
        let kinds =
            ["amenity amenity:fast_food", "naics:722511"].map(|all| vocabulary().kind(&strings(all), &[]));
        for (filter, expected) in [
            ("amenity:fast_food", [true, false]),
            ("Fast-Food", [true, false]),
            ("restaurant", [false, true]),
            ("eat_and_drink", [true, true]),
            ("naics:72", [false, true]),
            ("fast naics:73", [false, false]),
        ] {
            assert_eq!(Wanted::new(&strings(filter)).unwrap().among(&kinds), expected, "{filter}");
        }
    }
}
