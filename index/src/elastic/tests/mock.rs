//! A node on loopback that answers as a test tells it to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use serde_json::{Value, json};

#[derive(Clone, Debug, Default)]
pub(super) struct Asked {
    /// Such as `POST /places/_bulk`.
    pub(super) line: String,
    pub(super) authorization: String,
    pub(super) body: String,
}

impl Asked {
    /// The ids of a bulk request's actions.
    pub(super) fn ids(&self) -> Vec<String> {
        let lines = self.body.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        lines.filter_map(|line| Some(line["index"]["_id"].as_str()?.to_owned())).collect()
    }
}

pub(super) enum Answer {
    Json(u16, Value),
    /// What a healthy node with an empty index says.
    Usual,
    HangUp,
    Silence,
}

pub(super) struct Mock {
    pub(super) url: String,
    asked: Arc<Mutex<Vec<Asked>>>,
}

impl Mock {
    /// `answer` gets each request, and how many with the same method and path came before it.
    pub(super) fn start(answer: impl Fn(&Asked, usize) -> Answer + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self { url: format!("http://{}", listener.local_addr().unwrap()), asked: Arc::default() };
        let log = Arc::clone(&mock.asked);
        let answer = Arc::new(move |asked: &Asked| {
            let mut log = log.lock().unwrap();
            let before = log.iter().filter(|other| other.line == asked.line).count();
            log.push(asked.clone());
            answer(asked, before)
        });
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let answer = Arc::clone(&answer);
                thread::spawn(move || serve(&stream, &*answer));
            }
        });
        mock
    }

    pub(super) fn asked(&self, ending: &str) -> Vec<Asked> {
        self.asked.lock().unwrap().iter().filter(|asked| asked.line.ends_with(ending)).cloned().collect()
    }
}

fn serve(mut stream: &TcpStream, answer: &dyn Fn(&Asked) -> Answer) -> io::Result<()> {
    let mut input = BufReader::new(stream);
    loop {
        let head =
            Vec::from_iter((&mut input).lines().map_while(Result::ok).take_while(|line| !line.is_empty()));
        let Some(first) = head.first() else { return Ok(()) };
        let header = |name| head.iter().find_map(|line| line.strip_prefix(name)).unwrap_or_default();
        let mut asked = Asked { authorization: header("authorization: ").to_owned(), ..Asked::default() };
        asked.line = first.trim_end_matches(" HTTP/1.1").split('?').next().unwrap().to_owned();
        (&mut input).take(header("content-length: ").parse().unwrap_or(0)).read_to_string(&mut asked.body)?;
        let (status, body) = match answer(&asked) {
            Answer::Json(status, body) => (status, body),
            Answer::Usual => (200, usual(&asked)),
            Answer::HangUp => return Ok(()),
            Answer::Silence => continue,
        };
        let body = if asked.line.starts_with("HEAD") { String::new() } else { body.to_string() };
        stream.write_all(
            format!("HTTP/1.1 {status} Mock\r\ncontent-length: {}\r\n\r\n{body}", body.len()).as_bytes(),
        )?;
    }
}

fn usual(asked: &Asked) -> Value {
    match asked.line.rsplit('/').next() {
        Some("_bulk") => bulk_reply(asked.ids().iter().map(|_| 201)),
        Some("_msearch") => json!({"responses": vec![search_reply(); asked.body.lines().count() / 2]}),
        Some("places") => json!({"places": {"settings": {"index": {"uuid": "u"}}}}),
        _ => search_reply(),
    }
}

pub(super) fn search_reply() -> Value {
    let shards = json!({"total": 2, "successful": 2, "failed": 0});
    json!({"timed_out": false, "_shards": shards, "hits": {"total": {"value": 0}, "hits": []}})
}

pub(super) fn bulk_reply(statuses: impl Iterator<Item = u16>) -> Value {
    let item = |status| match status {
        200 | 201 => json!({"index": {"status": status}}),
        _ => json!({"index": {"status": status, "error": {"type": "mock_exception", "reason": "not now"}}}),
    };
    json!({"items": Vec::from_iter(statuses.map(item))})
}
