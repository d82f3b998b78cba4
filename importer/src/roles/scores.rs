//! How well one column fits each role. A header that says just the role, over values that fit it, scores 1.

use vicus_schema::Placetype;
use vicus_text::{Conventions, Territory, parse_count};

use super::sample::{Sample, Values, is_house_number, is_words};
use crate::field::Field;
use crate::parts::address::{has_street_kind, is_east_asian};
use crate::parts::is_list;
use crate::sense::Meaning::{self, *};

/// The score of values that fit a role under a header that says nothing.
const BY_VALUES: f32 = 0.55;
/// Each word for an area, with what it may be.
const AREAS: [(Meaning, &[Placetype]); 9] = [
    (Neighbourhood, &[Placetype::Neighbourhood]),
    (Locality, &[Placetype::Locality]),
    (Municipality, &[Placetype::Locality, Placetype::Localadmin]),
    (District, &[Placetype::Borough]),
    (County, &[Placetype::County]),
    (Province, &[Placetype::Region, Placetype::County]),
    (Region, &[Placetype::Region]),
    (State, &[Placetype::Region]),
    (Country, &[Placetype::Country]),
];

pub(super) fn of(sample: &Sample, column: usize) -> Vec<(Field, f32)> {
    let (values, sense) = (&sample.columns[column], sample.columns[column].sense());
    if values.is_empty() || sense.has(&[Other]) {
        return Vec::new();
    }
    let doubts = 0.08 * f32::from(sense.unknown.min(3))
        + 0.25 * f32::from(sense.is_second)
        + 0.2 * (1.0 - values.fullness());
    let merits =
        0.03 * f32::from(sense.has(&[Full])) + 0.15 * f32::from(sense.has(&[Site]) && !sense.has(&[Name]));
    let mut it = Scores { sample, column, values, said: 1.0 - doubts + merits, found: Vec::new() };
    it.codes();
    if values.share(is_words) < 0.7 {
        return it.found;
    }
    // `City Park Name` is a park's.
    let names_thing =
        it.has(&[Thing]) && it.has(&[Name]) && !sense.ends_in(Locality) && values.variety() > 0.9;
    let is_area = it.has(&AREAS.map(|it| it.0)) && !names_thing;
    if is_area {
        it.named_area()
    } else {
        it.unnamed_area()
    }
    if !it.has(&[Type, Id, Person])
        && (it.has(&[Address]) || !is_area && !it.has(&[Code, Direction, Prefix, Suffix]))
    {
        let (numbered, kinds) = (sample.numbered(column), values.share(has_street_kind));
        it.address(numbered, kinds, is_area);
        it.name(numbered, kinds);
    }
    it.found
}

struct Scores<'a> {
    sample: &'a Sample,
    column: usize,
    values: &'a Values,
    /// The score of a role that the header's words give.
    said: f32,
    found: Vec<(Field, f32)>,
}

