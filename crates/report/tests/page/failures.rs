//! The page for a study of failures.

use flowbound_model::{Failure, Findings, Impact, LinkId, Objective, Problem, Standing, Status, Stop};
use flowbound_report::FailuresPage;

use crate::browser::Browser;
use crate::fixtures::{CITIES, triangle};
use crate::phone::open_on_a_phone;

const DUCT: &str = "<b>the_long_duct_that_runs_under_the_northern_railway_line</b>";

/// Of the 149 Mbit/s that the triangle carries, its base is worth 109, and one side is made out to be spare.
fn study() -> (Problem, Findings) {
    let (mut problem, solution) = triangle(CITIES);
    for link in [0, 2] {
        problem.update_link(LinkId::new(link), |link| link.risks = vec![DUCT.into()]).unwrap();
    }
    let mut findings = Findings::default();
    findings.base = Standing::of(&solution);
    let row = |(name, hit, lost): (&str, f64, Option<f64>)| {
        let mut row = Impact::new(Failure::named(&problem, name).unwrap());
        (row.hit, row.lost, row.moved) = (hit, lost, lost.map(|_| 9.0));
        row.after.value = lost.map(|lost| 149.0 - lost);
        row.after.status = if lost.is_some() { Status::Optimal } else { Status::Infeasible };
        row.after.reason = lost.is_none().then(|| "the video has no path".into());
        row
    };
    let rows = [
        ("North:East", 40.0, Some(0.0)),
        ("West:North", 40.0, Some(40.0)),
        ("West:East", 109.0, Some(100.0)),
        (DUCT, 149.0, None),
    ];
    (findings.rows, findings.cases) = (rows.map(row).into(), rows.len());
    findings.sort();
    (problem, findings)
}

fn html((problem, findings): &(Problem, Findings)) -> Vec<u8> {
    let mut html = Vec::new();
    FailuresPage::new(problem, findings).write(&mut html).unwrap();
    html
}

#[test]
fn the_table_is_worst_first_and_the_map_is_coloured_by_harm() {
    let Some(mut browser) = Browser::open(&html(&study())) else { return };
    assert_eq!(browser.texts("td:first-child"), [DUCT, "West:East", "West:North"]);
    assert_eq!(browser.texts("td[data-title=Harm]"), ["no plan", "67.1%", "26.8%"]);
    let colours = ["--load-full", "--load-high", "--load-low", "--load-half", "--load-over"];
    assert_eq!(colours.map(|colour| browser.map_pixels(colour) > 100), [true, true, true, false, false]);
    assert!(browser.text("#map-legend").contains("up to 67.1%"));
    assert_eq!(browser.text("#reason"), "");
    assert!(browser.text("#meaning").contains("1 leaves no plan"));

    browser.click("#failures tbody button");
    assert_eq!(browser.text("#inspector p"), "The video has no path.");
    assert_eq!(browser.texts("#inspector li").len(), 4);
    browser.click("#inspector li a");
    let facts = browser.text("#inspector dt, #inspector dd");
    assert!(facts.contains("Hit 109 Mbit/s Lost 100 Mbit/s") && facts.contains(DUCT), "{facts}");
}

#[test]
fn a_link_that_is_not_listed_does_not_pass_for_harmless() {
    let mut study = study();
    study.1.rows.truncate(2);
    (study.1.unfinished, study.1.stop) = (2, Stop::TimeLimit);
    let Some(mut browser) = Browser::open(&html(&study)) else { return };
    assert!(browser.text("#reason").contains("incomplete: the time limit left 2 of 4 failures untried"));
    assert!(browser.text("#verdict").contains("worst so far"));
    assert!(browser.map_pixels("--load-idle") > 100 && browser.map_pixels("--load-low") == 0);

    study.1.rows.truncate(1);
    study.1.rows[0].after.status = Status::Unknown;
    let Some(mut browser) = Browser::open(&html(&study)) else { return };
    assert!(browser.map_pixels("--load-over") > 100);
    assert_eq!(browser.texts("td[data-title=Harm]"), ["none found"]);
}

#[test]
fn harm_follows_the_objective_and_the_class_that_suffers_most() {
    let mut study = study();
    let Findings { objective, base, rows, .. } = &mut study.1;
    (*objective, base.value, base.classes) = (Objective::Delay, Some(10.0), vec![(0, 4.0), (1, 6.0)]);
    (rows[1].after.classes, rows[2].after.classes) = (vec![(0, 5.0), (1, 6.6)], vec![(0, 4.0), (1, 9.0)]);
    (rows[1].after.value, rows[2].after.value) = (Some(11.6), Some(13.0));
    (rows[3].after.value, rows[3].lost) = (Some(10.0), Some(14.9));
    let Some(mut browser) = Browser::open(&html(&study)) else { return };
    assert_eq!(browser.texts("td[data-title=Harm]"), ["no plan", "25%", "50%", "10%"]);
}

#[test]
fn it_fits_and_works_on_a_phone() {
    let Some(mut browser) = open_on_a_phone(&html(&study())) else { return };
    browser.click("#failures .switch button:last-child");
    browser.click("#failures tbody tr:last-child button");
    assert_eq!(browser.text("#inspector h2"), "North:East");
}

#[test]
fn findings_about_another_network_are_refused() {
    assert!(FailuresPage::new(&Problem::default(), &study().1).write(Vec::new()).is_err());
}
