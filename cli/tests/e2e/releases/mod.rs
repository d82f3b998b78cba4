//! The two promises: what a release stored opens whole, and what was written against it keeps working.
//!
//! Each folder here was written once by `tools/record_release.py`, with the release that it is named after.

mod interface;
mod settings;
mod stored;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::Project;

const RELEASES: [&str; 1] = ["8bf182c"];

struct Release(PathBuf);

impl Release {
    fn all() -> impl Iterator<Item = Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/e2e/releases");
        RELEASES.into_iter().map(move |name| Self(folder.join(name)))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn json_lines(&self, name: &str) -> Vec<Value> {
        self.read(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// A project with the release's tables, and its index as the release left it.
    fn project(&self) -> Project {
        let project = Project::new();
        self.copy("", &project);
        if !project.is_on_node() {
            self.copy("vicus-index", &project);
            return project;
        }
        for write in self.json_lines("node-writes.jsonl") {
            let [method, path, body] = ["method", "path", "body"]
                .map(|key| write[key].as_str().unwrap().replace("released-index", &project.index_name()));
            project.tell_node(&method, &path, body);
        }
        project
    }

    fn copy(&self, folder: &str, project: &Project) {
        for entry in fs::read_dir(self.0.join(folder)).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                let name = Path::new(folder).join(entry.file_name());
                project.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
            }
        }
    }
}
