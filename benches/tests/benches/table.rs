//! The real binary, on small generated problems.

use std::process::Command;

use flowbound::generate::Shape;
use flowbound_benches::fixtures;

use crate::binary::{body, column, printed, rows, run};

#[test]
fn the_table_shows_every_method_on_the_same_problem() {
    let rows = rows("--nodes 12 --algorithm pass --gap 0 --repeat 2");
    let methods = ["Flowbound", "arc-flow LP", "textbook column generation", "four shortest paths"];
    assert_eq!(column(&rows, 1), methods);
    let ratios: Vec<f64> =
        rows.iter().map(|row| row[4].parse::<f64>().unwrap() / rows[0][4].parse::<f64>().unwrap()).collect();
    assert!(ratios[..3].iter().all(|ratio| (ratio - 1.0).abs() < 1e-6) && ratios[3] < 1.0 + 1e-6, "{rows:?}");
    assert_eq!(rows[0][6], "1.00 x");
    assert!(!cfg!(target_os = "linux") || rows.iter().all(|row| row[3].ends_with(" MB")), "{rows:?}");
}

#[test]
fn a_capped_baseline_shows_only_a_lower_limit_on_its_time() {
    let rows = rows("--nodes 40 --baselines arc-flow --cap 0.000001");
    assert_eq!(rows[1][2], "> 0.000001");
    assert!(rows[1][6].starts_with("> "), "{rows:?}");
}

#[test]
fn a_baseline_that_cannot_run_says_why_in_its_row() {
    let rows = rows("--nodes 8 --objective worst-throughput --baselines textbook");
    assert!(rows[1][2].starts_with("not run"), "{rows:?}");
}

#[test]
fn a_file_is_timed_under_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("metro.json");
    std::fs::write(&path, fixtures::json(&fixtures::wan(10))).unwrap();
    assert_eq!(column(&rows(&format!("{} --baselines none", path.display())), 0), ["metro"]);
}

#[test]
fn bad_input_is_refused_before_anything_is_timed() {
    for (arguments, culprit) in [
        ("absent.json", "absent.json"),
        ("--gap 2", "gap"),
        ("--cap 0", "--cap"),
        ("rules --tagged 1.5", "--tagged"),
        ("splitting --max-paths 1,0", "--max-paths"),
        ("splitting --split-steps 1025", "--split-steps"),
        ("fairness --reference true", "exact"),
        ("survey --size 0", "--size"),
        ("survey --size 1e300", "--size"),
        ("survey --shapes star", "fat-tree"),
        ("survey --questions why", "worst-delay"),
    ] {
        let output = run(arguments);
        assert!(!output.status.success() && output.stdout.is_empty(), "{arguments}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(culprit), "{output:?}");
    }
}

#[test]
fn threads_compares_the_answers() {
    assert_eq!(column(&rows("threads --nodes 20"), 4), ["identical"]);
}

#[test]
fn scaling_takes_a_tenth_of_the_demands_and_then_all() {
    let rows = rows("scaling --nodes 20 --demands 300");
    assert_eq!(column(&rows, 0), ["20 nodes, 30 demands", "20 nodes, 300 demands"]);
}

#[test]
fn resolve_tries_no_change_and_then_drifts() {
    let rows = rows("resolve --nodes 20 --trials 2");
    let is_drift: Vec<_> = rows.iter().map(|row| row[1].contains("rates move")).collect();
    assert_eq!(is_drift, [false, true, true]);
    assert_eq!(rows[0][7].trim_end_matches('%').parse::<f64>().unwrap(), 0.0);
}

#[test]
fn failures_counts_the_loaded_links_and_the_calm_ones() {
    let rows = rows("failures --nodes 14 --cold 3 --top 2");
    let [links, loaded] = [1, 2].map(|column| rows[0][column].parse::<usize>().unwrap());
    assert!(0 < loaded && loaded <= links && rows[0][8].ends_with('%'), "{rows:?}");
}

#[test]
fn variants_solves_three_different_problems() {
    let rows = rows("variants --nodes 12");
    assert_eq!(column(&rows, 1), ["as it is", "log utility", "congestion"]);
    assert!(rows[0][4] != rows[1][4] && rows[1][4] != rows[2][4] && rows[0][4] != rows[2][4], "{rows:?}");
}

#[test]
fn deadline_says_whether_the_limit_struck() {
    let rows = rows("deadline --nodes 20 --limits 0.000000001,1000");
    assert_eq!(column(&rows, 1), ["time-limit", "finished"]);
}

#[test]
fn the_survey_answers_all_thirteen_questions() {
    let text = printed("survey --shapes rings --size 0.002 --limit 1000");
    let rows = body(&text);
    assert_eq!(rows[0][..3], ["rings", "20", "40"]);
    assert_eq!(rows[0][3..].iter().filter(|cell| cell.parse::<f64>().is_ok()).count(), 13, "{text}");
    assert!(text.contains("\n\nUnfinished: 0 of 13. Geometric mean: "), "{text}");
}

#[test]
fn the_survey_covers_every_shape_and_brackets_what_the_limit_cut_short() {
    let text = printed("survey --questions flood --size 0.005 --seed 3 --limit 0.000000001");
    let rows = body(&text);
    assert_eq!(column(&rows, 0), Shape::ALL.iter().map(|shape| shape.name()).collect::<Vec<_>>());
    assert!(column(&rows, 3).iter().all(|cell| cell.starts_with('[')), "{text}");
    assert!(text.contains("Unfinished: 10 of 10."), "{text}");
}

#[test]
fn the_survey_can_keep_its_problems_and_cut_each_solve_halfway() {
    let folder = tempfile::tempdir().unwrap();
    let flags = "--shapes rings --questions busy --size 0.002 --halfway --keep";
    let rows = rows(&format!("survey {flags} {}", folder.path().display()));
    assert!(rows[0][3].contains(", halfway ") && folder.path().join("rings.busy.json").exists(), "{rows:?}");
}

#[test]
fn the_environment_varies_the_engines_parameters() {
    let tuned = |tuning: &str| {
        let mut table = Command::new(env!("CARGO_BIN_EXE_table"));
        let arguments = "--nodes 20 --baselines none --gap 0.05".split(' ');
        table.args(arguments).env("FLOWBOUND_PARAMS", tuning).output().unwrap()
    };
    // A small problem is solved to the end, whatever the gap.
    let gap = |tuning| body(&String::from_utf8_lossy(&tuned(tuning).stdout))[0][5].parse::<f64>().unwrap();
    assert!(gap("") < 1e-8 && gap("control.small_problem=0") > 1e-8);
    assert!(String::from_utf8_lossy(&tuned("control.smell=0").stderr).contains("control.smell"));
}
