//! Polygons in memory, indexed for points.

use std::sync::OnceLock;

use foldhash::HashMap;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::orient::Direction;
use geo::{Area as _, Coord, Intersects, MultiPolygon, Orient};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use vicus_schema::{Parent, Placetype, Point, Record};

use super::holding::{Holder, adopt, can_hold, placetype_of_area};
use crate::geometry;
use crate::parts::parents::as_parent;
use crate::publishers::whosonfirst;

#[derive(Default)]
pub(crate) struct Areas {
    areas: Vec<Area>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// Those of Who's on First, whose hierarchies name one another by id.
    by_id: HashMap<String, usize>,
}

struct Area {
    itself: Holder,
    /// The coarser places that it says it is in.
    above: Vec<Parent>,
    size: f64,
    polygons: MultiPolygon,
    /// Built on first use, since most of a planet's areas hold none of the records.
    edges: OnceLock<IntervalTreeMultiPolygon<f64>>,
}

impl FromIterator<Record> for Areas {
    fn from_iter<T: IntoIterator<Item = Record>>(records: T) -> Self {
        let (mut areas, mut boxes, mut by_id) = (Vec::new(), Vec::new(), HashMap::default());
        for record in records {
            let (Some(placetype), Some(shape), Some(bbox)) =
                (placetype_of_area(&record), &record.shape, record.bbox)
            else {
                continue;
            };
            let corners = Rectangle::from_corners([bbox.min_lon, bbox.min_lat], [bbox.max_lon, bbox.max_lat]);
            boxes.push(GeomWithData::new(corners, areas.len()));
            // The look-up counts windings, so a hole must run against its outline.
            let polygons = MultiPolygon(
                geometry::polygons(shape).iter().map(|it| it.orient(Direction::Default)).collect(),
            );
            let above =
                record.parents.iter().filter(|parent| parent.placetype < placetype).cloned().collect();
            if record.source == whosonfirst::SOURCE {
                by_id.insert(record.id.clone(), areas.len());
            }
            let parent = as_parent(&record, placetype);
            let itself = Holder { parent, centre: Some(record.point), bbox: Some(bbox) };
            areas.push(Area {
                itself,
                above,
                size: polygons.unsigned_area(),
                polygons,
                edges: OnceLock::new(),
            });
        }
        Self { areas, boxes: RTree::bulk_load(boxes), by_id }
    }
}

impl Areas {
    /// The smallest area of each placetype that holds the point, coarse to fine.
    fn holding(&self, point: Point) -> Vec<&Area> {
        let near =
            self.boxes.locate_all_at_point([point.lon, point.lat]).map(|found| &self.areas[found.data]);
        let holds = |area: &&Area| {
            let edges = area.edges.get_or_init(|| IntervalTreeMultiPolygon::new(&area.polygons));
            edges.intersects(&Coord { x: point.lon, y: point.lat })
        };
        let mut found: Vec<_> = near.filter(holds).collect();
        found.sort_by(|a, b| {
            let (x, y) = (&a.itself.parent, &b.itself.parent);
            x.placetype.cmp(&y.placetype).then(a.size.total_cmp(&b.size)).then_with(|| x.id.cmp(&y.id))
        });
        found.dedup_by_key(|area| area.itself.parent.placetype);
        found
    }

    /// An area of each placetype that the point is in, coarse to fine. As in Pelias, the hierarchy of the
    /// finest area of Who's on First overrules the coarser polygons, unless it is a neighbourhood's.
    pub(crate) fn holders(&self, point: Point, is_wanted: impl Fn(Placetype) -> bool) -> Vec<Holder> {
        let mut found = self.holding(point);
        found.retain(|area| is_wanted(area.itself.parent.placetype));
        let is_trusted = |area: &&&Area| {
            let Parent { source, placetype, .. } = &area.itself.parent;
            *source == whosonfirst::SOURCE && *placetype < Placetype::Neighbourhood
        };
        let hierarchy = found.iter().rfind(is_trusted).into_iter().flat_map(|area| &area.above);
        let mut holders = Vec::from_iter(found.iter().map(|area| area.itself.clone()));
        for listed in hierarchy.rev().filter_map(|parent| self.listed(parent)) {
            let is_overruled = |it: &&mut Holder| {
                it.parent.placetype == listed.parent.placetype && it.parent.source == whosonfirst::SOURCE
            };
            holders.iter_mut().filter(is_overruled).for_each(|holder| holder.clone_from(listed));
        }
        for parent in found.iter().rev().flat_map(|area| &area.above) {
            if holders.iter().all(|holder| holder.parent.placetype != parent.placetype) {
                let named = || {
                    (!parent.name.is_empty()).then(|| Holder {
                        parent: parent.clone(),
                        centre: None,
                        bbox: None,
                    })
                };
                holders.extend(self.listed(parent).cloned().or_else(named));
            }
        }
        holders.sort_by_key(|holder| holder.parent.placetype);
        holders
    }

    /// The area that an entry of a Who's on First hierarchy stands for.
    fn listed(&self, parent: &Parent) -> Option<&Holder> {
        let at = self.by_id.get(parent.id.as_str()).filter(|_| parent.source == whosonfirst::SOURCE)?;
        Some(&self.areas[*at].itself).filter(|area| area.parent.placetype == parent.placetype)
    }

    /// Names the parents that a record gives by id alone, and drops those that are not at hand.
    pub(crate) fn name_parents(&self, record: &mut Record) {
        record.parents.retain_mut(|parent| {
            if let Some(listed) = self.listed(parent) {
                parent.clone_from(&listed.parent);
            }
            !parent.name.is_empty()
        });
    }

    /// The id of the finest municipality that holds the point.
    pub(crate) fn municipality(&self, point: Point) -> Option<&str> {
        let towns = Placetype::Localadmin..=Placetype::Locality;
        let mut parents = self.holding(point).into_iter().map(|area| &area.itself.parent);
        parents.rfind(|parent| towns.contains(&parent.placetype)).map(|parent| parent.id.as_str())
    }

    pub(crate) fn add_parents(&self, record: &mut Record) {
        if self.areas.is_empty() {
            return;
        }
        if let Some(placetype) = placetype_of_area(record).filter(|own| record.parent(*own).is_none()) {
            record.parents.push(as_parent(record, placetype));
        }
        for Holder { parent, bbox, .. } in self.holders(record.point, |it| can_hold(it, record)) {
            // What an area says of its own parents only fills a gap.
            if bbox.is_some() || record.parent(parent.placetype).is_none() {
                adopt(record, &parent);
            }
        }
    }
}
