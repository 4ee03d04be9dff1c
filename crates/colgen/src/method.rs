//! What the loop of column generation needs of a method for its restricted master problem.

use crate::control::progress::Stage;
use crate::control::schedule::Halt;
use crate::pricing::{PricingResult, Request};
use crate::run::Run;

/// Turns columns into flows and prices: the first-order method, or the LP.
pub trait Method {
    /// How its rounds are reported.
    fn stage(&self) -> Stage;

    /// Whether the run needs no more of it.
    fn is_done(&self, run: &Run<'_>) -> bool {
        run.is_over()
    }

    /// Which demands to price at the run's prices, and how closely.
    fn pricing_request(&mut self, run: &Run<'_>) -> Request;

    /// Takes in what pricing found, and says whether another step is worth taking.
    fn add_columns(
        &mut self,
        run: &mut Run<'_>,
        request: &Request,
        priced: &PricingResult,
    ) -> Result<(), Halt>;

    /// Improves the run's flow on the columns at hand, and sets the prices to go with it.
    fn primal_step(&mut self, run: &mut Run<'_>) -> Result<(), Halt>;

    /// Offers the incumbent a feasible flow near the working one, if that is worth the work now.
    fn recover_flow(&mut self, run: &mut Run<'_>);
}
