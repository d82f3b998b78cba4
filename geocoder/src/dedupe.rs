//! Keeps the first of each set of duplicates: records of one kind and name that are near each other.

use std::cell::OnceCell;

use vicus_index::Kind;
use vicus_schema::{Placetype, Point, Record};
use vicus_text::{Lexicon, fold, fold_joined};

use crate::Match;
use crate::query::other_endings;

struct Entry {
    found: Match,
    kind: Kind,
    /// Every name, folded and without spaces, the display name first.
    names: OnceCell<Vec<String>>,
}

pub(crate) struct Distinct<'a> {
    lexicon: &'a Lexicon,
    size: usize,
    entries: Vec<Entry>,
}

impl<'a> Distinct<'a> {
    pub(crate) fn new(lexicon: &'a Lexicon, size: usize) -> Self {
        Self { lexicon, size, entries: Vec::with_capacity(size.min(40)) }
    }

    pub(crate) fn is_full(&self) -> bool {
        self.entries.len() >= self.size
    }

    /// Whether a match here could be shown, or be listed as a duplicate of one that is.
    pub(crate) fn has_room_for(&self, point: Point) -> bool {
        !self.is_full()
            || self
                .entries
                .iter()
                .any(|entry| is_within(entry.found.record.point, point, reach_m(entry.kind)))
    }

    /// A record that is not stored is dropped without trace if it is a duplicate. Says whether it is shown.
    pub(crate) fn push(&mut self, found: Match, is_stored: bool) -> bool {
        let before = self.entries.len();
        let new = Entry { kind: Kind::of_layer(&found.record.layer), found, names: OnceCell::new() };
        match self.entries.iter().position(|kept| kept.duplicates(&new, self.lexicon)) {
            Some(kept) => self.entries[kept].found.merged.extend(is_stored.then(|| new.found.record.gid())),
            None if self.is_full() => {}
            None => self.entries.push(new),
        }
        self.entries.len() > before
    }

    pub(crate) fn into_matches(self) -> Vec<Match> {
        self.entries.into_iter().map(|entry| entry.found).collect()
    }
}

fn reach_m(kind: Kind) -> f64 {
    match kind {
        Kind::Venue | Kind::Intersection => 100.0,
        Kind::Address => 200.0,
        Kind::Street | Kind::Place(Placetype::Neighbourhood) => 2_000.0,
        Kind::Place(_) => 5_000.0,
    }
}

fn is_within(a: Point, b: Point, metres: f64) -> bool {
    (a.lat - b.lat).abs() * 111_000.0 <= metres && a.metres_to(b) <= metres
}

fn same(a: &str, b: &str) -> bool {
    // Folding cannot make different digits alike, and neighbours mostly differ in them.
    let digits = |text| str::bytes(text).filter(u8::is_ascii_digit);
    a == b || digits(a).eq(digits(b)) && fold_joined(a) == fold_joined(b)
}

fn agree(a: &str, b: &str) -> bool {
    a.is_empty() || b.is_empty() || same(a, b)
}

/// Whether two streets' names differ at most by abbreviations.
fn is_one_street(a: &str, b: &str, lexicon: &Lexicon) -> bool {
    let is_form = |(a, b): (&str, &str)| {
        a == b
            || lexicon.look_up(a).1.iter().any(|form| form.text == b)
            || other_endings(lexicon, a, false).any(|(other, _)| other == b)
    };
    same(a, b) || {
        let (a, b) = (fold(a), fold(b));
        a.split(' ').count() == b.split(' ').count() && a.split(' ').zip(b.split(' ')).all(is_form)
    }
}

/// A ZIP+4 is in its ZIP.
fn is_one_postcode(a: &str, b: &str) -> bool {
    let extends = |long: &str, short| long.split_once('-').is_some_and(|(zip, _)| zip == short);
    agree(a, b) || extends(a, b) || extends(b, a)
}

/// `amenity` beside `amenity:cafe` says nothing more.
fn own_categories(record: &Record) -> impl Iterator<Item = &str> {
    let is_head = |head: &str| {
        record
            .categories
            .iter()
            .any(|other| other.strip_prefix(head).is_some_and(|rest| rest.starts_with(':')))
    };
    record
        .categories
        .iter()
        .filter(move |category| !is_head(category))
        .filter_map(|category| category.rsplit(':').next())
}

impl Entry {
    fn names(&self) -> &[String] {
        self.names.get_or_init(|| {
            self.found.record.all_names().map(fold_joined).filter(|name| !name.is_empty()).collect()
        })
    }

    fn duplicates(&self, other: &Self, lexicon: &Lexicon) -> bool {
        let (a, b) = (&self.found.record, &other.found.record);
        let is_town = |kind| matches!(kind, Kind::Place(Placetype::Locality | Placetype::Localadmin));
        let calls = |a: &Self, b: &Self| a.names().first().is_some_and(|name| b.names().contains(name));
        let (here, there) = (&a.address, &b.address);
        (a.layer == b.layer || is_town(self.kind) && is_town(other.kind))
            && agree(&here.number, &there.number)
            && is_within(a.point, b.point, reach_m(self.kind))
            && (here.street.is_empty()
                || there.street.is_empty()
                || is_one_street(&here.street, &there.street, lexicon))
            && match self.kind {
                Kind::Address
                    if !here.number.is_empty() && !there.number.is_empty() && !here.street.is_empty() =>
                {
                    same(&here.unit, &there.unit) && is_one_postcode(&here.postcode, &there.postcode)
                }
                Kind::Venue => {
                    let is_one_kind = a.categories.is_empty()
                        || b.categories.is_empty()
                        || own_categories(a).any(|category| own_categories(b).any(|other| other == category));
                    is_one_kind
                        && agree(&here.unit, &there.unit)
                        && (calls(self, other) || calls(other, self))
                }
                Kind::Street if is_one_street(a.name(), b.name(), lexicon) => true,
                _ => calls(self, other) || calls(other, self),
            }
    }
}
