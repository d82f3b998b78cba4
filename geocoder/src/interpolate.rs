//! Places a house number between the nearest ones on its side of the street.

use vicus_index::{Candidate, Field, Filter, Kind, Reader, Recall, Result, Roles, Term};
use vicus_schema::Point;

/// Neighbours are sought this many numbers up and down, which spans an American block.
const REACH: u32 = 120;
/// Neighbours farther apart than this tell nothing of what lies between.
const MOST_METRES_APART: f64 = 1_000.0;
/// Farther than this from the street's candidate, a street of the same name is another one.
const SAME_STREET_METRES: f64 = 3_000.0;

/// A house number as a position along its street.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Rank(u32);

impl Rank {
    /// Of folded words. `12 14` is a range that starts at 12, and `99 27` is house 27 of block 99.
    fn of(number: &str) -> Option<Self> {
        let mut parts = number.split([' ', '-', '/']).map(|part| {
            part.trim_end_matches(|c: char| !c.is_ascii_digit())
                .parse::<u32>()
                .ok()
                .map(|value| (value, part.len()))
        });
        let (first, _) = parts.next()?.filter(|(first, _)| *first < 1_000_000)?;
        Some(Self(match parts.next().flatten() {
            Some((house, 2)) if !(first + 1..=first + 20).contains(&house) => first * 100 + house,
            _ => first,
        }))
    }
}

/// The position of the number on the street that `street` is, or is on, and its nearest neighbour.
pub(crate) fn interpolate(
    reader: &dyn Reader,
    filter: &Filter,
    street: &Candidate,
    number: &str,
) -> Result<Option<(Point, Candidate)>> {
    let is_street = street.profile.kind() == Kind::Street;
    let names = street
        .profile
        .phrases()
        .filter(|&(field, _)| field == Field::Street || is_street && field == Field::Name);
    let names: Vec<_> = names.map(|(_, name)| Term::exact(name, Roles::WHOLE_STREET)).collect();
    let Some(Rank(wanted)) = Rank::of(number).filter(|_| !names.is_empty()) else { return Ok(None) };

    let lowest = wanted.checked_sub(REACH).unwrap_or(wanted % 2);
    let same_side: Vec<_> =
        (lowest..=wanted + REACH).step_by(2).map(|rank| (rank, rank.to_string())).collect();
    let request = |ranks: std::ops::RangeInclusive<u32>| {
        let within = |reach| {
            let ranks =
                same_side.iter().filter(|(rank, _)| ranks.contains(rank) && rank.abs_diff(wanted) <= reach);
            ranks.map(|(_, text)| Term::exact(text, Roles::NAME)).collect()
        };
        // The weights are small beside the closeness that keeps other towns' streets out.
        let preferred = [2, 6, 16, 40].map(|reach| (within(reach), 0.25)).into();
        Recall { required: vec![names.clone(), within(REACH)], preferred, limit: 16, one_per_street: false }
    };
    let filter = Filter { sources: filter.sources.clone(), ..Filter::default() };
    let found =
        reader.recall(&[request(0..=wanted), request(wanted..=u32::MAX)], &filter, Some(street.point))?;

    let key = street.profile.street_key(street.point);
    let is_here = |other: &Candidate| {
        key != 0 && other.profile.street_key(other.point) == key
            || other.point.metres_to(street.point) < SAME_STREET_METRES
    };
    let ranked =
        |other: &Candidate| Rank::of(other.profile.phrases().find(|(field, _)| *field == Field::Number)?.1);
    let mut houses: Vec<_> = (found.into_iter().filter(is_here))
        .filter_map(|house| Some((ranked(&house)?.0, house)))
        .filter(|(rank, _)| rank % 2 == wanted % 2)
        .collect();
    // A venue's point may be anywhere in its building, so an address of the same number goes first.
    houses.sort_by_key(|(rank, house)| (rank.abs_diff(wanted), house.profile.kind() != Kind::Address));
    Ok(between(&houses, wanted).map(|(point, nearest)| (point.rounded(), houses.swap_remove(nearest).1)))
}

/// Of houses in order of their distance in numbers.
fn between(houses: &[(u32, Candidate)], wanted: u32) -> Option<(Point, usize)> {
    let below = houses.iter().position(|(rank, _)| *rank < wanted);
    let above = houses.iter().position(|(rank, _)| *rank > wanted);
    let pair = below
        .zip(above)
        .filter(|&(a, b)| houses[a].1.point.metres_to(houses[b].1.point) <= MOST_METRES_APART);
    match (houses.first()?, pair) {
        // `12a` is the best clue to where `12` is.
        ((rank, house), _) if *rank == wanted => Some((house.point, 0)),
        (_, Some((below, above))) => {
            let ((low, a), (high, b)) = (&houses[below], &houses[above]);
            let share = f64::from(wanted - low) / f64::from(high - low);
            let east = (b.point.lon - a.point.lon + 540.0) % 360.0 - 180.0;
            let lon = (a.point.lon + share * east + 540.0) % 360.0 - 180.0;
            Some((Point { lat: a.point.lat + share * (b.point.lat - a.point.lat), lon }, below.min(above)))
        }
        _ => None,
    }
}
