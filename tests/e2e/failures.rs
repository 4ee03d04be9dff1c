//! `flowbound failures`.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::support::{DUCTS, Run, Running, Scratch, assert_is, two_routes};

const ALL: &str = "--of links,nodes,risks";

fn rows(study: &Value) -> &[Value] {
    study["rows"].as_array().unwrap()
}

/// Solves each row's case from nothing, by the row's own name.
fn assert_rows_match_cold_solves(scratch: &Scratch, input: &str) {
    let study = scratch.run(&format!("failures {input} {ALL} --gap 0 --json")).succeeds().json();
    assert!(study["cases"] == rows(&study).len() && !rows(&study).is_empty(), "{input}");
    for row in rows(&study) {
        let name = row["name"].as_str().unwrap();
        let cold = scratch.run(&format!("solve {input} --gap 0 --json --fail={name}")).json();
        let agree = |ours: &Value, theirs: &Value| match ours.as_f64().zip(theirs.as_f64()) {
            Some((ours, theirs)) => (ours - theirs).abs() <= 1e-6 * theirs.abs().max(1.0),
            None => ours == theirs,
        };
        let classes = cold["classes"].as_array().map_or(&[][..], Vec::as_slice);
        let is_same = row["status"] == cold["status"]
            && agree(&row["value"], &cold["value"])
            && classes.iter().enumerate().all(|(at, it)| agree(&row["classes"][at]["value"], &it["value"]));
        assert!(is_same, "{input}: {row} against {} {} {classes:?}", cold["status"], cold["value"]);
    }
}

#[test]
fn each_row_is_what_a_cold_solve_finds_under_every_objective() {
    let scratch = Scratch::new();
    for objective in ["throughput", "worst-throughput", "max-min"] {
        assert_rows_match_cold_solves(&scratch, &format!("{DUCTS} --objective {objective}"));
    }
    for objective in ["delay", "worst-delay", "total-delay", "congestion"] {
        assert_rows_match_cold_solves(
            &scratch,
            &format!("{DUCTS} --scale-rates 0.3 --objective {objective}"),
        );
    }
}

#[test]
fn each_row_is_what_a_cold_solve_finds_under_rules_and_priorities() {
    let scratch = Scratch::new();
    for input in [
        &format!("{DUCTS} --max-hops 3 --max-utilisation 0.8"),
        &format!("{DUCTS} --max-paths 1"),
        "examples/links.csv --demands examples/avoid.csv --field tags=carrier",
        "examples/ducts.csv --demands examples/classes.csv --stretch 1.4",
        "examples/ducts.csv --demands examples/classes.csv --objective max-min --weight-by-rate",
    ] {
        assert_rows_match_cold_solves(&scratch, input);
    }
}

#[test]
fn names_that_clash_still_lead_back_to_their_rows() {
    let scratch = Scratch::new();
    let links =
        "id,from,to,capacity,delay,risks\n,A,B,1,1,A\n,A,B,2,1,\nC,B,C,4,1,A\n-x,A,C,8,1,\n-x,C,D:1,16,1,\n";
    scratch.write("links.csv", links);
    scratch.write("demands.csv", "from,to\nA,C\nB,D:1\n");
    assert_rows_match_cold_solves(&scratch, "links.csv --demands demands.csv");
}

#[test]
fn the_table_is_worst_first_and_counts_a_nodes_own_traffic_apart() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 100})));
    scratch.run("solve p.json --max-delay 15 -o plan.json").succeeds();
    let run = scratch.run("failures p.json --plan plan.json").succeeds().says_nothing();
    let expected = ["A:B link 100 50 0 0 50 50", "A:C link 0 0 0 0 0 100", "C:B link 0 0 0 0 0 100"];
    assert_eq!(run.list("failure "), expected);
    run.prints("failure kind hit lost cut off too slow moved value").prints("3 failures, worst first");

    let strict = scratch.run(&format!("failures p.json --max-delay 15 {ALL}")).succeeds();
    strict.says("no link has risks").prints("A:B link 100 - 100 0 1 0 0").prints("A node 100 100 0 0 0 0 0");
}

