//! Edits that make the problem anew: more demands, and names.

use std::ffi::c_char;

use flowbound::{Demand, Link, Node, NodeId, Problem};

use crate::error::{Code, Fault};
use crate::input::Count;
use crate::solver::{FLOWBOUND_MAX_DEMANDS, Solver, call};

struct Parts {
    nodes: Vec<Node>,
    links: Vec<Link>,
    demands: Vec<Demand>,
}

fn rebuild(problem: &mut Problem, edit: impl FnOnce(&mut Parts)) -> Result<(), Fault> {
    let (nodes, links) = (problem.nodes().to_vec(), problem.links().to_vec());
    let mut parts = Parts { nodes, links, demands: problem.demands().to_vec() };
    edit(&mut parts);
    let mut builder = Problem::builder();
    builder.objective(problem.objective()).max_utilisation(problem.max_utilisation());
    if let Some(steps) = problem.split_steps() {
        builder.split_steps(steps);
    }
    parts.nodes.into_iter().for_each(|node| _ = builder.add_node(node));
    parts.links.into_iter().for_each(|link| _ = builder.add_link(link));
    parts.demands.into_iter().for_each(|demand| _ = builder.add_demand(demand));
    *problem = builder.build()?;
    Ok(())
}

/// Adds `count` demands after the others, all or none. They start as those of `flowbound_solver_new` do,
/// and the next solve still starts from the last flow. To withdraw a demand, set its rates to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_add_demands(
    solver: *mut Solver,
    count: usize,
    demand_from: *const u32,
    demand_to: *const u32,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let count = Count::new("count", count, FLOWBOUND_MAX_DEMANDS - problem.demands().len())?;
            let from = count.indices("demand_from", demand_from, problem.nodes().len())?;
            let to = count.indices("demand_to", demand_to, problem.nodes().len())?;
            let demand = |(from, to)| Demand::new(NodeId::new(from), NodeId::new(to));
            rebuild(problem, |parts| parts.demands.extend(from.into_iter().zip(to).map(demand)))
        })
    }
}

/// Names every node, every link and every demand, all or none, for reasons, errors, files and failures.
/// An array that is NULL leaves those names as they are. Nodes need different names, and start as "0",
/// "1" and so on. For a link or a demand, "" is no name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_names(
    solver: *mut Solver,
    node_name: *const *const c_char,
    link_name: *const *const c_char,
    demand_name: *const *const c_char,
) -> Code {
    let stated = |name: String| (!name.is_empty()).then_some(name);
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let read = |array: &str, pointer: *const *const c_char, count: usize| {
                Count::new(array, if pointer.is_null() { 0 } else { count }, count)?.words(array, pointer)
            };
            let nodes = read("node_name", node_name, problem.nodes().len())?;
            let links = read("link_name", link_name, problem.links().len())?;
            let demands = read("demand_name", demand_name, problem.demands().len())?;
            rebuild(problem, |parts| {
                parts.nodes.iter_mut().zip(nodes).for_each(|(node, name)| node.name = name);
                parts.links.iter_mut().zip(links).for_each(|(link, name)| link.name = stated(name));
                parts.demands.iter_mut().zip(demands).for_each(|(demand, name)| demand.name = stated(name));
            })
        })
    }
}
