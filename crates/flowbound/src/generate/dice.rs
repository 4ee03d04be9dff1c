//! Random draws that are the same on every platform.
//!
//! Only ChaCha's raw words are used, as `rand` may change its distributions. Here and in the rest of
//! the generator, `libm` stands in for the system's mathematics, whose last digits vary.

use std::f64::consts::TAU;
use std::ops::Range;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

/// Each job draws from its own stream, so that the number of demands does not move the map.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Backbone,
    Capacities,
    Traffic,
}

pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64, stream: Stream) -> Self {
        let mut words = ChaCha8Rng::seed_from_u64(seed);
        words.set_stream(stream as u64);
        Self(words)
    }

    /// Uniform from 0 up to, but not including, 1.
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64
            / (1u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// Uniform over `range`.
    pub fn within(&mut self, range: Range<f64>) -> f64 {
        range.start + (range.end - range.start) * self.unit()
    }

    /// Uniform over `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.0.next_u64()) * count as u128) >> u64::BITS) as usize
    }

    /// A factor with a median of 1, whose logarithm is normal with the deviation `spread`.
    pub fn log_normal(&mut self, spread: f64) -> f64 {
        let radius = (-2.0 * libm::log(1.0 - self.unit())).sqrt();
        libm::exp(spread * radius * libm::cos(TAU * self.unit()))
    }

    /// One of `items`, each as likely as its `share`.
    pub fn pick<'a, T>(&mut self, items: &'a [T], share: impl Fn(&T) -> f64) -> &'a T {
        let mut left = self.unit() * items.iter().map(&share).sum::<f64>();
        let reached = items.iter().find(|item| {
            left -= share(item);
            left < 0.0
        });
        reached.unwrap_or(&items[items.len() - 1])
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
