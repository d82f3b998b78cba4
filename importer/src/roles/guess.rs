//! Gives the roles that are still open to the columns that fit them best, so that no two claim one.

use vicus_schema::Placetype;

use super::columns::{Basis, Columns, Role};
use super::fit::{Fit, LEAST, SURE, take};
use super::house::{self, is_an_address};
use super::sample::{Sample, is_words};
use super::scores;
use crate::field::Field;
use crate::options::ReadOptions;
use crate::parts::address::has_street_kind;
use crate::sense::Meaning;

pub(super) fn fill_roles(columns: &mut Columns, sample: &Sample, options: &ReadOptions) {
    let free = (0..sample.columns.len()).filter(|&column| columns.is_free(column));
    let fits = free.flat_map(|column| {
        scores::of(sample, column).into_iter().map(move |(field, score)| Fit { column, field, score })
    });
    let mut fits = Vec::from_iter(fits.filter(|fit| fit.score >= LEAST));
    fits.sort_by(|a, b| b.score.total_cmp(&a.score));
    let was_whole = has_house(columns);
    house::find_street(columns, sample, &fits);
    for fit in &fits {
        let sense = sample.columns[fit.column].sense();
        let waits = match fit.field {
            // These depend on what the rest turns out to be.
            Field::Category | Field::Population => true,
            Field::Name(_) => {
                fit.score < SURE
                    || sense.unknown > 0 && sample.columns[fit.column].variety() < 0.5
                    || is_an_address(columns, sample, fit.column)
            }
            Field::Id => columns.keeps_gids,
            Field::Address => was_whole || has_house(columns) && !sense.has(&[Meaning::Address]),
            _ => false,
        };
        // Beside a parcel's own address, a plain one is its owner's.
        if sense.has(&[Meaning::Site])
            && fit.score > 1.0
            && !waits
            && !matches!(fit.field, Field::Name(_) | Field::Id)
        {
            columns.roles.retain(|it| it.field != fit.field || !matches!(it.basis, Basis::Standard(_)));
        }
        if !waits {
            take(columns, sample, fit, &fits);
        }
    }
    house::settle(columns, sample, options);
    place_districts(columns);
    let is_blank = |it: &Role| it.basis != Basis::User && sample.columns[it.column].is_empty();
    if columns.roles.iter().filter(|it| it.field.is_name()).all(is_blank) {
        settle_name(columns, sample, &fits);
    }
    let has_categories =
        columns.has(&Field::Categories) || columns.has(&Field::Keywords) || columns.dialect.was_plain;
    let is_of_venues = columns.has_name() || !columns.has_street() && columns.listed.is_none();
    for fit in &fits {
        if fit.field == Field::Category && is_of_venues && !has_categories
            || fit.field == Field::Population && !columns.has_street()
        {
            take(columns, sample, fit, &fits);
        }
    }
    let less_sure = columns.roles.iter().filter(|it| columns.less_sure.contains(&it.column));
    let named = less_sure
        .clone()
        .map(|it| format!("{:?} as the {}", columns.header.names[it.column], it.field.name()));
    let doubt = less_sure.clone().next().map(|first| {
        format!(
            "guessed at {}; {} leaves one out",
            Vec::from_iter(named).join(", "),
            columns.flag("ignore", first.column)
        )
    });
    columns.doubts.extend(doubt);
}

fn has_house(columns: &Columns) -> bool {
    columns.has(&Field::Street) && columns.has(&Field::Number)
}

/// With no town, a district is a part of the country.
fn place_districts(columns: &mut Columns) {
    let level = if columns.has(&Field::Parent(Placetype::County)) {
        Placetype::Localadmin
    } else {
        Placetype::County
    };
    if !columns.has(&Field::Parent(Placetype::Locality)) {
        let guessed = columns
            .roles
            .iter_mut()
            .filter(|it| it.basis == Basis::Guess && it.field == Field::Parent(Placetype::Borough));
        guessed.for_each(|it| it.field = Field::Parent(level));
    }
}

/// With no sure name, the rows are towns, or addresses, or a doubtful column names them.
fn settle_name(columns: &mut Columns, sample: &Sample, fits: &[Fit]) {
    let is_name = |fit: &&Fit| {
        fit.field == Field::Name(None)
            && columns.is_free(fit.column)
            && !is_an_address(columns, sample, fit.column)
    };
    let names = Vec::from_iter(fits.iter().filter(is_name));
    let is_said = |fit: &Fit| sample.columns[fit.column].sense().has(&[Meaning::Name, Meaning::Brand]);
    let likely = names.iter().find(|fit| is_said(fit) || sample.columns[fit.column].variety() >= 0.7);
    // The address of a town has no street.
    let is_streetless =
        |column: usize| sample.numbered(column).max(sample.columns[column].share(has_street_kind)) < 0.1;
    if !columns.has(&Field::Street) && columns.of(&Field::Address).is_none_or(is_streetless) {
        columns.listed = listed(columns, sample, if likely.is_some() { 0.8 } else { 0.3 });
    }
    if columns.listed.is_some() {
        return columns.roles.retain(|it| it.field != Field::Address || it.basis == Basis::User);
    }
    // A register of houses has many columns of text, and no names.
    let name = if columns.has_street() {
        likely.filter(|fit| is_said(fit) || !has_house(columns))
    } else {
        names.first()
    };
    let is_text = |&column: &usize| columns.is_free(column) && sample.columns[column].share(is_words) >= 0.7;
    let text = names.first().map(|fit| fit.column).or_else(|| (0..sample.columns.len()).find(is_text));
    // With no name and no street, a row could never be found.
    let is_telling = |&column: &usize| !columns.has_street() && sample.columns[column].distinct() > 9;
    let last_resort =
        text.filter(is_telling).map(|column| Fit { column, field: Field::Name(None), score: LEAST });
    if let Some(fit) = name.copied().or(last_resort.as_ref()) {
        take(columns, sample, fit, fits);
    } else if let Some(column) = text {
        let flag = columns.flag("name", column);
        columns.doubts.push(format!("found no names; if the rows have any, give their column as in {flag}"));
    }
}

/// The kind of area of which the rows are a list.
fn listed(columns: &Columns, sample: &Sample, least_variety: f32) -> Option<Placetype> {
    let is_listed = |field: Field, least: f32| {
        columns
            .of(&field)
            .is_some_and(|it| sample.columns[it].fullness() >= 0.9 && sample.columns[it].variety() >= least)
    };
    let finest = Placetype::ALL.into_iter().rev().find(|&it| is_listed(Field::Parent(it), least_variety));
    // Each town of a list has a postcode of its own too.
    let is_of_postcodes =
        is_listed(Field::Postcode, 0.95) && finest.is_none_or(|it| !is_listed(Field::Parent(it), 0.8));
    if is_of_postcodes { Some(Placetype::Postalcode) } else { finest }
}
