use flowbound_io::{WarmStart, read_solution_from, read_warm_start_from};

use crate::support::*;

fn start_for(problem: &str) -> WarmStart {
    read_warm_start_from("earlier", SOLUTION_V1.as_bytes(), &load(problem).problem).unwrap()
}

/// Each demand's paths as lists of links.
fn routes(start: &WarmStart) -> Vec<Vec<Vec<usize>>> {
    let links = |path: &flowbound_model::Path| path.links.iter().map(|link| link.index()).collect();
    start.solution.demands.iter().map(|routing| routing.paths.iter().map(links).collect()).collect()
}

#[test]
fn an_unchanged_problem_keeps_the_flow_but_not_the_claims() {
    let start = start_for(PROBLEM_V1);
    let solution = read_solution_from("earlier", SOLUTION_V1.as_bytes(), &load(PROBLEM_V1).problem).unwrap();
    assert_eq!(
        (&start.solution.demands[0].paths, &start.solution.links),
        (&solution.demands[0].paths, &solution.links)
    );
    assert_eq!((start.dropped_paths, start.solution.value, start.solution.bound), (0, None, None));
}

#[test]
fn reordered_links_and_demands_are_found_again_with_their_new_delays() {
    let start = start_for(
        r#"{"links": [{"from": "A", "to": "C", "capacity": 1, "delay": 1},
                      {"id": "spare", "from": "A", "to": "B", "capacity": 1, "delay": 1},
                      {"from": "B", "to": "C", "capacity": 1, "delay": 1},
                      {"id": "main", "from": "B", "to": "A", "capacity": 1, "delay": 3, "duplex": true}],
            "demands": [{"id": "new", "from": "A", "to": "C"}, {"id": "renamed", "from": "B", "to": "A"},
                        {"id": "calls", "from": "A", "to": "C"}]}"#,
    );
    assert_eq!(routes(&start), [vec![], vec![vec![3]], vec![vec![0], vec![4, 2]]]);
    assert_eq!((start.solution.demands[2].max_delay, start.dropped_paths), (4.0, 0));
    let usage: Vec<_> = start.solution.links.iter().map(|link| (link.load, link.price)).collect();
    assert_eq!(usage, [(2.0, 0.125), (0.0, 0.0), (4.0, 0.125), (10.0, 0.316), (4.0, 0.0)]);
}

#[test]
fn paths_that_no_longer_exist_are_dropped_and_counted() {
    for (old, new, left, dropped) in [
        ("{\"from\": \"B\", \"to\": \"C\", \"capacity\": 4.0, \"delay\": 0.2},", "", vec![vec![2]], 1),
        ("\"capacity\": 4.0", "\"capacity\": 0", vec![vec![3]], 1),
        ("{\"id\": \"B\"}", "{\"id\": \"B\", \"transit\": false}", vec![vec![3]], 1),
        ("\"C\"", "\"D\"", vec![], 2),
    ] {
        let start = start_for(&PROBLEM_V1.replace(old, new));
        assert_eq!((&routes(&start)[..2], start.dropped_paths), (&[left, vec![vec![1]]][..], dropped));
    }
}
