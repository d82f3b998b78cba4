//! A line for each request, on standard output, in the formats of the morgan logger.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use hyper::header::{HeaderName, REFERER, USER_AGENT};
use hyper::http::request::Parts;
use hyper::{StatusCode, Version};

use crate::calendar;

const FLUSH_INTERVAL: Duration = Duration::from_millis(50);
/// Past this, lines are dropped: a stalled reader of the log must not stall the server.
const MAX_PENDING_BYTES: usize = 4 << 20;
const COMMON: &str = r#":remote-addr - :remote-user [:date[clf]] ":method :url HTTP/:http-version" :status :res[content-length]"#;

pub(super) struct Entry<'a> {
    pub(super) head: &'a Parts,
    pub(super) client: &'a str,
    pub(super) status: StatusCode,
    pub(super) bytes: usize,
    pub(super) took: Duration,
}

pub(super) struct AccessLog {
    format: Vec<Piece>,
    pending: Arc<Mutex<Pending>>,
}

#[derive(Default)]
struct Pending {
    lines: String,
    dropped: u64,
}

#[derive(Clone)]
enum Piece {
    Text(String),
    Client,
    Date(fn(u64) -> String),
    Method,
    Url,
    Version,
    Status,
    Bytes,
    Millis,
    Header(HeaderName),
}

impl AccessLog {
    pub(super) fn start(format: &str) -> io::Result<Self> {
        let log = Self { format: parse(format).map_err(io::Error::other)?, pending: Arc::default() };
        if !log.format.is_empty() {
            let pending = Arc::clone(&log.pending);
            thread::spawn(move || {
                loop {
                    thread::sleep(FLUSH_INTERVAL);
                    flush(&pending);
                }
            });
        }
        Ok(log)
    }

    pub(super) fn write(&self, entry: &Entry<'_>) {
        if !self.format.is_empty() {
            lock(&self.pending).add(&self.format, entry, calendar::now().as_secs());
        }
    }

    /// Writes what is pending, but does not wait long for a stalled reader.
    pub(super) fn flush(&self) {
        let (pending, (sender, done)) = (Arc::clone(&self.pending), std::sync::mpsc::channel());
        thread::spawn(move || {
            flush(&pending);
            sender.send(())
        });
        let _ = done.recv_timeout(Duration::from_secs(1));
    }
}

fn lock(pending: &Mutex<Pending>) -> MutexGuard<'_, Pending> {
    pending.lock().unwrap_or_else(PoisonError::into_inner)
}

fn flush(pending: &Mutex<Pending>) {
    let mut out = io::stdout().lock();
    let (lines, dropped) = {
        let mut pending = lock(pending);
        (mem::take(&mut pending.lines), mem::take(&mut pending.dropped))
    };
    // Serving goes on without its log.
    let _ = out.write_all(lines.as_bytes());
    if dropped > 0 {
        tracing::warn!("the access log lost {dropped} lines because standard output is slow");
    }
}

fn parse(format: &str) -> Result<Vec<Piece>, String> {
    let combined = format!(r#"{COMMON} ":referrer" ":user-agent""#);
    let mut rest = match format {
        "false" => "",
        "common" | "true" => COMMON,
        "combined" => &combined,
        "short" => {
            ":remote-addr :remote-user :method :url HTTP/:http-version :status :res[content-length] - :response-time ms"
        }
        "dev" => ":method :url :status :response-time ms - :res[content-length]",
        "tiny" => ":method :url :status :res[content-length] - :response-time ms",
        own if own.is_empty() || own.contains(':') => own,
        _ => {
            return Err(format!(
                "`api.accessLog`: `{format}` is not common, combined, short, dev, tiny or a format"
            ));
        }
    };
    let tokens = [
        (":remote-addr", Piece::Client),
        (":remote-user", Piece::Text("-".into())),
        (":date[clf]", Piece::Date(calendar::common_log)),
        (":date[iso]", Piece::Date(calendar::iso)),
        (":date[web]", Piece::Date(calendar::web)),
        (":date", Piece::Date(calendar::web)),
        (":method", Piece::Method),
        (":url", Piece::Url),
        (":http-version", Piece::Version),
        (":status", Piece::Status),
        (":res[content-length]", Piece::Bytes),
        (":response-time", Piece::Millis),
        (":referrer", Piece::Header(REFERER)),
        (":user-agent", Piece::Header(USER_AGENT)),
        (":req[x-forwarded-for]", Piece::Header(HeaderName::from_static("x-forwarded-for"))),
    ];
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        let token = tokens.iter().find(|(token, _)| rest.starts_with(token));
        let length = token.map_or(first.len_utf8(), |(token, _)| token.len());
        match (token, pieces.last_mut()) {
            (Some((_, piece)), _) => pieces.push(piece.clone()),
            (None, Some(Piece::Text(text))) => text.push(first),
            (None, _) => pieces.push(Piece::Text(first.into())),
        }
        rest = &rest[length..];
    }
    Ok(pieces)
}

