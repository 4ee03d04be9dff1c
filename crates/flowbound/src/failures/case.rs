//! One failure, from the plan in service to its row.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use flowbound_colgen::{Call, Network, Reference};
use flowbound_model::measure::GapScale;
use flowbound_model::{classes, measure};

use super::reach::{Reach, reach};
use super::{Failure, Impact, Standing};
use crate::algorithms::{Job, is_route};
use crate::{Algorithm, Error, Options, Path, Problem, Progress, Routing, Solution, Stats, Status, Stop};

/// What became of a case.
pub enum Ending {
    Row(Box<Impact>),
    /// It is proved not to be among the worst.
    RuledOut,
    Stopped(Stop),
}

/// What every case starts from.
#[derive(Debug)]
pub struct Baseline {
    pub problem: Problem,
    pub options: Options,
    /// The plan in service.
    pub plan: Solution,
    /// Its paths, with the whole network's prices.
    start: Solution,
    /// How the whole network does, and whether the plan in service does just that.
    standing: Standing,
    is_plan_current: bool,
    base_rates: Vec<f64>,
    network: Option<Arc<Network>>,
    reference: Option<Reference>,
    reach: Vec<Reach>,
    /// For each link, the demands and paths of the plan that cross it.
    crossings: Vec<Vec<(u32, u32)>>,
}

impl Baseline {
    /// Refuses a plan that cannot be in service on this network.
    pub fn check_plan(problem: &Problem, plan: &Solution) -> Result<(), Error> {
        let (demands, links) = (problem.demands(), problem.links().len());
        let is_sound = |(demand, routing): (_, &Routing)| {
            routing.paths.iter().all(|path| {
                path.rate.is_finite() && path.rate > 0.0 && is_route(problem, demand, &path.links)
            })
        };
        let fault = if (plan.demands.len(), plan.links.len()) != (demands.len(), links) {
            let (planned, linked) = (plan.demands.len(), plan.links.len());
            format!(
                "it has {planned} demands and {linked} directed links, and the problem has {} and {links}",
                demands.len()
            )
        } else if let Some(index) = demands.iter().zip(&plan.demands).position(|pair| !is_sound(pair)) {
            let demand = problem.describe(crate::Item::Demand(crate::DemandId::new(index)));
            format!("{demand} has a path there that it cannot take")
        } else {
            return Ok(());
        };
        Err(Error::Options(format!(
            "the plan is for another problem: {fault}; solve this one for a new plan"
        )))
    }

    /// `prices` are the whole network's, if they are to bound every case.
    pub fn new(
        problem: Problem,
        options: Options,
        plan: Solution,
        base: &Solution,
        prices: Option<Vec<f64>>,
        mut network: Option<Arc<Network>>,
    ) -> Result<Self, Error> {
        let mut crossings = vec![Vec::new(); problem.links().len()];
        for (demand, routing) in (0..).zip(&plan.demands) {
            for (place, path) in (0..).zip(&routing.paths) {
                path.links.iter().for_each(|link| crossings[link.index()].push((demand, place)));
            }
        }
        let mut start = if base.status.has_flow() { base.clone() } else { plan.clone() };
        start.demands.clone_from(&plan.demands);
        let reference = prices.and_then(|prices| {
            start.links.iter_mut().zip(&prices).for_each(|(link, price)| link.price = *price);
            let (settings, stats) = (options.settings(Instant::now()), &mut Stats::default());
            Call { problem: &problem, settings, network: &mut network, stats }
                .reference(&base.demands, &prices)
        });
        Ok(Self {
            reference,
            reach: reach_in(&problem, &options, &mut network).unwrap_or_default(),
            is_plan_current: base.status.has_flow() && base.demands == plan.demands,
            base_rates: base.demands.iter().map(|routing| routing.rate).collect(),
            standing: Standing::of(base),
            problem,
            options,
            plan,
            start,
            network,
            crossings,
        })
    }

    /// The paths of the plan that `failure` takes down, each with its demand.
    fn hit_paths(&self, failure: &Failure) -> impl Iterator<Item = (usize, &Path)> {
        let mut hit: Vec<_> = failure.links.iter().flat_map(|link| &self.crossings[link.index()]).collect();
        hit.sort_unstable();
        hit.dedup();
        hit.into_iter().map(|&(demand, place)| {
            (demand as usize, &self.plan.demands[demand as usize].paths[place as usize])
        })
    }

    /// The Mbit/s that `failure` takes down.
    pub fn hit(&self, failure: &Failure) -> f64 {
        self.hit_paths(failure).fold(0.0, |sum, (_, path)| sum + path.rate)
    }

