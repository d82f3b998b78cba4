//! Makes an object's records: it can be a place, a point of interest and several addresses at once.

use foldhash::HashMap;
use geo::{BoundingRect, Contains, Coord, LineString};
use vicus_schema::{Placetype, Point, Record, Shape, layer};

use super::object::{Kind, Object, Tags};
use crate::crs::Crs;
use crate::error::Fault;
use crate::output::Output;
use crate::parts::parents;
use crate::{Result, geometry};

/// What the file has of an object's geometry.
pub(super) struct Outline {
    /// A node's position, or a boundary's label.
    pub at: Option<Coord>,
    pub area: Option<Shape>,
    /// The outer nodes, which an extract may have cut short.
    pub line: LineString,
}

impl Default for Outline {
    fn default() -> Self {
        Self { at: None, area: None, line: LineString(Vec::new()) }
    }
}

pub(super) struct Records<'r, 'o> {
    pub out: &'r mut Output<'o>,
    /// The street of each house that an `associatedStreet` relation lists.
    listed: HashMap<(Kind, i64), String>,
    broken_boundaries: u64,
    /// The ids of the objects whose polygons are whole but invalid.
    invalid: Vec<String>,
}

impl<'r, 'o> Records<'r, 'o> {
    pub(super) fn new(out: &'r mut Output<'o>) -> Self {
        Self { out, listed: HashMap::default(), broken_boundaries: 0, invalid: Vec::new() }
    }

    pub(super) fn list_houses(&mut self, relation: Object<'_>) {
        let houses = relation.members.iter().filter(|member| member.role == "house" && !self.out.only_areas);
        self.listed.extend(houses.map(|house| ((house.kind, house.id), relation.tags.get("name").into())));
    }

    pub(super) fn wants(&self, tags: Tags<'_>) -> bool {
        let rules = self.out.options.rules.as_ref();
        tags.placetype().is_some()
            || !self.out.only_areas && (tags.has_number() || !tags.venue_tags(rules).is_empty())
    }

    pub(super) fn wants_way(&self, way: Object<'_>) -> bool {
        // A stretch of a border often repeats the tags of the area.
        let is_stretch = way.nodes.first() != way.nodes.last() && way.tags.placetype().is_some();
        !is_stretch && self.wants(way.tags) || !self.out.only_areas && way.tags.is_street()
    }

    pub(super) fn add(&mut self, kind: Kind, number: i64, tags: Tags<'_>, outline: Outline) -> Result<()> {
        if !self.wants(tags) {
            return Ok(());
        }
        let id = format!("{}/{number}", kind.name());
        let (placetype, chosen) = (tags.placetype(), tags.venue_tags(self.out.options.rules.as_ref()));
        // A house needs only a point, and there are too many of them to check each outline.
        let keeps_shape = placetype.is_some() || !chosen.is_empty();
        let mut placed = Record::default();
        let area = outline.area.filter(|_| keeps_shape);
        let attached = area.map(|area| geometry::attach(&area, &Crs::default(), &mut placed));
        if let Some(Err(_)) = attached {
            self.invalid.push(id.clone());
        }
        let inside = attached.and_then(Result::ok);
        let label = outline.at.filter(|at| placed.shape.as_ref().is_none_or(|shape| shape.contains(at)));
        let point = match label.or_else(|| inside.is_none().then(|| middle(&outline.line)).flatten()) {
            Some(at) => Some(Crs::default().point(at.x, at.y)),
            None => inside.map(Ok),
        };
        let is_broken = placetype.is_some() && kind != Kind::Node && inside.is_none();
        self.broken_boundaries +=
            u64::from(is_broken && (kind == Kind::Relation || outline.line.is_closed()));
        let point = match point {
            Some(Ok(point)) => point,
            Some(Err(fault)) => return self.out.object(&id, Err(fault)),
            None => return Ok(()),
        };

        let listed_street = self.listed.remove(&(kind, number)).unwrap_or_default();
        let shaped = |record| Record { shape: placed.shape.clone(), bbox: placed.bbox, ..record };
        if let Some(placetype) = placetype.filter(|_| !is_broken) {
            self.emit(shaped(tags.place(placetype, id.clone())), point, tags)?;
        }
        if !chosen.is_empty() {
            let address = tags.addresses(&listed_street).next().unwrap_or_default();
            self.emit(shaped(Record { address, ..tags.venue(&chosen, id.clone()) }), point, tags)?;
        }
        let addresses =
            tags.addresses(&listed_street).filter(|it| !it.number.is_empty() && !it.street.is_empty());
        for (position, address) in addresses.enumerate() {
            let id = if position == 0 { id.clone() } else { format!("{id}/{position}") };
            self.emit(Record { address, ..Tags::default().named(layer::ADDRESS, id) }, point, tags)?;
        }
        Ok(())
    }

    pub(super) fn add_street(&mut self, mut street: Record, shape: Shape) -> Result<()> {
        let id = street.id.clone();
        let placed: Result<_, Fault> = geometry::attach(&shape, &Crs::default(), &mut street);
        self.out.object(&id, placed.map(|point| Record { point, ..street }))
    }

    /// Boundaries know best, so the places that an address names come after theirs.
    fn emit(&mut self, mut record: Record, point: Point, tags: Tags<'_>) -> Result<()> {
        record.point = point;
        let in_code = tags.get("ISO3166-2").split('-').next().unwrap_or_default();
        let named = [
            (
                Placetype::Country,
                Some(tags.get("addr:country")).filter(|it| !it.is_empty()).unwrap_or(in_code),
            ),
            (Placetype::Region, tags.first_of(&["addr:state", "addr:province"])),
            (Placetype::Locality, tags.get("addr:city")),
            (Placetype::Neighbourhood, tags.get("addr:suburb")),
        ];
        if named.iter().any(|(_, name)| !name.is_empty()) {
            self.out.areas.add_parents(&mut record);
        }
        for (placetype, name) in named.into_iter().filter(|(_, name)| !name.is_empty()) {
            let is_another_town =
                placetype == Placetype::Locality && record.parents.iter().all(|it| it.name != name);
            if record.parent(placetype).is_none() || is_another_town {
                record.parents.push(parents::named(&record, placetype, name));
            }
        }
        self.out.object(&record.id.clone(), Ok(record))
    }

    pub(super) fn finish(self) {
        const MOST_NAMED: usize = 10;
        if !self.invalid.is_empty() {
            let (count, first) =
                (self.invalid.len(), self.invalid.chunks(MOST_NAMED).next().unwrap_or_default());
            self.out
                .report
                .notes
                .push(format!("dropped {count} invalid polygons, among them {}", first.join(", ")));
        }
        if self.broken_boundaries > 0 {
            let count = self.broken_boundaries;
            self.out.report.notes.push(format!(
                "left out {count} boundaries that are cut off at the extract's edge, or invalid"
            ));
        }
    }
}

fn middle(line: &LineString) -> Option<Coord> {
    if line.is_closed() {
        line.bounding_rect().map(|bounds| bounds.center())
    } else {
        Some(line[line.0.len() / 2])
    }
}
