//! What the page says of tags, rules, classes and steps.

use flowbound_model::{Class, Demand, DemandId, Link, LinkId, Problem, Solution, Status};
use flowbound_report::SolvePage;
use flowbound_report::brief::{Score, meaning};

use crate::browser::Browser;
use crate::fixtures::{CITIES, html, solution_of, triangle};

fn class(priority: u32, value: f64) -> Class {
    let mut class = Class::default();
    (class.priority, class.value, class.bound, class.gap) = (priority, value, Some(value), Some(0.0));
    class
}

#[test]
fn the_page_shows_classes_tags_rules_and_steps() {
    let (mut problem, _) = triangle(CITIES);
    problem.update_link(LinkId::new(2), |link| link.tags = vec!["<sea>".into(), "old".into()]).unwrap();
    problem.update_link(LinkId::new(2), |link| link.risks = vec!["duct".into()]).unwrap();
    let ruled = |demand: &mut Demand| {
        *demand = demand.clone().with_avoid(["old"]).with_max_hops(3).with_max_paths(2).with_priority(7);
    };
    problem.update_demand(DemandId::new(0), ruled).unwrap();
    problem.set_split_steps(Some(4)).and(problem.set_max_utilisation(0.5)).unwrap();
    let mut solution = solution_of(&problem, [vec![(40.0, vec![0])], vec![(9.0, vec![1])]]);
    solution.demands.iter_mut().for_each(|routing| routing.paths[0].steps = Some(4));
    solution.classes = vec![class(0, 9.0), class(7, 40.0)];
    let Some(mut browser) = Browser::open(&html(SolvePage::new(&problem, &solution))) else { return };
    for (address, parts) in [
        ("all", &["riority 7: value 40, bound 40, gap 0%; carries 40 Mbit/s", "full at 50%"][..]),
        ("demand=0", &["Priority 7", "Avoids old", "Hop limit 3", "Path limit 2", "4 of 4 steps"]),
        ("link=2", &["Tags <sea>, old", "Risks duct", "Usable"]),
    ] {
        browser.eval(&format!(
            "location.hash = {address:?}; dispatchEvent(new HashChangeEvent(\"hashchange\"))"
        ));
        let text = browser.text("#notes li, #inspector dt, #inspector dd, #inspector .figures");
        parts.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in {text:?}"));
    }
}

#[test]
fn a_rounded_plan_with_a_small_gap_does_not_read_as_a_failure() {
    let (mut problem, mut solution) = triangle(CITIES);
    (solution.status, solution.gap) = (Status::Feasible, Some(0.002));
    let words = |problem: &_| meaning(&solution, Score::of(problem, &solution).as_ref());
    assert!(words(&problem).ends_with("the gap is open"));
    problem.set_split_steps(Some(4)).unwrap();
    assert!(words(&problem).ends_with("the plan is proved to be within 0.2% of the best"));
}

#[test]
fn a_demand_that_its_rules_leave_no_path_is_at_fault() {
    let mut builder = Problem::builder();
    let [a, b, c] = ["A", "B", "C"].map(|name| builder.node(name));
    builder.add_link(Link::new(a, b, 9.0, 1.0).with_tags(["sea"]));
    builder.add_link(Link::new(b, c, 9.0, 1.0));
    let free = Demand::new(a, c).with_min_rate(1.0);
    for demand in [free.clone().with_max_hops(1), free.clone().with_avoid(["sea"]), free] {
        builder.add_demand(demand);
    }
    let (problem, mut solution) = (builder.build().unwrap(), Solution::default());
    solution.status = Status::Infeasible;
    let Some(mut browser) = Browser::open(&html(SolvePage::new(&problem, &solution))) else { return };
    browser.click("#demands .switch button:last-child");
    assert_eq!(browser.texts("#demands .badge"), ["At fault", "At fault", "No flow"]);
}
