//! Holds each demand's paths to its `max_paths` and to the problem's `split_steps`.

use super::numeric::{Figure, agrees};
use crate::{Demand, Path, Problem};

/// How the paths, which carry `rate` together, break a limit on splitting.
pub(super) fn check(problem: &Problem, demand: &Demand, paths: &[Path], rate: f64) -> Result<(), String> {
    if let Some(most) = demand.max_paths.filter(|most| paths.len() > *most as usize) {
        return Err(format!("it has {} paths, above its max_paths of {most}", paths.len()));
    }
    if demand.max_paths.is_some() || problem.split_steps().is_some() {
        check_distinct(paths)?;
    }
    match (problem.split_steps(), paths.iter().position(|path| path.steps.is_some())) {
        (Some(whole), _) => check_steps(paths, rate, whole),
        (None, Some(position)) => {
            Err(format!("path {position} states steps, but the problem has no split_steps"))
        }
        (None, None) => Ok(()),
    }
}

fn check_distinct(paths: &[Path]) -> Result<(), String> {
    let mut routes: Vec<_> = paths.iter().map(|path| &path.links).zip(0..).collect();
    routes.sort_unstable();
    match routes.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(format!("paths {} and {} are the same path", pair[0].1, pair[1].1)),
        None => Ok(()),
    }
}

fn check_steps(paths: &[Path], rate: f64, whole: u32) -> Result<(), String> {
    let total: u64 = paths.iter().filter_map(|path| path.steps).map(u64::from).sum();
    for (position, path) in paths.iter().enumerate() {
        let Some(steps) = path.steps.filter(|steps| *steps > 0) else {
            return Err(format!("path {position} must state steps of 1 or more, under split_steps"));
        };
        if total != u64::from(whole) {
            return Err(format!("its paths' steps add up to {total}, not to the split_steps of {whole}"));
        }
        let share = rate * f64::from(steps) / f64::from(whole);
        if !agrees(path.rate, share) {
            let (carried, share) = (Figure(path.rate), Figure(share));
            return Err(format!(
                "path {position} carries {carried} Mbit/s, but {steps} of {whole} steps are {share}"
            ));
        }
    }
    Ok(())
}
