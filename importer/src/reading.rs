//! Takes one file from rows to records: it holds the first rows back until the columns' roles are judged.

use crate::bytes::input::Input;
use crate::bytes::kind::Kind;
use crate::crs::Crs;
use crate::error::{Error, Result};
use crate::field::{self, Field};
use crate::formats::{self, Heading, Sheet, table};
use crate::output::Output;
use crate::publishers::whosonfirst;
use crate::records::Mapper;
use crate::records::ids::DefaultIds;
use crate::roles::{self, Columns};
use crate::row::Row;

/// A sample of large shapes ends sooner.
const SAMPLE_BYTES: usize = 16 << 20;

/// Returns why the file holds no places, if it does not.
pub(crate) fn read(input: &Input, crs: &Crs, out: &mut Output<'_>) -> Result<Option<String>> {
    let options = out.options;
    let mut reading =
        Reading { crs, mapper: Mapper::new(options, crs), out, state: State::Sampling(Vec::new(), 0) };
    let mut take = |heading: &Heading, row: &Row| reading.take(heading, row);
    let mut sheet = Sheet::new(input, &options.table, options.crs.is_some(), &mut take);
    let outcome = formats::read(input, &mut sheet);
    let Sheet { heading, notes, .. } = sheet;
    let outcome = match outcome {
        Err(Error::File { problem, .. })
            if problem == table::EMPTY || matches!(input.kind, Kind::Unread(_)) =>
        {
            return Ok(Some(problem));
        }
        // Notes and side tables may be any text.
        Err(_)
            if input.is_optional
                && matches!(reading.state, State::Sampling(..))
                && input.kind == Kind::Text
                && !reading.would_have_places(&heading) =>
        {
            return Ok(Some("it holds no place".into()));
        }
        outcome => outcome.and_then(|()| reading.end_sample(&heading)),
    };
    let Reading { state, mapper, out, .. } = reading;
    match state {
        State::Stopped(why) => return Ok(why),
        State::Mapping(columns) => out.report.describe(&heading, &columns),
        State::Sampling(..) => {}
    }
    out.report.notes.splice(..0, notes);
    out.report.notes.extend(mapper.notes());
    outcome.map(|()| None)
}

enum State {
    /// With the rows' size so far.
    Sampling(Vec<Row>, usize),
    Mapping(Box<Columns>),
    /// The rest is not wanted, perhaps for a reason that the user should hear.
    Stopped(Option<String>),
}

struct Reading<'r, 'o> {
    crs: &'r Crs,
    mapper: Mapper<'r>,
    out: &'r mut Output<'o>,
    state: State,
}

impl Reading<'_, '_> {
    fn take(&mut self, heading: &Heading, row: &Row) -> Result<()> {
        match &mut self.state {
            State::Sampling(rows, bytes) => {
                *bytes += row.cells.as_slice().len();
                rows.push(row.clone());
                if rows.len() < roles::SAMPLE_ROWS && *bytes < SAMPLE_BYTES {
                    Ok(())
                } else {
                    self.end_sample(heading)
                }
            }
            State::Mapping(columns) => {
                if heading.names.len() > columns.header.width {
                    columns.grow(heading, self.out.options)?;
                }
                put(heading, row, columns, &mut self.mapper, self.out)
            }
            State::Stopped(_) => Err(Error::Stopped(String::new())),
        }
    }

    fn would_have_places(&self, heading: &Heading) -> bool {
        let State::Sampling(rows, _) = &self.state else { return true };
        heading.names.is_empty()
            || roles::judge(heading, rows, self.out.options, self.crs, false)
                .is_ok_and(|it| it.has_position())
    }

    fn end_sample(&mut self, heading: &Heading) -> Result<()> {
        let State::Sampling(rows, _) = &mut self.state else { return Ok(()) };
        let (rows, out) = (std::mem::take(rows), &mut *self.out);
        let columns = roles::judge(heading, &rows, out.options, self.crs, true)?;
        let why_not = why_no_places(heading, &columns);
        if why_not.is_some() || out.is_gathering && !may_hold_areas(heading, &columns, out) {
            self.state = State::Stopped(why_not);
            return Err(Error::Stopped(String::new()));
        }
        (out.is_supplement, out.ids) = (columns.dialect.is_supplement, DefaultIds::of(&columns));
        out.sink.start(columns.is_pelias);
        let outcome = rows.iter().try_for_each(|row| put(heading, row, &columns, &mut self.mapper, out));
        self.state = State::Mapping(Box::new(columns));
        outcome
    }
}

fn put(
    heading: &Heading,
    row: &Row,
    columns: &Columns,
    mapper: &mut Mapper<'_>,
    out: &mut Output<'_>,
) -> Result<()> {
    let is_area = |cell: &str| cell.contains("Polygon") || cell.contains("POLYGON");
    if out.only_areas && heading.geometry.is_some_and(|cell| !is_area(row.get(cell))) {
        return Ok(());
    }
    let mut outcome = mapper.record(row, columns, heading.separator);
    if let Some(record) =
        outcome.as_mut().ok().filter(|_| columns.dialect.source == whosonfirst::SOURCE && !out.is_gathering)
    {
        out.areas.name_parents(record);
    }
    out.take(outcome, row.line(), || (heading.names[..].into(), row.cells().map(String::from).collect()))
}

fn why_no_places(heading: &Heading, columns: &Columns) -> Option<String> {
    if columns.dialect.is_side_table {
        Some(format!("it holds {}, which are not places", columns.dialect.name))
    } else if heading.names.is_empty() {
        Some("no usable row: it holds no place".into())
    } else if !columns.has_position() && !columns.dialect.is_supplement {
        Some(format!(
            "no column holds a position; the columns are {}. Name them with --column lat=NAME --column lon=NAME or \
             --column lat_lon=NAME, or find positions for addresses with `vicus batch`",
            field::listed(&columns.header.names)
        ))
    } else {
        let axis = |field| columns.of(&field).map_or("", |column| &columns.header.names[column]);
        columns.lacks_crs.then(|| {
            format!(
                "the coordinates in {:?} and {:?} look projected: name their reference system with --crs EPSG:N",
                axis(Field::Lon),
                axis(Field::Lat)
            )
        })
    }
}

/// An export's records have their parents already, and must come back as they were.
fn may_hold_areas(heading: &Heading, columns: &Columns, out: &Output<'_>) -> bool {
    let has_layers = columns.has(&Field::Layer)
        || out.options.layer.is_some()
        || columns.listed.is_some()
        || !columns.dialect.is_open
        || columns.header.keys.iter().any(|key| key == "adminlevel");
    let has_shapes = columns.has(&Field::Geometry) && !heading.has_only_points;
    has_shapes && (has_layers || heading.may_grow) && (out.options.only_boundaries || !columns.is_export())
}
