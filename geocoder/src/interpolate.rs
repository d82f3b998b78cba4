//! Places a house number that a street lacks, by the nearest numbers that it has.

use vicus_index::{Candidate, Field, Filter, Kind, Reader, Recall, Result, Roles, Term};
use vicus_schema::{Placetype, Point};
use vicus_text::fold_joined;

/// Neighbours are sought this many numbers up and down, which spans an American block.
const REACH: u32 = 120;
/// The same on the other side of the street, where numbers may not keep step.
const REACH_ACROSS: u32 = 41;
/// Neighbours farther apart than this tell nothing of what lies between.
const MOST_METRES_APART: f64 = 1_000.0;
/// Farther apart than this, streets of one name are two, unless they are in one town.
const SAME_STREET_METRES: f64 = 3_000.0;
const SAME_TOWN_METRES: f64 = 25_000.0;
/// About how far one number is from the next: where they count by the hundred to a block, and elsewhere.
const STEP_METRES: [f64; 2] = [2.0, 7.0];

/// The positions along its street that a house number takes up.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    first: u32,
    last: u32,
}

impl Span {
    /// Of folded words. `20 40` is a range, and `99 27` is house 27 of block 99.
    fn of(number: &str) -> Option<Self> {
        let mut parts = number.split([' ', '-', '/']).map(|part| {
            let digits = part.trim_end_matches(|c: char| !c.is_ascii_digit());
            digits.parse::<u32>().ok().map(|value| (value, digits.len()))
        });
        let (first, _) = parts.next()?.filter(|(first, _)| *first < 1_000_000)?;
        Some(match parts.next().flatten() {
            Some((last, _)) if (first + 1..=first + 20).contains(&last) && (last - first) % 2 == 0 => {
                Self { first, last }
            }
            Some((house, 2)) if house != first + 1 => {
                Self { first: first * 100 + house, last: first * 100 + house }
            }
            _ => Self { first, last: first },
        })
    }

    fn numbers_from(self, wanted: u32) -> u32 {
        self.first.saturating_sub(wanted).max(wanted.saturating_sub(self.last))
    }
}

pub(crate) struct Located {
    pub number: String,
    pub point: Point,
    /// The known house that is nearest by its number.
    pub neighbour: Candidate,
    /// Whether that house has the very number.
    pub is_itself: bool,
    /// Whether the number lies between two known ones. Otherwise the point is the neighbour's.
    pub is_interpolated: bool,
    /// About how far off the point may be.
    pub error_m: f64,
}

/// The names of the street that a record is, or is on.
fn street_names(record: &Candidate) -> impl Iterator<Item = &str> {
    let is_street = record.profile.kind() == Kind::Street;
    let names = record
        .profile
        .phrases()
        .filter(move |&(field, _)| field == Field::Street || is_street && field == Field::Name);
    names.map(|(_, name)| name)
}

fn are_in_one_town(a: &Candidate, b: &Candidate) -> bool {
    let is_town = |phrase: &(Field, &str)| {
        matches!(phrase.0, Field::Parent(Placetype::Locality | Placetype::Localadmin))
    };
    let shares_town =
        || a.profile.phrases().filter(is_town).any(|town| b.profile.phrases().any(|other| other == town));
    let metres = a.point.metres_to(b.point);
    metres < SAME_STREET_METRES || metres < SAME_TOWN_METRES && shares_town()
}

pub(crate) fn is_same_street(a: &Candidate, b: &Candidate) -> bool {
    (a.point.lat - b.point.lat).abs() * 111_000.0 < SAME_TOWN_METRES
        && street_names(a).any(|name| street_names(b).any(|other| other == name))
        && are_in_one_town(a, b)
}

