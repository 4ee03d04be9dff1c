//! Files are written whole or not at all, and nothing that was there is lost.

use std::fs::{self, File, Permissions};
use std::io::read_to_string;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;

use flate2::read::GzDecoder;
use serde_json::{Value, json};

use crate::support::{Run, Running, SIX, Scratch, assert_is, two_routes};

const EARLIER: &str = "an earlier result";

fn with_earlier_file() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("out", EARLIER);
    scratch
}

#[track_caller]
fn assert_untouched(scratch: &Scratch) {
    assert_eq!((scratch.read("out"), scratch.files()), (EARLIER.to_owned(), vec!["out".to_owned()]));
}

#[test]
fn a_file_is_replaced_in_one_step() {
    let scratch = with_earlier_file();
    let reader = File::open(scratch.path("out")).unwrap();
    scratch.run(&format!("solve {SIX} -o out")).succeeds();
    assert_eq!(read_to_string(reader).unwrap(), EARLIER);
    assert_is(&scratch.json("out")["value"], 231.0);
    assert_eq!(scratch.files(), ["out"]);
}

#[test]
fn a_run_that_fails_or_finds_nothing_leaves_an_earlier_file() {
    let scratch = with_earlier_file();
    scratch.run("solve missing.json -o out").exits(1);
    scratch.run("convert missing.json -o out").exits(1);
    scratch.run("generate --nodes 0 -o out").exits(2);
    scratch.run(&format!("solve {SIX} --time-limit 0 -o out")).exits(4).says("out is left as it was");
    scratch.run(&format!("compare {SIX} -a exact --time-limit 0 -o out")).exits(4);
    assert_untouched(&scratch);
}

#[test]
fn a_write_that_fails_halfway_leaves_every_earlier_file() {
    let scratch = with_earlier_file();
    // The solution fits within this limit on file size, and the report does not.
    let line = format!("ulimit -f 16; flowbound solve {SIX} -o out --report page.html");
    scratch.shell(&line).fails(1, "cannot write page.html");
    assert_untouched(&scratch);
}

#[test]
fn a_file_that_cannot_be_put_in_place_brings_back_the_others() {
    let scratch = with_earlier_file();
    let pipe = scratch.pipe("pipe");
    let arguments = format!("solve {SIX} -o out --report new --paths-csv taken --links-csv pipe");
    let mut running = Running::start(&mut scratch.command(&arguments));
    // With three drafts written, it waits for the pipe's reader.
    while scratch.files().iter().filter(|name| name.starts_with('.')).count() < 3 {
        assert!(running.child.try_wait().unwrap().is_none(), "the program ended first");
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    fs::create_dir(scratch.path("taken")).unwrap();
    fs::read(pipe).unwrap();
    running.finish().exits(1).says("cannot write taken");
    assert_eq!(scratch.files(), ["out", "pipe", "taken"]);
    assert_eq!(scratch.read("out"), EARLIER);
}

#[test]
fn several_files_are_replaced_and_the_earlier_ones_are_gone() {
    let scratch = with_earlier_file();
    scratch.write("links", EARLIER);
    scratch.run(&format!("solve {SIX} -o out --links-csv links")).succeeds();
    assert_is(&scratch.json("out")["value"], 231.0);
    assert!(scratch.read("links").starts_with("link,"));
    assert_eq!(scratch.files(), ["links", "out"]);
}

#[test]
fn another_users_file_in_a_sticky_folder_is_refused_before_the_solve() {
    const NOBODY: u32 = 65534;
    let scratch = with_earlier_file();
    // Only root can set up the files of two users.
    if chown(scratch.path("out"), Some(NOBODY), None).is_err() {
        return;
    }
    scratch.write("theirs", EARLIER);
    // The build folder may be closed to others.
    scratch.shell("cp bin/flowbound bin/copy").succeeds();
    scratch.shell("chmod 666 theirs; chmod -R a+rX bin examples; chmod 1777 .").succeeds();
    let solve =
        |outputs| Run::of(scratch.shell_command(&format!("bin/copy solve {SIX} {outputs}")).uid(NOBODY));
    solve("-o out --links-csv theirs").fails(1, "cannot write theirs: it is another user's");
    assert_eq!([scratch.read("out"), scratch.read("theirs")], [EARLIER; 2]);
    solve("-o out").succeeds();
    scratch.run(&format!("solve {SIX} -o out --links-csv theirs")).succeeds();
    assert_eq!(scratch.files(), ["out", "theirs"]);
}

#[test]
fn an_unwritable_path_is_reported_before_the_solve() {
    let scratch = with_earlier_file();
    scratch.link("loop", "loop");
    for path in ["nowhere/s.json", "examples", "new/", "out/s.json", "loop", &"n".repeat(300)] {
        for command in
            ["solve -o", "solve --report", "solve --paths-csv", "solve --links-csv", "compare --report"]
        {
            let run = scratch
                .run(&format!("{command} {path} {SIX} -v"))
                .fails(1, &format!("cannot write {path}: "));
            assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
        }
    }
}

#[test]
fn a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode() {
    let scratch = with_earlier_file();
    fs::set_permissions(scratch.path("out"), Permissions::from_mode(0o604)).unwrap();
    scratch.shell(&format!("umask 027; flowbound solve {SIX} -o out --links-csv new")).succeeds();
    let mode = |name| scratch.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("out"), mode("new")), (0o604, 0o640));
}

