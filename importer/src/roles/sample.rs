//! The values of a file's first rows, by column, and what they look like.

use std::cell::OnceCell;

use foldhash::HashSet;
use vicus_schema::Point;
use vicus_text::{Class, Role, fold_joined};

use crate::cells::{Cells, Header};
use crate::parts::address;
use crate::row::{Row, is_null};
use crate::sense::Sense;
use crate::{country, geometry};

/// Only so many first columns are looked at.
const WIDEST: usize = 600;
/// So many values of a column, spread over the sample, get the tests that take time.
const MOST_TESTED: usize = 60;
const FLAGS: [&str; 14] =
    ["yes", "no", "true", "false", "si", "sí", "sim", "não", "oui", "non", "ja", "nein", "none", "unknown"];

pub(super) struct Sample {
    pub columns: Vec<Values>,
    /// Each row's position, once that is known.
    pub points: Vec<Option<Point>>,
    countries: OnceCell<Vec<&'static str>>,
}

pub(super) struct Values {
    header: String,
    sense: OnceCell<Sense>,
    /// One for each row, and empty where it has none.
    pub cells: Vec<String>,
}

impl Sample {
    pub(super) fn new(header: &Header, rows: &[Row]) -> Self {
        let all = Vec::from_iter(0..header.names.len().min(WIDEST));
        let nested = Vec::from_iter(rows.iter().map(|row| header.nested(row, &all)));
        let values = |(column, name): (usize, &String)| {
            let cells = rows
                .iter()
                .zip(&nested)
                .filter(|_| column < WIDEST)
                .map(|(row, nested)| Cells { row, header, nested }.at(column));
            let cells = cells.map(|cell| if is_null(cell) { "" } else { cell });
            Values { header: name.clone(), sense: OnceCell::new(), cells: cells.map(str::to_owned).collect() }
        };
        Self {
            columns: header.names.iter().enumerate().map(values).collect(),
            points: Vec::new(),
            countries: OnceCell::new(),
        }
    }

    /// The two-letter code of where the row is, or nothing.
    pub(super) fn country(&self, row: usize) -> &'static str {
        let all =
            self.countries.get_or_init(|| self.points.iter().map(|it| it.map_or("", country::at)).collect());
        all.get(row).copied().unwrap_or_default()
    }

    /// The share of the column's values that are a region of the row's country.
    pub(super) fn regions(&self, column: usize) -> f32 {
        self.columns[column].share_by_row(|row, cell| address::is_region_of(cell, self.country(row)))
    }

    /// The share of the column's values that are a street with a house number.
    pub(super) fn numbered(&self, column: usize) -> f32 {
        self.columns[column].share_by_row(|row, cell| {
            let split = address::split(cell, self.country(row));
            // `Calle 45` and `5 Avenue` are streets.
            !split.number.is_empty()
                && split
                    .street
                    .split(' ')
                    .any(|word| !is_street_kind(word) && !is_direction(word) && !word.is_empty())
        })
    }
}

impl Values {
    pub(super) fn sense(&self) -> Sense {
        *self.sense.get_or_init(|| Sense::of(&self.header))
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub(super) fn is_headless(&self) -> bool {
        !self.header.contains(char::is_alphabetic)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.filled().next().is_none()
    }

    /// The share of rows that have a value.
    pub(super) fn fullness(&self) -> f32 {
        self.filled().count() as f32 / self.cells.len().max(1) as f32
    }

    /// The share of its values that are no repeat.
    pub(super) fn variety(&self) -> f32 {
        self.distinct() as f32 / self.filled().count().max(1) as f32
    }

    pub(super) fn distinct(&self) -> usize {
        HashSet::from_iter(self.filled()).len()
    }

    /// The share of its values that pass, or 0 if it has none.
    pub(super) fn share(&self, test: impl Fn(&str) -> bool) -> f32 {
        self.share_by_row(|_, cell| test(cell))
    }

    pub(super) fn share_by_row(&self, test: impl Fn(usize, &str) -> bool) -> f32 {
        let filled = Vec::from_iter(self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()));
        let tested = filled.iter().step_by(filled.len().div_ceil(MOST_TESTED).max(1));
        tested.clone().filter(|(row, cell)| test(*row, cell)).count() as f32 / tested.count().max(1) as f32
    }

    /// Whether its values differ only by their numbers, as `Site 1` and `Site 2` do.
    pub(super) fn is_serial(&self) -> bool {
        let stems = HashSet::from_iter(self.filled().map(|cell| cell.replace(char::is_numeric, "")));
        stems.len() == 1 && self.variety() > 0.9 && self.filled().count() > 2
    }

    /// Whether it only counts the rows.
    pub(super) fn is_counter(&self) -> bool {
        let numbers = Vec::from_iter(self.cells.iter().map_while(|cell| cell.parse::<u32>().ok()));
        let steps = numbers.windows(2).filter(|it| it[0].checked_add(1) == Some(it[1])).count();
        numbers.len() == self.cells.len()
            && numbers.len() > 2
            && (steps + 1) * 5 >= numbers.len() * 4
            && (numbers[0] <= 1 || numbers.len() > 50)
    }
}

/// Whether it could be a name: no number, date, link, flag or code.
pub(super) fn is_words(cell: &str) -> bool {
    let count = |test: fn(char) -> bool| cell.chars().filter(|&c| test(c)).count();
    let (letters, digits) = (count(char::is_alphabetic), count(char::is_numeric));
    let is_link =
        cell.contains("://") || cell.starts_with("www.") || cell.contains('@') && !cell.contains(' ');
    let is_code = digits > 2 && cell.is_ascii() && !cell.contains(' ');
    (letters > 1 || letters == 1 && !cell.is_ascii())
        && digits <= 2 * letters
        && count(|_| true) <= 200
        && !(is_link || is_code || cell.starts_with(['{', '[', '<', '/']) || geometry::is_written_in(cell))
        && !FLAGS.contains(&&*cell.to_lowercase())
}

pub(super) fn is_house_number(cell: &str) -> bool {
    let digits = cell.trim_start_matches('0').bytes().take_while(u8::is_ascii_digit).count();
    let is_whole = cell.split_once('.').is_none_or(|(_, decimals)| decimals.bytes().all(|it| it == b'0'));
    // `s/n` stands for no number.
    cell.starts_with(char::is_numeric) && digits <= 5 && is_whole && cell.len() <= 14
        || matches!(&*fold_joined(cell), "sn" | "snc" | "bb")
}

pub(super) fn is_street_kind(cell: &str) -> bool {
    address::classes(cell).has(Class::Street)
}

pub(super) fn is_direction(cell: &str) -> bool {
    address::classes(cell).plays(Role::Direction)
}
