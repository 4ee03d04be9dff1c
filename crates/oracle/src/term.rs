//! A demand's curve, and the tangents that stand for it in an LP.

use flowbound_model::measure::weighted;
use flowbound_model::{Demand, Objective};

use crate::lp::{Lp, Variable};

/// A tangent to a curve that is vertical at zero moves towards zero by at most this factor a round.
const TANGENT_STEP: f64 = 4.0;

/// One demand's part of the objective: a concave function of one variable, to be maximised.
pub(crate) struct Term<'a> {
    pub(crate) demand: &'a Demand,
    pub(crate) objective: Objective,
    /// The rate, or the mean delay.
    pub(crate) argument: Variable,
    /// Held below every tangent.
    pub(crate) estimate: Variable,
    /// No tangent is drawn left of here.
    pub(crate) leftmost: f64,
}

impl Term<'_> {
    /// The value and the slope at `x`.
    pub(crate) fn at(&self, x: f64) -> (f64, f64) {
        let Demand { weight, utility, penalty, .. } = self.demand;
        if self.objective == Objective::MaxMin {
            (x / weight, 1.0 / weight)
        } else if self.objective.is_maximised() {
            (weighted(*weight, utility.value(x)), weighted(*weight, utility.slope(x)))
        } else {
            (-weighted(*weight, penalty.value(x)), -weighted(*weight, penalty.slope(x)))
        }
    }

    pub(crate) fn draw_tangent(&mut self, lp: &mut Lp, x: f64) {
        let x = x.max(self.leftmost);
        self.leftmost = self.leftmost.min(x / TANGENT_STEP);
        let (value, slope) = self.at(x);
        lp.at_most(vec![(self.estimate, 1.0), (self.argument, -slope)], value - slope * x);
    }
}
