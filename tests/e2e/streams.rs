//! Standard output and standard error: pipes, full disks and terminals.

use std::fs::File;
use std::io::{self, BufRead, BufReader};

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use serde_json::json;

use crate::support::{Run, Running, SIX, Scratch, assert_is, two_routes};

/// Each way of printing, in a folder that holds `p.json` and its solution `s.json`.
const PRINTERS: [&str; 11] = [
    "solve p.json",
    "solve p.json --json",
    "solve p.json --paths-csv -",
    "verify p.json s.json",
    "compare p.json",
    "compare p.json --json",
    "sweep p.json --vary epsilon --values 0.5 --csv",
    "convert p.json",
    "generate --nodes 5",
    "completions bash",
    "--help",
];

fn solved() -> Scratch {
    let scratch = Scratch::with(&two_routes(json!({})));
    scratch.run("solve p.json -o s.json").succeeds();
    scratch
}

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_closed_pipe_is_quiet() {
    let scratch = solved();
    for arguments in PRINTERS {
        Run::of(scratch.command(arguments).stdout(closed_pipe())).succeeds().says_nothing();
    }
}

#[test]
fn closed_pipes_cost_neither_the_files_nor_the_exit_code() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 151})));
    Run::of(scratch.command("solve p.json -v -o s.json").stdout(closed_pipe()).stderr(closed_pipe()))
        .exits(3);
    assert_eq!(scratch.json("s.json")["status"], "infeasible");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let scratch = solved();
    for arguments in PRINTERS {
        let full = File::options().write(true).open("/dev/full").unwrap();
        Run::of(scratch.command(arguments).stdout(full))
            .fails(1, "cannot write to standard output: No space");
    }
}

#[test]
fn an_output_on_standard_output_has_it_to_itself() {
    let scratch = Scratch::new();
    for flags in ["-o -", "-o - --json", "-o /dev/stdout"] {
        assert_is(&scratch.run(&format!("solve {SIX} {flags}")).succeeds().json()["value"], 231.0);
    }
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    const HOSTILE: &str = "x\u{1b}[2J\u{7}\r\u{9b}31m\u{7f}";
    let problem = |need| {
        json!({
            "links": [{"id": HOSTILE, "from": HOSTILE, "to": "B\u{202e}", "capacity": 10, "delay": 1}],
            "demands": [{"id": HOSTILE, "from": HOSTILE, "to": "B\u{202e}", "rate": 30, "min_rate": need}],
        })
    };
    let assert_clean = |run: &Run| {
        let text = format!("{}{}", run.stdout, run.stderr);
        assert!(!text.is_empty() && !text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
    };
    let scratch = Scratch::with(&problem(5));
    scratch.run("solve p.json -o s.json").succeeds().prints("B\\u{202e}");
    for min_rate in [5, 20, -1] {
        scratch.write("p.json", problem(min_rate));
        let others = ["solve p.json --links-csv -", "verify p.json s.json --json"];
        PRINTERS.into_iter().chain(others).for_each(|arguments| assert_clean(&scratch.run(arguments)));
    }
    for arguments in
        ["solve", "solve p.json", "solve p.json -a", "solve p.json --encoding", "generate --nodes 5 -o"]
    {
        assert_clean(&Run::of(scratch.command(arguments).arg(HOSTILE)));
    }
}

#[test]
fn a_long_solve_shows_progress_on_a_terminal_only() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 400 -o p.json").succeeds();
    // Only the LP closes this gap, which takes several times as long as the line waits to appear.
    let solve = "solve p.json --gap 0 --threads 1";
    let piped = scratch.run(&format!("{solve} --time-limit 1.5"));
    assert!(!piped.stderr.contains("gap"), "{}", piped.stderr);

    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let terminal = File::options().write(true).open(ptsname(&screen, []).unwrap().to_str().unwrap()).unwrap();
    let _running = Running::start(scratch.command(solve).env("TERM", "xterm").stderr(terminal));
    let mut frames = BufReader::new(File::from(screen)).split(b'\r').map_while(Result::ok);
    assert!(frames.any(|frame| String::from_utf8_lossy(&frame).contains("  gap ")));
}
