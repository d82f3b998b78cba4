//! The price of each liberty that an explanation takes. `docs/matching.md` has the reasoning.

use std::ops::{Add, AddAssign};

use crate::query::How;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    /// Lowers both rank and confidence.
    pub doubt: f32,
    /// Orders matches that are equally sure.
    pub nudge: f32,
}

impl Cost {
    pub(crate) fn total(self) -> f32 {
        self.doubt + self.nudge
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { doubt: self.doubt + other.doubt, nudge: self.nudge + other.nudge }
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

pub(crate) const fn doubt(doubt: f32) -> Cost {
    Cost { doubt, nudge: 0.0 }
}

pub(crate) const fn nudge(nudge: f32) -> Cost {
    Cost { doubt: 0.0, nudge }
}

pub(crate) const FREE: Cost = doubt(0.0);

/// What a point of the prior is worth. Its whole range is then less than an unexplained word, and the
/// focus alone is worth less than an edit.
pub(crate) const PRIOR: f32 = 0.26;

/// For each unit of weight among the words that nothing explains.
pub(crate) const UNEXPLAINED: f32 = 0.6;
pub(crate) const ONE_EDIT: Cost = doubt(0.42);
/// A street, where an address on it was asked for.
pub(crate) const MISSING_NUMBER: Cost = nudge(0.35);
/// A town or country that the record is not in.
pub(crate) const CONTRADICTION: f32 = 1.2;

pub(crate) fn of_spelling(how: How) -> Cost {
    match how {
        How::Exact => FREE,
        How::Respaced | How::Respelt | How::Abbreviated | How::Prefix => nudge(0.015),
        How::OtherName => nudge(0.03),
        How::OneEdit => ONE_EDIT,
        How::TwoEdits => doubt(0.56),
    }
}
