use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vicus_geocoder::MatchType::{Exact, Fallback};
use vicus_geocoder::Options;
use vicus_schema::Point;

use crate::gazetteer::{GEOCODER, INDEX, expect, ids, search};

#[test]
fn a_whole_name_or_alias_is_certain() {
    expect(
        Exact,
        1.0..=1.0,
        &[
            ("Lyon", "lyon"),
            ("Lyon, France", "lyon"),
            ("Lyon, Lyon", "lyonbar"),
            ("München", "munich"),
            ("Planetarium Monaco di Baviera", "planet"),
            ("東京タワー", "tower"),
            ("tokyo tower", "tower"),
            ("Cafe Luna, 3 Mill Lane, Leeds", "luna"),
            ("3 Mill Ln", "luna"),
        ],
    );
    assert_eq!(ids(&search("Mc Donalds")), ids(&search("MCDONALD’S")));
}

#[test]
fn a_part_of_a_name_or_a_typo_is_not_sure() {
    expect(
        Exact,
        0.5..=0.89,
        &[
            ("adlon", "adlon"),
            ("planetorium", "planet"),
            ("plnetorium, Munich", "planet"),
            ("タワー", "tower"),
            ("Munihc", "munich"),
        ],
    );
    expect(
        Fallback,
        0.5..=0.8,
        &[("Planetarium Quokka", "planet"), ("Quokka, Lyon", "lyon"), ("LS1 4DY", "high")],
    );
}

#[test]
fn nonsense_finds_nothing() {
    for text in ["Zqxvw Kjqzx", "", " , ", "☕", "99999", "Quokka Street", "Quokka Wombat Planetorium"] {
        assert_eq!(ids(&search(text)), [""; 0], "{text}");
    }
}

#[test]
fn only_near_namesakes_of_one_kind_merge() {
    let answer = search("McDonald's");
    let merged: usize = answer.matches.iter().map(|found| found.merged.len()).sum();
    assert_eq!((answer.matches.len(), merged), (2, 1));
    assert_eq!(search("Iron Horse").matches.len(), 2);
}

#[test]
fn the_focus_orders_equal_matches_and_finds_a_category() {
    let near = |text, lat, lon| {
        let options = Options { focus: Some(Point { lat, lon }), ..Options::default() };
        GEOCODER.search(&**INDEX, text, &options).unwrap().matches.remove(0).record.id
    };
    assert_eq!([near("10 Oak Road", 41.6, -87.3), near("10 Oak Road", 42.7, -73.7)], ["oak10g", "oak10"]);
    assert_eq!([near("cafe", 53.8, -1.5), near("cafes", 53.8, -1.5)], ["luna", "luna"]);
    assert_eq!(near("10 Oak Road, Troy", 41.6, -87.3), "oak10");
}

#[test]
fn one_more_right_letter_never_loses_the_result() {
    for (text, from, id) in [
        ("Planetarium, München", 1, "planet"),
        ("Hotel Adlon in Leeds", 1, "adlon"),
        ("6 Ninth Street, Troy, NY", 4, "ninth"),
        ("9 6th Street Troy", 3, "sixth"),
        ("12 bis rue de la Paix 69001 Lyon", 3, "paixbis"),
        ("Linden Straße 7a", 15, "linden7a"),
        ("東京タワー", 1, "tower"),
    ] {
        for length in from..=text.chars().count() {
            let typed: String = text.chars().take(length).collect();
            let answer = GEOCODER.autocomplete(&**INDEX, &typed, &Options::default()).unwrap();
            assert!(ids(&answer).contains(&id), "'{typed}' gives {:?}", ids(&answer));
        }
    }
}

#[test]
fn autocomplete_offers_each_street_once_and_forgives_a_typo() {
    let names = |text| {
        let answer = GEOCODER.autocomplete(&**INDEX, text, &Options::default()).unwrap();
        let mut names: Vec<_> = answer.matches.iter().map(|found| found.record.name().to_owned()).collect();
        names.sort();
        names
    };
    assert_eq!(names("oak r"), ["Oak Road", "Oak Road"]);
    assert_eq!(names("plnetar"), ["Planetarium"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_gets_a_sound_answer(
        text in prop_oneof![60 => "((oak|road|10|7a|#|apt|floor|3rd|troy|lyon|de|st|lindenstr|東|ул|12180|99999999999999999999|.)[ ,/-]?){0,12}", 1 => "(a ){60,70}|(10 oak ){30,40}"],
        is_typing: bool,
    ) {
        let options = Options { explain: true, ..Options::default() };
        let answer = if is_typing { GEOCODER.autocomplete(&**INDEX, &text, &options) } else { GEOCODER.search(&**INDEX, &text, &options) };
        for found in answer.unwrap().matches {
            prop_assert!((0.0..=1.0).contains(&found.confidence));
            prop_assert!(found.confidence < 1.0 || found.words.iter().all(|word| word.field.is_some()));
        }
    }
}
