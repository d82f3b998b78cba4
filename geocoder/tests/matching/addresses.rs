use vicus_geocoder::MatchType::{Exact, Fallback, Interpolated};
use vicus_geocoder::{Options, Structured};

use crate::gazetteer::{GEOCODER, INDEX, expect, first, ids, index_of, record, search};

#[test]
fn any_order_spelling_or_abbreviation_is_certain() {
    expect(
        Exact,
        1.0..=1.0,
        &[
            ("10 Oak Road, Troy", "oak10"),
            ("troy oak rd 10", "oak10"),
            ("10 OAK RD., TROY, NY 12180, USA", "oak10"),
            ("10 Oak Road, Gary, IN", "oak10g"),
            ("10 N Oak Rd", "oak10n"),
            ("9 6th st", "sixth"),
            ("6 Ninth Street", "ninth"),
            ("9th Street 6", "ninth"),
            ("99-27 207th St", "block"),
            ("Lindenstr. 7", "linden7"),
            ("Austr. 003", "au"),
            ("23 Van Dyck Rd", "van"),
            ("linden strasse 7 a", "linden7a"),
            ("Linden Str 7A, 80331 München, Deutschland", "linden7a"),
            ("Lindenstraße 12 - 14", "range"),
            ("muellerplatz 3", "muller"),
            ("Mu\u{308}ller Pl. 3", "muller"),
            ("12 r. de la Paix", "paix"),
            ("12B rue de la paix 69001", "paixbis"),
            ("5 bd St Lyon Lyon", "lyonst"),
            ("Тверская ул. 6, Москва", "tver"),
            ("tverskaya ulitsa 6 moskva", "tver"),
            ("5 High St LS14DY", "high"),
            ("istiklal cd. 8", "ata"),
            ("Noerre Soegade 26", "gade"),
            ("3/40 Bay St", "bay3"),
        ],
    );
}

#[test]
fn slight_differences_cost_a_little() {
    expect(
        Exact,
        0.85..=0.999,
        &[
            ("40 Bay Street Apt 3", "bay3"),
            ("10 Oak Road, 3rd floor, Troy", "oak10"),
            ("10 Oak Road #5B, Troy", "oak10"),
            ("10 Oak Road in Troy", "oak10"),
            ("10 Oak Road, Gary 46402", "oak10g"),
            ("10 Oak Road, Troy 12180-1234", "oak10"),
            ("12 rue Paix", "paix"),
            ("ул. Тверская, д. 6", "tver"),
            ("İstiklal Cad. No:8 Kat:2", "ata"),
            ("Nørre Søgade 26, 2. tv", "gade"),
            ("Nørre Søgade 26 B 12, Copenhagen", "gade"),
            ("ул. Тверская, д.6, кв. 5", "tver"),
            ("Nørre Søgade 26, Copenhagen K", "gade"),
            ("12 rue de la Paix, 69001 Lyon Cedex 08", "paix"),
            ("Planetarium, Munich 2", "planet"),
            ("LS1 4DY 5", "high"),
            ("3 Mill Lane LS2", "luna"),
            ("4 Mill Lane LS2", "mill4"),
        ],
    );
}

#[test]
fn a_typo_or_a_neighbouring_town_is_found_but_not_sure() {
    expect(
        Exact,
        0.5..=0.89,
        &[
            ("Lindnestraße 7", "linden7"),
            ("Lindnstrase 7", "linden7"),
            ("lindnstr 7", "linden7"),
            ("10 Oak Raod, Troy", "oak10"),
            ("5 High Street, Leedz", "high"),
            ("9 Sixth Street, Albany", "sixth"),
            ("5 High, Leeds", "high"),
        ],
    );
}

#[test]
fn a_number_is_interpolated_on_its_own_side() {
    for (text, lon) in
        [("14 Oak Road, Troy", -73.6996), ("15 Oak Road, Troy", -73.6962), ("99-29 207th St", -73.6775)]
    {
        let found = first(text);
        assert_eq!(
            (found.match_type, found.confidence, found.record.point.lon),
            (Some(Interpolated), 0.8, lon)
        );
        assert_eq!(found.record.layer, "address");
    }
    assert_eq!(first("14 Oak Road, Troy").record.name(), "14 Oak Road");
}

#[test]
fn a_made_up_result_is_found_again_by_its_gid() {
    let texts = [
        "14 Oak Road, Troy",
        "Oak Road, Troy",
        "10 Oak Road, Troy",
        "Mill Lane",
        "99-29 207th St",
        "14 a Oak Road",
    ];
    let records = texts.map(|text| first(text).record);
    let mut gids = records.each_ref().map(|record| record.gid()).to_vec();
    gids.insert(1, "test:street:absent/street".parse().unwrap());
    gids.push("test:address:oak10/interpolated/900".parse().unwrap());
    assert_eq!(GEOCODER.place(&**INDEX, &gids).unwrap(), records);
}

