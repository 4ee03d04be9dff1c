//! A study of single failures, and its rows as flat arrays.

use std::ffi::{c_char, c_int};

use flowbound::failures::{self, Failure, Study};

use crate::error::{Code, Fault};
use crate::input::Count;
use crate::owned::{Arrays, Backed};
use crate::solution::{Solution, Status, Stop, status, stop};
use crate::solver::{FLOWBOUND_MAX_LINKS, Solver, produce};

/// What fails. The values are bits.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// A link, with its reverse twin.
    Link = 1,
    /// A node, with all its links.
    Node = 2,
    /// The links that share a risk.
    Risk = 4,
}

const KINDS: [(FailureKind, failures::FailureKind); 3] = [
    (FailureKind::Link, failures::FailureKind::Link),
    (FailureKind::Node, failures::FailureKind::Node),
    (FailureKind::Risk, failures::FailureKind::Risk),
];

/// What a study of failures found: a row for each, worst first. It is for reading only. A figure that is not
/// known is NaN, and no pointer is NULL.
#[repr(C)]
#[derive(Debug)]
pub struct Findings {
    /// The answer for the whole network. It is freed with the findings.
    pub base: *const Solution,
    /// Whether the study ran to its end, or was cut short.
    pub stop: Stop,
    /// How many failures were to be tried,
    pub case_count: usize,
    /// and how many of those were not reached or not finished.
    pub unfinished_count: usize,
    /// The number of rows.
    pub row_count: usize,
    /// For each row, what fails,
    pub row_kind: *const FailureKind,
    /// and its name, which `flowbound_failures` and the flag --fail take.
    pub row_name: *const *const c_char,
    /// `row_count` + 1 entries. Row r fails the links from `row_first_link[r]` to just before the next row's.
    pub row_first_link: *const usize,
    /// Every row's links.
    pub failed_link: *const u32,
    /// For each row, the traffic of the plan in service that crossed those links,
    pub row_hit: *const f64,
    /// and the part of it that started or ended at a failed node. The figures below are those of the
    /// other demands alone.
    pub row_own: *const f64,
    /// For each row, the status after re-optimising,
    pub row_status: *const Status,
    /// why there is then no flow, or "",
    pub row_reason: *const *const c_char,
    /// the value,
    pub row_value: *const f64,
    /// the bound,
    pub row_bound: *const f64,
    /// the traffic carried,
    pub row_carried: *const f64,
    /// how much less that is than in the whole network, which can be negative,
    pub row_lost: *const f64,
    /// the traffic that is still carried but on another path,
    pub row_moved: *const f64,
    /// how many more demands have no path at all,
    pub row_cut_off: *const usize,
    /// and how many more have paths, but none within their limits.
    pub row_too_slow: *const usize,
    /// `row_count` + 1 entries, which index the next two. A row has classes as a solution does.
    pub row_first_class: *const usize,
    /// For each class of each row, its priority,
    pub class_priority: *const u32,
    /// and the objective over its demands alone.
    pub class_value: *const f64,
}

impl Findings {
    fn of(found: &failures::Findings, base: flowbound::Solution, arrays: &mut Arrays) -> Self {
        let rows = || found.rows.iter();
        let classes = || rows().flat_map(|row| &row.after.classes);
        let kind = |kind| KINDS.iter().find(|pair| pair.1 == kind).map_or(FailureKind::Risk, |pair| pair.0);
        Self {
            base: Solution::keep(base, arrays),
            stop: stop(found.stop),
            case_count: found.cases,
            unfinished_count: found.unfinished,
            row_count: rows().len(),
            row_kind: arrays.keep(rows().map(|row| kind(row.failure.kind))),
            row_name: arrays.keep_texts(rows().map(|row| &row.failure.name)),
            row_first_link: arrays.keep_offsets(rows().map(|row| row.failure.links.len())),
            failed_link: arrays.keep(rows().flat_map(|row| &row.failure.links).map(|it| it.index() as u32)),
            row_hit: arrays.keep(rows().map(|row| row.hit)),
            row_own: arrays.keep(rows().map(|row| row.own)),
            row_status: arrays.keep(rows().map(|row| status(row.after.status))),
            row_reason: arrays.keep_texts(rows().map(|row| row.after.reason.as_deref().unwrap_or_default())),
            row_value: arrays.keep_figures(rows().map(|row| row.after.value)),
            row_bound: arrays.keep_figures(rows().map(|row| row.after.bound)),
            row_carried: arrays.keep_figures(rows().map(|row| row.after.carried)),
            row_lost: arrays.keep_figures(rows().map(|row| row.lost)),
            row_moved: arrays.keep_figures(rows().map(|row| row.moved)),
            row_cut_off: arrays.keep(rows().map(|row| row.cut_off)),
            row_too_slow: arrays.keep(rows().map(|row| row.too_slow)),
            row_first_class: arrays.keep_offsets(rows().map(|row| row.after.classes.len())),
            class_priority: arrays.keep(classes().map(|class| class.0)),
            class_value: arrays.keep(classes().map(|class| class.1)),
        }
    }
}

/// Every failure of some `kinds`, then those of the `names` that are not among them.
fn cases(problem: &flowbound::Problem, kinds: c_int, names: &[String]) -> Result<Vec<Failure>, Fault> {
    let chosen = || KINDS.iter().filter(|pair| kinds & pair.0 as c_int != 0);
    if chosen().map(|pair| pair.0 as c_int).sum::<c_int>() != kinds {
        return Err(Fault::new(
            Code::BadValue,
            format!("{kinds} is no sum of flowbound_failure_kind values"),
        ));
    }
    let mut cases = Failure::all(problem, &chosen().map(|pair| pair.1).collect::<Vec<_>>());
    cases.extend(Failure::each_named(problem, names)?);
    let mut seen = std::collections::HashSet::new();
    cases.retain(|case| seen.insert((case.kind, case.node, case.links.clone(), case.name.clone())));
    Ok(cases)
}

/// Tries single failures one by one, each re-optimised from the plan in service, and stores what it finds
/// in `*findings`. The solver is unchanged. Its options hold, with the time limit over the whole study, and
/// after that or `flowbound_cancel` the rows are those that were finished.
///
/// - `plan`: the solution in service, or NULL to solve for one.
/// - `kinds`: tries every failure of these kinds: values of `flowbound_failure_kind` joined by `|`, or 0.
/// - `names`: tries these too. Each is a link's name, "A:B" for the links between two nodes, a node or a risk.
/// - `top`: keeps only so many of the worst, which saves solving the others. 0 keeps all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_failures(
    solver: *mut Solver,
    plan: *const Solution,
    kinds: c_int,
    name_count: usize,
    names: *const *const c_char,
    top: usize,
    findings: *mut *mut Findings,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("findings", findings), |state| {
            let (problem, options) = (state.solver.problem(), &state.options);
            let names = Count::new("name_count", name_count, FLOWBOUND_MAX_LINKS)?.words("names", names)?;
            let cases = cases(problem, kinds, &names)?;
            let study = match plan.is_null() {
                true => Study::new(problem, options),
                false => Study::with_plan(problem, options, Solution::original("plan", plan)?.clone()),
            }?;
            let report = |progress: &_| state.listener.report_study(progress);
            let found = study.run_with_progress(&cases, (top > 0).then_some(top), report)?;
            Ok(Backed::new(|arrays| Findings::of(&found, study.base().clone(), arrays)).hand_over())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_failure_has_a_c_value() {
        assert_eq!(KINDS.map(|(_, kind)| kind), failures::FailureKind::ALL);
    }
}
