//! `solve`: its answers, its summary and its exit codes.

use serde_json::json;

use crate::support::{SIX, Scratch, assert_is, network, two_routes, two_routes_inland};

#[test]
fn each_algorithm_gives_its_known_value_on_the_papers_example() {
    let scratch = Scratch::new();
    for (algorithm, status, value) in [
        ("exact", "optimal", 231.0),
        ("pass", "relaxed", 0.97 * 461.1318),
        ("pass-m", "feasible", 231.0),
        ("pass-t", "relaxed", 461.1318),
        ("greedy", "feasible", 231.0),
    ] {
        let solution = scratch
            .run(&format!("solve {SIX} --algorithm {algorithm} --json"))
            .succeeds()
            .says_nothing()
            .json();
        assert_eq!((&solution["algorithm"], &solution["status"]), (&json!(algorithm), &json!(status)));
        assert_is(&solution["value"], value);
    }
}

#[test]
fn the_method_can_be_chosen() {
    for (method, uses_lp) in [("auto", true), ("lp", true), ("first-order", false)] {
        let solution = Scratch::new().run(&format!("solve {SIX} --method {method} --json")).succeeds().json();
        assert_eq!(solution["stats"]["lp_solves"] != 0, uses_lp, "{method}");
        assert!((solution["value"].as_f64().unwrap() / 231.0 - 1.0).abs() <= 1e-4, "{method}");
    }
}

#[test]
fn the_summary_gives_the_verdict_the_shortfall_and_the_links_that_matter() {
    Scratch::with(&two_routes_inland(json!({"rate": 200, "weight": 3})))
        .run("solve p.json")
        .succeeds()
        .says_nothing()
        .prints("carried 150 Mbit/s of 200 offered (75%), on 2 paths status optimal")
        .prints("value 450 (throughput, maximised) bound 450")
        .prints("gap 0%")
        .prints("run exact on 5 nodes, 5 directed links and 1 demand")
        .prints("short by demand \"calls\" (S -> T) 150 200 25%")
        .prints("Fullest links Mbit/s capacity full link 0 (A -> B) 100 100 100%")
        .prints("link 2 (C -> B) 50 80 62.5%")
        .prints("(upper bounds on the gain) capacity per Mbit/s link 0 (A -> B) 100 3 link 1");
}

#[test]
fn the_summary_says_why_a_demand_can_carry_nothing() {
    (Scratch::with(&two_routes(json!({"max_delay": 4}))).run("solve p.json").succeeds())
        .prints("the fastest path of demand \"calls\" (A -> B) takes 10 ms against a limit of 4");
    let mut backwards = two_routes(json!({"rate": 5}));
    (backwards["demands"][0]["from"], backwards["demands"][0]["to"]) = (json!("B"), json!("A"));
    Scratch::with(&backwards).run("solve p.json").succeeds().prints("demand \"calls\" (B -> A) has no route");
}

#[test]
fn a_gap_that_is_only_small_enough_is_not_called_closed() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 150 -o wan.json").succeeds();
    scratch.run("solve wan.json --gap 0.1").succeeds().prints("the gap is within what was asked for");
}

#[test]
fn a_failed_link_is_not_listed_as_a_place_to_add_capacity() {
    let mut problem = two_routes_inland(json!({}));
    problem["links"][0]["capacity"] = json!(0);
    let run = Scratch::with(&problem).run("solve p.json").prints("gain new value link 1");
    assert!(!run.stdout.contains("link 0"));
}

#[test]
fn broken_limits_are_named_with_their_size() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 125, "max_delay": 25})));
    (scratch.run("solve p.json -a pass-t").succeeds())
        .prints("relaxed: the delay limit is broken for 1 demand, by up to 60%")
        .prints("over by demand \"calls\" (A -> B) 40 25 60%");
    (scratch.run("solve p.json -a pass-m").succeeds())
        .prints("relaxed: the required rate is missed for 1 demand, by up to 20%")
        .prints("required short by demand \"calls\" (A -> B) 100 125 20%");
}

