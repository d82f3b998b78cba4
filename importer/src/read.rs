//! Streams the records of any files, in order.

use std::path::PathBuf;

use vicus_index::{Origin, Reader};
use vicus_schema::{Point, Record};

use crate::boundaries::Areas;
use crate::crs::Crs;
use crate::error::Rejection;
use crate::formats::safegraph;
use crate::input::{self, Input};
use crate::join::Supplements;
use crate::output::Output;
use crate::row::{Columns, columns};
use crate::{Error, FileReport, Result, Table, TableOptions, TagRules, field};

const NO_BOUNDARY: &str = "it holds no named polygon of an administrative layer. \
                           Give the polygons one, as in --boundaries locality=FILE";

/// How to read files, where their own form does not say.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub table: TableOptions,
    /// Fields with the headers that hold them, such as `("lat", "Northing")`. Each header must be in some file.
    pub columns: Vec<(String, String)>,
    /// The same, for whichever files have these headers.
    pub usual_columns: Vec<(String, String)>,
    /// The addendum that keeps the columns with no field.
    pub addendum: Option<String>,
    /// For rows that name none.
    pub source: Option<String>,
    /// For rows that name none.
    pub layer: Option<String>,
    /// The coordinates' reference system, such as `EPSG:3067`.
    pub crs: Option<String>,
    /// Which OpenStreetMap objects are points of interest.
    pub rules: Option<TagRules>,
    /// Whether to leave out every record but the polygons of administrative layers.
    pub only_boundaries: bool,
}

/// Takes what reading finds.
pub(crate) trait Sink {
    fn record(&mut self, record: Record, origin: Origin) -> Result<()>;

    /// `earlier` is how many rows of the same file were rejected before it.
    fn rejection(&mut self, rejection: Rejection, earlier: u64) -> Result<()>;

    fn end_of_file(&mut self, report: FileReport) -> Result<()>;
}

/// Streams the records of files and folders in order, with their positions unrounded. Skipped rows and
/// guesses are logged as warnings.
pub fn for_each_record(paths: &[PathBuf], options: &ReadOptions, visit: impl FnMut(Record)) -> Result<()> {
    struct Visitor<F>(F);
    impl<F: FnMut(Record)> Sink for Visitor<F> {
        fn record(&mut self, record: Record, _: Origin) -> Result<()> {
            (self.0)(record);
            Ok(())
        }

        fn rejection(&mut self, rejection: Rejection, earlier: u64) -> Result<()> {
            if let Some(warning) = rejection.warning(earlier) {
                tracing::warn!("{warning}");
            }
            Ok(())
        }

        fn end_of_file(&mut self, report: FileReport) -> Result<()> {
            report.notes.iter().for_each(|note| tracing::warn!("{}: {note}", report.name));
            Ok(())
        }
    }
    Files::open(paths, options)?.read(&Areas::default(), None, &mut Visitor(visit))
}

/// Files that exist and are of known kinds, with options that make sense.
pub(crate) struct Files<'a> {
    pub inputs: Vec<Input>,
    pub options: &'a ReadOptions,
    pub crs: Crs,
}

impl<'a> Files<'a> {
    pub(crate) fn open(paths: &[PathBuf], options: &'a ReadOptions) -> Result<Self> {
        for (field, _) in options.columns.iter().chain(&options.usual_columns) {
            columns::target(field)?;
        }
        for name in [&options.source, &options.layer].into_iter().flatten() {
            if name.trim().is_empty() || name.contains(':') {
                return Err(Error::Option(format!(
                    "{name:?} cannot name a source or a layer: it is blank or has a colon"
                )));
            }
        }
        let crs = options.crs.as_deref().map(Crs::named).transpose()?.unwrap_or_default();
        let mut inputs = Vec::new();
        for file in input::files_under(paths)? {
            inputs.extend(Input::list(&file)?);
        }
        let mut files = Self { inputs: Vec::new(), options, crs };
        if inputs.len() > 1 {
            inputs.sort_by_cached_key(|input| {
                !files.columns_of(input).is_some_and(|it| it.dialect.is_supplement)
            });
        }
        files.inputs = inputs;
        Ok(files)
    }

    /// A table's columns. Its errors can wait until it is read.
    pub(crate) fn columns_of(&self, input: &Input) -> Option<Columns> {
        let table = Table::of_input(input, &self.options.table).ok()?;
        Columns::new(table.header().into(), self.options, self.crs.is_projected()).ok()
    }

    /// Reads every file. A supplement whose place is in no file may find it among the `stored` records.
    pub(crate) fn read(&self, areas: &Areas, stored: Option<&dyn Reader>, sink: &mut dyn Sink) -> Result<()> {
        let (mut supplements, mut headers, mut has_places) = (Supplements::default(), Vec::new(), false);
        for input in &self.inputs {
            let mut out = Output::new(self, input, areas, &mut supplements, sink);
            out.read(input)?;
            has_places |= !out.is_supplement;
            let report = out.into_report();
            let (records, rejected) = (report.records, report.rejected);
            headers.extend(
                report.columns.iter().map(|(header, _)| header.clone()).chain(report.ignored.clone()),
            );
            sink.end_of_file(report)?;
            if records == 0 {
                let why = match rejected {
                    0 if self.options.only_boundaries => NO_BOUNDARY,
                    0 => "it holds no place",
                    _ => "every row was rejected",
                };
                return Err(input.error(format!("no usable row: {why}")));
            }
        }
        for (target, name) in &self.options.columns {
            match field::position(&headers, name) {
                Some(_) => {}
                None if target == columns::IGNORE => tracing::warn!("{}", field::absent(&headers, name)),
                None => return Err(Error::Option(field::absent(&headers, name))),
            }
        }
        join_the_rest(supplements, stored, has_places, sink)
    }

    /// Reads one file for its areas alone.
    pub(crate) fn read_areas(&self, input: &Input, sink: &mut dyn Sink) -> Result<()> {
        let (areas, mut supplements) = (Areas::default(), Supplements::default());
        let mut out = Output::new(self, input, &areas, &mut supplements, sink);
        (out.only_areas, out.is_gathering) = (true, true);
        out.read(input)
    }
}

fn join_the_rest(
    mut supplements: Supplements,
    stored: Option<&dyn Reader>,
    mut has_places: bool,
    sink: &mut dyn Sink,
) -> Result<()> {
    let mut placeless = Vec::new();
    for waiting in supplements.unjoined().chunks(500) {
        let records = waiting
            .iter()
            .filter_map(|(id, _)| supplements.get(id).transpose())
            .collect::<Result<Vec<_>>>()?;
        let gids: Vec<_> = records.iter().map(Record::gid).collect();
        let mut places =
            stored.map(|reader| reader.get(&gids)).transpose()?.unwrap_or_default().into_iter().peekable();
        for (supplement, (_, origin)) in records.into_iter().zip(waiting) {
            let place = match places.next_if(|place| place.id == supplement.id) {
                Some(mut place) => {
                    safegraph::merge(&mut place, supplement);
                    place
                }
                None if supplement.point != Point::default() => supplement,
                None => {
                    placeless.push(origin.file.clone());
                    continue;
                }
            };
            has_places = true;
            sink.record(place, origin.clone())?;
        }
    }
    for file in placeless.chunk_by(|a, b| a == b) {
        let problem = format!(
            "{} rows have no position, and their ids are in no Core file or in the index",
            file.len()
        );
        if !has_places {
            return Err(Error::file(&file[0], format!("{problem}: import the file with its Core file")));
        }
        sink.end_of_file(FileReport { notes: vec![problem], ..FileReport::new(&file[0]) })?;
    }
    Ok(())
}
