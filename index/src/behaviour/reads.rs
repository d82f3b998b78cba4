use std::ops::ControlFlow;

use geo_types::polygon;
use vicus_schema::{Address, Parent, Placetype, Point, Record, Rect};

use super::{add, names, place};
use crate::{Circle, Filter, Index, Recall, Roles, Term};

fn parent(placetype: Placetype, id: &str, name: &str, abbr: &str) -> Parent {
    Parent { placetype, id: id.into(), name: name.into(), abbr: abbr.into(), source: "atlas".into() }
}

fn bakery() -> Record {
    Record {
        names: vec!["Golden Lantern Bakery".into(), "Lyhty".into()],
        translations: [("sv".into(), vec!["Lyktans bageri".into()])].into(),
        address: Address {
            number: "7".into(),
            street: "Mühlenstraße".into(),
            cross_street: "Kai".into(),
            unit: "B2".into(),
            postcode: "52062".into(),
        },
        parents: vec![
            parent(Placetype::Locality, "L1", "Aachen", ""),
            parent(Placetype::Country, "C1", "Germany", "DEU"),
        ],
        categories: vec!["food".into(), "shop:pastry".into()],
        popularity: 50,
        population: 3,
        addenda: [("hours".into(), r#"{"open":true,"from":8.50}"#.into())].into(),
        ..place("guide:venue:Way/7:b", "")
    }
}

/// Its outline crosses itself, as real ones do.
fn with_outline(record: Record, lon: f64) -> Record {
    let outline =
        polygon![(x: lon, y: 59.0), (x: lon + 2.0, y: 61.0), (x: lon + 2.0, y: 59.0), (x: lon, y: 61.0)];
    let bbox = Rect { min_lon: lon, min_lat: 59.0, max_lon: lon + 2.0, max_lat: 61.0 };
    Record { bbox: Some(bbox), shape: Some(Box::new(outline.into())), ..record }
}

fn recalled(index: &dyn Index, request: Recall<'_>, focus: Option<Point>) -> Vec<String> {
    let candidates =
        index.reader().unwrap().recall(&[request.clone(), request], &Filter::default(), focus).unwrap();
    let mut ids = Vec::from_iter(candidates.iter().map(|candidate| candidate.record().unwrap().id));
    ids.sort();
    ids
}

fn having(term: Term<'_>) -> Recall<'_> {
    Recall { required: vec![vec![term]], limit: 10, ..Recall::default() }
}

pub(super) fn a_record_comes_back_whole_when_its_addenda_change(index: &dyn Index) {
    let mut record = with_outline(Record { layer: "address".into(), ..bakery() }, 24.0);
    add(index, vec![record.clone()]);
    let stored = || {
        index
            .reader()
            .unwrap()
            .get(&["no:such:gid".parse().unwrap(), bakery().gid(), "guide:address:Way/7:b".parse().unwrap()])
            .unwrap()
    };
    let mut found = stored();
    assert_eq!(found, [record.clone()]);

    for record in [&mut record, &mut found[0]] {
        record.addenda = [("rules".into(), "[1]".into())].into();
    }
    add(index, found);
    assert_eq!(stored(), [record.clone()]);
    assert_eq!(recalled(index, having(Term::exact("lantern", Roles::NAME)), None), [record.id.as_str()]);

    let within = Circle { centre: record.point, radius_m: 0.0 };
    let nearest = index.reader().unwrap().nearest(within, &Filter::default(), 5).unwrap();
    assert_eq!(nearest, [Record { shape: None, ..record }]);
}

pub(super) fn each_role_finds_its_own_part(index: &dyn Index) {
    add(index, vec![Record { id: "shop".into(), ..bakery() }, place("atlas:locality:town", "Aachen")]);
    let [shop, town, none]: [&[&str]; 3] = [&["shop"], &["town"], &[]];
    let prefix = |text, roles| Term { prefix: true, ..Term::exact(text, roles) };
    for (term, expected) in [
        (Term::exact("lantern", Roles::NAME), shop),
        (Term::exact("lantern", Roles::CONTEXT), none),
        (Term::exact("lant", Roles::NAME), none),
        (Term::exact("golden lantern", Roles::NAME), shop),
        (Term::exact("lyhty", Roles::WHOLE_NAME), shop),
        (Term::exact("bageri", Roles::NAME), shop),
        (Term::exact("7", Roles::NAME), shop),
        (Term::exact("food", Roles::NAME), shop),
        (Term::exact("pastry", Roles::NAME), shop),
        (Term::exact("52062", Roles::CONTEXT), shop),
        (Term::exact("muhlenstrasse", Roles::WHOLE_STREET), shop),
        (Term::exact("de", Roles::CONTEXT), shop),
        (Term::exact("aachen", Roles::CONTEXT), shop),
        (Term::exact("aachen", Roles::WHOLE_PLACE), town),
        (Term::exact("aachen", Roles::WHOLE_NAME), none),
        (Term::exact("aachen", Roles::NAME | Roles::CONTEXT), &["shop", "town"]),
        (prefix("g", Roles::NAME), shop),
        (prefix("lante", Roles::NAME), shop),
        (prefix("muhl", Roles::CONTEXT), shop),
        (Term { edits: 1, ..Term::exact("lantren", Roles::NAME) }, shop),
        (Term { edits: 1, ..Term::exact("lamtren", Roles::NAME) }, none),
        (Term { edits: 2, ..Term::exact("muhlensrtase", Roles::CONTEXT) }, shop),
        (Term { edits: 1, ..prefix("lnate", Roles::NAME) }, shop),
    ] {
        assert_eq!(recalled(index, having(term), None), expected, "{term:?}");
    }
}

pub(super) fn preferences_focus_and_importance_choose_among_many(index: &dyn Index) {
    let focus = Point { lat: 10.0, lon: 10.0 };
    let mut records = Vec::from_iter((0..30).map(|id| place(&format!("a:venue:{id}"), "Corner Cafe")));
    records.extend([
        Record { popularity: 500, ..place("a:venue:popular", "Corner Cafe") },
        Record { population: 90_000, ..place("a:venue:populous", "Corner Cafe") },
        Record { point: focus, ..place("a:venue:near", "Corner Cafe") },
        place("a:venue:blue", "Blue Cafe"),
    ]);
    add(index, records);
    let cafes = Recall { limit: 2, ..having(Term::exact("cafe", Roles::NAME)) };
    // From Pelias's fields a few more come.
    let best = |request, focus, expected: [&str; 2]| {
        let found = recalled(index, request, focus);
        assert!(found.len() <= 6 && expected.iter().all(|id| found.iter().any(|it| it == id)), "{found:?}");
    };
    best(cafes.clone(), None, ["popular", "populous"]);
    best(cafes.clone(), Some(focus), ["near", "populous"]);
    let preferred = vec![(vec![Term::exact("blue", Roles::NAME)], 1.0)];
    best(Recall { preferred, ..cafes }, None, ["blue", "populous"]);
}

pub(super) fn a_long_street_cannot_fill_the_limit(index: &dyn Index) {
    let house = |id: &str, street: &str, popularity| {
        let address = Address { number: "1".into(), street: street.into(), ..Address::default() };
        Record { address, popularity, ..place(&format!("a:address:{id}"), "") }
    };
    let long = (1..30).map(|n| house(&n.to_string(), "Mill Road", if n == 7 { 900 } else { 30 }));
    let shops = ["shop", "store"].map(|id| Record { layer: "venue".into(), ..house(id, "Mill Road", 0) });
    add(index, long.chain(shops).chain([house("lane", "Mill Lane", 0)]).collect());
    let request = Recall { one_per_street: true, ..having(Term::exact("mill", Roles::CONTEXT)) };
    assert_eq!(recalled(index, request, None), ["7", "lane", "shop", "store"]);
}

pub(super) fn filters_test_parents_and_include_their_edges(index: &dyn Index) {
    let point = Point { lat: 18.465539, lon: -66.105735 };
    let parents = vec![parent(Placetype::Dependency, "D1", "Puerto Rico", "PR")];
    add(index, vec![bakery(), Record { point, parents, ..place("a:venue:1", "Fort") }]);
    let reader = index.reader().unwrap();
    let list = |items: &[&str]| Vec::from_iter(items.iter().map(|item| item.to_string()));
    let beside = Point { lat: point.lat + 1e-6, ..point };
    for (filter, expected) in [
        (Filter { countries: list(&["PRI", "FIN"]), ..Filter::default() }, &["Fort"][..]),
        (Filter { countries: list(&["DEU"]), ..Filter::default() }, &["Golden Lantern Bakery"]),
        (Filter { parent_ids: list(&["D1"]), ..Filter::default() }, &["Fort"]),
        (Filter { parent_ids: list(&["D1"]), categories: list(&["food"]), ..Filter::default() }, &[]),
        (Filter { rect: Some(point.into()), ..Filter::default() }, &["Fort"]),
        (Filter { rect: Some(beside.into()), ..Filter::default() }, &[]),
        (Filter { circle: Some(Circle { centre: beside, radius_m: 0.112 }), ..Filter::default() }, &["Fort"]),
        (Filter { circle: Some(Circle { centre: beside, radius_m: 0.05 }), ..Filter::default() }, &[]),
    ] {
        assert_eq!(names(&*reader, &filter), expected, "{filter:?}");
        assert_eq!(reader.count(&filter).unwrap(), expected.len() as u64, "{filter:?}");
    }
}

pub(super) fn areas_cover_the_points_in_their_box(index: &dyn Index) {
    let town = with_outline(place("a:locality:1", "Town"), 24.0);
    let others =
        [with_outline(place("a:locality:2", "Next"), 26.5), with_outline(place("a:venue:3", "Park"), 24.0)];
    add(index, others.into_iter().chain([town.clone(), place("a:locality:4", "Dot")]).collect());
    let covering =
        |lon, filter: &Filter| index.reader().unwrap().covering(Point { lat: 60.0, lon }, filter).unwrap();
    assert_eq!(covering(26.0, &Filter::default()), [town]);
    assert_eq!(covering(26.1, &Filter::default()), []);
    assert_eq!(covering(25.0, &Filter { layers: vec!["region".into()], ..Filter::default() }), []);
}

pub(super) fn a_scan_reaches_every_record_or_stops_when_told(index: &dyn Index) {
    add(index, (0..4100).map(|id| place(&format!("a:venue:{id}"), &format!("{id:04}"))).collect());
    let reader = index.reader().unwrap();
    assert!(names(&*reader, &Filter::default()).into_iter().eq((0..4100).map(|id| format!("{id:04}"))));
    let mut seen = 0;
    let mut stop_at_three = |_| {
        seen += 1;
        if seen == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    reader.scan(&Filter::default(), &mut stop_at_three).unwrap();
    assert_eq!(seen, 3);
}

pub(super) fn a_map_gets_an_even_sample_and_the_foremost_records(index: &dyn Index) {
    let town = |id: u32| Record {
        point: Point { lat: 60.0, lon: f64::from(id) / 8.0 },
        population: if id.is_multiple_of(100) { 9000 } else { 10 },
        ..place(&format!("a:locality:{id}"), "Town")
    };
    add(index, (0..1200).map(town).collect());
    let reader = index.reader().unwrap();
    let rect = Some(Rect { min_lon: 1.0, min_lat: 59.0, max_lon: 101.0, max_lat: 61.0 });
    let filter = Filter { rect, ..Filter::default() };
    assert_eq!(reader.sample(&filter, 1000).unwrap().len(), 801);
    let sample = reader.sample(&filter, 120).unwrap();
    assert!((60..=120).contains(&sample.len()) && sample.iter().all(|point| filter.bounds_hold(*point)));
    for quarter in 0..4 {
        assert!(sample.iter().any(|point| (point.lon / 25.0) as u32 == quarter), "{quarter}");
    }
    let foremost = reader.recall(&[Recall { limit: 8, ..Recall::default() }], &filter, None).unwrap();
    assert_eq!(Vec::from_iter(foremost.iter().map(|town| town.record().unwrap().population)), [9000; 8]);
}
