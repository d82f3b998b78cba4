use std::sync::{Arc, LazyLock};

use tempfile::TempDir;
use vicus_geocoder::{Answer, Geocoder, Match, MatchType, Options};
use vicus_index::{Embedded, Index, Origin, Reader};
use vicus_schema::{Address, Parent, Placetype, Point, Record};

/// Name, region, country, its code, and position.
const TOWNS: [(&str, &str, &str, &str, f64, f64); 10] = [
    ("Troy", "New York", "United States", "USA", 42.7, -73.7),
    ("Albany", "New York", "United States", "USA", 42.66, -73.74),
    ("Gary", "Indiana", "United States", "USA", 41.6, -87.3),
    ("Munich", "Bavaria", "Germany", "DEU", 48.1, 11.6),
    ("Lyon", "Rhône", "France", "FRA", 45.8, 4.8),
    ("Москва", "", "Russia", "RUS", 55.8, 37.6),
    ("Tokyo", "", "Japan", "JPN", 35.7, 139.7),
    ("Leeds", "", "United Kingdom", "GBR", 53.8, -1.5),
    ("Ankara", "", "Turkey", "TUR", 39.9, 32.9),
    ("Copenhagen", "", "Denmark", "DNK", 55.7, 12.6),
];

/// id | layer | town | thousandths of a degree east | names | number | street | unit | postcode | category
const PLACES: &str = "
troy|locality|Troy|0|Troy
albany|locality|Albany|0|Albany
munich|locality|Munich|0|Munich/München/Monaco di Baviera
lyon|locality|Lyon|0|Lyon
leeds|locality|Leeds|0|Leeds
france|country|Lyon|-2000|France
oak10|address|Troy|0||10|Oak Road||12180
oak20|address|Troy|1||20|Oak Road||12180
oak11|address|Troy|3||11|Oak Road||12180
oak21|address|Troy|5||21|Oak Road||12180
oak10g|address|Gary|0||10|Oak Road
oak10n|address|Troy|30||10|North Oak Road
oak10s|address|Troy|35||10|South Oak Road
oaklane|address|Troy|40||500|Oak Lane
sixth|address|Troy|10||9|Sixth Street
ninth|address|Troy|12||6|9th St
bay2|address|Troy|20||40|Bay St|2
bay3|address|Troy|20||40|Bay St|3
block|address|Troy|22||99-27|207th Street
block2|address|Troy|24||99-35|207th Street
linden7|address|Munich|0||7|Lindenstraße||80331
linden7a|address|Munich|1||7a|Lindenstraße||80331
range|address|Munich|2||12-14|Lindenstraße||80331
au|address|Munich|7||3|Austraße
van|address|Leeds|30||23|Van Dyck Road
muller|address|Munich|9||3|Müller-Platz
paix|address|Lyon|0||12|Rue de la Paix||69001
paixbis|address|Lyon|1||12 bis|Rue de la Paix||69001
lyonst|address|Lyon|7||5|Boulevard Saint-Lyon
ruelong|street|Lyon|15|Rue Longue
tver|address|Москва|0||6|Тверская улица
high|address|Leeds|0||5|High Street||LS1 4DY
ata|address|Ankara|0||8|İstiklal Caddesi
gade|address|Copenhagen|0||26|Nørre Søgade
planet|venue|Munich|20|Planetarium|||||museum
mcd|venue|Troy|50|McDonald's|||||fast_food
mcd2|venue|Troy|70|McDonald's|||||fast_food
mcd2again|venue|Troy|70|McDonalds
luna|venue|Leeds|10|Luna|3|Mill Lane|||amenity:cafe
mill4|address|Leeds|11||4|Mill Lane
mill6|address|Leeds|12||6|Mill Lane||LS2 7AB
motel|venue|Gary|10|Cafe Road Motel|||||hotel
adlon|venue|Leeds|20|Hotel Adlon
lyonbar|venue|Lyon|20|Lyon|||||bar
tower|venue|Tokyo|0|東京タワー/Tokyo Tower
statue|venue|Albany|5|Iron Horse|||||statue
stop|venue|Albany|5|Iron Horse|||||bus_stop
";

pub(crate) fn record(line: &str) -> Record {
    let cell = |at| line.split('|').nth(at).unwrap_or_default();
    let &(town, region, country, code, lat, lon) = TOWNS.iter().find(|town| town.0 == cell(2)).unwrap();
    let levels = [
        (Placetype::Country, country, code),
        (Placetype::Region, region, ""),
        (Placetype::Locality, town, ""),
    ];
    let parents =
        levels.into_iter().filter(|level| !level.1.is_empty()).take(if cell(1) == "country" { 1 } else { 3 });
    let name = if cell(4).is_empty() { format!("{} {}", cell(5), cell(6)) } else { cell(4).into() };
    Record {
        source: "test".into(),
        layer: cell(1).into(),
        id: cell(0).into(),
        point: Point { lat, lon: lon + cell(3).parse::<f64>().unwrap() / 1000.0 }.rounded(),
        names: name.split('/').map(Into::into).collect(),
        address: Address {
            number: cell(5).into(),
            street: cell(6).into(),
            unit: cell(7).into(),
            postcode: cell(8).into(),
            ..Address::default()
        },
        parents: parents
            .map(|(placetype, name, abbr)| Parent {
                placetype,
                id: name.into(),
                name: name.into(),
                abbr: abbr.into(),
                source: Default::default(),
            })
            .collect(),
        categories: cell(9).split_terminator(',').map(Into::into).collect(),
        population: if cell(1) == "locality" { 100_000 } else { 0 },
        ..Record::default()
    }
}

pub(crate) fn index_of(records: Vec<Record>) -> (TempDir, Arc<dyn Reader>) {
    let folder = tempfile::tempdir().unwrap();
    let index = Embedded::new(folder.path());
    let mut writer = index.writer().unwrap();
    writer.add(records.into_iter().map(|record| (record, Origin::default())).collect()).unwrap();
    writer.commit().unwrap();
    let reader = index.reader().unwrap();
    (folder, reader)
}

// The map outlives its folder, which a static would never remove.
pub(crate) static INDEX: LazyLock<Arc<dyn Reader>> =
    LazyLock::new(|| index_of(PLACES.trim().lines().map(record).collect()).1);
pub(crate) static GEOCODER: LazyLock<Geocoder> = LazyLock::new(Geocoder::default);

pub(crate) fn search(text: &str) -> Answer {
    GEOCODER.search(&**INDEX, text, &Options { explain: true, ..Options::default() }).unwrap()
}

pub(crate) fn ids(answer: &Answer) -> Vec<&str> {
    answer.matches.iter().map(|found| found.record.id.as_str()).collect()
}

pub(crate) fn first(text: &str) -> Match {
    search(text).matches.into_iter().next().unwrap_or_else(|| panic!("nothing for '{text}'"))
}

/// Each text must find the id first, with this match type and a confidence in this range.
#[track_caller]
pub(crate) fn expect(
    match_type: MatchType,
    confidence: std::ops::RangeInclusive<f64>,
    cases: &[(&str, &str)],
) {
    let wrong = cases.iter().filter_map(|&(text, id)| {
        let found = search(text).matches.into_iter().next();
        let found = found.map(|found| (found.record.id, found.match_type, found.confidence, found.words));
        let is_right = found
            .as_ref()
            .is_some_and(|it| it.0 == id && it.1 == Some(match_type) && confidence.contains(&it.2));
        (!is_right).then(|| format!("'{text}' should be {id}, not {found:?}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
