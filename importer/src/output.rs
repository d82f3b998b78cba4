//! What happens to each record and each bad row of one file, whatever its format.

use std::sync::Arc;

use vicus_index::Origin;
use vicus_schema::Record;

use crate::boundaries::{self, Areas};
use crate::crs::Crs;
use crate::error::{Fault, Rejection};
use crate::ids::DefaultIds;
use crate::input::{Input, Kind};
use crate::join::Supplements;
use crate::read::{Files, Sink};
use crate::row::{Cells, Columns};
use crate::{FileReport, ReadOptions, Result, finish, formats};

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
    /// Whether this is the pass that finds `areas`, which are therefore not known yet.
    pub is_gathering: bool,
    pub report: FileReport,
    sink: &'a mut dyn Sink,
    supplements: &'a mut Supplements,
    pub is_supplement: bool,
    ids: DefaultIds,
    tally: Tally,
}

impl<'a> Output<'a> {
    pub(crate) fn new(
        files: &'a Files<'a>,
        input: &Input,
        areas: &'a Areas,
        supplements: &'a mut Supplements,
        sink: &'a mut dyn Sink,
    ) -> Self {
        Self {
            options: files.options,
            crs: &files.crs,
            areas,
            only_areas: files.options.only_boundaries,
            is_gathering: false,
            report: FileReport::new(&input.name),
            is_supplement: false,
            sink,
            supplements,
            ids: DefaultIds::default(),
            tally: Tally::default(),
        }
    }

    pub(crate) fn read(&mut self, input: &Input) -> Result<()> {
        self.report.form = match input.kind {
            Kind::Text => "text",
            Kind::Workbook => "xlsx",
            Kind::GeoJson => "GeoJSON",
            Kind::OsmPbf => "PBF",
            Kind::OsmXml => "XML",
            Kind::Sqlite => "SQLite",
        }
        .into();
        match input.kind {
            Kind::Text | Kind::Workbook => formats::table::read(input, self),
            Kind::GeoJson => formats::geojson::read(input, self),
            Kind::OsmPbf | Kind::OsmXml => formats::osm::read(input, self),
            Kind::Sqlite => formats::whosonfirst::read_database(input, self),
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

    /// Takes the outcome of an object that has an id but no line.
    pub(crate) fn object(&mut self, id: &str, outcome: Result<Record, Fault>) -> Result<()> {
        self.take(outcome, 0, || (Arc::from(["id".to_owned()]), vec![id.to_owned()]))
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

    pub(crate) fn into_report(self) -> FileReport {
        let Self { mut report, tally, .. } = self;
        report.is_nameless = report.records > 0 && tally.nameless == report.records;
        if tally.polar * 2 > report.records {
            report.notes.push("most places lie in Antarctica: latitude and longitude may be swapped".into());
        }
        report
    }
}