#[test]
fn a_symbolic_link_is_followed_even_to_a_file_that_is_not_there_yet() {
    let scratch = with_earlier_file();
    scratch.link("latest", "out");
    scratch.link("examples/next", "../links.csv");
    scratch.run(&format!("solve {SIX} -o latest --links-csv examples/next")).succeeds();
    assert!(scratch.path("latest").is_symlink() && scratch.path("examples/next").is_symlink());
    assert_is(&scratch.json("out")["value"], 231.0);
    assert!(scratch.read("links.csv").starts_with("link,"));
}

#[test]
fn a_named_pipe_is_written_into_and_stays_a_pipe() {
    let scratch = Scratch::new();
    let pipe = scratch.pipe("pipe");
    let running = Running::start(&mut scratch.command(&format!("solve {SIX} -o pipe")));
    assert!(fs::read_to_string(&pipe).unwrap().contains("\"optimal\""));
    running.finish().succeeds();
    assert!(pipe.metadata().unwrap().file_type().is_fifo());
}

#[test]
fn an_open_descriptor_is_written_into() {
    let scratch = with_earlier_file();
    scratch.shell(&format!("flowbound solve {SIX} --links-csv /dev/fd/3 3>>out")).succeeds();
    assert!(scratch.read("out").starts_with(&format!("{EARLIER}link,")));
}

#[test]
fn a_name_that_ends_in_gz_is_compressed() {
    let scratch = Scratch::new();
    scratch.run(&format!("convert {SIX} -o p.json.gz")).succeeds();
    scratch.run("solve p.json.gz -o s.json.gz").succeeds();
    let unpack = |name| -> Value {
        serde_json::from_reader(GzDecoder::new(File::open(scratch.path(name)).unwrap())).unwrap()
    };
    assert_eq!(unpack("p.json.gz")["objective"], "throughput");
    assert_is(&unpack("s.json.gz")["value"], 231.0);
}

#[test]
fn an_output_that_would_overwrite_an_input_is_refused() {
    let problem = two_routes(json!({}));
    let scratch = Scratch::with(&problem);
    scratch.link("alias", "p.json");
    fs::hard_link(scratch.path("p.json"), scratch.path("twin")).unwrap();
    for arguments in [
        "solve p.json -o p.json",
        "solve p.json --report examples/../p.json",
        "solve p.json --paths-csv alias",
        "solve alias --links-csv twin",
        "solve - -o p.json < p.json",
        "solve examples/links.csv --demands p.json -o p.json",
        "compare p.json --report p.json",
        "sweep p.json --vary rate --values 1 -o p.json",
        "convert p.json -o p.json",
        "convert p.json >> p.json",
        "generate --topology p.json -o p.json",
    ] {
        scratch.shell(&format!("flowbound {arguments}")).fails(2, "would overwrite an input");
    }
    assert_eq!(scratch.json("p.json"), problem);
}

#[test]
fn two_outputs_cannot_share_a_place() {
    let scratch = Scratch::new();
    scratch.run(&format!("solve {SIX} -o new --report ./new")).fails(2, "-o and --report both write to");
    scratch.run(&format!("solve {SIX} --json --paths-csv -")).fails(2, "both write to standard output");
    assert!(scratch.files().is_empty());
}
