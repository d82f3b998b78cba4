//! Maps with a legend and a scale.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use geo::{Coord, CoordsIter, Polygon};
use vicus_analysis::Space;
use vicus_schema::{EARTH_RADIUS_M, Point, Shape};

use super::svg::{MARGIN, Page, TOP};
use super::{Report, shortened};

const MAP_WIDTH: f64 = 680.0;
const MAP_HEIGHT: f64 = 680.0;
const LEGEND_HEIGHT: f64 = 320.0;
const PADDING: f64 = 16.0;

const COLOURS: [&str; 12] = [
    "#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#17becf", "#bcbd22",
    "#1b2f6e", "#f2b701", "#0b6b53",
];
const OTHERS: &str = "#7b8794";
const BACKDROP: &str = "#c3cad3";
const SHADES: [&str; 6] = ["#ffe9a0", "#fed06b", "#fd9a44", "#f55a2d", "#d3171f", "#800026"];

/// Colours the commonest classes, and among equally common ones the first.
pub(super) fn classes(report: &Report, backdrop: &[Point], space: Space) -> String {
    let rows = report.ranked();
    let mut tally = HashMap::<&str, (Reverse<usize>, usize)>::default();
    for (at, row) in rows.iter().enumerate() {
        tally.entry(&row.class).or_insert((Reverse(0), at)).0.0 += 1;
    }
    let mut names: Vec<&str> = tally.keys().copied().collect();
    names.sort_unstable_by_key(|name| tally[name]);
    let mut legend: Vec<(&str, String)> =
        COLOURS.into_iter().zip(&names).map(|(colour, &name)| (colour, name.to_owned())).collect();
    if names.len() > COLOURS.len() {
        legend.push((OTHERS, format!("{} others", names.len() - COLOURS.len())));
    }
    let colour = |class: &str| {
        COLOURS.into_iter().zip(&names).find(|(_, name)| **name == class).map_or(OTHERS, |(colour, _)| colour)
    };
    let mut shapes: Vec<_> =
        rows.iter().rev().filter_map(|row| Some((row.shape.as_ref()?, colour(&row.class)))).collect();
    shapes.sort_by_key(|&(_, colour)| colour != OTHERS);
    draw(&report.title, backdrop, &shapes, 0.45, &legend, space)
}

/// Shades in classes that grow geometrically, as counts of places do.
pub(super) fn heat(report: &Report, column: usize) -> String {
    let greatest = report.rows.iter().map(|row| row.number(column)).fold(1.0, f64::max);
    let mut tops: Vec<f64> =
        (1..=SHADES.len()).map(|step| greatest.powf(step as f64 / SHADES.len() as f64).round()).collect();
    tops.dedup();
    let shade = |class: usize| SHADES[class * (SHADES.len() - 1) / (tops.len() - 1).max(1)];
    let label = |class: usize| match class.checked_sub(1).map_or(1.0, |below| tops[below] + 1.0) {
        least if least == tops[class] => super::counted(least as usize, "place"),
        least => format!("{least} to {} places", tops[class]),
    };
    let legend: Vec<_> = (0..tops.len()).rev().map(|class| (shade(class), label(class))).collect();
    let class = |value: f64| tops.partition_point(|&top| top < value);
    let shapes: Vec<_> = report
        .rows
        .iter()
        .filter_map(|row| Some((row.shape.as_ref()?, shade(class(row.number(column))))))
        .collect();
    draw(&report.title, &[], &shapes, 1.0, &legend, Space::Sphere)
}

fn draw(
    title: &str,
    backdrop: &[Point],
    shapes: &[(&Shape, &str)],
    opacity: f64,
    legend: &[(&str, String)],
    space: Space,
) -> String {
    let backdrop = backdrop.iter().map(|point| Coord { x: point.lon, y: point.lat });
    let corners: Vec<Coord> =
        shapes.iter().flat_map(|(shape, _)| shape.coords_iter()).chain(backdrop.clone()).collect();
    let mut map =
        Map { page: Page::new(title), view: View::fit(&corners, space), opacity, drawn: HashSet::default() };
    let height = map.view.height;
    map.page.rect((MARGIN, TOP), (MAP_WIDTH, height), "#f6f8fa");
    backdrop.for_each(|at| map.dot(at, 1.3, BACKDROP));
    shapes.iter().for_each(|&(shape, colour)| map.shape(shape, colour));
    for (at, (colour, label)) in legend.iter().enumerate() {
        let (x, y) = (2.0 * MARGIN + MAP_WIDTH, TOP + 24.0 * at as f64);
        map.page.rect((x, y), (14.0, 14.0), colour);
        map.page.text((x + 22.0, y + 12.0), "", &shortened(label, 34));
    }
    map.scale_bar(space);
    map.page.finish(TOP + height + 2.0 * MARGIN)
}

