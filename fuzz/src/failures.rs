//! A study's rows are those of the failed problems, and each failure's name leads back to it.

use std::io::sink;

use flowbound::failures::{Failure, FailureKind, Study};
use flowbound::io::{write_findings, write_findings_csv};
use flowbound::{Error, Options, Problem, Solution};

use crate::truth::{assert_possible, optimum};

pub(crate) fn assert_names_lead_back(problem: &Problem) -> Vec<Failure> {
    let all = Failure::all(problem, FailureKind::ALL);
    assert_eq!(Failure::each_named(problem, all.iter().map(|it| &it.name)).as_ref(), Ok(&all));
    all
}

/// The oracle is asked only where it `can_judge`.
pub(crate) fn check_study(
    problem: &Problem,
    options: &Options,
    top: usize,
    can_judge: bool,
) -> Result<(), Error> {
    let (study, failures) = (Study::new(problem, options)?, assert_names_lead_back(problem));
    let findings = study.run(&failures, None)?;
    write_findings(&findings, sink())
        .and(write_findings_csv(&findings, sink()))
        .expect("findings can be written");
    let rows = findings.rows;
    assert_eq!(rows.len(), failures.len(), "a failure has no row");
    let worst = study.run(&failures, Some(top))?.rows;
    assert_eq!(worst, rows[..top.min(rows.len())], "the worst few are not the first of all");
    for row in rows.iter().filter(|_| can_judge) {
        let mut failed = problem.clone();
        failed.fail(&row.failure).expect("the failure is this problem's");
        let Ok(optimum) = optimum(&failed) else { continue };
        let mut claims = Solution::default();
        (claims.status, claims.value) = (row.after.status, row.after.value);
        assert_possible(&failed, &claims, row.after.bound, optimum);
    }
    Ok(())
}
