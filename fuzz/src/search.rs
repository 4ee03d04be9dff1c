//! The engine's search within limits and path rules finds the price that listing every path finds.

use arbitrary::{Arbitrary, Unstructured};
use flowbound_colgen::Params;
use flowbound_colgen::probe::cheapest_unit_costs;
use flowbound_model::tolerance::meets_delay;
use flowbound_oracle::permitted_paths;

use crate::draw::{Draw, Figures};
use crate::files::Shown;
use crate::problems::Size;

/// With no LP to solve, the networks can be large enough for long chains and wide Pareto fronts.
const SIZE: Size = Size { nodes: 11, links: 20, demands: 8 };
/// The search adds a path's prices up in another order.
const ROUNDING: f64 = 1e-9;

/// A problem, and a price for each directed link.
#[derive(Debug)]
pub struct Case {
    prices: Vec<f64>,
    problem: Shown,
}

impl<'bytes> Arbitrary<'bytes> for Case {
    fn arbitrary(bytes: &mut Unstructured<'bytes>) -> arbitrary::Result<Self> {
        let mut draw = Draw::new(bytes);
        draw.figures = draw.pick(&[Figures::Everyday, Figures::Extreme]);
        let problem = draw.problem(SIZE);
        // The search is hardest where the fast links are the dear ones.
        let mut price = |delay: f64| match draw.below(3) {
            0 => 1.0 / (1.0 + delay),
            1 => draw.figure(),
            _ => 0.0,
        };
        let prices = problem.links().iter().map(|link| price(link.delay)).collect();
        Ok(Self { prices, problem: Shown(problem) })
    }
}

impl Case {
    /// Compares each demand's cheapest path within its limit and its rules.
    pub fn check(&self) {
        self.check_with(&Params::default());
        // A small graph always has a hierarchy, unless it is told not to.
        for short_path in ["paths.short_path=0", "paths.short_path=100"] {
            let mut params = Params::default();
            for assignment in ["paths.elements_per_demand=0", "paths.first_ball=0", short_path] {
                params.set(assignment).expect("the parameter exists");
            }
            self.check_with(&params);
        }
    }

    fn check_with(&self, params: &Params) {
        let Shown(problem) = &self.problem;
        let found = cheapest_unit_costs(problem, &self.prices, params);
        assert_eq!(found.len(), problem.demands().len());
        for (index, (demand, found)) in problem.demands().iter().zip(found).enumerate() {
            let limit = demand.max_delay.unwrap_or(f64::INFINITY);
            let truth = (permitted_paths(problem, demand).iter())
                .filter(|route| meets_delay(route.delay, limit))
                .map(|route| route.links.iter().map(|link| self.prices[link.index()]).sum())
                .reduce(f64::min);
            let agrees =
                truth.map_or(found == f64::INFINITY, |truth| (found - truth).abs() <= ROUNDING * truth);
            assert!(agrees, "the cheapest path of demand {index} costs {truth:?}, not {found}");
        }
    }
}
