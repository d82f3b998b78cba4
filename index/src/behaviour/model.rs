//! An index against an exhaustive search of a plain map.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use rand::prelude::*;
use vicus_schema::{Gid, Point, Record, Rect};

use crate::{Candidate, Circle, Filter, Index, Origin, Reader, Recall, Roles, Term, prior, terms};

fn word(rng: &mut StdRng) -> String {
    let letters = *[['a', 'b', 'c'], ['a', 'b', 'c'], ['д', 'ж', 'я']].choose(rng).unwrap();
    (0..rng.random_range(2..6)).map(|_| letters.choose(rng).unwrap()).collect()
}

/// Crowded round the antimeridian and a pole, and sparse elsewhere.
fn point(rng: &mut StdRng) -> Point {
    let (lat, lon) = match rng.random_range(0..3) {
        0 => (rng.random_range(10.0..10.1), (rng.random_range(359.9..360.1) % 360.0) - 180.0),
        1 => (rng.random_range(89.9..90.0), rng.random_range(-180.0..180.0)),
        _ => (rng.random_range(-90.0..90.0), rng.random_range(-180.0..180.0)),
    };
    Point { lat, lon }.rounded()
}

pub(crate) fn record(rng: &mut StdRng) -> Record {
    Record {
        source: ["a", "b", "c"].choose(rng).unwrap().to_string(),
        layer: ["venue", "stop"].choose(rng).unwrap().to_string(),
        id: rng.random_range(0..400).to_string(),
        point: point(rng),
        names: vec![format!("{} {}", word(rng), word(rng))],
        categories: vec![rng.random_range(0..5).to_string()],
        popularity: 1 << rng.random_range(0..30),
        ..Record::default()
    }
}

fn filter(rng: &mut StdRng) -> Filter {
    let mut maybe = |value: &str| rng.random_bool(0.3).then(|| value.to_owned()).into_iter().collect();
    let (sources, layers, categories) = (maybe("a"), maybe("stop"), maybe("3"));
    let rect = rng.random_bool(0.3).then(|| Rect::from(point(rng)).union(point(rng).into()));
    let circle = rng
        .random_bool(0.3)
        .then(|| Circle { centre: point(rng), radius_m: 10f64.powi(rng.random_range(3..8)) });
    Filter { sources, layers, categories, rect, circle, ..Filter::default() }
}

fn passes(record: &Record, filter: &Filter) -> bool {
    let allows = |wanted: &[String], value| wanted.is_empty() || wanted.contains(value);
    allows(&filter.sources, &record.source)
        && allows(&filter.layers, &record.layer)
        && allows(&filter.categories, &record.categories[0])
        && filter.bounds_hold(record.point)
}

fn within_one_edit(a: &[char], b: &[char]) -> bool {
    match (a, b) {
        ([x, a @ ..], [y, b @ ..]) if x == y => within_one_edit(a, b),
        ([x, y, a @ ..], [p, q, b @ ..]) if (x, y, a) == (q, p, b) => true,
        _ => [(1, 1), (0, 1), (1, 0), (0, 0)]
            .iter()
            .any(|&(i, j)| a.get(i..).is_some_and(|a| Some(a) == b.get(j..))),
    }
}

fn has(record: &Record, term: &Term<'_>) -> bool {
    let (profile, text) = (Candidate::from(record.clone()).profile, term.key().collect::<Vec<_>>());
    let mut found = false;
    terms::for_each_key(profile.kind(), profile.phrases(), |key, roles| {
        let key: Vec<char> = key.chars().collect();
        let ends = if term.prefix { 0 } else { key.len() }..=key.len();
        let near =
            |end| if term.edits == 0 { text == key[..end] } else { within_one_edit(&text, &key[..end]) };
        found |= roles.overlaps(term.roles) && ends.into_iter().any(near);
    });
    found
}

