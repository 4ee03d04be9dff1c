//! The engine's steps, one at a time and on one thread.

use std::cell::LazyCell;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use flowbound_benches::fixtures::{self, GAP, SIZES};
use flowbound_colgen::DelayRule;
use flowbound_colgen::probe::Probe;

/// The fewest that criterion allows: a large warm-up takes seconds.
const SAMPLES: usize = 10;
/// Beyond this many nodes one master LP takes minutes, which is why large problems avoid it.
const LARGEST_MASTER: usize = 1000;

fn main() {
    let mut criterion = Criterion::default().sample_size(SAMPLES).configure_from_args();
    let mut group = criterion.benchmark_group("engine");
    group.sampling_mode(SamplingMode::Flat);
    for nodes in SIZES {
        let problem = LazyCell::new(|| fixtures::wan(nodes));
        // Steps are timed at the prices and columns of a finished warm-up, where searches are hardest.
        let warmed_up = |rule| {
            let mut probe = Probe::new(&problem, rule, 1);
            probe.warm_up(GAP);
            probe
        };
        let (mut hard, mut average) = (None, None);
        let mut bench = |name: &str, rule: DelayRule, step: fn(&mut Probe<'_>) -> Vec<f64>| {
            let probe = if rule == DelayRule::Hard { &mut hard } else { &mut average };
            group.bench_function(BenchmarkId::new(name, nodes), |bencher| {
                let probe = probe.get_or_insert_with(|| warmed_up(rule));
                bencher.iter(|| step(probe));
            });
        };
        bench("distances", DelayRule::Hard, |probe| probe.distances());
        bench("pricing", DelayRule::Average, |probe| probe.search(GAP));
        bench("delay-bounded-search", DelayRule::Hard, |probe| probe.search(GAP));
        bench("warm-up", DelayRule::Hard, |probe| vec![probe.warm_up(GAP)]);
        if nodes <= LARGEST_MASTER {
            bench("master", DelayRule::Hard, |probe| probe.master().expect("HiGHS solves the master"));
        }
    }
    group.finish();
    criterion.final_summary();
}
