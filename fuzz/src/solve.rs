//! Every answer passes `verify`, before and after a trip through its file, and on everyday figures it
//! agrees with the oracle. So do the rows of a study of failures.

use arbitrary::{Arbitrary, Unstructured};
use flowbound::{
    Algorithm, CancelToken, Error, Options, Problem, Solution, Solver, Status, Strategy, verify,
};
use flowbound_model::classes::{gap_scale, priorities};
use flowbound_oracle::relaxation;

use crate::draw::{Draw, Figures};
use crate::failures::check_study;
use crate::files::{Shown, reopened};
use crate::problems::SMALL;
use crate::tied::without_the_lp;
use crate::truth::{assert_possible, beats, class_slack, is_within_gap, optimum, reachable_by_classes};

/// A problem and its later forms, which one [`Solver`] takes in turn.
#[derive(Debug)]
pub struct Case {
    figures: Figures,
    algorithm: Algorithm,
    strategy: Strategy,
    gap: f64,
    epsilon: f64,
    prescale: bool,
    /// Whether the network is one of [`crate::tied`].
    is_tied: bool,
    /// For a study of the last problem's failures, how many are its worst few.
    top: Option<usize>,
    problems: Vec<Shown>,
    /// The report of progress at which each solve of a tied network is cancelled.
    last_report: Option<usize>,
}

impl<'bytes> Arbitrary<'bytes> for Case {
    fn arbitrary(bytes: &mut Unstructured<'bytes>) -> arbitrary::Result<Self> {
        let mut draw = Draw::new(bytes);
        let is_tied = draw.one_in(16);
        let figures =
            if is_tied { Figures::Everyday } else { draw.pick(&[Figures::Everyday, Figures::Extreme]) };
        draw.figures = figures;
        let algorithm = if draw.one_in(3) { Algorithm::Exact } else { draw.pick(Algorithm::ALL) };
        let strategy = if is_tied { Strategy::WarmUp } else { draw.pick(Strategy::ALL) };
        let (gap, epsilon) = match figures {
            _ if is_tied => (draw.pick(&[1e-2, 1e-3, 1e-4]), 0.03),
            Figures::Everyday => (draw.pick(&[1e-4, 1e-6, 0.05]), draw.pick(&[0.03, 0.5, 0.9])),
            Figures::Extreme => (draw.pick(&[1e-4, 0.0, 0.9]), draw.pick(&[0.03, 0.5, 1e-12, 1.0 - 1e-12])),
        };
        let prescale = draw.one_in(4) && algorithm == Algorithm::Pass;
        let top = (!is_tied && draw.one_in(16)).then(|| draw.within(1..=3));
        let mut problem = if is_tied { draw.tied_problem() } else { draw.problem(SMALL) };
        let mut problems = vec![Shown(problem.clone())];
        for _ in 0..draw.pick(&[0, 0, 0, 1, 2]) {
            draw.edit(&mut problem);
            problems.push(Shown(problem.clone()));
        }
        let last_report = draw.pick(&[None, None, None, Some(1), Some(3), Some(10)]).filter(|_| is_tied);
        Ok(Self { figures, algorithm, strategy, gap, epsilon, prescale, is_tied, top, problems, last_report })
    }
}

impl Case {
    /// Solves each form of the problem, from the last one's answer.
    pub fn check(&self) {
        let options = (Options::new().with_threads(1).with_strategy(self.strategy).with_gap(self.gap))
            .with_algorithm(self.algorithm)
            .with_epsilon(self.epsilon)
            .with_prescale(self.prescale);
        let options = if self.is_tied { without_the_lp(options) } else { options };
        let cancel = CancelToken::new();
        let mut solver = Solver::new(Problem::default(), options.clone().with_cancel(cancel.clone()));
        for Shown(problem) in &self.problems {
            solver.problem_mut().clone_from(problem);
            let is_refused = self.is_refused(problem);
            let mut reports = 0;
            cancel.reset();
            let outcome = solver.solve_with_progress(|_| {
                reports += 1;
                if Some(reports) == self.last_report {
                    cancel.cancel();
                }
            });
            let solution = match outcome {
                Err(Error::Options(_)) if is_refused => continue,
                Ok(_) if is_refused => panic!("the PASS family takes what it cannot honour"),
                Ok(solution) => solution,
                Err(Error::Numerical(_)) if self.figures == Figures::Extreme => continue,
                Err(error) => panic!("the solve fails: {error}"),
            };
            for (form, solution) in [("answer", &solution), ("answer's file", &reopened(problem, &solution))]
            {
                let verdict = verify(problem, solution);
                assert!(verdict.holds(), "verify rejects the {form}: {:?}", verdict.faults());
            }
            if self.figures == Figures::Everyday && !self.is_tied {
                self.compare_with_oracle(problem, &solution);
            }
        }
        let Some(top) = self.top.filter(|_| !self.is_refused(solver.problem())) else { return };
        match check_study(solver.problem(), &options, top, self.figures == Figures::Everyday) {
            Err(Error::Numerical(_)) if self.figures == Figures::Extreme => {}
            outcome => outcome.unwrap_or_else(|error| panic!("the study fails: {error}")),
        }
    }

