//! The named features of an explanation, and their weights. `data/weights.txt` says what each means.

use std::sync::LazyLock;

use smallvec::SmallVec;

macro_rules! features {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Feature { $($name),* }

        const VARIANTS: &[&str] = &[$(stringify!($name)),*];
    };
}

features! {
    Base Word RareWord InTown InRegion InCountry Postcode FinePostcode NearPlace RegionOfCountry LevelWord
    House HouseByArea HouseOfVenue Street StreetOfHouse Venue Town Region Country Category PostcodeOnly
    OtherDetail Respelt Shortened OneEdit TwoEdits RiskyEdit EditAlone EasyEdit Alias PlaceAlias ShortName
    Unfinished NumberUnfinished Part NameMissing StreetMissing AreaMissing WordInside Reordered CommaInside
    OtherWord OtherKind OtherDirection PlaceFirst Repeated NumberLetter NumberInRange NumberWithFlat
    NumberJoined NumberMisread NumberApart NumberFar NumberOrder NumberMissing Interpolated BesideHouse
    HouseGap UnitUnasked OtherUnit OtherTown OtherTownWords OtherTownSize TownAfterPlace OtherRegion
    OtherCountry OtherPostcode ForeignPostcode ClosePostcode StrayWords StrayBeside StrayNumber Unplaced
    StrayShare StandIn CoarseStandIn TownHasStreets PlaceInPhrase BareInPhrase PlaceBeforeStray SkipsPlace
    Importance TownImportance SizeUnknown BareName BareSize Closeness Landmark Stop NamedAfter Boost Margin
    Sharpness
}

/// Each feature as the file spells it.
static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let words = |variant: &&str| {
        variant
            .chars()
            .flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain([c]))
            .skip(1)
            .collect::<String>()
    };
    VARIANTS.iter().map(|variant| words(variant).to_lowercase()).collect()
});

impl Feature {
    pub(crate) fn name(self) -> &'static str {
        &NAMES[self as usize]
    }
}

/// Features with their values. One may come more than once, and then its values add up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence(SmallVec<[(Feature, f32); 16]>);

impl Evidence {
    /// A value of zero, or `false`, adds nothing.
    pub(crate) fn add(&mut self, feature: Feature, value: impl Into<f32>) {
        let value = value.into();
        if value != 0.0 {
            self.0.push((feature, value));
        }
    }

    pub(crate) fn has_any(&self, features: &[Feature]) -> bool {
        self.0.iter().any(|(feature, _)| features.contains(feature))
    }

    /// Each feature once, in the file's order.
    pub(crate) fn totals(&self) -> Vec<(Feature, f32)> {
        let mut all = self.0.to_vec();
        all.sort_by_key(|(feature, _)| *feature as usize);
        all.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|it| it.1).sum())).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Weights {
    rank: [f32; VARIANTS.len()],
    trust: [f32; VARIANTS.len()],
}

impl Default for Weights {
    fn default() -> Self {
        let none = Self { rank: [0.0; VARIANTS.len()], trust: [0.0; VARIANTS.len()] };
        none.overlaid(include_str!("../data/weights.txt")).expect("the built-in weights are valid")
    }
}

impl Weights {
    /// With the weights of the features that a file lists. An error names its line.
    pub(crate) fn overlaid(mut self, file: &str) -> Result<Self, String> {
        for (text, line) in file.trim_start_matches('\u{feff}').lines().zip(1..) {
            let mut cells = text.split('#').next().unwrap_or_default().split_whitespace();
            let Some(name) = cells.next() else { continue };
            let at = NAMES.iter().position(|known| known == name);
            let at = at.ok_or_else(|| format!("line {line}: '{name}' is not a feature"))?;
            let mut weight = || {
                let weight = cells.next().and_then(|cell| cell.parse::<f32>().ok());
                let wanted = || format!("line {line}: '{name}' needs two weights between -1000 and 1000");
                weight.filter(|weight| weight.abs() <= 1000.0).ok_or_else(wanted)
            };
            (self.rank[at], self.trust[at]) = (weight()?, weight()?);
        }
        Ok(self)
    }

    /// Its weight in the rank, and in the trust.
    pub(crate) fn of(&self, feature: Feature) -> (f32, f32) {
        (self.rank[feature as usize], self.trust[feature as usize])
    }

    /// The log-odds of an explanation against its rivals.
    pub(crate) fn rank(&self, evidence: &Evidence) -> f32 {
        evidence.0.iter().map(|&(feature, value)| self.rank[feature as usize] * value).sum()
    }

    /// The chance that an explanation is right if it has no rival.
    pub(crate) fn trust(&self, evidence: &Evidence) -> f32 {
        let odds: f32 = evidence.0.iter().map(|&(feature, value)| self.trust[feature as usize] * value).sum();
        1.0 / (1.0 + (-odds).exp())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_lists_every_feature_in_order() {
        let lines = include_str!("../data/weights.txt").lines().filter(|line| !line.starts_with('#'));
        assert_eq!(Vec::from_iter(lines.filter_map(|line| line.split_whitespace().next())), *NAMES);
    }

    #[test]
    fn a_users_file_changes_what_it_lists_and_a_mistake_is_named() {
        let read = |file| Weights::default().overlaid(file);
        let weights = read("\u{feff}# Ours\r\none_edit -2 0.5\r\n").unwrap();
        assert_eq!(weights.of(Feature::OneEdit), (-2.0, 0.5));
        assert_eq!(weights.of(Feature::Word), Weights::default().of(Feature::Word));
        assert_eq!(read("\ntypo 1 1").unwrap_err(), "line 2: 'typo' is not a feature");
        assert!(read("word NaN 1").unwrap_err().starts_with("line 1: 'word' needs two"));
    }
}
