//! How well one column fits each role. A header that says just the role, over values that fit it, scores 1.

use vicus_schema::Placetype;
use vicus_text::{Conventions, Territory, fold_joined, parse_count};

use super::sample::{Sample, is_house_number, is_words};
use crate::field::Field;
use crate::parts::address::has_street_kind;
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
    let has = |meanings: &[Meaning]| sense.has(meanings);
    if values.is_empty() || has(&[Other]) {
        return Vec::new();
    }
    let said = 1.0
        - 0.08 * f32::from(sense.unknown.min(3))
        - 0.25 * f32::from(sense.is_second)
        - 0.2 * (1.0 - values.fullness())
        + 0.03 * f32::from(has(&[Full]))
        + 0.15 * f32::from(has(&[Site]) && !has(&[Name]));
    let (is_text, is_area) = (values.share(is_words) >= 0.7, has(&AREAS.map(|it| it.0)));
    let is_coded = has(&[Id, Code, Number]);
    let mut scores = Vec::new();
    let mut add = |field, fits: bool, score: f32| scores.extend(fits.then_some((field, score)));

    let in_country =
        |test: &dyn Fn(&str, &str) -> bool| values.share_by_row(|row, cell| test(cell, sample.country(row)));
    let is_region = |cell: &str, country: &str| {
        Territory::regions(&fold_joined(cell)).iter().any(|it| country.is_empty() || it.country == country)
    };
    // `City Park Name` is a park's.
    let names_thing = has(&[Thing]) && has(&[Name]) && !sense.ends_in(Locality) && values.variety() > 0.9;
    for (meaning, placetypes) in
        AREAS.into_iter().filter(|it| has(&[it.0]) && is_text && !names_thing && !has(&[Type, Person]))
    {
        let fits = match meaning {
            Country => values.share(|cell| Territory::country(cell).is_some()) >= 0.7,
            State => in_country(&is_region) >= 0.4,
            Region | Province => true,
            _ => !is_coded && sample.numbered(column) < 0.5,
        };
        let rank = 0.05 * f32::from(is_coded)
            + 0.02 * f32::from(!sense.ends_in(meaning))
            + 0.04 * f32::from(placetypes.len() > 1);
        placetypes
            .iter()
            .zip([0.0, 0.1])
            .for_each(|(&it, less)| add(Field::Parent(it), fits, said - rank - less));
    }
    if is_text && !is_area && values.variety() < 0.7 {
        let is_own =
            |cell: &str, country: &str| Territory::country(cell).is_some_and(|it| it.country == country);
        add(Field::Parent(Placetype::Country), in_country(&is_own) >= 0.8, BY_VALUES + 0.1);
        add(
            Field::Parent(Placetype::Region),
            !has(&[Name, Thing])
                && in_country(&|cell, country| !country.is_empty() && is_region(cell, country)) >= 0.9,
            BY_VALUES,
        );
    }

    let says_postcode = has(&[Postcode])
        || has(&[Post]) && (is_coded || sense.unknown == 0) && !has(&[Street, Direction, Type]);
    let shaped =
        || in_country(&|cell, country| Conventions::of(country).is_postcode(cell.trim_end_matches(".0")));
    let may_be_postcode =
        || values.share(|cell| (3..=10).contains(&cell.len()) && cell.contains(char::is_numeric)) >= 0.7;
    if says_postcode && may_be_postcode() {
        add(Field::Postcode, true, said - 0.3 + 0.3 * shaped());
    } else if !is_text || values.share(|cell| cell.len() <= 8) > 0.9 {
        // Plain digits could be any code.
        add(
            Field::Postcode,
            !is_coded
                && values.share(|cell| cell.parse::<f64>().is_err()) > 0.9
                && !sample.country(0).is_empty()
                && shaped() >= 0.9,
            BY_VALUES,
        );
    }

    let says_house = has(&[HouseNumber])
        || has(&[Number])
            && (has(&[House, Street, Address, Site])
                || sense.unknown == 0 && !has(&[Thing, Id, Code]) && !values.is_counter())
        || has(&[House]) && sense.unknown == 0;
    let is_house = says_house && !is_area && !has(&[Unit, Suffix, NumberSuffix, Prefix, Post, Postcode]);
    add(
        Field::Number,
        is_house && values.share(is_house_number) >= 0.7,
        said - 0.2 * f32::from(!has(&[HouseNumber, House, Street, Address, Site])),
    );
    add(
        Field::Unit,
        has(&[Unit])
            && !has(&[Type, Name, Thing])
            && sense.unknown == 0
            && values.share(|cell| cell.len() <= 10) >= 0.9,
        said,
    );
    add(Field::Population, has(&[Population]) && values.share(|cell| parse_count(cell).is_ok()) >= 0.9, said);
    let is_opaque = || {
        values.fullness() == 1.0
            && values.variety() == 1.0
            && values.share(|cell| (6..100).contains(&cell.len())) == 1.0
    };
    add(Field::Id, has(&[Id]) && !is_area && is_opaque(), said);

    let is_category = has(&[Type])
        && !has(&[Street, Address, Unit, Direction, Id, Code, Coordinates])
        && (values.variety() <= 0.5 || values.cells.len() < 12);
    let is_kind = |cell: &str| cell.chars().count() > 2 || !cell.is_ascii();
    let is_kind = |cell: &str| {
        is_kind(cell)
            && !matches!(cell, "Feature" | "Point" | "node" | "way")
            && (is_words(cell) || cell.starts_with("[\""))
    };
    add(Field::Category, is_category && values.share(is_kind) >= 0.8, said);
    if !is_text
        || has(&[Type, Id, Code, Person, Direction, Prefix, Suffix])
            && !(has(&[Address]) && !has(&[Type, Id, Person]))
        || is_area && !names_thing && !has(&[Address])
    {
        return scores;
    }

    let (numbered, kinds) = (sample.numbered(column), values.share(has_street_kind));
    let is_line = numbered.min(kinds);
    add(Field::Address, has(&[Address]) && (!is_area || numbered >= 0.5), said - 0.15 + 0.15 * numbered);
    add(Field::Address, has(&[Location]) && numbered.max(kinds) >= 0.4, said - 0.2);
    add(Field::Address, is_line >= 0.6 && !has(&[Street]), BY_VALUES + 0.2 * is_line);
    add(
        Field::Street,
        has(&[Street]) && (!has(&[Address]) || numbered < 0.3) && values.share(|cell| cell.len() > 2) >= 0.5,
        said - 0.1 + 0.1 * kinds,
    );

    let is_written = values.share(|cell| cell.contains('_') || cell.chars().count() > 100) < 0.3;
    let telling =
        (0.7 + 0.3 * values.variety()) * (0.5 + 0.5 * values.fullness()) * if is_written { 1.0 } else { 0.6 };
    if !has(&[Street, Address, Post, Postcode]) {
        let is_wordy = values.variety() >= 0.7 && values.fullness() >= 0.8 && is_written && is_line < 0.5;
        let header = match () {
            () if has(&[Alias]) => 0.6,
            () if has(&[Name]) => 1.0,
            () if has(&[Thing]) && !has(&[Number]) && values.variety() > 0.3 => 0.85,
            () if has(&[Label]) && is_wordy => 0.7,
            () => 0.0,
        };
        add(Field::Name(None), header > 0.0, header * said * telling);
        let is_code = values.share(|cell| cell.chars().count() <= 4 && cell.is_ascii()) > 0.8;
        add(Field::Name(None), is_wordy && !is_code, BY_VALUES * (0.9 + 0.1 * telling));
    }
    scores
}
