//! Columns become a record, or the row is rejected by name.

use vicus_importer::ReadOptions;
use vicus_schema::{Placetype, Point};

use crate::support::*;

#[test]
fn pelias_columns_are_read_and_post_processed() {
    let record = &read(concat!(
        "HASH,Source,layer_id,name,name_json,NAME_SV,name_json_fi,lat,lon,number,street,zipcode,postcode,",
        "popularity,category,category_json,parent_json,ADDENDUM_JSON_X,addendum_json_y\n",
        r#"Ab,My,Address,007 Main St http://a.example/b,"[""7 MAIN ST."",""Mill""]",Kvarn,"[""Mill""]","#,
        r#"60.1234567,0,007,Main St,,00100,5,"Food, Drink","[""Bar"",""bar""]","#,
        r#""{""locality"":[{""id"":12,""name"":""Ely"",""x"":1}]}","{ ""a"": [1] }",{}"#,
    ))[0];
    assert_eq!(record.gid().to_string(), "my:address:Ab");
    assert_eq!(record.point, Point { lat: 60.123457, lon: 0.0 });
    assert_eq!(record.all_names().collect::<Vec<_>>(), ["7 Main St", "Mill", "Kvarn"]);
    assert_eq!((&*record.address.number, &*record.address.postcode, record.popularity), ("7", "00100", 5));
    assert_eq!(record.categories, ["food, drink", "bar"]);
    assert_eq!(record.parents[0].id, "12");
    assert_eq!(record.addenda, [("x".into(), r#"{"a":[1]}"#.into())].into());
}

#[test]
fn a_row_without_a_name_is_named_after_its_parts() {
    let records = read(
        "layer,number,street,cross_street,postcode,lat,lon\n,8,Via Verdi,,,1,2\n,,Elm St,,,1,2\n,,Elm St,2nd Ave,,1,2\npostalcode,,,,N1 9GU,1,2\n",
    );
    let named: Vec<_> = records.iter().map(|record| format!("{}:{}", record.layer, record.name())).collect();
    assert_eq!(
        named,
        ["address:8 Via Verdi", "street:Elm St", "intersection:Elm St & 2nd Ave", "postalcode:N1 9GU"]
    );
    assert_eq!((records[2].names.len(), &*records[2].names[7]), (8, "Corner of 2nd Ave & Elm St"));
    assert_eq!(records[3].popularity, 9000);
}

#[test]
fn each_bad_row_is_named_by_line_column_and_value() {
    let (deep, long) = (format!("{{\"a\":{}{}}}", "[".repeat(64), "]".repeat(64)), "x".repeat(2001));
    let (huge, many) = ("x".repeat((1 << 20) + 1), format!("[{}\"a\"]", "\"a\",".repeat(2000)));
    for (column, value, reason) in [
        ("lat", "", "no position"),
        ("lat", "24.9abc", "not a number"),
        ("lat", "NaN", "not a number"),
        ("lat", "-122.4", "may be swapped"),
        ("lat", "24°56'E", "may be swapped"),
        ("lon", "181", "between -180 and 180"),
        ("popularity", "1.5", "whole number"),
        ("population", "1.234", "thousands or decimals"),
        ("source", "a:b", "colon"),
        ("name_json", "[\"a\"", "malformed JSON"),
        ("name_json", "[1]", "expected a string"),
        ("category_json", "[\" \"]", "blank"),
        ("addendum_json_x", "[1]", "must be a JSON object"),
        ("addendum_json_x", &deep, "64 levels"),
        ("addendum_x_y", &huge, "1 MiB"),
        ("parent_json", r#"{"city":[]}"#, "not a placetype"),
        ("parent_json", r#"{"locality":[{"id":"","name":"A"}]}"#, "needs an id and a name"),
        ("street", &long, "2000 characters"),
        ("id", &long, "512 bytes"),
        ("name_json", &many, "over the limit of 2000"),
    ] {
        let others: Vec<_> = ["lat", "lon"].into_iter().filter(|other| *other != column).collect();
        let (header, ones) = (others.join(","), ",1".repeat(others.len()));
        let good = match column {
            "lat" | "lon" => "1",
            "source" => "csv",
            _ => "",
        };
        let text = format!(
            "name,{column},{header}\nGood,{good}{ones}\nBad,\"{}\"{ones}\n",
            value.replace('"', "\"\"")
        );
        let (records, warnings) = try_read(text, ReadOptions::default()).unwrap();
        assert_eq!(records.len(), 1, "{column} {reason}");
        assert_has(&warnings, reason);
        let start = format!("{:?}", &value[..value.len().min(9)]);
        let place = format!(":3: column {column:?} has {}", start.strip_suffix('"').unwrap());
        assert_has(&warnings, if value == many { ":3: " } else { &place });
    }
}

#[test]
fn an_unquoted_separator_never_moves_a_place() {
    let (records, warnings) = try_read(
        "id;name;lon;lat;kwds\n1;Dr. A; Dr. B;13.5;52.5;health,doctors\n2;Gate;12;13.4;52.4;x\n3;Spare;13.3;52.3;x;y\n4;Commas;13;3;52;3;x\n",
        ReadOptions::default(),
    )
    .unwrap();
    let placed: Vec<_> = records.iter().map(|record| (record.name(), record.point.lon)).collect();
    assert_eq!(placed, [("Dr. A; Dr. B", 13.5), ("Gate;12", 13.4), ("Spare", 13.3)]);
    assert_eq!(records[0].categories, ["health", "doctors"]);
    assert_has(&warnings, ":5: the row has 7 cells and the header 5");
    assert_has(&warnings, "dropped cells past the header's last, on line 4");
}

#[test]
fn everyday_columns_give_an_address_parents_and_addenda() {
    let records = read(concat!(
        "Title,Address,City,State,Country,WKT,addendum_crm_ref\n",
        "Deli,\"9 Bay St Apt 2, 94111\",Springfield,IL,United States,POINT(-89.6 39.8),007\n",
        "Mill,\"4 Oak Rd, Springfield, MO 65801, USA\",,,,\"POLYGON((0 0,2 0,2 2,0 2,0 0))\",\n",
    ));
    let address = &records[0].address;
    assert_eq!(
        [&address.number, &address.street, &address.unit, &address.postcode],
        ["9", "Bay St", "Apt 2", "94111"]
    );
    assert_eq!(records[0].addenda["crm"], r#"{"ref":"007"}"#);
    assert_eq!(parents(&records[1]), "country:United States region:MO locality:Springfield");
    assert_eq!(records[1].country().map(|country| country.iso3), Some("USA"));
    assert_ne!(records[0].parent(Placetype::Locality), records[1].parent(Placetype::Locality));
    assert_eq!((records[1].point, records[1].shape.is_some()), (Point { lat: 1.0, lon: 1.0 }, true));
}

#[test]
fn other_columns_are_named_mapped_kept_or_searchable() {
    let text = "Store,name,Code,Staff,lat,lon\nDeli,Ann,D-7,3,1,2\n";
    assert_has(&warnings(text), "ignored the columns Store, Code, Staff");
    let mapped = |pairs: &[(&str, &str)]| {
        let columns = pairs.iter().map(|&(field, header)| (field.into(), header.into())).collect();
        try_read(text, ReadOptions { columns, addendum: Some("shop".into()), ..Default::default() })
    };
    let (records, warnings) = mapped(&[("name", "store"), ("alias", "Code"), ("ignore", "Staff")]).unwrap();
    assert_eq!(records[0].names, ["Deli", "D-7"]);
    assert_eq!(
        (&*records[0].addenda["shop"], warnings.contains("columns Staff")),
        (r#"{"name":"Ann","Code":"D-7"}"#, true)
    );
    assert_has(&mapped(&[("name", "Shop")]).unwrap_err().to_string(), "there is no column \"Shop\"");
    assert_has(&mapped(&[("nam", "Store")]).unwrap_err().to_string(), "\"nam\" is not a field");
}

#[test]
fn a_column_without_a_header_is_named_by_its_place() {
    assert_has(&warnings(",name,lat,lon,\n0,A,1,2,\n"), "ignored column 1, which has no header, on line 2");
}

#[test]
fn beside_decimal_commas_a_point_groups_thousands() {
    assert_eq!(read("name;population;lat;lon\nA;305.658;1,5;2,5\n")[0].population, 305_658);
}

#[test]
fn projected_coordinates_need_their_system() {
    // On the central meridian of ETRS-TM35FIN, which is 27° east.
    let text = "name,x,y\nOrigin,0.5,0.5\nMast,500000,6651411.19\n";
    assert_has(&warnings(text), "look projected: name their reference system with --crs");
    let (records, warnings) =
        try_read(text, ReadOptions { crs: Some("EPSG:3067".into()), ..Default::default() }).unwrap();
    assert_eq!(
        records.iter().map(|record| record.point).collect::<Vec<_>>(),
        [Point { lat: 60.0, lon: 27.0 }]
    );
    assert_has(&warnings, "look like degrees");
}

#[test]
fn a_file_of_swapped_coordinates_that_are_in_range_gets_a_hint() {
    assert_has(&warnings("name,lat,lon\nDeli,-73.9,40.7\n"), "may be swapped");
}

#[test]
fn an_address_line_and_separate_columns_complete_each_other() {
    let records = read(
        "number,street,address,lat,lon\n1,,9 Bay St,1,2\n9,,Bay St,1,2\n,Bay Street,9 Bay St,1,2\n7,Oak Rd,9 Bay St,1,2\n",
    );
    let names: Vec<_> = records.iter().map(|record| record.name()).collect();
    assert_eq!(names, ["9 Bay St", "9 Bay St", "9 Bay Street", "7 Oak Rd"]);
}

#[test]
fn of_two_counts_the_first_wins() {
    assert_eq!(read("name,lat,lon,Population (2020),Population (2010)\nA,1,2,20,10\n")[0].population, 20);
}

#[test]
fn a_flag_overrules_the_usual_column() {
    let named = |header: &str| vec![("name".to_owned(), header.to_owned())];
    let options =
        ReadOptions { columns: named("Brand"), usual_columns: named("Store"), ..ReadOptions::default() };
    assert_eq!(try_read("Store,Brand,lat,lon\nA,B,1,2\n", options).unwrap().0[0].names, ["B"]);
}
