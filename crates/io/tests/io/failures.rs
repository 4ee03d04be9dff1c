//! Risks, `--fail`, and the files of a study.

use flowbound_io::{Direction, Loaded, ReadOptions, write_findings, write_findings_csv};
use flowbound_model::{Failure, Findings, Impact, Objective, Status, Stop};
use serde_json::{Value, json};

use crate::support::*;

/// From A to C takes 2 ms by B, and 5 ms directly.
const LINKS: &str = "id,from,to,capacity,delay,SRLG\nab,A,B,10,1,duct;17\n=bc,B,C,10,1,duct\nac,A,C,10,5,\n";
const DEMANDS: &str = "from,to,rate\nA,C,4\nB,C,2\n";

fn risks(loaded: &Loaded) -> Vec<String> {
    loaded.problem.links().iter().map(|link| link.risks.join("+")).collect()
}

fn failing(names: &[&str]) -> ReadOptions {
    names.iter().copied().fold(demands(DEMANDS), ReadOptions::with_failure)
}

#[test]
fn tables_and_graphs_hold_risks() {
    for heading in ["SRLG", "risks", "Shared risk link group", "srlg_id", "SRLG IDs"] {
        let loaded = load(LINKS.replace("SRLG", heading));
        assert_eq!(risks(&loaded), ["duct+17", "duct+17", "duct", "duct", "", ""], "{heading}");
    }
    let chosen = load_with(LINKS.replace("SRLG", "trench"), ReadOptions::new().with_field("risks", "trench"));
    assert_eq!(risks(&chosen)[0], "duct+17");
    for file in [
        node_link("", r#""srlgs": ["duct", 17]"#),
        gml("", r#"risks "duct" risks 17"#),
        graphml(&[], &[("risks", "duct;17")]),
    ] {
        assert_eq!(risks(&load_with(file, defaults())), ["duct+17"]);
    }
    assert_notes(&load_with(node_link("", r#""risks": [{}]"#), defaults()), &["list of risks"]);
}

/// A one-way link for each cell under `heading`.
fn with_cells(heading: &str, cells: &[&str], options: ReadOptions) -> Loaded {
    let rows =
        cells.iter().enumerate().map(|(to, cell)| format!("A,{to},1,1,\"{}\"\n", cell.replace('"', "\"\"")));
    let table = format!("from,to,capacity,delay,{heading}\n{}", rows.collect::<String>());
    load_with(table, options.with_direction(Direction::OneWay))
}

#[test]
fn a_space_parts_two_risks_unless_the_file_has_a_name_with_one() {
    let (split, kept) = ("of risks at spaces", "with a space in it as one name");
    let cases: [(&[&str], &[&str], &str); 9] = [
        (&["east west", "101 102", "a b"], &["east+west", "101+102", "a+b"], split),
        (&["east;west", "east  north east"], &["east+west", "east+north"], split),
        (&["d1 7", "d1 and d2 / d3", "d1 + d4"], &["d1+7", "d1+d2+d3", "d1+d4"], split),
        (&["Duct 17", "Duct 18"], &["Duct 17", "Duct 18"], kept),
        (&["Conduit A", "Conduit\u{a0}B"], &["Conduit A", "Conduit B"], kept),
        (
            &["Rhine bridge", "Rhine bridge, tunnel (north)"],
            &["Rhine bridge", "Rhine bridge+tunnel (north)"],
            kept,
        ),
        (&["\"Rhine bridge\""], &["Rhine bridge"], kept),
        (&["['deep sea', 'x']", "['deep sea' 'y']", "[]"], &["deep sea+x", "deep sea+y", ""], kept),
        (&["[\"deep sea\"]", "deep sea\ntunnel"], &["deep sea", "deep sea+tunnel"], kept),
    ];
    for (cells, expected, note) in cases {
        let loaded = with_cells("risks", cells, ReadOptions::new());
        assert_eq!(risks(&loaded), expected);
        assert_notes(&loaded, &[note]);
    }
}

#[test]
fn ratings_and_placeholders_tie_no_links_together() {
    let cells = ["High", "very low", "0.05", "5 %", "no", "TBD", "?", "n/a", "duct; none"];
    let loaded = with_cells("Risk", &cells, ReadOptions::new());
    assert_eq!(risks(&loaded).concat(), "duct");
    assert_notes(&loaded, &["ignored 5 ratings (first \"High\")", "ignored 2 placeholders"]);
    let chosen = with_cells("Risk", &["High", "TBD"], ReadOptions::new().with_field("risks", "Risk"));
    assert_eq!(risks(&chosen), ["High", ""]);
}

#[test]
fn one_risk_is_found_however_a_program_wrote_it_and_a_slip_gets_a_note() {
    let loaded = with_cells("srlg", &["17.0", "17", "[17]", "Duct-1", "duct_1"], ReadOptions::new());
    assert_eq!(risks(&loaded), ["17", "17", "17", "Duct-1", "duct_1"]);
    assert_notes(&loaded, &["\"Duct-1\" (line 5) and \"duct_1\" (line 6)"]);
    let spread = load("from,to,capacity,delay,SRLG 1,srlg2\nA,B,1,1,duct,bridge\n");
    assert_eq!(risks(&spread)[0], "duct+bridge");
}

#[test]
fn a_slip_in_a_name_gets_a_suggestion() {
    for (slip, meant) in
        [("A -> C", "A:C"), ("A-C", "A:C"), ("link 4", "link:#4"), ("4", "link:#4"), ("Dcut", "duct")]
    {
        assert_says(&refusal_with(LINKS, failing(&["ab", slip])), &[&format!("did you mean \"{meant}\"?")]);
    }
}

#[test]
fn a_problem_file_keeps_the_risks_of_each_direction() {
    let file = r#"{"links": [{"from": "A", "to": "B", "capacity": 1, "delay": 1, "risks": ["duct"]},
                             {"from": "B", "to": "A", "capacity": 1, "delay": 1}]}"#;
    assert_eq!(risks(&load(file)), ["duct", ""]);
    assert_says(&refusal(file.replace("\"duct\"", "\"\"")), &["line 1:", "risks is empty"]);
    assert_says(&refusal(file.replace("risks", "srlg")), &["did you mean \"risks\"?"]);
}

#[test]
fn a_failure_takes_the_capacity_of_both_directions() {
    let cases: [(&[&str], &[usize]); 5] = [
        (&["ab"], &[0, 1]),
        (&["C:A"], &[4, 5]),
        (&["duct"], &[0, 1, 2, 3]),
        (&["C"], &[2, 3, 4, 5]),
        (&["17", "ac", "ab"], &[0, 1, 4, 5]),
    ];
    for (names, failed) in cases {
        let loaded = load_with(LINKS, failing(names));
        let dead = (0..6).filter(|&link| loaded.problem.links()[link].capacity == 0.0);
        assert_eq!(dead.collect::<Vec<_>>(), failed, "{names:?}");
    }
    assert_says(&refusal_with(LINKS, failing(&["ab", "D"])), &["net: --fail \"D\" is no link", "A:B"]);
}

#[test]
fn a_stretch_is_that_of_the_whole_network() {
    let problem = load_with(LINKS, failing(&["ab"]).with_stretch(1.5)).problem;
    assert_eq!(problem.demands()[0].max_delay, Some(3.0));
}

#[test]
fn a_failed_nodes_demands_are_withdrawn_under_the_objective_that_was_asked_for() {
    let loaded = load_with(LINKS, failing(&["B"]));
    assert_eq!(rates(&loaded), [("A", "C", 4.0), ("B", "C", 0.0)]);
    assert_notes(&loaded, &["the node \"B\": took down 4 directed links, and withdrew its 1 demand"]);
    let worst = load_with(LINKS, failing(&["B"]).with_objective(Objective::WorstThroughput));
    assert_eq!(rates(&worst), [("A", "C", 4.0)]);
}

fn findings() -> Findings {
    let problem = load(LINKS).problem;
    let [mut duct, mut link] =
        ["duct", "=bc"].map(|name| Impact::new(Failure::named(&problem, name).unwrap()));
    (duct.hit, duct.cut_off, duct.after.status) = (6.0, 1, Status::Infeasible);
    duct.after.reason = Some("no path, for \"calls\"".into());
    (link.hit, link.own, link.lost, link.moved, link.too_slow) = (6.0, 0.5, Some(2.0), Some(3.5), 2);
    (link.after.status, link.after.value, link.after.carried) = (Status::Optimal, Some(8.0), Some(4.0));
    link.after.classes = vec![(0, 7.0), (3, 1.0)];
    let mut findings = Findings::default();
    (findings.base.status, findings.base.value, findings.base.bound) =
        (Status::Feasible, Some(9.0), Some(9.5));
    (findings.rows, findings.cases, findings.unfinished) = (vec![duct, link], 5, 3);
    (findings.base.carried, findings.stop) = (Some(6.0), Stop::TimeLimit);
    findings
}

#[test]
fn the_json_of_a_study_has_every_field_in_every_row() {
    let mut out = Vec::new();
    write_findings(&findings(), &mut out).unwrap();
    let expected = json!({
        "objective": "throughput", "stop": "time-limit", "cases": 5, "unfinished": 3, "notes": [],
        "base": {"status": "feasible", "value": 9.0, "bound": 9.5, "carried": 6.0, "classes": [], "reason": null},
        "rows": [
            {"kind": "risk", "name": "duct", "links": [0, 1, 2, 3], "hit": 6.0, "own": 0.0, "lost": null,
             "cut_off": 1, "too_slow": 0, "moved": null, "status": "infeasible", "value": null, "bound": null,
             "carried": null, "classes": [], "reason": "no path, for \"calls\""},
            {"kind": "link", "name": "=bc", "links": [2, 3], "hit": 6.0, "own": 0.5, "lost": 2.0,
             "cut_off": 0, "too_slow": 2, "moved": 3.5, "status": "optimal", "value": 8.0, "bound": null,
             "carried": 4.0, "classes": [{"priority": 0, "value": 7.0}, {"priority": 3, "value": 1.0}],
             "reason": null},
        ],
    });
    assert_eq!(serde_json::from_slice::<Value>(&out).unwrap(), expected);
}

#[test]
fn the_table_of_a_study_holds_no_formula() {
    let mut out = Vec::new();
    write_findings_csv(&findings(), &mut out).unwrap();
    let expected = [
        "kind,name,links,hit,own,lost,cut_off,too_slow,moved,status,value,bound,carried,classes,reason",
        r#"risk,duct,0 1 2 3,6,0,,1,0,,infeasible,,,,,"no path, for ""calls""""#,
        "link,'=bc,2 3,6,0.5,2,0,2,3.5,optimal,8,,4,0=7 3=1,",
    ];
    assert_eq!(String::from_utf8(out).unwrap().lines().collect::<Vec<_>>(), expected);
}
