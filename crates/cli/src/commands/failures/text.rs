//! A study in a few lines and a table, for a person.

use std::time::Duration;

use flowbound::failures::{FailureKind, Findings, Impact, Standing};
use flowbound::{Problem, Status};
use flowbound_model::text::printable;
use flowbound_report::brief::{coverage, gravest, offered, shortfall};

use crate::summary::{labelled, size};
use crate::text::{Table, counted, figure, or_dash, rough, seconds};

/// The classes that get a column. They decide the order; more would not fit a screen.
const SHOWN_CLASSES: usize = 3;

/// A longer table pushes its head off the screen.
pub const SCREEN_ROWS: usize = 20;

const KEY: &str = "hit, lost and moved are Mbit/s; cut off and too slow count demands";
const KEY_TO_OWN: &str =
    "own is the part of hit that starts or ends at the node; the later columns count the other demands alone";

/// With at most `shown` rows.
pub fn summary(problem: &Problem, findings: &Findings, shown: usize, took: Duration) -> String {
    let Findings { base, rows, .. } = findings;
    let classes =
        base.classes.iter().map(|(priority, value)| format!("priority {priority}: value {}", figure(*value)));
    let lines = [("before", whole_network(problem, findings))]
        .into_iter()
        .chain(base.reason.clone().map(|reason| ("reason", reason)))
        .chain(classes.map(|class| ("class", class)))
        .chain([("listed", coverage(findings))])
        .chain(gravest(findings).map(|counts| ("of those", counts)))
        .chain(shortfall(findings).map(|warning| ("stopped", warning)))
        .chain((!rows.is_empty()).then(|| ("columns", KEY.into())))
        .chain(has_nodes(rows).then(|| ("", KEY_TO_OWN.into())))
        .chain([("run", format!("on {}, in {}", size(problem), seconds(took.as_secs_f64())))]);
    let Some(worst) = rows.first() else { return labelled(lines) };
    let (listed, left_out) = rows.split_at(shown.min(rows.len()));
    let foot = match left_out.len() {
        0 if listed.len() <= SCREEN_ROWS => String::new(),
        0 => format!("\nThe worst is {}, at the head of the list.\n", printable(&worst.failure.name)),
        more => format!("and {} in what was written\n", counted(more, "more failure")),
    };
    format!("{}\n{}{foot}", labelled(lines), table(base, listed))
}

fn whole_network(problem: &Problem, Findings { objective, base, .. }: &Findings) -> String {
    let direction = if objective.is_maximised() { "maximised" } else { "minimised" };
    let figures = base.carried.zip(base.value).map(|(carried, value)| {
        let offer = offered(problem).map(|all| format!(" of {} offered", figure(all))).unwrap_or_default();
        format!(
            ": carries {} Mbit/s{offer}, value {} ({objective}, {direction})",
            figure(carried),
            figure(value)
        )
    });
    format!("{}{}", base.status, figures.unwrap_or_default())
}

fn has_nodes(rows: &[Impact]) -> bool {
    rows.iter().any(|row| row.failure.kind == FailureKind::Node)
}

/// A row with no flow has its reason under it.
fn table(base: &Standing, rows: &[Impact]) -> String {
    let (has_status, has_own) = (rows.iter().any(|row| row.after.status != Status::Optimal), has_nodes(rows));
    let priorities = || base.classes.iter().take(SHOWN_CLASSES).map(|class| class.0);
    let classes: Vec<_> = priorities().map(|priority| format!("priority {priority}")).collect();
    let words = ["failure", "kind"].into_iter().chain(has_status.then_some("status"));
    let figures = (["hit"].into_iter().chain(has_own.then_some("own")))
        .chain(["lost", "cut off", "too slow", "moved", "value"])
        .chain(classes.iter().map(String::as_str));
    let mut table = Table::new(&Vec::from_iter(words), &Vec::from_iter(figures));
    for Impact { failure, hit, own, after, lost, moved, cut_off, too_slow, .. } in rows {
        let class = |priority| after.classes.iter().find(|class| class.0 == priority).map(|class| class.1);
        let cells = ([failure.name.clone(), failure.kind.to_string()].into_iter())
            .chain(has_status.then(|| after.status.to_string()))
            .chain([rough(*hit)])
            .chain(has_own.then(|| or_dash(failure.node.map(|_| *own), rough)))
            .chain([or_dash(*lost, rough), figure(*cut_off as f64), figure(*too_slow as f64)])
            .chain([or_dash(*moved, rough), or_dash(after.value, figure)]);
        table.push(cells.chain(priorities().map(|priority| or_dash(class(priority), figure))));
    }
    let reasons = [None].into_iter().chain(rows.iter().map(|row| row.after.reason.as_deref()));
    let with_reason = |(line, reason): (&str, Option<&str>)| match reason {
        Some(reason) => format!("{line}\n  {}\n", printable(reason)),
        None => format!("{line}\n"),
    };
    table.to_string().lines().zip(reasons).map(with_reason).collect()
}
