//! A program written against release 0.1, which uses all of its API. Never edit it: every later release must
//! build and pass it.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use flowbound::generate::{GenerateError, Traffic, Wan};
use flowbound::io::{
    self, DecimalMark, DelayUnit, Direction, Encoding, Format, Loaded, RateUnit, ReadError, ReadOptions,
    WarmStart, WriteError,
};
use flowbound::{
    Algorithm, CancelToken, ConcaveUtility, ConvexPenalty, Demand, DemandId, Error, Guarantee, Item, Link,
    LinkId, LinkUse, Node, NodeId, Objective, Options, Path, Penalty, Position, Problem, ProblemBuilder,
    ProblemError, Progress, Relaxation, Routing, Solution, Solver, Stage, Stats, Status, Stop, Strategy,
    UnknownKeyword, Utility, Verdict, solve, verify,
};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

const DIRECT: LinkId = LinkId::new(0);
const CALLS: DemandId = DemandId::new(0);

#[track_caller]
fn assert_near(found: impl Into<Option<f64>>, wanted: f64) {
    let found = found.into();
    assert!(found.is_some_and(|it| (it - wanted).abs() <= 1e-3 * wanted.abs()), "{found:?} is not {wanted}");
}

/// From A to C: directly (10 Mbit/s, 5 ms), or by way of B (20 Mbit/s, 30 ms).
fn triangle(shape: impl FnOnce(Demand) -> Demand) -> Result<Problem, ProblemError> {
    let mut builder: ProblemBuilder = Problem::builder();
    let a: NodeId = builder.add_node(Node::new("A").with_position(48.9, 2.3).with_transit(false));
    let (b, c) = (builder.node("B"), builder.node("C"));
    assert_eq!(builder.objective(Objective::Throughput).find_node("B"), Some(NodeId::new(1)));
    builder.add_link(Link::new(a, c, 10.0, 5.0).with_name("direct"));
    builder.add_link(Link::new(a, b, 20.0, 10.0));
    let (_, _): (LinkId, LinkId) = builder.add_duplex_link(Link::new(b, c, 25.0, 20.0));
    builder.add_demand(shape(Demand::new(a, c).with_name("calls")));
    builder.build()
}

#[test]
fn a_problem_is_built_read_and_edited() -> Outcome {
    let mut problem =
        triangle(|it| it.with_rate(9.0).with_min_rate(2.0).with_max_delay(40.0).with_weight(3.0))?;
    let Node { name, position, transit, .. } = &problem.nodes()[0];
    assert_eq!((name.as_str(), *position, *transit), ("A", Some(Position { lat: 48.9, lon: 2.3 }), false));
    let Link { name, from, to, capacity, delay, .. } = &problem.links()[DIRECT.index()];
    assert_eq!(
        (name.as_deref(), from.index(), to.index(), *capacity, *delay),
        (Some("direct"), 0, 2, 10.0, 5.0)
    );
    let demand = &problem.demands()[CALLS.index()];
    assert_eq!([demand.rate, demand.min_rate, demand.max_delay], [9.0, 2.0, 40.0].map(Some));
    assert_eq!((demand.weight, &demand.utility, &demand.penalty), (3.0, &Utility::Linear, &Penalty::Linear));
    assert_eq!(
        (demand.from.index(), demand.to.index(), demand.required_rate(problem.objective())),
        (0, 2, 2.0)
    );
    assert_eq!(demand.name.as_deref(), Some("calls"));
    assert!(problem.describe(Item::Node(NodeId::new(1))).contains('B'));

    let before = problem.clone();
    assert_eq!(problem.update_link(DIRECT, |it| it.delay = -1.0).unwrap_err().item(), Item::Link(DIRECT));
    assert_eq!(problem.update_demand(CALLS, |it| it.weight = -1.0).unwrap_err().item(), Item::Demand(CALLS));
    assert!(problem == before && problem != Problem::default());
    Ok(())
}

