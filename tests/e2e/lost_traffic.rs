//! Traffic that is not carried is never hidden.

use serde_json::json;

use crate::support::{Scratch, assert_is, network, two_routes};

const ALL_IS_WELL: &str = "every limit is met";

#[test]
fn the_summary_opens_with_the_share_that_is_carried() {
    for (fields, share, status) in [
        (json!({"rate": 150}), "150 Mbit/s of 150 offered (100%)", ALL_IS_WELL),
        (json!({"rate": 150.001}), "150 Mbit/s of 150.001 offered (99.999%)", "0.001 Mbit/s is not carried;"),
        (json!({"rate": 9, "max_delay": 0.01}), "0 Mbit/s of 9 offered (0%)", "nothing is carried;"),
        (json!({"max_delay": 0.01}), "0 Mbit/s, on 0 paths", "nothing is carried;"),
    ] {
        let run = Scratch::with(&two_routes(fields)).run("solve p.json").succeeds();
        assert!(run.stdout.starts_with(&format!("carried     {share}")), "{}", run.stdout);
        assert_eq!(run.stdout.contains(ALL_IS_WELL), status == ALL_IS_WELL);
        run.prints(&format!("status optimal: {status}"));
    }
}

#[test]
fn an_unlimited_demand_does_not_hide_what_the_others_lose() {
    let mut problem = network(&[("A", "B", 30.0), ("C", "D", 500.0)], &[("A", "B", 40.0), ("C", "D", 0.0)]);
    problem["demands"][1]["rate"].take();
    let scratch = Scratch::with(&problem);
    scratch
        .run("solve p.json")
        .prints("530 Mbit/s: 30 of 40 offered (75%), and the rest for 1 demand with no rate");
    scratch.run("compare p.json").prints("exact optimal 530 unlimited 25%");
    assert!(scratch.run("compare p.json --json").json()["rows"][0]["offered"].is_null());
}

#[test]
fn what_is_offered_above_a_routed_minimum_is_said_to_be_left_out() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 80, "min_rate": 20})));
    for objective in ["delay", "worst-delay", "total-delay", "congestion"] {
        (scratch.run(&format!("solve p.json --objective {objective}")).succeeds())
            .prints("carried 20 Mbit/s of 80 offered (25%)")
            .prints("60 Mbit/s is not carried")
            .prints(&format!("under {objective} only min_rate is routed"))
            .prints("offered short by demand \"calls\" (A -> B) 20 80 75%");
    }
    scratch.run("compare p.json --objective delay").prints("exact optimal 20 80 75%").says("only min_rate");
    scratch.run("solve p.json").omits("only min_rate");
}

#[test]
fn overloaded_links_under_congestion_are_part_of_the_status() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 220.5})));
    (scratch.run("solve p.json --objective congestion --report page.html").succeeds())
        .prints("on 2 paths, but not within the capacities")
        .prints("optimal: 2 links are over capacity, the fullest at 147%")
        .omits(ALL_IS_WELL);
    let page = scratch.read("page.html").to_lowercase();
    assert!(page.contains("the fullest at 147%") && !page.contains(ALL_IS_WELL));
    (scratch.run("sweep p.json --objective congestion --vary rate --values 0.5,1"))
        .says("exact at rate 1: a value above 1 means that links are over capacity");
}

#[test]
fn a_growth_sweep_shows_what_is_offered_and_lost() {
    let (scratch, sweep) =
        (Scratch::with(&two_routes(json!({"rate": 150}))), "sweep p.json --vary rate --values 1,1.1");
    (scratch.run(sweep).succeeds())
        .prints("carried offered lost value bound gap slowest ms time 1 exact optimal 150 150 0%")
        .prints("1.1 exact optimal 150 165 9.09%");
    assert_is(&scratch.run(&format!("{sweep} --json")).json()["rows"][1]["offered"], 165.0);
    let csv = scratch.run(&format!("{sweep} --csv")).stdout;
    let header =
        "rate,algorithm,status,stop,value,bound,gap,carried,max_delay,rate_miss,delay_miss,seconds,offered";
    assert_eq!(csv.lines().next(), Some(header));
    assert!(csv.lines().nth(1).unwrap().ends_with(",150"), "{csv}");
}

#[test]
fn a_large_problem_that_fits_is_carried_whole() {
    let scratch = Scratch::new();
    for seed in 1..=3 {
        let generate = format!("generate --nodes 70 --seed {seed} -o p.json --load");
        scratch.run(&format!("{generate} 1")).succeeds();
        let fullest =
            scratch.run("solve p.json --objective congestion --json").json()["value"].as_f64().unwrap();
        scratch.run(&format!("{generate} {}", 0.95 / fullest)).succeeds();
        (scratch.run("solve p.json").succeeds())
            .prints("offered (100%)")
            .prints(ALL_IS_WELL)
            .omits("fall short")
            .omits("prices");
    }
}
