//! The points of a sweep.

use clap::Args;

use crate::args::values::number;
use crate::exit::{Failure, Result};

/// More than any chart can show; a slip in `--step` should not start a week's work.
const MAX_POINTS: u32 = 10_000;
/// Both ends, and each tenth between them.
const DEFAULT_POINTS: u32 = 11;
/// A range that rounding error leaves this share of a step short still reaches its end.
const STEP_SLACK: f64 = 1e-9;
/// Points keep this many decimals of the range's larger end, so that 0.1 + 0.2 is swept as 0.3.
const DECIMALS: usize = 12;

#[derive(Args)]
#[command(next_help_heading = "Sweep")]
pub struct RangeArgs {
    /// The first value
    #[arg(long, value_name = "A", value_parser = number, required_unless_present = "values")]
    from: Option<f64>,
    /// The last value
    #[arg(long, value_name = "B", value_parser = number, required_unless_present = "values")]
    to: Option<f64>,
    /// The distance between values
    #[arg(long, value_name = "S", value_parser = number, conflicts_with = "points")]
    step: Option<f64>,
    /// How many evenly spaced values, both ends included
    #[arg(long, value_name = "N", default_value_t = DEFAULT_POINTS)]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=i64::from(MAX_POINTS)))]
    points: u32,
    /// The values themselves, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = number)]
    #[arg(conflicts_with_all = ["from", "to", "step", "points"])]
    values: Vec<f64>,
}

impl RangeArgs {
    pub fn points(&self) -> Result<Vec<f64>> {
        let Some((from, to)) = self.from.zip(self.to) else { return Ok(self.values.clone()) };
        let span = (to - from).abs();
        let (step, steps) = match self.step {
            Some(step) if step <= 0.0 => {
                return Err(Failure::usage("--step must be above 0, even in a falling range"));
            }
            _ if span == 0.0 => (0.0, 0.0),
            Some(step) => (step, (span / step + STEP_SLACK).floor()),
            None => (span / f64::from(self.points - 1), f64::from(self.points - 1)),
        };
        if steps >= f64::from(MAX_POINTS) {
            return Err(Failure::usage(format_args!(
                "a sweep has at most {MAX_POINTS} points; give a larger --step"
            )));
        }
        let between =
            |index: u32| tidy(from + f64::from(index) * step.copysign(to - from), from.abs().max(to.abs()));
        let point = |index| match index {
            0 => from,
            _ if (f64::from(index) * step - span).abs() <= STEP_SLACK * step => to,
            _ => between(index),
        };
        Ok((0..=steps as u32).map(point).collect())
    }
}

fn tidy(point: f64, largest: f64) -> f64 {
    let decimals = (DECIMALS as f64 - largest.log10().floor()).max(0.0) as usize;
    format!("{point:.decimals$}").parse().unwrap_or(point)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(from: f64, to: f64, step: Option<f64>) -> Vec<f64> {
        RangeArgs { from: Some(from), to: Some(to), step, points: 3, values: Vec::new() }.points().unwrap()
    }

    #[test]
    fn a_range_holds_the_numbers_that_a_person_would_write() {
        assert_eq!(points(0.1, 0.4, Some(0.1)), [0.1, 0.2, 0.3, 0.4]);
        assert_eq!(points(0.3, 0.0, Some(0.1)), [0.3, 0.2, 0.1, 0.0]);
        assert_eq!(points(1.0, 2.0, Some(0.4)), [1.0, 1.4, 1.8]);
        assert_eq!(points(1e-20, 1.0, None), [1e-20, 0.5, 1.0]);
        assert_eq!(points(5.0, 5.0, None), [5.0]);
    }
}
