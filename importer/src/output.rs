//! What happens to each record and each bad row of one file, whatever its format.

use std::sync::Arc;

use vicus_index::Origin;
use vicus_schema::Record;

use crate::areas::{self, Areas};
use crate::error::{Fault, Rejection, Result};
use crate::join::Supplements;
use crate::options::ReadOptions;
use crate::records::finish;
use crate::records::ids::{DefaultIds, GivenIds};
use crate::report::FileReport;

/// Takes what reading finds.
pub(crate) trait Sink {
    /// Says whether the records that follow must stay as their file has them.
    fn start(&mut self, _is_verbatim: bool) {}

    fn record(&mut self, record: Record, origin: Origin) -> Result<()>;

    /// `earlier` is how many rows of the same file were rejected before it.
    fn rejection(&mut self, rejection: Rejection, earlier: u64) -> Result<()>;

    fn end_of_file(&mut self, report: FileReport) -> Result<()>;
}

/// What the files of one import share.
#[derive(Default)]
pub(crate) struct Shared {
    pub supplements: Supplements,
    ids: GivenIds,
}

/// Where one file's records go.
pub(crate) struct Output<'a> {
    pub options: &'a ReadOptions,
    pub areas: &'a Areas,
    /// Whether all but boundaries will be dropped, so that a reader can spare the work.
    pub only_areas: bool,
    /// Whether this is the pass that finds `areas`, which are therefore not known yet.
    pub is_gathering: bool,
    pub is_supplement: bool,
    pub report: FileReport,
    pub sink: &'a mut dyn Sink,
    pub ids: DefaultIds,
    shared: &'a mut Shared,
    /// Signs that the whole file is being misread.
    nameless: u64,
    polar: u64,
}

impl<'a> Output<'a> {
    pub(crate) fn new(
        name: &Arc<str>,
        options: &'a ReadOptions,
        areas: &'a Areas,
        shared: &'a mut Shared,
        sink: &'a mut dyn Sink,
    ) -> Self {
        sink.start(false);
        Self {
            options,
            areas,
            only_areas: options.only_boundaries,
            is_gathering: false,
            is_supplement: false,
            report: FileReport::new(name),
            sink,
            ids: DefaultIds::default(),
            shared,
            nameless: 0,
            polar: 0,
        }
    }

    /// Takes the outcome of an object that has an id but no line.
    pub(crate) fn object(&mut self, id: &str, outcome: Result<Record, Fault>) -> Result<()> {
        self.take(outcome, 0, || (Arc::from(["id".to_owned()]), vec![id.to_owned()]))
    }

    /// `written` gives the header and the cells of a row that is rejected.
    pub(crate) fn take(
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
        if self.only_areas && areas::placetype_of_area(&record).is_none() {
            return Ok(());
        }
        if record.id.is_empty() {
            record.id = self.ids.next(&record);
        } else if line > 0 && !self.is_supplement {
            self.shared.ids.notice(&record, &origin);
        }
        self.report.records += 1;
        self.nameless += u64::from(record.names.is_empty());
        self.polar += u64::from(record.point.lat < -65.0 && record.point.lon.abs() < 65.0);
        if self.is_supplement {
            return self.shared.supplements.hold(record, origin);
        }
        self.shared.supplements.join(&mut record)?;
        self.sink.record(record, origin)
    }

    pub(crate) fn into_report(self) -> FileReport {
        let mut report = self.report;
        report.is_nameless = report.records > 0 && self.nameless == report.records;
        if self.polar * 2 > report.records && !report.notes.iter().any(|note| note.contains("Antarctica")) {
            report.notes.push("most places lie in Antarctica: latitude and longitude may be swapped".into());
        }
        report.notes.extend(self.shared.ids.warning());
        report
    }
}
