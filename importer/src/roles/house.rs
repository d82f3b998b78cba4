//! Settles the columns that make an address together: street, number, their parts, and whole lines.

use foldhash::HashSet;
use vicus_schema::layer;
use vicus_text::fold_joined;

use super::columns::{Basis, Columns};
use super::fit::{Fit, LEAST, take};
use super::sample::{Sample, is_direction, is_house_number, is_street_kind, is_words};
use crate::field::Field;
use crate::options::ReadOptions;
use crate::parts::address::{classes, has_street_kind};
use crate::parts::position::apart;
use crate::sense::Meaning::*;

/// House numbers need a street. If no header names one, it is the column that a label joins to them.
pub(super) fn find_street(columns: &mut Columns, sample: &Sample, fits: &[Fit]) {
    let is_street = |field: &Field| matches!(field, Field::Street | Field::Address);
    let number = columns
        .of(&Field::Number)
        .or(fits.iter().find(|fit| fit.field == Field::Number && fit.score > 0.85).map(|fit| fit.column));
    let has_street = columns.has_street()
        || fits.iter().any(|fit| {
            is_street(&fit.field) && sample.columns[fit.column].sense().has(&[Street, Address, Location])
        });
    let Some(numbers) = number.filter(|_| !has_street).map(|column| &sample.columns[column].cells) else {
        return;
    };
    let texts = Vec::from_iter(
        (0..sample.columns.len())
            .filter(|&at| columns.is_free(at) && sample.columns[at].share(is_words) >= 0.7)
            .take(40),
    );
    let is_in_label = |row: usize, cell: &str| {
        let lines = [format!("{cell} {}", numbers[row]), format!("{} {cell}", numbers[row])];
        texts.iter().any(|&label| lines.iter().any(|line| sample.columns[label].cells[row].starts_with(line)))
    };
    let is_street = |&&column: &&usize| {
        let values = &sample.columns[column];
        values.share_by_row(is_in_label) >= 0.6
            || values.share(has_street_kind) >= 0.5 && sample.numbered(column) < 0.3
    };
    if let Some(&column) = texts.iter().find(is_street) {
        take(columns, sample, &Fit { column, field: Field::Street, score: LEAST }, &[]);
    }
}

/// Whether the column only says again what the street or the address does.
pub(super) fn is_an_address(columns: &Columns, sample: &Sample, column: usize) -> bool {
    [Field::Street, Field::Address].iter().filter_map(|field| columns.of(field)).any(|other| {
        let (own, streets) = (&sample.columns[column], &sample.columns[other]);
        let repeats = |row: usize, cell: &str| {
            let street = fold_joined(&streets.cells[row]);
            !street.is_empty() && fold_joined(cell).contains(&street)
        };
        // The street in another case or language changes only when the street does.
        let pairs = HashSet::from_iter(own.cells.iter().zip(&streets.cells)).len();
        let is_in_step = columns.has(&Field::Number)
            && streets.variety() < 0.7
            && pairs > 2
            && [own.distinct(), streets.distinct()] == [pairs; 2];
        is_in_step || own.share_by_row(repeats) >= 0.6
    })
}

