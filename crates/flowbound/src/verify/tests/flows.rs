use super::*;
use crate::Guarantee;

type Edit = fn(&mut Solution);

#[test]
fn each_doctored_figure_is_named() {
    let (problem, honest) = two_classes();
    assert_holds(&problem, &honest);
    let edits: [(Edit, &str); 12] = [
        (|s| s.demands[0].paths[0].rate = 9.9999, "demand 0 (A -> B): its rate is 9.9999, not 10"),
        (|s| s.demands[1].paths[0].delay = 8.0, "the delay of path 0 is 9, not 8"),
        (|s| s.demands[1].max_delay = 8.0, "its max_delay is 9, not 8"),
        (|s| s.demands[1].mean_delay = 8.0, "its mean_delay is 9, not 8"),
        (|s| s.links[2].load = 0.0, "link 2 (M -> B): its load is 10, not 0"),
        (|s| s.links[6].load = 1e-20, "its load is 0, not 1e-20"),
        (|s| s.value = Some(40.0001), "the value is 40, not 40.0001"),
        (|s| s.value = None, "the value is missing"),
        (|s| s.gap = Some(0.01), "the gap is 0, not 0.01"),
        (|s| s.bound = None, "no bound near its value"),
        (|s| s.status = Status::Relaxed, "the flow meets every limit"),
        (|s| s.status = Status::Unknown, "the solution carries traffic"),
    ];
    for (edit, words) in edits {
        assert_fault(&problem, &edited(&honest, edit), words);
    }
}

#[test]
fn a_path_must_be_a_simple_path_with_room_on_it() {
    let problem = problem(Objective::Throughput, &[&|d| d.with_rate(15.0)]);
    for (rate, links, words) in [
        (1.0, BY_STUB, "crosses node S, which carries no transit"),
        (1e-20, DEAD, "over its capacity of 0"),
        (10.00001, FAST, "over its capacity of 10"),
        (16.0, SLOW, "has only 15 to send"),
        (1.0, &[1], "ends at node M"),
        (1.0, &[], "ends at node A"),
        (1.0, &[2], "is at node A, but goes on by link 2"),
        (1.0, &[1, 6, 0], "loops through node A"),
        (0.0, FAST, "not a number above 0"),
    ] {
        assert_fault(&problem, &solution(&problem, &[&[(rate, links)]], [0.0; 2], 99.0), words);
    }
    let split = solution(&problem, &[&[(1.0, FAST), (1.0, SLOW)]], [0.0; 2], 15.0);
    assert_holds(&problem, &split);
    assert_fault(&problem, &edited(&split, |s| s.demands[0].paths.reverse()), "fastest first");
}

#[test]
fn a_fixed_rate_is_neither_missed_nor_passed_however_small() {
    let problem = problem(Objective::Delay, &[&|d| d.with_min_rate(1e-12).with_rate(5.0)]);
    let carrying = |rate| solution(&problem, &[&[(rate, FAST)]], [0.0; 2], 1.0);
    assert_holds(&problem, &carrying(1e-12));
    assert_fault(&problem, &carrying(1.001e-12), "has only 1e-12 to send");
    assert_fault(&problem, &carrying(0.999e-12), "breaks the promise of exact");
}

