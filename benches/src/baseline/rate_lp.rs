//! The greatest linear throughput over the paths of a given flow.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::Result;
use flowbound::{Path, Problem, Routing};

use super::flow::rescaled;
use super::highs::{Lp, Variables};
use super::scaled::typical;

/// Paths of one demand whose rates rise and fall together: one variable of the LP.
struct Bundle<'a> {
    demand: usize,
    paths: &'a [Path],
    rate: f64,
}

/// New rates for the paths of `flow`; `None` where HiGHS needs longer than `cap`. Under `split_steps`
/// each demand keeps its proportions, which must stay whole.
pub fn best_rates(problem: &Problem, flow: &[Routing], cap: Duration) -> Result<Option<Vec<Routing>>> {
    let (links, demands, bundles) = (problem.links(), problem.demands(), bundles(problem, flow));
    let rate_unit = typical(flow.iter().map(|routing| routing.rate));
    let weight_unit = typical(demands.iter().map(|demand| demand.weight));
    let link_rows = links.iter().map(|link| f64::NEG_INFINITY..=problem.usable_capacity(link) / rate_unit);
    let demand_rows = demands.iter().map(|demand| {
        let least = demand.min_rate.unwrap_or(f64::NEG_INFINITY);
        least / rate_unit..=demand.rate.unwrap_or(f64::INFINITY) / rate_unit
    });
    let mut variables = Variables::default();
    for bundle in &bundles {
        // Paths may share a link, and HiGHS takes one entry a row.
        let mut entries = BTreeMap::from([(links.len() + bundle.demand, 1.0)]);
        for path in bundle.paths {
            for link in &path.links {
                *entries.entry(link.index()).or_default() += path.rate / bundle.rate;
            }
        }
        variables.push(-demands[bundle.demand].weight / weight_unit, entries);
    }
    let mut lp = Lp::new(link_rows.chain(demand_rows))?;
    lp.add(&variables)?;
    let Some(vertex) = lp.solve_within(cap)? else { return Ok(None) };

    let mut paths = vec![Vec::new(); demands.len()];
    for (bundle, value) in bundles.iter().zip(vertex.values) {
        paths[bundle.demand].extend(rescaled(bundle.paths, value * rate_unit / bundle.rate).paths);
    }
    Ok(Some(paths.into_iter().map(Routing::new).collect()))
}

fn bundles<'a>(problem: &Problem, flow: &'a [Routing]) -> Vec<Bundle<'a>> {
    let size = if problem.split_steps().is_some() { usize::MAX } else { 1 };
    let of_demand = |(demand, routing): (usize, &'a Routing)| {
        let bundle =
            move |paths: &'a [Path]| Bundle { demand, paths, rate: paths.iter().map(|it| it.rate).sum() };
        routing.paths.chunks(size).map(bundle)
    };
    flow.iter().enumerate().flat_map(of_demand).collect()
}
