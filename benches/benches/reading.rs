//! Reading a problem from memory, as JSON and as two CSV tables.

use criterion::{BenchmarkId, Criterion, Throughput};
use flowbound::io::{Direction, ReadOptions, read_problem_from};
use flowbound_benches::fixtures::{self, SIZES};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("reading");
    for nodes in SIZES {
        let problem = fixtures::wan(nodes);
        let (links, demands) = (fixtures::links_csv(&problem), fixtures::demands_csv(&problem));
        let with_demands =
            ReadOptions::new().with_direction(Direction::OneWay).with_demands_bytes("demands.csv", &demands);
        for (format, file, other_bytes, options) in [
            ("json", fixtures::json(&problem), 0, ReadOptions::new()),
            ("csv", links.into_bytes(), demands.len(), with_demands),
        ] {
            let read = || read_problem_from(format, &file[..], &options).expect("the file is sound").problem;
            let size = |problem: &flowbound::Problem| (problem.links().len(), problem.demands().len());
            assert_eq!(size(&read()), size(&problem));
            group.throughput(Throughput::Bytes((file.len() + other_bytes) as u64));
            group.bench_function(BenchmarkId::new(format, nodes), |bencher| bencher.iter(read));
        }
    }
    group.finish();
    criterion.final_summary();
}
