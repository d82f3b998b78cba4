//! A record's searchable text, folded once so that queries need not.

use vicus_schema::{Country, Parent, Placetype, Point, Record, layer};
use vicus_text::{fold_into, respell_into};
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// What sort of thing a record is, as far as matching cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A venue, or a record of a layer with no meaning of its own.
    Venue,
    Address,
    Street,
    Intersection,
    Place(Placetype),
}

/// The part of a record that a phrase comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Name,
    Alias,
    Number,
    Street,
    CrossStreet,
    Unit,
    Postcode,
    Category,
    Parent(Placetype),
}

const KINDS: [Kind; 4] = [Kind::Venue, Kind::Address, Kind::Street, Kind::Intersection];
const FIELDS: [Field; 8] = [
    Field::Name,
    Field::Alias,
    Field::Number,
    Field::Street,
    Field::CrossStreet,
    Field::Unit,
    Field::Postcode,
    Field::Category,
];

/// Tags are letters: capitals count through the plain cases above, and small ones through placetypes.
fn tag_among<T: PartialEq>(plain: &[T], item: &T) -> char {
    char::from(b'A' + plain.iter().position(|other| other == item).unwrap_or(0) as u8)
}

fn placetype_tag(placetype: Placetype) -> char {
    char::from(b'a' + placetype as u8)
}

fn from_tag<T: Copy>(tag: u8, plain: &[T], place: fn(Placetype) -> T) -> Option<T> {
    match tag.checked_sub(b'a') {
        Some(level) => Placetype::ALL.get(usize::from(level)).copied().map(place),
        None => plain.get(usize::from(tag.checked_sub(b'A')?)).copied(),
    }
}

impl Kind {
    pub fn of_layer(name: &str) -> Self {
        match name {
            layer::VENUE => Self::Venue,
            layer::ADDRESS => Self::Address,
            layer::STREET => Self::Street,
            layer::INTERSECTION => Self::Intersection,
            "macrohood" | "microhood" => Self::Place(Placetype::Neighbourhood),
            "disputed" => Self::Place(Placetype::Dependency),
            _ => Placetype::from_name(name).map_or(Self::Venue, Self::Place),
        }
    }
}

/// The record's kind, then a line for each phrase: its field's tag and its folded words.
/// Parents come last.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile(pub(crate) String);

impl Profile {
    pub(crate) fn of(record: &Record) -> Self {
        let kind = Kind::of_layer(&record.layer);
        let mut profile = Self(String::with_capacity(160));
        profile.0.push(match kind {
            Kind::Place(placetype) => placetype_tag(placetype),
            _ => tag_among(&KINDS, &kind),
        });
        let address = &record.address;
        profile.add(Field::Number, &address.number);
        profile.add(Field::Street, &address.street);
        profile.add(Field::CrossStreet, &address.cross_street);
        profile.add(Field::Unit, &address.unit);
        profile.add(Field::Postcode, &address.postcode);
        for (position, name) in record.all_names().enumerate() {
            match street_in_address_name(record, name) {
                Some(street) if street == address.street => {}
                Some(street) => profile.add(Field::Street, street),
                None => profile.add(if position == 0 { Field::Name } else { Field::Alias }, name),
            }
        }
        for parent in record.parents.iter().filter(|parent| is_itself(record, parent)) {
            parent_names(parent).for_each(|name| profile.add(Field::Alias, name));
        }
        for category in &record.categories {
            // `amenity:cafe` is a café, and nobody asks for an amenity café.
            profile.add(Field::Category, category.rsplit([':', '=']).next().unwrap_or(category));
        }
        for parent in record.parents.iter().filter(|parent| !is_itself(record, parent)) {
            let field = match parent.placetype {
                Placetype::Postalcode => Field::Postcode,
                placetype => Field::Parent(placetype),
            };
            parent_names(parent).for_each(|name| profile.add(field, name));
        }
        profile
    }

    /// Adds the text's spellings, but for those that the field has already.
    fn add(&mut self, field: Field, text: &str) {
        if text.is_empty() {
            return;
        }
        self.add_line(field, |line| fold_into(text, line));
        // An alias in another script usually has a Latin twin among the aliases already.
        let with_scripts = field != Field::Alias;
        self.add_line(field, |line| respell_into(text, with_scripts, line));
    }

