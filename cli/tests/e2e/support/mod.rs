//! Runs the binary as a user does.

pub(crate) mod mock;
pub(crate) mod node;
mod server;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) use server::{Reply, Server, eventually};

/// A scratch folder that is the binary's working and home folder. It uses the embedded index unless
/// its settings say otherwise, so a test written against a `Project` runs on either back end.
pub(crate) struct Project {
    folder: TempDir,
}

pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.stdout))
    }
}

impl Project {
    /// `VICUS_TEST_LOG_LEVEL` sets its `logger.level`, to show that no work hangs on a message.
    pub(crate) fn new() -> Self {
        let project = Self::talkative();
        if let Ok(level) = std::env::var("VICUS_TEST_LOG_LEVEL") {
            project.configure(json!({"logger": {"level": level}}));
        }
        project
    }

    /// For a test that reads the log.
    pub(crate) fn talkative() -> Self {
        let project = Self { folder: TempDir::new().unwrap() };
        if node::ON_NODE.get() {
            project.use_node();
        }
        project
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Merges settings over those given before.
    pub(crate) fn configure(&self, settings: Value) {
        let exists = self.path("pelias.json").exists();
        let mut all =
            if exists { serde_json::from_str(&self.read("pelias.json")).unwrap() } else { json!({}) };
        merge(&mut all, settings);
        self.write("pelias.json", all.to_string());
    }

    /// The binary, ready to run here.
    pub(crate) fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vicus"));
        command.args(args).current_dir(self.folder.path()).env("HOME", self.folder.path());
        for name in ["PELIAS_CONFIG", "PORT", "HOST", "CPUS"] {
            command.env_remove(name);
        }
        command
    }

    /// Runs a command that must succeed.
    #[track_caller]
    pub(crate) fn run(&self, args: &[&str]) -> Run {
        let run = self.attempt(args);
        assert_eq!(run.code, Some(0), "vicus {args:?}: {}", run.stderr);
        run
    }

    /// Runs a command that must fail, and not by a panic.
    #[track_caller]
    pub(crate) fn fail(&self, args: &[&str]) -> Run {
        let run = self.attempt(args);
        assert!(matches!(run.code, Some(1 | 2)), "vicus {args:?} gave {:?}: {}", run.code, run.stderr);
        run
    }

    /// Imports a CSV text as `places.csv`.
    #[track_caller]
    pub(crate) fn import(&self, csv: &str) -> Run {
        self.write("places.csv", csv);
        self.run(&["import", "places.csv"])
    }

    /// Starts `vicus serve` on a free port. It stops when dropped.
    #[track_caller]
    pub(crate) fn serve(&self, args: &[&str]) -> Server {
        Server::start(self, args)
    }

    pub(crate) fn attempt(&self, args: &[&str]) -> Run {
        let output = self.command(args).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

pub(crate) fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn merge(base: &mut Value, over: Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => {
            for (key, value) in over {
                merge(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (base, over) => *base = over,
    }
}
