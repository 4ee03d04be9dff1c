//! The warm-up.

mod shifts;
mod tolls;

use std::time::Instant;

use flowbound_model::Stop;

use self::shifts::Shifts;
use self::tolls::Tolls;
use crate::plan;
use crate::pricing::Offers;
use crate::run::{FULL, Run};
use crate::task::{Aim, Task};
use crate::thin::thin;
use crate::watch::Brake;
use crate::{knob, spent};

#[derive(Debug)]
pub struct WarmUp {
    tolls: Tolls,
    shifts: Shifts,
    rho: f64,
    round: usize,
    open_gap: f64,
    estimate: f64,
    next_repair: usize,
    mean_flows: Vec<f64>,
}

impl WarmUp {
    pub fn new(run: &mut Run<'_>) -> Self {
        let task = run.task;
        let mut level = 1.0;
        if task.aim == Aim::Congestion {
            let worth = task.capacity_value(&run.prices);
            run.prices.iter_mut().for_each(|price| *price = if worth > 0.0 { *price / worth } else { 0.0 });
            level = task.congestion(&run.plan.loads(task));
        }
        Self {
            tolls: Tolls::new(run.prices.clone(), level),
            shifts: Shifts::default(),
            rho: 0.0,
            round: 0,
            open_gap: 1.0,
            estimate: 0.0,
            next_repair: 0,
            mean_flows: vec![],
        }
    }

    pub fn open_gap(&self) -> f64 {
        self.open_gap
    }

    pub fn has_stalled(&self) -> bool {
        self.round >= knob("ROUNDS", 200.0) as usize
    }

    fn choose_rho(&mut self, run: &Run<'_>) {
        let (task, plan) = (run.task, &run.plan);
        let y = &self.tolls.multipliers;
        let worth = task.capacity_value(y);
        let squares: f64 = y.iter().zip(&task.capacities).map(|(y, c)| y * y * c).sum();
        let priced: f64 = y.iter().zip(&task.capacities).filter(|(y, _)| **y > 0.0).map(|(_, c)| c).sum();
        let (mut paid, mut rate) = (0.0, 0.0);
        for (demand, commodity) in task.commodities.iter().enumerate().filter(|(_, it)| it.most > 0.0) {
            let r = plan.rate(demand);
            rate += r;
            paid += if r > 0.0 { commodity.gain.slope(r * 0.999) * r } else { 0.0 };
            paid += 0.05
                * plan.pool.of(demand).map(|at| plan.flows[at] * plan.pool.columns[at].cost).sum::<f64>();
        }
        let base = match (task.aim, knob("RMODE", 0.0) as i32) {
            (Aim::Congestion, _) if worth == 0.0 => 1.0 / task.capacities.iter().sum::<f64>(),
            (Aim::Cost, 0) => paid / rate,
            _ if worth == 0.0 => paid / rate,
            (_, 2) => squares / worth,
            _ => worth / priced,
        };
        self.rho =
            knob("RHO", 1.0) * base * knob("GROW", 1.0).powi(self.round as i32).min(knob("GMAX", 10.0));
    }

    pub fn balance(&mut self, run: &mut Run<'_>, brake: &Brake<'_>) -> Result<(), Stop> {
        let task = run.task;
        self.choose_rho(run);
        let phases = (knob("PH", 2.0) as usize).min(1 + self.round / knob("RAMP", 2.0) as usize);
        let commits = (knob("CM", 5.0) as usize).min(1 + self.round);
        let mut mean = vec![0.0; run.prices.len()];
        let mut count = 0.0;
        self.mean_flows = vec![0.0; run.plan.flows.len()];
        for phase in 0..phases {
            let t = Instant::now();
            self.tolls.tune(task, &run.plan.loads(task), self.rho);
            self.shifts.select(
                task,
                &run.plan.pool,
                &run.plan.flows,
                &self.tolls.prices(),
                knob("MARGIN", 0.05),
            );
            spent("select", t);
            let t = Instant::now();
            for commit in 0..commits {
                if knob("SHUF", 1.0) > 1.0 || (commit == 0 && knob("SHUF", 1.0) > 0.0) {
                    self.shifts.shuffle();
                }
                for _ in 0..knob("SW", 2.0) as usize {
                    brake.pulled().map_or(Ok(()), Err)?;
                    self.shifts.sweep(task, &mut run.plan.flows, &mut self.tolls.links);
                    self.tolls.balance(task);
                }
                self.tolls.commit(task);
                if (phase * commits + commit + 1) as f64
                    >= (1.0 - knob("AVG", 0.0)) * (phases * commits) as f64
                {
                    count += 1.0;
                    mean.iter_mut().zip(&self.tolls.multipliers).for_each(|(m, y)| *m += y);
                    self.mean_flows.iter_mut().zip(&run.plan.flows).for_each(|(m, y)| *m += y);
                }
            }
            spent("sweep", t);
        }
        run.prices = mean.iter().map(|m| m / count).collect();
        self.mean_flows.iter_mut().for_each(|m| *m /= count);
        run.plan.fit_rates(task);
        self.round += 1;
        Ok(())
    }

