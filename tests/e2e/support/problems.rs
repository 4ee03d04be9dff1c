//! Problems whose answers can be worked out by hand.

use serde_json::{Value, json};

/// The paper's example: 231 Mbit/s within the limits, and 461.1318 with average delays.
pub const SIX: &str = "examples/six-datacentres.json";

/// Eight links with two shared risks, which carry 150,000 Mbit/s while nothing fails.
pub const DUCTS: &str = "examples/ducts.csv --demands examples/demands.csv";

/// One demand with the given `fields`, from A to B: directly, 100 Mbit/s in 10 ms; by C, 50 in 40 ms.
pub fn two_routes(mut fields: Value) -> Value {
    (fields["id"], fields["from"], fields["to"]) = (json!("calls"), json!("A"), json!("B"));
    json!({
        "links": [
            {"from": "A", "to": "B", "capacity": 100, "delay": 10},
            {"from": "A", "to": "C", "capacity": 50, "delay": 20},
            {"from": "C", "to": "B", "capacity": 80, "delay": 20},
        ],
        "demands": [fields],
    })
}

/// The same, from S to T over wide links at both ends, so that the bottlenecks lie inside the network.
pub fn two_routes_inland(fields: Value) -> Value {
    let mut problem = two_routes(fields);
    (problem["demands"][0]["from"], problem["demands"][0]["to"]) = (json!("S"), json!("T"));
    let access = [("S", "A"), ("B", "T")]
        .map(|(from, to)| json!({"from": from, "to": to, "capacity": 1000, "delay": 0}));
    problem["links"].as_array_mut().unwrap().extend(access);
    problem
}

/// One-way links of 1 ms, as (from, to, capacity), and demands as (from, to, rate).
pub fn network(links: &[(&str, &str, f64)], demands: &[(&str, &str, f64)]) -> Value {
    let link = |(from, to, size): &_| json!({"from": from, "to": to, "capacity": size, "delay": 1});
    let demand = |(from, to, rate): &_| json!({"from": from, "to": to, "rate": rate});
    let (links, demands): (Value, Value) =
        (links.iter().map(link).collect(), demands.iter().map(demand).collect());
    json!({"links": links, "demands": demands})
}