#[test]
fn a_solver_solves_reports_and_stops() -> Outcome {
    let token = CancelToken::new();
    let options =
        Options::default().with_gap(1e-6).with_threads(2).with_time_limit(Duration::from_secs(3600));
    let options = options.with_cancel(token.clone());
    assert_eq!((options.algorithm(), options.epsilon(), options.gap()), (Algorithm::Exact, 0.03, 1e-6));
    let mut solver = Solver::new(triangle(|it| it)?, options.clone());
    let mut reports: Vec<Progress> = Vec::new();
    let solution = solver.solve_with_progress(|progress| reports.push(*progress))?;

    let Progress { stage, round, seconds, value, bound, gap, columns, .. } = reports[reports.len() - 1];
    let _: (Stage, [u64; 2], f64, [Option<f64>; 3]) = (stage, [round, columns], seconds, [value, bound, gap]);
    let Stats { seconds, rounds, columns, lp_solves, branch_nodes, .. } = solution.stats;
    let _: (f64, [u64; 4]) = (seconds, [rounds, columns, lp_solves, branch_nodes]);
    let Solution { status, stop, algorithm, objective, epsilon, price_bound, .. } = solution;
    assert_eq!((status, stop, algorithm), (Status::Optimal, Stop::Finished, Algorithm::Exact));
    assert_eq!((objective, epsilon, price_bound), (Objective::Throughput, None, None));
    assert!(solution.gap <= Some(1e-6) && solution.notes.is_empty() && status.has_flow());
    assert_near(solution.bound, 30.0);
    let Routing { rate, max_delay, mean_delay, paths, .. } = &solution.demands[0];
    assert_near(rate + max_delay + mean_delay, 30.0 + 30.0 + 650.0 / 30.0);
    assert_near(paths[0].rate, 10.0);
    assert_eq!((paths[0].delay, &paths[0].links), (5.0, &vec![DIRECT]));
    let LinkUse { load, price, .. } = solution.links[1];
    assert_near(load * price, 20.0);

    let verdict: Verdict = verify(solver.problem(), &solution);
    assert!(verdict.holds() && verdict.faults().is_empty() && verdict.notes().is_empty());
    assert_near(verdict.proved_bound(), 30.0);
    let mut forged = solution.clone();
    forged.demands[0] = Routing::new(vec![Path::new(30.0, 5.0, vec![DIRECT])]);
    assert!(verify(solver.problem(), &forged).fault_count() > 0);

    token.cancel();
    assert_eq!((token.is_cancelled(), solver.clone().solve()?.stop), (true, Stop::Cancelled));
    token.reset();
    for strategy in [Strategy::Auto, Strategy::Master, Strategy::WarmUp] {
        solver.set_options(options.clone().with_strategy(strategy));
        solver.warm_start(Solution::default());
        assert_near(solver.solve()?.value, 30.0);
    }
    solver.problem_mut().update_demand(CALLS, |demand| demand.min_rate = Some(31.0))?;
    let solution = std::thread::spawn(move || solver.solve()).join().unwrap()?;
    assert!(solution.status == Status::Infeasible && solution.reason.is_some());
    assert!(matches!(options.with_prescale(true).validate(), Err(Error::Options(_))));
    Ok(())
}

#[derive(Debug)]
struct Double;

impl ConcaveUtility for Double {
    fn value(&self, rate: f64) -> f64 {
        2.0 * rate
    }

    fn slope(&self, _: f64) -> f64 {
        2.0
    }
}

impl ConvexPenalty for Double {
    fn value(&self, delay: f64) -> f64 {
        2.0 * delay
    }

    fn slope(&self, _: f64) -> f64 {
        2.0
    }
}

