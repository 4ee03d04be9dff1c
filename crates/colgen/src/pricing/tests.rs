//! What a round of pricing returns, on links in parallel.

use flowbound_model::{Demand, Link, Problem};

use super::{Pricer, PricingResult, Request, Side, Tolerance, cleared_cuts};
use crate::context::Context;
use crate::control::interrupt::Interrupt;
use crate::flow::certificate::Certificate;
use crate::flow::plan::Plan;
use crate::objective::root_task;
use crate::params::Params;
use crate::task::{DelayRule, Task};

/// Each link's capacity, delay and price. Every demand starts on the first.
const LINKS: [(f64, f64, f64); 5] =
    [(5.0, 1.0, 0.9), (10.0, 10.0, 0.1), (20.0, 9.0, 0.3), (30.0, 8.0, 0.5), (40.0, 7.0, 0.95)];

fn with_task<R>(demands: &[fn(Demand) -> Demand], work: impl FnOnce(&Context<'_>, &Task<'_>) -> R) -> R {
    let mut builder = Problem::builder();
    let (a, b) = (builder.node("A"), builder.node("B"));
    for (capacity, delay, _) in LINKS {
        builder.add_link(Link::new(a, b, capacity, delay));
    }
    for shape in demands {
        builder.add_demand(shape(Demand::new(a, b)));
    }
    let (problem, params) = (builder.build().unwrap(), Params::default());
    let context = Context::new(&problem, None, 1, &params, Interrupt::default()).unwrap();
    work(&context, &root_task(&problem, &context.network, DelayRule::Hard).0)
}

fn priced(demands: &[fn(Demand) -> Demand], request: &Request) -> PricingResult {
    with_task(demands, |context, task| {
        let plan = Plan::empty(&context.network).adapted_to(task, &context.network);
        Pricer::new(context, task).price(&plan, &LINKS.map(|link| link.2), request).unwrap()
    })
}

#[test]
fn a_demand_gets_as_many_cheaper_paths_as_its_rate_needs() {
    let delays = |demand: fn(Demand) -> Demand, alternatives| {
        let result = priced(&[demand], &Request { alternatives, ..Request::full(Tolerance::default()) });
        Vec::from_iter(result.columns().flat_map(|new| &new.columns).map(|(_, column)| column.delay()))
    };
    assert_eq!(delays(|it| it, 0), [10.0]);
    assert_eq!(delays(|it| it, 1), [10.0, 9.0]);
    assert_eq!(delays(|it| it, 9), [10.0, 9.0, 8.0]);
    assert_eq!(delays(|it| it.with_rate(25.0), 9), [10.0, 9.0]);
    assert_eq!(delays(|it| it.with_max_delay(9.5), 9), [9.0, 8.0]);
}

#[test]
fn a_glance_finds_no_column_and_never_proves_more_than_a_search() {
    let demands: [fn(Demand) -> Demand; 2] = [|it| it, |it| it.with_max_delay(8.5)];
    let glance = Request { glances: true, ..Request::partial(Tolerance::default(), vec![0.0; 2]) };
    let [searched, glanced] = [Request::full(Tolerance::default()), glance].map(|it| priced(&demands, &it));
    assert!(glanced.columns().all(|new| new.columns.is_empty()));
    let [searched, glanced] = [searched, glanced].map(|it| it.unit_costs.unwrap().into_parts().1);
    for (found, truth) in [(searched[0], 0.1), (searched[1], 0.5), (glanced[0], 0.1)] {
        assert!((truth - 1e-6..=truth).contains(&found), "{found}, not {truth}");
    }
    assert!((glanced[0]..searched[1]).contains(&glanced[1]), "{glanced:?}");
}

#[test]
fn cuts_alone_prove_the_optimum_where_the_ends_are_the_bottleneck() {
    let demands: [fn(Demand) -> Demand; 3] = [
        |it| it.with_rate(60.0).with_weight(5.0),
        |it| it.with_rate(60.0).with_weight(3.0),
        |it| it.with_rate(60.0).with_min_rate(15.0),
    ];
    with_task(&demands, |context, task| {
        for side in Side::BOTH {
            let costs = cleared_cuts(&context.network.topology, task, side, Interrupt::default());
            let certificate = Certificate::new(task, costs.unwrap(), &context.threads);
            assert_eq!(certificate.prices(), [3.0; 5]);
            assert_eq!(-certificate.bound(), 5.0 * 60.0 + 3.0 * 30.0 + 15.0);
        }
    });
}
