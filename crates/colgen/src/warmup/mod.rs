//! The warm-up: column generation with an augmented Lagrangian in place of the master LP.
//!
//! In each round the calling thread balances traffic over the columns at hand, while the others price
//! at the last round's prices. The working flow overloads links a little; when it looks good enough, a
//! copy is repaired into a feasible one. Every tolerance follows the gap that is still open.

mod descent;
mod line;
mod sample;
mod shifts;
mod tolls;

use flowbound_model::Stop;

use self::descent::{Descent, Scene};
use self::sample::Sampler;
use self::shifts::Choosiness;
use crate::knob;
use crate::plan;
use crate::pricing::{Offers, Pricer, Round, Slack};
use crate::run::{FULL, Run};
use crate::task::Aim;
use crate::watch::Brake;

/// A tolerance that is a multiple of the noise, up to a ceiling. The noise is the open gap as a share of
/// what traffic pays: about how wrong the prices of paths still are.
struct ByNoise(f64, f64);

/// What pricing may overlook.
const INDIFFERENCE: ByNoise = ByNoise(0.25, 0.2);
/// See [`Choosiness::margin`].
const MARGIN: ByNoise = ByNoise(3.0, 0.05);
/// See [`Choosiness::loyalty`].
const LOYALTY: ByNoise = ByNoise(0.3, 0.02);
/// Multiplier steps in a round: about as much work as its pricing.
const STEPS: usize = 8;
/// The weight of the old prices in those that pricing sees. Smoothing nearly halves the rounds.
const SMOOTHING: f64 = 0.4;
/// The gap proved by a full search and a repair is up to this many times the one estimated before them.
const PRUDENCE: f64 = 1.5;
/// The share of the gap that a repair may spend on keeping clear of the capacities.
const REPAIR_SPEND: f64 = 0.3;
/// The most that a repair keeps clear of a capacity.
const MAX_REPAIR_MARGIN: f64 = 0.01;
/// The warm-up has stalled if this many rounds do not shrink the gap to [`HEADWAY`] of what it was.
const STALL_ROUNDS: usize = 100;
const HEADWAY: f64 = 0.8;
/// The noise assumed of prices that come from a related task, until it has been measured.
const WARM_NOISE: f64 = 1e-3;

impl ByNoise {
    fn at(&self, name: &str, noise: f64) -> f64 {
        (knob(name, self.0) * noise).min(self.1)
    }
}

/// The warm-up of one run.
#[derive(Debug)]
pub struct WarmUp {
    descent: Descent,
    sampler: Sampler,
    loads: Vec<f64>,
    round: usize, is_cold: bool, noise: f64,
 /// What traffic pays in tolls and charges.
 paid: f64,
 /// What the working flow would be worth if its overload were paid for at the prices.
    likely_value: f64,
    /// What a search of every demand would prove.
    likely_bound: f64,
    /// The first round in which to try for the goal again, and the wait after that.
    next_try: (usize, usize),
    /// The round in which the gap last shrank well, and that gap.
    milestone: (usize, f64),
}

impl WarmUp {
    /// Starts from the run's plan and prices.
    pub fn new(run: &mut Run<'_>) -> Self {
        let (task, worth) = (run.task, run.task.capacity_value(&run.prices));
        if task.aim == Aim::Congestion && worth > 0.0 {
            run.prices.iter_mut().for_each(|price| *price /= worth);
        }
        Self {
            descent: Descent::new(task, &run.plan.pool, &run.plan.flows, &run.prices),
            sampler: Sampler::new(task),
            loads: run.plan.loads(task),
            round: 0, is_cold: worth == 0.0, noise: if worth > 0.0 { knob("WN", WARM_NOISE) } else { 1.0 },
            paid: worth, likely_value: f64::INFINITY,
            likely_bound: f64::NEG_INFINITY,
            next_try: (0, 1),
            milestone: (0, f64::INFINITY),
        }
    }

    /// Whether more rounds seem to be of no use.
    pub fn has_stalled(&self) -> bool {
        self.round > self.milestone.0 + knob("STALL", STALL_ROUNDS as f64) as usize
    }

