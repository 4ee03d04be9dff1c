//! How hard each part of a round works, given the estimate. Tolerances follow the gap down, so that no
//! step is more exact than the prices that it works from.

use super::active_set::ActiveSetTolerances;
use super::estimate::Estimate;
use super::feasibility::Target;
use crate::params::EffortParams;
use crate::pricing::Tolerance;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::run::Run;
use crate::task::Aim;
use crate::tolerance::FULL;

/// The effort of one run.
#[derive(Clone, Copy, Debug)]
pub struct Effort<'a> {
    params: &'a EffortParams,
    pub estimate: Estimate,
    /// The gap as a share of what traffic pays: about how wrong the prices of paths still are.
    noise: f64,
    /// In a re-solve, the traffic in service.
    traffic: Option<f64>,
    sweeps: f64,
    /// The sweeps of all rounds so far.
    all_sweeps: f64,
    /// The rounds so far, each counted by its [`length`](Self::length).
    pub age: f64,
    /// Whether the run has too few rounds to recover from a markdown, or to spend on long ones.
    pub is_brief: bool,
}

impl<'a> Effort<'a> {
    /// Before the first round, with the working flow at `loads`.
    pub fn new(run: &Run<'a>, loads: &[f64]) -> Self {
        let (params, estimate) = (&run.context.params.effort, Estimate::unknown(run));
        let overload = run.task.congestion(loads) - 1.0;
        let is_sound = run.task.aim == Aim::Cost || !run.termination.needs_verdict();
        let warm_noise = if is_sound { params.warm_noise } else { overload.clamp(params.warm_noise, 1.0) };
        Self {
            params,
            estimate,
            noise: if estimate.paid > 0.0 { warm_noise } else { 1.0 },
            traffic: run.context.service.get().map(|_| run.plan.flows.iter().sum()).filter(|it| *it > 0.0),
            sweeps: params.sweeps,
            all_sweeps: 0.0,
            age: 0.0,
            is_brief: false,
        }
    }

    /// Takes in the estimate of a round whose multiplier steps had a share `dual_step` of their length.
    pub fn update(&mut self, run: &Run<'_>, estimate: Estimate, dual_step: f64, failures: usize) {
        let (params, termination) = (self.params, &run.termination);
        let ActiveSetTolerances { bias, toll, .. } = self.active_set_tolerances();
        let held_back =
            params.biased * bias * estimate.paid + params.tolled * toll * self.traffic.unwrap_or(0.0);
        let misplaced = (estimate.misplaced - held_back).max(0.0);
        let least_gap = params.least_noise
            * params.tightening.powi(failures as i32)
            * termination.gap
            * termination.scale.size(estimate.value);
        (self.estimate, self.noise) =
            (estimate, (estimate.uncut_gap.max(least_gap) / estimate.paid).min(1.0));
        self.all_sweeps += self.sweeps;
        // The slowest oscillations are the last to go, and only a long average removes them.
        let usual = params.sweeps.max(params.sweeps_share * self.all_sweeps);
        // Work goes to whichever is behind: the sweeps, or the search for columns.
        let lag = (misplaced + dual_step * estimate.imbalance) / estimate.missing;
        let wanted = if lag.is_nan() { usual } else { usual * lag.sqrt() };
        let most = if self.is_brief { params.most_brief_sweeps } else { params.most_sweeps };
        self.sweeps = (self.sweeps * wanted.max(params.least_sweeps).min(most)).sqrt();
    }

    /// How many sweeps to make in a round.
    pub fn sweeps(&self) -> usize {
        self.sweeps as usize
    }

    /// How many usual rounds a round is worth. A long one prices a sample that much larger.
    pub fn length(&self) -> f64 {
        (self.sweeps / self.params.long_round).clamp(1.0, self.params.longest_round)
    }

    /// Whether overloads are down to missing columns, which no rise in prices would cure.
    pub fn lacks_columns(&self) -> bool {
        self.estimate.missing > self.estimate.imbalance.max(self.params.lacking * self.estimate.paid)
    }

    /// The factor that all prices should fall by, if they are right but for being far too high. Where
    /// required rates nearly fill the network, multiplier steps would take for ever to bring them down.
    pub fn markdown(&self) -> Option<f64> {
        let (Estimate { gap, markup, uncut_gap, .. }, share) = (self.estimate, self.params.markdown);
        (!self.is_brief
            && markup < share
            && gap < share * uncut_gap
            && self.noise < self.params.markdown_noise)
            .then_some(markup)
    }

    /// What pricing may overlook.
    pub fn pricing_tolerance(&self) -> Tolerance {
        let share = (self.params.pricing_tolerance * self.noise).min(self.params.most_pricing_tolerance);
        Tolerance { amount: share * self.estimate.paid, share }
    }

    /// Which shifts are worth trying.
    pub fn active_set_tolerances(&self) -> ActiveSetTolerances {
        let (params, scaled) = (self.params, |factor: f64, most: f64| (factor * self.noise).min(most));
        // In a run of a few rounds, prices may be too far apart for one toll to suit them all.
        let unit_cost = self.traffic.filter(|_| !self.is_brief).map_or(0.0, |it| self.estimate.paid / it);
        let fading = ((params.toll_rounds - self.age) / params.toll_half_life).exp2().min(1.0);
        ActiveSetTolerances {
            toll: fading * scaled(params.toll, params.most_toll) * unit_cost,
            toll_per_bias: fading * params.toll_per_bias,
            may_rise: true,
            margin: scaled(params.margin, params.most_margin),
            keep: scaled(params.keep, params.most_keep),
            bias: scaled(params.bias, params.most_bias),
        }
    }

    /// What a repair should aim for after `failures` tries to end the run. It works harder if it `is_final`.
    pub fn repair_target(&self, run: &Run<'_>, failures: usize, is_final: bool) -> Target {
        let (Estimate { value, gap, .. }, termination) = (self.estimate, &run.termination);
        let spend = match value < termination.enough {
            true => termination.enough - value,
            false => self.params.repair_spend * gap.max(termination.gap * termination.scale.size(value)),
        };
        let (ceiling, margin) = match run.task.aim {
            Aim::Cost => (FULL, spend / run.task.capacity_value(&run.prices)),
            Aim::Congestion => (value + spend, spend / value),
        };
        let phases = &run.context.params.feasibility;
        let tightening = self.params.tightening.powi(failures as i32);
        let usual = DropTolerance::usual(&run.context.params.recovery)
            .up_to(self.params.drop_per_gap * termination.gap.max(gap / termination.scale.size(value)));
        Target {
            sweeps: (self.sweeps * self.params.repair_sweeps) as usize,
            elastic_phases: (phases.elastic_phases + phases.phases_per_failure * failures)
                .min(phases.most_elastic_phases),
            phases: if is_final { phases.phases } else { phases.early_phases },
            ceiling,
            margin: (tightening.powi(2) * margin)
                .min(self.params.most_repair_margin)
                .min(termination.headroom.unwrap_or(1.0)),
            drop_tolerance: usual.times(tightening),
            tolerances: self.active_set_tolerances(),
        }
    }
}
