//! The paper's baseline: demands in order, each on the fastest paths that have room and meet its limit.

use flowbound_model::tolerance::{SPECK, delay_allowance};
use flowbound_model::{LinkId, Path, Routing, Stop};

use crate::engine::Engine;

impl Engine<'_> {
    /// The greedy flow. If it is stopped early, the demands that it did not reach carry nothing.
    pub fn greedy(&mut self) -> (Vec<Routing>, Stop) {
        let (problem, objective) = (self.problem, self.problem.objective());
        let mut room: Vec<f64> = problem.links().iter().map(|link| link.capacity).collect();
        let mut flow = vec![Routing::default(); problem.demands().len()];
        let ended = self.pricer.by_delay_in_order(|query| {
            let demand = &problem.demands()[query.demand()];
            let offered =
                if objective.is_maximised() { demand.rate } else { Some(demand.required_rate(objective)) };
            let ceiling = demand.max_delay.map_or(f64::INFINITY, |limit| delay_allowance(limit).next_up());
            let (mut paths, mut carried) = (Vec::new(), 0.0);
            while offered.is_none_or(|offered| offered - carried > SPECK * offered) {
                let has_room =
                    |link: LinkId| room[link.index()] > SPECK * problem.links()[link.index()].capacity;
                let Some((links, delay)) = query.fastest(ceiling, has_room) else { break };
                let wanted = offered.map_or(f64::INFINITY, |offered| offered - carried);
                let rate = links.iter().map(|link| room[link.index()]).fold(wanted, f64::min);
                links.iter().for_each(|link| room[link.index()] -= rate);
                paths.push(Path::new(rate, delay, links.to_vec()));
                carried += rate;
            }
            flow[query.demand()] = Routing::new(paths);
        });
        (flow, ended.err().unwrap_or(Stop::Finished))
    }
}
