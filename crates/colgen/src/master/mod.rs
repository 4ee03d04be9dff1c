//! The restricted master of Dantzig and Wolfe's decomposition, as a path LP in HiGHS.
//!
//! It differs from the textbook's in generating its rows too: see [`model`].

#[cfg(test)]
mod fault_tests;
mod member;
mod model;

use flowbound_model::tolerance::GAP;

use self::model::Model;
use crate::control::progress::Stage;
use crate::control::schedule::{Budget, Halt};
use crate::highs::Allowance;
use crate::method::Method;
use crate::pricing::{PricingResult, Request};
use crate::run::Run;
use crate::task::Task;

/// The LP method on one run.
#[derive(Debug)]
pub struct Master<'a> {
    task: &'a Task<'a>,
    model: Option<Model<'a>>,
    allowance: Allowance<'a>,
    rounds_left: usize,
    toll: f64,
    /// Whether a search gave up in the last round of pricing.
    gave_up: bool,
    /// The value and the bound, and the rounds for which neither has moved.
    standing: ((f64, f64), usize),
}

impl<'a> Master<'a> {
    /// Starts from the run's best flow, with its other columns as alternatives. The first-order method has
    /// done `first_order_work` so far.
    pub fn new(run: &mut Run<'a>, budget: Budget, first_order_work: u64) -> Self {
        let params = &run.context.params.master;
        if let Some(best) = run.incumbent.best() {
            run.plan = best.clone().into_inner().with_columns_of(&run.plan.pool);
        }
        let work_left =
            if budget == Budget::Earned { params.budget * first_order_work as f64 } else { f64::INFINITY };
        Self {
            task: run.task,
            model: None,
            allowance: Allowance { interrupt: run.context.interrupt, work_left, solves: 0 },
            rounds_left: if budget == Budget::SmallProblem {
                params.small_problem_rounds
            } else {
                usize::MAX
            },
            toll: 0.0,
            gave_up: false,
            standing: ((run.incumbent.value(), run.incumbent.bound()), 0),
        }
    }

    /// The same, where a unit pays `toll` for being on a column on which it is not in service.
    pub fn with_toll(self, toll: f64) -> Self {
        Self { toll, ..self }
    }

    /// How often HiGHS has run.
    pub fn solves(&self) -> u64 {
        self.allowance.solves
    }
}

impl Method for Master<'_> {
    fn stage(&self) -> Stage {
        Stage::Master
    }

    /// Values and bounds leave out the tolls, so with one the LP goes on until it has no column left.
    fn is_done(&self, run: &Run<'_>) -> bool {
        self.toll == 0.0 && run.is_over()
    }

    fn pricing_request(&mut self, run: &Run<'_>) -> Request {
        Request::full(run.pricing_tolerance(run.context.params.master.pricing_tolerance))
    }

    fn add_columns(&mut self, run: &mut Run<'_>, _: &Request, priced: &PricingResult) -> Result<(), Halt> {
        run.plan.insert(priced.columns());
        self.gave_up = priced.gave_up();
        let now = (run.incumbent.value(), run.incumbent.bound());
        self.standing = (now, if now == self.standing.0 { self.standing.1 + 1 } else { 0 });
        if self.standing.1 > run.context.params.master.idle_rounds {
            return Err(Halt::OutOfPrecision);
        }
        self.rounds_left = self.rounds_left.checked_sub(1).ok_or(Halt::OverBudget)?;
        Ok(())
    }

    fn primal_step(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        let (context, size) = (run.context, run.size());
        let kept = self.model.take().filter(|model| !model.has_drifted(size));
        let is_new = kept.is_none();
        let build = || Model::new(self.task, &run.plan, &run.prices, size, context);
        let model = self.model.insert(kept.map_or_else(build, Ok)?);
        model.toll = self.toll;
        // The run still ends if every demand passes up a gain this small.
        let negligible =
            context.params.master.negligible * run.termination.gap * size / run.plan.pool.demands() as f64;
        if !model.extend(&run.plan, &run.prices, negligible, context)? && !is_new {
            let is_closed = run.termination.scale.gap(run.incumbent.value(), run.incumbent.bound()) <= GAP;
            return Err(match self.gave_up {
                _ if is_closed => Halt::AtPrecision,
                true => Halt::SearchGaveUp,
                false => Halt::OutOfPrecision,
            });
        }
        run.prices = model.solve(&mut run.plan, &mut self.allowance, context)?;
        Ok(())
    }

    fn recover_flow(&mut self, run: &mut Run<'_>) {
        run.offer_working_flow();
    }
}
