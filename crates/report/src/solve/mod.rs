//! The page for one solve.

mod blame;
mod convergence;
mod delays;
mod demands;
mod route;
mod upgrades;
mod verdict;

use std::io::{self, Write};

use flowbound_model::{Problem, Solution};
use serde::Serialize;

pub use self::convergence::Sample;
use self::demands::{DemandRow, Outcomes};
use self::route::RouteWriter;
use self::upgrades::UpgradeList;
use self::verdict::Verdict;
use crate::Chart;
use crate::brief::{Upgrades, link_states};
use crate::html::{self, Template, assets};
use crate::map::{self, Network};

const TEMPLATE: Template = Template {
    body: assets!("explorer.html", "solve.html"),
    styles: map::STYLES,
    scripts: map::scripts!(
        ["scripts/solve/answer.js", "scripts/solve/bands.js"],
        [
            "scripts/solve/verdict.js",
            "scripts/solve/inspector.js",
            "scripts/solve/tables.js",
            "scripts/solve/page.js"
        ]
    ),
};
/// The bytes that the network and the demands may take, so that the whole page stays under 10 MB.
const DATA_BYTES: usize = 9_500_000;
/// The demands get this much even where the network alone fills the page.
const MIN_DEMAND_BYTES: usize = 1_000_000;

/// The page for a solution of any status: its verdict, a map, tables and charts.
#[derive(Clone, Debug)]
pub struct SolvePage<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    title: &'a str,
    history: &'a [Sample],
    upgrades: Option<&'a Upgrades>,
}

#[derive(Serialize)]
struct Data<'a> {
    title: &'a str,
    verdict: Verdict<'a>,
    network: Network<'a>,
    upgrades: Option<UpgradeList<'a>>,
    demands: Vec<DemandRow<'a>>,
    charts: Vec<Chart>,
}

impl<'a> SolvePage<'a> {
    /// The page for `solution`, which answers `problem`.
    pub fn new(problem: &'a Problem, solution: &'a Solution) -> Self {
        Self { problem, solution, title: "Solution", history: &[], upgrades: None }
    }

    /// Sets the heading, such as the name of the problem's file.
    #[must_use]
    pub fn with_title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Adds the solve's progress, in order of time, for the convergence charts.
    #[must_use]
    pub fn with_history(self, history: &'a [Sample]) -> Self {
        Self { history, ..self }
    }

    /// Adds what re-solving with more capacity has shown.
    #[must_use]
    pub fn with_upgrades(self, upgrades: &'a Upgrades) -> Self {
        Self { upgrades: Some(upgrades), ..self }
    }

    /// Writes the page, buffered. Where the demands would take it past 10 MB, it lists the most notable
    /// ones and says so.
    ///
    /// # Errors
    /// The write failed, or the solution is not one of this problem ([`io::ErrorKind::InvalidInput`]).
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let Self { problem, solution, title, history, upgrades } = *self;
        if !answers(problem, solution) {
            let fault = "the solution's demands, links or paths do not belong to this problem";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, fault));
        }
        let states = link_states(problem, solution);
        let (network, outcomes) =
            (Network::loaded(problem, solution, &states), Outcomes::new(problem, solution, &states));
        let budget = DATA_BYTES.saturating_sub(html::embed(&network)?.len()).max(MIN_DEMAND_BYTES);
        let demands =
            demands::most_notable(problem, solution, &outcomes.each, &RouteWriter::new(problem), budget)?;
        let mut charts = Vec::from_iter(delays::chart(problem, solution));
        charts.extend(convergence::charts(problem, solution, history));
        let verdict = Verdict::new(problem, solution, outcomes);
        let upgrades = upgrades.map(|upgrades| UpgradeList::new(problem, upgrades));
        TEMPLATE.write(&Data { title, verdict, network, upgrades, demands, charts }, out)
    }
}

/// Whether the solution's lists match the problem's, and each path runs between its demand's ends.
fn answers(problem: &Problem, solution: &Solution) -> bool {
    let matches =
        |given: usize, wanted: usize| given == wanted || (given == 0 && !solution.status.has_flow());
    let paths_join_up = problem.demands().iter().zip(&solution.demands).all(|(demand, routing)| {
        routing.paths.iter().all(|path| {
            let end = path.links.iter().try_fold(demand.from, |at, id| {
                problem.links().get(id.index()).filter(|link| link.from == at).map(|link| link.to)
            });
            end == Some(demand.to)
        })
    });
    matches(solution.demands.len(), problem.demands().len())
        && matches(solution.links.len(), problem.links().len())
        && paths_join_up
}
