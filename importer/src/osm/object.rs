//! An OpenStreetMap object, whichever encoding it came in.

use geo::Coord;

use crate::Result;
pub(super) use crate::publishers::osm_tags::Tags;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Node,
    Way,
    Relation,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Way => "way",
            Self::Relation => "relation",
        }
    }
}

pub(super) type OwnedTags = Vec<(String, String)>;

pub(super) fn borrowed(tags: &OwnedTags) -> Vec<(&str, &str)> {
    tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect()
}

#[derive(Clone)]
pub(super) struct Member {
    pub kind: Kind,
    pub id: i64,
    pub role: String,
}

/// Of `at`, `nodes` and `members`, only its own kind's is filled.
#[derive(Clone, Copy, Default)]
pub(super) struct Object<'a> {
    pub id: i64,
    pub tags: Tags<'a>,
    pub at: Coord,
    pub nodes: &'a [i64],
    pub members: &'a [Member],
}

pub(super) type Visit<'v> = &'v mut dyn FnMut(Object<'_>) -> Result<()>;

/// A file that can be gone through again and again, in whatever order it has its objects.
pub(super) trait Objects {
    fn each(&mut self, kind: Kind, visit: Visit<'_>) -> Result<()>;
}
