use std::io::{self, Write};
use std::sync::Arc;

use rayon::prelude::*;
use vicus_geocoder::{Geocoder, Labeller, Match, MatchType, Options};
use vicus_importer::{Row, Table, spreadsheet_text};
use vicus_index::{Filter, Reader};
use vicus_places::Places;
use vicus_schema::Point;

use crate::query::{Columns, Query};
use crate::{Error, Summary};

const RESULT_COLUMNS: [&str; 6] =
    ["result_gid", "result_label", "result_lat", "result_lon", "result_confidence", "result_match_type"];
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
}

struct Outcome {
    cells: Vec<String>,
    confidence: Option<f64>,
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
        let input_header = table.header().to_vec();
        let kept = (0..input_header.len()).filter(|&at| !added.contains(&input_header[at])).collect();
        let options = Options { filter: request.filter.clone(), size: 1, ..Options::default() };
        Ok(Self { request, options, columns, input_header, separator: table.separator(), kept, added })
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
        mut on_row: impl FnMut(),
    ) -> Result<Summary, Error> {
        let mut csv = csv::WriterBuilder::new().delimiter(self.separator).flexible(true).from_writer(out);
        let mut write = |cells: Vec<String>| {
            cells.iter().try_for_each(|cell| csv.write_field(&*spreadsheet_text(cell)))?;
            Ok(csv.write_record(None::<&[u8]>)?)
        };
        write(self.header())?;
        let summary = self.run(rows, |cells| write(cells).inspect(|()| on_row()));
        csv.flush()?;
        summary
    }

    /// Hands over each row's cells, in order. The rows before a fault in the table still come.
    pub fn run(
        &self,
        mut rows: impl Iterator<Item = vicus_importer::Result<Row>>,
        mut take: impl FnMut(Vec<String>) -> io::Result<()>,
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
            for Outcome { cells, confidence, warning, .. } in outcomes {
                summary.count(confidence, warning);
                take(cells)?;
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
        let mut matches = match &query {
            Query::Text(text) => geocoder.search(&**reader, text, &self.options)?.matches,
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
        if let Some(found) = matches.first_mut() {
            labeller.translate_parents(&**reader, &mut found.record, *language)?;
        }
        let found = matches.first();

        let width = self.kept.len() + self.added.len();
        let mut cells = Vec::with_capacity(width);
        cells.extend(self.kept.iter().map(|&at| row.get(at).to_owned()));
        cells.extend(found.map_or_else(Default::default, |found| self.result_cells(found)));
        let point =
            if let Query::Point(point) = query { Some(point) } else { found.map(|found| found.record.point) };
        cells.resize(width, String::new());
        // Cells past the header's last go after ours, so that ours stay under their headers.
        cells.extend(row.cells().skip(self.input_header.len()).map(str::to_owned));
        while cells.len() > width && cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if cells.len() > width {
            warning = Some("it has more cells than the header, and they are kept at its end".to_owned());
        }
        let warning = warning.map(|warning| format!("line {}: {warning}", row.line()));
        Ok(Outcome { cells, confidence: found.map(|found| found.confidence), warning, point })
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

/// The bits of the two coordinates in turn, so that near points mostly sort together.
fn z_order(point: Point) -> u64 {
    let [x, y] =
        [point.lon + 180.0, point.lat + 90.0].map(|degrees| (degrees / 360.0 * f64::from(u32::MAX)) as u64);
    (0..32).fold(0, |key, bit| key | (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1))
}
