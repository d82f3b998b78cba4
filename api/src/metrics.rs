//! Counts of requests, in Prometheus's text format.

use std::fmt::{self, Write};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use hyper::StatusCode;
use vicus_config::Scope;

use crate::call::Call;
use crate::failure::Failure;
use crate::reply::Reply;
use crate::route::{Access, Content, Route};
use crate::routes::ROUTES;

pub(crate) const METRICS: Route =
    Route::get("/metrics", Access::Scope(Scope::Metrics), "Prometheus metrics", metrics)
        .returns(Content::text("text/plain"));

const BUCKETS_S: [f64; 12] =
    [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.025, 0.1, 0.5, 2.5, 10.0, f64::INFINITY];
const FIRST_STATUS: usize = 200;

/// One tally a route, and a last one for unknown paths, so that requests cannot add labels.
pub(crate) struct Metrics(Vec<Tally>);

struct Tally {
    by_status: [AtomicU64; 400],
    by_bucket: [AtomicU64; BUCKETS_S.len()],
    micros: AtomicU64,
}

impl Metrics {
    pub(crate) fn new() -> Self {
        let tally = |_| Tally {
            by_status: std::array::from_fn(|_| AtomicU64::new(0)),
            by_bucket: Default::default(),
            micros: AtomicU64::new(0),
        };
        Self((0..=ROUTES.len()).map(tally).collect())
    }

    pub(crate) fn count(&self, route: Option<usize>, status: StatusCode, took: Duration) {
        let tally = &self.0[route.unwrap_or(ROUTES.len())];
        tally.by_status[usize::from(status.as_u16()) - FIRST_STATUS].fetch_add(1, Relaxed);
        tally.by_bucket[BUCKETS_S.partition_point(|&bound| bound < took.as_secs_f64())].fetch_add(1, Relaxed);
        tally.micros.fetch_add(took.as_micros() as u64, Relaxed);
    }

    fn write(&self, out: &mut String) -> fmt::Result {
        let label = |route: &Route| {
            format!(r#"method="{}",route="{}""#, if route.is_post { "POST" } else { "GET" }, route.path)
        };
        let labels = ROUTES.iter().map(label).chain([r#"method="other",route="other""#.to_owned()]);
        let tallies: Vec<_> = labels.zip(&self.0).collect();

        let name = heading(out, "vicus_http_requests_total", "counter", "Requests answered.")?;
        for (labels, tally) in &tallies {
            for (status, count) in (FIRST_STATUS..).zip(&tally.by_status) {
                if let count @ 1.. = count.load(Relaxed) {
                    writeln!(out, r#"{name}{{{labels},status="{status}"}} {count}"#)?;
                }
            }
        }
        let name = heading(out, "vicus_http_request_duration_seconds", "histogram", "Time to answer.")?;
        for (labels, tally) in &tallies {
            let mut total = 0;
            for (bound, count) in BUCKETS_S.iter().zip(&tally.by_bucket) {
                total += count.load(Relaxed);
                let bound = if bound.is_finite() { bound.to_string() } else { "+Inf".to_owned() };
                writeln!(out, r#"{name}_bucket{{{labels},le="{bound}"}} {total}"#)?;
            }
            writeln!(out, "{name}_sum{{{labels}}} {}", tally.micros.load(Relaxed) as f64 / 1e6)?;
            writeln!(out, "{name}_count{{{labels}}} {total}")?;
        }
        Ok(())
    }
}

fn heading<'a>(out: &mut String, name: &'a str, kind: &str, help: &str) -> Result<&'a str, fmt::Error> {
    writeln!(out, "# HELP {name} {help}\n# TYPE {name} {kind}").map(|()| name)
}

fn metrics(call: &Call) -> Result<Reply, Failure> {
    let records = match call.reader().and_then(|reader| Ok(reader.count(&Default::default())?)) {
        Err(failure @ Failure::Move(_)) => return Err(failure),
        records => records.ok(),
    };
    let write = |out: &mut String| {
        call.app.metrics.write(out)?;
        let name = heading(out, "vicus_index_up", "gauge", "Whether the index answers.")?;
        writeln!(out, "{name} {}", u8::from(records.is_some()))?;
        let name = heading(out, "vicus_index_records", "gauge", "Records in the index.")?;
        records.map_or(Ok(()), |records| writeln!(out, "{name} {records}"))
    };
    let mut text = String::new();
    write(&mut text).map_err(|_| Failure::internal())?;
    Ok(Reply::new("text/plain; version=0.0.4; charset=utf-8", text).uncached())
}
