//! What priorities and max-min fairness cost in time, and how fair the rates are beside water-filling.

use anyhow::Result;
use clap::{Args, ValueEnum};
use flowbound::Objective;
use flowbound_benches::fairness::Fairness as Score;
use flowbound_benches::policy::{CLASSES, Policy};

use super::against_plain::{Rows, Table};
use crate::flags::{Problems, Scratch, Solving};
use crate::job::{FINE_PARAMS, Input, Job, Method, Reference, Settings};
use crate::markdown as md;
use crate::measure::{self, Run};

const NOTE: &str = "With classes, the gap is the widest of theirs; under max-min, the value and the gap are \
                    the least level's. Fairness is the geometric mean over demands of min(r, r\\*) / \
                    max(r, r\\*), where r\\* is the reference's rate and two zeros count as 1. A lone zero, \
                    against a positive rate, makes it 0; the last column leaves those demands out.";

#[derive(Args)]
pub struct Fairness {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// The rates that fairness is measured against
    #[arg(long, default_value = "fine")]
    reference: Choice,
}

#[derive(Clone, Copy, ValueEnum)]
enum Choice {
    /// The true rates, by a sequence of LPs: for small problems only
    Exact,
    /// The same method with far more effort, which does not give the true rates
    Fine,
    /// Times alone
    None,
}

impl Choice {
    fn reference(self) -> Option<Reference> {
        match self {
            Self::Exact => Some(Reference::Exact),
            Self::Fine => Some(Reference::Fine),
            Self::None => None,
        }
    }

    fn caption(self) -> String {
        match self {
            Self::Exact => "fairness against the exact rates".into(),
            Self::Fine => format!(
                "fairness against the same method with more effort ({}), not the true rates",
                FINE_PARAMS.join(", ")
            ),
            Self::None => "no reference for fairness".into(),
        }
    }
}

impl Fairness {
    pub fn run(self) -> Result<()> {
        let (scratch, settings, repeat) = (Scratch::new()?, self.solving.settings()?, self.solving.repeat);
        let inputs = self.problems.inputs(&scratch)?;
        let caption = format!("{}, {}", self.solving.caption(), self.reference.caption());
        let table = Table::begin(&caption, &["Gap", "Fairness", "Lone zeros", "Fairness of the rest"])?;
        let solve = |input: &Input| measure::call(&Job::flowbound(input, settings), repeat);
        for input in &inputs {
            let plain = solve(input)?;
            let rows = table.rows(&input.name, &plain);
            rows.print(&format!("plain {}", input.read()?.objective()), &plain, &cells(&plain.0, None))?;
            let classes = solve(&input.under(Objective::Throughput).with(Policy::Classes))?;
            rows.print(&format!("{CLASSES} classes"), &classes, &cells(&classes.0, None))?;

            let by_weight = input.under(Objective::MaxMin);
            let by_rate = by_weight.with(Policy::RateWeights);
            for (name, input) in [("max-min by weight", by_weight), ("max-min by rate", by_rate)] {
                match input.read().map(drop) {
                    Ok(()) => self.print_max_min(&rows, name, &input, settings)?,
                    Err(error) => rows.print_failure(name, &error)?,
                }
            }
        }
        Ok(md::paragraph(NOTE)?)
    }

    fn print_max_min(&self, rows: &Rows<'_>, name: &str, input: &Input, settings: Settings) -> Result<()> {
        let job = |method| Job::new(input, settings, method);
        let mut fair_rates = None;
        if let Some(reference) = self.reference.reference() {
            // Its rates are the same every time, and its time is of little interest.
            let found = measure::call(&job(Method::Reference(reference)), std::num::NonZeroUsize::MIN)?;
            rows.print(&format!("{name}: reference, one run"), &found, &cells(&found.0, None))?;
            fair_rates = found.0.rates;
        }
        let ours = measure::call(&job(Method::Flowbound), self.solving.repeat)?;
        rows.print(name, &ours, &cells(&ours.0, fair_rates.as_deref()))?;
        let name = format!("{name}: water-filling");
        match measure::call(&job(Method::WaterFilling), self.solving.repeat) {
            Ok(theirs) => rows.print(&name, &theirs, &cells(&theirs.0, fair_rates.as_deref())),
            Err(error) => rows.print_failure(&name, &error),
        }
    }
}

/// The gap, and the fairness where both sides have rates.
fn cells(run: &Run, fair_rates: Option<&[f64]>) -> Vec<String> {
    let mut cells = vec![md::gap(run.standing.gap)];
    if let Some((rates, fair_rates)) = run.rates.as_deref().zip(fair_rates) {
        let Score { overall, lone_zeros, of_the_rest } = Score::of(rates, fair_rates);
        cells.extend([md::score(Some(overall)), lone_zeros.to_string(), md::score(of_the_rest)]);
    }
    cells
}
