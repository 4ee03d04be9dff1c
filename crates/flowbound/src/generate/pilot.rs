//! Finds how much traffic congests a network, by routing a sample of it greedily.
//!
//! The solver would be more exact, but slower, and tuning it would change every generated problem.

use flowbound_model::tolerance::meets_delay;
use flowbound_model::{Demand, LinkId, NodeId, Problem};

use super::pool::Pool;
use super::tree::CostedNetwork;

/// The share of the offered value that greedy routing loses at a load of 1. The optimum loses less.
const GREEDY_LOSS: f64 = 0.125;
/// Beyond this many demands a sample stands in for them, which bounds the time and the memory.
const MAX_PROBES: usize = 50_000;
/// The least and most rounds of looking for ways round the full links. With too few, a network that has
/// many detours ends up hardly congested.
const DETOUR_ROUNDS: (usize, usize) = (4, 16);
/// Within that range, the rounds' shortest-path trees may scan this many links in all.
const DETOUR_WORK: usize = 60_000_000;
/// What a link's cost rises by each time it is full, as a share of the mean delay limit.
const TOLL_SHARE: f64 = 0.06;
/// The search for a scale stops when it is known to within this factor.
const SCALE_PRECISION: f64 = 1.02;

/// A demand, standing in also for those near it that were left out of the sample.
struct Probe {
    from: NodeId,
    to: NodeId,
    rate: f64,
    weight: f64,
    max_delay: f64,
    /// Within the limit, and cheapest first. At the start there is just the fastest.
    paths: Vec<Vec<LinkId>>,
}

/// What greedy routing leaves.
struct Outcome {
    lost_share: f64,
    room: Vec<f64>,
}

/// A sample of the traffic, with paths for it.
pub(super) struct Pilot<'a> {
    pool: &'a Pool,
    /// In order of source.
    probes: Vec<Probe>,
    /// The order of service: the most valuable first, and among those the ones that use fewest links.
    queue: Vec<usize>,
}

impl<'a> Pilot<'a> {
    /// `demands` come in order of source, and each has a route.
    pub fn new(network: &Problem, demands: &[Demand], pool: &'a Pool) -> Self {
        let mut pilot = Self { pool, probes: sample(demands), queue: Vec::new() };
        pilot.add_paths(network, &vec![0.0; network.links().len()]);
        let probes = &pilot.probes;
        pilot.queue.extend(0..probes.len());
        pilot.queue.sort_by(|&a, &b| {
            let hops = |probe: usize| probes[probe].paths[0].len();
            probes[b].weight.total_cmp(&probes[a].weight).then(hops(a).cmp(&hops(b)))
        });
        pilot
    }

    /// Each link's load if everything took its fastest path.
    pub fn fastest_loads(&self, network: &Problem) -> Vec<f64> {
        let mut loads = vec![0.0; network.links().len()];
        for probe in &self.probes {
            probe.paths[0].iter().for_each(|link| loads[link.index()] += probe.rate);
        }
        loads
    }

    /// The factor on all rates that congests the network.
    pub fn congesting_scale(mut self, network: &Problem) -> f64 {
        let mean_limit =
            self.probes.iter().map(|probe| probe.max_delay).sum::<f64>() / self.probes.len() as f64;
        let mut tolls = vec![0.0; network.links().len()];
        let limits = network.links().iter().zip(self.fastest_loads(network)).filter(|(_, load)| *load > 0.0);
        let lossless = limits.map(|(link, load)| link.capacity / load).fold(f64::INFINITY, f64::min);
        let mut scale = self.raise(network, lossless);
        let sources = self.probes.chunk_by(|a, b| a.from == b.from).count();
        for _ in 0..(DETOUR_WORK / sources / tolls.len()).clamp(DETOUR_ROUNDS.0, DETOUR_ROUNDS.1) {
            let room = self.route(network, scale).room;
            for (toll, _) in tolls.iter_mut().zip(room).filter(|(_, room)| *room <= 0.0) {
                *toll += TOLL_SHARE * mean_limit;
            }
            self.add_paths(network, &tolls);
            scale = self.raise(network, scale);
        }
        scale
    }

    /// The greatest scale, from `low` up, that loses no more than [`GREEDY_LOSS`].
    fn raise(&self, network: &Problem, mut low: f64) -> f64 {
        let is_bearable = |scale: f64| self.route(network, scale).lost_share <= GREEDY_LOSS;
        let mut step = SCALE_PRECISION;
        while is_bearable(low * step) {
            low *= step;
            step *= step;
        }
        while step > SCALE_PRECISION {
            step = step.sqrt();
            if is_bearable(low * step) {
                low *= step;
            }
        }
        low
    }

    fn route(&self, network: &Problem, scale: f64) -> Outcome {
        let mut room: Vec<f64> = network.links().iter().map(|link| link.capacity).collect();
        let (mut offered, mut lost) = (0.0, 0.0);
        for &index in &self.queue {
            let probe = &self.probes[index];
            let mut left = scale * probe.rate;
            offered += probe.weight * left;
            for path in &probe.paths {
                let taken = path.iter().map(|link| room[link.index()]).fold(left, f64::min);
                if taken > 0.0 {
                    path.iter().for_each(|link| room[link.index()] -= taken);
                    left -= taken;
                }
                if left <= 0.0 {
                    break;
                }
            }
            lost += probe.weight * left;
        }
        Outcome { lost_share: lost / offered, room }
    }

    /// Gives each probe its cheapest path under the tolls, if that is new and fast enough.
    fn add_paths(&mut self, network: &Problem, tolls: &[f64]) {
        let costed = CostedNetwork::new(network, tolls);
        let delay = |link: &LinkId| network.links()[link.index()].delay;
        let cost =
            |path: &Vec<LinkId>| path.iter().map(|link| delay(link) + tolls[link.index()]).sum::<f64>();
        self.pool.for_each(self.probes.chunk_by_mut(|a, b| a.from == b.from).collect(), |group| {
            let tree = costed.tree(group[0].from);
            for probe in group {
                let path = tree.path_to(probe.to);
                let is_fast = meets_delay(path.iter().map(delay).sum(), probe.max_delay);
                if probe.paths.is_empty() || (is_fast && !probe.paths.contains(&path)) {
                    probe.paths.push(path);
                }
                probe.paths.sort_by_cached_key(|path| cost(path).to_bits());
            }
        });
    }
}

/// Keeps every large demand, and merges each run of small ones into the one that completes a quantum.
fn sample(demands: &[Demand]) -> Vec<Probe> {
    let rate = |demand: &Demand| demand.rate.unwrap_or(0.0);
    let is_sampled = demands.len() > MAX_PROBES;
    let quantum = if is_sampled { demands.iter().map(rate).sum::<f64>() / MAX_PROBES as f64 } else { 0.0 };
    let mut pending = 0.0;
    let probe = |demand: &Demand| {
        let mut rate = rate(demand);
        if rate < quantum {
            pending += rate;
            if pending < quantum {
                return None;
            }
            pending -= quantum;
            rate = quantum;
        }
        let (from, to, weight) = (demand.from, demand.to, demand.weight);
        let max_delay = demand.max_delay.unwrap_or(f64::INFINITY);
        Some(Probe { from, to, rate, weight, max_delay, paths: Vec::new() })
    };
    demands.iter().filter_map(probe).collect()
}