    /// A standing that the row of `failure` is sure to match or beat, if one is known without a solve: that of
    /// dropping the traffic that is hit, less the gap.
    fn at_worst(&self, failure: &Failure) -> Option<Standing> {
        let (problem, objective) = (&self.problem, self.problem.objective());
        if !self.is_plan_current
            || self.standing.status != Status::Optimal
            || self.options.algorithm() != Algorithm::Exact
        {
            return None;
        }
        let mut rates = self.base_rates.clone();
        for (demand, path) in self.hit_paths(failure) {
            // A hair more, or rounding could leave some traffic to a demand that has lost every path.
            let dropped = (1.0 + flowbound_model::tolerance::SPECK) * path.rate;
            rates[demand] =
                if problem.split_steps().is_some() { 0.0 } else { (rates[demand] - dropped).max(0.0) };
            if !failure.owns(&problem.demands()[demand])
                && rates[demand] < problem.demands()[demand].required_rate(objective)
            {
                return None;
            }
        }
        let mut standing = self.standing.clone();
        let value = |priority: Option<u32>| {
            let members = problem.demands().iter().zip(rates.iter().copied());
            let counted = members.filter(|(demand, _)| {
                !failure.owns(demand) && priority.is_none_or(|it| it == demand.priority)
            });
            let value = measure::worth(objective, counted);
            value - self.options.gap().max(flowbound_model::tolerance::GAP) * value.abs()
        };
        standing.value = Some(value(None));
        standing.classes = classes::priorities(problem).into_iter().map(|it| (it, value(Some(it)))).collect();
        objective.is_maximised().then_some(standing)
    }

    /// A value that a flow must reach for the row of its failure, which may be a gap worse, to beat `bar`.
    fn value_that_beats(&self, bar: &Standing) -> Option<f64> {
        let (problem, gap) = (&self.problem, self.options.gap().max(flowbound_model::tolerance::GAP));
        let value = bar.value.filter(|it| it.is_finite() && !problem.limits_splitting())?;
        let margin = gap / (1.0 - gap) * GapScale::of(problem).size(value);
        // At a value of zero there is no margin, and a tie does not beat it.
        let (above, below) = ((value + margin).next_up(), (value - margin).next_down());
        Some(if problem.objective().is_maximised() { above } else { below })
    }

    /// Works out the row of `failure`, unless it is proved to be better than a `bar`.
    pub fn try_case(
        &self,
        failure: &Failure,
        options: &Options,
        bar: Option<&Standing>,
    ) -> Result<Ending, Error> {
        let objective = self.problem.objective();
        if bar.is_some_and(|bar| self.at_worst(failure).is_some_and(|it| it.compare(bar, objective).is_gt()))
        {
            return Ok(Ending::RuledOut);
        }
        let (demands, mut problem, mut network) =
            (self.problem.demands(), self.problem.clone(), self.network.clone());
        problem.fail(failure).map_err(|error| Error::Options(error.to_string()))?;
        // The positions that the demands of the failed problem had before.
        let is_kept =
            |demand: &usize| problem.demands().len() == demands.len() || !failure.owns(&demands[*demand]);
        let kept: Vec<usize> = (0..demands.len()).filter(is_kept).collect();
        let mut row = Impact::new(failure.clone());
        let after = match reach_in(&problem, options, &mut network) {
            Ok(after) => after,
            Err(stop) => return Ok(Ending::Stopped(stop)),
        };
        for (demand, after) in kept.iter().copied().zip(after).filter(|it| !failure.owns(&demands[it.0])) {
            row.cut_off += usize::from(after == Reach::CutOff && self.reach[demand] < after);
            row.too_slow += usize::from(after == Reach::TooSlow && self.reach[demand] < after);
        }
        let own = self.hit_paths(failure).filter(|(demand, _)| failure.owns(&demands[*demand]));
        (row.hit, row.own) = (self.hit(failure), own.fold(0.0, |sum, (_, path)| sum + path.rate));
        if row.hit == 0.0 && self.is_plan_current && !demands.iter().any(|demand| failure.owns(demand)) {
            (row.after, row.lost, row.moved) = (self.standing.clone(), Some(0.0), Some(0.0));
            return Ok(Ending::Row(row.into()));
        }
        let mut start = Cow::Borrowed(&self.start);
        if kept.len() < demands.len() {
            start.to_mut().demands = kept.iter().map(|&demand| self.plan.demands[demand].clone()).collect();
        }
        let quiet = &mut |_: &Progress| {};
        let mut job = Job::new(&problem, options, Some(&start), &mut network, quiet)?
            .with_reference(self.reference.as_ref());
        if bar.and_then(|bar| self.value_that_beats(bar)).is_some_and(|value| job.reaches(value)) {
            return Ok(Ending::RuledOut);
        }
        match job.run() {
            Ok(Solution { stop: stop @ (Stop::TimeLimit | Stop::Cancelled), .. }) => {
                return Ok(Ending::Stopped(stop));
            }
            Ok(solution) => {
                row.after = Standing::of(&solution);
                row.moved = solution.status.has_flow().then(|| solution.moved_from(&start));
            }
            Err(Error::Numerical(why)) => row.after.reason = Some(why),
            Err(error) => return Err(error),
        }
        let others = demands.iter().zip(&self.base_rates).filter(|(demand, _)| !failure.owns(demand));
        let before = others.fold(0.0, |sum, (_, rate)| sum + rate);
        let lost = row.after.carried.filter(|_| self.standing.carried.is_some()).map(|after| before - after);
        row.lost =
            lost.map(|lost| if lost.abs() > flowbound_model::tolerance::RATE * before { lost } else { 0.0 });
        Ok(Ending::Row(row.into()))
    }
}

fn reach_in(
    problem: &Problem,
    options: &Options,
    network: &mut Option<Arc<Network>>,
) -> Result<Vec<Reach>, Stop> {
    let settings = options.settings(Instant::now());
    Ok(reach(problem, Call { problem, settings, network, stats: &mut Stats::default() }.unserved()?))
}
