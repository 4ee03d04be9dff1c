//! What a competent person would write in Flowbound's place, on the same HiGHS.
//!
//! The baselines share no code with the engine. The LPs take the linear forms of `throughput`, `delay` and
//! `congestion`, and value a flow under `delay` by its mean delays, as the paper's relaxation does.

mod arc_flow;
mod flow;
mod four_paths;
pub(crate) mod graph;
mod heaviest;
mod highs;
mod labels;
mod master;
mod pricing;
mod rate_lp;
mod scaled;
mod textbook;
mod water_filling;

use anyhow::{Result, ensure};
use flowbound::{Algorithm, Objective, Penalty, Problem, Utility};

pub use arc_flow::arc_flow;
pub use four_paths::four_paths;
pub use heaviest::{Fit, Rounded, heaviest_paths};
pub use textbook::textbook;
pub use water_filling::water_filling;

/// The baselines prove no infeasibility, so they claim none.
const NO_FLOW: &str = "found no flow that meets the limits";

/// What a demand's `max_delay` limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayRule {
    /// Every path that carries traffic.
    Hard,
    /// The mean over its traffic.
    Average,
}

impl DelayRule {
    /// The rule under which `algorithm` optimises.
    pub fn of(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Pass | Algorithm::PassM | Algorithm::PassT => Self::Average,
            _ => Self::Hard,
        }
    }
}

/// How far a solve has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Standing {
    /// The objective of the best flow, if there is one.
    pub value: Option<f64>,
    /// Proved: no flow is better.
    pub bound: Option<f64>,
    /// The relative distance between the two.
    pub gap: Option<f64>,
}

fn ensure_linear(problem: &Problem, rule: DelayRule) -> Result<()> {
    let mut demands = problem.demands().iter();
    let is_linear = match problem.objective() {
        Objective::Throughput => demands.all(|demand| demand.utility == Utility::Linear),
        Objective::Delay => {
            ensure!(rule == DelayRule::Average, "not run: maximum delays make no LP; use --algorithm pass-t");
            demands.all(|demand| demand.penalty == Penalty::Linear)
        }
        objective => matches!(objective, Objective::Congestion | Objective::TotalDelay),
    };
    ensure!(is_linear, "not run: it takes linear throughput, linear delay and congestion");
    Ok(())
}

/// 0 threads are one per core, as in Flowbound.
fn thread_pool(threads: usize) -> Result<rayon::ThreadPool> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?)
}
