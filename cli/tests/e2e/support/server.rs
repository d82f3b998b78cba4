use std::fs;
use std::process::Child;
use std::time::{Duration, Instant};

use reqwest::Method;
use reqwest::blocking::{Client, RequestBuilder};
use reqwest::header::HeaderMap;
use serde_json::Value;
use tempfile::NamedTempFile;

use super::Project;

pub(crate) struct Server {
    /// Such as `http://127.0.0.1:40000`.
    pub(crate) url: String,
    pub(crate) process: Child,
    client: Client,
    log: NamedTempFile,
}

pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) text: String,
}

impl Reply {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap_or_else(|error| panic!("{error}: {}", self.text))
    }

    /// Empty when absent.
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}

impl Server {
    #[track_caller]
    pub(super) fn start(project: &Project, args: &[&str]) -> Self {
        let log = NamedTempFile::new().unwrap();
        let share = || log.as_file().try_clone().unwrap();
        let mut command = project.command(&["serve", "--port", "0"]);
        let process = command.args(args).stdout(share()).stderr(share()).spawn().unwrap();
        let client =
            Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap();
        let mut server = Self { url: String::new(), process, client, log };
        server.url = eventually(|| {
            let (ended, log) = (server.process.try_wait().unwrap(), server.log());
            assert_eq!(ended, None, "{log}");
            Some(log.split_once("Listening on ")?.1.split_once('\n')?.0.to_owned())
        });
        server
    }

    /// What it has written to standard output and standard error.
    pub(crate) fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    /// The JSON of a GET that must succeed.
    #[track_caller]
    pub(crate) fn json(&self, path: &str) -> Value {
        let reply = self.get(path);
        assert_eq!(reply.status, 200, "{path}: {}", reply.text);
        reply.json()
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send("GET", path, |request| request)
    }

    pub(crate) fn post(&self, path: &str, body: impl Into<Vec<u8>>) -> Reply {
        self.send("POST", path, |request| request.body(body.into()))
    }

    pub(crate) fn send(
        &self,
        method: &str,
        path: &str,
        with: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Reply {
        let method = Method::from_bytes(method.as_bytes()).unwrap();
        let response = with(self.client.request(method, format!("{}{path}", self.url))).send().unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Reply { status, headers, text: response.text().unwrap() }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Asks again and again until there is an answer.
#[track_caller]
pub(crate) fn eventually<T>(mut ask: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(Instant::now() < deadline, "gave up waiting");
        std::thread::sleep(Duration::from_millis(20));
    }
}
