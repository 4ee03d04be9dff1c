//! `convert`.

use crate::support::{SIX, Scratch};

#[test]
fn a_converted_table_reads_back_identically_and_solves_the_same() {
    let scratch = Scratch::new();
    let tables = "examples/links.csv --demands examples/matrix.csv --stretch 1.5 --objective congestion";
    let converted = scratch.run(&format!("convert {tables}")).succeeds().says("note: ");
    assert_eq!(converted.json()["objective"], "congestion");
    assert_eq!(scratch.run(&format!("convert {tables} -o p.json")).succeeds().stdout, "");
    assert_eq!(scratch.run("convert p.json").succeeds().says_nothing().stdout, converted.stdout);
    let [before, after] =
        [tables, "p.json"].map(|input| scratch.run(&format!("solve {input} --json")).succeeds().json());
    assert_eq!(before["demands"], after["demands"]);
}

#[test]
fn a_bare_topology_converts_with_a_pointer_to_generate() {
    let run = Scratch::new().run("convert examples/links.csv").succeeds().says("generate --topology");
    assert_eq!(run.json()["nodes"].as_array().unwrap().len(), 6);
}

#[test]
fn json_under_the_name_of_another_format_is_pointed_out() {
    let scratch = Scratch::new();
    for command in [&format!("convert {SIX}"), &format!("solve {SIX}"), "generate --nodes 5"] {
        scratch.run(&format!("{command} -o out.csv")).succeeds().says("out.csv will hold JSON");
    }
}
