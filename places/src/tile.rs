//! The places of one cell of the atlas, laid out for searches that look at thousands of them.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use vicus_schema::{Placetype, Point, Record};

use crate::grid::Grid;
use crate::groups::GroupSet;
use crate::kind::{Kind, Vocabulary};
use crate::tags::Tags;
use crate::text;

const STRIP_M: f64 = 250.0;

/// What inner loops need of a place.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    place: u32,
    pub(crate) kind: u32,
    pub(crate) groups: GroupSet,
    /// How much the place counts in location scores and heat maps.
    pub(crate) weight: f32,
    pub(crate) signature: text::Signature,
}

pub(crate) struct Place {
    pub(crate) gid: Box<str>,
    pub(crate) name: Box<str>,
    pub(crate) point: Point,
    pub(crate) text: Box<str>,
    pub(crate) city: Option<Arc<City>>,
    /// The fields of a Places result that are the same for every request, once one has asked.
    details: OnceLock<Box<str>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct City {
    pub(crate) name: String,
    id: String,
}

/// A place's pull on one group of the attractiveness rules.
pub(crate) struct Pull {
    pub(crate) spot: Spot,
    pub(crate) group: usize,
    pub(crate) influence: f64,
}

pub(crate) struct Tile {
    places: Vec<Place>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) spots: Grid<Spot>,
    /// A grid for each of the vocabulary's ranges: a university is felt from afar, and a shop is not.
    pub(crate) pulls: Vec<Grid<Pull>>,
    bytes: AtomicUsize,
}

impl Tile {
    pub(crate) fn place(&self, spot: &Spot) -> &Place {
        &self.places[spot.place as usize]
    }

    pub(crate) fn kind(&self, spot: &Spot) -> &Kind {
        &self.kinds[spot.kind as usize]
    }

    pub(crate) fn details(&self, spot: &Spot) -> Option<&str> {
        self.place(spot).details.get().map(|json| &**json)
    }

    pub(crate) fn keep_details(&self, spot: &Spot, json: String) {
        let bytes = json.len();
        if self.place(spot).details.set(json.into()).is_ok() {
            self.bytes.fetch_add(bytes, Relaxed);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }
}

/// A place that outlives the walk through the tiles.
#[derive(Clone)]
pub(crate) struct Held {
    pub(crate) tile: Arc<Tile>,
    pub(crate) spot: Spot,
}

impl Held {
    pub(crate) fn new(tile: &Arc<Tile>, spot: &Spot) -> Self {
        Self { tile: tile.clone(), spot: *spot }
    }

    pub(crate) fn place(&self) -> &Place {
        self.tile.place(&self.spot)
    }
}

pub(crate) struct TileBuilder<'a> {
    vocabulary: &'a Vocabulary,
    places: Vec<(Place, Spot)>,
    kinds: Vec<Kind>,
    kind_numbers: HashMap<(Vec<String>, Vec<String>), u32>,
    cities: HashMap<City, Arc<City>>,
}

impl<'a> TileBuilder<'a> {
    pub(crate) fn new(vocabulary: &'a Vocabulary) -> Self {
        let (kind_numbers, cities) = Default::default();
        Self { vocabulary, places: Vec::new(), kinds: Vec::new(), kind_numbers, cities }
    }

    pub(crate) fn add(&mut self, record: &Record) {
        let tags = Tags::of(record);
        let key = (record.categories.clone(), tags.diets_and_cuisines());
        let number = *self.kind_numbers.entry(key).or_insert_with_key(|(categories, diets)| {
            self.kinds.push(self.vocabulary.kind(categories, diets));
            self.kinds.len() as u32 - 1
        });
        let kind = &self.kinds[number as usize];
        let city =
            record.parent(Placetype::Locality).or(record.parent(Placetype::Localadmin)).map(|parent| {
                let city = City { name: parent.name.as_str().into(), id: parent.id.as_str().into() };
                self.cities.entry(city).or_insert_with_key(|city| Arc::new(city.clone())).clone()
            });
        let text =
            text::of_place(record.all_names(), kind.shown.iter().map(String::as_str).chain(tags.keywords()));
        let spot = Spot {
            place: 0,
            kind: number,
            groups: kind.groups,
            weight: 1.0 + (record.popularity as f32).ln_1p() + f32::from(tags.is_notable()),
            signature: text::Signature::of(&text),
        };
        let place = Place {
            gid: record.gid().to_string().into(),
            name: record.name().into(),
            point: record.point,
            text: text.into(),
            city,
            details: OnceLock::new(),
        };
        self.places.push((place, spot));
    }

    pub(crate) fn finish(mut self) -> Tile {
        // Sums and ties then come out alike, whatever order the back end scans in.
        self.places.sort_unstable_by(|(a, _), (b, _)| a.gid.cmp(&b.gid));
        let ranges = &self.vocabulary.ranges_m;
        let mut spots = Vec::with_capacity(self.places.len());
        let mut pulls: Vec<Vec<_>> = ranges.iter().map(|_| Vec::new()).collect();
        for (number, (place, spot)) in (0..).zip(&self.places) {
            let spot = Spot { place: number, ..*spot };
            spots.push((place.point, spot));
            for rule in &self.kinds[spot.kind as usize].rules {
                pulls[rule.range]
                    .push((place.point, Pull { spot, group: rule.group, influence: rule.influence }));
            }
        }
        let places: Vec<_> = self.places.into_iter().map(|(place, _)| place).collect();
        let spots = Grid::new(STRIP_M, spots);
        let pulls: Vec<_> =
            pulls.into_iter().zip(ranges).map(|(all, range)| Grid::new(range / 3.0, all)).collect();
        let bytes = size_of::<Tile>()
            + spots.bytes()
            + pulls.iter().map(Grid::bytes).sum::<usize>()
            + self.kinds.iter().map(Kind::bytes).sum::<usize>()
            + places
                .iter()
                .map(|p| size_of::<Place>() + p.gid.len() + p.name.len() + p.text.len())
                .sum::<usize>();
        Tile { places, kinds: self.kinds, spots, pulls, bytes: AtomicUsize::new(bytes) }
    }
}
