//! The objective `total-delay`.

use serde_json::json;

use crate::support::{Scratch, assert_is, two_routes};

#[test]
fn the_least_cost_is_optimal_and_verifies() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 120, "weight": 7})));
    (scratch.run("solve p.json --objective total-delay -o s.json").succeeds())
        .prints("status optimal: every limit is met and the gap is closed")
        .prints("value 1,800 (total-delay, minimised) Mbit/s x ms, a mean delay of 15 ms")
        .omits("relaxation")
        .omits("guarantee");
    scratch.run("verify p.json s.json").succeeds().prints("bound 1,800, proved from the link prices alone");
    scratch.run("compare p.json --objective total-delay").prints("exact optimal 120 120 0% 1,800 1,800");
    scratch.run("solve p.json --objective total-delay --max-delay 39").exits(3);
}

#[test]
fn a_delay_limit_raises_the_cost_by_exactly_what_it_rules_out() {
    // Both demands want the link from A to B. It saves the first 30 ms, and the second only 5.
    let mut problem = two_routes(json!({"rate": 100}));
    let links = [("A", 0), ("B", 15)]
        .map(|(to, delay)| json!({"from": "S", "to": to, "capacity": 99, "delay": delay}));
    problem["links"].as_array_mut().unwrap().extend(links);
    problem["demands"].as_array_mut().unwrap().push(json!({"from": "S", "to": "B", "rate": 10}));
    for (limit, cost) in [(99, 1150.0), (12, 1400.0)] {
        problem["demands"][1]["max_delay"] = json!(limit);
        let scratch = Scratch::with(&problem);
        scratch.run("solve p.json --objective total-delay -o s.json").prints("status optimal");
        assert_is(&scratch.json("s.json")["value"], cost);
        scratch.run("verify p.json s.json").succeeds();
    }
}

#[test]
fn a_planar_file_keeps_its_objective_and_points_to_the_least_cost() {
    let scratch = Scratch::new();
    scratch.write("planar3", "3\n3\n1\n1 2 10 100\n1 3 20 50\n3 2 20 80\n1 2 120\n");
    (scratch.run("solve planar3").succeeds())
        .prints("value 4,800 (delay, minimised)")
        .says("--objective total-delay gives the least cost");
    scratch.run("solve planar3 --objective total-delay").prints("value 1,800 (total-delay");
    scratch.run("solve planar3 -a pass-t").prints("guarantee rates").omits("x limit").omits("delay factor");
}