    pub fn harvest(&mut self, run: &mut Run<'_>, brake: &Brake<'_>) -> Result<(), Stop> {
        let task = run.task;
        let t = Instant::now();
        let loads = run.plan.loads(task);
        let level = self.tolls.level;
        let excess = |link: usize| loads[link] - level * task.capacities[link];
        let over: f64 = (0..loads.len()).map(|link| run.prices[link] * excess(link).max(0.0)).sum();
        let net: f64 = (0..loads.len()).map(|link| run.prices[link] * excess(link)).sum();
        let value = if task.aim == Aim::Cost {
            plan::value(task, &run.plan.pool, &run.plan.flows, &loads)
        } else {
            level
        };
        self.estimate = value + over;
        let size = run.size();
        self.open_gap = ((self.estimate - run.record.bound) / size).abs();
        if task.aim == Aim::Congestion {
            run.record.offer(task, &run.plan.pool, &run.plan.flows);
        }
        if run.would_end_with(self.estimate) && self.round >= self.next_repair && !run.is_over() {
            self.repair(run, brake)?;
            self.next_repair = self.round + knob("WAIT", 2.0) as usize;
        }
        spent("harvest", t);
        if knob("V", 0.0) > 0.0 {
            let r = knob("REF", run.record.bound);
            eprintln!(
                "r{:3} rho {:.2e} bound {:9.2e} lagr {:9.2e} over {:.2e} maxover {:.1e} best {:.2e} cols {} shifts {:?} priced {} level {level:.6} b {:.8e}",
                self.round,
                self.rho,
                (r - run.record.bound) / size,
                (value + net - r) / size,
                over / size,
                task.congestion(&loads) / level - 1.0,
                (run.record.value - r) / size,
                run.plan.flows.len(),
                self.shifts.sizes(),
                run.prices.iter().filter(|p| **p > 0.0).count(),
                run.record.bound
            );
        }
        Ok(())
    }

    pub fn repair(&mut self, run: &mut Run<'_>, brake: &Brake<'_>) -> Result<(), Stop> {
        let (task, pool) = (run.task, &run.plan.pool);
        let fixed = task.with(Aim::Cost, task.commodities.iter().copied());
        let (mut flows, mut tolls) = (run.plan.flows.clone(), self.tolls.clone());
        let is_elastic = task.commodities.iter().all(|it| it.least == 0.0);
        let size = run.size();
        let allowed = (run.record.bound + run.goal.gap * size).max(run.goal.enough);
        let spare = (allowed - self.estimate).max(0.1 * run.goal.gap * size);
        let margin = if is_elastic {
            0.0
        } else {
            (knob("DELTA", 0.5) * spare / task.capacity_value(&run.prices)).min(0.01)
        };
        let ceiling = if task.aim == Aim::Cost { FULL } else { allowed };
        tolls.level = if task.aim == Aim::Cost { 1.0 - margin } else { allowed - margin };
        let mut rho = self.rho;
        let mut used = 0;
        for _ in 0..if is_elastic { knob("RPE", 3.0) } else { knob("RP", 12.0) } as usize {
            let loads = pool.loads(&flows, task.capacities.len());
            if task.congestion(&loads) <= ceiling {
                break;
            }
            used += 1;
            rho *= knob("RG", 3.0);
            tolls.tune(&fixed, &loads, rho);
            self.shifts.select(task, pool, &flows, &tolls.prices(), knob("RMARGIN", 0.05));
            self.shifts.shuffle();
            for _ in 0..knob("RCM", 5.0) as usize {
                for _ in 0..knob("RSW", 2.0) as usize {
                    brake.pulled().map_or(Ok(()), Err)?;
                    self.shifts.sweep(&fixed, &mut flows, &mut tolls.links);
                }
                tolls.commit(&fixed);
            }
        }
        thin(task, pool, &mut flows, &run.prices);
        if knob("V", 0.0) > 0.0 {
            let loads = pool.loads(&flows, task.capacities.len());
            eprintln!(
                "   repair margin {margin:.1e} phases {used} over {:.1e} gap {:.2e}",
                task.congestion(&loads) / ceiling - 1.0,
                (plan::value(task, pool, &flows, &loads) - run.record.bound) / size
            );
        }
        run.record.offer(task, pool, &flows);
        Ok(())
    }

    pub fn renew(&mut self, run: &mut Run<'_>, offers: &Offers) {
        let t = Instant::now();
        let (pool, flows) = (&run.plan.pool, &run.plan.flows);
        let mut keep = vec![true; flows.len()];
        let margin = knob("KEEP", 0.02);
        for demand in (0..pool.demands()).filter(|&demand| pool.of(demand).len() > 1) {
            let idle = || pool.of(demand).filter(|&at| flows[at] == 0.0);
            if idle().next().is_none() {
                continue;
            }
            let costs: Vec<f64> =
                pool.of(demand).map(|at| pool.arena.unit_cost(&pool.columns[at], &run.prices)).collect();
            let cheapest = costs.iter().copied().fold(f64::INFINITY, f64::min);
            idle().for_each(|at| {
                keep[at] = costs[at - pool.of(demand).start] <= cheapest + margin * cheapest.abs()
            });
        }
        run.add_columns(offers, |at| keep[at]);
        spent("renew", t);
    }
}
#[allow(dead_code)]
fn unused(_: &Task<'_>) {}