impl Pending {
    fn add(&mut self, format: &[Piece], entry: &Entry<'_>, now_s: u64) {
        if self.lines.len() > MAX_PENDING_BYTES {
            self.dropped += 1;
            return;
        }
        let Entry { head, client, status, bytes, took } = *entry;
        let is_private =
            ["dnt", "do_not_track"].iter().any(|name| head.headers.get(*name).is_some_and(|v| v != "0"));
        let line = &mut self.lines;
        for piece in format {
            match piece {
                Piece::Text(text) => line.push_str(text),
                Piece::Client | Piece::Header(_) if is_private => line.push_str("[removed]"),
                Piece::Client => line.push_str(client),
                Piece::Date(spell) => line.push_str(&spell(now_s)),
                Piece::Method => line.push_str(head.method.as_str()),
                Piece::Url if is_private => push_masked(line, head.uri.path()),
                Piece::Url => {
                    push_masked(line, head.uri.path_and_query().map_or("-", |target| target.as_str()))
                }
                Piece::Version => line.push_str(if head.version == Version::HTTP_10 { "1.0" } else { "1.1" }),
                Piece::Status => line.push_str(status.as_str()),
                Piece::Bytes => write!(line, "{bytes}").unwrap_or_default(),
                Piece::Millis => write!(line, "{:.3}", took.as_secs_f64() * 1e3).unwrap_or_default(),
                Piece::Header(name) => {
                    push_masked(
                        line,
                        head.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or("-"),
                    );
                }
            }
        }
        line.push('\n');
    }
}

/// Hides keys, under their own name or a mistaken one, and keeps a client's text inside its quotes.
fn push_masked(line: &mut String, text: &str) {
    let text = if text.contains('"') { Cow::Owned(text.replace('"', "%22")) } else { Cow::Borrowed(text) };
    let (path, query) = text.split_at(text.find('?').map_or(0, |at| at + 1));
    line.push_str(path);
    for part in query.split_inclusive('&') {
        match part.split_once('=') {
            Some((name, value)) if is_secret(name) => {
                line.extend([name, "=[removed]", if value.ends_with('&') { "&" } else { "" }]);
            }
            _ => line.push_str(part),
        }
    }
}

fn is_secret(name: &str) -> bool {
    let name = percent_encoding::percent_decode_str(name).decode_utf8_lossy();
    let name = name.trim_end_matches(['[', ']']).as_bytes();
    [&b"key"[..], b"token"]
        .iter()
        .any(|end| name[name.len().saturating_sub(end.len())..].eq_ignore_ascii_case(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(format: &str, request: hyper::http::request::Builder) -> String {
        let (head, ()) = request.body(()).unwrap().into_parts();
        let took = Duration::from_micros(1500);
        let entry = Entry { head: &head, client: "10.0.0.1", status: StatusCode::OK, bytes: 12, took };
        let mut pending = Pending::default();
        pending.add(&parse(format).unwrap(), &entry, 784_111_777);
        pending.lines
    }

    #[test]
    fn lines_follow_the_format() {
        let request = || hyper::Request::get("/v1/search?text=a").header(USER_AGENT, "a \"b\"");
        assert_eq!(
            line("combined", request()),
            "10.0.0.1 - - [06/Nov/1994:08:49:37 +0000] \"GET /v1/search?text=a HTTP/1.1\" 200 12 \"-\" \"a %22b%22\"\n"
        );
        assert_eq!(line(":status → :response-time", request()), "200 → 1.500\n");
        assert_eq!(
            line(":date[iso] :date[clf]", request()),
            "1994-11-06T08:49:37Z 06/Nov/1994:08:49:37 +0000\n"
        );
        assert!(parse("comon").is_err());
    }

    #[test]
    fn keys_never_show() {
        let request = hyper::Request::get("/p?api_key=s?s&text=a&api%5Fke%79=s&apiKey=s")
            .header(REFERER, "/map?token=s");
        assert_eq!(
            line(":url :referrer", request),
            "/p?api_key=[removed]&text=a&api%5Fke%79=[removed]&apiKey=[removed] /map?token=[removed]\n"
        );
    }

    #[test]
    fn do_not_track_hides_the_client_and_the_query() {
        assert_eq!(
            line(":remote-addr :url", hyper::Request::get("/p?text=a").header("DNT", "1")),
            "[removed] /p\n"
        );
    }
}
