//! One small town, in both of OpenStreetMap's encodings.

use vicus_importer::{ReadOptions, TagRules};

use crate::support::*;

type Tags = &'static [(&'static str, &'static str)];

/// Ids, with positions in thousandths of a degree.
const NODES: [(i64, i64, i64, Tags); 14] = [
    (1, 0, 0, &[]),
    (2, 0, 100, &[]),
    (3, 100, 100, &[]),
    (4, 100, 0, &[]),
    (5, 50, 10, &[]),
    (6, 50, 20, &[]),
    (7, 50, 30, &[]),
    (8, 54, 20, &[]),
    (9, 90, 80, &[]),
    (10, 90, 90, &[]),
    (11, 51, 11, &[("addr:housenumber", "1;3"), ("addr:street", "High St"), ("addr:city", "Postham")]),
    (
        12,
        51,
        12,
        &[("cuisine", "tea"), ("amenity", "cafe"), ("name", "Tea & Co"), ("name:sv", "Te"), ("note", "x")],
    ),
    (13, 51, 13, &[("amenity", "parking")]),
    (14, 51, 14, &[("addr:housenumber", "5")]),
];
const WAYS: [(i64, &[i64], Tags); 6] = [
    (21, &[1, 2, 3], &[("boundary", "administrative"), ("admin_level", "8"), ("name", "Border")]),
    (22, &[1, 4, 3], &[]),
    (24, &[6, 7], &[("highway", "residential"), ("name", "High St")]),
    (23, &[5, 6], &[("highway", "residential"), ("name", "High St")]),
    (25, &[9, 10], &[("highway", "residential"), ("name", "High St")]),
    (26, &[6, 7, 8, 6], &[("building", "yes"), ("tourism", "museum"), ("name", "Museum")]),
];
/// Members are ways, but for houses.
const RELATIONS: [(i64, &[i64], &str, Tags); 3] = [
    (
        31,
        &[21, 22],
        "outer",
        &[("type", "boundary"), ("boundary", "administrative"), ("admin_level", "8"), ("name", "Alden")],
    ),
    (
        32,
        &[21, 99],
        "outer",
        &[("type", "boundary"), ("boundary", "administrative"), ("admin_level", "4"), ("name", "Cut")],
    ),
    (33, &[14], "house", &[("type", "associatedStreet"), ("name", "High St")]),
];

pub(crate) fn xml() -> String {
    let tags = |tags: Tags| -> String {
        tags.iter().map(|(k, v)| format!("<tag k='{k}' v='{}'/>", v.replace('&', "&amp;"))).collect()
    };
    let mut text = String::from("<?xml version='1.0'?>\n<osm>\n");
    text += "<node id='90' lat='0' lon='0' action='delete'><tag k='shop' v='a'/><tag k='name' v='Gone'/></node>\n";
    for (id, lat, lon, own) in NODES {
        text += &format!("<node id='{id}' lat='0.{lat:03}' lon='0.{lon:03}'>{}</node>\n", tags(own));
    }
    for (id, nodes, own) in WAYS {
        let nodes: String = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect();
        text += &format!("<way id='{id}'>{nodes}{}</way>\n", tags(own));
    }
    for (id, members, role, own) in RELATIONS {
        let kind = if role == "house" { "node" } else { "way" };
        let members: String =
            members.iter().map(|id| format!("<member type='{kind}' ref='{id}' role='{role}'/>")).collect();
        text += &format!("<relation id='{id}'>{members}{}</relation>\n", tags(own));
    }
    text + "</osm>"
}

fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value > 127 {
        bytes.push(value as u8 | 128);
        value >>= 7;
    }
    [bytes, vec![value as u8]].concat()
}

fn zigzag(value: i64) -> u64 {
    ((value << 1) ^ (value >> 63)) as u64
}

fn number(field: u64, value: u64) -> Vec<u8> {
    [varint(field << 3), varint(value)].concat()
}

fn nested(field: u64, bytes: &[u8]) -> Vec<u8> {
    [&varint(field << 3 | 2), &varint(bytes.len() as u64), bytes].concat()
}

