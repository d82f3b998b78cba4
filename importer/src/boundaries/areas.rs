//! Polygons in memory, indexed for points.

use std::sync::OnceLock;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::orient::Direction;
use geo::{Area as _, Coord, Intersects, MultiPolygon, Orient};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use vicus_schema::{Parent, Placetype, Point, Record};

use super::{adopt, placetype_of_area};
use crate::geometry;

#[derive(Default)]
pub(crate) struct Areas {
    areas: Vec<Area>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

struct Area {
    itself: Parent,
    /// The coarser places that it says it is in.
    above: Vec<Parent>,
    size: f64,
    polygons: MultiPolygon,
    /// Built on first use, since most of a planet's areas hold none of the records.
    edges: OnceLock<IntervalTreeMultiPolygon<f64>>,
}

/// The record as a parent. It may list itself, to give its abbreviation.
pub(crate) fn as_parent(record: &Record, placetype: Placetype) -> Parent {
    let listed = record.parent(placetype).map(|itself| itself.abbr.clone());
    let code =
        || (placetype == Placetype::Country).then(|| crate::country::as_parent(record.name(), "")).flatten();
    let abbr = listed.or_else(|| code().map(|country| country.abbr)).unwrap_or_default();
    Parent {
        placetype,
        id: record.id.as_str().into(),
        name: record.name().into(),
        abbr,
        source: record.source.as_str().into(),
    }
}

impl FromIterator<Record> for Areas {
    fn from_iter<T: IntoIterator<Item = Record>>(records: T) -> Self {
        let (mut areas, mut boxes) = (Vec::new(), Vec::new());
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
            let (itself, size) = (as_parent(&record, placetype), polygons.unsigned_area());
            areas.push(Area { itself, above, size, polygons, edges: OnceLock::new() });
        }
        Self { areas, boxes: RTree::bulk_load(boxes) }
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
            let (x, y) = (&a.itself, &b.itself);
            x.placetype.cmp(&y.placetype).then(a.size.total_cmp(&b.size)).then_with(|| x.id.cmp(&y.id))
        });
        found.dedup_by_key(|area| area.itself.placetype);
        found
    }

    /// The id of the finest municipality that holds the point.
    pub(crate) fn municipality(&self, point: Point) -> Option<&str> {
        let towns = Placetype::Localadmin..=Placetype::Locality;
        self.holding(point)
            .into_iter()
            .rfind(|area| towns.contains(&area.itself.placetype))
            .map(|it| it.itself.id.as_str())
    }

    pub(crate) fn add_parents(&self, record: &mut Record) {
        if self.areas.is_empty() {
            return;
        }
        if let Some(placetype) = placetype_of_area(record).filter(|own| record.parent(*own).is_none()) {
            record.parents.push(as_parent(record, placetype));
        }
        let found = self.holding(record.point);
        found.iter().for_each(|area| adopt(record, &area.itself));
        for area in found.iter().rev() {
            for parent in &area.above {
                if record.parent(parent.placetype).is_none() && super::can_hold(area.itself.placetype, record)
                {
                    adopt(record, parent);
                }
            }
        }
    }
}