#[test]
fn every_objective_and_curve_keeps_its_value() -> Outcome {
    let line: Arc<[(f64, f64)]> = Arc::new([(0.0, 0.0), (60.0, 6.0)]);
    for (objective, utility, penalty, value) in [
        (Objective::Throughput, Utility::Log { scale: 10.0 }, Penalty::Linear, 4_f64.ln()),
        (Objective::Throughput, Utility::Alpha { alpha: 2.0 }, Penalty::Linear, -1.0 / 30.0),
        (Objective::Throughput, Utility::Piecewise(line.clone()), Penalty::Linear, 3.0),
        (Objective::WorstThroughput, Utility::Custom(Arc::new(Double)), Penalty::Linear, 60.0),
        (Objective::Delay, Utility::Linear, Penalty::Power { exponent: 2.0 }, 900.0),
        (Objective::Delay, Utility::Linear, Penalty::Piecewise(line), 3.0),
        (Objective::WorstDelay, Utility::Linear, Penalty::Custom(Arc::new(Double)), 60.0),
        (Objective::Congestion, Utility::Linear, Penalty::Linear, 0.5),
    ] {
        assert!(utility.value(2.0) > utility.value(1.0) && utility.slope(1.0) > 0.0);
        assert!(penalty.value(2.0) > penalty.value(1.0) && penalty.slope(1.0) > 0.0);
        let mut problem = triangle(|it| it.with_min_rate(15.0).with_utility(utility).with_penalty(penalty))?;
        problem.set_objective(objective);
        assert_near(solve(&problem, &Options::new())?.value, value);
    }
    Ok(())
}

#[test]
fn the_pass_family_keeps_its_values() -> Outcome {
    let (problem, options) = (triangle(|it| it.with_max_delay(17.5))?, Options::new().with_epsilon(0.25));
    let relaxation = Relaxation::solve(&problem, &options, |_: &Progress| {})?;
    for (algorithm, value) in [(Algorithm::Pass, 15.0), (Algorithm::PassM, 10.0), (Algorithm::PassT, 20.0)] {
        assert_near(relaxation.trim(algorithm, 0.25)?.value, value);
    }
    assert_near(solve(&problem, &options.clone().with_algorithm(Algorithm::Greedy))?.value, 10.0);
    let solution = solve(&problem, &options.with_algorithm(Algorithm::Pass))?;
    assert_near(solution.relaxation, 20.0);
    assert_eq!(solution.status, Status::Relaxed);
    let Guarantee { rate_factor, delay_factor, objective_factor, eps_max, eps_min, lambda, notes, .. } =
        solution.guarantee.ok_or("no guarantee")?;
    assert_eq!([rate_factor, delay_factor, objective_factor], [0.75, 4.0, 0.75].map(Some));
    let _: ([Option<f64>; 3], Vec<String>) = ([eps_max, eps_min, lambda], notes);
    Ok(())
}

#[test]
fn files_are_read_and_written() -> Outcome {
    let options = (ReadOptions::new().with_format(Format::Csv).with_direction(Direction::OneWay))
        .with_demands_bytes("demands", "from;to;rate\nA;B;0,5\n")
        .with_default_capacity(1.0)
        .with_default_delay(2.0)
        .with_rate_unit(RateUnit::Gbps)
        .with_delay_unit(DelayUnit::Seconds)
        .with_decimal_mark(DecimalMark::Comma)
        .with_encoding("windows-1250".parse::<Encoding>()?)
        .with_max_delay(50.0)
        .with_stretch(1.5);
    let Loaded { problem, format, notes, .. } =
        io::read_problem_from("links", &b"from;to;capacity;delay\nA;B;2;0,01\n"[..], &options)?;
    let _: Vec<String> = notes;
    assert_eq!((format, problem.links().len(), problem.links()[0].capacity), (Format::Csv, 1, 2000.0));
    assert_eq!((problem.demands()[0].rate, problem.demands()[0].max_delay), (Some(500.0), Some(15.0)));

    let solution = solve(&problem, &Options::new())?;
    let [mut problem_file, mut file, mut paths, mut links] = [const { Vec::new() }; 4];
    io::write_problem(&problem, &mut problem_file)?;
    io::write_solution(&problem, &solution, &mut file)?;
    io::write_paths_csv(&problem, &solution, &mut paths)?;
    io::write_links_csv(&problem, &solution, &mut links)?;
    assert!(paths.starts_with(b"demand,") && links.starts_with(b"link,"));
    assert_eq!(io::read_problem_from("problem", &problem_file[..], &ReadOptions::new())?.problem, problem);
    assert_eq!(io::read_solution_from("solution", &file[..], &problem)?.demands, solution.demands);
    let WarmStart { solution, dropped_paths, .. } = io::read_warm_start_from("start", &file[..], &problem)?;
    assert_eq!((solution.demands[0].rate, dropped_paths), (500.0, 0));

    let error: ReadError = io::read_problem("missing", &ReadOptions::new().with_demands("too")).unwrap_err();
    assert_eq!((error.file(), error.line(), error.message().is_empty()), ("missing", None, false));
    assert!(
        io::read_solution("missing", &problem).is_err() && io::read_warm_start("missing", &problem).is_err()
    );
    let custom = triangle(|it| it.with_utility(Utility::Custom(Arc::new(Double))))?;
    assert!(matches!(io::write_problem(&custom, Vec::new()), Err(WriteError::CustomCurve(CALLS))));
    assert!(matches!(io::write_solution(&custom, &solution, Vec::new()), Err(WriteError::OtherProblem)));
    assert!(matches!(io::write_problem(&problem, &mut [0_u8; 0][..]), Err(WriteError::Io(_))));
    Ok(())
}

