//! The page for a solve.

use std::io::ErrorKind;

use flowbound_model::{DemandId, LinkId, Problem, Solution, Status};
use flowbound_report::{Sample, SolvePage};

use crate::browser::Browser;
use crate::fixtures::{CITIES, html, triangle};

const LINK_NAMES: &str = "#links td:first-child";

fn open((problem, solution): (Problem, Solution)) -> Option<Browser> {
    Browser::open(&html(SolvePage::new(&problem, &solution)))
}

#[test]
fn the_page_opens_with_the_verdict_and_its_charts() {
    let (problem, mut solution) = triangle(CITIES);
    solution.gap = Some(4e-12);
    let history = [(0.1, None, 209.0), (0.2, Some(100.0), 200.0), (0.3, Some(120.0), 150.0)]
        .map(|(seconds, value, bound)| Sample::new(seconds, value, Some(bound)));
    let page = SolvePage::new(&problem, &solution).with_history(&history);
    let Some(mut browser) = Browser::open(&html(page)) else { return };
    assert_eq!(
        browser.text("#verdict").trim(),
        "carried 149 Mbit/s of 209 offered (71.3%) optimal value 149 bound 149 gap 0%"
    );
    assert_eq!(browser.texts(".chart h2"), ["Delay against limit", "Convergence", "Gap"]);
    assert_eq!(browser.text(".chart:nth-child(1) td:last-child"), "0 0 0 0 71.4286 0 0 28.5714 0 0");
    assert_eq!(browser.text(".chart:nth-child(3) td:last-child"), "– 0.5 0.2");
}

#[test]
fn choosing_a_demand_shows_its_paths_in_the_panel_and_on_the_map() {
    let Some(mut browser) = open(triangle(CITIES)) else { return };
    assert_eq!(browser.map_pixels("--series-1"), 0);
    browser.click("#demands tbody button");
    assert_eq!(browser.text("#inspector h2"), "video (West → East)");
    assert_eq!(browser.texts(".path b"), ["100 Mbit/s", "10 ms", "40 Mbit/s", "15 ms"]);
    assert_eq!(browser.texts(".path .muted"), ["50% of the limit", "75% of the limit"]);
    assert_eq!(browser.texts(".path details"), ["1 linkWest → East", "2 linksWest → North → East"]);
    assert!(browser.map_pixels("--series-0") > 500 && browser.map_pixels("--series-1") > 500);
    browser.press("Escape");
    assert_eq!(browser.map_pixels("--series-1"), 0);
}

#[test]
fn choosing_a_link_on_the_map_shows_its_users_and_its_price() {
    let Some(mut browser) = open(triangle(CITIES)) else { return };
    browser.click_beside("#map", [0.0, 3.0]);
    assert_eq!(browser.text("#inspector h2"), "West → East");
    assert_eq!(
        browser.texts("#inspector dd")[..4],
        ["100 Mbit/s (100%)", "100 Mbit/s", "10 ms", "at most 1 per Mbit/s"]
    );
    assert_eq!(browser.texts(".entries li > *"), ["video (West → East)", "100 Mbit/s"]);
    browser.click_beside("#map", [0.0, -3.0]);
    assert_eq!(browser.texts(".entries li > *"), ["backup (East → West)", "9 Mbit/s"]);
}

#[test]
fn the_map_zooms_pans_and_returns() {
    let Some(mut browser) = open(triangle(CITIES)) else { return };
    let whole = browser.map_pixels("--load-full");
    browser.click("#zoom-out");
    assert!(browser.map_pixels("--load-full") < whole);
    browser.focus("#map");
    (0..20).for_each(|_| browser.press("ArrowUp"));
    assert_eq!(browser.map_pixels("--load-full"), 0);
    browser.press("0");
    assert_eq!(browser.map_pixels("--load-full"), whole);
}

