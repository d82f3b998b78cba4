use vicus_schema::{Address, Parent};

use super::*;

/// Parents are written `placetype=name/abbreviation`, with commas between.
fn record(layer: &str, name: &str, parents: &str) -> Record {
    let parent = |text: &str| {
        let (placetype, rest) = text.trim().split_once('=')?;
        let (name, abbr) = rest.split_once('/').unwrap_or((rest, ""));
        let placetype = Placetype::from_name(placetype).unwrap();
        Some(Parent {
            placetype,
            id: "1".into(),
            name: name.into(),
            abbr: abbr.into(),
            source: Default::default(),
        })
    };
    let parents = parents.split(',').filter_map(parent).collect();
    Record {
        source: "geonames".into(),
        layer: layer.into(),
        names: vec![name.into()],
        parents,
        ..Record::default()
    }
}

fn address(number: &str, street: &str, postcode: &str, parents: &str) -> Record {
    let address = Address {
        number: number.into(),
        street: street.into(),
        postcode: postcode.into(),
        ..Address::default()
    };
    Record { address, ..record("address", &format!("{number} {street}"), parents) }
}

#[test]
fn each_country_has_its_style() {
    let nyc = |rest| format!("{rest}, locality=New York/NYC, region=New York/NY, country=United States/USA");
    let cases: &[(&str, &str, &str, &str)] = &[
        ("venue", "A", "", "A"),
        ("venue", "A", "locality=Turku, region=Finland Proper, country=Finland/FIN", "A, Turku, Finland"),
        ("venue", "A", "locality=Ulm, region=Baden/BW, country=Germany/DEU", "A, Ulm, BW, Germany"),
        (
            "venue",
            "A",
            "locality=Zürich, region=Zurich/ZH, country=Switzerland/CHE",
            "A, Zürich, Switzerland",
        ),
        ("locality", "Ulm", "locality=Ulm, country=Germany/DEU", "Ulm, Germany"),
        ("country", "Suomi", "country=Finland/FIN", "Finland"),
        ("country", "US", "country=United States/USA", "United States"),
        ("region", "Oregon State", "region=Oregon/OR, country=United States/USA", "Oregon, USA"),
        ("region", "Oregon", "country=United States/USA", "Oregon, USA"),
        ("venue", "A", "county=Lake, region=Oregon/OR, country=United States/USA", "A, Lake, OR, USA"),
        (
            "venue",
            "A",
            "locality=Ponce, region=P/PO, dependency=Puerto Rico/PR, country=US/USA",
            "A, Ponce, PR",
        ),
        ("venue", "A", &nyc("neighbourhood=Astoria, borough=Queens"), "A, Astoria, NY, USA"),
        (
            "neighbourhood",
            "Astoria",
            &nyc("neighbourhood=Astoria, borough=Queens"),
            "Astoria, Queens, NY, USA",
        ),
        ("venue", "A", &nyc("borough=Manhattan"), "A, New York, NY, USA"),
        ("neighbourhood", "SoHo", &nyc("borough=Manhattan"), "SoHo, Manhattan, New York, NY, USA"),
        ("venue", "A", &nyc("borough=Bronx"), "A, Bronx, NY, USA"),
        ("venue", "A", "localadmin=B, region=Ontario, country=Canada/CAN", "A, Ontario, Canada"),
        ("venue", "A", "locality=Pisa, region=Pisa/PI, country=Italy/ITA", "A, Pisa, PI, Italy"),
        ("venue", "A", "locality=Ayr, macroregion=Scotland, country=UK/GBR", "A, Ayr, Scotland, UK"),
        ("venue", "A", "locality=Kourou, region=Guyane/GF, country=France/FRA", "A, Kourou, Guyane"),
        ("venue", "A", "neighbourhood=Bedok, locality=S, country=Singapore/SGP", "A, Bedok, Singapore"),
        ("venue", "A", "region=Seoul, country=South Korea/KOR", "A, Seoul, South Korea"),
        ("venue", "A", "locality=Nara-shi, region=Nara Prefecture, country=Japan/JPN", "A, Nara-shi, Japan"),
    ];
    for (layer, name, parents, label) in cases {
        assert_eq!(Labeller::default().label(&record(layer, name, parents), None), *label);
    }
}

#[test]
fn japan_and_korea_run_from_large_to_small_in_their_own_languages() {
    let label = |record, language| Labeller::default().label(record, Some(language));
    let tokyo = address("1-2", "一丁目", "100-0005", "region=東京都, locality=千代田区, country=日本/JPN");
    assert_eq!(label(&tokyo, "ja"), "〒100-0005 東京都千代田区一丁目1番2号");
    assert_eq!(label(&tokyo, "en"), "1-2 一丁目, 千代田区, 東京都, 100-0005, 日本");
    let stop = record("stop", "大手町", "region=東京都, country=日本/JPN");
    assert_eq!(label(&stop, "ja"), "東京都 大手町");
    let seoul = address("7", "세종대로", "", "region=서울, county=중구, country=한국/KOR");
    assert_eq!(label(&seoul, "ko"), "한국 서울 중구 세종대로 7");
}

#[test]
fn japan_itself_has_a_label() {
    let japan = record("country", "Japan", "country=Japan/JPN");
    assert_eq!(Labeller::default().label(&japan, Some("en")), "Japan");
}

#[test]
fn the_number_follows_the_street_where_that_is_the_custom() {
    let (finnish, irish) =
        (address("7", "Tie", "", "country=F/FIN"), address("7", "Row", "", "country=I/IRL"));
    assert_eq!(Labeller::default().name(&finnish, None), "Tie 7");
    assert_eq!(Labeller::default().name(&irish, None), "7 Row");
    assert_eq!(Labeller::new(&["IRL".into()]).name(&irish, None), "Row 7");
}

#[test]
fn a_translation_shows_only_in_its_language() {
    let mut city = record("locality", "Helsinki", "");
    city.translations.insert("sv".into(), vec!["Helsingfors".into()]);
    let names = [Some("sv"), Some("de"), None].map(|language| Labeller::default().name(&city, language));
    assert_eq!(names, ["Helsingfors", "Helsinki", "Helsinki"]);
}
