//! Large problems.

use flowbound_model::{Demand, Link, Problem};
use flowbound_report::SolvePage;

use crate::browser::Browser;
use crate::fixtures::{html, solution_of};

const MAX_BYTES: usize = 10_000_000;

/// The page for a ring without coordinates, where each demand runs 50 links and each third one is split.
fn ring(nodes: usize, demands: usize, name_length: usize) -> Vec<u8> {
    let mut builder = Problem::builder();
    let ids: Vec<_> = (0..nodes).map(|node| builder.node(&format!("router-{node}"))).collect();
    for node in 0..nodes {
        for (step, delay) in [(1, 1.234), (1, 1.567), (2, 3.0)] {
            builder.add_link(Link::new(ids[node], ids[(node + step) % nodes], 1e9, delay));
        }
    }
    let rate = |index: usize| 1_000.123_456 + index as f64;
    for index in 0..demands {
        let demand = Demand::new(ids[index % nodes], ids[(index + 50) % nodes]).with_max_delay(98.7654);
        builder.add_demand(demand.with_rate(2.0 * rate(index)).with_name(format!("{index:0name_length$}")));
    }
    let problem = builder.build().unwrap();
    let paths = |index: usize| {
        let path = |lane| (rate(index), (index..index + 50).map(|node| 3 * (node % nodes) + lane).collect());
        (0..=usize::from(index.is_multiple_of(3))).map(path).collect()
    };
    html(SolvePage::new(&problem, &solution_of(&problem, (0..demands).map(paths))))
}

#[test]
fn a_world_sized_page_lists_every_demand_within_ten_megabytes() {
    let page = ring(3815, 30_000, 12);
    assert!(page.len() < MAX_BYTES, "{}", page.len());
    let Some(mut browser) = Browser::open(&page) else { return };
    assert_eq!(browser.texts("#demands .switch button"), ["Falling short (20,000)", "All (30,000)"]);
    assert_eq!(browser.text("#notes"), "");
    browser.click("#demands .pager button:last-child");
    assert_eq!(browser.text("#demands .pager span"), "11–20 of 20,000");
    browser.type_into("#demands input", "000000029999");
    browser.click("#demands tbody button");
    assert_eq!(browser.texts(".path a").len(), 50);
}

#[test]
fn a_page_that_would_be_larger_keeps_the_largest_demands_and_says_so() {
    let page = ring(100, 3000, 4000);
    assert!((MAX_BYTES * 9 / 10..MAX_BYTES).contains(&page.len()), "{}", page.len());
    let Some(mut browser) = Browser::open(&page) else { return };
    assert!(browser.text("#notes").contains(" of 3,000 demands"));
    assert!(browser.texts("#demands td")[0].contains("02999 ("));
    browser.click("#links tbody button");
    assert!(browser.text("#inspector p").starts_with("Demands that this page leaves out add"));
}

#[test]
fn a_path_through_a_hub_of_many_links_is_read_back() {
    let mut builder = Problem::builder();
    let hub = builder.node("hub");
    let leaves: Vec<_> = (0..1100).map(|leaf| builder.node(&format!("leaf {leaf}"))).collect();
    for &leaf in &leaves {
        builder.add_duplex_link(Link::new(hub, leaf, 1.0, 1.0));
    }
    builder.add_demand(Demand::new(leaves[0], leaves[1061]));
    let problem = builder.build().unwrap();
    let solution = solution_of(&problem, [vec![(1.0, vec![1, 2 * 1061])]]);
    let Some(mut browser) = Browser::open(&html(SolvePage::new(&problem, &solution))) else { return };
    browser.click("#demands tbody button");
    assert_eq!(browser.texts(".path a"), ["hub", "leaf 1061"]);
}
