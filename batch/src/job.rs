use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use vicus_geocoder::{Ask, Geocoder, Labeller, Match, MatchType, Options};
use vicus_importer::{Row, Table, spreadsheet_text};
use vicus_index::{Filter, Reader};
use vicus_places::Places;
use vicus_schema::Point;

use crate::query::{Columns, Query};
use crate::{Error, Summary};

const RESULT_COLUMNS: [&str; 6] =
    ["result_gid", "result_label", "result_lat", "result_lon", "result_confidence", "result_match_type"];
/// It comes after the scores, so that every column of the first release keeps its position.
const PROBABILITY: &str = "result_probability";
const DOUBTFUL: &str = "result_doubtful";
const RUNNERS_UP: usize = 2;
const RUNNER_UP_COLUMNS: [&str; 5] = ["gid", "label", "lat", "lon", "probability"];
/// Without a threshold, rows under this are still counted.
const DEFAULT_THRESHOLD: f64 = 0.9;
/// Longer than any address. The rest of a longer text is left out, with a warning.
const MAX_TEXT_CHARS: usize = 256;
/// Enough rows to keep every core busy, and few enough to stream.
const CHUNK_ROWS: usize = 2048;

pub struct Request<'a> {
    pub geocoder: &'a Geocoder,
    pub labeller: &'a Labeller,
    pub reader: Arc<dyn Reader>,
    /// The headers of what to look up. Without any, everyday headers are recognised.
    pub columns: Vec<String>,
    pub is_reverse: bool,
    pub filter: Filter,
    /// Two letters.
    pub language: Option<&'a str>,
    /// Adds location scores: of each row's own point if it has one, else of its result.
    pub scorer: Option<&'a Places>,
}

/// A request, fitted to one table's header.
pub struct Job<'a> {
    request: Request<'a>,
    options: Options,
    columns: Columns,
    input_header: Vec<String>,
    separator: u8,
    /// The input's columns, but for those that an earlier run added.
    kept: Vec<usize>,
    added: Vec<String>,
    threshold: Option<f64>,
    doubtful: AtomicU64,
}

struct Outcome {
    cells: Vec<String>,
    confidence: Option<f64>,
    is_doubtful: bool,
    warning: Option<String>,
    /// What is to be scored.
    point: Option<Point>,
}

impl<'a> Job<'a> {
    pub fn new(request: Request<'a>, table: &Table) -> Result<Self, Error> {
        let is_of_points =
            request.scorer.is_some() && request.columns.is_empty() && Columns::of_points(table).is_some();
        let columns = Columns::choose(table, &request.columns, request.is_reverse || is_of_points)?;
        let mut added: Vec<_> = RESULT_COLUMNS.map(str::to_owned).into();
        added.extend(request.scorer.into_iter().flat_map(Places::score_columns));
        added.push(PROBABILITY.to_owned());
        let input_header = table.header().to_vec();
        let is_ours = |header: &String| added.contains(header) || doubt_columns().any(|ours| ours == *header);
        let kept = (0..input_header.len()).filter(|&at| !is_ours(&input_header[at])).collect();
        let options = Options { filter: request.filter.clone(), size: 1, ..Options::default() };
        let (separator, doubtful) = (table.separator(), AtomicU64::new(0));
        Ok(Self {
            request,
            options,
            columns,
            input_header,
            separator,
            kept,
            added,
            threshold: None,
            doubtful,
        })
    }

    /// Marks the rows whose result has a lower probability than this, and gives their runners-up.
    pub fn with_threshold(mut self, threshold: f64) -> Result<Self, Error> {
        if !(0.0..=1.0).contains(&threshold) {
            return Err(Error::Columns(format!(
                "the threshold is a probability from 0 to 1, not {threshold}"
            )));
        }
        if matches!(self.columns, Columns::Point(_)) {
            return Err(Error::Columns(
                "a threshold is for texts: a point's result has no probability".into(),
            ));
        }
        if self.threshold.replace(threshold).is_none() {
            self.added.extend(doubt_columns());
        }
        // Some of the next results are the same place over again.
        self.options.size = 3 * RUNNERS_UP;
        Ok(self)
    }

    /// The probability under which a result is doubtful.
    pub fn threshold(&self) -> f64 {
        self.threshold.unwrap_or(DEFAULT_THRESHOLD)
    }

    /// How many rows have had a doubtful result so far.
    pub fn doubtful(&self) -> u64 {
        self.doubtful.load(Relaxed)
    }

