//! Applies `--fail`.

use flowbound_model::{Failure, Problem};

use crate::error::{Fault, Parsed};
use crate::notes::{Notes, counted};
use crate::text::quote;

/// Fails all that `names` stand for in the whole network, so that their order does not matter.
pub(crate) fn apply(problem: &mut Problem, names: &[String], notes: &mut Notes) -> Parsed {
    if names.is_empty() {
        return Ok(());
    }
    let failures =
        Failure::each_named(problem, names).map_err(|error| Fault::new(format!("--fail {error}")))?;
    for failure in &failures {
        let own = match problem.demands().iter().filter(|demand| failure.owns(demand)).count() {
            0 => String::new(),
            own => format!(", and withdrew its {}", counted(own, "demand")),
        };
        problem.fail(failure).map_err(|error| Fault::new(error.to_string()))?;
        let (name, links) = (quote(&failure.name), counted(failure.links.len(), "directed link"));
        notes.say(format!("failed the {} {name}: took down {links}{own}", failure.kind));
    }
    Ok(())
}
