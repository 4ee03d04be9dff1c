//! Every answer passes `verify`, before and after a trip through its file, and on everyday figures it
//! agrees with the oracle.

use arbitrary::{Arbitrary, Unstructured};
use flowbound::{Algorithm, Error, Options, Problem, Solution, Solver, Status, Strategy, verify};
use flowbound_model::classes::{gap_scale, priorities};
use flowbound_oracle::relaxation;

use crate::draw::{Draw, Figures};
use crate::files::{Shown, reopened};
use crate::problems::SMALL;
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
    problems: Vec<Shown>,
}

impl<'bytes> Arbitrary<'bytes> for Case {
    fn arbitrary(bytes: &mut Unstructured<'bytes>) -> arbitrary::Result<Self> {
        let mut draw = Draw::new(bytes);
        let figures = draw.pick(&[Figures::Everyday, Figures::Extreme]);
        draw.figures = figures;
        let algorithm = if draw.one_in(3) { Algorithm::Exact } else { draw.pick(Algorithm::ALL) };
        let strategy = draw.pick(&[Strategy::Auto, Strategy::Master, Strategy::WarmUp]);
        let (gap, epsilon) = match figures {
            Figures::Everyday => (draw.pick(&[1e-4, 1e-6, 0.05]), draw.pick(&[0.03, 0.5, 0.9])),
            Figures::Extreme => (draw.pick(&[1e-4, 0.0, 0.9]), draw.pick(&[0.03, 0.5, 1e-12, 1.0 - 1e-12])),
        };
        let prescale = draw.one_in(4) && algorithm == Algorithm::Pass;
        let mut problem = draw.problem(SMALL);
        let mut problems = vec![Shown(problem.clone())];
        for _ in 0..draw.pick(&[0, 0, 0, 1, 2]) {
            draw.edit(&mut problem);
            problems.push(Shown(problem.clone()));
        }
        Ok(Self { figures, algorithm, strategy, gap, epsilon, prescale, problems })
    }
}

impl Case {
    /// Solves each form of the problem, from the last one's answer.
    pub fn check(&self) {
        let options = (Options::new().with_threads(1).with_strategy(self.strategy).with_gap(self.gap))
            .with_algorithm(self.algorithm)
            .with_epsilon(self.epsilon)
            .with_prescale(self.prescale);
        let mut solver = Solver::new(Problem::default(), options);
        for Shown(problem) in &self.problems {
            solver.problem_mut().clone_from(problem);
            let is_refused = !matches!(self.algorithm, Algorithm::Exact | Algorithm::Greedy)
                && (problem.limits_splitting() || !priorities(problem).is_empty());
            let solution = match solver.solve() {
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
            if self.figures == Figures::Everyday {
                self.compare_with_oracle(problem, &solution);
            }
        }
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