    fn add_line(&mut self, field: Field, write: impl FnOnce(&mut String)) {
        let start = self.0.len();
        self.0.push('\n');
        self.0.push(match field {
            Field::Parent(placetype) => placetype_tag(placetype),
            _ => tag_among(&FIELDS, &field),
        });
        write(&mut self.0);
        let words = &self.0[start + 2..];
        let same_field = |other| other == field || (other, field) == (Field::Name, Field::Alias);
        // A substring search rules out most repeats far sooner than a walk through a city's aliases.
        let is_repeat = |earlier: &str| {
            earlier.contains(words)
                && phrases(earlier).any(|(other, known)| known == words && same_field(other))
        };
        if words.is_empty() || is_repeat(&self.0[..start]) {
            self.0.truncate(start);
        }
    }

    pub fn kind(&self) -> Kind {
        Self::kind_of(&self.0)
    }

    pub(crate) fn kind_of(profile: &str) -> Kind {
        profile.bytes().next().and_then(|tag| from_tag(tag, &KINDS, Kind::Place)).unwrap_or(Kind::Venue)
    }

    /// The same for the records with one street in one town, and never zero. Zero without a street.
    pub fn street_key(&self, point: Point) -> u32 {
        Self::street_key_of(&self.0, point)
    }

    pub(crate) fn street_key_of(profile: &str, point: Point) -> u32 {
        let first = |wanted| phrases(profile).find(|(field, _)| *field == wanted).map(|(_, words)| words);
        let Some(street) = first(Field::Street) else { return 0 };
        let town =
            first(Field::Parent(Placetype::Locality)).or_else(|| first(Field::Parent(Placetype::Localadmin)));
        // A cell tells namesake towns apart, and a smaller one stands in for a town that is not named.
        let degrees = if town.is_some() { 2.0 } else { 0.1 };
        let cell = [point.lat, point.lon].map(|axis| (axis / degrees).round() as i32);
        let seed = xxh3_64_with_seed(town.unwrap_or_default().as_bytes(), bytemuck::cast(cell));
        (xxh3_64_with_seed(street.as_bytes(), seed) as u32).max(1)
    }

    /// Each phrase, as folded words with one space between them.
    pub fn phrases(&self) -> impl Iterator<Item = (Field, &str)> {
        phrases(&self.0)
    }
}

pub(crate) fn phrases(profile: &str) -> impl Iterator<Item = (Field, &str)> {
    // Lines are so short that a plain loop beats the set-up of a vectorised search.
    let mut rest = profile;
    std::iter::from_fn(move || {
        let start = rest.bytes().position(|byte| byte == b'\n')? + 1;
        let field = from_tag(*rest.as_bytes().get(start)?, &FIELDS, Field::Parent)?;
        rest = rest.get(start + 1..)?;
        let (words, after) = rest.split_at(rest.bytes().position(|byte| byte == b'\n').unwrap_or(rest.len()));
        rest = after;
        Some((field, words))
    })
}

/// An address is named after its number and street, so the rest of such a name spells the street.
fn street_in_address_name<'a>(record: &Record, name: &'a str) -> Option<&'a str> {
    let number = record.address.number.as_str();
    if record.layer != layer::ADDRESS || number.is_empty() || record.address.street.is_empty() {
        return None;
    }
    let after_number = name.strip_prefix(number).and_then(|rest| rest.strip_prefix([' ', ',']));
    after_number.or_else(|| name.strip_suffix(number)?.strip_suffix([' ', ','])).map(str::trim)
}

/// An administrative record usually lists itself among its parents.
pub(crate) fn is_itself(record: &Record, parent: &Parent) -> bool {
    parent.placetype.name() == record.layer && (parent.id == record.id || parent.name == record.name())
}

fn parent_names(parent: &Parent) -> impl Iterator<Item = &str> {
    let is_country = matches!(parent.placetype, Placetype::Country | Placetype::Dependency);
    let country = is_country.then(|| Country::from_code(&parent.abbr)).flatten();
    [parent.name.as_str(), &parent.abbr].into_iter().chain(country.into_iter().flat_map(|c| [c.iso2, c.iso3]))
}
