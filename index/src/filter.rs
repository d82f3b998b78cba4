use vicus_schema::{Placetype, Point, Record, Rect};

/// Which records count. Every part must hold; within a list any item will do, and an empty list
/// allows everything. Boundaries test a record's point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    pub sources: Vec<String>,
    pub layers: Vec<String>,
    /// Whole, as `amenity:cafe`, or by the part after the last colon.
    pub categories: Vec<String>,
    /// Three-letter codes in upper case, of the country or the dependency.
    pub countries: Vec<String>,
    /// Bare ids, of a parent of any placetype.
    pub parent_ids: Vec<String>,
    pub rect: Option<Rect>,
    pub circle: Option<Circle>,
}

/// A disc on the sphere, its edge included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: Point,
    pub radius_m: f64,
}

impl Filter {
    /// Whether a record counts, for records that are in no index.
    pub fn passes(&self, record: &Record) -> bool {
        let allows =
            |wanted: &[String], has: &dyn Fn(&String) -> bool| wanted.is_empty() || wanted.iter().any(has);
        let is_in = |code: &String| {
            let mut countries = [Placetype::Country, Placetype::Dependency]
                .into_iter()
                .filter_map(|kind| record.parent(kind));
            countries.any(|country| country.abbr.eq_ignore_ascii_case(code))
        };
        allows(&self.sources, &|source| *source == record.source)
            && allows(&self.layers, &|layer| *layer == record.layer)
            && allows(&self.categories, &|wanted| {
                record.categories.iter().any(|own| own == wanted || short_name(own) == wanted)
            })
            && allows(&self.countries, &is_in)
            && allows(&self.parent_ids, &|id| record.parents.iter().any(|parent| parent.id == *id))
            && self.bounds_hold(record.point)
    }

    /// Whether the point is inside the rectangle and the circle.
    pub fn bounds_hold(&self, point: Point) -> bool {
        self.rect.is_none_or(|rect| rect.contains(point))
            && self.circle.is_none_or(|circle| circle.centre.metres_to(point) <= circle.radius_m)
    }
}

pub(crate) fn short_name(category: &str) -> &str {
    category.rsplit(':').next().unwrap_or(category)
}
