//! Studies of failures. Findings cross as plain dicts with the fields of the command's JSON, so they pickle.

use flowbound::failures::{Failure, Findings, Impact, Standing, Study, StudyProgress};
use flowbound::io;
use flowbound_io::find_failures;
use flowbound_report::FailuresPage;
use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;

use crate::columns::{Dict, dict};
use crate::problem::Problem;
use crate::solution::Solution;
use crate::supervisor::{Ended, Report, Supervisor};
use crate::{errors, sink};

/// The names of all failures of these `kinds`, or else the `names` once they are checked.
#[pyfunction]
pub fn failure_names(
    problem: &Problem,
    kinds: Vec<String>,
    names: Option<Vec<String>>,
) -> PyResult<Vec<String>> {
    let kinds =
        kinds.iter().map(|kind| kind.parse().map_err(errors::option)).collect::<PyResult<Vec<_>>>()?;
    let failures = match names {
        Some(names) => find_failures(&problem.0, &names).map_err(errors::input)?,
        None => Failure::all(&problem.0, &kinds),
    };
    Ok(failures.into_iter().map(|failure| failure.name).collect())
}

/// Returns the findings, and the plan in service.
#[pyfunction]
pub fn study<'py>(
    problem: &Problem,
    plan: Option<&Solution>,
    names: Vec<String>,
    top: Option<usize>,
    options: &Dict<'py>,
) -> PyResult<Ended<(Dict<'py>, Solution)>> {
    let ((findings, plan), raised) = Supervisor::new(options)?.run(options.py(), |options, report| {
        let failures = Failure::each_named(&problem.0, names).map_err(errors::input)?;
        let study = match plan {
            None => Study::new(&problem.0, &options),
            Some(plan) => Study::with_plan(&problem.0, &options, plan.answer.clone()),
        };
        let study = study.map_err(errors::solving)?;
        let findings = study.run_with_progress(&failures, top, |progress| report(*progress));
        Ok((findings.map_err(errors::solving)?, study.plan().clone()))
    })?;
    Ok(((show(options.py(), &findings)?, plan.into()), raised))
}

#[pyfunction]
pub fn merge_findings<'py>(
    problem: &Problem,
    first: &Bound<'py, PyAny>,
    others: Vec<Bound<'py, PyAny>>,
) -> PyResult<Dict<'py>> {
    let mut findings = take(problem, first)?;
    for other in &others {
        findings.merge(take(problem, other)?);
    }
    show(first.py(), &findings)
}

#[pyfunction]
pub fn write_findings(
    problem: &Problem,
    findings: &Bound<'_, PyAny>,
    file: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let findings = take(problem, findings)?;
    sink::stream(file, |out| io::write_findings(&findings, out))
}

#[pyfunction]
pub fn write_findings_csv(
    problem: &Problem,
    findings: &Bound<'_, PyAny>,
    file: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let findings = take(problem, findings)?;
    sink::stream(file, |out| io::write_findings_csv(&findings, out))
}

#[pyfunction]
pub fn write_findings_page(
    problem: &Problem,
    findings: &Bound<'_, PyAny>,
    title: &str,
    file: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let findings = take(problem, findings)?;
    sink::stream(file, |out| Ok(FailuresPage::new(&problem.0, &findings).with_title(title).write(out)?))
}

fn show<'py>(py: Python<'py>, findings: &Findings) -> PyResult<Dict<'py>> {
    Ok(dict!(py, {
        "objective": findings.objective.name(),
        "stop": findings.stop.name(),
        "cases": findings.cases,
        "unfinished": findings.unfinished,
        "notes": &findings.notes,
        "base": show_standing(py, &findings.base)?,
        "rows": findings.rows.iter().map(|row| show_row(py, row)).collect::<PyResult<Vec<_>>>()?,
    }))
}

fn show_row<'py>(py: Python<'py>, row: &Impact) -> PyResult<Dict<'py>> {
    let fields = dict!(py, {
        "kind": row.failure.kind.name(),
        "name": &row.failure.name,
        "links": Vec::from_iter(row.failure.links.iter().map(|link| link.index())),
        "hit": row.hit,
        "own": row.own,
        "lost": row.lost,
        "cut_off": row.cut_off,
        "too_slow": row.too_slow,
        "moved": row.moved,
    });
    fields.update(show_standing(py, &row.after)?.as_mapping())?;
    Ok(fields)
}

fn show_standing<'py>(py: Python<'py>, standing: &Standing) -> PyResult<Dict<'py>> {
    let class = |&(priority, value): &(u32, f64)| Ok(dict!(py, { "priority": priority, "value": value }));
    Ok(dict!(py, {
        "status": standing.status.name(),
        "value": standing.value,
        "bound": standing.bound,
        "carried": standing.carried,
        "classes": standing.classes.iter().map(class).collect::<PyResult<Vec<_>>>()?,
        "reason": &standing.reason,
    }))
}

fn field<'py, T: FromPyObjectOwned<'py>>(record: &Bound<'py, PyAny>, name: &str) -> PyResult<T> {
    record.get_item(name)?.extract().map_err(Into::into)
}

fn take(problem: &Problem, record: &Bound<'_, PyAny>) -> PyResult<Findings> {
    let rows: Vec<Bound<'_, PyAny>> = field(record, "rows")?;
    let names = rows.iter().map(|row| field(row, "name")).collect::<PyResult<Vec<String>>>()?;
    let failures = Failure::each_named(&problem.0, names).map_err(errors::input)?;
    let mut findings = Findings::default();
    findings.objective = problem.0.objective();
    findings.stop = field::<String>(record, "stop")?.parse().map_err(errors::input)?;
    (findings.cases, findings.unfinished) = (field(record, "cases")?, field(record, "unfinished")?);
    findings.notes = field(record, "notes")?;
    findings.base = take_standing(&record.get_item("base")?)?;
    findings.rows = failures.into_iter().zip(&rows).map(take_row).collect::<PyResult<_>>()?;
    Ok(findings)
}

fn take_row((failure, record): (Failure, &Bound<'_, PyAny>)) -> PyResult<Impact> {
    let mut row = Impact::new(failure);
    (row.hit, row.own) = (field(record, "hit")?, field(record, "own")?);
    (row.lost, row.moved) = (field(record, "lost")?, field(record, "moved")?);
    (row.cut_off, row.too_slow) = (field(record, "cut_off")?, field(record, "too_slow")?);
    row.after = take_standing(record)?;
    Ok(row)
}

fn take_standing(record: &Bound<'_, PyAny>) -> PyResult<Standing> {
    let class = |class: Bound<'_, PyAny>| Ok((field(&class, "priority")?, field(&class, "value")?));
    let mut standing = Standing::default();
    standing.status = field::<String>(record, "status")?.parse().map_err(errors::input)?;
    (standing.value, standing.bound) = (field(record, "value")?, field(record, "bound")?);
    (standing.carried, standing.reason) = (field(record, "carried")?, field(record, "reason")?);
    standing.classes = field::<Vec<_>>(record, "classes")?.into_iter().map(class).collect::<PyResult<_>>()?;
    Ok(standing)
}

impl Report for StudyProgress {
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        Ok(dict!(py, { "done": self.done, "cases": self.cases, "seconds": self.seconds }))
    }
}
