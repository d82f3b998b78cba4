//! Runs the binary on a real search node: `tools/search-node/with opensearch cargo test -- --ignored`.

use std::cell::Cell;
use std::fs;
use std::process::{Child, Command, Stdio};

use reqwest::Method;
use reqwest::blocking::{Client, RequestBuilder};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Project, eventually};

thread_local! {
    /// Whether this test's projects are on the node.
    pub(crate) static ON_NODE: Cell<bool> = const { Cell::new(false) };
}

/// Runs these tests of the calling module a second time, with every `Project` on the node.
macro_rules! also_on_a_node {
    ($($test:ident),* $(,)?) => {
        mod on_a_node {
            $(
                #[test]
                #[ignore = "needs a search node"]
                fn $test() {
                    $crate::support::node::ON_NODE.set(true);
                    super::$test();
                }
            )*
        }
    };
}
pub(crate) use also_on_a_node;

fn shared_url() -> String {
    std::env::var("VICUS_TEST_NODE").expect("run this through tools/search-node/with")
}

impl Project {
    /// A project with an index name of its own on the node that `VICUS_TEST_NODE` names.
    pub(crate) fn on_node() -> Self {
        ON_NODE.set(true);
        Self::new()
    }

    pub(super) fn use_node(&self) {
        let name = json!({"indexName": self.index_name()});
        self.configure(json!({"esclient": {"hosts": [shared_url()]}, "schema": name, "api": name}));
    }

    pub(crate) fn index_name(&self) -> String {
        format!("test{}", self.folder.path().file_name().unwrap().display()).to_lowercase()
    }

    /// What the node says about a path under the project's index.
    pub(crate) fn ask_node(&self, path: &str) -> Value {
        request(Method::GET, &format!("/{}{path}", self.index_name())).send().unwrap().json().unwrap()
    }

    pub(crate) fn create_on_node(&self, definition: &Value) {
        self.tell_node("PUT", &format!("/{}", self.index_name()), definition.to_string());
    }

    /// Sends a request that must succeed. Its path starts at the node's root.
    pub(crate) fn tell_node(&self, method: &str, path: &str, body: String) {
        let request = request(method.parse().unwrap(), path).header("content-type", "application/json");
        request.body(body).send().unwrap().error_for_status().unwrap();
    }

    pub(crate) fn is_on_node(&self) -> bool {
        ON_NODE.get()
    }
}

fn request(method: Method, path: &str) -> RequestBuilder {
    Client::builder().no_proxy().build().unwrap().request(method, format!("{}{path}", shared_url()))
}

impl Drop for Project {
    fn drop(&mut self) {
        if ON_NODE.get() {
            self.attempt(&["schema", "drop", "--yes"]);
        }
    }
}

/// A node for one test alone, which may kill it.
pub(crate) struct OwnNode {
    pub(crate) url: String,
    data: TempDir,
    process: Child,
}

impl OwnNode {
    pub(crate) fn start() -> Self {
        let data = TempDir::new().unwrap();
        let mut node = Self { url: String::new(), process: launch(&data, "0"), data };
        node.url = eventually(|| {
            assert_eq!(node.process.try_wait().unwrap(), None, "the node has stopped");
            fs::read_to_string(node.data.path().join("url")).ok().filter(|url| !url.is_empty())
        });
        node
    }

    pub(crate) fn kill(&mut self) {
        // Elasticsearch's launcher runs the node as its child, so the whole group must go.
        Command::new("bash").args(["-c", &format!("kill -KILL -- -{}", self.process.id())]).status().unwrap();
        self.process.wait().unwrap();
    }

    pub(crate) fn restart(&mut self) {
        self.process = launch(&self.data, self.url.rsplit(':').next().unwrap());
    }
}

impl Drop for OwnNode {
    fn drop(&mut self) {
        self.kill();
    }
}

fn launch(data: &TempDir, port: &str) -> Child {
    let engine = std::env::var("VICUS_TEST_ENGINE").unwrap_or_else(|_| "opensearch".to_owned());
    let mut launcher = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../tools/search-node/run"));
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut launcher, 0);
    launcher.arg(engine).arg(data.path()).arg(port).env("HEAP", "512m").stdout(Stdio::null()).spawn().unwrap()
}
