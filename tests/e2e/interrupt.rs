//! Signals and the time limit.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use rustix::process::Signal;

use crate::support::{Running, SIX, Scratch};

/// Longer than the program takes one interrupt's echo to last.
const PAUSE: Duration = Duration::from_millis(100);

#[test]
fn ctrl_c_returns_the_best_flow_so_far() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 400 -o p.json").succeeds();
    let mut running = Running::start(&mut scratch.command("solve p.json --gap 0 --threads 1 -v -o s.json"));
    let value = |line: &str| line.split_whitespace().nth(2)?.parse::<f64>().ok();
    running.wait_for(|line| value(line).is_some_and(|value| value > 0.0));
    running.send(Signal::INT);
    running.finish().succeeds().prints("stopped early, on Ctrl-C");
    let solution = scratch.json("s.json");
    assert!(solution["stop"] == "cancelled" && solution["value"].as_f64().unwrap() > 0.0);
    scratch.run("verify p.json s.json").succeeds();
}

/// A solve that has written its solution's draft, and now waits for ever for a reader of its report.
fn stuck_writing(scratch: &Scratch) -> Running {
    scratch.write("s.json", "earlier");
    scratch.pipe("pipe");
    let mut running = Running::start(&mut scratch.command(&format!("solve {SIX} -o s.json --report pipe")));
    let is_draft =
        |name: &String| name.starts_with('.') && scratch.path(name).metadata().is_ok_and(|it| it.len() > 0);
    while !scratch.files().iter().any(is_draft) {
        assert!(running.child.try_wait().unwrap().is_none(), "the program ended first");
        sleep(PAUSE);
    }
    running
}

#[track_caller]
fn assert_ends_tidily(scratch: &Scratch, running: Running, signal: Signal) {
    running.send(signal);
    assert_eq!(running.finish().status.signal(), Some(signal.as_raw()));
    assert_eq!(scratch.files(), ["pipe", "s.json"]);
    assert_eq!(scratch.read("s.json"), "earlier");
}

#[test]
fn a_second_ctrl_c_quits_and_leaves_no_half_written_file() {
    let scratch = Scratch::new();
    let mut running = stuck_writing(&scratch);
    running.send(Signal::INT);
    running.wait_for(|line| line.contains("Ctrl-C again quits"));
    sleep(PAUSE);
    assert_ends_tidily(&scratch, running, Signal::INT);
}

#[test]
fn termination_leaves_no_half_written_file() {
    for signal in [Signal::TERM, Signal::HUP, Signal::ALARM, Signal::USR1, Signal::USR2] {
        let scratch = Scratch::new();
        assert_ends_tidily(&scratch, stuck_writing(&scratch), signal);
    }
}

#[test]
fn a_signal_that_was_inherited_as_ignored_stays_ignored() {
    let scratch = Scratch::new();
    let pipe = scratch.pipe("pipe");
    let running = Running::start(&mut scratch.shell_command("trap '' INT HUP; exec flowbound solve pipe"));
    let mut writer = File::create(pipe).unwrap();
    running.send(Signal::INT);
    running.send(Signal::HUP);
    sleep(PAUSE);
    writer.write_all(&fs::read(scratch.path(SIX)).unwrap()).unwrap();
    drop(writer);
    running.finish().succeeds().prints("status optimal").says_nothing();
}

#[test]
fn ctrl_c_while_reading_quits_at_once() {
    let scratch = Scratch::new();
    let pipe = scratch.pipe("pipe");
    let running = Running::start(&mut scratch.command("solve pipe"));
    let _writer = File::create(pipe).unwrap();
    running.send(Signal::INT);
    assert_eq!(running.finish().status.signal(), Some(Signal::INT.as_raw()));
}

#[test]
fn no_time_gives_an_unknown_solution_and_exit_4() {
    let scratch = Scratch::new();
    scratch
        .run(&format!("solve {SIX} --time-limit 0 -o s.json"))
        .exits(4)
        .prints("status unknown")
        .prints("time limit");
    assert_eq!(scratch.json("s.json")["stop"], "time-limit");
}

#[test]
fn the_time_limit_counts_the_reading() {
    let scratch = Scratch::new();
    let pipe = scratch.pipe("pipe");
    let running = Running::start(&mut scratch.command("solve pipe --time-limit 0.3 --json"));
    let mut writer = File::create(pipe).unwrap();
    sleep(Duration::from_millis(300));
    // On a very slow machine the program has given up by now, with the same verdict.
    writer.write_all(scratch.read(SIX).as_bytes()).ok();
    drop(writer);
    running.finish().exits(4).says("time limit struck");
}

#[test]
fn input_that_never_ends_does_not_outlast_the_time_limit() {
    let scratch = Scratch::new();
    let running = Running::start(scratch.command("solve - --time-limit 0").stdin(Stdio::piped()));
    running.finish().fails(4, "while reading");
}
