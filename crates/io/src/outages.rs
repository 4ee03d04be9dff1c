//! Applies `--fail`.

use flowbound_model::{Failure, FailureKind, Problem};

use crate::error::{Fault, Parsed};
use crate::notes::{Notes, counted};
use crate::text::{nearest, quote};

/// Fails all that `names` stand for in the whole network, so that their order does not matter.
pub(crate) fn apply(problem: &mut Problem, names: &[String], notes: &mut Notes) -> Parsed {
    if names.is_empty() {
        return Ok(());
    }
    let failures = find_failures(problem, names).map_err(|fault| Fault::new(format!("--fail {fault}")))?;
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

/// The failures that `names` stand for.
///
/// # Errors
/// What is wrong with the first name that stands for no one failure, and what it may be a slip for.
pub fn find_failures(problem: &Problem, names: &[String]) -> Result<Vec<Failure>, String> {
    Failure::each_named(problem, names)
        .map_err(|error| format!("{error}{}", hint(problem, names).unwrap_or_default()))
}

/// What the first of `names` that stands for no one failure may be a slip for.
fn hint(problem: &Problem, names: &[String]) -> Option<String> {
    let name = names.iter().find(|name| Failure::named(problem, name).is_err())?;
    let known = Failure::all(problem, FailureKind::ALL);
    // A name that is refused for its several meanings is spelt well, and the error lists them.
    if known.iter().any(|it| it.name.strip_prefix(&format!("{}:", it.kind)) == Some(name)) {
        return None;
    }
    // The summary writes `link 12 (Zürich -> Milan)`.
    let by_position =
        format!("link:#{}", name.trim_start_matches("link").trim_start_matches([' ', ':', '#']));
    let by_ends = ["<->", "->", "→", "--", "-", ",", "/", ":", " "]
        .iter()
        .filter_map(|mark| name.split_once(mark))
        .map(|(from, to)| format!("{}:{}", from.trim(), to.trim()));
    let rewritten = by_ends.chain([by_position]).find(|name| Failure::named(problem, name).is_ok());
    let meant = rewritten.as_deref().or_else(|| nearest(name, known.iter().map(|it| it.name.as_str())))?;
    Some(format!("; did you mean {}?", quote(meant)))
}