    /// The headers of the columns that are looked up.
    pub fn looked_up(&self) -> Vec<&str> {
        self.columns.used().into_iter().map(|at| &*self.input_header[at]).collect()
    }

    pub fn header(&self) -> Vec<String> {
        self.kept.iter().map(|&at| &self.input_header[at]).chain(&self.added).cloned().collect()
    }

    /// Writes CSV with the input's separator. No cell of it is a spreadsheet formula.
    pub fn write_csv(
        &self,
        rows: impl Iterator<Item = vicus_importer::Result<Row>>,
        out: impl Write,
        on_row: impl FnMut(),
    ) -> Result<Summary, Error> {
        self.write_csv_apart(rows, out, None::<io::Sink>, on_row)
    }

    /// As `write_csv`, but the doubtful rows and those with no result go to `apart`, if it is given.
    pub fn write_csv_apart(
        &self,
        rows: impl Iterator<Item = vicus_importer::Result<Row>>,
        mut out: impl Write,
        mut apart: Option<impl Write>,
        mut on_row: impl FnMut(),
    ) -> Result<Summary, Error> {
        let outs = [&mut out as &mut dyn Write].into_iter().chain(apart.as_mut().map(|it| it as _));
        let csv = |out| csv::WriterBuilder::new().delimiter(self.separator).flexible(true).from_writer(out);
        let mut tables = Vec::from_iter(outs.map(csv));
        let write = |csv: &mut csv::Writer<_>, cells: Vec<String>| -> io::Result<()> {
            cells.iter().try_for_each(|cell| csv.write_field(&*spreadsheet_text(cell)))?;
            Ok(csv.write_record(None::<&[u8]>)?)
        };
        tables.iter_mut().try_for_each(|csv| write(csv, self.header()))?;
        let summary = self.each_outcome(rows, |row| {
            let at = if row.is_doubtful || row.confidence.is_none() { tables.len() - 1 } else { 0 };
            write(&mut tables[at], row.cells).inspect(|()| on_row())
        });
        tables.iter_mut().try_for_each(csv::Writer::flush)?;
        summary
    }

    /// Hands over each row's cells, in order. The rows before a fault in the table still come.
    pub fn run(
        &self,
        rows: impl Iterator<Item = vicus_importer::Result<Row>>,
        mut take: impl FnMut(Vec<String>) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        self.each_outcome(rows, |row| take(row.cells))
    }

    fn each_outcome(
        &self,
        mut rows: impl Iterator<Item = vicus_importer::Result<Row>>,
        mut take: impl FnMut(Outcome) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut summary = Summary::default();
        if matches!(&self.input_header[..], [only] if only.contains(' ') && only.contains(char::is_numeric)) {
            summary.warnings.push("the first line is taken as the header, and is not looked up".to_owned());
        }
        loop {
            let chunk: Vec<_> = rows.by_ref().take(CHUNK_ROWS).collect();
            if chunk.is_empty() {
                return Ok(summary);
            }
            let mut fault = None;
            let chunk: Vec<_> =
                chunk.into_iter().map_while(|row| row.map_err(|error| fault = Some(error)).ok()).collect();
            let outcomes: vicus_index::Result<Vec<_>> =
                chunk.par_iter().map(|row| self.geocode(row)).collect();
            let mut outcomes: Vec<Outcome> = outcomes?;
            self.score(&mut outcomes)?;
            for mut row in outcomes {
                summary.count(row.confidence, row.warning.take());
                self.doubtful.fetch_add(row.is_doubtful.into(), Relaxed);
                take(row)?;
            }
            fault.map_or(Ok(()), Err)?;
        }
    }

    /// Neighbours are scored one after another, so that their places are read once even if the whole city
    /// does not fit in memory.
    fn score(&self, outcomes: &mut [Outcome]) -> vicus_index::Result<()> {
        let Some(scorer) = self.request.scorer else { return Ok(()) };
        let mut rows =
            Vec::from_iter(outcomes.iter_mut().filter_map(|row| Some((row.point?, &mut row.cells))));
        rows.sort_by_cached_key(|(point, _)| z_order(*point));
        rows.into_par_iter().try_for_each(|(point, cells)| -> vicus_index::Result<()> {
            let scores = scorer.score_cells(&*self.request.reader, point)?;
            let first = self.kept.len() + RESULT_COLUMNS.len();
            cells.splice(first..first + scores.len(), scores);
            Ok(())
        })
    }

