//! The page for a study of failures.

use std::io::{self, Write};

use flowbound_model::{Findings, Impact, LinkId, NodeId, Objective, Problem, Standing, Status, tolerance};
use serde::Serialize;

use crate::brief;
use crate::figure::short;
use crate::html::{Template, Tone, assets};
use crate::map::{self, Network};
use crate::number::figure;

const TEMPLATE: Template = Template {
    body: assets!("explorer.html", "failures.html"),
    styles: map::STYLES,
    scripts: map::scripts!(
        ["scripts/failures/study.js"],
        ["scripts/failures/inspector.js", "scripts/failures/page.js"]
    ),
};

/// The page for a study: a map coloured by how much each link's loss hurts, and the rows, worst first.
#[derive(Clone, Debug)]
pub struct FailuresPage<'a> {
    problem: &'a Problem,
    findings: &'a Findings,
    title: &'a str,
}

#[derive(Serialize)]
struct Data<'a> {
    title: &'a str,
    objective: &'static str,
    demands: usize,
    coverage: String,
    gravest: Option<String>,
    shortfall: Option<String>,
    notes: &'a [String],
    offered: Option<f64>,
    base: Figures<'a>,
    network: Network<'a>,
    rows: Vec<Row<'a>>,
}

/// Values are text, because JSON has no infinity.
#[derive(Serialize)]
struct Figures<'a> {
    status: &'static str,
    tone: Tone,
    value: Option<String>,
    classes: Vec<(u32, String)>,
    carried: Option<f64>,
    reason: Option<&'a str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Row<'a> {
    kind: &'static str,
    name: &'a str,
    links: Vec<usize>,
    node: Option<usize>,
    harm: Option<f64>,
    hit: f64,
    own: f64,
    lost: Option<f64>,
    moved: Option<f64>,
    cut_off: usize,
    too_slow: usize,
    #[serde(flatten)]
    after: Figures<'a>,
}

impl<'a> FailuresPage<'a> {
    /// The page for `findings`, which are about `problem`.
    pub fn new(problem: &'a Problem, findings: &'a Findings) -> Self {
        Self { problem, findings, title: "Failures" }
    }

    /// Sets the heading, such as the name of the problem's file.
    #[must_use]
    pub fn with_title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Writes the page, buffered.
    ///
    /// # Errors
    /// The write failed, or a failure is not one of this problem ([`io::ErrorKind::InvalidInput`]).
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let Self { problem, findings, title } = *self;
        let is_foreign = |Impact { failure, .. }: &Impact| {
            failure.links.iter().any(|link| link.index() >= problem.links().len())
                || failure.node.is_some_and(|node| node.index() >= problem.nodes().len())
        };
        if findings.rows.iter().any(is_foreign) {
            let fault = "a failure's links or node do not belong to this problem";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, fault));
        }
        let data = Data {
            title,
            objective: findings.objective.name(),
            demands: problem.demands().len(),
            coverage: brief::coverage(findings),
            gravest: brief::gravest(findings),
            shortfall: brief::shortfall(findings),
            notes: &findings.notes,
            offered: brief::offered(problem).map(short),
            base: Figures::new(findings.objective, &findings.base),
            network: Network::idle(problem),
            rows: findings.rows.iter().map(|row| Row::new(findings, row)).collect(),
        };
        TEMPLATE.write(&data, out)
    }
}

impl<'a> Figures<'a> {
    fn new(objective: Objective, standing: &'a Standing) -> Self {
        Self {
            status: standing.status.name(),
            tone: match standing.status {
                _ if brief::is_overloaded(objective, standing) => Tone::Warn,
                Status::Optimal | Status::Feasible => Tone::Good,
                Status::Infeasible => Tone::Bad,
                _ => Tone::Warn,
            },
            value: standing.value.map(figure),
            classes: standing.classes.iter().map(|&(priority, value)| (priority, figure(value))).collect(),
            carried: standing.carried.map(short),
            reason: standing.reason.as_deref(),
        }
    }
}

impl<'a> Row<'a> {
    fn new(findings: &Findings, row: &'a Impact) -> Self {
        Self {
            kind: row.failure.kind.name(),
            name: &row.failure.name,
            links: row.failure.links.iter().copied().map(LinkId::index).collect(),
            node: row.failure.node.map(NodeId::index),
            harm: harm(findings, row).map(short),
            hit: short(row.hit),
            own: short(row.own),
            lost: row.lost.map(short),
            moved: row.moved.map(short),
            cut_off: row.cut_off,
            too_slow: row.too_slow,
            after: Figures::new(findings.objective, &row.after),
        }
    }
}

/// The share by which the value worsens, or that of the class that suffers most; where those hold, the share of
/// the traffic that is lost. `None` with no flow.
fn harm(Findings { objective, base, .. }: &Findings, Impact { after, lost, .. }: &Impact) -> Option<f64> {
    let sign = if objective.is_maximised() { 1.0 } else { -1.0 };
    let worsening = |(before, after): (f64, f64)| match sign * (before - after) / before.abs() {
        f64::INFINITY => 1.0,
        share => share,
    };
    let classes = base.classes.iter().filter_map(|&(priority, before)| {
        Some((before, after.classes.iter().find(|class| class.0 == priority)?.1))
    });
    let of_value = classes.chain(base.value.zip(after.value)).map(worsening).fold(0.0, f64::max);
    // Under `throughput`, less traffic of the same worth is a tie and no harm.
    let lost = lost.filter(|_| *objective != Objective::Throughput);
    let of_traffic = lost.zip(base.carried).map_or(0.0, |(lost, carried)| lost / carried);
    let harm = [of_value, of_traffic].into_iter().find(|&share| share > tolerance::GAP);
    after.status.has_flow().then(|| harm.unwrap_or(0.0))
}
