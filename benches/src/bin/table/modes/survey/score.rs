//! How each run ended, and what the runs add up to.

use std::fmt;
use std::time::Duration;

use flowbound::{Algorithm, Status, Stop};

use crate::child::Receipt;
use crate::markdown as md;
use crate::measure::Run;

#[derive(Default)]
pub struct Score {
    /// One for each run.
    seconds: Vec<f64>,
    unfinished: usize,
}

impl Score {
    /// Counts a run, and returns its cell of the table.
    pub fn record(&mut self, run: &Run, receipt: Receipt, algorithm: Algorithm, limit: Duration) -> String {
        let status = receipt.status.0;
        // PASS trims its flow on purpose, so it has done its job without being optimal.
        let is_answered =
            if algorithm == Algorithm::Pass { status.has_flow() } else { status == Status::Optimal };
        if is_answered && receipt.stop.0 == Stop::Finished {
            self.seconds.push(run.seconds);
            return md::seconds(run.seconds);
        }
        // Giving up early must not improve the mean.
        self.seconds.push(run.seconds.max(limit.as_secs_f64()));
        self.unfinished += 1;
        match run.standing.gap {
            _ if !status.has_flow() => "[no flow]".into(),
            None => "[no bound]".into(),
            gap => format!("[{}]", md::gap(gap)),
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.seconds.len();
        let mean = (self.seconds.iter().map(|seconds| seconds.ln()).sum::<f64>() / runs as f64).exp();
        write!(
            formatter,
            "Unfinished: {} of {runs}. Geometric mean: {} s, where an unfinished run counts as at least the limit.",
            self.unfinished,
            md::seconds(mean)
        )
    }
}

#[cfg(test)]
mod tests {
    use flowbound_benches::baseline::Standing;

    use super::*;
    use crate::job::Word;

    #[test]
    fn a_run_that_gives_up_early_shows_its_gap_and_costs_the_whole_limit() {
        let mut score = Score::default();
        let cells = [Status::Optimal, Status::Feasible].map(|status| {
            let standing = Standing { gap: Some(0.03), ..Standing::default() };
            let run = Run { seconds: 2.0, standing, ..Run::default() };
            let receipt = Receipt {
                fingerprint: 0,
                solve_seconds: 2.0,
                status: Word(status),
                stop: Word(Stop::Finished),
                fit: None,
            };
            score.record(&run, receipt, Algorithm::Exact, Duration::from_secs(8))
        });
        assert_eq!(cells, ["2.00", "[3.0e-2]"]);
        assert!(score.to_string().starts_with("Unfinished: 1 of 2. Geometric mean: 4.00 s"), "{score}");
    }
}