#[test]
fn a_street_known_only_from_its_addresses_is_a_result_and_a_fallback() {
    for (text, match_type, confidence) in
        [("Oak Road, Troy", Exact, 1.0), ("500 Oak Road, Troy", Fallback, 0.8)]
    {
        let found = first(text);
        assert_eq!((&*found.record.layer, found.record.name()), ("street", "Oak Road"));
        assert_eq!((found.match_type, found.confidence), (Some(match_type), confidence));
    }
}

#[test]
fn what_is_not_there_falls_back() {
    expect(
        Fallback,
        0.8..=0.8,
        &[
            ("7 Rue Longue", "ruelong"),
            ("7 S Oak Rd", "oak10s/street"),
            ("7 N Oak Rd", "oak10n/street"),
            ("Acme, 5 High Street, Leeds", "high"),
        ],
    );
    expect(
        Fallback,
        0.5..=0.8,
        &[
            ("Lindenstraße 14", "range"),
            ("Lindenstraße 7c", "linden7"),
            ("#204-20 Oak Road, Troy", "oak20"),
            ("3/21 Oak Road, Troy", "oak21"),
            ("10 Oak Road, Troy 99999", "oak10"),
            ("Acme Widget Holdings, 5 High Street, Leeds", "high"),
        ],
    );
    expect(
        Fallback,
        0.6..=0.6,
        &[
            ("5 Quokka Street, Lyon, France", "lyon"),
            ("5 quokka street leeds", "leeds"),
            ("12 Leeds Street, Troy", "troy"),
            ("5 High Street, Munich", "munich"),
        ],
    );
    expect(Fallback, 0.01..=0.1, &[("5 Quokka Street, Nowhereville, France", "france")]);
}

#[test]
fn a_contradiction_halves_the_confidence() {
    let answer = search("5 High Street, Munich");
    assert!(
        answer.matches.iter().filter(|found| found.record.id == "high").all(|found| found.confidence <= 0.4)
    );
    assert_eq!(ids(&search("12 Leeds Street")), [""; 0]);
}

#[test]
fn stray_words_do_not_hide_a_house_behind_its_street() {
    for street in ["Long Meadow Road", "East Avenue", "Am Lindenhof"] {
        let numbers = (1..100).flat_map(|number| [format!("{number}"), format!("{number}a")]);
        let houses =
            numbers.zip(0..).map(|(number, at)| format!("{number}|address|Troy|{at}||{number}|{street}"));
        let (_folder, index) = index_of(houses.map(|line| record(&line)).collect());
        for number in ["2", "77", "77a", "99"] {
            for (before, after) in [("", " Cedex 08"), ("Acme Widgets, ", ""), ("", ", back door")] {
                let text = format!("{before}{number} {street}, Troy{after}");
                let answer = GEOCODER.search(&*index, &text, &Options::default()).unwrap();
                assert_eq!(ids(&answer).first(), Some(&number), "{text}");
            }
        }
    }
}

#[test]
fn a_states_code_that_is_also_a_filler_counts_like_any_other() {
    for form in ["Troy ST", "Troy ST 12180", "10 Oak Road, Troy, ST 12180", "10 Oak Road Troy ST 12180, USA"]
    {
        let verdict = |state| {
            let found = first(&form.replace("ST", state));
            (found.record.id, found.match_type, found.confidence)
        };
        assert_eq!(verdict("TX").1, Some(Fallback), "{form}");
        for state in ["IN", "IL", "LA", "DE"] {
            assert_eq!(verdict(state), verdict("TX"), "{form} {state}");
        }
    }
    for text in ["Lindenstraße 7 in 80331 München", "Lindenstraße 7 in 80331", "Planetarium in Munich"] {
        assert_eq!(first(text).match_type, Some(Exact), "{text}");
    }
}

#[test]
fn the_parse_and_each_words_role_come_from_the_match() {
    let answer = search("7a Lindnestraße, München");
    let parsed = [("housenumber", "7a"), ("street", "lindnestrasse"), ("city", "munchen")];
    assert_eq!(answer.parsed, parsed.map(|(key, text)| (key, text.to_owned())));
    let words: Vec<_> = answer.matches[0].words.iter().skip(2).map(|word| (word.field, word.how)).collect();
    assert_eq!(words, [(Some("street"), "one edit"), (Some("locality"), "other name")]);
}

#[test]
fn structured_parts_match_only_their_own_fields() {
    let ask = |address: &str, locality: &str, country: &str| {
        let parts = Structured {
            address: address.into(),
            locality: locality.into(),
            country: country.into(),
            ..Structured::default()
        };
        let answer = GEOCODER.structured(&**INDEX, &parts, &Options::default()).unwrap();
        answer.matches.first().map(|found| (found.record.id.clone(), found.confidence))
    };
    assert_eq!(ask("Lindenstr. 7", "München", "DE"), Some(("linden7".into(), 1.0)));
    assert_eq!(ask("10 Oak Road", "Gary", ""), Some(("oak10g".into(), 1.0)));
    assert_eq!(ask("10 Oak Road", "Leeds", ""), Some(("leeds".into(), 0.6)));
    assert_eq!(ask("", "Lyon", ""), Some(("lyon".into(), 1.0)));
    assert_eq!(ask("", "Planetarium", ""), None);
}