#[test]
fn impossible_rates_are_a_row_with_a_reason_and_come_first() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 80})));
    let study = scratch.run("failures p.json --json").succeeds().json();
    let worst = &rows(&study)[0];
    assert_eq!(json!([worst["name"], worst["status"], worst["value"]]), json!(["A:B", "infeasible", null]));
    let reason = worst["reason"].as_str().unwrap();
    scratch.run("failures p.json").succeeds().prints(&format!("A:B link infeasible 100 - 0 0 - - {reason}"));
    scratch
        .run("failures p.json --max-delay 15")
        .prints("1 leaves no plan that meets every limit; 1 leaves demands");

    scratch.write("p.json", two_routes(json!({"min_rate": 800})));
    scratch.run("failures p.json").exits(3).says("before anything fails").prints("before infeasible");
}

#[test]
fn rows_are_the_same_on_any_threads_and_under_any_top() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 20 -o p.json").succeeds();
    let study = |flags: &str| scratch.run(&format!("failures p.json {ALL} --json {flags}")).succeeds().json();
    let all = study("--threads 1");
    assert_eq!(study("--threads 3"), all);
    assert!(rows(&all).is_sorted_by_key(|row| row["value"].as_f64()));
    assert_eq!(rows(&study("--top 4")), &rows(&all)[..4]);
    scratch.run("failures p.json --top 4").succeeds().prints("the 4 worst of");
}

#[test]
fn rows_go_by_value_whether_or_not_an_algorithm_breaks_a_limit() {
    for algorithm in ["pass", "pass-t"] {
        let run = Scratch::new().run(&format!("failures {DUCTS} --algorithm {algorithm} --json"));
        let study = run.succeeds().json();
        assert!(rows(&study).iter().any(|row| row["status"] != rows(&study)[0]["status"]), "{algorithm}");
        assert!(rows(&study).is_sorted_by_key(|row| row["value"].as_f64()), "{algorithm}");
    }
}

#[test]
fn a_study_hides_no_lost_traffic_overload_or_ignored_field() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 400, "min_rate": 80})));
    let study =
        |flags: &str| scratch.run(&format!("failures p.json --objective congestion {flags}")).succeeds();
    study("").prints("carries 80 Mbit/s of 400 offered").prints("1 leaves links over capacity");
    let noted =
        study("--max-utilisation 0.5 --json").says("max_utilisation does not apply").says("only min_rate");
    assert_eq!(noted.json()["notes"].as_array().unwrap().len(), 2);
    study("--top 1").prints("the worst of 3 failures");
}

#[test]
fn a_plan_outlives_a_node_that_takes_its_demands_with_it() {
    let (scratch, input) = (Scratch::new(), format!("{DUCTS} --objective worst-throughput"));
    scratch.run(&format!("solve {input} -o plan.json")).succeeds();
    let base = |flags: &str| {
        let study = scratch.run(&format!("failures {input} --fail Milan --json {flags}")).succeeds().json();
        study["base"]["value"].as_f64().unwrap()
    };
    assert_is(&json!(base("--plan plan.json")), base(""));
}

#[test]
fn a_failed_link_excuses_no_plan_of_another_problem() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 40})));
    scratch.run(&format!("solve {DUCTS} -o other.json")).succeeds();
    for objective in ["throughput", "worst-throughput"] {
        let flags = format!("--objective {objective} --fail A:B --plan other.json");
        scratch.run(&format!("failures p.json {flags}")).fails(1, "give the problem that was solved");
    }
}

#[test]
fn what_is_hit_is_the_traffic_of_the_plan_in_service() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 40})));
    scratch.run("solve p.json --fail A:B -o detour.json").succeeds();
    let study = scratch.run_with_input("failures p.json --plan - --json", &scratch.read("detour.json"));
    let study = study.succeeds().json();
    for (name, hit) in [("A:B", 0.0), ("A:C", 40.0)] {
        let row = rows(&study).iter().find(|row| row["name"] == name).unwrap();
        assert_is(&row["hit"], hit);
        assert_is(&row["moved"], hit);
    }
}

