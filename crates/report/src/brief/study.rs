//! What the rows of a study of failures cover, and add up to.

use flowbound_model::{Findings, Impact, Objective, Standing, Status, Stop, tolerance};

use crate::number::{counted, figure};

/// Which failures are listed.
pub fn coverage(findings: &Findings) -> String {
    let (listed, tried) = (findings.rows.len(), findings.cases.saturating_sub(findings.unfinished));
    match listed < tried {
        true if listed == 1 => format!("the worst of {}", counted(tried, "failure")),
        true => format!("the {} worst of {}", figure(listed as f64), counted(tried, "failure")),
        false => format!("{}, worst first", counted(listed, "failure")),
    }
}

/// How many of the rows do damage that no gap can account for.
pub fn gravest(findings: &Findings) -> Option<String> {
    let count = |what: &str, holds: &dyn Fn(&Impact) -> bool| {
        let rows = findings.rows.iter().filter(|row| holds(row)).count();
        (rows > 0)
            .then(|| format!("{} leave{} {what}", figure(rows as f64), if rows == 1 { "s" } else { "" }))
    };
    let counts = [
        count("no plan that meets every limit", &|row| row.after.status == Status::Infeasible),
        count("links over capacity", &|row| is_overloaded(findings.objective, &row.after)),
        count("demands cut off or too slow", &|row| row.cut_off + row.too_slow > 0),
    ];
    counts.into_iter().flatten().reduce(|all, next| format!("{all}; {next}"))
}

/// Under `congestion` even the best flow may not fit.
pub fn is_overloaded(objective: Objective, standing: &Standing) -> bool {
    objective == Objective::Congestion && standing.value.is_some_and(|value| !tolerance::fits(value, 1.0))
}

/// The warning for a study that was cut short.
pub fn shortfall(findings: &Findings) -> Option<String> {
    let cause = if findings.stop == Stop::TimeLimit { "the time limit" } else { "an interrupt" };
    (findings.unfinished > 0).then(|| {
        let (left, cases) = (figure(findings.unfinished as f64), counted(findings.cases, "failure"));
        format!(
            "the list is incomplete: {cause} left {left} of {cases} untried, and any of those may be worse"
        )
    })
}
