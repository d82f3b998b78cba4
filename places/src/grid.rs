//! Points in east-west strips, sorted by longitude, so that a box is one run of memory in each strip.

use vicus_schema::{Point, Rect};

use crate::sphere::{Boxes, Disc, Gap, METRES_PER_DEGREE, Unit};

pub(crate) struct Grid<T> {
    strips_per_degree: f64,
    /// The number and first position of each strip that has points, south to north.
    strips: Vec<(i32, usize)>,
    lons: Vec<f64>,
    items: Vec<(Unit, T)>,
    bounds: Option<Rect>,
}

impl<T> Grid<T> {
    /// Items on one spot keep their order.
    pub(crate) fn new(strip_m: f64, mut items: Vec<(Point, T)>) -> Self {
        let strips_per_degree = METRES_PER_DEGREE / strip_m.max(1.0);
        let strip = |point: &Point| strip_of(point.lat, strips_per_degree);
        items.sort_by(|(a, _), (b, _)| strip(a).cmp(&strip(b)).then(a.lon.total_cmp(&b.lon)));
        let mut strips: Vec<_> =
            items.iter().enumerate().map(|(at, (point, _))| (strip(point), at)).collect();
        strips.dedup_by_key(|(number, _)| *number);
        strips.shrink_to_fit();
        Self {
            strips_per_degree,
            strips,
            bounds: Rect::around(items.iter().map(|(point, _)| point)),
            lons: items.iter().map(|(point, _)| point.lon).collect(),
            items: items.into_iter().map(|(point, item)| (point.into(), item)).collect(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.strips) + size_of_val(&*self.lons) + size_of_val(&*self.items)
    }

    /// Runs that hold every item in the boxes, and some just north or south of them.
    pub(crate) fn runs<'a>(&'a self, boxes: &'a Boxes) -> impl Iterator<Item = &'a [(Unit, T)]> {
        let touched = boxes.iter().filter(|rect| self.bounds.is_some_and(|bounds| bounds.intersects(rect)));
        touched.flat_map(move |rect| {
            let [south, north] =
                [rect.min_lat, rect.max_lat].map(|lat| strip_of(lat, self.strips_per_degree));
            let first = self.strips.partition_point(|(number, _)| *number < south);
            (first..self.strips.len()).take_while(move |&at| self.strips[at].0 <= north).map(move |at| {
                let start = self.strips[at].1;
                let end = self.strips.get(at + 1).map_or(self.lons.len(), |next| next.1);
                let lons = &self.lons[start..end];
                let west = lons.partition_point(|lon| *lon < rect.min_lon);
                let east = lons.partition_point(|lon| *lon <= rect.max_lon);
                &self.items[start + west..start + east]
            })
        })
    }

    pub(crate) fn within<'a>(&'a self, disc: &'a Disc) -> impl Iterator<Item = (&'a T, Gap)> {
        self.runs(&disc.boxes).flatten().filter_map(|(point, item)| Some((item, disc.gap_to(*point)?)))
    }
}

fn strip_of(lat: f64, strips_per_degree: f64) -> i32 {
    ((lat + 90.0) * strips_per_degree) as i32
}
