//! The figures and words at the top of the page. They cover every demand, listed or not.

use flowbound_model::{Problem, Solution, Status};
use serde::Serialize;

use super::demands::{Outcome, Outcomes};
use crate::brief::{self, Promises, Score};
use crate::html::Tone;
use crate::number::{counted, figure, gap};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Verdict<'a> {
    status: &'static str,
    tone: Tone,
    meaning: String,
    stop: &'static str,
    algorithm: &'static str,
    objective: &'static str,
    has_flow: bool,
    epsilon: Option<f64>,
    /// The rate, and how it compares with the offer.
    carried: Option<[String; 2]>,
    /// As text, because JSON has no infinity and a value can be minus infinity.
    value: Option<String>,
    value_unit: Option<String>,
    bound: Option<f64>,
    gap: Option<String>,
    relaxation: Option<f64>,
    guarantee: Option<String>,
    /// A sentence each, on classes, fair shares, splitting and headroom.
    policies: Vec<String>,
    split_steps: Option<u32>,
    reason: Option<&'a str>,
    notes: Vec<String>,
    seconds: f64,
    demands: usize,
    /// How many demands had each [`Outcome`].
    outcomes: [usize; Outcome::NoFlow as usize + 1],
}

impl<'a> Verdict<'a> {
    pub fn new(problem: &Problem, solution: &'a Solution, Outcomes { each, unchecked }: Outcomes) -> Self {
        let mut outcomes = [0; Outcome::NoFlow as usize + 1];
        each.into_iter().for_each(|outcome| outcomes[outcome as usize] += 1);
        let (score, promises) = (Score::of(problem, solution), Promises::of(problem, solution));
        let mut notes = [promises.notes, brief::notes(problem, solution)].concat();
        if unchecked > 0 {
            notes.push(format!(
                "{} from the smallest sources may be at fault too",
                counted(unchecked, "demand")
            ));
        }
        Self {
            status: solution.status.name(),
            tone: tone(solution.status, score.as_ref()),
            meaning: brief::meaning(solution, score.as_ref()),
            stop: solution.stop.name(),
            algorithm: solution.algorithm.name(),
            objective: solution.objective.name(),
            has_flow: solution.status.has_flow(),
            epsilon: solution.epsilon,
            carried: score
                .as_ref()
                .map(|it| [figure(it.traffic.carried) + " Mbit/s", it.traffic.against_offer()]),
            value: solution.value.map(|value| value.to_string().replace("inf", "Infinity")),
            value_unit: brief::value_unit(solution, score.as_ref()),
            bound: solution.bound,
            gap: solution.gap.map(gap),
            relaxation: solution.relaxation,
            guarantee: promises.factors,
            policies: brief::policy_lines(problem, solution).into_iter().map(|line| line.1).collect(),
            split_steps: problem.split_steps(),
            reason: solution.reason.as_deref(),
            notes,
            seconds: solution.stats.seconds,
            demands: problem.demands().len(),
            outcomes,
        }
    }
}

fn tone(status: Status, score: Option<&Score>) -> Tone {
    match score {
        None if status == Status::Infeasible => Tone::Bad,
        Some(score) if !score.overloads.is_empty() || score.traffic.carried == 0.0 => Tone::Bad,
        Some(score) if status != Status::Relaxed && score.shortfalls.is_empty() => Tone::Good,
        _ => Tone::Warn,
    }
}
