//! The average-delay problem over any kind of flow variable: rates, capacities and the objective.
//!
//! Curves enter as tangents, added until the LP's point lies on the true curve (Kelley's method).

use flowbound_model::{Demand, LinkId, Objective, Problem};

use crate::lp::{Answer, FREE, Failure, Lp, NON_NEGATIVE, Sum, Variable};
use crate::term::Term;

/// Each round about halves the distance to a curve's optimum, so this many mean a numerical fault.
const MAX_ROUNDS: usize = 300;
/// A shortfall within this many LP tolerances is noise, which no further row would remove.
const NOISE: f64 = 10.0;

pub(crate) struct Program<'a> {
    pub(crate) lp: Lp,
    /// Each demand's carried rate, which the caller ties to its flow variables.
    pub(crate) rates: Vec<Variable>,
    problem: &'a Problem,
    loads: Vec<Sum>,
    total_delays: Vec<Sum>,
}

impl<'a> Program<'a> {
    pub(crate) fn new(problem: &'a Problem, mut lp: Lp) -> Self {
        let objective = problem.objective();
        let rate_of = |demand: &Demand| {
            let least = demand.required_rate(objective);
            let most = if objective.is_maximised() { demand.rate.unwrap_or(f64::INFINITY) } else { least };
            lp.variable(least..=most)
        };
        let rates: Vec<_> = problem.demands().iter().map(rate_of).collect();
        let (loads, total_delays) = (vec![Sum::new(); problem.links().len()], vec![Sum::new(); rates.len()]);
        Self { lp, rates, problem, loads, total_delays }
    }

    /// Adds a variable for traffic of the demand at `index` that crosses all of `links`.
    pub(crate) fn flow(&mut self, index: usize, links: &[LinkId]) -> Variable {
        let flow = self.lp.variable(NON_NEGATIVE);
        for link in links {
            self.loads[link.index()].push((flow, 1.0));
        }
        let delay = links.iter().map(|link| self.problem.links()[link.index()].delay).sum();
        self.total_delays[index].push((flow, delay));
        flow
    }

    /// The limits, with no objective.
    pub(crate) fn into_lp(mut self) -> Lp {
        self.add_limits();
        self.lp
    }

    pub(crate) fn has_solution(self) -> Result<bool, Failure> {
        Ok(self.into_lp().maximise(&[])?.is_some())
    }

    /// The best value for each of `classes`, which list demands, while those before it keep theirs.
    pub(crate) fn solve_in_turn(mut self, classes: &[Vec<usize>]) -> Result<Option<Vec<f64>>, Failure> {
        self.add_limits();
        let (mut terms, mut values) = (Vec::new(), Vec::new());
        for members in classes {
            match self.maximise_terms(members, &mut terms)? {
                Some(value) => values.push(value),
                None if values.is_empty() => return Ok(None),
                None => return Err(Failure::Numerical("an earlier class lost its value".into())),
            }
        }
        Ok(Some(values))
    }

    pub(crate) fn solve(mut self) -> Answer {
        let usage = self.add_limits();
        let objective = self.problem.objective();
        if objective == Objective::Congestion {
            return Ok(self.lp.maximise(&[(usage, -1.0)])?.map(|point| point[usage]));
        }
        if objective == Objective::TotalDelay {
            let saved: Sum = self.total_delays.concat().iter().map(|&(flow, delay)| (flow, -delay)).collect();
            let total = |point: Vec<f64>| saved.iter().map(|&(flow, saved)| -saved * point[flow]).sum();
            return Ok(self.lp.maximise(&saved)?.map(total));
        }
        let best = self.maximise_terms(&Vec::from_iter(0..self.rates.len()), &mut Vec::new())?;
        Ok(best.map(|best| if objective.is_maximised() { best } else { -best }))
    }

    /// Adds the capacity and delay rows, and returns the share of its capacity that a link may use.
    fn add_limits(&mut self) -> Variable {
        let is_yardstick = self.problem.objective() == Objective::Congestion;
        let usage = self.lp.variable(if is_yardstick { NON_NEGATIVE } else { 1.0..=1.0 });
        for (mut load, link) in std::mem::take(&mut self.loads).into_iter().zip(self.problem.links()) {
            load.push((usage, -self.problem.usable_capacity(link)));
            self.lp.at_most(load, 0.0);
        }
        for (index, demand) in self.problem.demands().iter().enumerate() {
            if let Some(limit) = demand.max_delay {
                self.lp
                    .at_most([&self.total_delays[index][..], &[(self.rates[index], -limit)]].concat(), 0.0);
            }
        }
        usage
    }

    /// Maximises the objective over `members`, and then holds it there. `terms` are those held so far.
    fn maximise_terms(&mut self, members: &[usize], terms: &mut Vec<Term<'a>>) -> Answer {
        let is_sum = matches!(self.problem.objective(), Objective::Throughput | Objective::Delay);
        let combine = |a: f64, b: f64| if is_sum { a + b } else { a.min(b) };
        let worst = self.lp.variable(FREE);
        let (held, mut constants, mut goal) = (terms.len(), Vec::new(), Sum::new());
        for &index in members {
            if self.problem.objective() == Objective::MaxMin && self.problem.demands()[index].weight == 0.0 {
                continue;
            }
            let estimate = if is_sum { self.lp.variable(FREE) } else { worst };
            let mut term = self.term(index, estimate);
            if term.at(0.0).1.is_infinite() {
                let Some(point) = self.lp.maximise(&[(term.argument, 1.0)])? else { return Ok(None) };
                term.leftmost = point[term.argument];
                if term.leftmost <= NOISE * self.lp.tolerance {
                    constants.push(term.at(0.0).0);
                    continue;
                }
            }
            term.draw_tangent(&mut self.lp, 0.0);
            goal.push((estimate, 1.0));
            terms.push(term);
        }
        goal.dedup();
        for _ in 0..MAX_ROUNDS {
            let Some(point) = self.lp.maximise(&goal)? else { return Ok(None) };
            let (mut values, mut settled) = (Vec::new(), true);
            for term in terms.iter_mut() {
                // HiGHS may answer -0, at which a negative power changes sign.
                let (x, estimate) = (point[term.argument].max(0.0).abs(), point[term.estimate]);
                let value = term.at(x).0;
                if estimate - value > NOISE * self.lp.tolerance * estimate.abs().max(1.0) {
                    term.draw_tangent(&mut self.lp, x);
                    settled = false;
                }
                values.push(value);
            }
            if settled {
                let value = constants.iter().chain(&values[held..]).copied().reduce(combine).unwrap_or(0.0);
                // Of a sum that is minus infinity, the finite terms are held.
                let floor = if is_sum { values[held..].iter().sum() } else { value };
                if floor.is_finite() && !goal.is_empty() {
                    self.lp.at_least(goal, floor);
                }
                return Ok(Some(value));
            }
        }
        Err(Failure::Numerical(format!("the tangents had not settled after {MAX_ROUNDS} rounds")))
    }

    fn term(&mut self, index: usize, estimate: Variable) -> Term<'a> {
        let (demand, objective) = (&self.problem.demands()[index], self.problem.objective());
        let maximised = objective.is_maximised();
        let argument = if maximised { self.rates[index] } else { self.lp.variable(NON_NEGATIVE) };
        if !maximised {
            let rate = demand.required_rate(objective);
            let total = if rate > 0.0 { &self.total_delays[index][..] } else { &[] };
            self.lp.zero([total, &[(argument, if rate > 0.0 { -rate } else { 1.0 })]].concat());
        }
        Term { demand, objective, argument, estimate, leftmost: 0.0 }
    }
}
