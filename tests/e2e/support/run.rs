//! A run of the program, finished or not.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, Command, ExitStatus, Output};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

#[derive(Debug)]
pub struct Run {
    label: String,
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        Self::new(&format!("{:?}", command.get_args().collect::<Vec<_>>()), command.output().unwrap())
    }

    pub fn new(label: &str, output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!stderr.contains("panicked"), "{label}: {stderr}");
        Self { label: label.to_owned(), status: output.status, stdout, stderr }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        self.check(self.status.code() == Some(code), &format!("exit code {code}"))
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0)
    }

    /// Standard output holds `text`, where any run of white space counts as one space.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        self.check(self.words().contains(text), &format!("{text:?} on standard output"))
    }

    /// The opposite of [`prints`](Self::prints).
    #[track_caller]
    pub fn omits(self, text: &str) -> Self {
        self.check(!self.words().contains(text), &format!("no {text:?} on standard output"))
    }

    /// The rows under `heading`, with single spaces.
    pub fn list(&self, heading: &str) -> Vec<String> {
        let rows = self.stdout.lines().skip_while(|line| !line.starts_with(heading)).skip(1);
        rows.take_while(|row| !row.is_empty()).map(single_spaced).collect()
    }

    fn words(&self) -> String {
        single_spaced(&self.stdout)
    }

    /// Standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        self.check(self.stderr.contains(text), &format!("{text:?} on standard error"))
    }

    #[track_caller]
    pub fn says_nothing(self) -> Self {
        self.check(self.stderr.is_empty(), "nothing on standard error")
    }

    /// It ends with `code`, says `text`, and prints nothing.
    #[track_caller]
    pub fn fails(self, code: i32, text: &str) -> Self {
        self.check(self.stdout.is_empty(), "nothing on standard output").exits(code).says(text)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect(&self.stderr)
    }

    #[track_caller]
    fn check(&self, holds: bool, expected: &str) -> Self {
        let Self { label, status, stdout, stderr } = self;
        assert!(holds, "{label}: expected {expected}\n{status}\n--- stdout\n{stdout}--- stderr\n{stderr}");
        Self { label: label.clone(), status: *status, stdout: stdout.clone(), stderr: stderr.clone() }
    }
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Killed if dropped, so that a failed test leaves nothing running.
pub struct Running {
    pub child: Child,
    stderr: Option<BufReader<ChildStderr>>,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.spawn().unwrap();
        Self { stderr: child.stderr.take().map(BufReader::new), child }
    }

    /// Waits for a line of standard error that is `wanted`.
    pub fn wait_for(&mut self, wanted: impl Fn(&str) -> bool) {
        let found = self.stderr.as_mut().unwrap().lines().any(|line| wanted(&line.unwrap()));
        assert!(found, "the program ended first");
    }

    pub fn send(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Waits for the end. Standard output must fit its pipe.
    pub fn finish(mut self) -> Run {
        let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
        self.stderr.as_mut().unwrap().read_to_end(&mut stderr).unwrap();
        self.child.stdout.as_mut().unwrap().read_to_end(&mut stdout).unwrap();
        Run::new("a running program", Output { status: self.child.wait().unwrap(), stdout, stderr })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
