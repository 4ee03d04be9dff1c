//! One task on its way to being solved: the working plan, and the best flow and bound so far.

use flowbound_model::Stop;
use flowbound_model::measure::GapScale;
use flowbound_model::tolerance::RATE;

use crate::plan::{self, Plan};
use crate::pool::Pool;
use crate::pricing::{Offers, Slack};
use crate::sliver::Sliver;
use crate::task::{Aim, Task};
use crate::thin::{feed_starved, thin};

/// The congestion up to which a flow counts as within the capacities. It leaves half of the tolerance
/// on rates to later stages.
pub const FULL: f64 = 1.0 + RATE / 2.0;
/// A congestion proved to be above this proves infeasibility, far beyond the rounding of the proof.
/// It is below [`FULL`] by more than [`FINEST_GAP`], so a finished solve always gives a verdict.
pub const OVERFULL: f64 = 1.0 + RATE / 5.0;
/// The gap of a problem that is solved to optimality.
pub const FINEST_GAP: f64 = 1e-9;
/// The share of the gap that pricing for the master may give away.
const PRICING_SLACK: f64 = 0.02;

/// When a run is over.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// At this relative gap.
    pub gap: f64,
    /// How the gap is measured.
    pub scale: GapScale,
    /// Or with a flow whose value is at most this.
    pub enough: f64,
    /// Or with a bound above this,
    pub cutoff: f64,
    /// once the value is within this multiple of the bound's lead over the cutoff.
    pub sharpness: f64,
    /// The warm-up's rounds, after which the best flow so far will do. `None` goes on to the goal.
    pub patience: Option<usize>,
    /// The share of every capacity that the least rates are known to leave free, if that is known.
    pub headroom: Option<f64>,
}

impl Goal {
    /// To within `gap`.
    pub fn gap(gap: f64) -> Self {
        let scale = GapScale::default();
        Self {
            gap,
            scale,
            enough: f64::NEG_INFINITY,
            cutoff: f64::INFINITY,
            sharpness: f64::INFINITY,
            patience: None,
            headroom: None,
        }
    }

    /// Whether any gap that leaves the value and bound on either side of a threshold is too wide.
    pub fn needs_verdict(&self) -> bool {
        self.enough.is_finite()
    }

    /// Until it is known on which side of 1 the least congestion lies.
    pub fn verdict() -> Self {
        Self { enough: FULL, cutoff: OVERFULL, ..Self::gap(FINEST_GAP) }
    }
}

/// Where a run starts, or where one left off.
#[derive(Clone, Debug)]
pub struct Start {
    /// Any plan for the same demands.
    pub plan: Plan,
    /// One per link.
    pub prices: Vec<f64>,
}

/// The best that is known about a task.
#[derive(Clone, Debug)]
pub struct Record {
    /// The best feasible plan.
    pub best: Option<Plan>,
    /// Its value; infinite without one.
    pub value: f64,
    /// Proved: no plan is better. Infinite if the task is infeasible.
    pub bound: f64,
    /// The prices that prove the bound.
    pub prices: Vec<f64>,
    /// The least that a unit of each demand costs at those prices.
    pub unit_costs: Vec<f64>,
    /// Why the run ended.
    pub stop: Stop,
}

impl Record {
    /// Nothing known yet.
    pub fn blank(task: &Task<'_>) -> Self {
        let (prices, unit_costs) = (vec![0.0; task.capacities.len()], vec![0.0; task.commodities.len()]);
        Self {
            best: None,
            value: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            prices,
            unit_costs,
            stop: Stop::Finished,
        }
    }

    /// Whether the task is proved infeasible.
    pub fn is_refuted(&self) -> bool {
        self.bound == f64::INFINITY
    }

    /// Why a run that was to give a verdict gave none.
    pub fn undecided(&self) -> Stop {
        if self.stop == Stop::Finished { Stop::Stalled } else { self.stop }
    }

    /// Keeps `flows` on `pool` if they are within the capacities and the best yet.
    pub fn offer(&mut self, task: &Task<'_>, pool: &Pool, flows: &[f64]) {
        let loads = pool.loads(flows, task.capacities.len());
        let value = plan::value(task, pool, flows, &loads);
        let fits = task.aim == Aim::Congestion || task.congestion(&loads) <= FULL;
        if fits && (value < self.value || self.best.is_none()) {
            (self.best, self.value) = (Some(Plan::carrying(pool, flows)), value);
        }
    }