    /// Balances, prices and takes in the new columns. Returns how many there were.
    pub fn round(&mut self, run: &mut Run<'_>, pricer: &mut Pricer<'_>, brake: &Brake<'_>) -> Result<usize, Stop> {
        let prudent_bound = self.likely_value - knob("PRUD", PRUDENCE) * (self.likely_value - self.likely_bound);
        let is_try = self.round >= self.next_try.0 && run.would_end_with(self.likely_value, prudent_bound);
        let repair = (is_try && run.record.value > self.ceiling_value(run)).then(|| self.repair_target(run));
        let must_prove = is_try && !run.would_end_with(self.ceiling_value(run), run.record.bound);
        let sample = if must_prove { Vec::new() } else { self.sampler.draw() };

        let (task, pool, flows, record) = (run.task, &run.plan.pool, &mut run.plan.flows, &mut run.record);
        let scene = Scene { task, pool, brake, choosiness: self.choosiness() };
        let share = INDIFFERENCE.at("IND", self.noise);
 let slack = Slack { amount: share * self.paid, share };
 let round = Round { task, pool, prices: &run.prices, slack, sample: &sample };
        if self.is_cold { self.descent.tolls.pace = ((self.round + 1) as f64 / knob("RAMP", 32.0)).powf(knob("RPOW", 3.0)).min(1.0); }
 
let steps = if self.noise < knob("LATEAT", 0.003) { knob("CM2", 16.0) } else { knob("CM", STEPS as f64) } as usize;
 let mut balanced = Ok(());
        let t = std::time::Instant::now();
        let offers = pricer.price(round, || {
            let t = std::time::Instant::now();
            balanced = self.descent.balance(scene, flows, &self.loads, steps).and_then(|()| {
                self.loads = pool.loads(flows, task.capacities.len());
                let Some((ceiling, margin)) = repair else { return Ok(()) };
                record.offer(task, pool, &self.descent.repair(scene, flows, ceiling, margin));
                Ok(())
            });
            crate::spent("own", t);
        });
        crate::spent("both", t);
        let t = std::time::Instant::now();
        let offers = balanced.and(offers)?;
        run.record.prove(task, &run.prices, &offers.unit_costs);

        self.round += 1;
        if is_try {
            self.next_try = (self.round + self.next_try.1, self.next_try.1 + 1);
        }
        self.assess(run, &offers, &sample);
        let smoothing = if self.round == 1 && self.noise >= 1.0 { 0.0 } else { knob("SMOOTH", SMOOTHING) };
        for (price, multiplier) in run.prices.iter_mut().zip(self.descent.tolls.prices()) { *price = smoothing * *price + (1.0 - smoothing) * multiplier;
        }
        let is_kept: Vec<bool> = (run.plan.flows.iter().zip(&self.descent.shifts.hopeless)).map(|(flow, hopeless)| *flow > 0.0 || !hopeless).collect();
        run.add_columns(&offers, |at| is_kept[at]);
        crate::spent("serial", t);
        Ok(offers.columns.len())
    }

    /// Offers a feasible flow close to the working one, if it can find one.
    pub fn finish(&mut self, run: &mut Run<'_>, brake: &Brake<'_>) {
        let scene = Scene { task: run.task, pool: &run.plan.pool, brake, choosiness: self.choosiness() };
        let (ceiling, margin) = self.repair_target(run);
        let flows = self.descent.repair(scene, &run.plan.flows, ceiling, margin);
        run.record.offer(run.task, &run.plan.pool, &flows);
    }

    fn choosiness(&self) -> Choosiness {
        Choosiness { margin: MARGIN.at("MG", self.noise), loyalty: LOYALTY.at("BIAS", self.noise) }
    }

    /// What a repair may cost.
    fn spend(&self, run: &Run<'_>) -> f64 {
        let open = (self.likely_value - self.likely_bound).max(run.goal.gap * run.goal.scale.size(self.likely_value));
        if self.likely_value < run.goal.enough { run.goal.enough - self.likely_value } else { knob("DELTA", REPAIR_SPEND) * open }
    }

