//! Writes a solution file.

use std::io::{self, Write};

use flowbound_model::{Class, Demand, Guarantee, Path, Problem, Routing, Solution, Stats};

use super::check_shape;
use crate::WriteError;
use crate::json::write::{JsonWriter, objective_version, quoted_names};

/// Streams a solution as JSON, buffered and flushed. Every finite number reads back exactly.
///
/// # Errors
/// The writer fails, or the solution is not one of this problem.
pub fn write_solution(problem: &Problem, solution: &Solution, writer: impl Write) -> Result<(), WriteError> {
    check_shape(problem, solution)?;
    let names = quoted_names(problem)?;
    let mut out = JsonWriter::new(writer);
    write_claims(&mut out, solution)?;
    if !solution.classes.is_empty() {
        out.records("classes", &solution.classes, write_class)?;
    }
    out.records("demands", problem.demands().iter().zip(&solution.demands), |out, (demand, routing)| {
        write_routing(out, problem, &names, demand, routing)
    })?;
    out.records("links", problem.links().iter().zip(&solution.links), |out, (link, usage)| {
        out.open_pair(link.name.as_deref(), &names[link.from.index()], &names[link.to.index()])?;
        out.put(", \"load\": ", &usage.load)?;
        out.put(", \"price\": ", &usage.price)?;
        out.raw("}")
    })?;
    write_stats(&mut out, &solution.stats)?;
    Ok(out.close()?)
}

/// The oldest version that can hold the solution, so that older releases open all that they can.
fn version(solution: &Solution) -> u32 {
    let has_steps =
        solution.demands.iter().flat_map(|routing| &routing.paths).any(|path| path.steps.is_some());
    if has_steps || !solution.classes.is_empty() { 2 } else { objective_version(solution.objective) }
}

fn write_claims(out: &mut JsonWriter<impl Write>, solution: &Solution) -> io::Result<()> {
    out.put("{\n  \"version\": ", &version(solution))?;
    out.put(",\n  \"status\": ", solution.status.name())?;
    out.put(",\n  \"stop\": ", solution.stop.name())?;
    out.put(",\n  \"algorithm\": ", solution.algorithm.name())?;
    out.put(",\n  \"objective\": ", solution.objective.name())?;
    out.put(",\n  \"epsilon\": ", &solution.epsilon)?;
    out.put(",\n  \"value\": ", &solution.value)?;
    out.put(",\n  \"bound\": ", &solution.bound)?;
    // JSON has no infinity, and `null` here would say that nothing rests on branching.
    out.put(",\n  \"price_bound\": ", &solution.price_bound.map(|bound| bound.clamp(f64::MIN, f64::MAX)))?;
    out.put(",\n  \"gap\": ", &solution.gap)?;
    out.put(",\n  \"relaxation\": ", &solution.relaxation)?;
    out.raw(",\n  \"guarantee\": ")?;
    match &solution.guarantee {
        Some(guarantee) => write_guarantee(out, guarantee)?,
        None => out.raw("null")?,
    }
    out.put_some(",\n  \"reason\": ", solution.reason.as_ref())?;
    out.records("notes", &solution.notes, |out, note| out.put("", note))
}

fn write_guarantee(out: &mut JsonWriter<impl Write>, guarantee: &Guarantee) -> io::Result<()> {
    out.put("{\"rate_factor\": ", &guarantee.rate_factor)?;
    out.put(", \"delay_factor\": ", &guarantee.delay_factor)?;
    out.put(", \"objective_factor\": ", &guarantee.objective_factor)?;
    out.put(", \"eps_max\": ", &guarantee.eps_max)?;
    out.put(", \"eps_min\": ", &guarantee.eps_min)?;
    out.put(", \"lambda\": ", &guarantee.lambda)?;
    out.put(", \"notes\": ", &guarantee.notes)?;
    out.raw("}")
}

fn write_class(out: &mut JsonWriter<impl Write>, class: &Class) -> io::Result<()> {
    out.put("{\"priority\": ", &class.priority)?;
    out.put(", \"value\": ", &class.value)?;
    out.put(", \"bound\": ", &class.bound)?;
    out.put(", \"price_bound\": ", &class.price_bound)?;
    out.put(", \"gap\": ", &class.gap)?;
    out.put(", \"multipliers\": ", &class.multipliers)?;
    out.put(", \"prices\": ", &class.prices)?;
    out.raw("}")
}

fn write_routing(
    out: &mut JsonWriter<impl Write>,
    problem: &Problem,
    names: &[String],
    demand: &Demand,
    routing: &Routing,
) -> io::Result<()> {
    let source = &names[demand.from.index()];
    out.open_pair(demand.name.as_deref(), source, &names[demand.to.index()])?;
    out.put(", \"rate\": ", &routing.rate)?;
    out.put(", \"max_delay\": ", &routing.max_delay)?;
    out.put(", \"mean_delay\": ", &routing.mean_delay)?;
    out.raw(", \"paths\": [")?;
    for (index, path) in routing.paths.iter().enumerate() {
        out.raw(if index == 0 { "\n      " } else { ",\n      " })?;
        write_path(out, problem, names, source, path)?;
    }
    out.raw("]}")
}

fn write_path(
    out: &mut JsonWriter<impl Write>,
    problem: &Problem,
    names: &[String],
    source: &str,
    path: &Path,
) -> io::Result<()> {
    out.put("{\"rate\": ", &path.rate)?;
    out.put_some(", \"steps\": ", path.steps)?;
    out.put(", \"delay\": ", &path.delay)?;
    out.raw(", \"nodes\": [")?;
    out.raw(source)?;
    for link in &path.links {
        out.raw(",")?;
        out.raw(&names[problem.links()[link.index()].to.index()])?;
    }
    out.raw("], \"links\": [")?;
    let mut digits = itoa::Buffer::new();
    for (hop, link) in path.links.iter().enumerate() {
        out.raw(if hop == 0 { "" } else { "," })?;
        out.raw(digits.format(link.index()))?;
    }
    out.raw("]}")
}

fn write_stats(out: &mut JsonWriter<impl Write>, stats: &Stats) -> io::Result<()> {
    out.put(",\n  \"stats\": {\"seconds\": ", &stats.seconds)?;
    out.put(", \"rounds\": ", &stats.rounds)?;
    out.put(", \"columns\": ", &stats.columns)?;
    out.put(", \"lp_solves\": ", &stats.lp_solves)?;
    out.put(", \"branch_nodes\": ", &stats.branch_nodes)?;
    out.raw("}")
}
