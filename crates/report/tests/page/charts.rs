//! The page of charts.

use flowbound_report::{Chart, ChartPage};

use crate::browser::Browser;

fn open(charts: impl IntoIterator<Item = Chart>) -> Option<Browser> {
    let mut html = Vec::new();
    charts.into_iter().fold(ChartPage::new("Sweep"), ChartPage::with_chart).write(&mut html).unwrap();
    Browser::open(&html)
}

#[test]
fn a_line_breaks_at_a_missing_point_and_its_table_shows_a_dash() {
    let chart = Chart::lines("Value", "Rate", "Delay (ms)", [1.0, 2.0, 3.0, 4.0])
        .with_series("exact", [Some(10.0), None, Some(30.0), Some(35.0)])
        .with_series("<b>pass", [5.0, f64::NAN]);
    let Some(mut browser) = open([chart]) else { return };
    assert_eq!(
        browser.texts("h2, .plot .label, .legend span"),
        ["Value", "Rate", "Delay (ms)", "exact", "<b>pass"]
    );
    assert_eq!(browser.text("td"), "1 10 5 2 – – 3 30 – 4 35 –");
    assert_eq!(
        browser.eval("document.querySelector('.plot .line').getAttribute('d').replace(/[^ML]/g, '')"),
        "MML"
    );
}

#[test]
fn bars_are_as_tall_as_their_figures() {
    let chart = Chart::bars("Value", "Algorithm", "Value", ["exact", "greedy", "pass"])
        .with_series("Value", [Some(300.0), None, Some(-100.0)]);
    let Some(mut browser) = open([chart]) else { return };
    let heights =
        browser.eval("[...document.querySelectorAll('.plot rect')].map(bar => bar.getBBox().height)");
    assert!((heights[0].as_f64().unwrap() / heights[1].as_f64().unwrap() - 3.0).abs() < 1e-3, "{heights}");
    assert_eq!(browser.texts(".plot .figure"), ["300", "–", "-100"]);
    assert!(browser.texts(".legend").is_empty(), "a legend would only repeat the title");
}

#[test]
fn empty_level_and_extreme_figures_still_get_an_axis() {
    let figures: [&[f64]; 6] = [&[], &[0.0], &[1.0, 1.0], &[-3.0, -3.0], &[1e-30, 1e30], &[1e9, 1e9 + 1e-6]];
    let charts = figures.iter().flat_map(|ys| {
        let lines = Chart::lines("", "", "", ys.iter().copied()).with_series("", ys.iter().copied());
        let bars = Chart::bars("", "", "", ys.iter().map(f64::to_string)).with_series("", ys.iter().copied());
        [lines.clone(), lines.with_log_scale(), bars.clone(), bars.with_log_scale()]
    });
    let Some(mut browser) = open(charts) else { return };
    let ticks =
        "[...document.querySelectorAll('.plot')].map(plot => plot.querySelectorAll('.y-tick').length)";
    let ticks: Vec<usize> = serde_json::from_value(browser.eval(ticks)).unwrap();
    assert!(ticks.len() == 24 && ticks.iter().all(|count| (2..=9).contains(count)), "{ticks:?}");
}

#[test]
fn a_flow_that_breaks_a_limit_is_hollow_and_marked_in_the_table() {
    let bars = Chart::bars("Value", "", "", ["exact", "pass"]).with_series("Value", [231.0, 447.0]);
    let Some(mut browser) = open([bars.with_breaches([false, true])]) else { return };
    assert_eq!(browser.texts(".plot rect.breach"), ["Value, pass: 447 (breaks a limit)"]);
    assert_eq!(
        browser.eval("getComputedStyle(document.querySelector('.plot .breach')).fill"),
        "rgb(255, 255, 255)"
    );
    assert_eq!(browser.texts("td:last-child"), ["231", "breaks a limit447"]);
    assert_eq!(browser.text(".legend"), "hollow: the flow breaks a limit");
}

#[test]
fn an_algorithm_keeps_its_colour_whichever_others_are_drawn() {
    let lines = |names: &[&str]| {
        names.iter().fold(Chart::lines("", "", "", [1.0]), |chart, name| chart.with_series(name, [1.0]))
    };
    let bars = Chart::bars("", "", "", ["greedy", "exact"]).with_series("", [1.0, 1.0]);
    let Some(mut browser) = open([lines(&["greedy"]), lines(&["other", "exact"]), bars]) else { return };
    let colours = "[...document.querySelectorAll('.plot .line, .plot rect')]
        .map(it => (it.getAttribute('stroke') ?? it.getAttribute('fill')).match(/\\d/)).join(' ')";
    assert_eq!(browser.eval(colours), "4 1 0 4 0");
}