    /// The value that a repair should reach.
    fn ceiling_value(&self, run: &Run<'_>) -> f64 {
        self.likely_value + self.spend(run)
    }

    /// How full a repair may leave a link, and how far below that it aims.
    fn repair_target(&self, run: &Run<'_>) -> (f64, f64) {
        let spend = self.spend(run);
        match run.task.aim {
            Aim::Cost => (FULL, (spend / run.task.capacity_value(&run.prices)).min(MAX_REPAIR_MARGIN)),
            Aim::Congestion if self.round == 0 => (f64::INFINITY, 0.0),
 Aim::Congestion => (self.likely_value + spend, spend.min(MAX_REPAIR_MARGIN * self.likely_value)),
        }
    }

    /// Estimates the gap from the demands that were searched, each standing for its entry in `sample`.
    fn assess(&mut self, run: &mut Run<'_>, offers: &Offers, sample: &[f64]) {
        let (task, pool, flows, level) = (run.task, &run.plan.pool, &run.plan.flows, self.descent.tolls.level);
        let mut regret = 0.0;
        for (demand, commodity) in task.commodities.iter().enumerate() {
            let stands_for = sample.get(demand).copied().unwrap_or(1.0);
            if stands_for > 0.0 && commodity.most > 0.0 {
                let used = pool.of(demand).filter(|&at| flows[at] > 0.0);
                let paid: f64 = used.map(|at| flows[at] * pool.arena.unit_cost(&pool.columns[at], &run.prices)).sum();
                let net_cost = paid - commodity.gain.value(run.plan.rate(demand));
                regret += stands_for * (net_cost - commodity.least_net_cost(offers.unit_costs[demand]));
            }
        }
        let current = self.descent.tolls.prices(); let (mut overload, mut idle, mut tolls_paid) = (0.0, 0.0, 0.0);
        for (link, load) in self.loads.iter().enumerate() {
            let excess = load - level * task.capacities[link];
            overload += current[link] * excess.max(0.0);
            idle -= run.prices[link] * excess;
            tolls_paid += current[link] * load;
        }
        let value = if task.aim == Aim::Cost { plan::value(task, pool, flows, &self.loads) } else { level };
        self.likely_value = value + overload;
        self.likely_bound = (value - regret - idle).max(run.record.bound);
        let charges: f64 = pool.columns.iter().zip(flows).map(|(column, flow)| column.cost.abs() * flow).sum();
        let open = (self.likely_value - self.likely_bound).max(overload);
        self.likely_bound = self.likely_value - open;
        self.paid = tolls_paid + charges;
 self.noise = (open.max(run.goal.gap * run.goal.scale.size(value)) / self.paid).min(1.0);
        let proved = run.record.value - run.record.bound;
        let standing = if run.would_end_with(self.likely_value, self.likely_bound) { proved } else { open };
        if standing < HEADWAY * self.milestone.1 {
            self.milestone = (self.round, standing);
        }
        if task.aim == Aim::Congestion && task.congestion(&self.loads) < run.record.value.min(run.goal.enough.max(HEADWAY * run.record.value)) {
            run.record.offer(task, pool, flows);
        }
        if knob("V", 0.0) > 0.0 {
            let size = run.goal.scale.size(value);
            eprintln!("r{:3} {} rho {:.1e} og {:.1e} nz {:.1e} regret {:.1e} idle {:8.1e} over {:.1e} max {:.1e} | lv-b {:.1e} best-lv {:.1e} cols {} new {} terms {} priced {} lv {:.7e}", self.round, if sample.is_empty() {"F"} else {" "}, self.descent.rho, open / size, self.noise, regret / size, idle / size, overload / size, task.congestion(&self.loads) / level - 1.0, (self.likely_value - run.record.bound) / size, (run.record.value - self.likely_value) / size, flows.len(), offers.columns.len(), self.descent.shifts.work(), self.descent.tolls.multipliers.iter().filter(|p| **p > 0.0).count(), self.likely_value);
        }
    }
}