    /// Keeps the bound that `unit_costs` prove at `prices`, if it is the best yet.
    pub fn prove(&mut self, task: &Task<'_>, prices: &[f64], unit_costs: &[f64]) {
        let (markup, bound) = task.best_markup(|markup| task.marked_up_bound(prices, unit_costs, markup));
        if bound > self.bound && bound.is_finite() {
            self.bound = bound;
            self.prices = prices.iter().map(|price| markup * price).collect();
            self.unit_costs = unit_costs.iter().map(|cost| markup * cost).collect();
        }
    }
}

/// A task being solved.
#[derive(Debug)]
pub struct Run<'a> {
    /// What is being solved.
    pub task: &'a Task<'a>,
    /// When to stop.
    pub goal: Goal,
    /// The working plan, which may overload links.
    pub plan: Plan,
    /// The working prices.
    pub prices: Vec<f64>,
    /// The best so far.
    pub record: Record,
}

impl Run<'_> {
    /// Whether the goal is reached.
    pub fn is_over(&self) -> bool {
        self.record.is_refuted() || self.would_end_with(self.record.value, self.record.bound)
    }

    /// Whether a feasible flow of this value, and this bound, would reach the goal.
    pub fn would_end_with(&self, value: f64, bound: f64) -> bool {
        let Goal { gap, scale, enough, cutoff, sharpness, .. } = self.goal;
        let is_cut_off =
            bound > cutoff && (sharpness.is_infinite() || value - bound <= sharpness * (bound - cutoff));
        is_cut_off || value <= enough || value <= bound || scale.gap(value, bound) <= gap
    }

    /// The size of the objective, for tolerances. Never zero.
    pub fn size(&self) -> f64 {
        let guesses = [self.record.value, self.record.bound].map(|guess| self.goal.scale.size(guess));
        let marginal = || {
            self.task
                .commodities
                .iter()
                .filter(|it| it.most > 0.0)
                .map(|it| it.gain.slope(it.most) * it.most)
                .sum()
        };
        // The value of a first flow can be far off, and so can a bound at poor prices, but both err upwards.
        let known = match self.task.aim {
            Aim::Cost if guesses[0] > 0.0 && guesses[1] > 0.0 => {
                guesses[0].min(guesses[1]).max(guesses[0] * 1e-6)
            }
            _ => 0.0,
        };
        [known, guesses[0], guesses[1]]
            .into_iter()
            .chain(std::iter::once_with(marginal))
            .find(|size| size.is_normal())
            .unwrap_or(1.0)
    }

    /// What pricing may give away when the goal is to be proved.
    pub fn pricing_slack(&self) -> Slack {
        let (share, worth) = (PRICING_SLACK * self.goal.gap, self.task.capacity_value(&self.prices));
        match self.task.aim {
            Aim::Cost => Slack { amount: share * self.size(), share: share / (1.0 + worth / self.size()) },
            Aim::Congestion => Slack { amount: share * self.size() * worth, share },
        }
    }

    /// Offers the working plan, less whatever overloads a link.
    pub fn offer_thinned(&mut self) {
        let mut flows = self.plan.flows.clone();
        feed_starved(self.task, &self.plan.pool, &mut flows, &self.prices);
        thin(self.task, &self.plan.pool, &mut flows, &self.prices, Sliver::NONE);
        self.record.offer(self.task, &self.plan.pool, &flows);
    }

    /// Adds the columns offered, and drops the old ones that `keep` rejects by position.
    pub fn add_columns(&mut self, offers: &Offers, keep: impl Fn(usize) -> bool) {
        self.plan =
            std::mem::replace(&mut self.plan, Plan::empty(0)).merged(&offers.arena, &offers.columns, keep);
    }

    /// A gain so small that the goal is reached even if every demand passes it up.
    pub fn negligible_gain(&self) -> f64 {
        0.1 * self.goal.gap * self.size() / self.task.commodities.len() as f64
    }
}
