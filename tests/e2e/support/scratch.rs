//! A folder of its own for each test.

use std::fmt::Display;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Once};

use serde_json::Value;
use signal_hook::consts::{SIGHUP, SIGINT};
use signal_hook::flag::register_conditional_default;
use tempfile::TempDir;

use super::Run;

const PROGRAM: &str = env!("CARGO_BIN_EXE_flowbound-under-test");

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Tests that run in the background would pass ignored signals on to the program. Caught ones are not inherited.
fn heed_signals() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        for signal in [SIGHUP, SIGINT] {
            register_conditional_default(signal, Arc::new(true.into())).unwrap();
        }
    });
}

/// Starts with a copy of `examples/`, and the program as `bin/flowbound`.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        heed_signals();
        let scratch = Self(TempDir::new().unwrap());
        scratch.copy_examples_to("examples");
        fs::create_dir(scratch.path("bin")).unwrap();
        scratch.link("bin/flowbound", PROGRAM);
        scratch
    }

    /// With `problem` as `p.json`.
    pub fn with(problem: &Value) -> Self {
        let scratch = Self::new();
        scratch.write("p.json", problem);
        scratch
    }

    pub fn copy_examples_to(&self, folder: &str) {
        fs::create_dir_all(self.path(folder)).unwrap();
        let entries = fs::read_dir(repository().join("examples")).unwrap().map(Result::unwrap);
        for entry in entries.filter(|entry| entry.path().is_file()) {
            fs::copy(entry.path(), self.path(folder).join(entry.file_name())).unwrap();
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl Display) {
        fs::write(self.path(name), content.to_string()).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn link(&self, name: &str, target: impl AsRef<Path>) {
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
    }

    pub fn pipe(&self, name: &str) -> PathBuf {
        self.shell(&format!("mkfifo {name}")).succeeds();
        self.path(name)
    }

    /// What the test and the program have added to the folder, hidden files included.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.retain(|name| name != "examples" && name != "bin");
        names.sort();
        names
    }

    /// The program, with `arguments` split at spaces and its output captured.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Run::new(arguments, child.wait_with_output().unwrap())
    }

    /// Runs a line of shell, in which `flowbound` is the program.
    pub fn shell(&self, line: &str) -> Run {
        Run::of(&mut self.shell_command(line))
    }

    /// The same, not yet started.
    pub fn shell_command(&self, line: &str) -> Command {
        let path = format!("{}:{}", self.path("bin").display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).env("PATH", path).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}
