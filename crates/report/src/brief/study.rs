//! How much of a study of failures its rows cover.

use flowbound_model::{Findings, Stop};

use crate::number::{counted, figure};

/// Which failures are listed.
pub fn coverage(findings: &Findings) -> String {
    let (listed, tried) = (findings.rows.len(), findings.cases.saturating_sub(findings.unfinished));
    match listed < tried {
        true => format!("the {} worst of {}", figure(listed as f64), counted(tried, "failure")),
        false => format!("{}, worst first", counted(listed, "failure")),
    }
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
