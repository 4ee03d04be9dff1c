//! Draws a solution that is as consistent as a careful forger would make it.

use flowbound::{Algorithm, Demand, LinkId, LinkUse, Path, Problem, Routing, Solution, Status, verify};
use flowbound_model::measure::{self, GapScale};
use flowbound_oracle::simple_paths;

use crate::draw::{Draw, Figures};

impl Draw<'_, '_> {
    /// Any flow and any prices, with the strongest claims that the verifier might grant them.
    pub(super) fn forgery(&mut self, problem: &Problem) -> Solution {
        let mut solution = Solution::default();
        (solution.objective, solution.algorithm) = (problem.objective(), self.pick(Algorithm::ALL));
        solution.epsilon = Some(self.pick(&[0.03, 0.5]));
        solution.status = self.pick(Status::ALL);
        solution.reason = Some("forged".into());
        solution.links = vec![LinkUse::default(); problem.links().len()];
        self.figures = self.pick(&[Figures::Everyday, Figures::Extreme]);
        for link in &mut solution.links {
            link.price = if self.one_in(2) { self.figure() } else { 0.0 };
        }
        if solution.status.has_flow() {
            self.add_flow(problem, &mut solution);
        }
        // A claim that no prices prove makes the verdict state what these do.
        solution.bound = Some(if problem.objective().is_maximised() { f64::MIN } else { f64::MAX });
        let stretch = self.pick(&[1.0, 1.0, 1.0, 0.999, 1.001, 0.5, 2.0]);
        solution.bound = verify(problem, &solution).proved_bound().map(|bound| bound * stretch);
        solution.gap = solution.value.zip(solution.bound).map(|(a, b)| GapScale::of(problem).gap(a, b));
        for _ in 0..self.pick(&[0, 0, 1, 2]) {
            self.tamper(&mut solution);
        }
        solution
    }

    fn add_flow(&mut self, problem: &Problem, solution: &mut Solution) {
        solution.demands = problem.demands().iter().map(|demand| self.routing(problem, demand)).collect();
        let loads = measure::loads(problem, &solution.demands);
        solution.links.iter_mut().zip(loads).for_each(|(link, load)| link.load = load);
        solution.value = Some(measure::value(problem, &solution.demands));
    }

    fn routing(&mut self, problem: &Problem, demand: &Demand) -> Routing {
        let routes = simple_paths(problem, demand.from, demand.to);
        if routes.is_empty() {
            return Routing::default();
        }
        let rate = if self.one_in(3) { self.figure() } else { demand.required_rate(problem.objective()) };
        let taken = if rate > 0.0 { self.list(1..=3, |draw| draw.pick(&routes)) } else { Vec::new() };
        let share = rate / taken.len() as f64;
        Routing::new(taken.into_iter().map(|route| Path::new(share, route.delay, route.links)).collect())
    }

    fn tamper(&mut self, solution: &mut Solution) {
        let figure = if self.one_in(2) { self.oddity() } else { self.figure() };
        let (position, link) = (self.below(SPREAD), LinkId::new(self.below(SPREAD)));
        let usage = solution.links.get_mut(link.index());
        let mut paths = solution.demands.iter_mut().flat_map(|routing| &mut routing.paths);
        match (self.below(11), paths.nth(position % 4), usage) {
            (0, ..) => solution.value = Some(figure),
            (1, ..) => (solution.bound, solution.gap) = (Some(figure), None),
            (2, ..) => solution.price_bound = Some(figure),
            (3, ..) => solution.epsilon = Some(figure),
            (4, Some(path), _) => path.rate = figure,
            (5, Some(path), _) => path.delay = figure,
            (6, Some(path), _) => path.links.insert(position.min(path.links.len()), link),
            (7, Some(path), _) => path.links.truncate(position),
            (8, _, Some(usage)) => usage.price = figure,
            (9, ..) => solution.links.truncate(position),
            _ => solution.demands.truncate(position),
        }
    }
}

/// A little past the most links in a drawn problem.
const SPREAD: usize = 24;