fn packed(field: u64, values: impl Iterator<Item = u64>) -> Vec<u8> {
    nested(field, &values.flat_map(varint).collect::<Vec<_>>())
}

fn deltas(field: u64, ids: &[i64]) -> Vec<u8> {
    packed(field, ids.iter().zip([&0].into_iter().chain(ids)).map(|(id, last)| zigzag(id - last)))
}

pub(crate) fn pbf() -> Vec<u8> {
    let all_tags =
        NODES.iter().map(|it| it.3).chain(WAYS.iter().map(|it| it.2)).chain(RELATIONS.iter().map(|it| it.3));
    let words: Vec<_> =
        ["", "outer", "house"].into_iter().chain(all_tags.flatten().flat_map(|tag| [tag.0, tag.1])).collect();
    let word = |text: &str| words.iter().position(|other| *other == text).unwrap() as u64;
    let tags = |tags: Tags| {
        [packed(2, tags.iter().map(|tag| word(tag.0))), packed(3, tags.iter().map(|tag| word(tag.1)))]
            .concat()
    };
    let nodes = NODES.map(|(id, lat, lon, own)| {
        let position = [number(8, zigzag(lat * 10_000)), number(9, zigzag(lon * 10_000))].concat();
        nested(1, &[number(1, zigzag(id)), tags(own), position].concat())
    });
    let ways =
        WAYS.map(|(id, nodes, own)| nested(3, &[number(1, id as u64), tags(own), deltas(8, nodes)].concat()));
    let relations = RELATIONS.map(|(id, members, role, own)| {
        let each = |field, value| packed(field, members.iter().map(|_| value));
        let members =
            [each(8, word(role)), deltas(9, members), each(10, u64::from(role != "house"))].concat();
        nested(4, &[number(1, id as u64), tags(own), members].concat())
    });
    let table = nested(1, &words.iter().flat_map(|word| nested(1, word.as_bytes())).collect::<Vec<_>>());
    let block =
        [table, nested(2, &nodes.concat()), nested(2, &ways.concat()), nested(2, &relations.concat())]
            .concat();
    let blob = |kind: &str, content: &[u8]| {
        let blob = nested(1, content);
        let header = [nested(1, kind.as_bytes()), number(3, blob.len() as u64)].concat();
        [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
    };
    [blob("OSMHeader", &nested(4, b"OsmSchema-V0.6")), blob("OSMData", &block)].concat()
}

#[test]
fn both_encodings_give_addresses_streets_venues_and_boundaries() {
    let records = read(xml());
    assert_eq!(read(pbf()), records);
    let listed: Vec<_> =
        records.iter().map(|it| format!("{}:{} {} ({})", it.layer, it.id, it.name(), parents(it))).collect();
    let expected = [
        "address:node/11 1 High St (locality:Alden locality:Postham)",
        "address:node/11/1 3 High St (locality:Alden locality:Postham)",
        "venue:node/12 Tea & Co (locality:Alden)",
        "address:node/14 5 High St (locality:Alden)",
        "venue:way/26 Museum (locality:Alden)",
        "street:way/23 High St (locality:Alden)",
        "street:way/25 High St (locality:Alden)",
        "locality:relation/31 Alden (locality:Alden)",
    ];
    assert_eq!(listed, expected);
    assert_eq!(
        (&*records[2].addenda["osm"], &*records[2].translations["sv"][0]),
        (r#"{"cuisine":"tea"}"#, "Te")
    );
    assert_eq!(records[4].categories, ["tourism", "tourism:museum"]);
    assert_eq!(records[5].bbox.map(|bbox| (bbox.min_lon, bbox.max_lon)), Some((0.01, 0.03)));
    assert_has(&warnings(xml()), "left out 1 boundaries");
}

#[test]
fn a_rule_file_chooses_the_points_of_interest() {
    let rules = Some(TagRules::parse("rules", "key,values\namenity,\"parking,bank\"\n").unwrap());
    let (records, _) = try_read(pbf(), ReadOptions { rules, ..Default::default() }).unwrap();
    let venues: Vec<_> =
        records.iter().filter(|record| record.layer == "venue").map(|record| &record.id).collect();
    assert_eq!(venues, ["node/13"]);
}
