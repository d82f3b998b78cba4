//! Each size's table of row instances, streamed, and its plot.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use vicus_analysis::colocation::Instance;
use vicus_importer::spreadsheet_text;

use super::Colocation;
use crate::output::geojson::Collection;
use crate::output::{Picture, Row, counted, dot};
use crate::{Error, Report, Result};

const MAX_ROWS: u64 = 20_000_000;

impl Colocation<'_> {
    /// Whether the tables are small enough to write.
    pub fn check_rows(&self) -> Result<()> {
        let rows = self.parts.iter().flat_map(|part| &part.mined.levels[1..]).map(|level| level.rows).sum();
        if rows <= MAX_ROWS { Ok(()) } else { Err(Error::TooManyRows { rows, limit: MAX_ROWS }) }
    }

    pub fn write_instances_csv(&self, size: usize, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(columns(size))?;
        self.each_row(size, |categories, places| {
            self.cells(categories, places)
                .try_for_each(|cell| csv.write_field(spreadsheet_text(cell).as_bytes()))?;
            Ok(csv.write_record(None::<&[u8]>)?)
        })?;
        csv.flush()
    }

    /// A row is a Point or a MultiPoint.
    pub fn write_instances_geojson(&self, size: usize, out: &mut dyn Write) -> io::Result<()> {
        let (mut collection, columns) = (Collection::start(&Map::new(), out)?, columns(size));
        self.each_row(size, |categories, places| {
            let points =
                places.iter().map(|&place| self.places.point(place)).map(|point| (point.lon, point.lat));
            let shape = if size == 1 {
                dot(self.places.point(places[0]))
            } else {
                points.collect::<geo::MultiPoint>().into()
            };
            collection.add(
                &columns,
                &self.cells(categories, places).map(Value::from).collect::<Vec<_>>(),
                Some(&shape),
            )
        })?;
        collection.finish()
    }

    /// The instances in the table, coloured by category, over all the places.
    pub fn write_plot(&self, size: usize, out: &mut dyn Write) -> io::Result<()> {
        let mut instances: Vec<Instance> = if size == 1 {
            self.parts.iter().flat_map(|part| &part.instances).copied().collect()
        } else {
            self.patterns()
                .filter(|found| found.pattern.categories().len() == size)
                .flat_map(|found| found.part.mined.participants(found.pattern))
                .collect()
        };
        instances.sort_unstable_by_key(|instance| (instance.category, instance.place));
        instances.dedup();
        let row = |instance: &Instance| Row {
            values: Vec::new(),
            shape: Some(dot(self.places.point(instance.place))),
            class: self.places.category_name(instance.category).to_owned(),
        };
        let title = format!("{} in patterns of size {size}", counted(instances.len(), "instance"));
        let picture = Picture::Classes(self.parameters.space);
        Report { rows: instances.iter().map(row).collect(), picture, ..Report::new(title, &[], json!({})) }
            .write_svg(self.places, out)
    }

    /// Visits each row's categories and places.
    fn each_row(
        &self,
        size: usize,
        mut visit: impl FnMut(&[u32], &[u32]) -> io::Result<()>,
    ) -> io::Result<()> {
        if size == 1 {
            return self
                .parts
                .iter()
                .flat_map(|part| &part.instances)
                .try_for_each(|one| visit(&[one.category], &[one.place]));
        }
        let mut patterns = self.patterns().filter(|found| found.pattern.categories().len() == size);
        patterns.try_for_each(|found| {
            found.part.mined.rows(found.pattern, |places| visit(found.pattern.categories(), places))
        })
    }

    fn cells(&self, categories: &[u32], places: &[u32]) -> impl Iterator<Item = &str> {
        categories
            .iter()
            .zip(places)
            .flat_map(|(&category, &place)| [self.places.category_name(category), self.places.id(place)])
    }
}

fn columns(size: usize) -> Vec<String> {
    (1..=size).flat_map(|at| [format!("cat{at}"), format!("id{at}")]).collect()
}