/// Where the number is on the street that `street` is, or is on.
pub(crate) fn locate(
    reader: &dyn Reader,
    filter: &Filter,
    street: &Candidate,
    number: &str,
) -> Result<Option<Located>> {
    let Some(wanted) = Span::of(number).map(|span| span.first) else { return Ok(None) };
    let is_block = number.contains('-');
    let mut houses = neighbours(reader, filter, street, wanted, is_block)?;
    // A venue's point may be anywhere in its building, so an address of the same number goes first.
    let is_typed =
        |house: &Candidate| number_of(house).is_some_and(|own| own.replace(' ', "") == fold_joined(number));
    houses.sort_by_cached_key(|(span, house)| {
        let position = (house.point.lat.to_bits(), house.point.lon.to_bits());
        (span.numbers_from(wanted), !is_typed(house), house.profile.kind() != Kind::Address, position)
    });
    let same_side = |span: &Span| span.first % 2 == wanted % 2;
    let Some((nearest, house)) = houses.first() else { return Ok(None) };
    let (point, at, error_m) = match between(&houses, wanted, same_side) {
        // `12a` is the best clue to where `12` is, and `20-40` holds `26`.
        _ if nearest.numbers_from(wanted) == 0 && same_side(nearest) => (Some(house.point), 0, 0.0),
        Some((point, at, error_m)) => (Some(point), at, error_m),
        None => match between(&houses, wanted, |_| true) {
            Some((point, at, error_m)) if wanted >= 200 => (Some(point), at, error_m),
            _ => (None, 0, f64::from(nearest.numbers_from(wanted)) * STEP_METRES[usize::from(wanted < 200)]),
        },
    };
    let neighbour = houses.swap_remove(at).1;
    Ok(Some(Located {
        number: number.to_owned(),
        point: point.unwrap_or(neighbour.point).rounded(),
        is_itself: is_typed(&neighbour),
        is_interpolated: point.is_some(),
        neighbour,
        error_m,
    }))
}

fn number_of(house: &Candidate) -> Option<&str> {
    house.profile.phrases().find(|(field, _)| *field == Field::Number).map(|(_, number)| number)
}

fn neighbours(
    reader: &dyn Reader,
    filter: &Filter,
    street: &Candidate,
    wanted: u32,
    is_block: bool,
) -> Result<Vec<(Span, Candidate)>> {
    let names = Vec::from_iter(street_names(street).map(|name| Term::exact(name, Roles::WHOLE_STREET)));
    let is_sought =
        |other: &u32| other.abs_diff(wanted) <= if other % 2 == wanted % 2 { REACH } else { REACH_ACROSS };
    let sought = Vec::from_iter(
        (wanted.saturating_sub(REACH)..=wanted + REACH).filter(is_sought).map(|it| (it, it.to_string())),
    );
    let request = |side: std::ops::RangeInclusive<u32>| {
        let within = |reach, any_side: bool| {
            let is_within = |other: u32| {
                side.contains(&other)
                    && other.abs_diff(wanted) <= reach
                    && (any_side || other % 2 == wanted % 2)
            };
            sought
                .iter()
                .filter(|(other, _)| is_within(*other))
                .map(|(_, text)| Term::exact(text, Roles::NAME))
                .collect()
        };
        // The weights are small beside the closeness that keeps other towns' streets out.
        let preferred = [2, 6, 16, 40].map(|reach| (within(reach, reach == 6), 0.25)).into();
        Recall {
            required: vec![names.clone(), within(REACH, true)],
            preferred,
            limit: 16,
            one_per_street: false,
        }
    };
    let filter = Filter { sources: filter.sources.clone(), ..Filter::default() };
    let requests = [request(0..=wanted), request(wanted..=u32::MAX)];
    let found =
        if names.is_empty() { Vec::new() } else { reader.recall(&requests, &filter, Some(street.point))? };
    let span = |house: &Candidate| {
        let number = number_of(house)?;
        let span = Span::of(number)?;
        // In Queens, `12-14` is house 14 of block 12.
        let joined = number.replace(' ', "").parse().ok().filter(|_| is_block && span.first != span.last);
        Some(joined.map_or(span, |first| Span { first, last: first }))
            .filter(|span| span.numbers_from(wanted) <= REACH)
    };
    let houses = found.into_iter().filter(|house| are_in_one_town(street, house));
    Ok(houses.filter_map(|house| Some((span(&house)?, house))).collect())
}

/// The point between the nearest houses below and above, the nearer of them, and how far that is.
fn between(
    houses: &[(Span, Candidate)],
    wanted: u32,
    counts: impl Fn(&Span) -> bool,
) -> Option<(Point, usize, f64)> {
    let below = houses.iter().position(|(span, _)| counts(span) && span.last < wanted)?;
    let above = houses.iter().position(|(span, _)| counts(span) && span.first > wanted)?;
    let ((low, a), (high, b)) = (&houses[below], &houses[above]);
    let metres = Some(a.point.metres_to(b.point)).filter(|&metres| metres <= MOST_METRES_APART)?;
    let share = f64::from(wanted - low.last) / f64::from(high.first - low.last);
    let east = (b.point.lon - a.point.lon + 540.0) % 360.0 - 180.0;
    let lon = (a.point.lon + share * east + 540.0) % 360.0 - 180.0;
    let point = Point { lat: a.point.lat + share * (b.point.lat - a.point.lat), lon };
    Some((point, below.min(above), share.min(1.0 - share) * metres))
}
