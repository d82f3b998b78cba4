//! Columns are known by their values and their headers' words. The places are made up.

use vicus_importer::ReadOptions;
use vicus_schema::{Point, Record};

use crate::support::*;

/// Layer, name, number, street, unit, postcode, parents and categories.
fn parts(record: &Record) -> String {
    let address = &record.address;
    let own =
        [&*record.layer, record.name(), &address.number, &address.street, &address.unit, &address.postcode];
    format!("{}|{}|{}", own.join("|"), parents(record), record.categories.join(","))
}

fn with_flag(text: &str, field: &str, column: &str) -> (Vec<Record>, String) {
    try_read(text, ReadOptions { columns: vec![(field.into(), column.into())], ..Default::default() })
        .unwrap()
}

#[test]
fn headers_count_by_their_words_in_any_language() {
    let polish = "venue|Pod Lipą|4|Polna||30-001|country:Poland locality:Kraków|kawiarnia";
    for header in [
        "Nazwa obiektu;Ulica;Nr domu;Kod pocztowy;Miejscowość;Rodzaj;Szerokość;Długość",
        "shopName;shopStreet;shopHouseNo;shopZip;shopTown;shopType;shopLat;shopLng",
        "Название;Улица;Дом;Индекс;Город;Тип;Широта;Долгота",
        "施設名;町丁目;番地;郵便番号;市区町村名;種別;緯度;経度",
        "EINRICHTUNGSNAME;STRASSENNAME;HAUSNR;PLZ;GEMEINDE;ART;Y_WGS84;X_WGS84",
    ] {
        let record = &read(format!("{header}\nPod Lipą;Polna;4;30-001;Kraków;Kawiarnia;50,061;19,937\n"))[0];
        assert_eq!(
            (parts(record), record.point),
            (polish.into(), Point { lat: 50.061, lon: 19.937 }),
            "{header}"
        );
    }
}

#[test]
fn an_address_is_put_together_from_any_columns() {
    for (text, meant) in [
        (
            "PreDir,StName,StType,AddNum,AddNumSuf,lat,lon\nN,Elm,Ave,12,B,40.1,-89.1",
            "address|12B N Elm Ave|12B|N Elm Ave||",
        ),
        ("dug,toponimo,civico,lat,lon\nVia,Verdi,8,45.1,9.1", "address|8 Via Verdi|8|Via Verdi||"),
        ("name,street,lat,lon\nEcke,Lindenweg 3,51.1,9.1", "venue|Ecke|3|Lindenweg||"),
        ("street,lat,lon\nCalle 45,4.6,-74.1", "street|Calle 45||Calle 45||"),
        ("name,address,lat,lon\nSol,9 de Julio 1200,-34.6,-58.4", "venue|Sol|1200|9 de Julio||"),
        ("name,where\nHall,\"4 Oak St\nEly, NV 89301\n(39.25, -114.89)\"", "venue|Hall|4|Oak St||89301"),
        ("name,c.postal,lat,lon\nSol,28013,40.4,-3.7", "venue|Sol||||28013"),
        (
            "name,f2,lat,lon\n公園,神奈川県足柄下郡箱根町湯本81,35.23,139.11",
            "venue|公園|81|神奈川県足柄下郡箱根町湯本||",
        ),
        (
            "street,no,name2,lat,lon\nA gata,1,A götu,64.1,-21.8\nA gata,2,A götu,64.1,-21.8\nA gata,3,A götu,64.1,-21.8\n\
             Hlíð,1,Hlíðar,64.1,-21.8\nVöllur,1,Velli,64.1,-21.8",
            "address|1 A gata|1|A gata||",
        ),
        (
            "name,domicilio,num ext,y la calle,lat,lon\nSol,Juárez,12,Hidalgo,20.4,-89.5",
            "venue|Sol|12|Juárez||",
        ),
        ("name,street,zip,lat,lon\nSol,0,0,34.0,-6.8", "venue|Sol||||"),
        ("number,name,lat,lon\n17,Peak,46.1,8.1", "venue|Peak||||"),
        (
            "owner_address,situs_address,lat,lon\n1 Far Rd,2 Near Rd,40.1,-89.1",
            "address|2 Near Rd|2|Near Rd||",
        ),
    ] {
        let found = parts(&read(text)[0]);
        assert!(found.starts_with(&format!("{meant}|")), "{text}: {found}");
    }
    let sergipe = read("name,address,lat,lon\nA,\"Rua Sol 5, Centro, Aracaju - SE\",-10.9,-37.1\n");
    assert_eq!(parents(&sergipe[0]), "country:Brazil region:SE locality:Aracaju");
}

