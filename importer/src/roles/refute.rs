//! Takes a standard header's role away where the values show that it means something else.

use vicus_schema::Placetype;

use super::columns::{Basis, Columns, Role};
use super::sample::{Sample, Values, is_house_number, is_words};
use crate::field::Field;
use crate::sense::Meaning;

/// What a column called `state` holds when it is not a region.
const CONDITIONS: &str =
    "active inactive open opened closed operational operating planned available enabled disabled ok";

/// Drops each standard role for which `why` gives a reason.
fn refute(columns: &mut Columns, why: impl Fn(usize, &Field) -> Option<&'static str>) {
    for role in std::mem::take(&mut columns.roles) {
        match why(role.column, &role.field).filter(|_| matches!(role.basis, Basis::Standard(_))) {
            None => columns.roles.push(role),
            Some("") => {}
            Some(reason) => {
                let (name, field) = (&columns.header.names[role.column], role.field.name());
                let flag = columns.flag(&field, role.column);
                columns.doubts.push(format!(
                    "did not take column {name:?} as the {field}, since {reason}; {flag} does"
                ));
            }
        }
    }
}

/// A source and a layer are parts of a gid. Their values decide whether the file is in Pelias's layout.
pub(super) fn codes(columns: &mut Columns, sample: &Sample) {
    let (is_pelias, is_open) = (columns.has_pelias_layout(), columns.dialect.is_open);
    refute(columns, |column, field| {
        let values = &sample.columns[column];
        let is_prose = |cell: &str| {
            cell.contains([':', ';', '/']) || cell.split(' ').count() > if is_pelias { 3 } else { 1 }
        };
        match field {
            Field::Source
                if is_open
                    && (values.share(is_prose) > if is_pelias { 0.5 } else { 0.0 }
                        || !is_pelias && (0.001..0.9).contains(&values.fullness())) =>
            {
                Some("it seems to say where the data came from")
            }
            Field::Layer
                if is_open
                    && values.share(|cell| cell.parse::<f64>().is_ok() || cell.contains([':', '/']))
                        > 0.5 =>
            {
                Some("its values are not names of layers")
            }
            _ => None,
        }
    });
    columns.is_pelias = columns.has_pelias_layout();
}

pub(super) fn the_rest(columns: &mut Columns, sample: &Sample) {
    let keys = columns.header.keys.clone();
    let street = columns.of(&Field::Street).or(columns.of(&Field::Address));
    let varies = street.is_none_or(|street| sample.columns[street].variety() > 0.5);
    let is_region =
        |it: &&Role| it.field == Field::Parent(Placetype::Region) && sample.regions(it.column) > 0.8;
    let region = columns.roles.iter().find(is_region).map(|it| it.column);
    let has_other_name = !columns.keeps_gids
        && sample.columns.iter().any(|it| {
            it.sense().has(&[Meaning::Name])
                && !it.is_serial()
                && it.variety() > 0.5
                && it.share(is_words) > 0.8
        });
    refute(columns, |column, field| {
        let values = &sample.columns[column];
        let is_object = values.share(|cell| cell.starts_with('{') || cell.starts_with("[{")) > 0.5;
        let is_numbers = || values.share(|cell| cell.parse::<f64>().is_ok()) > 0.9;
        match field {
            Field::Addendum(_) | Field::AddendumValue(..) | Field::Parents | Field::Geometry => None,
            // Its members are columns of their own.
            _ if is_object => Some(""),
            _ if values.is_empty() => None,
            Field::Name(None) if has_other_name && values.is_serial() => Some("it seems to number the rows"),
            // Beside the state, a `region` is one of the publisher's own.
            Field::Parent(Placetype::Region) if region.is_some() && sample.regions(column) < 0.2 => Some(""),
            Field::Id if has_shared_ids(values, sample) => Some("different places share its values"),
            Field::Number
                if keys[column] == "number"
                    && (values.is_counter() && varies || values.share(is_house_number) < 0.5) =>
            {
                Some("it seems to number the rows")
            }
            Field::Parent(Placetype::Region)
                if values.share(|cell| CONDITIONS.split(' ').any(|it| it.eq_ignore_ascii_case(cell)))
                    > 0.5 =>
            {
                Some("it seems to hold a status")
            }
            Field::Parent(_) | Field::Street | Field::Address if is_numbers() => Some(""),
            _ => None,
        }
    });
}

fn has_shared_ids(ids: &Values, sample: &Sample) -> bool {
    let mut seen = foldhash::HashMap::default();
    let placed = ids
        .cells
        .iter()
        .zip(&sample.points)
        .filter_map(|(id, point)| Some((id, (*point)?)))
        .filter(|it| !it.0.is_empty());
    let shared =
        placed.filter(|&(id, point)| seen.entry(id).or_insert(point).metres_to(point) > 100.0).count();
    // A few are slips, which are named when they are read.
    shared * 5 > ids.filled().count() && shared > 1
}