    fn is_refused(&self, problem: &Problem) -> bool {
        !matches!(self.algorithm, Algorithm::Exact | Algorithm::Greedy)
            && (problem.limits_splitting() || !priorities(problem).is_empty())
    }

    fn compare_with_oracle(&self, problem: &Problem, solution: &Solution) {
        let Ok(optimum) = optimum(problem) else { return };
        assert_possible(problem, solution, solution.bound, optimum);
        match self.algorithm {
            Algorithm::Greedy => assert!(solution.status.has_flow(), "greedy gives no flow"),
            Algorithm::Exact if !solution.classes.is_empty() => self.assert_classes_reach(problem, solution),
            Algorithm::Exact => self.assert_reaches(problem, solution, solution.value, optimum),
            // The tightened problem has another optimum, and may have no flow.
            _ if self.prescale => assert_ne!(solution.status, Status::Relaxed, "pre-scaling breaks a limit"),
            _ => {
                let Ok(relaxation) = relaxation(problem) else { return };
                self.assert_reaches(problem, solution, solution.relaxation, relaxation);
                self.assert_objective_factor(problem, solution, optimum);
            }
        }
    }

    fn assert_reaches(&self, problem: &Problem, solution: &Solution, found: Option<f64>, truth: Option<f64>) {
        let Solution { status, stop, .. } = solution;
        let Some(truth) = truth else {
            return assert_eq!(*status, Status::Infeasible, "infeasibility is not proved ({stop})");
        };
        let is_near = found.is_some_and(|found| is_within_gap(problem, found, truth, self.gap));
        assert!(is_near, "the optimum is missed: {found:?} for {truth} ({status}, {stop})");
        // No finite prices prove that others' min_rates leave a fair demand nothing.
        if self.algorithm == Algorithm::Exact && truth.is_finite() {
            assert_eq!(*status, Status::Optimal, "the gap stays open at {:?} ({stop})", solution.gap);
        }
    }

    fn assert_classes_reach(&self, problem: &Problem, solution: &Solution) {
        let truths = reachable_by_classes(problem);
        for (turn, (class, &truth)) in solution.classes.iter().zip(&truths).enumerate() {
            let slack = class_slack(truth, &truths[..turn]);
            assert!(
                class.bound.is_none_or(|bound| bound >= truth - slack),
                "{truth} beats the bound of {class:?}"
            );
            let gap = gap_scale(problem, class.priority, &truths[..turn]).gap(class.value + slack, truth);
            assert!(class.value + slack >= truth || gap <= self.gap, "{truth} is missed by {class:?}");
        }
        if truths.len() == solution.classes.len() && truths.iter().all(|truth| truth.is_finite()) {
            assert_eq!(solution.status, Status::Optimal, "the gap stays open at {:?}", solution.gap);
        }
    }

    /// The one promise of the theorems that `verify` cannot check.
    fn assert_objective_factor(&self, problem: &Problem, solution: &Solution, optimum: Option<f64>) {
        let factor = solution.guarantee.as_ref().and_then(|guarantee| guarantee.objective_factor);
        let (Some(factor), Some(value), Some(optimum)) = (factor, solution.value, optimum) else { return };
        let leeway = if problem.objective().is_maximised() { 1.0 - self.gap } else { 1.0 / (1.0 - self.gap) };
        let promised = factor * leeway * optimum;
        assert!(!beats(problem, promised, value), "the factor {factor} promises {promised}, not {value}");
    }
}
