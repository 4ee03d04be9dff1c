//! The engine's steps, one at a time and on one thread.
//!
//! `FLOWBOUND_PARAMS="sample.share=0.2 lagrangian.ramp_rounds=8"` changes the engine's tuning.

use std::cell::LazyCell;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use flowbound_benches::fixtures::{self, GAP, SIZES};
use flowbound_colgen::probe::Probe;
use flowbound_colgen::{DelayRule, Params};

/// The fewest that criterion allows: a large solve takes seconds.
const SAMPLES: usize = 10;
/// Beyond this many nodes one master LP takes minutes, which is why large problems avoid it.
const LARGEST_MASTER: usize = 1000;

fn main() {
    let mut params = Params::default();
    for assignment in std::env::var("FLOWBOUND_PARAMS").unwrap_or_default().split_whitespace() {
        params.set(assignment).expect("FLOWBOUND_PARAMS holds assignments");
    }
    let mut criterion = Criterion::default().sample_size(SAMPLES).configure_from_args();
    let mut group = criterion.benchmark_group("engine");
    group.sampling_mode(SamplingMode::Flat);
    for nodes in SIZES {
        let problem = LazyCell::new(|| fixtures::wan(nodes));
        // Steps are timed at the prices and columns of a finished solve, where searches are hardest.
        let solved = |rule| {
            let mut probe = Probe::new(&problem, rule, &params);
            probe.first_order(GAP);
            probe
        };
        let (mut hard, mut average) = (None, None);
        let mut bench = |name: &str, rule: DelayRule, step: fn(&mut Probe<'_>) -> Vec<f64>| {
            let probe = if rule == DelayRule::Hard { &mut hard } else { &mut average };
            group.bench_function(BenchmarkId::new(name, nodes), |bencher| {
                let probe = probe.get_or_insert_with(|| solved(rule));
                bencher.iter(|| step(probe));
            });
        };
        bench("pricing", DelayRule::Average, |probe| probe.price(GAP));
        bench("delay-bounded-search", DelayRule::Hard, |probe| probe.price(GAP));
        bench("first-order", DelayRule::Hard, |probe| vec![probe.first_order(GAP)]);
        if nodes <= LARGEST_MASTER {
            bench("master", DelayRule::Hard, |probe| probe.master().expect("HiGHS solves the master"));
        }
    }
    group.finish();
    criterion.final_summary();
}
