use flowbound_io::{WriteError, read_solution_from, write_links_csv, write_paths_csv, write_solution};
use flowbound_model::{Algorithm, LinkId, Problem, Solution, Status, Stop};

use crate::support::*;

fn problem() -> Problem {
    load(PROBLEM_V1).problem
}

fn read(file: impl AsRef<[u8]>) -> Result<Solution, String> {
    read_solution_from("answer", file.as_ref(), &problem()).map_err(|error| error.to_string())
}

fn json(solution: &Solution) -> String {
    let mut out = Vec::new();
    write_solution(&problem(), solution, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn the_version_1_solution_opens_whole() {
    let solution = read(SOLUTION_V1).unwrap();
    assert_eq!(
        (solution.status, solution.stop, solution.algorithm),
        (Status::Feasible, Stop::TimeLimit, Algorithm::PassT)
    );
    assert_eq!(
        (solution.bound, solution.price_bound, solution.links[1].price),
        (Some(7.5), Some(7.75), 0.316)
    );
    assert_eq!(solution.demands[0].paths[0].links, [0, 2].map(LinkId::new));
    assert_eq!(solution.demands[0].paths[0].delay, 0.1 + 0.2);
    assert_eq!(json(&solution), SOLUTION_V1);
}

#[test]
fn gzip_marks_and_utf16_change_nothing() {
    let marked = format!("\u{feff}{SOLUTION_V1}");
    for file in [gzip(SOLUTION_V1), marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), marked.into()]
    {
        assert_eq!(read(file), read(SOLUTION_V1));
    }
}

#[test]
fn doctored_figures_and_their_order_are_kept_for_the_verifier() {
    let mut solution = read(SOLUTION_V1).unwrap();
    let routing = &mut solution.demands[0];
    routing.paths.reverse();
    (routing.paths[0].delay, routing.paths[1].rate) = (1.0 / 3.0, -5e-324);
    (routing.rate, routing.max_delay, routing.mean_delay) = (99.0, 0.0, 1e300);
    (solution.links[0].load, solution.links[0].price) = (0.0, -1.0);
    assert_eq!(read(json(&solution)).unwrap(), solution);
    assert!(read(SOLUTION_V1.replace("\"rate\": 6.0", "\"rate\": null")).unwrap().demands[0].rate.is_nan());
}

#[test]
fn a_value_of_minus_infinity_is_null_and_reads_back() {
    let mut solution = read(SOLUTION_V1).unwrap();
    solution.value = Some(f64::NEG_INFINITY);
    assert_says(&json(&solution), &["\"value\": null"]);
    assert_eq!(read(json(&solution)).unwrap(), solution);
}

#[test]
fn a_solution_without_a_flow_states_its_unknowns_as_null() {
    let file = json(&Solution::default());
    for field in ["epsilon", "value", "bound", "gap", "relaxation", "guarantee"] {
        assert_says(&file, &[&format!("\"{field}\": null")]);
    }
    let solution = read(file).unwrap();
    assert_eq!((solution.value, solution.demands.len(), solution.links.len()), (None, 3, 4));
}

#[test]
fn unknown_fields_and_missing_optional_ones_are_tolerated() {
    let file = SOLUTION_V1
        .replace("\"stop\": \"time-limit\"", &format!("\"novelty\": {}{}", "[".repeat(999), "]".repeat(999)))
        .replace("\"rate\": 6.0, \"max_delay\": 5.0", "\"colour\": {}")
        .replace("\"delay\": 5.0, \"nodes\": [\"A\",\"C\"],", "")
        .replace(", \"price\": 0.0}", "}");
    let mut expected = read(SOLUTION_V1).unwrap();
    expected.stop = Stop::Finished;
    assert_eq!(read(file).unwrap(), expected);
}

#[test]
fn what_disagrees_with_the_problem_is_refused() {
    for (old, new, parts) in [
        ("[\"A\",\"B\",\"C\"]", "[\"A\",\"X\",\"C\"]", ["line 21:", "path 1 of demand \"calls\""]),
        ("[\"A\",\"B\",\"C\"]", "[\"A\",\"C\"]", ["path 1", "2 nodes for 2 links"]),
        ("[0,2]", "[1,2]", ["path 1", "its links take link \"main\" (B -> A)"]),
        ("[3]", "[4]", ["path 2", "there is no link 4"]),
        ("\"from\": \"C\"", "\"from\": \"B\"", ["line 24:", "demand 2 (C -> A)"]),
        ("\"calls\"", "\"mail\"", ["is called \"mail\"", "same input flags"]),
        ("\"B\", \"to\": \"C\"", "\"A\", \"to\": \"C\"", ["line 29:", "link 2 (B -> C)"]),
        (
            ",\n    {\"from\": \"A\", \"to\": \"C\", \"load\": 2.0, \"price\": 0.125}",
            "",
            ["3 links", "problem 4"],
        ),
        ("\"gap\": 0.0314", "\"bound\": 9", ["line 11:", "\"bound\" is given twice"]),
        ("\"rate\": 6.0", "\"rate\": 6, \"rate\": 7", ["line 19:", "duplicate field"]),
        ("\"version\": 1", "\"version\": 3", ["version 3", "upgrade"]),
    ] {
        assert_says(&read(SOLUTION_V1.replace(old, new)).unwrap_err(), &parts);
    }
    assert_says(&read(PROBLEM_V1).unwrap_err(), &["problem file"]);
}

#[test]
fn a_solution_of_another_problem_is_not_written() {
    let mut solution = read(SOLUTION_V1).unwrap();
    solution.demands[0].paths[0].links.push(LinkId::new(4));
    assert!(matches!(write_solution(&problem(), &solution, Vec::new()), Err(WriteError::OtherProblem)));
}

#[test]
fn a_full_disk_is_an_error_although_output_is_buffered() {
    let (problem, solution, mut disk) = (problem(), read(SOLUTION_V1).unwrap(), [0; 10]);
    assert!(matches!(write_solution(&problem, &solution, &mut disk[..]), Err(WriteError::Io(_))));
    assert!(matches!(write_paths_csv(&problem, &solution, &mut disk[..]), Err(WriteError::Io(_))));
    assert!(matches!(write_links_csv(&problem, &solution, &mut disk[..]), Err(WriteError::Io(_))));
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let renamed = PROBLEM_V1
        .replace("\"A\"", "\"=A1\"")
        .replace("\"B\"", r#""-b,\"x\"""#)
        .replace("calls", "@c\\u001b");
    let (problem, solution) = (load(renamed).problem, read(SOLUTION_V1).unwrap());
    let (mut paths, mut loads) = (Vec::new(), Vec::new());
    write_paths_csv(&problem, &solution, &mut paths).unwrap();
    write_links_csv(&problem, &solution, &mut loads).unwrap();
    let [paths, loads] = [paths, loads].map(|table| String::from_utf8(table).unwrap());
    assert_eq!(
        paths.lines().take(2).collect::<Vec<_>>(),
        [
            "demand,id,from,to,rate,delay,hops,nodes,links,share,steps",
            r#"0,'@c\u{1b},'=A1,C,4,0.30000000000000004,2,"'=A1 > -b,""x"" > C",0 2,0.6666666666666666,"#
        ]
    );
    assert_eq!(
        loads.lines().take(2).collect::<Vec<_>>(),
        [
            "link,id,from,to,capacity,delay,load,utilisation,price",
            r#"0,main,'=A1,"'-b,""x""",10,0.1,4,0.4,0"#
        ]
    );
    assert_eq!((paths.lines().count(), loads.lines().count()), (4, 5));
}
