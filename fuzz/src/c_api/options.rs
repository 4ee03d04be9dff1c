//! The calls that set an option.

use std::time::Duration;

use flowbound::{Algorithm, Objective, Strategy};
use flowbound_ffi as c;

use super::assert_outcome;
use super::session::Session;
use crate::draw::Draw;

impl Session {
    pub(super) fn set_option(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let options = self.options.clone();
        let share = draw.pick(&[0.01, 0.5, 0.0, 1.0]);
        let share = draw.spoilt(share);
        let (code, changed) = match draw.below(10) {
            0 => {
                let (value, objective) = draw.keyword(Objective::ALL);
                objective.filter(|_| is_sound).inspect(|it| self.twin.problem_mut().set_objective(*it));
                (unsafe { c::flowbound_set_objective(pointer, value) }, objective.map(|_| options))
            }
            1 => {
                let (value, algorithm) = draw.keyword(Algorithm::ALL);
                let changed = algorithm.map(|algorithm| options.with_algorithm(algorithm));
                (unsafe { c::flowbound_set_algorithm(pointer, value) }, changed)
            }
            2 => (unsafe { c::flowbound_set_gap(pointer, share) }, Some(options.with_gap(share))),
            3 => (unsafe { c::flowbound_set_epsilon(pointer, share) }, Some(options.with_epsilon(share))),
            4 => {
                let flag = draw.pick(&[0, 1, -7]);
                (unsafe { c::flowbound_set_prescale(pointer, flag) }, Some(options.with_prescale(flag != 0)))
            }
            5 => {
                // Limits that strike at once or never, so that the twins agree.
                let (now, never) = (Some(Duration::ZERO), Some(Duration::MAX));
                let limits =
                    [(f64::INFINITY, never), (1e18, never), (-0.0, now), (-1.0, None), (f64::NAN, None)];
                let (seconds, limit) = draw.pick(&limits);
                let changed = limit.map(|limit| options.with_time_limit(limit));
                (unsafe { c::flowbound_set_time_limit(pointer, seconds) }, changed)
            }
            6 => {
                // The twin keeps its own number: the answer is the same on any.
                let threads = draw.pick(&[1, 0, 3, -1]);
                (unsafe { c::flowbound_set_threads(pointer, threads) }, (threads >= 0).then_some(options))
            }
            7 => {
                is_sound.then(|| self.cancel.cancel());
                (unsafe { c::flowbound_cancel(pointer) }, Some(options))
            }
            8 => {
                let (value, strategy) = draw.keyword(Strategy::ALL);
                let changed = strategy.map(|strategy| options.with_strategy(strategy));
                (unsafe { c::flowbound_set_method(pointer, value) }, changed)
            }
            _ => {
                is_sound.then(|| self.cancel.reset());
                (unsafe { c::flowbound_reset_cancel(pointer) }, Some(options))
            }
        };
        // Whether pre-scaling suits the algorithm waits for the solve.
        let changed = changed.filter(|it| is_sound && it.clone().with_prescale(false).validate().is_ok());
        assert_outcome(code, changed.is_some());
        if let Some(options) = changed {
            self.twin.set_options(options.clone());
            self.options = options;
        }
    }
}