#[test]
fn a_position_is_found_by_its_values() {
    let sydney = Point { lat: -33.8571, lon: 151.2152 };
    for text in [
        "name,spot\nA,\"-33.8571, 151.2152\"",
        "name,spot\nA,\"151.2152,-33.8571,0\"",
        "name,spot\nA,POINT (151.2152 -33.8571)",
        "name,spot\nA,01010000002D431CEBE2E6624068B3EA73B5ED40C0",
        "name,link\nA,\"https://maps.example/@-33.8571,151.2152,17z\"",
        "name,a,b\nA,151.2152,-33.8571",
        "name,lat,lon\nA,151.2152,-33.8571",
        "name,x,y,lat_wgs,lon_wgs\nA,334900,6252300,-33.8571,151.2152",
        "name,lat,lng\nA,-33857100,151215200",
        "A,-33.8571,151.2152",
        r#"name,place
A,"{""at"": {""lat"": -33.8571, ""lng"": 151.2152}}""#,
    ] {
        assert!(read(text)[0].point.metres_to(sydney) < 100.0, "{text}: {:?}", read(text)[0].point);
    }
    // Both orders are on land, and the postcode's shape tells which is meant.
    assert_eq!(parents(&read("name,zip,spot\nA,9000,\"23.32,42.69\"\n")[0]), "country:Bulgaria");
    // So does a list that lies in one country only when X is north.
    let rows = (0..12)
        .map(|at| format!("Town {at},{},{}\n", 50.5 + 0.3 * f64::from(at), 22.5 - 0.6 * f64::from(at)));
    let surveyed = format!("name,coord_x,coord_y\n{}", String::from_iter(rows));
    assert_eq!(parents(&read(&surveyed)[0]), "country:Poland");
    assert_has(&warnings(&surveyed), "the other way round");
    let projected = try_read("name,x,y\nA,334900,6252300\n", ReadOptions::default()).unwrap_err();
    assert_has(
        &projected.to_string(),
        "\"x\" and \"y\" look projected: name their reference system with --crs",
    );
}

#[test]
fn a_doubtful_role_says_so_and_its_flag_works() {
    let text = "Alder Hut\tLone Pine\t61.101\t8.501\nBirch Hut\tHigh Tarn\t61.201\t8.601\n";
    let told = warnings(text);
    assert_has(&told, "found no header");
    assert_has(
        &told,
        "guessed that column \"1\" is the name; --column name=1 confirms it, and --column name=2 takes",
    );
    let (records, told) = with_flag(text, "name", "2");
    assert_eq!((records.len(), records[0].name(), told.contains("guessed")), (2, "Lone Pine", false));

    let yearly =
        ('A'..='L').flat_map(|it| (1..5).map(move |year| format!("{it}vonlea,200{year},52.1,0.1\n")));
    let yearly = format!("zone,year,lat,lon\n{}", String::from_iter(yearly));
    assert_has(&warnings(&yearly), "guessed that column \"zone\" is the name");

    assert_has(
        &warnings("local_heal,lat,lon\nPeace River,56.2,-120.8\n"),
        "guessed that column \"local_heal\"",
    );
    assert_eq!(read("name,population,lat,lon\nAsh,-999,56.2,-120.8\n")[0].population, 0);

    let houses = "street,number,remark,lat,lon\nOak Rd,2,Old Forge,52.1,0.1\n";
    assert_has(
        &warnings(houses),
        "found no names; if the rows have any, give their column as in --column name=remark",
    );
    assert_has(
        &warnings("name,sales district,lat,lon\nA,North,52.1,0.1\n"),
        "guessed at \"sales district\" as the county",
    );
}

#[test]
fn a_list_of_towns_or_postcodes_is_of_that_layer() {
    let towns = read(
        "Municipio,Provincia,Habitantes,lat,lon\nLerma,Burgos,2600,42.03,-3.76\nRoa,Burgos,2200,41.7,-3.93\n",
    );
    assert_eq!((&*towns[0].layer, towns[0].name(), towns[0].population), ("locality", "Lerma", 2600));
    let codes = read("zip,city,lat,lon\n89301,Ely,39.25,-114.89\n89315,Ely,39.3,-114.8\n");
    assert_eq!((&*codes[1].layer, codes[1].name()), ("postalcode", "89315"));
}