#[test]
fn tables_filter_sort_and_search() {
    let Some(mut browser) = open(triangle(CITIES)) else { return };
    assert_eq!(browser.texts(LINK_NAMES), ["West → East", "West → North"]);
    assert_eq!(browser.texts("#demands td:nth-child(3)"), ["60 Mbit/s"]);
    browser.click("#links .switch button:last-child");
    browser.click("#links th:nth-child(5) button");
    assert_eq!(browser.text("#links td:nth-child(5)"), "10 ms 10 ms 8 ms 8 ms 7 ms 7 ms");
    browser.click("#links th:nth-child(5) button");
    assert_eq!(browser.text("#links td:nth-child(5)"), "7 ms 7 ms 8 ms 8 ms 10 ms 10 ms");
    browser.type_into("#links input", "nOrth west");
    assert_eq!(browser.texts(LINK_NAMES), ["West → North", "North → West"]);
    browser.type_into("#links input", "nowhere");
    assert_eq!(browser.texts(LINK_NAMES), ["Nothing matches."]);
}

#[test]
fn tables_work_from_the_keyboard() {
    let Some(mut browser) = open(triangle(CITIES)) else { return };
    browser.focus("#links th:last-child button");
    for key in ["Tab", "ArrowDown", "Enter"] {
        browser.press(key);
    }
    assert_eq!(browser.text("#inspector:focus h2"), "West → North");
}

#[test]
fn hostile_names_stay_text() {
    let names = [
        "</script><script>window.ran=1</script>",
        "<!--<script>\"'&amp;",
        "<img src=x onerror=window.ran=1>",
    ];
    let (mut problem, mut solution) = triangle(names);
    problem.update_demand(DemandId::new(0), |demand| demand.name = Some("a\u{202e}\0".into())).unwrap();
    solution.notes.push(names[2].into());
    let page = SolvePage::new(&problem, &solution).with_title(names[0]);
    let Some(mut browser) = Browser::open(&html(page)) else { return };
    browser.click("#demands tbody button");
    assert_eq!(browser.text("#inspector h2"), format!("a\\u{{202e}}\\u{{0}} ({} → {})", names[0], names[2]));
    assert_eq!(browser.texts("h1, #notes li, .path a"), [names[0], names[2], names[2], names[1], names[2]]);
    assert_eq!(browser.eval("[window.ran, document.images.length, document.scripts.length].join()"), ",0,2");
}

#[test]
fn a_solve_without_a_flow_shows_the_reason() {
    for status in [Status::Infeasible, Status::Unknown] {
        let mut solution = Solution::default();
        (solution.status, solution.reason) = (status, Some("<video> needs 200 Mbit/s".into()));
        let Some(mut browser) = open((triangle(CITIES).0, solution)) else { return };
        assert_eq!(browser.text("#verdict").trim(), status.name());
        assert_eq!(browser.text("#reason:not([hidden])"), "<video> needs 200 Mbit/s");
        browser.click("#demands tbody button");
        assert_eq!(browser.text("#inspector p"), "No path carries this demand.");
    }
}

#[test]
fn a_broken_limit_and_an_infinite_value_are_shown() {
    let (mut problem, mut solution) = triangle(CITIES);
    problem.update_demand(DemandId::new(0), |demand| demand.max_delay = Some(12.0)).unwrap();
    problem
        .update_demand(DemandId::new(1), |demand| (demand.rate, demand.min_rate) = (None, Some(10.0)))
        .unwrap();
    (solution.status, solution.value) = (Status::Relaxed, Some(f64::NEG_INFINITY));
    let Some(mut browser) = open((problem, solution)) else { return };
    assert_eq!(browser.texts("#verdict b")[1], "-∞");
    assert_eq!(browser.texts("#demands .badge"), ["Too slow", "Below minimum"]);
    assert_eq!(browser.texts(".chart .legend span"), ["Within the limit", "Over the limit"]);
}

#[test]
fn an_empty_problem_gets_a_page() {
    let Some(mut browser) = open(Default::default()) else { return };
    browser.click("#map");
    assert_eq!(browser.texts("td"), ["None.", "None."]);
}

#[test]
fn the_solution_of_another_problem_is_refused() {
    let (problem, solution) = triangle(CITIES);
    let spoilers: [fn(&mut Solution); 4] = [
        |solution| solution.demands.clear(),
        |solution| solution.links.truncate(2),
        |solution| solution.demands[0].paths[0].links[0] = LinkId::new(99),
        |solution| solution.demands[0].paths[1].links.reverse(),
    ];
    for spoil in spoilers {
        let mut wrong = solution.clone();
        spoil(&mut wrong);
        let refusal = SolvePage::new(&problem, &wrong).write(Vec::new()).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::InvalidInput);
    }
}