#[test]
fn a_plan_from_before_a_first_failure_is_re_solved_for_the_second() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 40, "rate": 40})));
    scratch.run("solve p.json --max-delay 15 -o plan.json").succeeds();
    let run = |flags: &str| scratch.run(&format!("failures p.json --plan plan.json --json {flags}"));
    let study = run("--fail A:B").succeeds().says("its re-solve is taken as the plan in service").json();
    assert_eq!(json!([rows(&study)[0]["name"], rows(&study)[0]["status"]]), json!(["A:C", "infeasible"]));
    assert_is(&rows(&study)[0]["hit"], 40.0);
    run("--fail A:B --fail C").exits(3).says("before anything fails");
    run("--scale-rates 2").succeeds().says("from the 40 Mbit/s of the plan in service, and lost from the 80");
}

#[test]
fn a_long_list_is_cut_short_only_where_a_file_has_it_all() {
    let scratch = Scratch::new();
    scratch.run("generate --shape torus --nodes 16 --demands 5 -o p.json").succeeds();
    let run = |flags: &str| scratch.run(&format!("failures p.json {flags}")).succeeds();
    let listed = |run: Run| run.stdout.lines().filter(|line| line.contains(" link ")).count();
    assert_eq!(listed(run("-o rows.json").prints("and 12 more failures")), 20);
    let worst = format!("The worst is {},", scratch.json("rows.json")["rows"][0]["name"].as_str().unwrap());
    assert_eq!(listed(run("").prints(&worst)), 32);
    assert_eq!(listed(run("-o rows.json --top 25")), 25);
}

#[test]
fn a_plan_that_cannot_be_in_service_is_refused() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 120})));
    scratch.run(&format!("solve {DUCTS} -o other.json")).succeeds();
    scratch.run("solve p.json --objective delay --max-delay 1 -o none.json").exits(3);
    let mut broken = scratch.run("solve p.json --json").json();
    broken["demands"][0]["paths"][0] = json!({"rate": 5, "links": [2]});
    scratch.write("broken.json", broken);
    for (plan, complaint) in [
        ("missing.json", "missing.json"),
        ("p.json", "p.json"),
        ("other.json", "give the problem that was solved"),
        ("none.json", "holds no flow"),
        ("broken.json", "cannot take"),
    ] {
        scratch.run(&format!("failures p.json --plan {plan}")).fails(1, complaint);
    }
    scratch.run("failures p.json --plan other.json -o other.json").fails(2, "overwrite an input");
}

#[test]
fn the_rows_go_to_json_csv_and_a_page() {
    let scratch = Scratch::new();
    let run = |flags: &str| scratch.run(&format!("failures {DUCTS} {flags}")).succeeds();
    run("-o rows.csv --report page.html").prints("10 failures, worst first");
    assert_eq!(run("--csv").stdout, scratch.read("rows.csv"));
    assert!(scratch.read("rows.csv").contains("\nrisk,paris-east,6 7 8 9,"));
    assert!(scratch.read("page.html").contains(r#""name":"paris-east""#));
    run("-o rows.json");
    assert_eq!(run("--json").json(), scratch.json("rows.json"));
    assert_is(&scratch.json("rows.json")["base"]["carried"], 150_000.0);
}

#[test]
fn ctrl_c_keeps_the_finished_rows_and_says_that_there_are_more() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 150 -o p.json").succeeds();
    let arguments = format!("failures p.json {ALL} --gap 1e-3 --threads 1 --top 20 -v -o rows.json");
    let mut running = Running::start(&mut scratch.command(&arguments));
    running.wait_for(|line| line.starts_with("tried 2 of"));
    running.send(Signal::INT);
    running.finish().succeeds().prints("the list is incomplete").says("the list is incomplete");
    let study = scratch.json("rows.json");
    assert!(study["stop"] == "cancelled" && study["unfinished"].as_u64().unwrap() > 0);
    assert!(rows(&study).len() >= 2 && rows(&study).iter().all(|row| row["status"] == "optimal"));
}

#[test]
fn no_time_gives_no_row_and_spares_the_last_study() {
    let scratch = Scratch::new();
    scratch.write("rows.json", "earlier");
    let run = scratch.run(&format!("failures {DUCTS} --time-limit 0 --json -o rows.json")).exits(4);
    let study = run.says("the time limit left 10 of 10 failures untried").json();
    assert_eq!(json!([study["stop"], study["unfinished"], study["rows"]]), json!(["time-limit", 10, []]));
    assert_eq!(scratch.read("rows.json"), "earlier");
}
