//! Units of rate, delay and length, and their spellings.

use flowbound_model::keywords;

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

keywords!(DelayUnit as "delay unit" { Microseconds => "us", Milliseconds => "ms", Seconds => "s" });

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

keywords!(RateUnit as "rate unit" { Bps => "bps", Kbps => "kbps", Mbps => "mbps", Gbps => "gbps", Tbps => "tbps" });

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthUnit {
    /// 0.001 km.
    Metres,
    /// Light in fibre covers 200 of them in a millisecond.
    Kilometres,
    /// Statute miles.
    Miles,
}

keywords!(LengthUnit as "length unit" { Metres => "m", Kilometres => "km", Miles => "mi" });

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

    const fn times(self, factor: f64) -> Self {
        Self { factor, ..self }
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

impl From<LengthUnit> for Scale {
    fn from(unit: LengthUnit) -> Self {
        match unit {
            LengthUnit::Metres => Self::ten_to(-3),
            LengthUnit::Kilometres => Self::ten_to(0),
            LengthUnit::Miles => Self::ten_to(0).times(KM_PER_MILE),
        }
    }
}

/// What a figure measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    Rate,
    Delay,
    Length,
}

/// What a spelling of a unit turned out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Known(Scale),
    /// MB/s and the like: bytes by the standard, but bits in many real files.
    BitsOrBytes,
}

const KM_PER_MILE: f64 = 1.609_344;
const METRES_PER_FOOT: f64 = 0.3048;
const BITS_PER_BYTE: f64 = 8.0;

impl Dimension {
    pub const ALL: [Self; 3] = [Self::Rate, Self::Delay, Self::Length];

    /// What a unit that stands alone measures. "m" is metres, and "M" megabits.
    pub fn of(spelling: &str) -> Option<Self> {
        let order = [Self::Delay, Self::Length, Self::Rate];
        let found = order.into_iter().find(|dimension| dimension.unit(spelling).is_some());
        if spelling == "M" { Some(Self::Rate) } else { found }
    }

    /// Reads a unit in any letter case, however its parts are joined.
    pub fn unit(self, spelling: &str) -> Option<Unit> {
        let written: String = spelling.chars().filter(|c| !matches!(c, ' ' | '/' | '_' | '-')).collect();
        let lower = written.to_lowercase().replace("per", "");
        let scale = match (self, lower.as_str()) {
            (Self::Rate, _) => return rate_unit(&written, &lower),
            (Self::Delay, "ns" | "nsec" | "nanosecond" | "nanoseconds") => Scale::ten_to(-6),
            (Self::Delay, "us" | "usec" | "usecs" | "microsecond" | "microseconds") => Scale::ten_to(-3),
            (Self::Delay, "\u{b5}s" | "\u{3bc}s" | "\u{b5}sec" | "\u{3bc}sec") => Scale::ten_to(-3),
            (Self::Delay, "ms" | "msec" | "msecs" | "millis" | "millisecond" | "milliseconds") => {
                Scale::ten_to(0)
            }
            (Self::Delay, "s" | "sec" | "secs" | "second" | "seconds") => Scale::ten_to(3),
            (Self::Length, "km" | "kilometre" | "kilometres" | "kilometer" | "kilometers") => {
                LengthUnit::Kilometres.into()
            }
            (Self::Length, "m" | "metre" | "metres" | "meter" | "meters") => LengthUnit::Metres.into(),
            (Self::Length, "mi" | "mile" | "miles") => LengthUnit::Miles.into(),
            (Self::Length, "ft" | "foot" | "feet") => Scale::ten_to(-3).times(METRES_PER_FOOT),
            _ => return None,
        };
        Some(Unit::Known(scale))
    }

    /// For messages.
    pub fn figures(self) -> &'static str {
        match self {
            Self::Rate => "figures",
            Self::Delay => "delays",
            Self::Length => "lengths",
        }
    }

    /// For messages.
    pub fn examples(self) -> &'static str {
        match self {
            Self::Rate => "kbit/s, Mbit/s or Gbit/s",
            Self::Delay => "us, ms or s",
            Self::Length => "km, m or miles",
        }
    }
}

fn rate_unit(written: &str, lower: &str) -> Option<Unit> {
    let prefixes = [
        ("kilo", -3),
        ("mega", 0),
        ("giga", 3),
        ("tera", 6),
        ("gig", 3),
        ("k", -3),
        ("m", 0),
        ("g", 3),
        ("t", 6),
    ];
    let prefixed = prefixes.iter().find_map(|&(prefix, power)| Some((lower.strip_prefix(prefix)?, power)));
    let (rest, power) = prefixed.unwrap_or((lower, -6));
    let scale = Scale::ten_to(power);
    let amount = ["second", "sec", "ps", "s"].iter().find_map(|time| rest.strip_suffix(time)).unwrap_or(rest);
    match amount {
        // 10G, 10GE and 10GbE, but not "ms".
        _ if prefixed.is_some() && matches!(rest, "" | "e" | "be") => Some(Unit::Known(scale)),
        _ if prefixed.is_none() && amount == rest => None,
        "b" if written.contains('B') && !written.ends_with("BPS") => Some(Unit::BitsOrBytes),
        "b" | "bit" | "bits" => Some(Unit::Known(scale)),
        "byte" | "bytes" => Some(Unit::Known(scale.times(BITS_PER_BYTE))),
        _ => None,
    }
}
