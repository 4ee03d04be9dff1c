//! Writes a solution's paths and link loads as tables for a spreadsheet.

use std::io::{BufWriter, Write};

use flowbound_model::{NodeId, Problem, Solution};

use super::check_shape;
use crate::WriteError;
use crate::cell::{Text, optional, positions};

/// Writes one row per path: `demand,id,from,to,rate,delay,hops,nodes,links,share,steps`.
///
/// # Errors
/// The writer fails, or the solution is not one of this problem.
pub fn write_paths_csv(problem: &Problem, solution: &Solution, writer: impl Write) -> Result<(), WriteError> {
    check_shape(problem, solution)?;
    let mut out = BufWriter::new(writer);
    writeln!(out, "demand,id,from,to,rate,delay,hops,nodes,links,share,steps")?;
    for (index, (demand, routing)) in problem.demands().iter().zip(&solution.demands).enumerate() {
        let id = Text(demand.name.as_deref().unwrap_or_default());
        let [from, to] = [demand.from, demand.to].map(|end| Text(name(problem, end)));
        for path in &routing.paths {
            let stops = path.links.iter().map(|link| name(problem, problem.links()[link.index()].to));
            let nodes = [from.0].into_iter().chain(stops).collect::<Vec<_>>().join(" > ");
            let links = positions(&path.links);
            let (rate, delay, hops) = (path.rate, path.delay, path.links.len());
            let (share, steps) = (rate / routing.rate, optional(path.steps));
            let nodes = Text(&nodes);
            writeln!(out, "{index},{id},{from},{to},{rate},{delay},{hops},{nodes},{links},{share},{steps}")?;
        }
    }
    Ok(out.flush()?)
}

/// Writes one row per directed link: `link,id,from,to,capacity,delay,load,utilisation,price`.
///
/// # Errors
/// The writer fails, or the solution is not one of this problem.
pub fn write_links_csv(problem: &Problem, solution: &Solution, writer: impl Write) -> Result<(), WriteError> {
    check_shape(problem, solution)?;
    let mut out = BufWriter::new(writer);
    writeln!(out, "link,id,from,to,capacity,delay,load,utilisation,price")?;
    for (index, (link, usage)) in problem.links().iter().zip(&solution.links).enumerate() {
        let id = Text(link.name.as_deref().unwrap_or_default());
        let [from, to] = [link.from, link.to].map(|end| Text(name(problem, end)));
        let utilisation =
            if link.capacity > 0.0 { (usage.load / link.capacity).to_string() } else { String::new() };
        let (capacity, delay, load, price) = (link.capacity, link.delay, usage.load, usage.price);
        writeln!(out, "{index},{id},{from},{to},{capacity},{delay},{load},{utilisation},{price}")?;
    }
    Ok(out.flush()?)
}

fn name(problem: &Problem, node: NodeId) -> &str {
    &problem.nodes()[node.index()].name
}
