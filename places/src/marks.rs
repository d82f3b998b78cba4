//! The places of an area, thinned to as many as a map can draw.

use vicus_index::{Reader, Result};
use vicus_schema::Point;

use crate::groups::Group;
use crate::kind::Wanted;
use crate::sphere::Boxes;
use crate::{Area, Places};

#[derive(Clone, Debug, Default)]
pub struct Marks<'a> {
    /// The places before thinning.
    pub total: usize,
    pub marks: Vec<Mark<'a>>,
}

#[derive(Clone, Debug)]
pub struct Mark<'a> {
    pub gid: String,
    pub name: String,
    pub point: Point,
    pub groups: Vec<&'a str>,
}

impl Places {
    /// Up to `limit` places, spread over the area. `categories` are groups, or categories as a search takes them.
    pub fn marks(
        &self,
        reader: &dyn Reader,
        area: Area,
        categories: &[String],
        limit: usize,
    ) -> Result<Marks<'_>> {
        let atlas = self.atlas(reader);
        let wanted = Wanted::new(categories);
        let groups: Vec<_> = categories.iter().filter_map(|name| self.group(name)).collect();
        let mut all = Marks::default();
        let mut stride = 1;
        for rect in area.rects() {
            let boxes = Boxes::around(rect, 0.0);
            for tile in atlas.tiles(reader, boxes) {
                let tile = tile?;
                let kinds = wanted.as_ref().map(|wanted| wanted.among(&tile.kinds));
                for (_, spot) in tile.spots.runs(&boxes).flatten() {
                    let is_wanted = kinds.as_ref().is_none_or(|kinds| kinds[spot.kind as usize])
                        || groups.iter().any(|Group(group)| spot.groups.contains(*group));
                    let place = tile.place(spot);
                    if !is_wanted || !rect.contains(place.point) {
                        continue;
                    }
                    if all.total % stride == 0 {
                        let groups = spot.groups.iter().map(|group| self.groups()[group].as_str()).collect();
                        let (gid, name) = (place.gid.to_string(), place.name.to_string());
                        all.marks.push(Mark { gid, name, point: place.point, groups });
                    }
                    all.total += 1;
                    if all.marks.len() > limit {
                        all.marks = all.marks.into_iter().step_by(2).collect();
                        stride *= 2;
                    }
                }
            }
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Fixture, block};

    #[test]
    fn thinning_keeps_the_total_and_every_quarter() {
        let centre = Point { lat: 0.0, lon: 0.0 };
        let fixture = Fixture::new([block("cafe", centre, 20), block("museum", centre, 3)].concat());
        let area = Area { west: -1.0, south: -1.0, east: 1.0, north: 1.0 };
        let marks =
            |category: &str| fixture.places.marks(&*fixture.reader(), area, &[category.into()], 60).unwrap();
        let cafes = marks("eating");
        assert_eq!((cafes.total, cafes.marks.len(), marks("museum").total), (400, 50, 9));
        for quarter in [(true, true), (true, false), (false, true), (false, false)] {
            assert!(cafes.marks.iter().any(|mark| (mark.point.lat < 0.0, mark.point.lon < 0.0) == quarter));
        }
    }
}
