//! Streams the records of any files, in order.

use std::path::PathBuf;

use vicus_index::{Origin, Reader};
use vicus_schema::{Point, Record};

use crate::areas::Areas;
use crate::bytes::input::Input;
use crate::bytes::kind::Kind;
use crate::bytes::search;
use crate::crs::Crs;
use crate::error::{Error, Rejection, Result};
use crate::formats::table::RawTable;
use crate::join::Supplements;
use crate::options::ReadOptions;
use crate::output::{Output, Shared, Sink};
use crate::publishers::{self, IGNORE, safegraph};
use crate::report::FileReport;
use crate::{field, formats, osm, reading, roles};

const NO_BOUNDARY: &str = "it holds no named polygon of an administrative layer. \
                           Give the polygons one, as in --boundaries locality=FILE";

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
            roles::target(field)?;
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
        for path in paths {
            let found = search::files_under(std::slice::from_ref(path))?;
            for file in &found {
                for mut input in Input::list(file)? {
                    input.is_optional |= found.len() > 1 && search::is_doubtful(file);
                    inputs.extend(formats::parts_of(input, &options.table)?);
                }
            }
        }
        if inputs.len() > 1 {
            inputs.sort_by_cached_key(|input| !is_supplement(input, options));
        }
        Ok(Self { inputs, options, crs })
    }

    /// Reads every file. A supplement whose place is in no file may find it among the `stored` records.
    pub(crate) fn read(&self, areas: &Areas, stored: Option<&dyn Reader>, sink: &mut dyn Sink) -> Result<()> {
        let (mut shared, mut headers, mut has_places) = (Shared::default(), Vec::new(), false);
        let (mut skipped, mut has_rows) = (None, false);
        for input in &self.inputs {
            let mut out = Output::new(&input.name, self.options, areas, &mut shared, sink);
            let why_none = self.read_into(input, &mut out)?;
            let is_supplement = out.is_supplement;
            let mut report = out.into_report();
            let why_none = why_none.or_else(|| {
                let why = match report.rejected {
                    0 if self.options.only_boundaries => NO_BOUNDARY,
                    0 => "it holds no place",
                    _ => "every row was rejected",
                };
                (report.records == 0).then(|| format!("no usable row: {why}"))
            });
            // Projected coordinates and rejected rows are places, and are never passed over.
            let is_side_file = input.is_optional
                && report.rejected == 0
                && why_none.as_ref().is_some_and(|why| !why.contains("--crs"));
            if let Some(why) = why_none.as_ref().filter(|_| is_side_file) {
                report.notes = vec![format!(
                    "skipped, since {}",
                    why.split(';').next().unwrap_or(why).trim_start_matches("no usable row: ")
                )];
            }
            headers.append(&mut report.headers);
            sink.end_of_file(report)?;
            match why_none {
                Some(why) if is_side_file => _ = skipped.get_or_insert(input.error(why)),
                Some(why) => return Err(input.error(why)),
                None => (has_rows, has_places) = (true, has_places || !is_supplement),
            }
        }
        if let Some(error) = skipped.filter(|_| !has_rows) {
            return Err(error);
        }
        for (target, name) in &self.options.columns {
            match field::position(&headers, name) {
                Some(_) => {}
                None if target == IGNORE => tracing::warn!("{}", field::absent(&headers, name)),
                None => return Err(Error::Option(field::absent(&headers, name))),
            }
        }
        join_the_rest(shared.supplements, stored, has_places, sink)
    }

    /// Reads one file for its areas alone.
    pub(crate) fn read_areas(&self, input: &Input, sink: &mut dyn Sink) -> Result<()> {
        let (areas, mut shared) = (Areas::default(), Shared::default());
        let mut out = Output::new(&input.name, self.options, &areas, &mut shared, sink);
        (out.only_areas, out.is_gathering) = (true, true);
        self.read_into(input, &mut out).map(drop)
    }

    /// Returns why the file holds no places, if that shows before its end.
    fn read_into(&self, input: &Input, out: &mut Output<'_>) -> Result<Option<String>> {
        match input.kind {
            Kind::OsmPbf | Kind::OsmXml => osm::read(input, out).map(|()| None),
            _ => reading::read(input, &self.crs, out),
        }
    }
}

/// A table's errors can wait until it is read.
fn is_supplement(input: &Input, options: &ReadOptions) -> bool {
    RawTable::of_input(input, &options.table).is_ok_and(|table| {
        publishers::dialect_of(&Vec::from_iter(table.header.iter().map(|name| field::key(name))), None)
            .is_supplement
    })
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
