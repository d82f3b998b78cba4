//! A request for candidates, in terms that every back end can look up.

use std::ops::BitOr;

/// The records that match every required clause. When more than `limit` do, the best are those with
/// the highest sum of their matching preferred clauses' weights and their [prior](crate::prior).
#[derive(Clone, Debug, Default)]
pub struct Recall<'a> {
    /// With none, every record that passes the filter matches.
    pub required: Vec<Clause<'a>>,
    pub preferred: Vec<(Clause<'a>, f32)>,
    pub limit: usize,
    /// Whether to return only the best address of each [street](crate::Profile::street_key), so that one
    /// long street cannot fill the limit. A back end that cannot tell streets apart may return more.
    pub one_per_street: bool,
}

/// Matches a record that has any of these terms.
pub type Clause<'a> = Vec<Term<'a>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term<'a> {
    /// Folded words. The spaces between them do not count: `de la` finds the key `dela`.
    pub text: &'a str,
    /// The record must have the term in one of these roles.
    pub roles: Roles,
    /// Whether the record's term may go on after the text.
    pub prefix: bool,
    /// Characters that may be added, dropped, changed or swapped with a neighbour.
    pub edits: u8,
}

impl<'a> Term<'a> {
    pub fn exact(text: &'a str, roles: Roles) -> Self {
        Self { text, roles, prefix: false, edits: 0 }
    }

    /// The characters of the key that this term looks up.
    pub(crate) fn key(&self) -> impl Iterator<Item = char> {
        self.text.chars().filter(|&c| c != ' ')
    }
}

/// A set of the parts that a term can play in a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Roles(pub(crate) u8);

impl Roles {
    /// Part of what the record is: a name, a house number or a category.
    pub const NAME: Self = Self(1);
    /// Part of where the record is: a street, unit, postcode or parent.
    pub const CONTEXT: Self = Self(2);
    /// A whole house number, or a whole name of a record that is not administrative.
    pub const WHOLE_NAME: Self = Self(4);
    /// A whole name of an administrative record.
    pub const WHOLE_PLACE: Self = Self(8);
    /// The whole street of a record's address.
    pub const WHOLE_STREET: Self = Self(16);

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Roles {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
