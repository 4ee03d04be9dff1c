//! What version 2 adds to the problem and solution files.

use flowbound_io::{read_solution_from, read_warm_start_from, write_paths_csv, write_solution};
use flowbound_model::{Demand, Link, Objective, Problem, Solution};

use crate::support::*;

fn read(file: &str) -> Result<Solution, String> {
    read_solution_from("answer", file.as_bytes(), &load(PROBLEM_V2).problem)
        .map_err(|error| error.to_string())
}

fn json(solution: &Solution) -> String {
    let mut out = Vec::new();
    write_solution(&load(PROBLEM_V2).problem, solution, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn the_version_2_problem_opens_whole() {
    let mut builder = Problem::builder();
    let [a, b, c] = ["A", "B", "C"].map(|name| builder.node(name));
    builder.max_utilisation(0.8).split_steps(4);
    builder.add_duplex_link(Link::new(a, b, 10.0, 1.0).with_tags(["leased", "sea"]));
    // These two differ only in their tags, and so are not folded.
    builder.add_link(Link::new(b, c, 10.0, 1.0).with_tags(["satellite"]));
    builder.add_link(Link::new(c, b, 10.0, 1.0));
    builder.add_link(Link::new(a, c, 5.0, 5.0));
    let calls = Demand::new(a, c).with_name("calls").with_rate(2.0).with_avoid(["satellite"]);
    builder.add_demand(calls.with_max_hops(2).with_max_paths(1));
    builder.add_demand(Demand::new(a, c).with_name("bulk").with_rate(8.0).with_priority(3));
    let loaded = load(PROBLEM_V2);
    assert_eq!((&loaded.problem, loaded.notes.len()), (&builder.build().unwrap(), 0));
    assert_eq!(written(&loaded.problem), PROBLEM_V2);
}

#[test]
fn a_problem_is_version_2_just_where_it_needs_to_be() {
    let (top, link, demand) = (r#""objective": "throughput""#, r#""capacity": 4.0"#, r#""rate": 8.0"#);
    let version = |file: String| written(&load(file).problem).lines().nth(1).unwrap().to_owned();
    for (place, field, new, default) in [
        (top, "max_utilisation", "0.5", "1"),
        (top, "split_steps", "8", "null"),
        (link, "tags", r#"["sea"]"#, "[]"),
        (link, "risks", r#"["duct"]"#, "[]"),
        (demand, "max_hops", "3.0", "null"),
        (demand, "max_paths", "1", "null"),
        (demand, "priority", "1", "0"),
    ] {
        let with = |value| PROBLEM_V1.replace(place, &format!(r#"{place}, "{field}": {value}"#));
        assert_says(&version(with(new)), &["2"]);
        assert_eq!(written(&load(with(default)).problem), PROBLEM_V1);
    }
    for objective in ["total-delay", "max-min"] {
        assert_says(&version(PROBLEM_V1.replace("throughput", objective)), &["2"]);
    }
}

#[test]
fn a_bad_policy_is_traced_to_its_line() {
    for (old, new, parts) in [
        ("0.8", "1.2", ["line 4:", "such as 0.8 for 80%"]),
        ("\"split_steps\": 4", "\"split_steps\": 0", ["line 5:", "give 1 to 1024"]),
        ("[\"leased\",\"sea\"]", "\"sea\"", ["line 12:", "tags must be a list such as"]),
        ("\"leased\"", "\"\"", ["line 12:", "tags is empty"]),
        ("\"max_paths\": 1", "\"max_paths\": 0", ["line 18:", "max_paths is 0"]),
        ("\"max_hops\": 2", "\"max_hops\": 2.5", ["line 18:", "max_hops must be a whole number"]),
        ("\"avoid\": [\"satellite\"]", "\"avoid\": [\"air\"]", ["line 18:", "\"air\", which no link has"]),
        ("\"priority\": 3", "\"priority\": -1", ["line 19:", "priority must be a whole number"]),
        ("max_utilisation", "max_utilization", ["line 4:", "did you mean \"max_utilisation\"?"]),
    ] {
        assert_says(&refusal(PROBLEM_V2.replace(old, new)), &parts);
    }
}

#[test]
fn the_version_2_solution_opens_whole() {
    let mut solution = read(SOLUTION_V2).unwrap();
    let last = &solution.classes[1];
    assert_eq!((last.priority, last.value, last.bound, last.price_bound), (3, 8.0, Some(8.5), Some(10.0)));
    assert_eq!((last.gap, last.prices[2], &last.multipliers[..]), (Some(0.0588), 0.75, &[1.0][..]));
    assert_eq!(solution.demands[1].paths[0].steps, Some(3));
    assert_eq!(json(&solution), SOLUTION_V2);
    solution.classes[1].value = f64::NEG_INFINITY;
    assert_eq!(read(&json(&solution)).unwrap(), solution);
    assert_says(&read(&SOLUTION_V2.replace("\"value\": 8.0,", "")).unwrap_err(), &["line 17:", "value"]);
}

#[test]
fn a_solution_is_version_2_just_where_it_needs_to_be() {
    let whole = read(SOLUTION_V2).unwrap();
    let (mut steps, mut classes) = (whole.clone(), whole);
    steps.classes.clear();
    classes.demands.iter_mut().flat_map(|routing| &mut routing.paths).for_each(|path| path.steps = None);
    let mut plain = classes.clone();
    plain.classes.clear();
    let mut fair = plain.clone();
    fair.objective = Objective::MaxMin;
    for (solution, version) in [(steps, 2), (classes, 2), (fair, 2), (plain, 1)] {
        assert_says(&json(&solution), &[&format!("\"version\": {version}")]);
    }
}

#[test]
fn a_warm_start_keeps_steps_and_moves_each_classs_prices_with_their_links() {
    let edited = load(PROBLEM_V2.replace(", \"duplex\": true", "")).problem;
    let start = read_warm_start_from("answer", SOLUTION_V2.as_bytes(), &edited).unwrap().solution;
    assert_eq!((&start.classes[1].prices[..], start.classes[1].bound), (&[0.25, 0.75, 0.0, 1.0][..], None));
    assert_eq!(start.demands[1].paths[0].steps, Some(3));
}

#[test]
fn the_table_of_paths_ends_with_share_and_steps() {
    let mut table = Vec::new();
    write_paths_csv(&load(PROBLEM_V2).problem, &read(SOLUTION_V2).unwrap(), &mut table).unwrap();
    assert_says(&String::from_utf8(table).unwrap(), &["\n1,bulk,A,C,6,2,2,A > B > C,0 2,0.75,3\n"]);
}
