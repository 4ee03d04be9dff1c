//! The modes `rules`, `splitting` and `fairness` of the real binary, on tiny generated problems.

use crate::binary::{body, column, printed, rows};

fn figures(rows: &[Vec<String>], index: usize) -> Vec<f64> {
    column(rows, index).iter().map(|cell| cell.trim_end_matches('%').parse().unwrap()).collect()
}

#[test]
fn rules_can_only_lower_the_throughput() {
    let rows = rows("rules --nodes 12 --tagged 0.3 --gap 0");
    assert_eq!(column(&rows, 1), ["plain", "fewest hops + 2", "10 avoid sets"]);
    assert_eq!(rows[0][4], "1.00 x");
    let values = figures(&rows, 5);
    assert!(values[1] <= values[0] * (1.0 + 1e-6) && values[2] < values[0], "{rows:?}");
}

#[test]
fn splitting_sets_each_limit_beside_its_shortcut() {
    let rows = rows("splitting --nodes 6 --gap 0.01");
    let variants = [
        "free",
        "max paths 1",
        "max paths 1: heaviest paths, rates by LP",
        "max paths 4",
        "max paths 4: heaviest paths, rates by LP",
        "split steps 16",
        "split steps 16: largest remainders, rates by LP",
    ];
    assert_eq!(column(&rows, 1), variants);
    let values = figures(&rows, 5);
    for (value, distance) in values.iter().zip(figures(&rows, 6)) {
        assert!((distance - 100.0 * (1.0 - value / values[0])).abs() < 1e-3, "{rows:?}");
    }
}

#[test]
fn the_shortcuts_row_says_how_it_got_its_rates_or_why_it_has_none() {
    let shortcut = |flags| {
        rows(&format!("splitting --nodes 6 --gap 0.05 --max-paths 2 --split-steps 1 {flags}")).remove(2)
    };
    assert!(shortcut("--cap 0.000000001")[1].ends_with("scaled down"));
    assert!(shortcut("--objective congestion")[1].ends_with("at the full rate"));
    assert!(shortcut("--objective worst-throughput")[2].starts_with("not run"));
}

#[test]
fn max_min_matches_the_exact_rates_and_water_filling_does_not() {
    let rows = rows("fairness --nodes 8 --reference exact");
    assert_eq!(column(&rows, 1)[..2], ["plain throughput", "3 classes"]);
    assert_eq!(rows.len(), 8);
    for (group, name) in rows[2..].chunks(3).zip(["max-min by weight", "max-min by rate"]) {
        assert_eq!(
            column(group, 1),
            [&format!("{name}: reference, one run"), name, &format!("{name}: water-filling")]
        );
        let fairness = figures(&group[1..], 7);
        assert!(fairness[0] > 0.999 && fairness[1] > 0.0 && fairness[1] < fairness[0], "{rows:?}");
    }
}

#[test]
fn the_fine_reference_is_not_passed_off_as_the_true_rates() {
    let text = printed("fairness --nodes 6");
    assert!(text.lines().next().unwrap().contains("not the true rates"), "{text}");
    assert_eq!(body(&text)[3][8], "0");
}

#[test]
fn without_a_reference_there_is_no_fairness() {
    assert_eq!(column(&rows("fairness --nodes 6 --reference none"), 7), ["-"; 6]);
}