#[test]
fn each_algorithm_is_held_to_its_own_promise() {
    let problem = problem(Objective::Throughput, &[&|d| d.with_min_rate(16.0).with_max_delay(4.0)]);
    let run = |algorithm, epsilon, paths: &[(f64, &[usize])]| {
        edited(&solution(&problem, &[paths], [1.0, 0.0], 10.0), |s| {
            (s.algorithm, s.epsilon, s.status) = (algorithm, epsilon, Status::Relaxed);
        })
    };
    let with_slow = |rate| [(10.0, FAST), (rate, SLOW)];
    assert_holds(&problem, &run(Algorithm::PassT, None, &with_slow(6.0)));
    assert_fault(&problem, &run(Algorithm::PassT, None, &with_slow(6.1)), "its mean delay is");
    assert_fault(&problem, &run(Algorithm::PassT, None, &with_slow(5.9)), "15.9 Mbit/s, below 16");
    assert_holds(&problem, &run(Algorithm::Pass, Some(0.25), &with_slow(2.0)));
    assert_fault(&problem, &run(Algorithm::Pass, Some(0.25), &with_slow(1.9)), "below 12");
    assert_fault(&problem, &run(Algorithm::Pass, Some(0.5), &with_slow(2.0)), "takes 9 ms, above 8");
    assert_fault(&problem, &run(Algorithm::Pass, None, &with_slow(2.0)), "must state an epsilon");
    for algorithm in [Algorithm::PassM, Algorithm::Greedy] {
        assert_holds(&problem, &run(algorithm, None, &[(10.0, FAST)]));
        assert_fault(&problem, &run(algorithm, None, &with_slow(6.0)), "takes 9 ms, above 4");
    }
    assert_fault(&problem, &run(Algorithm::Exact, None, &with_slow(6.0)), "promise of exact");

    let trimmed = run(Algorithm::Pass, Some(0.25), &with_slow(2.0));
    assert_fault(&problem, &edited(&trimmed, |s| s.status = Status::Feasible), "a limit is broken");
    let guaranteed = |rate_factor, delay_factor| {
        let mut guarantee = Guarantee::default();
        (guarantee.rate_factor, guarantee.delay_factor) = (Some(rate_factor), Some(delay_factor));
        edited(&trimmed, |s| s.guarantee = Some(guarantee))
    };
    assert_holds(&problem, &guaranteed(0.75, 2.25));
    assert_fault(&problem, &guaranteed(0.76, 2.25), "stated guarantee");
    assert_fault(&problem, &guaranteed(0.75, 2.24), "stated guarantee");
    let whole = run(Algorithm::PassT, None, &with_slow(6.0));
    assert_fault(&problem, &edited(&whole, |s| s.relaxation = Some(17.0)), "the relaxation is 16, not 17");
}

#[test]
fn the_objective_is_the_one_that_the_solution_names() {
    let (mut problem, solution) = two_classes();
    problem.set_objective(Objective::Congestion);
    assert_holds(&problem, &solution);
}

#[test]
fn a_malformed_solution_gets_faults_and_no_panic() {
    let (problem, honest) = two_classes();
    assert_fault(&problem, &edited(&honest, |s| s.demands.truncate(1)), "lists 1 demands");
    assert_fault(&problem, &edited(&honest, |s| s.links.clear()), "lists 0 directed links");
    assert_fault(&problem, &edited(&honest, |s| s.demands[0].paths[0].links[0] = LinkId::new(7)), "link 7");
    let figures: [fn(&mut Solution) -> &mut f64; 7] = [
        |s| &mut s.demands[0].paths[0].rate,
        |s| &mut s.demands[0].paths[0].delay,
        |s| &mut s.demands[0].rate,
        |s| &mut s.links[0].load,
        |s| &mut s.links[0].price,
        |s| s.value.as_mut().unwrap(),
        |s| s.bound.as_mut().unwrap(),
    ];
    for figure in figures {
        for odd in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, -1.0, -0.0, 5e-324] {
            for &objective in Objective::ALL {
                let doctored = edited(&honest, |s| (*figure(s), s.objective) = (odd, objective));
                assert!(!verify(&problem, &doctored).holds(), "{doctored:?}");
            }
        }
    }
}

#[test]
fn faults_are_counted_in_full_and_listed_in_part() {
    let plain: &dyn Fn(Demand) -> Demand = &|demand| demand;
    let problem = problem(Objective::Throughput, &[plain; 50]);
    let idle = solution(&problem, &[&[][..]; 50], [1.0; 2], 20.0);
    let verdict = verify(&problem, &edited(&idle, |s| s.demands.iter_mut().for_each(|d| d.rate = 1.0)));
    assert_eq!((verdict.fault_count(), verdict.faults().len()), (50, 20));
}
