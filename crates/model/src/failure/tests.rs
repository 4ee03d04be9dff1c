use super::*;
use crate::Link;

/// Names that clash in every way that they can.
fn tangle() -> Problem {
    let mut builder = Problem::builder();
    let [a, b, c, ab, bc] = ["A", "B", "C", "A:B", "B:C"].map(|name| builder.node(name));
    let link = |from, to, delay| Link::new(from, to, 10.0, delay);
    builder.add_link(link(a, b, 1.0).with_risks(["duct"]));
    builder.add_link(link(a, b, 2.0));
    builder.add_link(link(b, a, 2.0));
    builder.add_link(link(b, a, 1.0));
    builder.add_duplex_link(link(b, c, 1.0).with_name("C").with_risks(["duct", "A"]));
    builder.add_link(link(c, a, 1.0).with_name("west"));
    builder.add_link(link(a, c, 3.0).with_name("east"));
    builder.add_link(link(ab, c, 1.0));
    builder.add_link(link(a, bc, 1.0));
    builder.add_demand(Demand::new(a, c).with_min_rate(1.0));
    builder.add_demand(Demand::new(b, c).with_rate(2.0));
    builder.build().unwrap()
}

fn links(failure: &Failure) -> Vec<usize> {
    failure.links.iter().map(|link| link.index()).collect()
}

#[test]
fn every_failure_has_a_name_that_leads_back_to_it() {
    let (problem, all) = (tangle(), Failure::all(&tangle(), FailureKind::ALL));
    let names: Vec<_> = all.iter().map(|failure| failure.name.as_str()).collect();
    let cables = ["A:B#1", "A:B#2", "link:C", "west", "link:#8", "link:#9"];
    let others = ["node:A", "B", "node:C", "node:A:B", "node:B:C", "risk:A", "duct"];
    assert_eq!(names, [&cables[..], &others].concat());
    assert_eq!(Failure::each_named(&problem, names).unwrap(), all);
}

#[test]
fn a_link_fails_with_the_reverse_link_that_is_most_like_it() {
    let expected: [(&str, &[usize]); 5] = [
        ("A:B#1", &[0, 3]),
        ("B:A#2", &[1, 2]),
        ("B:A", &[0, 1, 2, 3]),
        ("east", &[6, 7]),
        ("duct", &[0, 3, 4, 5]),
    ];
    for (name, failed) in expected {
        assert_eq!(links(&Failure::named(&tangle(), name).unwrap()), failed, "{name}");
    }
}

#[test]
fn a_name_that_fits_nothing_or_several_things_says_what_to_write() {
    let advice = [("D", "A:B for"), ("B:A#0", "A:B for"), ("B:A#3", "A:B for"), ("link:#10", "A:B for")];
    for (name, advice) in
        advice.into_iter().chain([("A", "node:A or risk:A"), ("A:B:C", "link:#9 or link:#8")])
    {
        let error = Failure::named(&tangle(), name).unwrap_err().to_string();
        assert!(error.contains(advice), "{error}");
    }
}

#[test]
fn a_failed_node_keeps_no_claim_on_the_network() {
    let (mut problem, failure) = (tangle(), Failure::named(&tangle(), "node:A").unwrap());
    problem.fail(&failure).unwrap();
    let dead = problem.links().iter().enumerate().filter(|(_, link)| link.capacity == 0.0);
    assert_eq!(dead.map(|(index, _)| index).collect::<Vec<_>>(), [0, 1, 2, 3, 6, 7, 9]);
    let claims = problem.demands().iter().map(|demand| (demand.rate, demand.min_rate, demand.weight));
    assert_eq!(claims.collect::<Vec<_>>(), [(Some(0.0), None, 0.0), (Some(2.0), None, 1.0)]);

    problem.set_objective(Objective::WorstThroughput);
    problem.fail(&failure).unwrap();
    assert_eq!(problem.demands(), &tangle().demands()[1..]);
    assert!(Problem::default().fail(&failure).is_err());
}