#[test]
fn the_guarantee_covers_the_limits_that_there_are_and_explains_a_missing_factor() {
    for (fields, guarantee) in [
        (
            json!({"min_rate": 9, "max_delay": 50}),
            "rates >= 0.75 x required, delays <= 4 x limit, value >= 0.75 x",
        ),
        (json!({"min_rate": 9}), "rates >= 0.75 x required, value >= 0.75 x optimum"),
        (json!({"max_delay": 50}), "delays <= 4 x limit, value >= 0.75 x optimum"),
        (
            json!({"utility": {"kind": "alpha", "alpha": 1}}),
            "no objective factor: demand \"calls\" (A -> B) has a",
        ),
    ] {
        let run = Scratch::with(&two_routes(fields)).run("solve p.json -a pass --epsilon 0.25");
        run.prints(&format!("guarantee {guarantee}"));
    }
}

#[test]
fn unequal_weights_under_worst_throughput_get_a_note() {
    let mut problem = network(&[("A", "B", 90.0)], &[("A", "B", 90.0); 2]);
    let (solve, note) = ("solve p.json --objective worst-throughput", "a greater weight gets less rate");
    Scratch::with(&problem).run(solve).succeeds().omits(note);
    problem["demands"][0]["weight"] = json!(2);
    let scratch = Scratch::with(&problem);
    scratch.run(solve).prints(note);
    assert_is(&scratch.run(&format!("{solve} --json")).says(note).json()["demands"][0]["rate"], 30.0);
    scratch.run("compare p.json --objective worst-throughput").says(note);
    scratch.run("solve p.json").omits(note);
}

#[test]
fn an_infeasible_problem_exits_3_with_its_reason() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 151})));
    scratch.run("solve p.json").exits(3).prints("status infeasible").prints("reason demand \"calls\"");
    let run =
        scratch.run("solve p.json --json --report page.html").exits(3).says("infeasible: demand \"calls\"");
    assert_eq!(run.json()["status"], "infeasible");
    assert!(scratch.read("page.html").contains("calls"));
}

#[test]
fn prescaling_meets_the_original_limits_or_says_that_it_cannot() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 70, "max_delay": 39})));
    let solution = scratch.run("solve p.json -a pass --prescale --epsilon 0.5 --json").succeeds().json();
    assert_eq!(solution["status"], "feasible");
    scratch
        .run("solve p.json -a pass --prescale --epsilon 0.1")
        .exits(4)
        .prints("does not make the original infeasible");
}

#[test]
fn paths_links_and_a_report_are_written_beside_the_summary() {
    let scratch = Scratch::with(&two_routes(json!({"max_delay": 10})));
    let outputs = "-o s.json --paths-csv paths.csv --links-csv links.csv --report page.html";
    scratch.run(&format!("solve p.json {outputs}")).succeeds().prints("status optimal");
    assert_is(&scratch.json("s.json")["value"], 100.0);
    assert_eq!(scratch.read("paths.csv").lines().nth(1), Some("0,calls,A,B,100,10,1,A > B,0,1,"));
    assert!(scratch.read("links.csv").lines().nth(1).unwrap().starts_with("0,,A,B,100,10,100,1,"));
    assert!(scratch.read("page.html").contains("Convergence"));
}

#[test]
fn the_iteration_log_has_fixed_columns_on_standard_error() {
    let run = Scratch::new().run(&format!("solve {SIX} -v --json")).succeeds().says("round  stage");
    assert_is(&run.json()["value"], 231.0);
    let widths: Vec<usize> = run.stderr.lines().skip(1).map(str::len).collect();
    assert!(widths.len() > 2 && widths.iter().all(|&width| width == widths[0]), "{}", run.stderr);
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 40 -o p.json").succeeds();
    let [one, three] = [1, 3].map(|threads| {
        let mut solution = scratch.run(&format!("solve p.json --json --threads {threads}")).succeeds().json();
        solution["stats"].take();
        solution
    });
    assert!(one == three);
}