    fn geocode(&self, row: &Row) -> vicus_index::Result<Outcome> {
        let Request { geocoder, labeller, reader, language, .. } = &self.request;
        let mut warning =
            row.is_garbled().then(|| "some bytes are not valid in the file's encoding".to_owned());
        let query = self.columns.query(row);
        let mut assessments = Vec::new();
        let mut matches = match &query {
            Query::Text(text) => {
                let end = text.char_indices().nth(MAX_TEXT_CHARS).map_or(text.len(), |(end, _)| end);
                let cut = (end < text.len())
                    .then(|| format!("only its first {MAX_TEXT_CHARS} characters are looked up"));
                let found = geocoder.assess(&**reader, Ask::Search(&text[..end]), &self.options)?;
                (warning, assessments) =
                    (warning.or(cut).or(found.warnings.into_iter().next()), found.assessments);
                found.answer.matches
            }
            Query::Point(point) => {
                let may_wait = || Ok::<_, vicus_index::Error>(());
                let (answer, doubt) =
                    geocoder.reverse_with_warning(&**reader, *point, None, &self.options, may_wait)?;
                warning = warning.or(doubt);
                answer.matches
            }
            Query::Blank => Vec::new(),
            Query::Unreadable(reason) => {
                warning = Some(reason.clone());
                Vec::new()
            }
        };
        let is_doubtful = assessments.first().is_some_and(|first| first.probability < self.threshold());
        for found in matches.iter_mut().take(if is_doubtful { usize::MAX } else { 1 }) {
            labeller.translate_parents(&**reader, &mut found.record, *language)?;
        }
        let found = matches.first();

        let width = self.kept.len() + self.added.len();
        let mut cells = Vec::with_capacity(width);
        cells.extend(self.kept.iter().map(|&at| row.whole(at).to_owned()));
        cells.extend(found.map_or_else(Default::default, |found| self.result_cells(found)));
        let point =
            if let Query::Point(point) = query { Some(point) } else { found.map(|found| found.record.point) };
        let doubt_width = if self.threshold.is_some() { doubt_columns().count() } else { 0 };
        cells.resize(width - doubt_width - 1, String::new());
        cells.extend(assessments.first().map(|first| first.probability.to_string()));
        cells.extend(self.threshold.and(found).map(|_| is_doubtful.to_string()));
        let rivals = matches
            .iter()
            .zip(&assessments)
            .filter(|(_, it)| is_doubtful && it.place != assessments[0].place);
        for (rival, assessment) in rivals.take(RUNNERS_UP) {
            cells.extend(
                self.result_cells(rival).into_iter().take(4).chain([assessment.probability.to_string()]),
            );
        }
        cells.resize(width, String::new());
        // Cells past the header's last go after ours, so that ours stay under their headers.
        cells.extend(row.cells().skip(self.input_header.len()).map(str::to_owned));
        while cells.len() > width && cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if cells.len() > width {
            warning = Some("it has more cells than the header, and they are kept at its end".to_owned());
        }
        let warning = warning.map(|warning| format!("line {}: {warning}", row.line()));
        Ok(Outcome { cells, confidence: found.map(|found| found.confidence), is_doubtful, warning, point })
    }

    fn result_cells(&self, found: &Match) -> [String; RESULT_COLUMNS.len()] {
        let Match { record, confidence, match_type, .. } = found;
        // Reverse geocoding has no match type of its own.
        let by_distance = if *confidence >= 1.0 { MatchType::Exact } else { MatchType::Fallback };
        [
            record.gid().to_string(),
            self.request.labeller.label(record, self.request.language),
            record.point.lat.to_string(),
            record.point.lon.to_string(),
            confidence.to_string(),
            match_type.unwrap_or(by_distance).name().to_owned(),
        ]
    }
}

/// The columns that a threshold adds.
fn doubt_columns() -> impl Iterator<Item = String> {
    let of_rank = |rank| RUNNER_UP_COLUMNS.map(|column| format!("runner_up_{rank}_{column}"));
    [DOUBTFUL.to_owned()].into_iter().chain((1..=RUNNERS_UP).flat_map(of_rank))
}

/// The bits of the two coordinates in turn, so that near points mostly sort together.
fn z_order(point: Point) -> u64 {
    let [x, y] =
        [point.lon + 180.0, point.lat + 90.0].map(|degrees| (degrees / 360.0 * f64::from(u32::MAX)) as u64);
    (0..32).fold(0, |key, bit| key | (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1))
}
