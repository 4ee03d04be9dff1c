use std::sync::Arc;

use flowbound_io::{DelayUnit, Format, ReadOptions, WriteError, write_problem};
use flowbound_model::{ConvexPenalty, Demand, DemandId, Link, Node, Penalty, Problem, Utility};

use crate::support::*;

#[test]
fn the_version_1_problem_opens_whole() {
    let mut builder = Problem::builder();
    let a = builder.add_node(Node::new("A").with_position(48.9, 2.4));
    let b = builder.node("B");
    let c = builder.add_node(Node::new("C").with_position(-33.9, 151.2).with_transit(false));
    builder.add_duplex_link(Link::new(a, b, 10.0, 0.1).with_name("main"));
    builder.add_link(Link::new(b, c, 4.0, 0.2));
    builder.add_link(Link::new(a, c, 2.0, 5.0));
    let calls = Demand::new(a, c).with_name("calls").with_rate(8.0).with_min_rate(1.0).with_max_delay(150.0);
    let calls = calls.with_weight(2.0).with_utility(Utility::Log { scale: 10.0 });
    builder.add_demand(calls.with_penalty(Penalty::Power { exponent: 2.0 }));
    builder.add_demand(Demand::new(b, a).with_utility(Utility::Alpha { alpha: 0.5 }));
    let idle =
        Demand::new(c, a).with_rate(0.0).with_utility(Utility::Piecewise([(0.0, 0.0), (5.0, 8.0)].into()));
    builder.add_demand(idle.with_penalty(Penalty::Piecewise([(0.0, 1.0), (100.0, 2.0)].into())));
    let loaded = load(PROBLEM_V1);
    assert_eq!(
        (&loaded.problem, loaded.format, loaded.notes.len()),
        (&builder.build().unwrap(), Format::Json, 0)
    );
    assert_eq!(written(&loaded.problem), PROBLEM_V1);
}