/// An equirectangular projection that is true at its middle latitude.
struct View {
    /// Whether western longitudes go on from 180, for data across the antimeridian.
    is_turned: bool,
    centre: Coord,
    /// Pixels to a unit, across and up.
    scale: Coord,
    height: f64,
}

impl View {
    fn fit(corners: &[Coord], space: Space) -> Self {
        let span = |of: &dyn Fn(&Coord) -> f64| {
            let (least, most) = corners
                .iter()
                .map(|corner| (of(corner), of(corner)))
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
                .unwrap_or_default();
            (least.midpoint(most), most - least)
        };
        let (plain, turned, (y, tall)) =
            (span(&|at| at.x), span(&|at| at.x.rem_euclid(360.0)), span(&|at| at.y));
        let is_turned = space == Space::Sphere && turned.1 + 90.0 < plain.1;
        let (x, wide) = if is_turned { turned } else { plain };
        let squeeze = if space == Space::Sphere { y.to_radians().cos().max(0.01) } else { 1.0 };
        let fitting =
            ((MAP_WIDTH - 2.0 * PADDING) / (wide * squeeze)).min((MAP_HEIGHT - 2.0 * PADDING) / tall);
        let scale = if fitting.is_finite() { fitting } else { 1e5 };
        let height = (tall * scale + 2.0 * PADDING).max(LEGEND_HEIGHT);
        Self { is_turned, centre: Coord { x, y }, scale: Coord { x: scale * squeeze, y: scale }, height }
    }

    fn pixel(&self, at: Coord) -> (f64, f64) {
        let x = if self.is_turned { at.x.rem_euclid(360.0) } else { at.x };
        (
            MARGIN + MAP_WIDTH / 2.0 + (x - self.centre.x) * self.scale.x,
            TOP + self.height / 2.0 - (at.y - self.centre.y) * self.scale.y,
        )
    }
}

struct Map<'a> {
    page: Page,
    view: View,
    opacity: f64,
    /// A pixel takes one dot of a colour, which bounds the file's size.
    drawn: HashSet<(i32, i32, &'a str)>,
}

impl<'a> Map<'a> {
    fn dot(&mut self, at: Coord, radius: f64, colour: &'a str) {
        let (x, y) = self.view.pixel(at);
        if self.drawn.insert((x as i32, y as i32, colour)) {
            self.page.add(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}"/>"#));
        }
    }

    fn shape(&mut self, shape: &Shape, colour: &'a str) {
        match shape {
            Shape::Polygon(polygon) => self.polygon(polygon, colour),
            Shape::MultiPolygon(polygons) => {
                polygons.iter().for_each(|polygon| self.polygon(polygon, colour))
            }
            other => other.coords_iter().for_each(|at| self.dot(at, 3.0, colour)),
        }
    }

    fn polygon(&mut self, polygon: &Polygon, colour: &str) {
        let mut path = String::new();
        for ring in [polygon.exterior()].into_iter().chain(polygon.interiors()) {
            let pixels = ring.coords().map(|&at| self.view.pixel(at));
            let mut corners: Vec<String> = pixels.map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            corners.dedup();
            path += &format!("M{}Z", corners.join(" "));
        }
        let opacity = self.opacity;
        self.page.add(format_args!(r#"<path d="{path}" fill="{colour}" fill-opacity="{opacity}" fill-rule="evenodd" stroke="{colour}"/>"#));
    }

    fn scale_bar(&mut self, space: Space) {
        let per_pixel =
            if space == Space::Sphere { EARTH_RADIUS_M.to_radians() } else { 1.0 } / self.view.scale.y;
        let most = per_pixel * MAP_WIDTH / 4.0;
        let power = 10_f64.powf(most.log10().floor());
        let length =
            [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&length| length <= most).unwrap_or(power);
        let label = match space {
            Space::Sphere if length >= 1000.0 => format!("{} km", length / 1000.0),
            Space::Sphere => format!("{length} m"),
            Space::Plane => length.to_string(),
        };
        let y = TOP + self.view.height + 18.0;
        self.page.rect((MARGIN, y), (length / per_pixel, 3.0), "#1f2933");
        self.page.text((MARGIN + length / per_pixel + 8.0, y + 6.0), "", &label);
    }
}
