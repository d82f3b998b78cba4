//! Gives the roles that are still open to the columns that fit them best, so that no two claim one.

use vicus_schema::{Placetype, layer};
use vicus_text::fold_joined;

use super::columns::{Basis, Columns};
use super::sample::{Sample, is_direction, is_street_kind, is_words, plays};
use super::scores;
use crate::field::Field;
use crate::options::ReadOptions;
use crate::parts::address::has_street_kind;
use crate::parts::position::apart;
use crate::sense::Meaning;

/// A column with a lower score gets no role, and one with a score under the second is named as a guess.
const LEAST: f32 = 0.45;
const SURE: f32 = 0.72;

struct Fit {
    column: usize,
    field: Field,
    score: f32,
}

pub(super) fn fill_roles(columns: &mut Columns, sample: &Sample, options: &ReadOptions) {
    let free = (0..sample.columns.len()).filter(|&column| columns.is_free(column));
    let fits = free.flat_map(|column| {
        scores::of(sample, column).into_iter().map(move |(field, score)| Fit { column, field, score })
    });
    let mut fits = Vec::from_iter(fits.filter(|fit| fit.score >= LEAST));
    fits.sort_by(|a, b| b.score.total_cmp(&a.score));
    let has_house = |columns: &Columns| columns.has(&Field::Street) && columns.has(&Field::Number);
    let was_whole = has_house(columns);

    find_street(columns, sample, &fits);

    // A doubtful name, and a category, wait for what the rest turns out to be.
    let is_late =
        |fit: &&Fit| fit.field == Field::Category || fit.field == Field::Name(None) && fit.score < SURE;
    for fit in fits.iter().filter(|fit| !is_late(fit)) {
        // Beside a parcel's own address, a plain one is its owner's.
        if sample.columns[fit.column].sense().has(&[Meaning::Site])
            && fit.score > 1.0
            && fit.field != Field::Name(None)
            && fit.field != Field::Id
        {
            columns.roles.retain(|it| it.field != fit.field || !matches!(it.basis, Basis::Standard(_)));
        }
        let is_needless = match fit.field {
            Field::Id => columns.keeps_gids,
            Field::Address => was_whole,
            Field::Name(_) => is_an_address(columns, sample, fit.column),
            _ => false,
        };
        if !is_needless {
            take(columns, sample, fit, &fits);
        }
    }
    settle_address(columns, sample, options);
    let has_street = columns.has(&Field::Street) || columns.has(&Field::Address);
    if !columns.has_name() && !has_street {
        columns.listed = listed(columns, sample);
    }
    let mut names = fits.iter().filter(|fit| {
        fit.field == Field::Name(None)
            && columns.is_free(fit.column)
            && !is_an_address(columns, sample, fit.column)
    });
    let name = names.next();
    if !columns.has_name() && columns.listed.is_none() {
        // A register of houses has many columns of text, and no names.
        match name
            .filter(|fit| !has_house(columns) || sample.columns[fit.column].sense().has(&[Meaning::Name]))
        {
            Some(fit) => take(columns, sample, fit, &fits),
            None if has_street => {
                let is_text = |&column: &usize| {
                    columns.is_free(column) && sample.columns[column].share(is_words) >= 0.7
                };
                let column = name.map(|fit| fit.column).or_else(|| (0..sample.columns.len()).find(is_text));
                let doubt = |column| {
                    format!(
                        "found no name, so the rows are addresses; if they have names, give their column as in {}",
                        columns.flag("name", column)
                    )
                };
                columns.doubts.extend(column.map(doubt));
            }
            None => {}
        }
    }
    if (columns.has_name() || !has_street && columns.listed.is_none())
        && !columns.has(&Field::Categories)
        && !columns.has(&Field::Keywords)
    {
        fits.iter()
            .filter(|fit| fit.field == Field::Category)
            .for_each(|fit| take(columns, sample, fit, &fits));
    }
}