pub(super) fn settle(columns: &mut Columns, sample: &Sample, options: &ReadOptions) {
    let is_open = |columns: &Columns, field: &Field| {
        columns.role(field).filter(|it| it.basis != Basis::User).map(|it| it.column)
    };
    if let Some(both) = columns.of(&Field::LatLon).filter(|_| !columns.has_street())
        && sample.columns[both].share(|cell| is_words(apart(cell).0)) >= 0.5
    {
        columns.guess(both, Field::Address);
    }
    // Beside a plain address, a street under a longer header is one that crosses it.
    let is_plain = |column: usize| {
        sample.columns[column].sense().unknown == 0
            && columns.header.names[column].split([' ', '_']).count() < 3
    };
    if columns.of(&Field::Address).is_some_and(|it| is_plain(it) && sample.numbered(it) < 0.3)
        && columns.role(&Field::Street).is_some_and(|it| it.basis == Basis::Guess && !is_plain(it.column))
    {
        columns.roles.retain(|it| it.field != Field::Street);
    }
    let has_numbers = columns.of(&Field::Number).is_some_and(|it| !sample.columns[it].is_empty());
    if let Some(street) = is_open(columns, &Field::Street)
        && !has_numbers
        && options.layer.as_deref() != Some(layer::STREET)
        && sample.numbered(street) >= 0.3
    {
        columns
            .roles
            .iter_mut()
            .filter(|it| it.column == street && it.field == Field::Street)
            .for_each(|it| it.field = Field::Address);
    }
    if let Some(street) =
        columns.of(&Field::Street).filter(|_| !columns.has(&Field::Number) && !columns.has(&Field::Address))
    {
        find_number(columns, sample, street);
    }
    // A village's houses need no street, but a bare `number` is then a catalogue's. So it is apart from an address line.
    let line = columns.of(&Field::Address);
    let is_of_house = |column: usize| {
        sample.columns[column].sense().has(&[HouseNumber, House, Street, Address])
            || line.is_some_and(|line| line.abs_diff(column) == 1 && sample.numbered(line) < 0.7)
    };
    if !columns.has(&Field::Street) {
        columns.roles.retain(|it| match it.field {
            Field::Number => {
                it.basis == Basis::User || is_of_house(it.column) || line.is_some() && it.basis < Basis::Guess
            }
            Field::Unit => line.is_some() || it.basis < Basis::Guess,
            _ => true,
        });
    }
    for column in 0..sample.columns.len() {
        if let Some(field) = columns.is_free(column).then(|| part_of_house(columns, sample, column)).flatten()
        {
            columns.guess(column, field);
        }
    }
}

/// A street's house numbers, under a header that names the street again or in a column beside it.
fn find_number(columns: &mut Columns, sample: &Sample, street: usize) {
    // The first release took a standard street with no number, and its gids must stay.
    let is_guess = columns.role(&Field::Street).is_some_and(|it| it.basis == Basis::Guess);
    let fits = |&column: &usize| {
        let (values, sense) = (&sample.columns[column], sample.columns[column].sense());
        let is_linked = sense.has(&[Street])
            || column.abs_diff(street) == 1 && (sense.has(&[Number]) || !columns.has_name() || is_guess);
        is_linked
            && columns.is_free(column)
            && !sense.has(&[Id, Code, Other, Thing, Type, Postcode, Population])
            && values.share(is_house_number) >= 0.8
            && values.variety() >= 0.2
            && !values.is_counter()
    };
    if let Some(column) = (0..sample.columns.len())
        .filter(fits)
        .min_by_key(|&at| !sample.columns[at].sense().has(&[Street, Number]))
    {
        take(columns, sample, &Fit { column, field: Field::Number, score: LEAST }, &[]);
    }
}

/// What the column is, if it holds a house's letter, or the kind or the direction of its street.
fn part_of_house(columns: &Columns, sample: &Sample, column: usize) -> Option<Field> {
    let (values, sense) = (&sample.columns[column], sample.columns[column].sense());
    let after_number =
        columns.of(&Field::Number).filter(|_| !sense.has(&[Street, Direction, Other, Postcode]));
    let is_suffix = sense.has(&[NumberSuffix])
        || sense.has(&[Suffix])
            && (sense.has(&[Number, HouseNumber]) || after_number.map(|it| it + 1) == Some(column));
    if after_number.is_some() && is_suffix {
        return (values.share(|cell| cell.chars().count() > 6) < 0.1).then_some(Field::NumberSuffix);
    }
    let street = columns.of(&Field::Street).filter(|_| !sense.has(&[Number, HouseNumber, Other, Id]))?;
    let is_named = sense.has(&[Street]) && sense.has(&[Type, Prefix, Suffix, Direction])
        || sense.has(&[Direction]) && sense.has(&[Prefix, Suffix]);
    let is_part = |cell: &str| is_street_kind(cell) || is_direction(cell);
    let is_beside = column.abs_diff(street) == 1 && !sense.has(&[Region, State, Province, Country]);
    if !(is_named && values.is_empty() || (is_named || is_beside) && values.share(is_part) >= 0.7) {
        return None;
    }
    let ends_street = values.share(|cell| classes(cell).plays(vicus_text::Role::StreetEnd)) > 0.3;
    let is_after = sense.has(&[Suffix])
        || !sense.has(&[Prefix]) && (ends_street || column > street && values.share(is_street_kind) < 0.5);
    Some(if is_after { Field::StreetSuffix } else { Field::StreetPrefix })
}
