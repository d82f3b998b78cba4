//! `POST /v1/batch`.

use std::io::Cursor;

use hyper::StatusCode;
use hyper::header::{CONTENT_TYPE, HeaderName};
use serde_json::json;
use vicus_batch::{Error, Job, Request};
use vicus_config::Scope;
use vicus_importer::{Row, Table, TableOptions};

use crate::App;
use crate::call::Call;
use crate::failure::Failure;
use crate::pelias::{self, CIRCLE, FILTER};
use crate::reply::Reply;
use crate::route::{Access, Content, Param, Route};

const MAX_BODY_BYTES: usize = 4 << 20;
const MAX_ROWS: usize = 10_000;
/// A compressed body can hold far more than its own size.
const MAX_TEXT_BYTES: usize = 16 << 20;

pub(crate) const BATCH: Route =
    Route::post("/v1/batch", Access::Scope(Scope::Batch), "Geocodes a table of up to 10,000 rows", batch)
        .params(&[PARAMS, FILTER, CIRCLE])
        .body(Content::text("text/csv"), MAX_BODY_BYTES)
        .returns(Content::text("text/csv"));

const PARAMS: &[Param] = &[
    Param::text("columns", "The headers to look up, with commas between. Everyday ones need no naming"),
    Param::flag("reverse", "Looks up each row's latitude and longitude"),
    Param::flag("scores", "Adds location scores. It needs the scope places:read too"),
    Param::text("threshold", "Marks the rows whose probability is under this, and adds their runners-up"),
    Param::text("lang", "The language of labels"),
    Param::text("encoding", "The file's encoding, such as windows-1250, instead of a guess"),
    Param::text("sheet", "A workbook's sheet"),
    Param::text("format", "`csv`, or `json` for `{columns, rows, summary}`"),
];

fn batch(call: &Call) -> Result<Reply, Failure> {
    let is_json = match call.params.get("format") {
        None | Some("csv") => false,
        Some("json") => true,
        Some(other) => return Err(Failure::invalid(format!("'format' must be csv or json, not '{other}'"))),
    };
    if call.header(CONTENT_TYPE).is_some_and(|kind| kind.starts_with("multipart/")) {
        let message = "send the file itself as the body, not a form: with curl, use --data-binary @FILE";
        return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "UNSUPPORTED_MEDIA_TYPE", message));
    }
    if call.body.contains(&b',') && !call.body.iter().any(u8::is_ascii_control) {
        return Err(Failure::invalid(
            "the body is one line, so it has no rows: with curl, use --data-binary @FILE, not -d",
        ));
    }
    call.heavy()?;
    let option = |name| call.params.get(name).map(str::to_owned);
    let options = TableOptions { encoding: option("encoding"), sheet: option("sheet") };
    let mut table = Table::from_reader("the body", Cursor::new(call.body.clone()), &options)
        .map_err(Error::from)?
        .keeping_every_row();
    let mut job = Job::new(request(&call.app, call)?, &table)?;
    if let Some(text) = call.params.get("threshold") {
        let invalid = |_| Failure::invalid(format!("'threshold' must be a number from 0 to 1, not '{text}'"));
        job = job.with_threshold(text.parse().map_err(invalid)?)?;
    }
    let rows = read_within_limits(&mut table)?.into_iter().map(Ok);

    let (reply, summary) = if is_json {
        let mut done = Vec::new();
        let mut summary = job.run(rows, |cells| {
            done.push(cells);
            Ok(())
        })?;
        summary.warnings.extend(table.notes());
        let mut reply = json!({"columns": job.header(), "rows": done, "summary": summary});
        reply["summary"]["doubtful"] = job.doubtful().into();
        (Reply::json(&reply), summary)
    } else {
        let mut csv = Vec::new();
        let summary = job.write_csv(rows, &mut csv, || ())?;
        (Reply::new("text/csv; charset=utf-8", csv), summary)
    };
    Ok(reply
        .uncached()
        .with_header(HeaderName::from_static("x-batch-exact"), summary.exact)
        .with_header(HeaderName::from_static("x-batch-approximate"), summary.approximate)
        .with_header(HeaderName::from_static("x-batch-doubtful"), job.doubtful())
        .with_header(HeaderName::from_static("x-batch-missed"), summary.missed))
}

pub(crate) fn request<'a>(app: &'a App, call: &Call) -> Result<Request<'a>, Failure> {
    let has_scores = call.params.flag("scores")?;
    if let Some(grant) = call.grant.as_ref().filter(|_| has_scores) {
        grant.require(Scope::Places)?;
    }
    let reader = call.reader()?;
    let language = |text| {
        pelias::language(text).ok_or_else(|| Failure::invalid(format!("'{text}' is not a language code")))
    };
    Ok(Request {
        geocoder: &app.geocoder,
        labeller: &app.pelias.labeller,
        columns: call.params.list("columns"),
        is_reverse: call.params.flag("reverse")?,
        filter: call.filter(&*reader)?,
        language: call.params.get("lang").map(language).transpose()?,
        scorer: has_scores.then_some(&app.places),
        reader,
    })
}

/// Reads the whole table first, so that one past a limit is refused before any geocoding.
fn read_within_limits(table: &mut Table) -> Result<Vec<Row>, Failure> {
    let (width, mut rows, mut bytes) = (table.header().len(), Vec::new(), 0);
    for row in table {
        let row = row.map_err(Error::from)?;
        // Even an empty cell takes room in the reply.
        bytes += row.cells().map(str::len).sum::<usize>() + 8 * width.max(row.cells().len());
        rows.push(row);
        if rows.len() > MAX_ROWS || bytes > MAX_TEXT_BYTES {
            let message = format!(
                "a batch may have at most {MAX_ROWS} rows and {MAX_TEXT_BYTES} bytes unpacked: split it, or use `vicus batch`"
            );
            return Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, "PAYLOAD_TOO_LARGE", message));
        }
    }
    Ok(rows)
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Index(error) => error.into(),
            error => Self::invalid(error.to_string()),
        }
    }
}
