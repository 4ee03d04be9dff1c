//! The pages on a narrow screen.

use flowbound_report::{Chart, ChartPage, SolvePage};

use crate::browser::Browser;
use crate::fixtures::{html, triangle};

/// The text of each cell or control that leaves the screen, and of each control too low for a finger.
const MISFITS: &str = "[...document.querySelectorAll('td, th, button, input')].filter(it => {
    const { left, right, width, height } = it.getBoundingClientRect();
    return width && (left < 0 || right > innerWidth || (it.matches('button, input') && height < 32));
}).map(it => it.textContent).join()";

pub fn open_on_a_phone(page: &[u8]) -> Option<Browser> {
    let mut browser = Browser::open(page)?;
    browser.narrow_to(375);
    assert_eq!(browser.eval(MISFITS), "");
    assert_eq!(browser.eval("document.documentElement.scrollWidth <= innerWidth"), true);
    Some(browser)
}

#[test]
fn a_solves_tables_and_buttons_fit_and_work() {
    let (problem, solution) = triangle(["Frankfurt_am_Main_core_router_number_one_west", "North", "East"]);
    let Some(mut browser) = open_on_a_phone(&html(SolvePage::new(&problem, &solution))) else { return };
    browser.click("#links .switch button:last-child");
    browser.click("#links th:nth-child(5) button");
    assert_eq!(browser.text("#links td:nth-child(5)"), "10 ms 10 ms 8 ms 8 ms 7 ms 7 ms");
    browser.click("#demands tbody button");
    assert!(browser.text("#inspector h2").starts_with("video"));
}

#[test]
fn a_wide_table_of_a_chart_fits_and_turns_its_pages() {
    let xs = || (1..=12).map(f64::from);
    let line = |chart: Chart, name| chart.with_series(name, xs().map(|x| x * 1e8)).with_breaches([true; 12]);
    let chart =
        ["exact", "pass", "pass-m", "pass-t"].into_iter().fold(Chart::lines("Value", "Rate", "", xs()), line);
    let mut page = Vec::new();
    ChartPage::new("Sweep").with_chart(chart).write(&mut page).unwrap();
    let Some(mut browser) = open_on_a_phone(&page) else { return };
    browser.click(".pager button:last-child");
    assert_eq!(browser.texts("td:first-child"), ["11", "12"]);
}
