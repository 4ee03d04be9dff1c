//! Problems with rules, limits on splitting, priorities and fair shares whose answers are known.
//! They run as those of `reference` do.

use serde_json::Value;

use crate::reference::with_shared;
use crate::support::Scratch;

/// The known figures have six decimals.
const ROUNDING: f64 = 1e-6;
const FAIRNESS: f64 = 0.995;

/// The solution, which `verify` and the independent checker accept.
fn solve(scratch: &Scratch, problem: &Value) -> Value {
    scratch.write("p.json", problem);
    scratch.run("solve p.json -o s.json").succeeds();
    scratch.run("verify p.json s.json").succeeds();
    scratch.shell("python3 shared/check_solution.py p.json s.json").succeeds();
    scratch.json("s.json")
}

fn numbers(list: &Value, of: impl Fn(&Value) -> &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|item| of(item).as_f64().unwrap()).collect()
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn every_small_policy_case_agrees() {
    let (scratch, mut faults) = (with_shared(), Vec::new());
    let cases = scratch.read("shared/problems/policies.jsonl");
    for (line, case) in (1..).zip(cases.lines()) {
        let case: Value = serde_json::from_str(case).unwrap();
        let solution = solve(&scratch, &case["problem"]);
        let value = vec![solution["value"].as_f64().unwrap()];
        let (found, known) = match case["kind"].as_str().unwrap() {
            "max-min" => (numbers(&solution["demands"], |it| &it["rate"]), numbers(&case["rates"], |it| it)),
            "priority" if solution["classes"].is_null() => (value, numbers(&case["class_values"], |it| it)),
            "priority" => {
                (numbers(&solution["classes"], |it| &it["value"]), numbers(&case["class_values"], |it| it))
            }
            _ => (value, vec![case["optimum"].as_f64().unwrap()]),
        };
        let is_near = |(found, known): (&f64, &f64)| (found - known).abs() <= ROUNDING * known.abs().max(1.0);
        if solution["status"] != "optimal"
            || found.len() != known.len()
            || !found.iter().zip(&known).all(is_near)
        {
            faults.push(format!(
                "line {line}, {}: {} with {found:?}, not {known:?}",
                case["kind"], solution["status"]
            ));
        }
    }
    assert!(!cases.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

/// Fairness is the geometric mean of the lesser over the greater of each demand's rate and its true one.
fn check_fairness(name: &str) {
    let scratch = with_shared();
    let case = scratch.shell(&format!("gzip -dc < shared/problems/{name}.json.gz")).json();
    let found = numbers(&solve(&scratch, &case["problem"])["demands"], |it| &it["rate"]);
    let known = numbers(&case["rates"], |it| it);
    let log_ratio = |(a, b): (&f64, &f64)| if a == b { 0.0 } else { (a.min(*b) / a.max(*b)).ln() };
    let fairness = (found.iter().zip(&known).map(log_ratio).sum::<f64>() / known.len() as f64).exp();
    println!("{name}: a fairness of {fairness}");
    assert!(found.len() == known.len() && fairness >= FAIRNESS, "{fairness}");
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn geant_is_shared_fairly() {
    check_fairness("fair-geant");
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn wan_100_is_shared_fairly() {
    check_fairness("fair-wan-100");
}