#[test]
fn networks_and_traffic_are_generated() -> Outcome {
    let network = Wan::new(12).with_seed(1).with_demands(9).with_load(0.5).with_stretch(2.0).generate()?;
    let problem =
        Traffic::new().with_seed(2).with_demands(7).with_load(0.5).with_stretch(2.0).generate(&network)?;
    assert_eq!((problem.nodes().len(), network.demands().len(), problem.demands().len()), (12, 9, 7));
    assert!(matches!(Wan::new(0).generate(), Err(GenerateError::Nodes(0))));
    assert!(matches!(Traffic::default().with_load(-1.0).generate(&network), Err(GenerateError::Load(_))));
    Ok(())
}

#[test]
fn keywords_and_traits_stay() -> Outcome {
    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + std::panic::UnwindSafe + 'static>() {}
    fn is_sendable<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    is_shareable::<(
        Solution,
        Options,
        CancelToken,
        Verdict,
        Progress,
        Error,
        ProblemError,
        ReadError,
        ReadOptions,
    )>();
    is_sendable::<(Problem, ProblemBuilder, Solver, Loaded, WarmStart, Wan, Traffic)>();

    assert_eq!(("worst-delay".parse(), Algorithm::PassM.name()), (Ok(Objective::WorstDelay), "pass-m"));
    let unknown: UnknownKeyword = "fastest".parse::<Algorithm>().unwrap_err();
    assert!(unknown.to_string().contains("fastest") && Objective::WorstThroughput.is_maximised());
    let stops: HashSet<Stop> = Stop::ALL.iter().copied().collect();
    assert!([Stop::TimeLimit, Stop::WorkLimit, Stop::Stalled].iter().all(|stop| stops.contains(stop)));
    assert_eq!(format!("{} {}", Status::Feasible, Status::Unknown), "feasible unknown");
    let formats =
        ["json", "tsv", "graphml", "gml", "node-link", "repetita", "sndlib", "planar"].map(str::parse);
    let (graphs, others) =
        ([Format::Graphml, Format::Gml, Format::NodeLink], [Format::Repetita, Format::Sndlib]);
    let wanted = [&[Format::Json, Format::Tsv][..], &graphs, &others, &[Format::Planar]].concat();
    assert_eq!(formats.into_iter().collect::<Result<Vec<Format>, _>>()?, wanted);
    let _ =
        [Stage::Feasibility, Stage::WarmUp, Stage::Master, Stage::Levels, Stage::Branching, Stage::Polishing];
    let _ = (
        [RateUnit::Bps, RateUnit::Kbps, RateUnit::Mbps, RateUnit::Tbps],
        Direction::TwoWay,
        DecimalMark::Point,
    );
    let _ = ([DelayUnit::Microseconds, DelayUnit::Milliseconds], [Error::Numerical, Error::Internal]);
    Ok(())
}
