//! A solver's problem as flat arrays that C reads in place.

use std::ffi::c_char;

use flowbound::NodeId;

use crate::error::Code;
use crate::options::{Objective, objective};
use crate::owned::{Arrays, Backed};
use crate::policies::FLOWBOUND_NO_LIMIT;
use crate::solver::{Solver, produce};

/// A copy of a problem, for reading only. An absent limit has the figure that the updates take for it, and
/// no pointer is NULL. For curves and positions, see `flowbound_write_problem`.
#[repr(C)]
#[derive(Debug)]
pub struct Problem {
    /// What `flowbound_solver_read` assumed, dropped or did not apply, one note a line. Show them.
    pub notes: *const c_char,
    /// What is optimised.
    pub objective: Objective,
    /// See `flowbound_set_split_steps`.
    pub split_steps: u32,
    /// See `flowbound_set_max_utilisation`.
    pub max_utilisation: f64,
    /// The number of nodes.
    pub node_count: usize,
    /// For each node, its name.
    pub node_name: *const *const c_char,
    /// For each node, 1 if paths may cross it, or else 0.
    pub node_transit: *const u8,
    /// The number of directed links. A two-way link of a file is two.
    pub link_count: usize,
    /// For each link, its name, or "".
    pub link_name: *const *const c_char,
    /// For each link, the node that it leaves,
    pub link_from: *const u32,
    /// the node that it reaches,
    pub link_to: *const u32,
    /// its capacity,
    pub link_capacity: *const f64,
    /// and its delay.
    pub link_delay: *const f64,
    /// `link_count` + 1 entries. Link l has the tags from `link_first_tag[l]` to just before the next link's.
    pub link_first_tag: *const usize,
    /// Every link's tags.
    pub tag_name: *const *const c_char,
    /// `link_count` + 1 entries, which index `risk_name` likewise.
    pub link_first_risk: *const usize,
    /// Every link's shared risks.
    pub risk_name: *const *const c_char,
    /// The number of demands.
    pub demand_count: usize,
    /// For each demand, its name, or "".
    pub demand_name: *const *const c_char,
    /// For each demand, its source,
    pub demand_from: *const u32,
    /// its destination,
    pub demand_to: *const u32,
    /// the traffic on offer,
    pub demand_rate: *const f64,
    /// the traffic that must be carried,
    pub demand_min_rate: *const f64,
    /// its delay limit,
    pub demand_max_delay: *const f64,
    /// its weight,
    pub demand_weight: *const f64,
    /// the most links on a path,
    pub demand_max_hops: *const u32,
    /// the most paths,
    pub demand_max_paths: *const u32,
    /// and its priority.
    pub demand_priority: *const u32,
    /// `demand_count` + 1 entries, which index `avoid_name` likewise.
    pub demand_first_avoid: *const usize,
    /// The tags that every demand avoids.
    pub avoid_name: *const *const c_char,
}

impl Problem {
    fn of(problem: &flowbound::Problem, notes: &str, arrays: &mut Arrays) -> Self {
        let (nodes, links, demands) =
            (|| problem.nodes().iter(), || problem.links().iter(), || problem.demands().iter());
        let index = |node: NodeId| node.index() as u32;
        let limit = |limit: Option<u32>| limit.unwrap_or(FLOWBOUND_NO_LIMIT);
        Self {
            notes: arrays.keep_text(notes),
            objective: objective(problem.objective()),
            split_steps: limit(problem.split_steps()),
            max_utilisation: problem.max_utilisation(),
            node_count: nodes().len(),
            node_name: arrays.keep_texts(nodes().map(|node| &node.name)),
            node_transit: arrays.keep(nodes().map(|node| u8::from(node.transit))),
            link_count: links().len(),
            link_name: arrays.keep_texts(links().map(|link| link.name.as_deref().unwrap_or_default())),
            link_from: arrays.keep(links().map(|link| index(link.from))),
            link_to: arrays.keep(links().map(|link| index(link.to))),
            link_capacity: arrays.keep(links().map(|link| link.capacity)),
            link_delay: arrays.keep(links().map(|link| link.delay)),
            link_first_tag: arrays.keep_offsets(links().map(|link| link.tags.len())),
            tag_name: arrays.keep_texts(links().flat_map(|link| &link.tags)),
            link_first_risk: arrays.keep_offsets(links().map(|link| link.risks.len())),
            risk_name: arrays.keep_texts(links().flat_map(|link| &link.risks)),
            demand_count: demands().len(),
            demand_name: arrays.keep_texts(demands().map(|it| it.name.as_deref().unwrap_or_default())),
            demand_from: arrays.keep(demands().map(|it| index(it.from))),
            demand_to: arrays.keep(demands().map(|it| index(it.to))),
            demand_rate: arrays.keep(demands().map(|it| it.rate.unwrap_or(f64::INFINITY))),
            demand_min_rate: arrays.keep(demands().map(|it| it.min_rate.unwrap_or(f64::NEG_INFINITY))),
            demand_max_delay: arrays.keep(demands().map(|it| it.max_delay.unwrap_or(f64::INFINITY))),
            demand_weight: arrays.keep(demands().map(|it| it.weight)),
            demand_max_hops: arrays.keep(demands().map(|it| limit(it.max_hops))),
            demand_max_paths: arrays.keep(demands().map(|it| limit(it.max_paths))),
            demand_priority: arrays.keep(demands().map(|it| it.priority)),
            demand_first_avoid: arrays.keep_offsets(demands().map(|it| it.avoid.len())),
            avoid_name: arrays.keep_texts(demands().flat_map(|it| &it.avoid)),
        }
    }
}

/// Stores a copy of the problem as it stands in `*problem`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_get_problem(solver: *mut Solver, problem: *mut *mut Problem) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("problem", problem), |state| {
            Ok(Backed::new(|arrays| Problem::of(state.solver.problem(), &state.notes, arrays)).hand_over())
        })
    }
}