impl Scores<'_> {
    fn has(&self, meanings: &[Meaning]) -> bool {
        self.values.sense().has(meanings)
    }

    fn add(&mut self, field: Field, fits: bool, score: f32) {
        self.found.extend(fits.then_some((field, score)));
    }

    fn is_coded(&self) -> bool {
        self.has(&[Id, Code, Number])
    }

    fn named_area(&mut self) {
        let (values, sense) = (self.values, self.values.sense());
        // Voting districts and sales regions go by numbers.
        let is_numbered = values.share(|cell| cell.contains(char::is_numeric)) > 0.5;
        if self.has(&[Type, Person])
            || is_numbered && (sense.unknown > 0 || !self.has(&[Locality, Municipality]))
        {
            return;
        }
        for (meaning, placetypes) in AREAS.into_iter().filter(|it| sense.has(&[it.0])) {
            let fits = match meaning {
                Country => values.share(|cell| Territory::country(cell).is_some()) >= 0.7,
                State => self.sample.regions(self.column) >= 0.4,
                Region | Province => true,
                _ => !self.is_coded() && values.share(is_abbreviation) < 0.7,
            };
            let less = 0.03 * f32::from(self.is_coded())
                + 0.01 * f32::from(!sense.ends_in(meaning))
                + 0.02 * f32::from(placetypes.len() > 1);
            for (&placetype, second) in placetypes.iter().zip([0.0, 0.04]) {
                self.add(Field::Parent(placetype), fits, self.said - less - second);
            }
        }
    }

    /// The country or the region that the rows' points are in.
    fn unnamed_area(&mut self) {
        let (values, sample) = (self.values, self.sample);
        let is_own =
            |row, cell: &str| Territory::country(cell).is_some_and(|it| it.country == sample.country(row));
        if values.variety() < 0.7 && !self.has(&[Id, Name, Thing]) && !sample.country(0).is_empty() {
            self.add(Field::Parent(Placetype::Country), values.share_by_row(is_own) >= 0.8, BY_VALUES + 0.1);
            // A few letters are some region's code by chance.
            let is_telling = values.distinct() > 3 || values.share(|cell| cell.len() > 3) > 0.5;
            self.add(
                Field::Parent(Placetype::Region),
                is_telling && sample.regions(self.column) >= 0.9,
                BY_VALUES,
            );
        }
    }

    /// The roles whose values need not be words.
    fn codes(&mut self) {
        let (values, sample, said) = (self.values, self.sample, self.said);
        let (is_plain, is_area) = (values.sense().unknown == 0, self.has(&AREAS.map(|it| it.0)));
        let shaped = || {
            values.share_by_row(|row, cell| {
                Conventions::of(sample.country(row)).is_postcode(cell.trim_end_matches(".0"))
            })
        };
        if self.has(&[Postcode])
            || self.has(&[Post])
                && (self.is_coded() || is_plain || shaped() >= 0.9)
                && !self.has(&[Street, Direction, Type])
        {
            let fits =
                values.share(|cell| (3..=10).contains(&cell.len()) && cell.contains(char::is_numeric)) >= 0.7;
            self.add(Field::Postcode, fits, said - 0.3 + 0.3 * shaped());
        } else if !self.is_coded() && !sample.country(0).is_empty() {
            // Plain digits could be any code.
            self.add(
                Field::Postcode,
                values.share(|cell| cell.parse::<f64>().is_err()) > 0.9 && shaped() >= 0.9,
                BY_VALUES,
            );
        }

        let is_of_house = self.has(&[HouseNumber, House, Street, Address, Site]);
        let says_house = self.has(&[HouseNumber])
            || self.has(&[Number]) && is_of_house
            || is_plain && self.has(&[Number, House]) && !self.has(&[Thing, Id, Code]);
        let is_house =
            says_house && !is_area && !self.has(&[Unit, Suffix, NumberSuffix, Prefix, Post, Postcode]);
        self.add(
            Field::Number,
            is_house && values.share(is_house_number) >= 0.7 && (is_of_house || !values.is_counter()),
            if is_of_house { said } else { said - 0.2 },
        );
        let is_unit = self.has(&[Unit]) && is_plain && !self.has(&[Type, Name, Thing]);
        self.add(Field::Unit, is_unit && values.share(|cell| cell.len() <= 10) >= 0.9, said);
        self.add(
            Field::Population,
            self.has(&[Population]) && values.share(|cell| parse_count(cell).is_ok()) >= 0.9,
            said,
        );
        // A short id would be another file's too.
        let is_unique = || {
            values.distinct() == values.cells.len()
                && values.share(|cell| (6..100).contains(&cell.len())) == 1.0
        };
        self.add(Field::Id, self.has(&[Id]) && !is_area && is_unique(), said);

        let is_category = self.has(&[Type])
            && !self.is_coded()
            && !is_area
            && !self.has(&[Street, Address, Unit, Direction, Coordinates, Person, Population]);
        let is_kind = |cell: &str| {
            let is_word = (cell.len() > 2 && is_words(cell)) || is_list(cell);
            is_word && !matches!(cell, "Feature" | "Point" | "node" | "way")
        };
        let is_repeated = values.variety() <= 0.5 || values.cells.len() < 12;
        self.add(Field::Category, is_category && is_repeated && values.share(is_kind) >= 0.8, said);
    }

    /// With the shares of its values that have a house number, and a kind of street.
    fn address(&mut self, numbered: f32, kinds: f32, is_area: bool) {
        let (values, said, both) = (self.values, self.said, numbered.min(kinds));
        self.add(
            Field::Address,
            self.has(&[Address]) && (!is_area || numbered >= 0.5),
            // `Home delivery` in Spanish has the word, but not an address's variety.
            said - 0.05 + 0.05 * numbered - 0.5 * f32::from(values.variety() < 0.05),
        );
        let is_street = self.has(&[Street]) && (!self.has(&[Address]) || numbered < 0.3) && !is_area;
        self.add(
            Field::Street,
            is_street && values.share(|cell| cell.len() > 2) >= 0.5,
            said - 0.04 + 0.04 * kinds,
        );
        // Longer ones are directions.
        if !self.has(&[Street])
            && values.fullness() >= 0.5
            && values.share(|cell| cell.split(' ').count() <= 14) >= 0.8
        {
            self.add(Field::Address, self.has(&[Location]) && (numbered >= 0.4 || kinds >= 0.7), said - 0.2);
            self.add(Field::Address, both >= 0.6, BY_VALUES + 0.2 * both);
            self.add(Field::Address, values.share(is_east_asian) >= 0.9, BY_VALUES + 0.1);
            self.add(
                Field::Address,
                numbered >= 0.85 && values.is_headless() && !values.is_serial(),
                BY_VALUES + 0.05,
            );
        }
    }

    fn name(&mut self, numbered: f32, kinds: f32) {
        if self.has(&[Street, Address, Post, Postcode]) {
            return;
        }
        let (values, variety) = (self.values, self.values.variety());
        let is_written =
            values.share(|cell| cell.contains('_') && cell.is_ascii() || cell.chars().count() > 100) < 0.3;
        let telling =
            (0.7 + 0.3 * variety) * (0.5 + 0.5 * values.fullness()) * if is_written { 1.0 } else { 0.6 };
        // One name for all the rows is their publisher's.
        let telling = if values.distinct() == 1 && values.cells.len() > 9 { 0.85 * telling } else { telling };
        let is_wordy = values.fullness() >= 0.8 && is_written && numbered.min(kinds) < 0.5;
        let header = match () {
            () if self.has(&[Alias]) => 0.6,
            () if self.has(&[Name]) => 1.0,
            () if self.has(&[Thing]) && !self.has(&[Number]) && variety > 0.3 => 0.85,
            () if self.has(&[Label]) && is_wordy && variety >= 0.7 => 0.7,
            () => 0.0,
        };
        self.add(Field::Name(None), header > 0.0, header * self.said * telling);
        // A cash machine or a charging point goes by its operator.
        self.add(Field::Name(None), self.has(&[Brand]) && is_wordy, BY_VALUES + 0.06);
        // Of columns that do equally well, the first is the name.
        let doubts = f32::from(variety < 0.7) + f32::from(numbered > 0.5 || values.is_serial());
        let is_code = values.share(|cell| cell.len() <= 4) > 0.8;
        self.add(Field::Name(None), is_wordy && variety >= 0.3 && !is_code, BY_VALUES - 0.04 * doubts);
    }
}

fn is_abbreviation(cell: &str) -> bool {
    cell.len() <= 3 && cell.bytes().all(|byte| byte.is_ascii_uppercase())
}