/// House numbers need a street. If no header names one, it is the column that a label joins to them.
fn find_street(columns: &mut Columns, sample: &Sample, fits: &[Fit]) {
    let is_street = |field: &Field| matches!(field, Field::Street | Field::Address);
    let number = columns
        .of(&Field::Number)
        .or(fits.iter().find(|fit| fit.field == Field::Number && fit.score > 0.85).map(|fit| fit.column));
    let has_street = columns.roles.iter().any(|it| is_street(&it.field))
        || fits.iter().any(|fit| is_street(&fit.field) && fit.score >= SURE);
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

/// Gives the role, unless it or the column is taken.
fn take(columns: &mut Columns, sample: &Sample, fit: &Fit, all: &[Fit]) {
    // A standard column may have been left empty for another.
    let is_held = columns.roles.iter().any(|it| {
        it.field == fit.field && (it.basis == Basis::User || !sample.columns[it.column].is_empty())
    });
    if is_held || !columns.is_free(fit.column) {
        return;
    }
    columns.guess(fit.column, fit.field.clone());
    let is_rival = |it: &&Fit| {
        it.field == fit.field
            && columns.is_free(it.column)
            && it.score > fit.score - 0.05
            && sample.columns[it.column].cells != sample.columns[fit.column].cells
    };
    let rival = all.iter().find(is_rival).filter(|_| fit.field == Field::Name(None));
    if matches!(fit.field, Field::Name(_) | Field::Address | Field::Street)
        && (fit.score < SURE || rival.is_some())
    {
        let (name, field) = (&columns.header.names[fit.column], fit.field.name());
        let remedy = match rival {
            Some(rival) => format!("{} takes another", columns.flag(&field, rival.column)),
            None => format!("{} leaves it out", columns.flag("ignore", fit.column)),
        };
        let sure = columns.flag(&field, fit.column);
        columns
            .doubts
            .push(format!("guessed that column {name:?} is the {field}; {sure} confirms it, and {remedy}"));
    }
}

/// Whether the column only says again what the street or the address does.
fn is_an_address(columns: &Columns, sample: &Sample, column: usize) -> bool {
    [Field::Street, Field::Address].iter().filter_map(|field| columns.of(field)).any(|other| {
        let repeats = |row: usize, cell: &str| {
            let (own, street) = (fold_joined(cell), fold_joined(&sample.columns[other].cells[row]));
            !street.is_empty()
                && (own.contains(&street) || street.starts_with(&own) && street.len() < own.len() + 6)
        };
        sample.columns[column].share_by_row(repeats) >= 0.8
    })
}

fn settle_address(columns: &mut Columns, sample: &Sample, options: &ReadOptions) {
    let is_open = |columns: &Columns, field: &Field| {
        columns.role(field).filter(|it| it.basis != Basis::User).map(|it| it.column)
    };
    if let Some(both) =
        columns.of(&Field::LatLon).filter(|_| !columns.has(&Field::Address) && !columns.has(&Field::Street))
        && sample.columns[both].share(|cell| is_words(apart(cell).0)) >= 0.5
    {
        columns.guess(both, Field::Address);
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
    if !columns.has(&Field::Street) && !columns.has(&Field::Address) {
        // A village's houses need no street, but a bare `number` is then a catalogue's.
        let says_house = |column: usize| {
            sample.columns[column].sense().has(&[
                Meaning::HouseNumber,
                Meaning::House,
                Meaning::Street,
                Meaning::Address,
            ])
        };
        columns.roles.retain(|it| {
            it.basis == Basis::User
                || !(it.field == Field::Number && !says_house(it.column)
                    || it.field == Field::Unit && it.basis == Basis::Guess)
        });
    }
    if !columns.has(&Field::Parent(Placetype::Locality)) {
        // With no town, a district is a part of the country.
        let has_county = columns.has(&Field::Parent(Placetype::County));
        let guessed = columns
            .roles
            .iter_mut()
            .filter(|it| it.basis == Basis::Guess && it.field == Field::Parent(Placetype::Borough));
        guessed.for_each(|it| {
            it.field = Field::Parent(if has_county { Placetype::Localadmin } else { Placetype::County })
        });
    }
    for column in 0..sample.columns.len() {
        if let Some(field) = columns.is_free(column).then(|| part_of_house(columns, sample, column)).flatten()
        {
            columns.guess(column, field);
        }
    }
}

/// What the column is, if it holds a house's letter, or the kind or the direction of its street.
fn part_of_house(columns: &Columns, sample: &Sample, column: usize) -> Option<Field> {
    use Meaning::*;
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
    let ends_street = values.share(|cell| plays(cell, vicus_text::Role::StreetEnd)) > 0.3;
    let is_after = sense.has(&[Suffix])
        || !sense.has(&[Prefix]) && (ends_street || column > street && values.share(is_street_kind) < 0.5);
    Some(if is_after { Field::StreetSuffix } else { Field::StreetPrefix })
}

/// The kind of area of which each row is another one.
fn listed(columns: &Columns, sample: &Sample) -> Option<Placetype> {
    let is_listed = |field: Field, least: f32| {
        columns
            .of(&field)
            .is_some_and(|it| sample.columns[it].fullness() >= 0.9 && sample.columns[it].variety() >= least)
    };
    let finest = Placetype::ALL.into_iter().rev().find(|&it| is_listed(Field::Parent(it), 0.8));
    let is_of_postcodes = is_listed(Field::Postcode, 0.95)
        && (finest.is_none()
            || columns.of(&Field::Postcode) < finest.and_then(|it| columns.of(&Field::Parent(it))));
    if is_of_postcodes { Some(Placetype::Postalcode) } else { finest }
}