#[test]
fn words_for_no_value_are_none_but_namibia_stays() {
    let (records, told) = try_read(
        "id,name,city,country,lat,lon\nNULL,A,#N/A,NA,-22.56,17.08\nNULL,B,<Null>,NA,48.85,2.35\n3,C,,,0,0\n",
        ReadOptions::default(),
    )
    .unwrap();
    assert_eq!(Vec::from_iter(records.iter().map(parents)), ["country:Namibia", "country:France"]);
    assert_ne!(records[0].id, records[1].id);
    assert_has(&told, ":4: the position is 0, 0");
}

#[test]
fn peliass_layout_is_taken_word_for_word() {
    let text = "source,layer,name,street,lat,lon\nmy,venue,NULL,Lindenweg 3,51.1,9.1\nmy,venue,B,,0,0\n";
    let records = read(text);
    assert_eq!((records.len(), parts(&records[0])), (2, "venue|NULL||Lindenweg 3||||".into()));
    assert_has(&warnings(text), "the position is 0, 0");
}

#[test]
fn a_provenance_is_no_source_and_a_shared_id_is_named() {
    let text = "name,city,source,lat,lon\nA,Ely,County survey 2019,52.4,0.26\n";
    assert_eq!(
        (&*read(text)[0].source, &*with_flag(text, "source", "source").0[0].source),
        ("csv", "county survey 2019")
    );
    assert_has(&warnings(text), "--column source=source");

    let rows =
        |ids: &[u32]| String::from_iter(ids.iter().zip(10..).map(|(id, lat)| format!("{id},A,{lat},5\n")));
    assert_has(
        &warnings(format!("id,name,lat,lon\n{}", rows(&[7, 8, 7]))),
        "the id \"7\" on line 4 is also on line 2",
    );
    let mut scratch = Scratch::new();
    assert_eq!(
        scratch.import("a.csv", format!("id,name,lat,lon\n{}", rows(&[1, 1, 1, 2]))).unwrap().outcome.added,
        4
    );
}

/// The ids are those that the first release gave these rows.
#[test]
fn new_roles_change_no_gid_of_a_file_that_was_read_rightly() {
    let ids = |header: &str, cells: &str| {
        read(format!("name,lat,lon{header}\nDeli,48.85,2.35{cells}\n")).remove(0).gid()
    };
    for (header, cells) in [
        (",store_id,type", ",AB12345,Grocer"),
        (",indirizzo", ",Via Verdi 8"),
        (",amenity", ",cafe"),
        (",fsq_place_id", ",4b1c"),
    ] {
        assert_eq!(ids(header, cells).to_string(), "csv:venue:b622236103fd5e63", "{header}");
    }
}

#[test]
fn rows_are_found_wherever_json_keeps_them() {
    let place = |name: &str| {
        format!(r#"{{"info":{{"title":"{name}","tags":["x","y"]}},"geo":{{"lat":"48.85","lng":2.35}}}}"#)
    };
    let [a, b, c] = ["Ash", "Bee", "Cee"].map(place);
    for text in [
        format!("[{a},{b},{c}]"),
        format!("{a}\n{b}\n{c}"),
        format!(r#"{{"meta":{{"fields":[{{"id":1}}]}},"result":{{"records":[{a},{b},{c}]}}}}"#),
        format!(r#"{{"k1":{a},"k2":{b},"k3":{c}}}"#),
        format!(r#"{{"data":[{{"brand":"Z","branches":[{a},{b},{c}]}}]}}"#),
    ] {
        let records = read(&text);
        assert_eq!((records.len(), records[1].name(), records[1].point.lon), (3, "Bee", 2.35), "{text}");
        assert_eq!(with_flag(&text, "category", "info.tags.1").0[0].categories, ["y"]);
    }
    let keyed =
        ["Ash Bay", "Bee Bay", "Cee Bay"].map(|name| format!(r#""{name}":{{"lat":48.85,"lng":2.35}}"#));
    assert_eq!(read(format!("{{{}}}", keyed.join(",")))[1].name(), "Bee Bay");
}

#[test]
fn values_overrule_a_header_that_promises_more() {
    let record =
        &read("Name,school,canton,categories,lat,lon\n,Oak Academy,KS,\"['a b', 'c']\",43.8,18.3\n")[0];
    assert_eq!(parts(record), "venue|Oak Academy|||||country:Bosnia and Herzegovina|a b,c");
}
