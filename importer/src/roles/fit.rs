//! Gives one column a role that it fits, and says so if that is doubtful.

use super::columns::{Basis, Columns};
use super::sample::Sample;
use crate::field::Field;
use crate::parts::address::has_street_kind;
use crate::sense::Meaning;

/// A column with a lower score gets no role.
pub(super) const LEAST: f32 = 0.45;
/// Under this, a name or an address is called a guess.
pub(super) const SURE: f32 = 0.72;

pub(super) struct Fit {
    pub column: usize,
    pub field: Field,
    pub score: f32,
}

/// Gives the role, unless it or the column is taken.
pub(super) fn take(columns: &mut Columns, sample: &Sample, fit: &Fit, all: &[Fit]) {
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
    // A header that is only half understood settles nothing.
    let (values, sense) = (&sample.columns[fit.column], sample.columns[fit.column].sense());
    let is_vague = match fit.field {
        Field::Name(_) => sense.unknown > 0 && !sense.has(&[Meaning::Name]),
        Field::Street => {
            !columns.has_name() && sense.has(&[Meaning::Name]) && values.share(has_street_kind) == 0.0
        }
        _ => false,
    };
    if matches!(fit.field, Field::Name(_) | Field::Address | Field::Street | Field::Number)
        && (fit.score < SURE || rival.is_some() || is_vague)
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
    } else if fit.field != Field::Name(None) && (fit.score < SURE || sense.unknown > 0) {
        columns.less_sure.push(fit.column);
    }
}
