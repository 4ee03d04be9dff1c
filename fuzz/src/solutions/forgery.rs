//! Draws a solution that is as consistent as a careful forger would make it.

use flowbound::{
    Algorithm, Class, Demand, LinkId, LinkUse, Objective, Path, Problem, Routing, Solution, Status, verify,
};
use flowbound_model::classes;
use flowbound_model::measure::{self, GapScale};
use flowbound_oracle::simple_paths;

use crate::draw::{Draw, Figures};

/// What a proved bound is multiplied by.
const STRETCHES: [f64; 7] = [1.0, 1.0, 1.0, 0.999, 1.001, 0.5, 2.0];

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
        solution.links.iter_mut().for_each(|link| link.price = self.price());
        if solution.status.has_flow() {
            self.add_flow(problem, &mut solution);
        }
        // A claim that no prices prove makes the verdict state what these do.
        solution.bound = Some(if problem.objective().is_maximised() { f64::MIN } else { f64::MAX });
        let stretch = self.pick(&STRETCHES);
        solution.bound = verify(problem, &solution).proved_bound().map(|bound| bound * stretch);
        solution.gap = solution.value.zip(solution.bound).map(|(a, b)| GapScale::of(problem).gap(a, b));
        if self.one_in(4) {
            solution.price_bound = solution.bound;
        }
        if solution.status.has_flow() {
            self.add_classes(problem, &mut solution);
        }
        for _ in 0..self.pick(&[0, 0, 1, 2]) {
            self.tamper(&mut solution);
        }
        solution
    }

    fn price(&mut self) -> f64 {
        if self.one_in(2) { self.figure() } else { 0.0 }
    }

    fn add_classes(&mut self, problem: &Problem, solution: &mut Solution) {
        let mut values = Vec::new();
        for priority in classes::priorities(problem) {
            let mut class = Class::default();
            (class.priority, class.value) = (priority, classes::value(problem, &solution.demands, priority));
            class.prices = problem.links().iter().map(|_| self.price()).collect();
            if problem.objective() == Objective::Throughput {
                class.multipliers = values.iter().map(|_| self.price()).collect();
            }
            values.push(class.value);
            solution.classes.push(class);
            (solution.bound, solution.gap) = (None, None);
        }
        for turn in 0..values.len() {
            solution.classes[turn].price_bound = Some(f64::MIN);
            let verdict = verify(problem, solution);
            let mut proved = verdict.faults().iter().filter(|fault| fault.starts_with("priority"));
            let proved = proved.find_map(|fault| fault.split_once("prove only ")?.1.parse::<f64>().ok());
            let class = &mut solution.classes[turn];
            (class.price_bound, class.bound) = (None, proved.map(|bound| bound * self.pick(&STRETCHES)));
        }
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
        let steps = problem.split_steps().and_then(|whole| whole.checked_div(taken.len() as u32));
        let mut paths: Vec<_> =
            taken.into_iter().map(|route| Path::new(share, route.delay, route.links)).collect();
        paths.iter_mut().for_each(|path| path.steps = steps);
        Routing::new(paths)
    }

    fn tamper(&mut self, solution: &mut Solution) {
        let figure = if self.one_in(2) { self.oddity() } else { self.figure() };
        let (position, link) = (self.below(SPREAD), LinkId::new(self.below(SPREAD)));
        let usage = solution.links.get_mut(link.index());
        let mut paths = solution.demands.iter_mut().flat_map(|routing| &mut routing.paths);
        if let Some(class) = solution.classes.get_mut(position % 3).filter(|_| self.one_in(2)) {
            return match self.below(6) {
                0 => class.value = figure,
                1 => class.bound = Some(figure),
                2 => class.price_bound = Some(figure),
                3 => class.gap = Some(figure),
                4 => class.multipliers.fill(figure),
                _ => class.prices.resize(link.index(), figure),
            };
        }
        match (self.below(13), paths.nth(position % 4), usage) {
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
            (10, Some(path), _) => path.steps = position.checked_sub(1).map(|steps| steps as u32),
            (11, ..) => solution.classes.resize(position % 4, Class::default()),
            _ => solution.demands.truncate(position),
        }
    }
}

/// A little past the most links in a drawn problem.
const SPREAD: usize = 24;
