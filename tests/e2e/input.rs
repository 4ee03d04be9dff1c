//! The input flags, standard input and bad input.

use std::fs;

use serde_json::json;

use crate::support::{Scratch, assert_is, two_routes};

#[test]
fn every_command_that_reads_a_problem_takes_every_input_flag() {
    let scratch = Scratch::new();
    // Windows-1250 for the town of Łeba.
    fs::write(scratch.path("net.txt"), b"from;to;capacity;delay\n\xa3eba;B;1,500;2000\nB;C;;\n").unwrap();
    fs::write(scratch.path("traffic.txt"), b"from;to;rate\n\xa3eba;C;9\n").unwrap();
    let input = "net.txt --demands traffic.txt --format csv --default-capacity 4000 --default-delay 3 \
                 --delay-unit us --rate-unit gbps --links one-way --encoding windows-1250 \
                 --decimal comma --max-delay 12 --stretch 2";
    let problem = scratch.run(&format!("convert {input}")).succeeds().json();
    assert_eq!(
        problem["links"],
        json!([
            {"from": "Łeba", "to": "B", "capacity": 1500.0, "delay": 2.0},
            {"from": "B", "to": "C", "capacity": 4000.0, "delay": 3.0},
        ])
    );
    assert_eq!(problem["demands"], json!([{"from": "Łeba", "to": "C", "rate": 9000.0, "max_delay": 10.0}]));
    scratch.run(&format!("solve {input} -o s.json")).succeeds().prints("value 1,500");
    scratch.run(&format!("verify {input} s.json")).succeeds();
    scratch.run(&format!("compare {input}")).succeeds().prints("exact optimal 1,500");
    scratch.run(&format!("sweep {input} --vary rate --values 0.1")).succeeds().prints("exact optimal 900");
}

#[test]
fn a_dash_reads_the_problem_or_the_demands_from_standard_input() {
    let problem = two_routes(json!({}));
    let scratch = Scratch::with(&problem);
    assert_is(&scratch.run_with_input("solve - --json", &problem.to_string()).json()["value"], 150.0);
    let run = scratch.run_with_input("solve p.json --demands - --json", "from,to,rate\nC,B,70\n");
    assert_is(&run.json()["value"], 70.0);
    scratch.run_with_input("solve -", "{\"links\": [\n}").fails(1, "standard input, line 2");
    for twice in ["solve - --demands -", "solve - --warm-start -", "verify - -"] {
        scratch.run(twice).fails(2, "only one input");
    }
}

#[test]
fn the_readers_notes_stay_out_of_standard_output() {
    let run = Scratch::new().run("solve examples/links.csv --demands examples/demands.csv --json").succeeds();
    assert_eq!(run.says("two-way").json()["status"], "optimal");
}

#[test]
fn bad_input_exits_1_and_names_the_file() {
    let scratch = Scratch::with(&two_routes(json!({"max_dealy": 5})));
    scratch.write("empty.json", "");
    fs::write(scratch.path("noise.bin"), (0..=255).collect::<Vec<u8>>()).unwrap();
    for command in ["solve", "compare", "convert", "sweep --vary epsilon --values 0.5", "generate --topology"]
    {
        for file in ["p.json", "empty.json", "noise.bin", "missing.json", "examples"] {
            scratch.run(&format!("{command} {file}")).fails(1, &format!("error: {file}"));
        }
    }
    scratch.run("solve p.json").says("max_delay");
}
