//! Tags, path rules and priorities in tables, graphs and flags.

use flowbound_io::{Loaded, ReadOptions};
use flowbound_model::Demand;

use crate::support::*;

/// From A to C takes 2 ms by B, over the sea, and 5 ms directly.
const LINKS: &str =
    "from,to,capacity,delay,Link tags\nA,B,10,1,sea leased\nB,C,10,1,\"sea, old\"\nA,C,10,5,-\n";

fn each<T>(loaded: &Loaded, field: fn(&Demand) -> T) -> Vec<T> {
    loaded.problem.demands().iter().map(field).collect()
}

fn tags(loaded: &Loaded) -> Vec<String> {
    loaded.problem.links().iter().map(|link| link.tags.join("+")).collect()
}

#[test]
fn columns_hold_tags_rules_and_priorities() {
    let list = "from,to,rate,avoid,Hop limit,max_paths,priority\nA,C,1,sea;old,3.0,1,2\nC,A,1,,unlimited,,\n";
    let loaded = load_with(LINKS, demands(list));
    assert_eq!(tags(&loaded), ["sea+leased", "sea+leased", "sea+old", "sea+old", "", ""]);
    assert_eq!(each(&loaded, |it| it.avoid.join("+")), ["sea+old", ""]);
    let numbers = each(&loaded, |it| (it.max_hops, it.max_paths, it.priority));
    assert_eq!(numbers, [(Some(3), Some(1), 2), (None, None, 0)]);
    assert!(!loaded.notes.concat().contains("ignored"), "{:?}", loaded.notes);
}

#[test]
fn cells_that_make_no_sense_get_a_note() {
    let list = "from,to,rate,avoid,max_hops,max_paths,priority\nA,C,1,sea peak,2.5,0,1\nC,A,1,,2,,high\n";
    let loaded = load_with(LINKS, demands(list));
    assert_eq!(each(&loaded, |it| it.avoid.join("+")), ["sea", ""]);
    let numbers = each(&loaded, |it| (it.max_hops, it.max_paths, it.priority));
    assert_eq!(numbers, [(None, None, 0), (Some(2), None, 0)]);
    assert_notes(
        &loaded,
        &[
            "every priority, since \"high\"",
            "\"peak\") under avoid",
            "max_hops of 1 demand",
            "max_paths of 1 demand",
        ],
    );
    let ranks: String = (0..65).map(|rank| format!("A,C,1,{rank}\n")).collect();
    let ranked = load_with(LINKS, demands(format!("from,to,rate,priority\n{ranks}")));
    assert_eq!(each(&ranked, |it| it.priority), [0; 65]);
    assert_notes(&ranked, &["there are 65"]);
}

#[test]
fn a_column_that_was_asked_for_must_make_sense() {
    for (field, advice) in
        [("priority", "0 is served first"), ("max_paths", "from 1"), ("avoid", "no link has")]
    {
        let options = demands("from,to,rate,x\nA,C,1,high\n").with_field(field, "x");
        assert_says(&refusal_with(LINKS, options), &["traffic, line 2:", "\"high\"", advice]);
    }
}

#[test]
fn such_columns_do_not_change_how_the_others_are_read() {
    let list = "from,to,rate,priority,prio,max_hops\n,,Gbps,rank,,count\nA,C,1.500,\"1,5\",2,\n";
    assert_eq!(rates(&load_with(LINKS, demands(list))), [("A", "C", 1500.0)]);
}

#[test]
fn a_unit_column_that_may_mean_bytes_gets_a_note() {
    let loaded = load_with(LINKS, demands("from,to,traffic,traffic_unit\nA,C,3,MB/s\n"));
    assert_eq!(rates(&loaded), [("A", "C", 3.0)]);
    assert_notes(&loaded, &["ignored the unit of 1 figure (first \"MB/s\")"]);
}

#[test]
fn graphs_hold_tags_and_settings() {
    for file in [
        node_link(r#""max_utilisation": 0.8, "split_steps": 16"#, r#""tags": ["sea", "old"]"#),
        gml("max_utilization 0.8 split_steps 16", r#"tags "_networkx_list_start" tags "sea" tags "old""#),
        graphml(&[("max_utilisation", "0.8"), ("split_steps", "16")], &[("tags", "['sea', 'old']")]),
    ] {
        let loaded = load_with(file, defaults());
        assert_eq!(tags(&loaded), ["sea+old"]);
        assert_eq!((loaded.problem.max_utilisation(), loaded.problem.split_steps()), (0.8, Some(16)));
        assert!(!loaded.notes.concat().contains("ignored"), "{:?}", loaded.notes);
    }
    let odd =
        load_with(node_link(r#""max_utilisation": 80, "split_steps": 0"#, r#""tags": [{}]"#), defaults());
    assert_eq!((odd.problem.max_utilisation(), odd.problem.split_steps()), (1.0, None));
    assert_notes(&odd, &["max_utilisation \"80\"", "split_steps \"0\"", "list of tags"]);
}

#[test]
fn a_graphs_demand_may_be_an_object() {
    let demand = r#""demands": {"A": {"B": {"rate": 5, "avoid": ["deep sea"], "priority": 1, "colour": 2}}}"#;
    let loaded = load_with(node_link(demand, r#""tags": ["deep sea"]"#), defaults());
    assert_eq!(
        each(&loaded, |it| (it.rate, it.avoid.join("+"), it.priority)),
        [(Some(5.0), "deep sea".into(), 1)]
    );
    assert_notes(&loaded, &["ignored 1 demand attribute: \"colour\""]);
}

#[test]
fn limits_go_to_demands_that_state_none_before_the_stretch() {
    let list = "from,to,rate,max_hops,max_paths,avoid\nA,C,1,,,\nA,C,1,2,3,\nA,C,1,2,,sea\n";
    let loaded = load_with(LINKS, demands(list).with_max_hops(1).with_max_paths(2).with_stretch(2.0));
    let limits = each(&loaded, |it| (it.max_hops.unwrap(), it.max_paths.unwrap(), it.max_delay.unwrap()));
    assert_eq!(limits, [(1, 2, 10.0), (2, 3, 4.0), (2, 2, 10.0)]);
}

#[test]
fn flags_replace_a_files_settings_and_are_checked() {
    let options = ReadOptions::new;
    let problem = load_with(PROBLEM_V2, options().with_max_utilisation(1.0).with_split_steps(2)).problem;
    assert_eq!((problem.max_utilisation(), problem.split_steps()), (1.0, Some(2)));
    for (options, flag) in [
        (options().with_max_utilisation(1.5), "--max-utilisation"),
        (options().with_split_steps(0), "--split-steps"),
        (options().with_max_hops(0), "--max-hops"),
        (options().with_max_paths(0), "--max-paths"),
    ] {
        assert_says(&refusal_with(PROBLEM_V2, options), &[flag, "give"]);
    }
}

#[test]
fn each_rate_becomes_its_weight_or_is_missed_by_line() {
    let options = || ReadOptions::new().with_weight_by_rate(true);
    assert_eq!(each(&load_with(PROBLEM_V2, options().with_rate_scale(2.0)), |it| it.weight), [4.0, 16.0]);
    assert_says(&refusal_with(PROBLEM_V1, options()), &["line 16:", "from \"B\" to \"A\" has no rate"]);
}