#[test]
fn odd_names_self_loops_and_awkward_numbers_read_back() {
    let mut builder = Problem::builder();
    let nodes =
        ["", " a ", "\"\\\n\r\0\x1b\u{9b}", "e\u{301}", "\u{e9}", "[{"].map(|name| builder.node(name));
    for (index, pair) in nodes.windows(2).enumerate() {
        builder.add_link(Link::new(pair[0], pair[1], 1e30 / 3.0, 0.1 + 0.2 * index as f64));
        builder.add_link(Link::new(pair[1], pair[0], 1e-30, 0.0).with_name(""));
    }
    for _ in 0..3 {
        builder.add_link(Link::new(nodes[0], nodes[0], 1.0, 1.0));
    }
    builder.add_demand(Demand::new(nodes[3], nodes[4]).with_weight(0.0));
    let problem = builder.build().unwrap();
    assert_reads_back(&problem);
    assert!(!written(&problem).contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn a_misspelt_field_is_refused_with_its_line_and_the_right_one() {
    for (right, wrong, line) in [
        ("max_delay", "max_dealy", 15),
        ("demands", "demnds", 14),
        ("links", "edges", 9),
        ("transit", "Transit", 7),
        ("capacity", "bandwidth", 10),
        ("from", "source", 10),
        ("scale", "scael", 15),
        ("kind", "kidn", 15),
        ("log", "lgo", 15),
    ] {
        let message = refusal(PROBLEM_V1.replace(&format!("\"{right}\""), &format!("\"{wrong}\"")));
        assert_says(&message, &[&format!("net, line {line}:"), wrong, &format!("did you mean \"{right}\"?")]);
    }
}

#[test]
fn a_problem_with_other_tools_words_does_not_pass_for_node_link() {
    let network = r#""nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": "A", "target": "B", "capacity": 1, "delay": 1}]"#;
    assert_eq!(load(format!("{{{network}}}")).format, Format::NodeLink);
    assert_says(&refusal(format!(r#"{{{network}, "demands": []}}"#)), &["did you mean \"from\"?"]);
    assert_says(&refusal(format!(r#"{{{network}, "demnds": []}}"#)), &["did you mean \"demands\"?"]);
    assert_says(
        &refusal(PROBLEM_V1.replace("\"version\": 1", "\"directed\": true")),
        &["unknown field \"directed\""],
    );
}

#[test]
fn faults_are_traced_to_their_line() {
    for (old, new, parts) in [
        (
            "\"capacity\": 4.0",
            "\"capacity\": 4, \"capacity\": 5",
            ["line 11:", "\"capacity\" is given twice"],
        ),
        ("\"capacity\": 4.0", "\"capacity\": -4", ["line 11:", "must not be negative"]),
        ("\"capacity\": 4.0", "\"capacity\": \"4\"", ["line 11:", "capacity must be a finite number"]),
        ("\"capacity\": 4.0", "\"capacity\": 1e999", ["line 11:", "capacity must be a finite number"]),
        ("\"capacity\": 4.0,", "", ["line 11:", "--default-capacity"]),
        ("\"delay\": 5.0}", "\"delay\": 5.0},", ["line 13:", "invalid JSON"]),
        ("\"min_rate\": 1.0", "\"min_rate\": 9", ["line 15:", "above rate"]),
        ("\"to\": \"A\", \"utility\"", "\"to\": \"a\", \"utility\"", ["line 16:", "did you mean \"A\"?"]),
        ("{\"id\": \"B\"}", "{\"id\": \"A\"}", ["line 6:", "listed twice, first on line 5"]),
        ("\"lat\": 48.9", "\"lat\": 148.9", ["line 5:", "not on the globe"]),
        ("\"lat\": 48.9,", "", ["line 5:", "has no \"lat\""]),
        ("\"version\": 1", "\"novelty\": 0, \"version\": 3", ["version 3", "upgrade"]),
        ("throughput", "speed", ["line 3:", "worst-delay"]),
    ] {
        assert_says(&refusal(PROBLEM_V1.replace(old, new)), &parts);
    }
    assert_says(&refusal(format!("// a comment\n{PROBLEM_V1}")), &["line 1:", "JSON has no comments"]);
    assert_says(&refusal(SOLUTION_V1), &["this is a solution file"]);
}

#[test]
fn delay_limits_go_to_demands_that_state_none() {
    let limits = |options: ReadOptions| {
        load_with(PROBLEM_V1, options)
            .problem
            .demands()
            .iter()
            .map(|demand| demand.max_delay)
            .collect::<Vec<_>>()
    };
    let (options, own) = (ReadOptions::new, Some(150.0));
    assert_eq!(limits(options().with_max_delay(7.0)), [own, Some(7.0), Some(7.0)]);
    assert_eq!(limits(options().with_stretch(2.0)), [own, Some(0.2), None]);
    assert_eq!(limits(options().with_stretch(2.0).with_max_delay(7.0)), [own, Some(0.2), Some(7.0)]);
    assert_says(&refusal_with(PROBLEM_V1, options().with_stretch(f64::NAN)), &["--stretch is NaN"]);
}

#[test]
fn a_unit_flag_leaves_a_problem_file_alone_and_says_so() {
    let loaded = load_with(PROBLEM_V1, ReadOptions::new().with_delay_unit(DelayUnit::Seconds));
    assert_eq!(loaded.problem, load(PROBLEM_V1).problem);
    assert_notes(&loaded, &["did not apply --delay-unit"]);
}

#[test]
fn demands_may_come_from_json() {
    let list = r#"[{"from": "B", "to": "C", "rate": 3}]"#;
    for file in [list.to_owned(), format!(r#"{{"demands": {list}}}"#)] {
        let loaded = load_with(PROBLEM_V1, demands(file));
        assert_eq!(rates(&loaded), [("B", "C", 3.0)]);
        assert_notes(&loaded, &["--demands replaces the 3 demands"]);
    }
}

#[test]
fn a_custom_curve_is_refused_before_anything_is_written() {
    #[derive(Debug)]
    struct Double;
    impl ConvexPenalty for Double {
        fn value(&self, delay: f64) -> f64 {
            2.0 * delay
        }
        fn slope(&self, _: f64) -> f64 {
            2.0
        }
    }
    let (mut problem, mut out, id) = (load(PROBLEM_V1).problem, Vec::new(), DemandId::new(1));
    problem.update_demand(id, |demand| demand.penalty = Penalty::Custom(Arc::new(Double))).unwrap();
    assert!(matches!(write_problem(&problem, &mut out), Err(WriteError::CustomCurve(found)) if found == id));
    assert!(out.is_empty());
}
