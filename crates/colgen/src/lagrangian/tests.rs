//! The first-order method's steps, on links in parallel, where the answers can be worked out by hand.

use flowbound_model::{Demand, Link, LinkId, Objective, Problem, Utility};

use super::AugmentedLagrangian;
use super::active_set::ActiveSetTolerances;
use super::checkpoints::Checkpoints;
use super::descent::{Descent, Iterate, Pace};
use super::estimate::Estimate;
use super::line_search::{curved_step, straight_step};
use super::multipliers::Multipliers;
use super::sample::Sampler;
use crate::context::Context;
use crate::control::interrupt::Interrupt;
use crate::control::termination::Termination;
use crate::flow::column::Column;
use crate::flow::plan::Plan;
use crate::objective::root_task;
use crate::params::Params;
use crate::run::{Run, Start};
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, DelayRule, PathRules};

/// Links from A to B that hold 10, 20 and 30 Mbit/s and take 1, 2 and 4 ms.
fn parallel_links(objective: Objective, demands: usize, shape: impl Fn(usize, Demand) -> Demand) -> Problem {
    let mut builder = Problem::builder();
    let (a, b) = (builder.node("A"), builder.node("B"));
    for (capacity, delay) in [(10.0, 1.0), (20.0, 2.0), (30.0, 4.0)] {
        builder.add_link(Link::new(a, b, capacity, delay));
    }
    for number in 0..demands {
        builder.objective(objective).add_demand(shape(number, Demand::new(a, b)));
    }
    builder.build().unwrap()
}

