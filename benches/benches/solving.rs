//! Whole solves, from a problem in memory to its solution.

use std::cell::LazyCell;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode};
use flowbound::Algorithm;
use flowbound_benches::fixtures::{self, SIZES};

/// The fewest that criterion allows: a large solve takes seconds.
const SAMPLES: usize = 10;

fn main() {
    let mut criterion = Criterion::default().sample_size(SAMPLES).configure_from_args();
    let mut group = criterion.benchmark_group("solving");
    group.sampling_mode(SamplingMode::Flat);
    for nodes in SIZES {
        let problem = LazyCell::new(|| fixtures::wan(nodes));
        for algorithm in [Algorithm::Exact, Algorithm::Pass] {
            let options = fixtures::options().with_algorithm(algorithm);
            let time_one_solve = |_| {
                let (problem, started) = (&*problem, Instant::now());
                let solution = flowbound::solve(problem, &options).expect("the solve succeeds");
                let took = started.elapsed();
                fixtures::verified(problem, &solution).expect("the answer is right");
                took
            };
            group.bench_function(BenchmarkId::new(algorithm.name(), nodes), |bencher| {
                bencher.iter_custom(|solves| (0..solves).map(time_one_solve).sum::<Duration>());
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
