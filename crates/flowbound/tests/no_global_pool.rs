//! A process has one global pool, so this test has a binary to itself.

use flowbound::Options;
use flowbound::generate::{Traffic, Wan};

#[test]
fn the_library_leaves_the_global_thread_pool_to_its_host() {
    let network = Wan::new(60).generate().unwrap();
    let problem = Traffic::new().generate(&network).unwrap();
    let solution = flowbound::solve(&problem, &Options::new().with_gap(1e-2).with_threads(2)).unwrap();
    assert!(flowbound::verify(&problem, &solution).holds());
    rayon::ThreadPoolBuilder::new().build_global().expect("nothing has started the global pool");
}