/// Does `work` on a run in which every demand has a column on every link.
fn with_run<R>(problem: &Problem, params: &Params, work: impl FnOnce(Run<'_>) -> R) -> R {
    let context = Context::new(problem, None, 1, params, Interrupt::default()).unwrap();
    let (task, _) = root_task(problem, &context.network, DelayRule::Hard);
    let plan = Plan::build(context.network.arena.sibling(0), task.commodities.len(), |_, plan| {
        for (link, it) in problem.links().iter().enumerate() {
            let route = plan.pool.arena.store(&[LinkId::new(link)], it.delay);
            plan.push(Column::single(route), 0.0);
        }
    });
    work(Run::new(&context, &task, Start { plan, ..Start::cold(&context) }, Termination::gap(1e-6)))
}

/// The loads and multipliers after many descents at a fixed `rho`.
fn descended(problem: &Problem, params: &Params, rho: f64) -> (Vec<f64>, Multipliers) {
    with_run(problem, params, |mut run| {
        let mut loads = run.loads();
        let level = (run.task.aim == Aim::Congestion).then(|| run.task.congestion(&loads));
        let (mut descent, mut multipliers) =
            (Descent::new(run.context, run.task), Multipliers::new(&run.prices, level, rho));
        let tolerances = ActiveSetTolerances {
            margin: 1.0,
            keep: 1.0,
            bias: 0.0,
            toll: 0.0,
            toll_per_bias: 0.0,
            may_rise: true,
        };
        for _ in 0..40 {
            let (pool, flows) = (&run.plan.pool, &mut run.plan.flows);
            let iterate = Iterate { pool, flows, loads: &mut loads, multipliers: &mut multipliers };
            descent.run(
                iterate,
                Pace { shrinking_period: 4, sweeps: 40, dual_step: 1.0, tolerances },
                Interrupt::default(),
            );
        }
        assert_near(&loads, &run.loads());
        (loads, multipliers)
    })
}

#[track_caller]
fn assert_near(found: &[f64], truth: &[f64]) {
    assert!(
        found.iter().zip(truth).all(|(found, truth)| (found - truth).abs() < 1e-6),
        "{found:?}, not {truth:?}"
    );
}

#[test]
fn a_full_link_comes_to_cost_the_delay_that_it_saves_on_any_number_of_shards() {
    let problem = parallel_links(Objective::Delay, 40, |_, demand| demand.with_rate(1.0));
    for shards in [1, 2, 8] {
        let mut params = Params::default();
        (params.lagrangian.least_shards, params.lagrangian.least_demands_to_shard) = (shards, 0);
        let (loads, multipliers) = descended(&problem, &params, 3.0);
        assert_near(&loads, &[10.0, 20.0, 10.0]);
        assert_near(&multipliers.values, &[3.0, 2.0, 0.0]);
    }
}

#[test]
fn a_link_comes_to_cost_what_the_last_unit_is_worth() {
    let linear = parallel_links(Objective::Throughput, 3, |number, it| {
        it.with_rate(40.0).with_weight(1.0 + number as f64)
    });
    let fair =
        parallel_links(Objective::Throughput, 3, |_, it| it.with_utility(Utility::Alpha { alpha: 1.0 }));
    for (problem, price) in [(linear, 2.0), (fair, 0.05)] {
        let (loads, multipliers) = descended(&problem, &Params::default(), price);
        assert_near(&loads, &[10.0, 20.0, 30.0]);
        assert_near(&multipliers.values, &[price; 3]);
    }
}

#[test]
fn a_floating_level_comes_to_rest_at_the_least_congestion() {
    let problem = parallel_links(Objective::Congestion, 9, |_, demand| demand.with_rate(10.0));
    let (loads, multipliers) = descended(&problem, &Params::default(), 0.03);
    assert_near(&[loads, vec![multipliers.level]].concat(), &[15.0, 30.0, 45.0, 1.5]);
    assert_near(&multipliers.values, &[1.0 / 60.0; 3]);
}

#[test]
fn a_repair_finds_a_flow_where_required_rates_fill_every_link() {
    let problem = parallel_links(Objective::Delay, 7, |_, demand| demand.with_rate(60.0 / 7.0));
    with_run(&problem, &Params::default(), |mut run| {
        assert!(run.incumbent.best().is_none());
        AugmentedLagrangian::new(&mut run).offer_repaired(&mut run, true, Interrupt::default());
        assert_near(
            &run.incumbent.best().unwrap().loads(run.task, &run.context.threads),
            &[10.0, 20.0, 30.0],
        );
    });
}

#[test]
fn a_sample_stands_for_every_demand_once_and_favours_the_large() {
    let problem =
        parallel_links(Objective::Congestion, 6000, |number, it| it.with_rate([1.0, 16.0][number % 2]));
    with_run(&problem, &Params::default(), |run| {
        let mut sampler =
            Sampler::new(run.task, &run.context.network.topology.sources, &run.context.params.sample)
                .unwrap();
        let samples: Vec<Vec<f32>> = (0..500).map(|round| sampler.draw([1.0, 3.0][round % 2])).collect();
        let mean = |demand: usize| samples.iter().map(|sample| sample[demand]).sum::<f32>() / 500.0;
        let all = (0..6000).map(mean).sum::<f32>() / 6000.0;
        assert!((all - 1.0).abs() < 0.01, "{all}");
        let turns = |demand: usize| samples.iter().filter(|sample| sample[demand] > 0.0).count();
        assert!((0..3000).all(|pair| turns(2 * pair) > 0 && turns(2 * pair + 1) > 3 * turns(2 * pair)));
    });
}

#[test]
fn a_step_stops_at_the_lowest_point_or_where_the_traffic_runs_out() {
    let steps = [-6.0, -60.0, 6.0, 60.0].map(|slope| straight_step(slope, 0.5, 10.0, 4.0));
    assert_eq!(steps, [3.0, 10.0, -3.0, -4.0]);
    let gain = WeightedUtility::new(8.0, &Utility::Alpha { alpha: 1.0 });
    let commodity = Commodity { most: 100.0, gain, ..Commodity::fixed(0.0, PathRules::ANY) };
    for start in [0.0, 100.0] {
        let rate = (0..60).fold(start, |rate, _| rate + curved_step(&commodity, rate, rate, 2.0, 0.0));
        assert_near(&[rate], &[4.0]);
    }
}

#[test]
fn a_checkpoint_whose_flow_cannot_close_the_gap_only_glances() {
    let problem = parallel_links(Objective::Throughput, 3, |_, demand| demand.with_rate(40.0));
    with_run(&problem, &Params::default(), |mut run| {
        run.offer(&[10.0, 0.0, 0.0, 0.0, 20.0, 0.0, 0.0, 0.0, 15.0]);
        let after_repair = |value: f64, is_ramping| {
            let mut checkpoints = Checkpoints::new(&run, false);
            checkpoints.review(&run, 5, &Estimate { value, gap: 0.0, ..Estimate::unknown(&run) }).unwrap();
            assert!(checkpoints.is_final() && !checkpoints.is_rough());
            checkpoints.after_repair(&run, value, is_ramping);
            (checkpoints.is_rough(), checkpoints.is_final())
        };
        assert_eq!(after_repair(-45.0, false), (false, true));
        assert_eq!(after_repair(-60.0, false), (true, true));
        assert_eq!(after_repair(-60.0, true), (true, false));
    });
}
