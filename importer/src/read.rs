//! Streams the records of any files, in order.

use std::path::PathBuf;
use std::sync::Arc;

use vicus_index::{Origin, Reader};
use vicus_schema::{Point, Record};

use crate::boundaries::{self, Areas};
use crate::crs::Crs;
use crate::error::{Fault, Rejection};
use crate::finish::{self, DefaultIds};
use crate::formats::{self, safegraph};
use crate::input::{self, Input, Kind};
use crate::join::Supplements;
use crate::row::{Cells, Columns, columns};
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
    crs: Crs,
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
            let mut out = self.output(input, areas, &mut supplements, sink);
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
        let is_needed = |(target, _): &&(String, String)| target != columns::IGNORE;
        let mut named = self.options.columns.iter().filter(is_needed);
        if let Some((_, name)) = named.find(|(_, name)| field::position(&headers, name).is_none()) {
            return Err(Error::Option(field::absent(&headers, name)));
        }
        join_the_rest(supplements, stored, has_places, sink)
    }

    /// Reads one file for its areas alone.
    pub(crate) fn read_areas(&self, input: &Input, sink: &mut dyn Sink) -> Result<()> {
        let (areas, mut supplements) = (Areas::default(), Supplements::default());
        Output { only_areas: true, ..self.output(input, &areas, &mut supplements, sink) }.read(input)
    }

    fn output<'o>(
        &'o self,
        input: &Input,
        areas: &'o Areas,
        supplements: &'o mut Supplements,
        sink: &'o mut dyn Sink,
    ) -> Output<'o> {
        let (options, crs, report) = (self.options, &self.crs, FileReport::new(&input.name));
        let (ids, tally, only_areas, is_supplement) =
            (DefaultIds::default(), Tally::default(), options.only_boundaries, false);
        Output { options, crs, areas, only_areas, report, sink, supplements, is_supplement, ids, tally }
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

/// Signs that a whole file is being misread.
#[derive(Default)]
struct Tally {
    nameless: u64,
    polar: u64,
}

/// Where a format's reader puts one file's records.
pub(crate) struct Output<'a> {
    pub options: &'a ReadOptions,
    pub crs: &'a Crs,
    pub areas: &'a Areas,
    /// Whether all but boundaries will be dropped, so that a reader can spare the work.
    pub only_areas: bool,
    pub report: FileReport,
    sink: &'a mut dyn Sink,
    supplements: &'a mut Supplements,
    is_supplement: bool,
    ids: DefaultIds,
    tally: Tally,
}

impl Output<'_> {
    fn read(&mut self, input: &Input) -> Result<()> {
        match input.kind {
            Kind::Text | Kind::Workbook => formats::table::read(input, self),
            _ => Err(input.error("only tables are read so far")),
        }
    }

    /// Notes how these columns are read. A GeoJSON file may have many sets of them.
    pub(crate) fn describe(&mut self, columns: &Columns) {
        self.is_supplement = columns.dialect.is_supplement;
        self.report.add_columns(columns);
    }

    /// Takes the outcome of a row, or of a feature.
    pub(crate) fn row(&mut self, outcome: Result<Record, Fault>, cells: Cells<'_>) -> Result<()> {
        // An export's records have their parents already, and must come back as they were.
        if self.only_areas && !self.options.only_boundaries && cells.columns.dialect.is_export() {
            return Ok(());
        }
        let written = || (cells.columns.header.clone(), cells.row.cells().map(String::from).collect());
        self.take(outcome, cells.row.line(), written)
    }

    /// Takes a record from a format without rows, where `line` is 0.
    pub(crate) fn record(&mut self, record: Record) -> Result<()> {
        let id = record.id.clone();
        self.take(Ok(record), 0, || (Arc::from(["id".to_owned()]), vec![id]))
    }

    fn take(
        &mut self,
        outcome: Result<Record, Fault>,
        line: u64,
        written: impl FnOnce() -> (Arc<[String]>, Vec<String>),
    ) -> Result<()> {
        let origin = Origin { file: self.report.name.clone(), line };
        let mut record = match outcome.and_then(|mut record| finish::finish(&mut record).map(|()| record)) {
            Ok(record) => record,
            Err(fault) => {
                let (header, cells) = written();
                self.report.rejected += 1;
                return self
                    .sink
                    .rejection(Rejection { origin, fault, header, cells }, self.report.rejected - 1);
            }
        };
        if self.only_areas && boundaries::placetype_of_area(&record).is_none() {
            return Ok(());
        }
        if record.id.is_empty() {
            record.id = self.ids.next(&record);
        }
        self.report.records += 1;
        self.tally.nameless += u64::from(record.names.is_empty());
        self.tally.polar += u64::from(record.point.lat < -65.0 && record.point.lon.abs() < 65.0);
        if self.is_supplement {
            return self.supplements.hold(record, origin);
        }
        self.supplements.join(&mut record)?;
        self.sink.record(record, origin)
    }

    fn into_report(self) -> FileReport {
        let Self { mut report, tally, .. } = self;
        report.is_nameless = report.records > 0 && tally.nameless == report.records;
        if tally.polar * 2 > report.records {
            report.notes.push("most places lie in Antarctica: latitude and longitude may be swapped".into());
        }
        report
    }
}
