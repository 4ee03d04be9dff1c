//! Writes a problem file.

use std::io::{self, Write};

use flowbound_model::{Demand, DemandId, Link, Penalty, Problem, Utility};
use serde::Serialize;

use crate::WriteError;
use crate::json::write::{JsonWriter, objective_version, quoted_names};

/// Streams a problem as JSON, buffered and flushed. It reads back identically.
///
/// # Errors
/// The writer fails, or a demand has a custom curve.
pub fn write_problem(problem: &Problem, writer: impl Write) -> Result<(), WriteError> {
    if let Some(index) = problem.demands().iter().position(|demand| curves(demand).is_none()) {
        return Err(WriteError::CustomCurve(DemandId::new(index)));
    }
    let names = quoted_names(problem)?;
    let mut out = JsonWriter::new(writer);
    out.put("{\n  \"version\": ", &version(problem))?;
    out.put(",\n  \"objective\": ", problem.objective().name())?;
    out.put_some(",\n  \"max_utilisation\": ", Some(problem.max_utilisation()).filter(|&share| share < 1.0))?;
    out.put_some(",\n  \"split_steps\": ", problem.split_steps())?;
    out.records("nodes", problem.nodes(), |out, node| {
        out.put("{\"id\": ", &node.name)?;
        out.put_some(", \"lat\": ", node.position.map(|at| at.lat))?;
        out.put_some(", \"lon\": ", node.position.map(|at| at.lon))?;
        out.raw(if node.transit { "}" } else { ", \"transit\": false}" })
    })?;
    out.records("links", with_mirrors_folded(problem.links()), |out, (link, is_duplex)| {
        out.open_pair(link.name.as_deref(), &names[link.from.index()], &names[link.to.index()])?;
        out.put(", \"capacity\": ", &link.capacity)?;
        out.put(", \"delay\": ", &link.delay)?;
        out.put_some(", \"tags\": ", Some(&link.tags).filter(|tags| !tags.is_empty()))?;
        out.put_some(", \"risks\": ", Some(&link.risks).filter(|risks| !risks.is_empty()))?;
        out.raw(if is_duplex { ", \"duplex\": true}" } else { "}" })
    })?;
    out.records("demands", problem.demands(), |out, demand| write_demand(out, &names, demand))?;
    Ok(out.close()?)
}

/// The oldest version that can hold the problem, so that older releases open all that they can.
fn version(problem: &Problem) -> u32 {
    let has_policy = |demand: &Demand| demand.max_hops.is_some() || demand.priority != 0;
    // An `avoid` needs a link with a tag.
    let is_newer = objective_version(problem.objective()) > 1
        || problem.max_utilisation() < 1.0
        || problem.limits_splitting()
        || problem.links().iter().any(|link| !link.tags.is_empty() || !link.risks.is_empty())
        || problem.demands().iter().any(has_policy);
    if is_newer { 2 } else { 1 }
}

/// Each link, and whether the next is its exact reverse, which is then skipped.
fn with_mirrors_folded(links: &[Link]) -> impl Iterator<Item = (&Link, bool)> {
    let mut links = links.iter().peekable();
    std::iter::from_fn(move || {
        let link = links.next()?;
        let mirror = links.next_if(|next| {
            (next.from, next.to, next.capacity, next.delay, &next.name, &next.tags, &next.risks)
                == (link.to, link.from, link.capacity, link.delay, &link.name, &link.tags, &link.risks)
        });
        Some((link, mirror.is_some()))
    })
}

fn write_demand(out: &mut JsonWriter<impl Write>, names: &[String], demand: &Demand) -> io::Result<()> {
    out.open_pair(demand.name.as_deref(), &names[demand.from.index()], &names[demand.to.index()])?;
    out.put_some(", \"rate\": ", demand.rate)?;
    out.put_some(", \"min_rate\": ", demand.min_rate)?;
    out.put_some(", \"max_delay\": ", demand.max_delay)?;
    out.put_some(", \"weight\": ", Some(demand.weight).filter(|&weight| weight != 1.0))?;
    for (key, curve) in
        [", \"utility\": ", ", \"penalty\": "].into_iter().zip(curves(demand).into_iter().flatten())
    {
        if curve != Curve::Linear {
            out.put(key, &curve)?;
        }
    }
    out.put_some(", \"avoid\": ", Some(&demand.avoid).filter(|tags| !tags.is_empty()))?;
    out.put_some(", \"max_hops\": ", demand.max_hops)?;
    out.put_some(", \"max_paths\": ", demand.max_paths)?;
    out.put_some(", \"priority\": ", Some(demand.priority).filter(|&priority| priority != 0))?;
    out.raw("}")
}

#[derive(PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Curve<'a> {
    Linear,
    Log { scale: f64 },
    Alpha { alpha: f64 },
    Power { exponent: f64 },
    Piecewise { points: &'a [(f64, f64)] },
}

/// The utility and the penalty, unless one is custom.
fn curves(demand: &Demand) -> Option<[Curve<'_>; 2]> {
    let utility = match demand.utility {
        Utility::Linear => Curve::Linear,
        Utility::Log { scale } => Curve::Log { scale },
        Utility::Alpha { alpha } => Curve::Alpha { alpha },
        Utility::Piecewise(ref points) => Curve::Piecewise { points },
        _ => return None,
    };
    let penalty = match demand.penalty {
        Penalty::Linear => Curve::Linear,
        Penalty::Power { exponent } => Curve::Power { exponent },
        Penalty::Piecewise(ref points) => Curve::Piecewise { points },
        _ => return None,
    };
    Some([utility, penalty])
}
