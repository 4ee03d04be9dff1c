//! The routes open to each demand, and the LP over them.

use flowbound_model::tolerance::meets_delay;
use flowbound_model::{Demand, Problem};

use crate::lp::Lp;
use crate::program::Program;
use crate::routes::{Route, permitted_paths};

/// Well below the 1e-5 to which tests compare, and above HiGHS's floor of 1e-10.
const TOLERANCE: f64 = 1e-9;

/// The routes of one demand.
#[derive(Clone)]
pub(crate) struct Choice {
    /// Fastest first.
    pub(crate) routes: Vec<Route>,
    /// The share of its rate that each route carries; `None` leaves them free.
    pub(crate) shares: Option<Vec<f64>>,
}

pub(crate) struct Listed<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) choices: Vec<Choice>,
}

impl<'a> Listed<'a> {
    pub(crate) fn of_any_delay(problem: &'a Problem) -> Self {
        let list = |demand: &Demand| Choice { routes: permitted_paths(problem, demand), shares: None };
        Self { problem, choices: problem.demands().iter().map(list).collect() }
    }

    pub(crate) fn within_delay_limits(problem: &'a Problem) -> Self {
        let mut listed = Self::of_any_delay(problem);
        for (choice, demand) in listed.choices.iter_mut().zip(problem.demands()) {
            choice.routes.retain(|route| demand.max_delay.is_none_or(|most| meets_delay(route.delay, most)));
        }
        listed
    }

    pub(crate) fn program(&self) -> Program<'a> {
        self.program_over(|_, _| true)
    }

    /// `keep` is asked about each route of the demand at each position.
    pub(crate) fn program_over(&self, keep: impl Fn(usize, &Route) -> bool) -> Program<'a> {
        let mut program = Program::new(self.problem, Lp::new(TOLERANCE, None));
        for (index, choice) in self.choices.iter().enumerate() {
            let rate = program.rates[index];
            let mut balance = vec![(rate, -1.0)];
            for (position, route) in choice.routes.iter().enumerate().filter(|(_, route)| keep(index, route))
            {
                let flow = program.flow(index, &route.links);
                balance.push((flow, 1.0));
                if let Some(shares) = &choice.shares {
                    program.lp.zero(vec![(flow, 1.0), (rate, -shares[position])]);
                }
            }
            program.lp.zero(balance);
        }
        program
    }
}
