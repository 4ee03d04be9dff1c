//! Units of rate, delay and length, and their spellings.

use crate::options::names;

/// A unit of delay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DelayUnit {
    /// 0.001 ms.
    Microseconds,
    /// The unit of a problem.
    Milliseconds,
    /// 1000 ms.
    Seconds,
}

names!(DelayUnit as "delay unit" { Microseconds => "us", Milliseconds => "ms", Seconds => "s" });

/// A unit of capacity and rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RateUnit {
    /// bit/s.
    Bps,
    /// kbit/s.
    Kbps,
    /// Mbit/s, the unit of a problem.
    Mbps,
    /// Gbit/s.
    Gbps,
    /// Tbit/s.
    Tbps,
}

names!(RateUnit as "rate unit" { Bps => "bps", Kbps => "kbps", Mbps => "mbps", Gbps => "gbps", Tbps => "tbps" });

/// How many Mbit/s, ms or km one of a unit is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    power_of_ten: i32,
    factor: f64,
}

impl Scale {
    pub const fn ten_to(power_of_ten: i32) -> Self {
        Self { power_of_ten, factor: 1.0 }
    }

    /// Moves the decimal point instead of multiplying, so that 0.0041 s is exactly what 4.1 ms is.
    pub fn apply(self, value: f64) -> f64 {
        let power = 10f64.powi(self.power_of_ten.abs());
        let moved = if self.power_of_ten == 0 || value.fract() == 0.0 || !value.is_finite() {
            if self.power_of_ten < 0 { value / power } else { value * power }
        } else {
            format!("{value}e{}", self.power_of_ten).parse().unwrap_or(f64::NAN)
        };
        moved * self.factor
    }
}

impl From<DelayUnit> for Scale {
    fn from(unit: DelayUnit) -> Self {
        Self::ten_to(match unit {
            DelayUnit::Microseconds => -3,
            DelayUnit::Milliseconds => 0,
            DelayUnit::Seconds => 3,
        })
    }
}

impl From<RateUnit> for Scale {
    fn from(unit: RateUnit) -> Self {
        Self::ten_to(match unit {
            RateUnit::Bps => -6,
            RateUnit::Kbps => -3,
            RateUnit::Mbps => 0,
            RateUnit::Gbps => 3,
            RateUnit::Tbps => 6,
        })
    }
}