fn check_queries(reader: &dyn Reader, model: &BTreeMap<Gid, Record>, rng: &mut StdRng) {
    let filter = filter(rng);
    let passing: Vec<&Record> = model.values().filter(|record| passes(record, &filter)).collect();
    let mut scanned = Vec::new();
    let mut keep = |record| {
        scanned.push(record);
        ControlFlow::Continue(())
    };
    reader.scan(&filter, &mut keep).unwrap();
    scanned.sort_by_key(Record::gid);
    assert_eq!(scanned.iter().collect::<Vec<_>>(), passing);
    assert_eq!(reader.count(&filter).unwrap(), passing.len() as u64);

    let within = Circle { centre: point(rng), radius_m: 10f64.powi(rng.random_range(3..9)) };
    let metres = |record: &Record| within.centre.metres_to(record.point);
    let mut distances: Vec<_> =
        passing.iter().map(|record| metres(record)).filter(|&m| m <= within.radius_m).collect();
    distances.sort_by(f64::total_cmp);
    distances.truncate(7);
    assert_eq!(reader.nearest(within, &filter, 7).unwrap().iter().map(metres).collect::<Vec<_>>(), distances);

    let (text, liked) = (word(rng), word(rng));
    let edits = u8::from(text.is_ascii() && text.len() > 2 && rng.random());
    let term = Term {
        text: &text,
        roles: Roles::NAME,
        prefix: if edits == 0 { rng.random() } else { text.len() == 4 },
        edits,
    };
    let liked = Term { prefix: true, ..Term::exact(&liked, Roles::WHOLE_NAME) };
    // Back ends may approximate closeness, which shows only beside a pole.
    let focus = rng.random::<bool>().then(|| point(rng)).filter(|focus| focus.lat < 89.0);
    let score = |record: &Record| {
        let near = focus.map_or(0.0, |focus| prior::closeness(focus.metres_to(record.point)));
        f32::from(has(record, &liked)) + Candidate::from(record.clone()).importance + near
    };
    let recall = |limit| {
        let request = Recall {
            required: vec![vec![term]],
            preferred: vec![(vec![liked], 1.0)],
            limit,
            ..Recall::default()
        };
        let candidates = reader.recall(&[request], &filter, focus).unwrap();
        candidates.iter().map(|candidate| candidate.record().unwrap()).collect::<Vec<_>>()
    };
    let matching: Vec<_> = passing.iter().filter(|record| has(record, &term)).collect();
    let all: BTreeSet<_> = recall(10_000).iter().map(Record::gid).collect();
    assert_eq!(all, matching.iter().map(|record| record.gid()).collect(), "{term:?}");
    let mut scores: Vec<_> = matching.iter().map(|record| score(record)).collect();
    scores.sort_by(|a, b| b.total_cmp(a));
    let best: f32 = recall(3).iter().map(score).sum();
    assert!(
        (best - scores.iter().take(3).sum::<f32>()).abs() < 0.02,
        "{term:?} {focus:?}: {best} of {scores:?}"
    );
}

pub(super) fn changes_and_queries_agree_with_a_plain_map(index: &dyn Index) {
    let (mut model, mut rng) = (BTreeMap::new(), StdRng::seed_from_u64(1));
    for size in [900, 1, 3, 3, 20, 0, 10, 700, 2, 1500, 5, 0] {
        let records: Vec<_> = (0..size).map(|_| record(&mut rng)).collect();
        let doomed: Vec<_> = (0..30).map(|_| record(&mut rng).gid()).collect();
        let doomed_source = if size == 0 || size == 2 { "b" } else { "none" };
        let mut writer = index.writer().unwrap();
        writer.add(records.iter().map(|record| (record.clone(), Origin::default())).collect()).unwrap();
        writer.delete(&doomed).unwrap();
        writer.delete_source(doomed_source).unwrap();
        let outcome = writer.commit().unwrap();

        let new: BTreeMap<_, _> = records.into_iter().map(|record| (record.gid(), record)).collect();
        let added = new.keys().filter(|gid| !model.contains_key(*gid)).count();
        let before = model.len();
        model.retain(|gid: &Gid, _| !doomed.contains(gid) && gid.source != doomed_source);
        model.extend(new);
        let counts = [added, size - added, before + added - model.len()].map(|count| count as u64);
        assert_eq!([outcome.added, outcome.replaced, outcome.deleted], counts);

        let reader = index.reader().unwrap();
        assert_eq!(reader.catalog().total(), model.len() as u64);
        let standing: Vec<_> = doomed.iter().filter_map(|gid| model.get(gid).cloned()).collect();
        assert_eq!(reader.get(&doomed).unwrap(), standing);
        (0..12).for_each(|_| check_queries(&*reader, &model, &mut rng));
    }
}
