//! Seeded problems, in memory and as files.

use flowbound::generate::Wan;
use flowbound::{Link, NodeId, Options, Problem, Solution};

/// The node counts that benchmarks run at.
pub const SIZES: [usize; 4] = [100, 300, 1000, 5000];
/// The gap that benchmarks solve to: the largest size closes it in seconds.
pub const GAP: f64 = 1e-3;

/// The generator's default WAN: congested, with ten demands a node.
///
/// # Panics
/// The generator does not make networks of this size.
pub fn wan(nodes: usize) -> Problem {
    Wan::new(nodes).generate().expect("the size is within the generator's range")
}

/// Default options but for the [`GAP`].
pub fn options() -> Options {
    Options::new().with_gap(GAP)
}

/// A problem file.
///
/// # Panics
/// A demand has a custom curve.
pub fn json(problem: &Problem) -> Vec<u8> {
    let mut file = Vec::new();
    flowbound::io::write_problem(problem, &mut file).expect("a file can hold the problem");
    file
}

/// A table of the directed links of a generated problem, whose names need no quotes.
pub fn links_csv(problem: &Problem) -> String {
    let row = |Link { from, to, capacity, delay, .. }: &Link| {
        format!("{},{},{capacity},{delay}\n", name(problem, *from), name(problem, *to))
    };
    problem.links().iter().map(row).fold("from,to,capacity (Mbit/s),delay (ms)\n".into(), append)
}

/// A table of the demands of a generated problem.
pub fn demands_csv(problem: &Problem) -> String {
    let cell = |figure: Option<f64>| figure.map(|figure| figure.to_string()).unwrap_or_default();
    let rows = problem.demands().iter().map(|demand| {
        let (from, to) = (name(problem, demand.from), name(problem, demand.to));
        format!("{from},{to},{},{},{}\n", cell(demand.rate), cell(demand.max_delay), demand.weight)
    });
    rows.fold("from,to,rate (Mbit/s),max_delay (ms),weight\n".into(), append)
}

/// Refuses an answer that [`flowbound::verify`] finds fault with: its time would mean nothing.
///
/// # Errors
/// The faults.
pub fn verified(problem: &Problem, solution: &Solution) -> anyhow::Result<()> {
    let verdict = flowbound::verify(problem, solution);
    anyhow::ensure!(verdict.holds(), "the answer fails verification: {}", verdict.faults().join("; "));
    Ok(())
}

fn name(problem: &Problem, node: NodeId) -> &str {
    &problem.nodes()[node.index()].name
}

fn append(table: String, row: String) -> String {
    table + &row
}
