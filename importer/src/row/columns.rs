//! Gives each column of one header its field: by the user's mapping, the format's, or its everyday name.

use std::sync::Arc;

use crate::field::{self, Field};
use crate::formats::{self, Dialect};
use crate::{Error, ReadOptions, Result};

pub(crate) const IGNORE: &str = "ignore";
/// In a format's mapping: a column that its own code reads.
pub(crate) const OWN: &str = "own";

pub(crate) struct Columns {
    pub header: Arc<[String]>,
    /// Each header's [`field::key`].
    pub keys: Vec<String>,
    pub dialect: &'static Dialect,
    /// In the order in which they apply.
    pub fields: Vec<(usize, Field)>,
    pub ignored: Vec<usize>,
    pub unnamed: Vec<usize>,
    /// Whether we wrote the table, and so guarded its text against spreadsheets.
    pub is_guarded: bool,
}

/// A target of the user's mapping. `None` ignores the column.
pub(crate) fn target(name: &str) -> Result<Option<Field>> {
    match Field::of_header(name) {
        None if name != IGNORE => {
            Err(Error::Option(format!("{name:?} is not a field: use {}", Field::choices())))
        }
        found => Ok(found.map(|(field, _)| field)),
    }
}

impl Columns {
    pub(crate) fn new(header: Arc<[String]>, options: &ReadOptions, is_projected: bool) -> Result<Self> {
        let keys: Vec<_> = header.iter().map(|name| field::key(name)).collect();
        let dialect = formats::dialect_of(&keys);
        let own_mapping: Vec<_> =
            dialect.columns.iter().map(|(name, target)| (field::key(name), *target)).collect();
        let (mut ranked, mut taken) = (Vec::new(), vec![false; header.len()]);
        for (column, name) in header.iter().enumerate() {
            match own_mapping.iter().position(|(key, _)| *key == keys[column]) {
                Some(rank) if own_mapping[rank].1 == OWN => taken[column] = true,
                Some(rank) => ranked.extend(target(own_mapping[rank].1)?.map(|field| (column, field, rank))),
                None if crate::rejects::is_own_column(name) => taken[column] = true,
                None => {
                    ranked.extend(Field::of_header(name).map(|(field, rank)| (column, field, 100 + rank)))
                }
            }
        }
        keep_best(&mut ranked, &Field::Name(None), |rank| rank.max(100));
        for axis in [Field::Lat, Field::Lon] {
            // A table with both kinds of coordinate has the projected ones under the later headers.
            keep_best(&mut ranked, &axis, |rank| if is_projected { usize::MAX - rank } else { rank });
        }
        let (mut chosen, mut refused) = (Vec::new(), Vec::new());
        let is_overruled = |name: &str| {
            let meaning = |name: &str| target(name).ok().flatten().filter(|field| *field != Field::Alias);
            meaning(name).is_some()
                && options.columns.iter().any(|(other, _)| meaning(other) == meaning(name))
        };
        let usual = options.usual_columns.iter().filter(|(name, _)| !is_overruled(name));
        for (name, written) in options.columns.iter().chain(usual) {
            let (Some(column), field) = (field::position(&header, written), target(name)?) else { continue };
            if field != Some(Field::Alias) {
                ranked.retain(|(other, known, _)| *other != column && Some(known) != field.as_ref());
                taken[column] = field.is_some();
                refused.extend(field.is_none().then_some(column));
            }
            chosen.extend(field.map(|field| (column, field, 0)));
        }
        ranked.iter().for_each(|(column, ..)| taken[*column] = true);
        let mut ignored: Vec<_> =
            (0..header.len()).filter(|&at| !taken[at] && !header[at].is_empty()).collect();
        if let Some(namespace) = &options.addendum {
            let kept =
                |column: usize| (column, Field::AddendumValue(namespace.clone(), header[column].clone()), 0);
            ranked.extend(ignored.extract_if(.., |column| !refused.contains(column)).map(kept));
        }
        ignored.retain(|column| chosen.iter().all(|(other, ..)| other != column));
        ranked.splice(..0, chosen);
        ranked.sort_by_key(|(column, field, rank)| {
            (field.order(), *rank, (*rank > 0).then(|| keys[*column].len()))
        });
        let fields = ranked.into_iter().map(|(column, field, _)| (column, field)).collect();
        let is_csv_export =
            dialect.is_export() && keys.iter().any(|key| key == formats::export::SHAPE_COLUMN);
        let is_guarded = is_csv_export || header.iter().any(|name| crate::rejects::is_own_column(name));
        let unnamed = (0..header.len()).filter(|&column| header[column].is_empty()).collect();
        Ok(Self { header, keys, dialect, fields, ignored, unnamed, is_guarded })
    }

    pub(crate) fn of(&self, wanted: &Field) -> Option<usize> {
        self.fields.iter().find(|(_, field)| field == wanted).map(|(column, _)| *column)
    }

    pub(crate) fn has_position(&self) -> bool {
        let has = |field| self.of(&field).is_some();
        has(Field::Lat) && has(Field::Lon) || has(Field::LatLon) || has(Field::Geometry)
    }
}

/// Drops the columns of this field that rank after its best.
fn keep_best(ranked: &mut Vec<(usize, Field, usize)>, field: &Field, order: impl Fn(usize) -> usize) {
    let best = ranked.iter().filter(|(_, other, _)| other == field).map(|(.., rank)| order(*rank)).min();
    ranked.retain(|(_, other, rank)| other != field || Some(order(*rank)) == best);
}
