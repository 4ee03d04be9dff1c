//! Trimming an average-delay flow: the path lists alone, and the whole way to a solution.

use std::cell::LazyCell;

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use flowbound::{Algorithm, Relaxation};
use flowbound_benches::fixtures::{self, SIZES};
use flowbound_model::flow::PathArena;
use flowbound_trim::trim_share;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("trimming");
    let options = fixtures::options();
    for nodes in SIZES {
        let problem = fixtures::wan(nodes);
        // Solved only if the filter selects this size.
        let relaxation = LazyCell::new(|| Relaxation::solve(&problem, &options, |_| {}).expect("it solves"));
        let trim = |algorithm| relaxation.trim(algorithm, options.epsilon()).expect("it trims");
        group.throughput(Throughput::Elements(problem.demands().len() as u64));
        group.bench_function(BenchmarkId::new("path-lists", nodes), |bencher| {
            let (arena, untrimmed) = (PathArena::default(), trim(Algorithm::PassT));
            let lists: Vec<_> =
                untrimmed.demands.iter().map(|routing| arena.store_routing(routing)).collect();
            bencher.iter_batched_ref(
                || lists.clone(),
                |lists| lists.iter_mut().for_each(|paths| trim_share(paths, options.epsilon())),
                BatchSize::LargeInput,
            );
        });
        for algorithm in [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT] {
            group.bench_function(BenchmarkId::new(algorithm.name(), nodes), |bencher| {
                LazyCell::force(&relaxation);
                bencher.iter(|| trim(algorithm));
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
