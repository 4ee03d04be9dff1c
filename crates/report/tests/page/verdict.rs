//! What the page says of lost traffic, prices, upgrades and infeasibility.

use flowbound_model::{DemandId, LinkId, Objective, Problem, Solution, Status};
use flowbound_report::SolvePage;
use flowbound_report::brief::{Upgrade, Upgrades, link_states};

use crate::browser::Browser;
use crate::fixtures::{CITIES, html, solution_of, triangle};

fn open(problem: &Problem, solution: &Solution) -> Option<Browser> {
    Browser::open(&html(SolvePage::new(problem, solution)))
}

#[test]
fn only_a_flow_that_fits_whole_is_called_good() {
    let (mut problem, _) = triangle(CITIES);
    for (objective, offer, carried, tone, meaning) in [
        (Objective::Throughput, 100.0, 100.0, "good", "Every limit is met; no bound is known."),
        (Objective::Throughput, 147.0, 100.0, "warn", "47 Mbit/s is not carried; no bound is known."),
        (Objective::Congestion, 147.0, 147.0, "bad", "1 link is over capacity, at 147%; no bound is known."),
    ] {
        problem.set_objective(objective);
        problem.update_demand(DemandId::new(0), |demand| demand.rate = Some(offer)).unwrap();
        let mut solution = solution_of(&problem, [vec![(carried, vec![0])], vec![(9.0, vec![1])]]);
        solution.objective = objective;
        let Some(mut browser) = open(&problem, &solution) else { return };
        assert_eq!(browser.text("#meaning").trim(), meaning);
        assert_eq!(browser.text(&format!("#verdict .{tone}")), "feasible");
    }
}

#[test]
fn a_price_that_is_noise_or_on_a_link_with_room_is_not_shown() {
    let (problem, mut solution) = triangle(CITIES);
    (solution.links[2].price, solution.links[4].price) = (1e-4, 1.0);
    let price = |solution: &Solution| link_states(&problem, solution)[2].price;
    assert_eq!(price(&solution), 1e-4, "with the gap closed, a small price is real");
    solution.bound = Some(149.001);
    assert_eq!(price(&solution), 0.0);
    let Some(mut browser) = open(&problem, &solution) else { return };
    browser.click("#links .switch button:last-child");
    assert_eq!(browser.text("#links th:last-child"), "Price (upper bound)");
    assert_eq!(browser.text("#links td:last-child"), "1 – – – – –");
}

#[test]
fn links_that_pay_together_share_a_row_and_show_on_the_map() {
    let (problem, solution) = triangle(CITIES);
    let best = vec![Upgrade { links: [2, 4].map(LinkId::new).into(), gain: 40.0, value: 189.0 }];
    let upgrades = Upgrades { best, remark: Some("the search stopped".into()) };
    let page = SolvePage::new(&problem, &solution).with_upgrades(&upgrades);
    let Some(mut browser) = Browser::open(&html(page)) else { return };
    assert_eq!(
        browser.texts("#upgrades p, #upgrades td"),
        ["The search stopped.", "West → North together with North → East", "120 Mbit/s", "40", "189"]
    );
    browser.click("#upgrades tbody button");
    assert_eq!(browser.texts("#inspector li a"), ["West → North", "North → East"]);
    assert!(browser.map_pixels("--series-0") > 500);
}

#[test]
fn an_infeasible_page_labels_the_bottleneck_and_leads_with_the_demands_at_fault() {
    let (mut problem, mut solution) = triangle(CITIES);
    // The larger demand is the innocent one. The other has no path in time but the base.
    problem.update_demand(DemandId::new(0), |demand| demand.min_rate = Some(130.0)).unwrap();
    let backup = |it: &mut flowbound_model::Demand| {
        (it.rate, it.min_rate, it.max_delay) = (None, Some(101.0), Some(12.0))
    };
    problem.update_demand(DemandId::new(1), backup).unwrap();
    (solution.status, solution.value, solution.bound, solution.gap) = (Status::Infeasible, None, None, None);
    solution.demands.clear();
    solution.links.fill(Default::default());
    (solution.links[1].price, solution.links[0].price) = (1.0, 1e-9);
    let Some(mut browser) = open(&problem, &solution) else { return };
    assert_eq!(
        browser.texts("#inspector h3, #inspector a"),
        ["Bottleneck", "East → West", "Demands at fault", "backup (East → West)"]
    );
    assert_eq!(browser.texts("#demands + #links td")[..2], ["East → West", "Bottleneck"]);
    assert!(browser.map_pixels("--load-full") > 500);
    browser.click("#demands .switch button:last-child");
    assert_eq!(browser.texts("#demands .badge"), ["At fault", "No flow"]);
    assert!(browser.text("#demands td").starts_with("backup"));
}
